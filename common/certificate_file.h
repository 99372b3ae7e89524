/* The open file behind a certificate. */
#ifndef LERAY_COMMON_CERTIFICATE_FILE_H
#define LERAY_COMMON_CERTIFICATE_FILE_H

#include "common/certificate.h"

struct CertificateFile {
    int descriptor; /* so a file that is replaced under its name is still the one that is read */
    size_t size;
    char sha256[65];
    char name[512]; /* escaped, for messages */
    int *loads;     /* by claim: how many have had no unload yet */
};

/* Opens a regular file within the limit of size. It must be closed even after a failure. */
bool certificate_file_open(CertificateFile **file, const char *path, Error *error);

/* Finds the digest of the file as it is now. */
bool certificate_file_digest(char sha256[65], const CertificateFile *file, Error *error);

/* Closes the file, if there is one, and clears the pointer. */
void certificate_file_close(CertificateFile **file);

#endif
