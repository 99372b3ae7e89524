#include "solver/profile/elements.h"

#include "solver/failure.h"
#include "solver/profile/reach.h"
#include "solver/solve/solve.h"

#include <gsl/gsl_interp2d.h>

/* The nodes of a mesh are scattered, and a spectral field is evaluated on a grid. So it is
 * tabulated, at equal steps of theta and of beta, where r = kappa tan(beta). */
enum { RADIAL = 257, ANGULAR = 513, POINTS = RADIAL * ANGULAR };

/* Infinity is taken at this t = cos(beta). */
static const double LEAST_T = 1e-7;

typedef struct {
    FemStart start; /* comes first, so that its address is the table's */
    FarField far_field;
    double kappa;
    double beta[RADIAL], theta[ANGULAR];
    double values[3 * POINTS]; /* of U / t, which stays finite at infinity */
    gsl_interp2d *splines[3];
} Table;

static void look_up(double components[3], double r, double theta, const void *context) {
    const Table *table = context;
    const double beta = atan2(r, table->kappa);
    const double t = table->kappa / hypot(table->kappa, r);
    for (size_t k = 0; k < 3; k++) {
        components[k] =
            t * gsl_interp2d_eval_extrap(table->splines[k], table->theta, table->beta,
                                         table->values + k * POINTS, theta, beta, NULL, NULL);
    }
}

static PetscErrorCode tabulate(Table *table, const SpectralField *profile) {
    double t[RADIAL];
    for (int i = 0; i < RADIAL; i++) {
        table->beta[i] = M_PI_2 * i / (RADIAL - 1);
        t[i] = fmax(cos(table->beta[i]), LEAST_T);
    }
    for (int j = 0; j < ANGULAR; j++) {
        table->theta[j] = M_PI * j / (ANGULAR - 1);
    }
    const SpectralGrid grid = {.radial = RADIAL, .angular = ANGULAR, .t = t, .theta = table->theta};
    PetscCall(spectral_field_evaluate(table->values, profile, SPECTRAL_VELOCITY, &grid));
    for (int point = 0; point < 3 * POINTS; point++) {
        table->values[point] /= t[point / ANGULAR % RADIAL];
    }
    return 0;
}

PetscErrorCode profile_start_create(FemStart **start, const SpectralField *profile) {
    const SpectralSpace *space = spectral_field_space(profile);
    Table *table = NULL;
    PetscCall(PetscNew(&table));
    *start = &table->start;
    table->far_field = *spectral_field_far_field(profile);
    table->kappa = space->kappa;
    table->start = (FemStart){&table->far_field, !space->symmetry.has[PARITY_ODD], look_up, table};
    PetscCall(tabulate(table, profile));
    for (size_t k = 0; k < 3; k++) {
        table->splines[k] = gsl_interp2d_alloc(gsl_interp2d_bicubic, ANGULAR, RADIAL);
        CHECK_MEMORY(table->splines[k], "the table of a profile");
        gsl_interp2d_init(table->splines[k], table->theta, table->beta, table->values + k * POINTS,
                          ANGULAR, RADIAL);
    }
    return 0;
}

PetscErrorCode profile_start_of_name(FemStart **start, ProfileName *name) {
    SpectralField *profile = NULL;
    double residual = 0;
    *start = NULL;
    if (name->identity.origin == PROFILE_FROM_REST) {
        return 0;
    }
    PetscCall(profile_name_reach(&profile, name, &(ProfileOptions){0}));
    PetscCall(
        solve_refine(profile, &residual, NULL, &(SolveRefinement){.target = SOLVE_ROUGH_RESIDUAL}));
    PetscCall(profile_start_create(start, profile));
    return spectral_field_destroy(&profile);
}

PetscErrorCode profile_start_destroy(FemStart **start) {
    const Table *table = (const Table *)*start;
    for (size_t k = 0; table && k < 3; k++) {
        gsl_interp2d_free(table->splines[k]);
    }
    return PetscFree(*start);
}

PetscErrorCode profile_spectrum(MPI_Comm communicator, ProfileName *name, const FemOptions *options,
                                FemSummary *summary) {
    FemOptions chosen = *options;
    FemStart *start = NULL;
    PetscCall(profile_start_of_name(&start, name));
    chosen.start = start;
    const PetscErrorCode code = fem_spectrum(communicator, &name->far_field, &chosen, summary);
    PetscCall(profile_start_destroy(&start));
    PetscCall(code);
    name->identity.way = summary->way;
    return 0;
}
