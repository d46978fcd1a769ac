/* ScaLAPACK's own names. */
#include "pxgemm.h"

DEFINE_PXGEMM(psgemm, PSGEMM, "psgemm", NULL);
DEFINE_PXGEMM(pdgemm, PDGEMM, "pdgemm", NULL);
DEFINE_PXGEMM(pcgemm, PCGEMM, "pcgemm", NULL);
DEFINE_PXGEMM(pzgemm, PZGEMM, "pzgemm", NULL);
