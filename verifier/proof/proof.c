/* The order of the steps, and what each rests on. */
#include "verifier/proof/steps.h"

#include "common/progress.h"

#define NEEDS(name) (1U << HYPOTHESIS_##name)

typedef struct {
    const char *title;
    void (*run)(Work *, Parity);
    Parity parity;
    unsigned needs; /* hypotheses without which the step's formulas mean nothing */
} Step;

static const Step steps[] = {
    {"the file's claims", step_claims, PARITY_EVEN, 0},
    {"positivity and size of Q", step_majorant, PARITY_EVEN, NEEDS(WITNESS)},
    {"even ball modes", step_modes, PARITY_EVEN, NEEDS(WITNESS)},
    {"odd ball modes", step_modes, PARITY_ODD, NEEDS(WITNESS)},
    {"strain outside the ball", step_strain_outside, PARITY_EVEN, NEEDS(WITNESS)},
    {"strain inside the ball", step_strain_inside, PARITY_EVEN, NEEDS(WITNESS)},
    {"even deflation", step_deflation, PARITY_EVEN, NEEDS(MAJORANT) | NEEDS(MODES_EVEN)},
    {"odd deflation", step_deflation, PARITY_ODD, NEEDS(MAJORANT) | NEEDS(MODES_ODD)},
    {"even responses", step_responses, PARITY_EVEN, NEEDS(DEFLATION_EVEN)},
    {"residual of the profile", step_residual, PARITY_EVEN, 0},
    {"the exact profile", step_close_profile, PARITY_EVEN,
     NEEDS(SYMMETRY) | NEEDS(STRAIN_OUTSIDE) | NEEDS(STRAIN_INSIDE) | NEEDS(COERCIVITY_EVEN)},
    {"odd responses", step_responses, PARITY_ODD, NEEDS(DEFLATION_ODD)},
    {"residual of the eigenpair", step_residual, PARITY_ODD, 0},
    {"size of the eigenfunction", step_eigenfunction, PARITY_ODD, NEEDS(WITNESS)},
    {"the exact eigenpair", step_close_eigenpair, PARITY_ODD,
     NEEDS(PROFILE) | NEEDS(COERCIVITY_ODD)},
};

static unsigned having(const Proof *proof, Status status) {
    unsigned set = 0;
    for (unsigned i = 0; i < HYPOTHESIS_COUNT; i++) {
        set |= proof->finding[i].status == status ? 1U << i : 0U;
    }
    return set;
}

void proof_run(Proof *proof, const Certificate *certificate, Scope scope) {
    *proof = (Proof){.lambda = interval_whole_line()};
    SCOPED(work_destroy) Work work = {.proof = proof, .certificate = certificate};
    size_t count = sizeof steps / sizeof steps[0];
    for (size_t i = 0; i < count; i++) {
        const Step *step = &steps[i];
        bool wanted = scope == SCOPE_RESIDUALS ? step->run == step_residual
                                               : scope == SCOPE_ALL || !having(proof, STATUS_FAILS);
        if (wanted && (step->needs & ~having(proof, STATUS_HOLDS)) == 0) {
            progress_note("step %zu of %zu: %s", i + 1, count, step->title);
            step->run(&work, step->parity);
        }
    }
}
