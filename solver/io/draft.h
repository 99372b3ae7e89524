/* The solver's own record of a profile, its eigenpair and their witness. */
#ifndef LERAY_SOLVER_IO_DRAFT_H
#define LERAY_SOLVER_IO_DRAFT_H

#include "common/certificate.h"

typedef Certificate Draft;
typedef Deflation DraftDeflation;

#define draft_destroy certificate_destroy
#define draft_read certificate_read
#define draft_validate certificate_validate
#define draft_write certificate_write

#endif
