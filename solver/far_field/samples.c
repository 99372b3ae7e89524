/* Far fields given by samples: see docs/researchers.md. */
#include "solver/far_field/number_table.h"

#include "common/progress.h"
#include "solver/failure.h"
#include "solver/far_field/far_field.h"
#include "solver/far_field/legendre.h"

#include <lapacke.h>

/* The largest misfit that is put down to rounding, as a fraction of the largest sample. */
static const double TOLERANCE = 1e-3;

enum { DEGREES = FAR_FIELD_MAX_DEGREE + 1 };

/* The columns of a row of samples. */
enum { THETA, RADIAL, POLAR, SWIRL };

typedef struct {
    const NumberTable *samples;
    double unit;    /* radians in one unit of theta */
    double size;    /* the largest sample */
    bool two_sided; /* there are samples on both sides of the equator */
    int max_degree; /* that the spacing resolves */
} Grid;

/* A least-squares fit of some components by the degrees first, first + stride, ... */
typedef struct {
    int first_component, last_component;
    int first_degree, stride;
} Model;

typedef struct {
    double size;
    long line;
} Misfit;

/* Finds the samples' size, their angles' unit and range, and the degrees that the gaps allow. */
static PetscErrorCode survey(Grid *grid, const NumberTable *samples) {
    const double slack = 1e-3; /* for pi rounded up */
    const size_t count = samples->count;
    double *angles = NULL;
    *grid = (Grid){.samples = samples};
    PetscCall(PetscMalloc1(count, &angles));
    for (size_t i = 0; i < count; i++) {
        angles[i] = samples->rows[i].value[THETA];
        for (int component = RADIAL; component <= SWIRL; component++) {
            grid->size = fmax(grid->size, fabs(samples->rows[i].value[component]));
        }
    }
    PetscCall(PetscSortReal((PetscInt)count, angles));
    grid->unit = angles[count - 1] > M_PI + slack ? M_PI / 180 : 1;
    const double first = angles[0] * grid->unit;
    const double last = angles[count - 1] * grid->unit;
    const double lower = first < M_PI_2 - slack ? 0 : M_PI_2;
    const double upper = last > M_PI_2 + slack ? M_PI : M_PI_2;
    grid->two_sided = lower == 0 && upper == M_PI;
    /* An end of the range is a mirror, which doubles the gap next to it. */
    double gap = 2 * fmax(first - lower, upper - last);
    for (size_t i = 1; i < count; i++) {
        gap = fmax(gap, (angles[i] - angles[i - 1]) * grid->unit);
    }
    PetscCall(PetscFree(angles));
    CHECK_INPUT(
        first >= -slack && last <= M_PI + slack && lower < upper && gap <= M_PI / 6 + slack,
        "%s: theta runs from %.6g to %.6g in %zu rows; it must cover 0 to pi/2 or 0 to pi (or "
        "90 or 180 degrees), with no gap above 30 degrees",
        samples->path, first / grid->unit, last / grid->unit, count);
    /* A fit by degree l is well conditioned while l times the widest gap stays below pi. */
    grid->max_degree = (int)fmin(0.8 * M_PI / gap, FAR_FIELD_MAX_DEGREE);
    return 0;
}

/* The fewest leading columns that leave only noise. `rotated` is Q^T b, for samples of size 1. */
static int count_significant(const double *rotated, int rows, int columns, bool mirrored) {
    double squares = 0;
    for (int i = columns; i < rows; i++) {
        squares += rotated[i] * rotated[i];
    }
    /* Mirror images are rounded alike, so they count as one sample. */
    int freedom = (mirrored ? rows / 2 : rows) - columns;
    double noise = squares / (freedom > 1 ? freedom : 1) + 1e-30;
    /* What is left beyond the tolerance is a defect to measure, and no noise. */
    noise = fmin(noise, pow(TOLERANCE / 2, 2));
    /* A column is kept, with those before it, when it explains five standard deviations. */
    while (columns > 0 && rotated[columns - 1] * rotated[columns - 1] <= 25 * noise) {
        columns--;
    }
    return columns;
}

/* Equation `index` of a fit: writes what a unit coefficient of each degree adds to one component
 * of one sample, and returns that component. Degree 0 is a point source. */
static double write_equation(double *shape, size_t stride, int index, const Grid *grid,
                             Model model) {
    const int components = model.last_component - model.first_component + 1;
    const int component = model.first_component + index % components;
    const double *sample = grid->samples->rows[index / components].value;
    const double theta = sample[THETA] * grid->unit;
    FarFieldLegendre legendre[DEGREES];
    far_field_legendre(legendre, grid->max_degree, 0, cos(theta), sin(theta));
    for (int l = model.first_degree; l <= grid->max_degree; l += model.stride, shape += stride) {
        *shape = component == RADIAL ? fmax(1, l * (l + 1)) * legendre[l].value : legendre[l].slope;
    }
    return sample[component];
}

/* Sets the model's entries of `coefficient`, and raises `misfit` to its largest difference. */
static PetscErrorCode fit(double *coefficient, Misfit *misfit, const Grid *grid, Model model) {
    const int components = model.last_component - model.first_component + 1;
    const int rows = components * (int)grid->samples->count;
    const int columns = (grid->max_degree - model.first_degree) / model.stride + 1;
    double *matrix = NULL;
    double *right = NULL;
    double reflectors[DEGREES];
    PetscCall(PetscMalloc2((size_t)rows * columns, &matrix, rows, &right));
    for (int i = 0; i < rows; i++) {
        right[i] = write_equation(matrix + i, rows, i, grid, model) / grid->size;
    }
    bool solved = LAPACKE_dgeqrf(LAPACK_COL_MAJOR, rows, columns, matrix, rows, reflectors) == 0 &&
                  LAPACKE_dormqr(LAPACK_COL_MAJOR, 'L', 'T', rows, 1, columns, matrix, rows,
                                 reflectors, right, rows) == 0;
    const int kept = count_significant(right, rows, columns, grid->two_sided && model.stride == 2);
    solved = solved && LAPACKE_dtrtrs(LAPACK_COL_MAJOR, 'U', 'N', 'N', kept, 1, matrix, rows, right,
                                      rows) == 0;
    CHECK_INPUT(solved, "%s: the fit to the samples failed", grid->samples->path);
    for (int j = 0; j < columns; j++) {
        coefficient[model.first_degree + j * model.stride] = j < kept ? right[j] * grid->size : 0;
    }
    for (int i = 0; i < rows; i++) {
        double shape[DEGREES] = {0};
        double difference = write_equation(shape, 1, i, grid, model);
        for (int j = 0; j < kept; j++) {
            difference -= right[j] * grid->size * shape[j];
        }
        if (!(fabs(difference) <= misfit->size)) {
            *misfit = (Misfit){fabs(difference), grid->samples->rows[i / components].line};
        }
    }
    return PetscFree2(matrix, right);
}

/* Fits one family with mirror symmetry. Samples of both hemispheres get an odd part only if it is
 * needed, or explains nine tenths of a misfit beyond rounding. */
static PetscErrorCode fit_family(FarField *far_field, Misfit *worst, const Grid *grid,
                                 FarFieldFamily family) {
    Model model =
        family == FAR_FIELD_POLOIDAL ? (Model){RADIAL, POLAR, 2, 2} : (Model){SWIRL, SWIRL, 1, 2};
    double even[DEGREES] = {0};
    double general[DEGREES] = {0};
    Misfit symmetric = {0};
    Misfit unconstrained = {0};
    bool has_odd_part = false;
    PetscCall(fit(even, &symmetric, grid, model));
    if (grid->two_sided && symmetric.size > 1e-12 * grid->size) {
        model.first_degree = model.stride = 1;
        PetscCall(fit(general, &unconstrained, grid, model));
        has_odd_part = symmetric.size > fmin(10 * unconstrained.size, TOLERANCE * grid->size);
    }
    for (int degree = 1; degree < DEGREES; degree++) {
        far_field_set(far_field, degree, family, has_odd_part ? general[degree] : even[degree]);
    }
    const Misfit misfit = has_odd_part ? unconstrained : symmetric;
    *worst = misfit.size <= worst->size ? *worst : misfit;
    return 0;
}

/* Blames the divergence if fitting each component by itself removes nine tenths of the misfit. */
static PetscErrorCode refuse(const Grid *grid, Misfit misfit) {
    const int stride = grid->two_sided ? 1 : 2;
    double unused[DEGREES];
    Misfit separate = {0};
    PetscCall(fit(unused, &separate, grid, (Model){RADIAL, RADIAL, 0, stride}));
    PetscCall(fit(unused, &separate, grid, (Model){POLAR, POLAR, stride, stride}));
    PetscCall(fit(unused, &separate, grid, (Model){SWIRL, SWIRL, 1, stride}));
    const char *cause = "are too few or too rough, or A_theta or A_phi does not vanish on the axis";
    if (separate.size < misfit.size / 10) {
        cause = "break the divergence constraint A_r + (sin(theta) A_theta)' / sin(theta) = 0";
    } else if (!grid->two_sided) {
        cause =
            "are too few or too rough, or break the symmetry (A_theta and A_phi vanish on the "
            "axis; in one hemisphere, A_r and A_phi are even about the equator and A_theta is odd)";
    }
    SETERRQ(PETSC_COMM_SELF, PETSC_ERR_USER_INPUT,
            "%s: the samples %s: the defect is %.3g, on line %ld, which is %.2g%% of the largest "
            "sample; the limit is %.6g%%",
            grid->samples->path, cause, misfit.size, misfit.line, 100 * misfit.size / grid->size,
            100 * TOLERANCE);
}

PetscErrorCode far_field_from_samples(FarField *far_field, double *largest_misfit,
                                      const NumberTable *samples) {
    Grid grid;
    Misfit misfit = {0};
    *far_field = (FarField){0};
    PetscCall(survey(&grid, samples));
    if (grid.size > 0) {
        PetscCall(fit_family(far_field, &misfit, &grid, FAR_FIELD_POLOIDAL));
        PetscCall(fit_family(far_field, &misfit, &grid, FAR_FIELD_TOROIDAL));
    }
    if (!(misfit.size <= TOLERANCE * grid.size)) {
        PetscCall(refuse(&grid, misfit));
    }
    *largest_misfit = misfit.size;
    progress_note("far field: fitted to %zu samples, to within %.1e%s", samples->count, misfit.size,
                  far_field_is_even(far_field) ? "" : ", without mirror symmetry");
    return 0;
}
