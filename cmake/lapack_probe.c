/* Links only if the routines of src/execute/lapack.cpp are there. It is never run. */
void spotrf_(void), dpotrf_(void), zpotrf_(void), dtrtri_(void), ztrtri_(void), dlauum_(void), zlauum_(void);

int main(void) {
    void (*volatile must_link[])(void) = {spotrf_, dpotrf_, zpotrf_, dtrtri_, ztrtri_, dlauum_, zlauum_};
    return must_link[0] == 0;
}
