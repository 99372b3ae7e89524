/* The claims that a certificate makes, and what several steps need from it. */
#include "verifier/field/potentials.h"
#include "verifier/proof/steps.h"

#define INVERSE                                                                                    \
    (ONLY(WITNESS) | ONLY(ETA1) | ONLY(SYMMETRY) | ONLY(MODES) | ONLY(DEFLATION) | ONLY(COERCIVITY))

static Work *add_claim(Work *work, Proof *proof, const Certificate *certificate, ClaimKind kind,
                       int index, int profile) {
    static const Hypotheses required[CLAIM_KINDS] = {
        [CLAIM_PROFILE] = INVERSE | ONLY(PROFILE),
        [CLAIM_EIGENPAIR] = INVERSE | ONLY(CANDIDATE) | ONLY(PERTURBATION) | ONLY(EIGENPAIR) |
                            ONLY(NONZERO) | ONLY(UNSTABLE),
        [CLAIM_MAJORANT] = ONLY(MAJORANT) | ONLY(STRAIN_OUTSIDE) | ONLY(STRAIN_INSIDE)};
    REQUIRE(proof->count < PROOF_CLAIMS && profile >= 0 && profile < certificate->profile_count);
    Claim *claim = &proof->claim[proof->count];
    *claim = (Claim){kind, index, profile, -1, .required = required[kind]};
    work[proof->count] =
        (Work){.claim = claim, .certificate = certificate, .profile = &work[profile]};
    return &work[proof->count++];
}

static void add_field(Work *added, Work *covers, Symmetry symmetry, const Blocks *stored,
                      const StoredInverse *inverse) {
    added->cover = inverse->present ? &covers[inverse->majorant] : NULL;
    added->claim->majorant = inverse->present ? inverse->majorant : -1;
    added->symmetry = symmetry;
    added->stored = stored;
    added->inverse = inverse;
}

void work_create(Work work[PROOF_CLAIMS], Proof *proof, const Certificate *certificate) {
    proof->count = 0;
    Work *covers = &work[certificate->profile_count + certificate->eigenpair_count];
    for (int i = 0; i < certificate->profile_count; i++) {
        const StoredProfile *stored = &certificate->profiles[i];
        Work *added = add_claim(work, proof, certificate, CLAIM_PROFILE, i, i);
        add_field(added, covers, stored->symmetry, &stored->field, &stored->inverse);
        added->claim->required |= class_breaks_symmetry(certificate, i) ? ONLY(ASYMMETRIC) : 0;
    }
    for (int i = 0; i < certificate->eigenpair_count; i++) {
        const StoredEigenpair *stored = &certificate->eigenpairs[i];
        Work *added = add_claim(work, proof, certificate, CLAIM_EIGENPAIR, i, stored->profile);
        add_field(added, covers, stored->symmetry, &stored->field, &stored->inverse);
        added->lambda[REAL_PART] = stored->lambda[REAL_PART];
        added->lambda[IMAGINARY_PART] = stored->lambda[IMAGINARY_PART];
    }
    for (int i = 0; i < certificate->majorant_count; i++) {
        const StoredMajorant *stored = &certificate->majorants[i];
        add_claim(work, proof, certificate, CLAIM_MAJORANT, i, stored->profile)->stored_majorant =
            stored;
    }
    for (int i = 0; i < certificate->eigenpair_count; i++) {
        Work *eigenpair = &work[certificate->profile_count + i];
        eigenpair->claim->is_complex = class_is_complex(eigenpair);
    }
}

static void create_field(Work *work) {
    const Certificate *certificate = work->certificate;
    const FarField *far_field = work == work->profile ? &certificate->far_field : NULL;
    long degree = potentials_highest_degree(work->stored, far_field);
    for (int parity = 0; parity < 2 && work->inverse->present; parity++) {
        degree = larger(degree, potentials_highest_degree(&work->inverse->responses, NULL));
        if (work->symmetry.has[parity]) {
            degree = larger(degree, (long)work->inverse->deflation[parity].cutoff + 1);
        }
    }
    work->legendre = legendre_create(work->symmetry.wavenumber, degree);
    work->precise = field_create(work->stored, 0, far_field, &work->legendre, certificate->kappa,
                                 work->lambda[REAL_PART]);
    work->rounded = field_round(&work->precise);
    work->has_field = true;
}

void work_need_field(Work *work) {
    if (!work->profile->has_field) {
        create_field(work->profile);
    }
    if (!work->has_field) {
        create_field(work);
    }
}

void work_destroy(Work *work) {
    legendre_destroy(&work->legendre);
    series_destroy_all(work->majorant, ENTRY_COUNT);
    field_destroy(&work->precise);
    field_destroy(&work->rounded);
    for (int parity = 0; parity < 2; parity++) {
        modes_destroy(&work->modes[parity]);
        roots_destroy(&work->roots[parity]);
    }
}

Region work_ball(const Work *cover) {
    return (Region){cover->certificate->kappa, cover->stored_majorant->edge, 1.0};
}

Matrix work_matrix(const Array *array) {
    if (array_size(array) == 0) {
        return (Matrix){0};
    }
    Matrix matrix = matrix_create((long)array->rows, (long)array->columns, PLAIN);
    for (size_t at = 0; at < array->rows * array->columns; at++) {
        matrix.high[at] = array->values[at];
    }
    return matrix;
}
