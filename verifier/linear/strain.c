#include "verifier/linear/strain.h"

#include "verifier/field/supremum.h"

/* The odd part of S enters with both signs, which stand for theta and pi - theta. */
static Interval least_of_field(const Field *profile, const StrainBound *bound) {
    Series strain[2 * ENTRY_COUNT];
    field_strain(strain, profile, PARITY_EVEN);
    field_strain(strain + ENTRY_COUNT, profile, PARITY_ODD);
    SeriesList list = {strain, ENTRY_COUNT, ENTRY_COUNT, bound->low, bound->high};
    for (int entry = ENTRY_COUNT; entry < 2 * ENTRY_COUNT; entry++) {
        list.count = series_is_zero(strain[entry]) ? list.count : 2L * ENTRY_COUNT;
    }
    OWNED Matrix restriction =
        series_restriction(series_degree_all(strain, list.count).radial + 1, list.low, list.high);
#pragma omp parallel for schedule(dynamic)
    for (long entry = 0; entry < list.count; entry++) {
        OWNED_SERIES whole = strain[entry];
        strain[entry] = series_restrict(whole, restriction);
        if (bound->added != NULL && entry < ENTRY_COUNT) {
            series_add(&strain[entry], interval_exact(1.0), bound->added[entry]);
        }
    }
    Interval least = supremum_least_eigenvalue(list, bound->order, -bound->eta1, 0.05);
    series_destroy_all(strain, list.count);
    return least;
}

/* The least eigenvalue is concave, and S is linear in the profile: the control points suffice. */
Interval strain_least(Base *base, const StrainBound *bound) {
    Interval least = interval_whole_line();
    for (int i = 0; i <= base->degree; i++) {
        Blend control = piece_control(base->stored->piece, i, base->degree);
        base_move(base, &control);
        Interval found = least_of_field(&base->precise, bound);
        least = i == 0 ? found : interval_min(least, found);
    }
    return least;
}
