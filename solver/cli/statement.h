/* The statement of a certificate that has been written: see docs/statements.md. */
#ifndef LERAY_SOLVER_CLI_STATEMENT_H
#define LERAY_SOLVER_CLI_STATEMENT_H

#include "solver/certify/certify.h"

/* Writes what the certificate's forecast says will be proved, with ranges that are wider than the
 * forecast's enclosures. The forecast must pass. */
PetscErrorCode statement_write(const char *path, const CertifyResult *result,
                               const ProfileName *name);

#endif
