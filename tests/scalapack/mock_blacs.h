/* The one grid of the mock BLACS. */
#ifndef MOCK_BLACS_H
#define MOCK_BLACS_H

#include "../support/fortran_handles.h"

extern MPI_Comm mock_comm;
extern int mock_cols, mock_col;

#endif
