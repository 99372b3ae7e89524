/* A certificate: a far field and a list of claims. docs/format.md describes the file. */
#ifndef LERAY_COMMON_CERTIFICATE_H
#define LERAY_COMMON_CERTIFICATE_H

#include "common/claim.h"
#include "common/error.h"
#include "common/far_field.h"

enum { CERTIFICATE_VERSION = 3 };

typedef struct CertificateFile CertificateFile;

/* A certificate of the Poisson model has one claim, and neither kappa nor a far field. */
typedef struct {
    int version; /* of the file that it came from; 0 if it was made in memory */
    double kappa;
    FarField far_field;
    Factors factors; /* for which the theorem is claimed: [1, 1], or from < to */
    int count;
    StoredClaim *claims;
    CertificateFile *file; /* while claims may still have to be loaded; else NULL */
} Certificate;

/* A certificate of this one far field, which may be NULL, with no claim yet. */
Certificate certificate_create(double kappa, const FarField *far_field);

/* Appends a claim that is zero but for its kind, and for a profile its piece, which is the
 * certificate's factors. Earlier pointers to claims go stale. NULL when memory runs out. */
StoredClaim *certificate_add(Certificate *certificate, ClaimKind kind);

/* The claim with this index among those of its kind, or NULL. */
StoredClaim *certificate_find(const Certificate *certificate, ClaimKind kind, int index);

bool certificate_is_poisson(const Certificate *certificate);

/* True when it is about an interval of factors, and not about one far field. */
bool certificate_is_interval(const Certificate *certificate);

/* Frees every array, closes the file and zeroes the certificate, which may be destroyed again. */
void certificate_destroy(Certificate *certificate);

/* These check that every number is finite, that the shapes agree, that every index names a claim,
 * and that all is within the limits of common/limits.h. They make no mathematical check, and pass
 * over the numbers of a claim that is not loaded. */
bool certificate_validate(const Certificate *certificate, Error *error);
bool certificate_validate_claim(const Certificate *certificate, int index, Error *error);

/* Reads and validates the outline of a file of any version: each claim has its attributes, its
 * `rests_on` and the shapes of its other arrays. Unless it is NULL, `sha256` receives the file's
 * digest in hexadecimal. On failure the certificate is left zeroed. */
bool certificate_open(Certificate *certificate, char sha256[65], const char *path, Error *error);

/* Reads and validates the numbers of one claim, and frees them again. Calls may nest: the numbers
 * stay until each load has had its unload. Neither does anything if there is no file. */
bool certificate_load(Certificate *certificate, int index, Error *error);
void certificate_unload(Certificate *certificate, int index);

/* True when the file still has the digest that it had when it was opened, or there is no file. */
bool certificate_is_unchanged(const Certificate *certificate, Error *error);

/* Opens a file, loads every claim, and closes it. On failure the certificate is left zeroed. */
bool certificate_read(Certificate *certificate, char sha256[65], const char *path, Error *error);

#endif
