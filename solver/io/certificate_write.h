/* The writer of certificates. It needs no PETSc, so that the verifier's tests can use it too. */
#ifndef LERAY_SOLVER_IO_CERTIFICATE_WRITE_H
#define LERAY_SOLVER_IO_CERTIFICATE_WRITE_H

#include "common/certificate.h"

/* Writes the file atomically, recording the command line that made it. */
bool io_certificate_write(const char *path, const Certificate *certificate, const char *command,
                          Error *error);

/* Gives the whole of one claim, whose arrays the writer then owns. */
typedef bool (*IoClaimSource)(StoredClaim *claim, int index, void *context, Error *error);

/* The same for a certificate that need not fit into memory. Of its own claims only the kinds are
 * read. Each claim is fetched from `source`, written and freed. That happens in a child process, so
 * the source may start no threads, and changes nothing for the caller. */
bool io_certificate_write_claims(const char *path, const Certificate *outline, IoClaimSource source,
                                 void *context, const char *command, Error *error);

#endif
