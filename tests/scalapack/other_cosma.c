/* Another library with COSMA's names, which a program was built with. No call may reach it. */
#include <stdlib.h>

void cosma_pdgemm(void) { abort(); }
void pdgemm_(void) { abort(); }
