/* From a named profile to a certificate on the disk: see docs/refinement.md. */
#ifndef LERAY_SOLVER_CERTIFY_CERTIFY_H
#define LERAY_SOLVER_CERTIFY_CERTIFY_H

#include "solver/profile/name.h"
#include "solver/witness/forecast.h"

/* The folder of unfinished work is the output with this added. */
#define CERTIFY_FOLDER_SUFFIX ".claims.checkpoint"

/* Zero is the default of each. */
typedef struct {
    const char *output;
    const char *statement;      /* where the command writes what is proved; NULL for nowhere */
    const char *command;        /* to record in the output */
    const char *mesh;           /* of the finite elements */
    const SpectralField *guess; /* a profile to start from, in place of theirs */

    /* What to prove. Without any of these it is an unstable mode. */
    const char *wavenumbers; /* an eigenpair for each, as in "0,2-4" */
    bool asymmetric;         /* a second profile */
    bool profile_only;       /* nothing but the profile */
    bool count; /* for each profile, the number of eigenvalues with Re lambda < below */
    double below;

    /* Unless both are 0, it is proved for all these factors of the far field, in either order. */
    Factors factors;
    int pieces;       /* the least number of them */
    bool bifurcation; /* instead, prove that solutions branch off at a crossing among them */

    double radius; /* the aim for the enclosure of lambda */
    double residual, eta1, eta2;
    double memory; /* the budget, in GB */
    bool swirl;    /* work among fields with swirl even if the far field has none */
    bool force;    /* write a certificate that cannot pass */
} CertifyOptions;

/* Where the real part of an eigenvalue passes 0, or the line of a count. */
typedef struct {
    bool found;
    Symmetry symmetry;
    double factor;
    double slope;     /* of the real part, by the factor */
    double frequency; /* the imaginary part */
} CertifyCrossing;

/* The name that leray-verify gives to the solutions that branch off there. */
const char *certify_crossing_kind(const CertifyCrossing *crossing);

typedef struct {
    WitnessForecast forecast; /* of the claims, as far as the run came */
    bool written;
    Error warning;            /* why only `force` let it be written; else empty */
    double aim;               /* for the radius of each eigenvalue; 0 if there was none */
    Error shortfall;          /* why the aim was missed, and what can be reached; else empty */
    Factors factors;          /* of the certificate, if it is about an interval; else both are 0 */
    CertifyCrossing crossing; /* of a bifurcation, or the one that bars an interval */
    int part_count;           /* the parts of a refused interval that should be provable */
    Factors parts[2];
} CertifyResult;

/* Refines the fields, builds their witnesses and writes the certificate. It resumes from the
 * checkpoints beside the output, and removes them once that is written. It completes the identity
 * in `name`. If there is nothing to prove, or the proof would fail, the error is
 * PETSC_ERR_NOT_CONVERGED. The result is filled in even then, and must be destroyed. */
PetscErrorCode certify_run(CertifyResult *result, ProfileName *name, const CertifyOptions *options);

void certify_result_destroy(CertifyResult *result);

#endif
