#include "tests/verifier/toy.h"

#include "tests/verifier/oracle.h"

static void blocks_create(Blocks *blocks, size_t count, int wavenumber, size_t columns) {
    size_t rows = wavenumber < 2 ? 2 : 3;
    blocks_destroy(blocks);
    for (int i = 0; i < 4; i++) {
        Fields *fields = &blocks->block[i / 2][i % 2];
        assert_true(array_create(&fields->poloidal, count, rows, columns));
        assert_true(array_create(&fields->toroidal, count, rows, columns - 1));
        assert_true(array_create(&fields->pressure, count, rows + 1, columns + 1));
        assert_true(wavenumber + i / 2 != 1 || array_create(&fields->axial, 1, 1, count));
    }
}

static size_t rank_of(Symmetry symmetry) {
    return (size_t)TOY_RANK * (symmetry.has[PARITY_EVEN] + symmetry.has[PARITY_ODD]);
}

static void lists_create(Array parts[2], size_t length) {
    for (int part = 0; part < 2; part++) {
        array_destroy(&parts[part]);
        assert_true(length == 0 || array_create(&parts[part], 1, 1, length));
    }
}

void toy_set_degrees(StoredClaim *claim, int degree, int inverse_degree) {
    int m = claim->symmetry.wavenumber;
    size_t fields = claim->kind == CLAIM_CLASS ? TOY_FIELDS : rank_of(claim->symmetry);
    size_t tables = fields * (size_t)(inverse_degree + 1);
    claim->degree = degree;
    claim->inverse.degree = inverse_degree;
    blocks_create(&claim->inverse.responses, tables, m, 3);
    if (claim->kind == CLAIM_PROFILE) {
        blocks_create(&claim->field, (size_t)degree + 1, m, 4);
    } else if (claim->kind == CLAIM_EIGENPAIR) {
        blocks_create(&claim->field, (size_t)degree + 1, m, 3);
        lists_create(claim->inverse.shifts, tables);
        lists_create(claim->drift, (size_t)degree);
    }
}

static void give_class(StoredClaim *claim, Symmetry symmetry) {
    claim->symmetry = symmetry;
    claim->inverse = (StoredInverse){.present = true, .eta2 = 0.0625};
    for (int parity = 0; parity < 2; parity++) {
        StoredDeflation *deflation = &claim->inverse.deflation[parity];
        if (symmetry.has[parity]) {
            deflation->cutoff = fmax(6.0, symmetry.wavenumber + 3.0) + parity;
            oracle_roots(&deflation->modes, symmetry, parity, deflation->cutoff);
            assert_true(array_create(deflation->directions, 1, TOY_RANK, deflation->modes.rows));
        }
    }
    toy_set_degrees(claim, 0, 0);
}

/* The gradients have more columns than any other table. */
static void lyapunov_create(StoredLyapunov *lyapunov, Symmetry symmetry) {
    assert_true(array_create(&lyapunov->weights, 1, 1, TOY_FIELDS));
    for (int i = 0; i < 4; i++) {
        Array *pressure = &lyapunov->gradients.block[i / 2][i % 2].pressure;
        assert_true(array_create(pressure, rank_of(symmetry), 4, 7));
    }
}

void toy_strip(StoredClaim *claim) {
    blocks_destroy(&claim->inverse.responses);
    blocks_destroy(&claim->lyapunov.gradients);
    array_destroy(&claim->lyapunov.weights);
    for (int i = 0; i < 4; i++) {
        array_destroy(&claim->inverse.deflation[i / 2].directions[i % 2]);
    }
}

double *toy_q(const Certificate *toy, int majorant, Entry entry, size_t k, size_t n) {
    const Array *array = &toy->claims[majorant].majorant.entries;
    return &array->values[(entry * array->rows + k) * array->columns + n];
}

void toy_rest_on(Certificate *toy, int claim, int support) {
    assert_true(claim_rest_on(&toy->claims[claim], support));
}

static double *find_support(const Certificate *toy, int claim, int support) {
    const StoredClaim *stored = &toy->claims[claim];
    int k = 0;
    while (k < claim_support_count(stored) && claim_support(stored, k) != support) {
        k++;
    }
    assert_true(k < claim_support_count(stored));
    return &stored->rests_on.values[k];
}

void toy_drop_support(Certificate *toy, int claim, int support) {
    Array *list = &toy->claims[claim].rests_on;
    double *dropped = find_support(toy, claim, support);
    list->columns--;
    memmove(dropped, dropped + 1,
            (size_t)(list->values + list->columns - dropped) * sizeof(double));
}

void toy_replace_support(Certificate *toy, int claim, int support, int other) {
    *find_support(toy, claim, support) = other;
}

int toy_majorant_of(const Certificate *toy, int claim) {
    int k = 0;
    while (toy->claims[claim_support(&toy->claims[claim], k)].kind != CLAIM_MAJORANT) {
        k++;
    }
    return claim_support(&toy->claims[claim], k);
}

Certificate toy_empty(void) {
    return certificate_create(3.0, NULL);
}

int toy_add(Certificate *toy, ClaimKind kind, int profile) {
    int place = toy->count;
    assert_non_null(certificate_add(toy, kind));
    if (claim_kind_has_profile(kind)) {
        toy->claims[place].profile = profile;
    }
    if (claim_kind_has_profile(kind) && kind != CLAIM_MAJORANT) {
        toy_rest_on(toy, place, profile);
    }
    return place;
}

int toy_add_majorant(Certificate *toy, int profile, bool swirl) {
    int place = toy_add(toy, CLAIM_MAJORANT, profile);
    StoredMajorant *added = &toy->claims[place].majorant;
    *added = (StoredMajorant){.swirl = swirl, .eta1 = 0.125, .edge = 0.6};
    assert_true(array_create(&added->entries, ENTRY_COUNT, 3, 4));
    for (int entry = 0; entry < 3; entry++) {
        *toy_q(toy, place, entry, 0, 0) = 0x1p-7;
    }
    return place;
}

static int add_profile(Certificate *toy, Symmetry symmetry, int majorant) {
    int place = toy_add(toy, CLAIM_PROFILE, 0);
    give_class(&toy->claims[place], symmetry);
    toy_rest_on(toy, place, majorant);
    return place;
}

int toy_add_profile(Certificate *toy, Symmetry symmetry) {
    int place = add_profile(toy, symmetry, toy->count + 1);
    toy_add_majorant(toy, place, symmetry.swirl);
    return place;
}

int toy_add_operator(Certificate *toy, ClaimKind kind, int profile, int majorant,
                     Symmetry symmetry) {
    int place = toy_add(toy, kind, profile);
    StoredClaim *added = &toy->claims[place];
    give_class(added, symmetry);
    toy_rest_on(toy, place, majorant);
    if (kind == CLAIM_EIGENPAIR) {
        added->lambda[REAL_PART] = -0.5;
    } else if (kind == CLAIM_CLASS) {
        lyapunov_create(&added->lyapunov, symmetry);
    }
    return place;
}

int toy_add_tail(Certificate *toy, int profile, int wavenumber) {
    int place = toy_add(toy, CLAIM_TAIL, profile);
    toy->claims[place].tail = (StoredTail){wavenumber, 0.125, 0.5};
    return place;
}

int toy_add_count(Certificate *toy, int profile, int wavenumber, double below) {
    int majorant = toy_majorant_of(toy, profile);
    bool has_parity = !toy->claims[profile].symmetry.has[PARITY_ODD];
    toy->claims[majorant].majorant.swirl = true;
    int tail = toy_add_tail(toy, profile, wavenumber);
    for (int m = 0; m < wavenumber; m++) {
        if (has_parity) {
            toy_add_operator(toy, CLAIM_CLASS, profile, majorant, EVEN(m, true));
            toy_add_operator(toy, CLAIM_CLASS, profile, majorant, ODD(m, true));
        } else {
            toy_add_operator(toy, CLAIM_CLASS, profile, majorant, NO_PARITY(m, true));
        }
    }
    int count = toy_add(toy, CLAIM_COUNT, profile);
    toy->claims[count].below = below;
    for (int place = tail; place < count; place++) {
        toy_strip(&toy->claims[place]);
        toy->claims[place].below = below;
        toy_rest_on(toy, count, place);
    }
    return count;
}

void toy_give_response(StoredClaim *profile) {
    profile->inverse.deflation[PARITY_EVEN].directions->values[0] = 10.0;
    profile->inverse.responses.block[PARITY_EVEN][REAL_PART].poloidal.values[0] = 0.02;
}

double *toy_add_imaginary_directions(StoredInverse *inverse, Parity parity) {
    Array *directions = inverse->deflation[parity].directions;
    assert_true(array_create(&directions[IMAGINARY_PART], 1, TOY_RANK, directions->columns));
    return directions[IMAGINARY_PART].values;
}

Certificate toy_at_rest(Symmetry profile, Symmetry eigenpair) {
    Certificate toy = toy_empty();
    add_profile(&toy, profile, TOY_MAJORANT);
    toy_add_operator(&toy, CLAIM_EIGENPAIR, TOY_PROFILE, TOY_MAJORANT, eigenpair);
    toy_add_majorant(&toy, TOY_PROFILE, profile.swirl || eigenpair.swirl);
    return toy;
}

static void shake(const Array *array, double size) {
    for (size_t at = 0; at < array_size(array); at++) {
        array->values[at] += uniform(-size, size);
    }
}

static void shake_parts(const Array parts[2], bool is_complex, double size) {
    shake(&parts[REAL_PART], size);
    shake(&parts[IMAGINARY_PART], is_complex ? size : 0.0);
}

void toy_shake(const Blocks *blocks, Symmetry symmetry, bool is_complex, double size) {
    for (int i = 0; i < 4; i++) {
        const Fields *fields = &blocks->block[i / 2][i % 2];
        if (symmetry.has[i / 2] && (is_complex || i % 2 == REAL_PART)) {
            shake(&fields->poloidal, size);
            shake(&fields->toroidal, symmetry.swirl ? size : 0.0);
            shake(&fields->pressure, size);
            shake(&fields->axial, size);
        }
    }
}

static void shake_class(StoredClaim *claim, bool is_complex) {
    Symmetry symmetry = claim->symmetry;
    StoredInverse *inverse = &claim->inverse;
    toy_shake(&claim->field, symmetry, is_complex, claim->kind == CLAIM_PROFILE ? 0.5 : 0.1);
    for (int parity = 0; parity < 2; parity++) {
        if (is_complex && array_size(inverse->deflation[parity].directions) > 0) {
            toy_add_imaginary_directions(inverse, parity);
        }
        shake_parts(inverse->deflation[parity].directions, true, 9.0);
    }
    toy_shake(&inverse->responses, symmetry, is_complex, claim->kind == CLAIM_CLASS ? 0.02 : 0.001);
    toy_shake(&claim->lyapunov.gradients, symmetry, is_complex, 0.01);
    shake(&claim->lyapunov.weights, 2.0);
    shake_parts(inverse->shifts, is_complex, 0.1);
    shake_parts(claim->drift, is_complex, 0.1);
    if (claim->kind == CLAIM_EIGENPAIR || claim->kind == CLAIM_RESOLVENT) {
        claim->lambda[IMAGINARY_PART] = is_complex ? 0.75 : 0.0;
    }
}

/* The far field must lie in the class of every profile. */
static void shake_far_field(Certificate *toy) {
    bool swirl = true;
    bool odd = true;
    for (const StoredClaim *claim = toy->claims; claim < toy->claims + toy->count; claim++) {
        if (claim->kind == CLAIM_PROFILE) {
            swirl = swirl && claim->symmetry.swirl;
            odd = odd && claim->symmetry.has[PARITY_ODD];
        }
    }
    for (int degree = 1; degree <= 6; degree++) {
        if (swirl || degree % 2 == 0) {
            toy->far_field.coefficient[degree] = uniform(-0.1, 0.1);
        }
        if (odd && (swirl || degree % 2 == 1)) {
            toy->far_field.odd[degree] = uniform(-0.1, 0.1);
        }
    }
}

void toy_randomise(Certificate *toy, bool is_complex) {
    shake_far_field(toy);
    for (StoredClaim *claim = toy->claims; claim < toy->claims + toy->count; claim++) {
        if (claim_kind_has_class(claim->kind)) {
            shake_class(claim, is_complex && claim->kind != CLAIM_PROFILE);
        } else if (claim->kind == CLAIM_MAJORANT) {
            Array entries = claim->majorant.entries;
            entries.count = toy->claims[claim->profile].symmetry.swirl ? ENTRY_COUNT : ENTRY_R_PHI;
            shake(&entries, 0x1p-12);
        }
    }
}

Certificate toy_random(Symmetry profile, Symmetry eigenpair, bool is_complex) {
    Certificate toy = toy_at_rest(profile, eigenpair);
    toy_randomise(&toy, is_complex);
    return toy;
}
