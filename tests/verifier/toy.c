#include "tests/verifier/toy.h"

#include "tests/verifier/oracle.h"

enum { RANK = 2 };

static void blocks_create(Blocks *blocks, size_t count, int wavenumber, size_t columns) {
    size_t rows = wavenumber < 2 ? 2 : 3;
    for (int i = 0; i < 4; i++) {
        Fields *fields = &blocks->block[i / 2][i % 2];
        assert_true(array_create(&fields->poloidal, count, rows, columns));
        assert_true(array_create(&fields->toroidal, count, rows, columns - 1));
        assert_true(array_create(&fields->pressure, count, rows + 1, columns + 1));
        assert_true(wavenumber + i / 2 != 1 || array_create(&fields->axial, 1, 1, count));
    }
}

/* Returns the rank. */
static size_t inverse_create(StoredInverse *inverse, Symmetry symmetry, int majorant) {
    *inverse = (StoredInverse){.present = true, .majorant = majorant, .eta2 = 0.0625};
    size_t rank = 0;
    for (int parity = 0; parity < 2; parity++) {
        StoredDeflation *deflation = &inverse->deflation[parity];
        if (symmetry.has[parity]) {
            deflation->cutoff = 6.0 + parity;
            oracle_roots(&deflation->modes, symmetry, parity, deflation->cutoff);
            assert_true(array_create(deflation->directions, 1, RANK, deflation->modes.rows));
            rank += RANK;
        }
    }
    blocks_create(&inverse->responses, rank, symmetry.wavenumber, 3);
    return rank;
}

double *toy_majorant(const StoredMajorant *majorant, Entry entry, size_t k, size_t n) {
    const Array *array = &majorant->entries;
    return &array->values[(entry * array->rows + k) * array->columns + n];
}

StoredMajorant *toy_add_majorant(Certificate *toy, int profile, bool swirl) {
    StoredMajorant *added = &toy->majorants[toy->majorant_count++];
    *added = (StoredMajorant){.profile = profile, .swirl = swirl, .eta1 = 0.125, .edge = 0.6};
    assert_true(array_create(&added->entries, ENTRY_COUNT, 3, 4));
    for (int entry = 0; entry < 3; entry++) {
        *toy_majorant(added, entry, 0, 0) = 0x1p-7;
    }
    return added;
}

StoredProfile *toy_add_profile(Certificate *toy, Symmetry symmetry) {
    StoredProfile *added = &toy->profiles[toy->profile_count];
    added->symmetry = symmetry;
    blocks_create(&added->field, 1, 0, 4);
    inverse_create(&added->inverse, symmetry, toy->majorant_count);
    toy_add_majorant(toy, toy->profile_count++, symmetry.swirl);
    return added;
}

StoredEigenpair *toy_add_eigenpair(Certificate *toy, int profile, int majorant, Symmetry symmetry) {
    StoredEigenpair *added = &toy->eigenpairs[toy->eigenpair_count++];
    *added = (StoredEigenpair){.profile = profile, .symmetry = symmetry, .lambda = {-0.5, 0.0}};
    blocks_create(&added->field, 1, symmetry.wavenumber, 3);
    size_t rank = inverse_create(&added->inverse, symmetry, majorant);
    for (int part = 0; part < 2; part++) {
        assert_true(array_create(&added->inverse.shifts[part], 1, 1, rank));
    }
    return added;
}

double *toy_add_imaginary_directions(StoredInverse *inverse, Parity parity) {
    Array *directions = inverse->deflation[parity].directions;
    assert_true(array_create(&directions[IMAGINARY_PART], 1, RANK, directions->columns));
    return directions[IMAGINARY_PART].values;
}

void toy_drop_eigenpair(Certificate *toy) {
    certificate_destroy(&(Certificate){.eigenpair_count = 1, .eigenpairs = {toy->eigenpairs[0]}});
    toy->eigenpairs[0] = (StoredEigenpair){0};
    toy->eigenpair_count = 0;
}

Certificate toy_at_rest(Symmetry profile, Symmetry eigenpair) {
    Certificate toy = {.kappa = 3.0};
    toy_add_profile(&toy, profile);
    toy_add_eigenpair(&toy, 0, 0, eigenpair);
    toy.majorants[0].swirl = profile.swirl || eigenpair.swirl;
    return toy;
}

static void shake(const Array *array, double size) {
    for (size_t at = 0; at < array_size(array); at++) {
        array->values[at] += uniform(-size, size);
    }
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

static void shake_inverse(StoredInverse *inverse, Symmetry symmetry, bool is_complex) {
    for (int parity = 0; parity < 2; parity++) {
        if (is_complex && symmetry.has[parity]) {
            toy_add_imaginary_directions(inverse, parity);
        }
        shake(&inverse->deflation[parity].directions[REAL_PART], 9.0);
        shake(&inverse->deflation[parity].directions[IMAGINARY_PART], 9.0);
    }
    toy_shake(&inverse->responses, symmetry, is_complex, 0.001);
    shake(&inverse->shifts[REAL_PART], 0.1);
    shake(&inverse->shifts[IMAGINARY_PART], is_complex ? 0.1 : 0.0);
}

void toy_randomise(Certificate *toy, bool is_complex) {
    Symmetry shared = NO_PARITY(0, true);
    for (int i = 0; i < toy->profile_count; i++) {
        StoredProfile *profile = &toy->profiles[i];
        toy_shake(&profile->field, profile->symmetry, false, 0.5);
        shake_inverse(&profile->inverse, profile->symmetry, false);
        shared.swirl = shared.swirl && profile->symmetry.swirl;
        shared.has[PARITY_ODD] = shared.has[PARITY_ODD] && profile->symmetry.has[PARITY_ODD];
    }
    for (int degree = 1; degree <= 6; degree++) {
        if (shared.swirl || degree % 2 == 0) {
            toy->far_field.coefficient[degree] = uniform(-0.1, 0.1);
        }
        if (shared.has[PARITY_ODD] && (shared.swirl || degree % 2 == 1)) {
            toy->far_field.odd[degree] = uniform(-0.1, 0.1);
        }
    }
    for (int i = 0; i < toy->eigenpair_count; i++) {
        StoredEigenpair *eigenpair = &toy->eigenpairs[i];
        toy_shake(&eigenpair->field, eigenpair->symmetry, is_complex, 0.1);
        shake_inverse(&eigenpair->inverse, eigenpair->symmetry, is_complex);
        eigenpair->lambda[IMAGINARY_PART] = is_complex ? 0.75 : 0.0;
    }
    for (int i = 0; i < toy->majorant_count; i++) {
        Array entries = toy->majorants[i].entries;
        bool couples = toy->profiles[toy->majorants[i].profile].symmetry.swirl;
        entries.count = couples ? ENTRY_COUNT : ENTRY_R_PHI;
        shake(&entries, 0x1p-12);
    }
}

Certificate toy_random(Symmetry profile, Symmetry eigenpair, bool is_complex) {
    Certificate toy = toy_at_rest(profile, eigenpair);
    toy_randomise(&toy, is_complex);
    return toy;
}
