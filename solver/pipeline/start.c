/* The rough fields that the refinement starts from, and the choice of what to prove. */
#include "solver/fem/fem.h"
#include "solver/pipeline/work.h"

static PetscErrorCode sample_elements(void *solution, double kappa, const SpectralGrid *grid,
                                      double *values) {
    const size_t points = grid->radial * grid->angular;
    double *radii = NULL;
    PetscCall(PetscMalloc1(grid->angular, &radii));
    for (size_t i = 0; i < grid->radial; i++) {
        double *row = values + i * grid->angular;
        for (size_t j = 0; j < grid->angular; j++) {
            radii[j] = kappa * tan(acos(grid->t[i]));
        }
        PetscCall(fem_solution_evaluate(solution, FEM_PROFILE, grid->angular, radii, grid->theta,
                                        row, row + points, row + 2 * points));
    }
    return PetscFree(radii);
}

/* The guess has its own kappa. */
static PetscErrorCode sample_guess(void *work, double kappa, const SpectralGrid *grid,
                                   double *values) {
    const SpectralField *guess = ((const Work *)work)->options.guess;
    double *t = NULL;
    PetscCall(PetscMalloc1(grid->radial, &t));
    for (size_t i = 0; i < grid->radial; i++) {
        const double own = spectral_field_space(guess)->kappa * grid->t[i];
        t[i] = own / hypot(own, kappa * sqrt(1 - grid->t[i] * grid->t[i]));
    }
    SpectralGrid mapped = *grid;
    mapped.t = t;
    PetscCall(spectral_field_evaluate(values, guess, SPECTRAL_VELOCITY, &mapped));
    return PetscFree(t);
}

PetscErrorCode start_profile(Work *work) {
    const PipelineOptions *options = &work->options;
    if (options->guess) {
        return solve_profile_start(&work->field[0], work->far_field, 0, options->swirl,
                                   sample_guess, work);
    }
    FemSolution *solution = NULL;
    PetscCall(fem_solve_profile(PETSC_COMM_SELF, work->far_field,
                                &(FemOptions){.mesh = options->mesh ? options->mesh : "coarse"},
                                &solution));
    PetscCall(solve_profile_start(&work->field[0], work->far_field, 0, options->swirl,
                                  sample_elements, solution));
    return fem_solution_destroy(&solution);
}

static double real_part(const SpectralField *mode) {
    return mode ? creal(spectral_field_scalar(mode, 0)) : SOLVE_CONTINUUM_EDGE;
}

/* Keeps the mode of this request if it is lower than the work's. `grows` is set unless it decays by
 * more than its error. */
static PetscErrorCode consider(Work *work, SolveEigenRequest request, bool *grows) {
    SpectralField *mode = NULL;
    double residual = 0;
    request.symmetry.swirl = spectral_field_space(work->field[0])->symmetry.swirl;
    PetscCall(solve_eigenpair_find(&mode, &residual, work->field[0], &request));
    if (real_part(mode) < real_part(work->field[1])) {
        *grows = real_part(mode) < fmin(residual, 0.1);
        PetscCall(spectral_field_destroy(&work->field[1]));
        work->field[1] = mode;
        return 0;
    }
    return spectral_field_destroy(&mode);
}

static const SolveEigenRequest PITCHFORK = {{.has[PARITY_ODD] = true}, .real_only = true};

static PetscErrorCode start_asymmetric(Work *work, Error *refusal) {
    bool grows = false;
    if (spectral_field_space(work->field[0])->symmetry.has[PARITY_ODD]) {
        error_set(refusal, "no second profile was found: the search for one breaks the mirror "
                           "symmetry, and this far field has none");
        return 0;
    }
    PetscCall(consider(work, PITCHFORK, &grows));
    SpectralField *mode = work->field[1];
    work->field[1] = NULL;
    if (real_part(mode) < 0) {
        PetscCall(solve_profile_break_symmetry(&work->field[1], work->field[0], mode));
    } else {
        error_set(
            refusal,
            "no second profile was found: one branches off where a real odd axisymmetric "
            "eigenvalue turns negative, and here none lies below %.4g. Try a larger far field",
            real_part(mode));
    }
    return spectral_field_destroy(&mode);
}

PetscErrorCode start_second(Work *work, Error *refusal) {
    const int wavenumber = work->options.wavenumber;
    const bool even = !spectral_field_space(work->field[0])->symmetry.has[PARITY_ODD];
    bool grows = false;
    if (work->options.asymmetric) {
        return start_asymmetric(work, refusal);
    }
    if (wavenumber == PIPELINE_ANY_WAVENUMBER) {
        PetscCall(consider(work, PITCHFORK, &grows));
    } else {
        for (int parity = even; parity >= PARITY_EVEN; parity--) {
            const Symmetry symmetry = {wavenumber, {!parity, parity}, false};
            PetscCall(consider(work, (SolveEigenRequest){.symmetry = symmetry}, &grows));
        }
    }
    char examined[64] = "real odd axisymmetric mode";
    if (wavenumber != PIPELINE_ANY_WAVENUMBER) {
        (void)snprintf(examined, sizeof examined, "mode of wavenumber %d", wavenumber);
    }
    if (!grows) {
        error_set(refusal,
                  "no %s was found to be unstable: none has a real part below %.4g. Other modes "
                  "were not examined; `leray-solve spectrum` does that",
                  examined, real_part(work->field[1]));
    }
    return 0;
}
