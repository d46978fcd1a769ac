/* Names of our own, which eth-cscs/COSMA has too. cosma_prefixed_pxgemm.h declares them for users. */
#include "pxgemm.h"

#ifdef COSMA_TAKES_OVER
#define LINKED(routine) NULL
#else
__attribute__((weak)) cosma_function_t psgemm_, pdgemm_, pcgemm_, pzgemm_;
#define LINKED(routine) routine
#endif

DEFINE_PXGEMM(cosma_psgemm, COSMA_PSGEMM, "psgemm", LINKED(psgemm_));
DEFINE_PXGEMM(cosma_pdgemm, COSMA_PDGEMM, "pdgemm", LINKED(pdgemm_));
DEFINE_PXGEMM(cosma_pcgemm, COSMA_PCGEMM, "pcgemm", LINKED(pcgemm_));
DEFINE_PXGEMM(cosma_pzgemm, COSMA_PZGEMM, "pzgemm", LINKED(pzgemm_));
