/* Solves the Lyapunov equation at rising resolutions, until its defect over all space is small. */
#include "solver/solve/lyapunov.h"

#include "common/limits.h"
#include "solver/solve/defect.h"
#include "solver/solve/memory.h"
#include "solver/solve/subspace.h"

/* The shares of the tolerance for the iteration, and for that and the terms cut from G. */
static const double ALGEBRAIC_SHARE = 0.4;
static const double CUT_SHARE = 0.5;

/* The share of |G| that is added to Z Z*. Against it, truncation costs only in second order. */
static const double SLACK = 0.25;

/* Until two sizes are known, truncation is taken to fall by e when the size rises by this share.
 * One level adds between the next two shares. */
static const double FOLDING = 0.16, LEAST_GROWTH = 0.04, MOST_GROWTH = 0.7;

/* The climb ends after so many levels in a row that leave the defect above this share of the best,
 * or after two with too large a G. */
enum { MOST_SETBACKS = 3 };
static const double PROGRESS = 0.9;

/* The terms or the degrees, as they were last measured. */
typedef struct {
    int size;
    double error, folding; /* the latter is the rise in size that divides the error by e */
} Trend;

typedef struct {
    const SolveSources *sources;
    Linearisation terms;
    SpectralSpace space;
    Preconditioner preconditioner;
    SpectralField *seeds; /* the fields of the level before, or NULL */
    ResidualNorms truncation;
    Trend radial, angular;
    bool two_sided;
} Climb;

/* All that one resolution needs. */
typedef struct {
    Subspace subspace;
    Operator fine;
    Samples samples;
    Matrix sources; /* in coordinates */
    SubspaceSolution solution;
} Level;

static PetscErrorCode sample_sources(Level *level, const Climb *climb, const SpectralField *blank) {
    const SolveSources *sources = climb->sources;
    const Basis *basis = &blank->basis;
    double *vector = NULL;
    PetscCall(residual_create_operator(&level->fine, &climb->terms, blank));
    PetscCall(values_sample(&level->samples, level->fine.nodes, sources->edge, sources->rank,
                            sources->parts, sources->sample, sources->context));
    PetscCall(matrix_create(&level->sources, basis->space.parts, (int)basis->part_size,
                            (int)sources->rank));
    PetscCall(PetscMalloc1(basis->size, &vector));
    for (size_t j = 0; j < sources->rank; j++) {
        values_test_sample(vector, &level->fine.transform, level->fine.flow, &level->samples, j);
        band_apply(vector, level->subspace.system.mass, BAND_INVERSE);
        matrix_set_column(level->sources, (int)j, vector);
    }
    return PetscFree(vector);
}

/* Keeps as many terms of the solution as a defect of `tolerance` takes within the basis. */
static PetscErrorCode cut(Level *level, double tolerance, bool two_sided) {
    SubspaceSolution *solution = &level->solution;
    Families families;
    Families compressed;
    int rank = solution->fields.columns;
    double defect = 0;
    PetscCall(families_create(&families, level->sources.parts, level->sources.rows, rank,
                              level->sources.columns));
    matrix_copy(families.fields, solution->fields);
    matrix_copy(families.images, solution->images);
    matrix_copy(families.sources, level->sources);
    families.two_sided = two_sided;
    PetscCall(families_compress(&compressed, &families));
    PetscCall(defect_least_rank(&rank, &defect, &compressed, solution->eigenvalues, tolerance));
    solution->fields.columns = solution->images.columns = PetscMin(rank, LIMIT_RESPONSES);
    PetscCall(matrix_destroy(&compressed.whole));
    return matrix_destroy(&families.whole);
}

/* The Hermitian part of the drift-diffusion form is the Dirichlet form plus 1/4. */
static PetscErrorCode measure_norms(SolveLyapunov *lyapunov, Transform *transform) {
    const SpectralField *fields = lyapunov->fields;
    const Basis *basis = &fields->basis;
    const int rank = (int)fields->count;
    Matrix coefficients;
    Matrix products;
    Matrix form;
    double *vector = NULL;
    PetscCall(PetscMalloc1(basis->size, &vector));
    PetscCall(matrix_create(&coefficients, basis->space.parts, (int)basis->part_size, rank));
    PetscCall(matrix_duplicate(&products, coefficients));
    for (int j = 0; j < rank; j++) {
        transform_test_image(vector, transform, IMAGE_DRIFT_DIFFUSION, field_vector(fields, j));
        matrix_set_column(products, j, vector);
        matrix_set_column(coefficients, j, field_vector(fields, j));
    }
    PetscCall(matrix_product(&form, matrix_adjoint(coefficients), products));
    for (int j = 0; j < rank; j++) {
        *matrix_entry(form, j, j) -= fabs(lyapunov->eigenvalues[j]) / 4;
    }
    /* |grad G|^2 is the greatest eigenvalue of that form between the lengths of the fields. */
    for (int k = 0; k < rank * rank * form.parts; k++) {
        const int entry = k / form.parts;
        form.values[k] *=
            sqrt(fabs(lyapunov->eigenvalues[entry / rank] * lyapunov->eigenvalues[entry % rank]));
    }
    PetscCall(matrix_greatest(&lyapunov->gradient_norm, form));
    lyapunov->gradient_norm = sqrt(lyapunov->gradient_norm);
    lyapunov->norm = rank > 0 ? fabs(lyapunov->eigenvalues[0]) : 0;
    PetscCall(matrix_destroy(&form));
    PetscCall(matrix_destroy(&products));
    PetscCall(matrix_destroy(&coefficients));
    return PetscFree(vector);
}

/* Measures the defect over all space, and keeps the fewest fields that meet the tolerance. */
static PetscErrorCode measure(SolveLyapunov *lyapunov, Climb *climb, Level *level) {
    const double tolerance = climb->sources->tolerance;
    Families families;
    Families compressed;
    int rank = 0;
    PetscCall(subspace_to_fields(&lyapunov->fields, &level->subspace, level->solution.fields));
    PetscCall(PetscMalloc1(lyapunov->fields->count + 1, &lyapunov->eigenvalues));
    PetscCall(
        PetscArraycpy(lyapunov->eigenvalues, level->solution.eigenvalues, lyapunov->fields->count));
    PetscCall(defect_measure(&families, lyapunov->fields, lyapunov->gradients, &level->fine,
                             &level->samples));
    families.two_sided = climb->two_sided;
    PetscCall(families_compress(&compressed, &families));
    PetscCall(
        defect_least_rank(&rank, &lyapunov->defect, &compressed, lyapunov->eigenvalues, tolerance));
    lyapunov->fields->count = lyapunov->fields->pressure->count = rank;
    if (lyapunov->defect > tolerance) {
        PetscCall(defect_truncation(&climb->truncation, &families, &compressed,
                                    lyapunov->eigenvalues, level->subspace.system.mass,
                                    &level->fine));
    }
    PetscCall(measure_norms(lyapunov, &level->fine.transform));
    PetscCall(matrix_destroy(&compressed.whole));
    return matrix_destroy(&families.whole);
}

static PetscErrorCode solve_level(SolveLyapunov *lyapunov, Climb *climb) {
    const SolveSources *sources = climb->sources;
    Level level;
    PetscCall(
        field_create(&lyapunov->gradients, basis_of(climb->space, false), sources->rank, NULL));
    PetscCall(subspace_create(&level.subspace, &climb->terms, climb->space, &climb->preconditioner,
                              sources->memory));
    PetscCall(sample_sources(&level, climb, lyapunov->gradients));
    if (climb->seeds) {
        Matrix seeds;
        PetscCall(subspace_from_fields(&seeds, &level.subspace, climb->seeds));
        PetscCall(subspace_extend(&level.subspace, seeds));
        PetscCall(matrix_destroy(&seeds));
    }
    PetscCall(subspace_solve(&level.solution, &level.subspace, level.sources,
                             climb->two_sided ? 0 : SLACK, ALGEBRAIC_SHARE * sources->tolerance));
    lyapunov->nearest = level.solution.nearest + climb->terms.shift;
    PetscCall(cut(&level, CUT_SHARE * sources->tolerance, climb->two_sided));
    PetscCall(measure(lyapunov, climb, &level));
    PetscCall(subspace_solution_destroy(&level.solution));
    PetscCall(matrix_destroy(&level.sources));
    PetscCall(PetscFree(level.samples.values));
    PetscCall(operator_destroy(&level.fine));
    return subspace_destroy(&level.subspace);
}

static void swap_vectors(SpectralField *fields, int first, int second) {
    for (size_t k = 0; k < fields->basis.size; k++) {
        const double held = field_vector(fields, first)[k];
        field_vector(fields, first)[k] = field_vector(fields, second)[k];
        field_vector(fields, second)[k] = held;
    }
}

/* Moves the eigenvalues below -1 to the front, and counts them. */
static void sort_growing(SolveLyapunov *lyapunov) {
    double *eigenvalues = lyapunov->eigenvalues;
    for (int j = 0; j < (int)lyapunov->fields->count; j++) {
        const double value = eigenvalues[j];
        for (int place = j; value < -1 && place > lyapunov->count; place--) {
            swap_vectors(lyapunov->fields, place, place - 1);
            swap_vectors(lyapunov->fields->pressure, place, place - 1);
            eigenvalues[place] = eigenvalues[place - 1];
            eigenvalues[place - 1] = value;
        }
        lyapunov->count += value < -1;
    }
}

/* Records the error at a size, and returns the size at which it should have fallen to the aim. The
 * step is even. */
static int grow(Trend *trend, int size, double error, double aim) {
    double folding = trend->size == 0 ? FOLDING * size : trend->folding;
    if (trend->size > 0 && size > trend->size && error < trend->error) {
        const double observed = (size - trend->size) / log(trend->error / error);
        folding = fmin(fmax(0.9 * observed, folding / 2), 1.5 * folding);
    }
    *trend = (Trend){size, error, folding};
    if (error <= aim) {
        return size;
    }
    const double step = fmax(folding * log(error / aim), LEAST_GROWTH * size);
    return size + 2 * (int)ceil(fmin(step, MOST_GROWTH * size) / 2);
}

/* Chooses the next resolution, and says whether a certificate could hold it. A truncation e against
 * the slack a leaves the defect K with K (K + a) = e^2, which gives a, and then the e to aim at. */
static bool advance(Climb *climb, double defect) {
    const ResidualNorms errors = climb->truncation;
    const double tolerance = climb->sources->tolerance;
    const double slack = fmin(fmax(errors.total * errors.total / defect - defect, 0), 2);
    const double aim = 0.8 * fmin(sqrt(tolerance * (tolerance + slack)), errors.total);
    const double smaller = fmin(fmin(errors.radial, errors.angular), M_SQRT1_2 * aim);
    const double each = sqrt(aim * aim - smaller * smaller);
    const int m = climb->space.symmetry.wavenumber;
    SpectralResolution *resolution = &climb->space.resolution;
    resolution->terms = grow(&climb->radial, resolution->terms, errors.radial, each);
    resolution->degree = m + grow(&climb->angular, resolution->degree - m, errors.angular, each);
    return resolution->terms <= LIMIT_RESPONSE_COLUMNS - 16 &&
           resolution->degree <= 2 * (LIMIT_RESPONSE_ROWS - 8);
}

PetscErrorCode solve_lyapunov(SolveLyapunov *lyapunov, const SpectralField *profile,
                              const SolveLyapunovRequest *request, const SolveSources *sources) {
    const SpectralSpace *base = &profile->basis.space;
    const int parts = request->symmetry.wavenumber > 0 && base->symmetry.swirl ? 2 : 1;
    Climb climb = {sources,
                   {profile, request->below, .corner = 1},
                   .space = {base->kappa, request->symmetry, parts, request->resolution},
                   .two_sided = request->two_sided};
    double best = INFINITY;
    *lyapunov = (SolveLyapunov){0};
    if (request->seeds) {
        PetscCall(field_copy(&climb.seeds, request->seeds, climb.space));
    }
    for (int setbacks = 0, too_large = 0;;) {
        PetscCall(solve_level(lyapunov, &climb));
        PetscCall(spectral_field_destroy(&climb.seeds));
        setbacks = lyapunov->defect < PROGRESS * best ? 0 : setbacks + 1;
        too_large = lyapunov->norm < SOLVE_LYAPUNOV_NORM ? 0 : too_large + 1;
        best = fmin(best, lyapunov->defect);
        if (lyapunov->defect <= sources->tolerance || setbacks == MOST_SETBACKS || too_large == 2 ||
            !advance(&climb, lyapunov->defect)) {
            break;
        }
        climb.seeds = lyapunov->fields;
        lyapunov->fields = NULL;
        PetscCall(solve_lyapunov_destroy(lyapunov));
    }
    sort_growing(lyapunov);
    return preconditioner_reset(&climb.preconditioner);
}

PetscErrorCode solve_lyapunov_destroy(SolveLyapunov *lyapunov) {
    PetscCall(spectral_field_destroy(&lyapunov->fields));
    PetscCall(spectral_field_destroy(&lyapunov->gradients));
    PetscCall(PetscFree(lyapunov->eigenvalues));
    *lyapunov = (SolveLyapunov){0};
    return 0;
}
