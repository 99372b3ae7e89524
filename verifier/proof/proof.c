/* The order of the steps, and what each rests on. */
#include "verifier/proof/steps.h"

#include "common/progress.h"

#include <stdlib.h>

enum {
    PROFILES = 1 << CLAIM_PROFILE,
    EIGENPAIRS = 1 << CLAIM_EIGENPAIR,
    MAJORANTS = 1 << CLAIM_MAJORANT
};

#define LINEAR_ESTIMATE                                                                            \
    (ONLY(SYMMETRY) | ONLY(STRAIN_OUTSIDE) | ONLY(STRAIN_INSIDE) | ONLY(COERCIVITY))

typedef struct {
    const char *title;
    void (*run)(Work *);
    unsigned kinds;   /* of the claims that take this step */
    Hypotheses needs; /* without which the step's formulas mean nothing */
} Step;

static const Step steps[] = {
    {"symmetry classes", step_classes, PROFILES | EIGENPAIRS, 0},
    {"positivity and size of Q", step_majorant, MAJORANTS, 0},
    {"ball modes", step_modes, PROFILES | EIGENPAIRS, ONLY(WITNESS)},
    {"strain outside the ball", step_strain_outside, MAJORANTS, 0},
    {"strain inside the ball", step_strain_inside, MAJORANTS, 0},
    {"deflation", step_deflation, PROFILES | EIGENPAIRS,
     ONLY(SYMMETRY) | ONLY(MAJORANT) | ONLY(MODES)},
    {"responses of a profile", step_responses, PROFILES, ONLY(DEFLATION)},
    {"residual of a profile", step_residual, PROFILES, 0},
    {"the exact profile", step_close_profile, PROFILES, LINEAR_ESTIMATE},
    {"its odd part", step_asymmetry, PROFILES, ONLY(PROFILE)},
    {"responses of an eigenpair", step_responses, EIGENPAIRS, ONLY(DEFLATION)},
    {"residual of an eigenpair", step_residual, EIGENPAIRS, 0},
    {"size of the eigenfunction", step_eigenfunction, EIGENPAIRS, ONLY(WITNESS)},
    {"the exact eigenpair", step_close_eigenpair, EIGENPAIRS, LINEAR_ESTIMATE | ONLY(PROFILE)},
};

/* A claim may rest on its own hypotheses, those of its majorant, and its profile's existence. */
static Hypotheses established(const Work *work) {
    return claim_having(work->claim, STATUS_HOLDS) |
           (work->cover != NULL ? claim_having(work->cover->claim, STATUS_HOLDS) : 0) |
           (claim_having(work->profile->claim, STATUS_HOLDS) & ONLY(PROFILE));
}

void proof_run(Proof *proof, const Certificate *certificate, Scope scope) {
    Work *work = runtime_allocate(PROOF_CLAIMS, sizeof *work);
    work_create(work, proof, certificate);
    size_t count = sizeof steps / sizeof steps[0];
    Hypotheses failed = 0;
    for (size_t i = 0; i < count; i++) {
        const Step *step = &steps[i];
        bool wanted = scope == SCOPE_RESIDUALS ? step->run == step_residual
                                               : scope == SCOPE_ALL || failed == 0;
        for (int k = 0; wanted && k < proof->count; k++) {
            if ((step->kinds >> work[k].claim->kind & 1U) != 0 &&
                (step->needs & ~established(&work[k])) == 0) {
                progress_note("step %zu of %zu, claim %d: %s", i + 1, count, k + 1, step->title);
                step->run(&work[k]);
                failed |= claim_having(work[k].claim, STATUS_FAILS);
            }
        }
    }
    for (int k = 0; k < proof->count; k++) {
        work_destroy(&work[k]);
    }
    free(work);
}
