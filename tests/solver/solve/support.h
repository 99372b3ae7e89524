/* Small flows for the tests of solver/solve. */
#ifndef LERAY_TESTS_SOLVER_SOLVE_SUPPORT_H
#define LERAY_TESTS_SOLVER_SOLVE_SUPPORT_H

#include "solver/solve/solve.h"
#include "tests/solver/spectral/support.h"

#include <slepcsys.h>

/* Weak enough to be cheap, and strong enough to have eigenvalues below the continuum. */
static const FarField SWIRLING = {.coefficient = {0, -3, -15, -1}};
static const FarField UNEVEN = {{0, 0, -11}, {0, 0.5}};
static const double SMALL_KAPPA = 12;

static inline int solve_test_start(void **state) {
    return petsc_test_start(state) || SlepcInitializeNoArguments();
}

static inline int solve_test_stop(void **state) {
    return SlepcFinalize() || petsc_test_stop(state);
}

static inline void refine(SpectralField *field, const SpectralField *base, double target) {
    double residual = 0;
    assert_done(solve_refine(field, &residual, base, &(SolveRefinement){.target = target}));
    assert_true(residual <= target);
}

static inline SpectralField *profile_for(const FarField *far_field, double kappa, double target) {
    SpectralField *profile = NULL;
    assert_done(solve_profile_start(&profile, far_field, kappa, false, NULL, NULL));
    refine(profile, NULL, target);
    return profile;
}

/* The lowest mode of a wavenumber that is odd, if the profile lets it have a parity. */
static inline SpectralField *odd_mode_of(const SpectralField *profile, int wavenumber) {
    const SolveEigenRequest request = {.symmetry = {wavenumber, {false, true}, false}};
    SpectralField *mode = NULL;
    double residual = 0;
    assert_done(solve_eigenpair_find(&mode, &residual, profile, &request));
    assert_non_null(mode);
    return mode;
}

static inline void discard(SpectralField *first, SpectralField *second) {
    assert_done(spectral_field_destroy(&first));
    assert_done(spectral_field_destroy(&second));
}

#endif
