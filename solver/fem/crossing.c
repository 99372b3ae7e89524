/* The multiple of a far field at which the lowest odd eigenvalue crosses zero. */
#include "common/progress.h"
#include "solver/far_field/far_field.h"
#include "solver/fem/modes.h"

static const double LAMBDA_TOLERANCE = 2e-5; /* below the error of the fine mesh */
static const double LARGEST_RATIO = 1.3; /* of successive factors, once there is an eigenvalue */
static const double LARGEST_RATIO_WITHOUT_EIGENVALUE = 2;

enum { MAX_EVALUATIONS = 40 };

/* Factors known to be stable and unstable. */
typedef struct {
    double stable;
    double unstable;
} Bracket;

/* A secant step, limited in size, or else bisection. */
static double next_factor(const FemCrossing *crossing, const Bracket *bracket) {
    const double factor = crossing->factor;
    const double lambda = crossing->summary.lambda;
    const double ratio = crossing->summary.spectrum[FEM_ODD].count > 0
                             ? LARGEST_RATIO
                             : LARGEST_RATIO_WITHOUT_EIGENVALUE;
    const double secant =
        crossing->slope < 0 ? factor - lambda / crossing->slope : copysign(INFINITY, lambda);
    const double next = fmin(fmax(secant, factor / ratio), factor * ratio);
    return next > bracket->stable && next < bracket->unstable
               ? next
               : (bracket->stable + bracket->unstable) / 2;
}

static PetscErrorCode move_to(Profile *profile, const FarField *direction, double factor,
                              const FemOptions *options) {
    MPI_Comm communicator = profile->space.communicator;
    FarField far_field;
    Geometry geometry;
    double reached = 0;
    PetscFunctionBeginUser;
    far_field_combine(&far_field, factor, direction, 0, direction);
    PetscCall(fem_profile_geometry(communicator, &far_field, options, &geometry));
    PetscCall(fem_profile_continue(profile, &far_field, &geometry, &reached));
    PetscCheck(reached == 1, communicator, PETSC_ERR_NOT_CONVERGED,
               "Newton's method stalled on the way to %g times the far field, before any "
               "crossing. Try a far field of another shape, or another --scale",
               factor);
    PetscFunctionReturn(0);
}

/* Finds the zero on one mesh, from the factor and the slope that `crossing` holds. */
static PetscErrorCode find_zero(MPI_Comm communicator, const FarField *direction,
                                const FemOptions *options, FemCrossing *crossing) {
    Bracket bracket = {0, INFINITY};
    FarField start;
    Profile *profile = NULL;
    Modes *modes = NULL;
    double last_factor = NAN;
    double last_lambda = NAN;
    bool found = false;
    PetscFunctionBeginUser;
    far_field_combine(&start, crossing->factor, direction, 0, direction);
    PetscCall(fem_profile_solve(communicator, &start, options, &profile));
    PetscCall(modes_create(profile, FEM_ODD, &modes));
    for (int evaluation = 0; evaluation < MAX_EVALUATIONS && !found; evaluation++) {
        if (evaluation > 0) {
            crossing->factor = next_factor(crossing, &bracket);
            PetscCall(move_to(profile, direction, crossing->factor, options));
        }
        PetscCall(fem_profile_summary(profile, &crossing->summary));
        FemSpectrum *spectrum = &crossing->summary.spectrum[FEM_ODD];
        PetscCall(modes_solve(modes, spectrum));
        const double lambda = spectrum->count > 0 ? spectrum->real[0] : FEM_CONTINUUM_EDGE;
        progress_note("crossing: factor %.7g, lambda %.7f", crossing->factor, lambda);
        if (evaluation > 0) {
            crossing->slope = (lambda - last_lambda) / (crossing->factor - last_factor);
        }
        *(lambda > 0 ? &bracket.stable : &bracket.unstable) = crossing->factor;
        crossing->summary.lambda = lambda;
        last_lambda = lambda;
        last_factor = crossing->factor;
        found = fabs(lambda) < LAMBDA_TOLERANCE;
    }
    PetscCall(modes_destroy(&modes));
    PetscCall(fem_profile_destroy(&profile));
    PetscCheck(found, communicator, PETSC_ERR_NOT_CONVERGED,
               "found no crossing: lambda is %g at %g times the far field. Start from a multiple "
               "nearer the crossing, or try a finer mesh (--refine 1)",
               last_lambda, last_factor);
    PetscFunctionReturn(0);
}

PetscErrorCode fem_crossing(MPI_Comm communicator, const FarField *far_field,
                            const FemOptions *options, FemCrossing *crossing) {
    const FemOptions chosen = options != NULL ? *options : (FemOptions){0};
    FemOptions coarse = chosen;
    char path[PETSC_MAX_PATH_LEN];
    PetscFunctionBeginUser;
    PetscCheck(far_field_degree(far_field) > 0, communicator, PETSC_ERR_USER_INPUT,
               "the far field is zero, and so are all its multiples");
    if (chosen.mesh != NULL) { /* a wrong name should not wait for the coarse pass */
        PetscCall(mesh_locate(communicator, chosen.mesh, path));
    }
    coarse.mesh = "coarse";
    coarse.refinements = 0;
    *crossing = (FemCrossing){.factor = 1};
    PetscCall(find_zero(communicator, far_field, &coarse, crossing));
    PetscCall(find_zero(communicator, far_field, &chosen, crossing));
    PetscFunctionReturn(0);
}
