/* The multiple of a far field at which the lowest eigenvalue crosses zero. */
#include "common/progress.h"
#include "solver/failure.h"
#include "solver/fem/profile.h"
#include "solver/fem/track.h"
#include "solver/zero/zero.h"

static const double LAMBDA_TOLERANCE = 2e-5; /* below the error of the fine mesh */
static const double LARGEST_RATIO = 1.3; /* of successive factors, once there is an eigenvalue */
static const double LARGEST_RATIO_WITHOUT_EIGENVALUE = 2;

static const double ROUGH_TOLERANCE = 0.1; /* of an adaptive mesh in the first pass */

/* A profile this rough has outgrown the mesh that adapted to an earlier factor. */
static const double OUTGROWN = 0.035;

/* An eigenvalue that stays this small and positive while the factor grows by this ratio only tends
 * to zero, as that of a profile beyond a broken pitchfork does. */
static const double LINGERING = 0.05;
static const double LINGERING_RATIO = 4;

/* A bracket this narrow, relative to the factor, holds a jump unless lambda is small. */
static const double NARROWEST_BRACKET = 1e-6;

enum { MAX_EVALUATIONS = 40 };

/* The search goes no further up once a stable flow has outgrown its mesh and needs this many. */
enum { MOST_CELLS = 15000 };

typedef struct {
    MPI_Comm communicator;
    const FarField *direction;
    FemOptions options;
    FemCrossing *crossing; /* its summary's lambda is the lowest real part */
    FemTrack *track;
    int evaluations;
    double lingers_since; /* a factor, or infinity */
} Search;

static FarField multiple(const Search *search) {
    FarField far_field;
    far_field_combine(&far_field, search->crossing->factor, search->direction, 0,
                      search->direction);
    return far_field;
}

/* Makes a new track at the factor. A given start belongs to the factor 1, and moves from there. */
static PetscErrorCode place(Search *search) {
    const FemOptions *options = &search->options;
    const FarField far_field = multiple(search);
    FemSummary *summary = &search->crossing->summary;
    PetscCall(fem_track_destroy(&search->track));
    PetscCall(fem_track_create(search->communicator,
                               options->start != NULL ? search->direction : &far_field, options,
                               &search->track, summary));
    if (options->start != NULL && search->crossing->factor != 1) {
        PetscCall(fem_track_move(search->track, &far_field, options, summary));
    }
    summary->lambda = fem_track_lowest(summary);
    return 0;
}

static PetscErrorCode move(Search *search, double factor) {
    FemSummary *summary = &search->crossing->summary;
    search->crossing->factor = factor;
    const FarField far_field = multiple(search);
    PetscCall(fem_track_move(search->track, &far_field, &search->options, summary));
    summary->lambda = fem_track_lowest(summary);
    const bool outgrown = isinf(summary->lambda) || summary->roughness > OUTGROWN;
    if (outgrown && fem_profile_adapts(&search->options) && search->options.start == NULL) {
        PetscCall(place(search));
        PetscCheck(summary->lambda <= 0 || summary->cells <= MOST_CELLS, search->communicator,
                   PETSC_ERR_NOT_CONVERGED,
                   "found no crossing up to %.4g times the far field, where lambda is %.4g and the "
                   "flow needs %ld triangles. Try --wavenumber all, or start further on with "
                   "--amplitude",
                   factor, summary->lambda, summary->cells);
    }
    return 0;
}

/* Ends a search that cannot succeed, with the reason. */
static PetscErrorCode check_progress(Search *search, const ZeroSearch *zero) {
    const double factor = zero->place;
    const double lambda = zero->value;
    const bool lingers = lambda > 0 && lambda < LINGERING && !zero_is_bracketed(zero);
    search->lingers_since = lingers ? fmin(search->lingers_since, factor) : INFINITY;
    PetscCheck(isfinite(lambda), search->communicator, PETSC_ERR_NOT_CONVERGED,
               "Newton's method stalled on the way to %.6g times the far field, before any "
               "crossing: the branch folds there, or the mesh does not resolve the flow. Try "
               "`leray-solve continue`, %sor another --scale",
               factor, fem_profile_adapts(&search->options) ? "" : "no --mesh, ");
    PetscCheck(factor < LINGERING_RATIO * search->lingers_since, search->communicator,
               PETSC_ERR_NOT_CONVERGED,
               "found no crossing: from %.4g to %.4g times the far field, lambda only creeps "
               "toward zero, and is %.3g at the end. %sTry --wavenumber all, or start further on "
               "with --amplitude",
               search->lingers_since, factor, lambda,
               far_field_is_even(search->direction)
                   ? ""
                   : "Without mirror symmetry a pitchfork is broken, and the profile that is "
                     "reached from rest bends aside instead of losing its stability. ");
    PetscCheck(zero->right - zero->left > NARROWEST_BRACKET * factor, search->communicator,
               PETSC_ERR_NOT_CONVERGED,
               "found no crossing: lambda jumps over zero at %.6g times the far field, where the "
               "branch folds. `leray-solve continue` follows it around the fold",
               factor);
    PetscCheck(++search->evaluations < MAX_EVALUATIONS, search->communicator,
               PETSC_ERR_NOT_CONVERGED,
               "found no crossing: lambda is %.6g at %.6g times the far field. Start from a "
               "multiple nearer the crossing, or try a finer mesh (--refine 1)",
               lambda, factor);
    return 0;
}

static bool is_at_zero(const Search *search) {
    return fabs(search->crossing->summary.lambda) < LAMBDA_TOLERANCE;
}

/* Finds the zero of the track's lowest mode, from the factor and the slope that are known. */
static PetscErrorCode follow(Search *search) {
    FemCrossing *crossing = search->crossing;
    ZeroSearch zero = zero_start(ZERO_FALLING, crossing->slope);
    zero_record(&zero, crossing->factor, crossing->summary.lambda);
    while (!is_at_zero(search)) {
        const double ratio =
            zero.value < FEM_CONTINUUM_EDGE ? LARGEST_RATIO : LARGEST_RATIO_WITHOUT_EIGENVALUE;
        progress_note("crossing: factor %.7g, lambda %.7f", zero.place, zero.value);
        PetscCall(check_progress(search, &zero));
        PetscCall(move(search, zero_next(&zero, zero.place / ratio, zero.place * ratio)));
        zero_record(&zero, crossing->factor, crossing->summary.lambda);
        crossing->slope = zero.slope;
    }
    return 0;
}

/* The first pass. It may also look among all modes for the likeliest to grow at the zero. */
static PetscErrorCode find_roughly(Search *search, const FemOptions *chosen) {
    FemCrossing *crossing = search->crossing;
    const bool all = chosen->wavenumbers != NULL && strcmp(chosen->wavenumbers, "all") == 0;
    search->options = *chosen;
    search->options.mesh = fem_profile_adapts(chosen) ? NULL : "coarse";
    search->options.refinements = 0;
    search->options.tolerance = ROUGH_TOLERANCE;
    PetscCall(place(search));
    PetscCall(follow(search));
    if (chosen->seek_rival && !all) {
        progress_note("crossing: looking for other modes that grow");
        PetscCall(fem_track_seek_rival(search->track, &crossing->rival, &crossing->has_rival));
    }
    return 0;
}

/* A review may refine the mesh, or find a lower mode in another sector, and so move the zero. */
static PetscErrorCode find_finely(Search *search, const FemOptions *chosen) {
    FemCrossing *crossing = search->crossing;
    FemSummary *summary = &crossing->summary;
    search->options = *chosen;
    search->evaluations = 0;
    PetscCall(place(search));
    do {
        PetscCall(follow(search));
        PetscCall(fem_track_review(search->track, chosen, summary));
        summary->lambda = fem_track_lowest(summary);
    } while (!is_at_zero(search));
    if (crossing->has_rival) {
        PetscCall(fem_track_weigh_rival(search->track, chosen, &crossing->rival,
                                        &crossing->has_rival, summary));
        summary->lambda = fem_track_lowest(summary);
    }
    return 0;
}

PetscErrorCode fem_crossing(MPI_Comm communicator, const FarField *far_field,
                            const FemOptions *options, FemCrossing *crossing) {
    FemOptions chosen = options != NULL ? *options : (FemOptions){0};
    Search search = {.communicator = communicator,
                     .direction = far_field,
                     .crossing = crossing,
                     .lingers_since = INFINITY};
    CHECK_INPUT(far_field_degree(far_field) > 0,
                "the far field is zero, and so are all its multiples");
    PetscCall(fem_track_check(&chosen));
    chosen.even_modes = false;
    *crossing = (FemCrossing){.factor = 1};
    PetscErrorCode code = find_roughly(&search, &chosen);
    if (code == 0) {
        code = find_finely(&search, &chosen);
    }
    /* Destruction is collective, and only a lack of convergence is sure to be on every rank. */
    if (code == 0 || code == PETSC_ERR_NOT_CONVERGED) {
        PetscCall(fem_track_destroy(&search.track));
    }
    return code;
}
