#include "solver/solve/system.h"
#include "solver/spectral/chain.h"
#include "tests/solver/solve/support.h"

#include <cblas.h>

enum { STACK = 3 };

static double noise(void) {
    return 2 * drand48() - 1;
}

/* Creates `count` vectors with random unknowns. */
static double *random_vectors(const Basis *basis, int count) {
    double *vectors = calloc(count * basis->size, sizeof *vectors);
    assert_non_null(vectors);
    for (int part = 0; part < count * basis->space.parts; part++) {
        for (int row = 0; row < basis->sheets * basis->rows; row++) {
            for (int column = basis_first_unknown(basis, row / basis->rows, row % basis->rows);
                 column < basis->columns; column++) {
                vectors[basis_offset(basis, part, 0, row) + column] = noise();
            }
        }
    }
    return vectors;
}

static double distance(const double *left, const double *right, size_t size) {
    double sum = 0;
    for (size_t k = 0; k < size; k++) {
        sum = hypot(sum, left[k] - right[k]);
    }
    return sum;
}

static void the_bands_invert_what_the_transforms_apply(void **state) {
    (void)state;
    const SpectralSpace space = {SMALL_KAPPA, {0, {true, true}, true}, 1, {90, 21}};
    const Basis basis = basis_of(space, false);
    Nodes *nodes = NULL;
    Transform transform;
    assert_done(nodes_create_for_space(&nodes, &space, 2));
    assert_done(transform_create(&transform, &basis, nodes, 0));
    const Image images[] = {IMAGE_FIELD, IMAGE_DRIFT_DIFFUSION};
    for (int k = 0; k < 2; k++) {
        Band *band = NULL;
        double *vectors = random_vectors(&basis, 3);
        double *products = vectors + basis.size;
        double *again = products + basis.size;
        assert_done(band_create(&band, &transform, images[k], 0));
        transform_test_image(products, &transform, images[k], vectors);
        memcpy(vectors, products, basis.size * sizeof *vectors);
        band_apply(vectors, band, BAND_SOLVE);
        transform_test_image(again, &transform, images[k], vectors);
        assert_true(distance(again, products, basis.size) <
                    1e-8 * cblas_dnrm2((int)basis.size, products, 1));
        free(vectors);
        assert_done(band_destroy(&band));
    }
    assert_done(transform_destroy(&transform));
    assert_done(spectral_quadrature_destroy(&nodes));
}

enum { MOST_LINKS = 20, MOST_NUMBERS = 2 * 6 * MOST_LINKS };

/* Fills a block with a dominant diagonal, and adds its product with `solution` to `right`. */
static void fill_block(float *right, const Chain *chain, int row, int column,
                       const float *solution) {
    float *entry = *chain_block(chain, row, column);
    for (int j = chain->offset[column]; j < chain->offset[column + 1]; j++) {
        for (int i = chain->offset[row]; i < chain->offset[row + 1]; i++) {
            for (int a = 0; a < chain->parts; a++, entry++) {
                *entry = (float)(noise() + (i == j ? 20 : 0));
                for (int b = 0; b < chain->parts; b++) {
                    right[chain->parts * i + (a ^ b)] +=
                        (a && b ? -*entry : *entry) * solution[chain->parts * j + b];
                }
            }
        }
    }
}

static void chains_of_any_length_are_solved(void **state) {
    (void)state;
    for (int trial = 0; trial < 2 * MOST_LINKS; trial++) {
        const int links = 1 + trial / 2;
        int sizes[MOST_LINKS];
        float wanted[MOST_NUMBERS];
        float right[MOST_NUMBERS] = {0};
        float found[MOST_NUMBERS];
        Chain chain;
        for (int link = 0; link < links; link++) {
            sizes[link] = 1 + (int)(6 * drand48());
        }
        for (int k = 0; k < MOST_NUMBERS; k++) {
            wanted[k] = (float)noise();
        }
        assert_done(chain_create(&chain, links, 1 + trial % 2, sizes));
        for (int pair = 0; pair < links * links; pair++) {
            if (abs(pair / links - pair % links) <= CHAIN_REACH) {
                fill_block(right, &chain, pair / links, pair % links, wanted);
            }
        }
        assert_done(chain_factor(&chain));
        chain_solve(found, &chain, right, 1);
        for (int k = 0; k < chain.parts * chain.offset[links]; k++) {
            expect_near(found[k], wanted[k], 1e-5);
        }
        assert_done(chain_destroy(&chain));
    }
}

/* A wrong term in the splines' matrix would still give the right solutions, but slowly. */
static void expect_few_steps(const FarField *far_field, Symmetry symmetry, double complex shift) {
    SpectralField *profile = profile_for(far_field, SMALL_KAPPA, SOLVE_ROUGH_RESIDUAL);
    const SpectralSpace space = {SMALL_KAPPA, symmetry, cimag(shift) != 0 ? 2 : 1, {80, 40}};
    const Basis basis = basis_of(space, false);
    const size_t size = STACK * basis.size;
    Preconditioner preconditioner = {0};
    System system;
    double residual = 0;
    PetscInt steps = 0;
    double *right = random_vectors(&basis, STACK);
    double *solutions = calloc(2 * size, sizeof *solutions);
    assert_non_null(solutions);
    for (size_t k = 0; k < size; k++) {
        const size_t at = k % basis.part_size;
        right[k] *= exp(-0.3 * (double)(at % basis.columns + at / basis.columns % basis.rows));
    }
    assert_done(system_create(&system, &(Linearisation){profile, shift, .corner = 1}, space,
                              &preconditioner));
    assert_done(system_solve(solutions, &residual, &system, right, STACK, 1e-4));
    assert_done(KSPGetIterationNumber(system.krylov, &steps));
    assert_in_range(steps, 1, 10);
    for (int j = 0; j < STACK; j++) {
        system_multiply(solutions + size + j * basis.size, &system, solutions + j * basis.size, 1);
    }
    assert_true(residual <= 1e-4);
    expect_near(distance(solutions + size, right, size), residual, 1e-8);
    free(right);
    free(solutions);
    assert_done(system_destroy(&system));
    assert_done(preconditioner_reset(&preconditioner));
    discard(profile, NULL);
}

static void stacks_take_few_steps_in_every_class(void **state) {
    (void)state;
    expect_few_steps(&SWIRLING, (Symmetry){0, {false, true}, true}, -0.5);
    expect_few_steps(&SWIRLING, (Symmetry){2, {true, false}, true}, -0.5 + I);
    expect_few_steps(&UNEVEN, (Symmetry){0, {true, true}, false}, 0);
    expect_few_steps(&UNEVEN, (Symmetry){1, {true, true}, true}, -0.5);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_bands_invert_what_the_transforms_apply),
        cmocka_unit_test(chains_of_any_length_are_solved),
        cmocka_unit_test(stacks_take_few_steps_in_every_class),
    };
    return cmocka_run_group_tests(tests, solve_test_start, solve_test_stop);
}
