#include "solver/spectral/residual.h"

#include <cblas.h>

/* The grid holds harmonics up to 1.5 times the resolution. Those above are far smaller again. */
static const double REACH = 2;

/* So many more modes than the velocity has take up the gradient part of the truncation. */
static const SpectralResolution PRESSURE_EXCESS = {12, 8};

typedef struct {
    Operator *linear;
    Transform pressure;
    Band *gram;                 /* of the pressure gradients, if those are to be fitted */
    double *base_slope, *slope; /* dU/dr and du/dr */
    double *head;               /* U . u */
    double *column;             /* on the grid */
    double *vector, *step;
} Gauge;

PetscErrorCode residual_create_operator(Operator *linear, const Linearisation *terms,
                                        const SpectralField *field) {
    SpectralSpace space = field->basis.space;
    field_admit_far_field(&space, field->far_field);
    if (field->pressure) {
        const SpectralResolution held = field->pressure->basis.space.resolution;
        space.resolution.terms = PetscMax(space.resolution.terms, held.terms);
        space.resolution.degree = PetscMax(space.resolution.degree, held.degree);
    }
    return operator_create(linear, terms, space, REACH, true);
}

/* Adds factor U . u to a complex scalar on the grid. For m >= 1, u_phi has the factor i. */
static void add_product(double *scalar, double factor, const double *base, const double *u,
                        const Operator *linear) {
    const SpectralSpace *space = &linear->transform.basis.space;
    const size_t points = linear->nodes->points;
    for (int plane = 0; plane < 3 * space->parts; plane++) {
        const int part = plane / 3;
        const bool turned = plane % 3 == 2 && space->symmetry.wavenumber > 0 && space->parts == 2;
        const double weight = turned && part == IMAGINARY_PART ? -factor : factor;
        double *target = scalar + (turned ? 1 - part : part) * points;
#pragma omp parallel for
        for (size_t p = 0; p < points; p++) {
            target[p] += weight * base[plane % 3 * points + p] * u[plane * points + p];
        }
    }
}

/* Writes the harmonics of the residual of `vector`, without a pressure. The advection is the
 * rotational form plus grad (U . u). */
static void form_residual(double *harmonics, Gauge *gauge, double factor, const Samples *sources,
                          size_t index) {
    Operator *linear = gauge->linear;
    Transform *transform = &linear->transform;
    const int parts = transform->basis.space.parts;
    const size_t points = linear->nodes->points;
    double *head_slope = gauge->head + points * parts;
    transform_load(transform, gauge->vector);
    transform_synthesize(linear->flow, transform, IMAGE_FIELD);
    transform_synthesize(gauge->slope, transform, IMAGE_DERIVATIVE);
    memset(gauge->head, 0, 2 * points * parts * sizeof(double));
    add_product(gauge->head, factor, linear->base, linear->flow, linear);
    add_product(head_slope, factor, gauge->base_slope, linear->flow, linear);
    add_product(head_slope, factor, linear->base, gauge->slope, linear);
    operator_advect(linear, factor);
    for (int part = 0; part < parts; part++) {
        cblas_daxpy((int)points, 1, head_slope + part * points, 1, linear->flow + 3 * part * points,
                    1);
    }
    if (linear->terms.column) {
        const Basis planes = {
            .space.parts = parts, .part_size = 3 * points, .size = 3 * points * parts};
        basis_add(&planes, linear->flow, -basis_scalar(&transform->basis, gauge->vector),
                  gauge->column);
    }
    if (sources) {
        values_add_sample(linear->flow, sources, index, -1);
    }
    transform_analyse(harmonics, transform, linear->flow);
    transform_add_gradient(harmonics, transform, gauge->head);
    transform_add_image(harmonics, transform, IMAGE_DRIFT_DIFFUSION, 1);
    transform_add_image(harmonics, transform, IMAGE_FIELD, -linear->terms.shift);
}

/* Adds the gradient of a pressure. To fit that, it solves the normal equations, and then once more
 * for what their rounding has left. */
static void add_pressure(double *harmonics, double *pressure, Gauge *gauge) {
    Transform *transform = &gauge->pressure;
    if (!gauge->gram) {
        transform_load(transform, pressure);
        transform_add_image(harmonics, transform, IMAGE_FIELD, 1);
    }
    for (int pass = 0; gauge->gram && pass < 2; pass++) {
        transform_weigh(transform, harmonics);
        transform_test(gauge->step, transform);
        band_apply(gauge->step, gauge->gram, BAND_SOLVE);
        basis_add(&transform->basis, pressure, -1, gauge->step);
        transform_load(transform, gauge->step);
        transform_add_image(harmonics, transform, IMAGE_FIELD, -1);
    }
}

/* Multiplies harmonics by a power of the radial weights. */
static void scale_lines(double *harmonics, const Transform *transform, double power) {
    const SpectralGrid *grid = &transform->nodes->grid;
    double *factors = transform->lines;
    for (size_t i = 0; i < grid->radial; i++) {
        factors[i] = pow(grid->radial_weight[i], power);
    }
#pragma omp parallel for
    for (size_t line = 0; line < transform->harmonics_lines; line++) {
        for (size_t i = 0; i < grid->radial; i++) {
            harmonics[line * grid->radial + i] *= factors[i];
        }
    }
}

/* Weighs harmonics in place, and adds their squares within and above a degree. */
static void add_squares(double squares[2], double *harmonics, const Transform *transform,
                        int degree) {
    const SpectralGrid *grid = &transform->nodes->grid;
    scale_lines(harmonics, transform, 0.5);
#pragma omp parallel for reduction(+ : squares[:2])
    for (size_t line = 0; line < transform->harmonics_lines; line++) {
        const Sheet sheet =
            transform->basis.sheet[line / transform->rows / LINE_COUNT % transform->sheets];
        const double *values = harmonics + line * grid->radial;
        squares[sheet.first + 2 * (int)(line % transform->rows) > degree] +=
            cblas_ddot((int)grid->radial, values, 1, values, 1);
    }
}

void residual_weigh_field(double *weighted, Transform *transform, const double *coefficients) {
    memset(weighted, 0, transform->harmonics_size * sizeof *weighted);
    transform_load(transform, coefficients);
    transform_add_image(weighted, transform, IMAGE_FIELD, 1);
    scale_lines(weighted, transform, 0.5);
}

void residual_remove_projection(double *weighted, Transform *transform, const Band *mass,
                                double *vector) {
    scale_lines(weighted, transform, -0.5);
    transform_weigh(transform, weighted);
    transform_test(vector, transform);
    band_apply(vector, mass, BAND_SOLVE);
    transform_load(transform, vector);
    transform_add_image(weighted, transform, IMAGE_FIELD, -1);
    scale_lines(weighted, transform, 0.5);
}

static PetscErrorCode create_gauge(Gauge *gauge, SpectralField *field, Operator *linear) {
    Transform *transform = &linear->transform;
    SpectralSpace space = transform->basis.space;
    const size_t planes = linear->nodes->points * space.parts;
    const bool fit = !field->pressure;
    *gauge = (Gauge){.linear = linear};
    space.resolution.terms += PRESSURE_EXCESS.terms;
    space.resolution.degree += PRESSURE_EXCESS.degree;
    PetscCall(fit ? field_create(&field->pressure, basis_of(space, true), field->count, NULL) : 0);
    PetscCall(transform_create(&gauge->pressure, &field->pressure->basis, linear->nodes,
                               2 * transform->rows - 1));
    PetscCall(fit ? band_create(&gauge->gram, &gauge->pressure, IMAGE_FIELD, 0) : 0);
    PetscCall(PetscCalloc6(3 * linear->nodes->points, &gauge->base_slope, 3 * planes, &gauge->slope,
                           2 * planes, &gauge->head, 3 * planes, &gauge->column,
                           transform->basis.size, &gauge->vector, field->pressure->basis.size,
                           &gauge->step));
    const SpectralField *column = linear->terms.column;
    const Image images[] = {IMAGE_FIELD, IMAGE_DERIVATIVE};
    PetscCall(column ? values_of_field(gauge->column, column, 1, &images[0], transform) : 0);
    return values_of_field(gauge->base_slope, linear->terms.base, 1, &images[1], transform);
}

PetscErrorCode residual_measure(ResidualNorms *norms, double *weighted, SpectralField *field,
                                Operator *linear, const Samples *sources) {
    Transform *transform = &linear->transform;
    double squares[2] = {0, 0};
    Gauge gauge;
    PetscCall(create_gauge(&gauge, field, linear));
    for (size_t j = 0; j < field->count; j++) {
        double *harmonics =
            weighted ? weighted + j * transform->harmonics_size : transform->harmonics;
        basis_transfer(gauge.vector, &transform->basis, field_vector(field, j), &field->basis);
        if (field->far_field) {
            basis_set_far_field(&transform->basis, gauge.vector, field->far_field);
        }
        form_residual(harmonics, &gauge, field->far_field ? 0.5 : 1, sources, j);
        add_pressure(harmonics, field_vector(field->pressure, j), &gauge);
        add_squares(squares, harmonics, transform, field->basis.space.resolution.degree);
    }
    *norms = (ResidualNorms){sqrt(squares[0] + squares[1]), sqrt(squares[0]), sqrt(squares[1])};
    PetscCall(PetscFree6(gauge.base_slope, gauge.slope, gauge.head, gauge.column, gauge.vector,
                         gauge.step));
    PetscCall(band_destroy(&gauge.gram));
    return transform_destroy(&gauge.pressure);
}

PetscErrorCode residual_of_solution(ResidualNorms *norms, SpectralField *field,
                                    const SpectralField *base) {
    PetscCheck(!base != !field->far_field && (!base || base->far_field), PETSC_COMM_SELF,
               PETSC_ERR_ARG_WRONG, "an eigenpair needs a profile as its base, and a profile none");
    SpectralSpace space = (base ? base : field)->basis.space;
    SpectralField *profile = NULL;
    Operator linear;
    field_admit_far_field(&space, (base ? base : field)->far_field);
    PetscCall(field_copy(&profile, base ? base : field, space));
    const Linearisation terms = {profile, base ? spectral_field_scalar(field, 0) : 0, .corner = 1};
    PetscCall(residual_create_operator(&linear, &terms, field));
    PetscCall(residual_measure(norms, NULL, field, &linear, NULL));
    PetscCall(operator_destroy(&linear));
    return spectral_field_destroy(&profile);
}

PetscErrorCode spectral_field_residual(double *residual, SpectralField *field,
                                       const SpectralField *base) {
    ResidualNorms norms;
    PetscCall(residual_of_solution(&norms, field, base));
    *residual = norms.total;
    return 0;
}
