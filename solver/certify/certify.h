/* From a far field to a certificate on the disk: see docs/refinement.md. */
#ifndef LERAY_SOLVER_CERTIFY_CERTIFY_H
#define LERAY_SOLVER_CERTIFY_CERTIFY_H

#include "solver/spectral/spectral.h"

#include <limits.h>

enum { CERTIFY_ANY_WAVENUMBER = INT_MIN };

/* Zero is the default of each, but for the wavenumber. */
typedef struct {
    const char *output;
    const char *command;        /* to record in the output */
    const char *mesh;           /* of the finite elements */
    const SpectralField *guess; /* a profile to start from, in place of theirs */
    const Certificate *saved;   /* profiles of this far field, to refine as they are */
    const char *saved_digest;   /* which keeps other profiles' checkpoints apart */
    double residual, eta1, eta2;
    double memory; /* the budget, in GB */
    int wavenumber;
    bool asymmetric; /* seek a second profile in place of an eigenpair */
    bool swirl;      /* work among fields with swirl even if the far field has none */
    bool force;      /* write a certificate that cannot pass */
} CertifyOptions;

/* Refines the fields, builds their witness, prints the forecast of the proof on `report` and writes
 * the certificate. It resumes from the checkpoints beside the output, and removes them once that is
 * written. If only `force` let it be written, `warning` says why; otherwise it is empty. */
PetscErrorCode certify_run(const FarField *far_field, const CertifyOptions *options, FILE *report,
                           Error *warning);

#endif
