/* The pointwise hypotheses on Q and the strain S: docs/proof.md, "The linear estimate". Without
 * swirl they concern the block in r and theta alone. */
#include "verifier/field/potentials.h"
#include "verifier/field/supremum.h"
#include "verifier/proof/steps.h"

static int block_order(const Work *work) {
    return work->stored_majorant->swirl ? 3 : 2;
}

static SeriesList even_list(const Series entries[ENTRY_COUNT]) {
    return (SeriesList){entries, ENTRY_COUNT, ENTRY_COUNT, 0.0, 1.0};
}

/* Establishes Q > 0 on the ball, and encloses the supremum of its largest eigenvalue. */
void step_majorant(Work *work) {
    claim_set(work->claim, CONSTANT_ETA1, interval_exact(work->stored_majorant->eta1));
    claim_set(work->claim, CONSTANT_R0, modes_ball_radius(work_ball(work)));
    potentials_majorant(work->majorant, &work->stored_majorant->entries);
    int order = block_order(work);
    Interval least = supremum_least_eigenvalue(even_list(work->majorant), order, 0.0, 0.05);
    if (!claim_above(work->claim, HYPOTHESIS_MAJORANT, least, interval_exact(0.0))) {
        return;
    }
    Series negated[ENTRY_COUNT] = {0};
    for (int entry = 0; entry < ENTRY_COUNT; entry++) {
        series_add(&negated[entry], interval_exact(-1.0), work->majorant[entry]);
    }
    Interval lowest = supremum_least_eigenvalue(even_list(negated), order, -DBL_MAX, 0.005);
    claim_set(work->claim, CONSTANT_Q_SUPREMUM, interval_scale(-1.0, lowest));
    series_destroy_all(negated, ENTRY_COUNT);
}

/* Establishes S > -eta1 for t in [0, edge], infinity included, or S + Q > -eta1 on the ball. The
 * odd part of S enters with both signs, which stand for theta and pi - theta. */
static void check_strain(Work *work, bool inside) {
    const StoredMajorant *stored = work->stored_majorant;
    work_need_field(work->profile);
    Series strain[2 * ENTRY_COUNT];
    field_strain(strain, &work->profile->precise, PARITY_EVEN);
    field_strain(strain + ENTRY_COUNT, &work->profile->precise, PARITY_ODD);
    SeriesList list = {strain, ENTRY_COUNT, ENTRY_COUNT, inside ? stored->edge : 0.0,
                       inside ? 1.0 : stored->edge};
    for (int entry = ENTRY_COUNT; entry < 2 * ENTRY_COUNT; entry++) {
        list.count = series_is_zero(strain[entry]) ? list.count : 2L * ENTRY_COUNT;
    }
    OWNED Matrix restriction =
        series_restriction(series_degree_all(strain, list.count).radial + 1, list.low, list.high);
#pragma omp parallel for schedule(dynamic)
    for (long entry = 0; entry < list.count; entry++) {
        OWNED_SERIES whole = strain[entry];
        strain[entry] = series_restrict(whole, restriction);
        if (inside && entry < ENTRY_COUNT) {
            series_add(&strain[entry], interval_exact(1.0), work->majorant[entry]);
        }
    }
    Interval least = supremum_least_eigenvalue(list, block_order(work), -stored->eta1, 0.05);
    claim_above(work->claim, inside ? HYPOTHESIS_STRAIN_INSIDE : HYPOTHESIS_STRAIN_OUTSIDE, least,
                interval_exact(-stored->eta1));
    series_destroy_all(strain, list.count);
}

void step_strain_outside(Work *work) {
    check_strain(work, false);
}

void step_strain_inside(Work *work) {
    check_strain(work, true);
}
