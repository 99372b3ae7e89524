/* The multiple of a far field at which the lowest eigenvalue crosses zero. */
#include "common/progress.h"
#include "solver/failure.h"
#include "solver/fem/profile.h"
#include "solver/fem/track.h"

static const double LAMBDA_TOLERANCE = 2e-5; /* below the error of the fine mesh */
static const double LARGEST_RATIO = 1.3; /* of successive factors, once there is an eigenvalue */
static const double LARGEST_RATIO_WITHOUT_EIGENVALUE = 2;

static const double ROUGH_TOLERANCE = 0.1; /* of an adaptive mesh in the first pass */

/* A profile this rough has outgrown the mesh that adapted to an earlier factor. */
static const double OUTGROWN = 0.035;

enum { MAX_EVALUATIONS = 40 };

/* A secant step, limited in size, or else bisection between a stable and an unstable factor. */
static double next_factor(const FemCrossing *crossing, double stable, double unstable) {
    const double factor = crossing->factor;
    const double lambda = crossing->summary.lambda;
    const double ratio =
        lambda < FEM_CONTINUUM_EDGE ? LARGEST_RATIO : LARGEST_RATIO_WITHOUT_EIGENVALUE;
    const double secant =
        crossing->slope < 0 ? factor - lambda / crossing->slope : copysign(INFINITY, lambda);
    const double next = fmin(fmax(secant, factor / ratio), factor * ratio);
    return next > stable && next < unstable ? next : (stable + unstable) / 2;
}

/* Finds the zero of the track's lowest mode, from the factor and the slope that `crossing` holds.
 */
static PetscErrorCode follow(MPI_Comm communicator, FemTrack **track, const FarField *direction,
                             const FemOptions *options, FemCrossing *crossing, int *evaluations) {
    double *lambda = &crossing->summary.lambda;
    double stable = 0;
    double unstable = INFINITY;
    while (fabs(*lambda) >= LAMBDA_TOLERANCE && isfinite(*lambda) &&
           ++*evaluations < MAX_EVALUATIONS) {
        const double last_factor = crossing->factor;
        const double last_lambda = *lambda;
        FarField far_field;
        progress_note("crossing: factor %.7g, lambda %.7f", last_factor, last_lambda);
        *(last_lambda > 0 ? &stable : &unstable) = last_factor;
        crossing->factor = next_factor(crossing, stable, unstable);
        far_field_combine(&far_field, crossing->factor, direction, 0, direction);
        PetscCall(fem_track_move(*track, &far_field, options, &crossing->summary));
        if (fem_profile_adapts(options) &&
            (isinf(*lambda) || crossing->summary.roughness > OUTGROWN)) {
            PetscCall(fem_track_destroy(track));
            PetscCall(
                fem_track_create(communicator, &far_field, options, track, &crossing->summary));
        }
        *lambda = fem_track_lowest(&crossing->summary);
        crossing->slope = (*lambda - last_lambda) / (crossing->factor - last_factor);
    }
    return 0;
}

/* A review may refine the mesh, or find a lower mode in another sector, and so move the zero. */
static PetscErrorCode find_zero(MPI_Comm communicator, const FarField *direction,
                                const FemOptions *options, bool review, FemCrossing *crossing) {
    double *lambda = &crossing->summary.lambda;
    FarField far_field;
    FemTrack *track = NULL;
    int evaluations = 0;
    far_field_combine(&far_field, crossing->factor, direction, 0, direction);
    PetscCall(fem_track_create(communicator, &far_field, options, &track, &crossing->summary));
    *lambda = fem_track_lowest(&crossing->summary);
    while (fabs(*lambda) >= LAMBDA_TOLERANCE && isfinite(*lambda) &&
           evaluations < MAX_EVALUATIONS) {
        PetscCall(follow(communicator, &track, direction, options, crossing, &evaluations));
        if (review && fabs(*lambda) < LAMBDA_TOLERANCE) {
            PetscCall(fem_track_review(track, options, &crossing->summary));
            *lambda = fem_track_lowest(&crossing->summary);
        }
    }
    PetscCall(fem_track_destroy(&track));
    PetscCheck(isfinite(*lambda), communicator, PETSC_ERR_NOT_CONVERGED,
               "Newton's method stalled on the way to %.6g times the far field, before any "
               "crossing. Try a far field of another shape, or another --scale",
               crossing->factor);
    PetscCheck(
        fabs(*lambda) < LAMBDA_TOLERANCE, communicator, PETSC_ERR_NOT_CONVERGED,
        "found no crossing: lambda is %.6g at %.6g times the far field. Start from a multiple "
        "nearer the crossing, or try a finer mesh (--refine 1)",
        *lambda, crossing->factor);
    return 0;
}

PetscErrorCode fem_crossing(MPI_Comm communicator, const FarField *far_field,
                            const FemOptions *options, FemCrossing *crossing) {
    FemOptions chosen = options != NULL ? *options : (FemOptions){0};
    CHECK_INPUT(far_field_degree(far_field) > 0,
                "the far field is zero, and so are all its multiples");
    PetscCall(fem_track_check(&chosen));
    chosen.even_modes = false;
    FemOptions rough = chosen;
    rough.mesh = fem_profile_adapts(&chosen) ? NULL : "coarse";
    rough.refinements = 0;
    rough.tolerance = ROUGH_TOLERANCE;
    *crossing = (FemCrossing){.factor = 1};
    PetscCall(find_zero(communicator, far_field, &rough, false, crossing));
    return find_zero(communicator, far_field, &chosen, true, crossing);
}
