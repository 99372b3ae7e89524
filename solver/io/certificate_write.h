/* The writer of certificates. It needs no PETSc, so that the verifier's tests can use it too. */
#ifndef LERAY_SOLVER_IO_CERTIFICATE_WRITE_H
#define LERAY_SOLVER_IO_CERTIFICATE_WRITE_H

#include "common/certificate.h"

/* Writes the file atomically, recording the command line that made it. */
bool io_certificate_write(const char *path, const Certificate *certificate, const char *command,
                          Error *error);

#endif
