/* The pointwise hypotheses on Q and the strain S: docs/proof.md, "The linear estimate". Without
 * swirl they concern the block in r and theta alone. */
#include "verifier/ball/modes.h"
#include "verifier/field/supremum.h"
#include "verifier/linear/strain.h"
#include "verifier/proof/kind.h"

static Hypotheses required(const Certificate *certificate, const StoredClaim *stored) {
    (void)certificate, (void)stored;
    return ONLY(MAJORANT) | ONLY(STRAIN_OUTSIDE) | ONLY(STRAIN_INSIDE);
}

static void note_coupling(const Task *task) {
    _Static_assert(ENTRY_THETA_PHI == ENTRY_R_PHI + 1, "the coupling entries are neighbours");
    task->claim->couples = !tables_vanish(&task->claim->stored->majorant.entries, ENTRY_R_PHI, 2);
}

static SeriesList even_list(const Series entries[ENTRY_COUNT]) {
    return (SeriesList){entries, ENTRY_COUNT, ENTRY_COUNT, 0.0, 1.0};
}

/* Establishes Q > 0 on the ball, and encloses the supremum of its largest eigenvalue. */
static void check_positive(Claim *claim, const Series majorant[ENTRY_COUNT], int order) {
    Interval least = supremum_least_eigenvalue(even_list(majorant), order, 0.0, 0.05);
    if (!claim_above(claim, HYPOTHESIS_MAJORANT, least, interval_exact(0.0))) {
        return;
    }
    Series negated[ENTRY_COUNT] = {0};
    for (int entry = 0; entry < ENTRY_COUNT; entry++) {
        series_add(&negated[entry], interval_exact(-1.0), majorant[entry]);
    }
    Interval lowest = supremum_least_eigenvalue(even_list(negated), order, -DBL_MAX, 0.005);
    claim_set(claim, CONSTANT_Q_SUPREMUM, interval_scale(-1.0, lowest));
    series_destroy_all(negated, ENTRY_COUNT);
}

static void check_strain(const Task *task, Hypothesis hypothesis, StrainBound bound) {
    claim_above(task->claim, hypothesis, strain_least(task_base(task), &bound),
                interval_exact(-bound.eta1));
}

static void check(const Task *task) {
    Claim *claim = task->claim;
    const StoredMajorant *stored = &claim->stored->majorant;
    int order = stored->swirl ? 3 : 2;
    Series majorant[ENTRY_COUNT];
    potentials_majorant(majorant, &stored->entries);
    if (task_step(task, "positivity and size of Q", 0)) {
        claim_set(claim, CONSTANT_ETA1, interval_exact(stored->eta1));
        claim_set(claim, CONSTANT_R0,
                  modes_ball_radius((Region){task->certificate->kappa, stored->edge, 1.0}));
        check_positive(claim, majorant, order);
    }
    if (task_step(task, "strain outside the ball", 0)) {
        check_strain(task, HYPOTHESIS_STRAIN_OUTSIDE,
                     (StrainBound){0.0, stored->edge, NULL, stored->eta1, order});
    }
    if (task_step(task, "strain inside the ball", 0)) {
        check_strain(task, HYPOTHESIS_STRAIN_INSIDE,
                     (StrainBound){stored->edge, 1.0, majorant, stored->eta1, order});
    }
    series_destroy_all(majorant, ENTRY_COUNT);
}

const Kind kind_majorant = {required, note_coupling, check, .residual = note_coupling};
