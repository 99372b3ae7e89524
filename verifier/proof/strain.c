/* The pointwise hypotheses on Q and the strain S: docs/proof.md, "The linear estimate". Without
 * swirl they concern the block in r and theta alone. */
#include "verifier/field/supremum.h"
#include "verifier/proof/steps.h"

static int block_order(const Work *work) {
    return work->certificate->swirl ? 3 : 2;
}

/* Establishes Q > 0 on the ball, and encloses the supremum of its largest eigenvalue. */
void step_majorant(Work *work, Parity parity) {
    (void)parity;
    field_majorant(work->majorant, &work->certificate->majorant);
    Interval least = supremum_least_eigenvalue(work->majorant, block_order(work), 0.0, 0.05);
    if (!proof_above(work->proof, HYPOTHESIS_MAJORANT, least, interval_exact(0.0))) {
        return;
    }
    Series negated[ENTRY_COUNT] = {0};
    for (int entry = 0; entry < ENTRY_COUNT; entry++) {
        series_add(&negated[entry], interval_exact(-1.0), work->majorant[entry]);
    }
    Interval lowest = supremum_least_eigenvalue(negated, block_order(work), -DBL_MAX, 0.005);
    proof_set(work->proof, CONSTANT_Q_SUPREMUM, interval_scale(-1.0, lowest));
    series_destroy_all(negated, ENTRY_COUNT);
}

/* Establishes S > -eta1 for t in [0, edge], infinity included, or S + Q > -eta1 on the ball. */
static void check_strain(Work *work, bool inside) {
    const Certificate *certificate = work->certificate;
    work_need_fields(work);
    Series strain[ENTRY_COUNT];
    field_strain(strain, &work->precise[PARITY_EVEN]);
    OWNED Matrix restriction =
        series_restriction(series_degree_all(strain, ENTRY_COUNT).radial + 1,
                           inside ? certificate->edge : 0.0, inside ? 1.0 : certificate->edge);
#pragma omp parallel for
    for (int entry = 0; entry < ENTRY_COUNT; entry++) {
        OWNED_SERIES whole = strain[entry];
        strain[entry] = series_restrict(whole, restriction);
        if (inside) {
            series_add(&strain[entry], interval_exact(1.0), work->majorant[entry]);
        }
    }
    Interval least = supremum_least_eigenvalue(strain, block_order(work), -certificate->eta1, 0.05);
    proof_above(work->proof, inside ? HYPOTHESIS_STRAIN_INSIDE : HYPOTHESIS_STRAIN_OUTSIDE, least,
                interval_exact(-certificate->eta1));
    series_destroy_all(strain, ENTRY_COUNT);
}

void step_strain_outside(Work *work, Parity parity) {
    (void)parity;
    check_strain(work, false);
}

void step_strain_inside(Work *work, Parity parity) {
    (void)parity;
    check_strain(work, true);
}
