/* The nearest divergence-free field to a sampled one, and the scaling of eigenfunctions. */
#include "solver/spectral/band.h"
#include "solver/spectral/values.h"

/* The quadrature is twice as fine as the basis, since the samples may be rough. */
static const double REACH = 2;

/* Samples that miss their far field by a little miss it by a multiple of 1/r, which is not in L^2
 * and would ring through the whole projection. The difference is faded out below this t. */
static const double FADING = 0.1;

static void fade(double *values, const SpectralGrid *grid) {
    for (size_t line = 0; line < 3 * grid->radial; line++) {
        const double weight = -expm1(-pow(grid->t[line % grid->radial] / FADING, 4));
        for (size_t j = 0; j < grid->angular; j++) {
            values[line * grid->angular + j] *= weight;
        }
    }
}

static double largest(const double *values, size_t count) {
    double size = 0;
    for (size_t k = 0; k < count; k++) {
        size = fmax(size, fabs(values[k]));
    }
    return size;
}

/* Writes the samples minus the field. */
static void subtract(double *values, Transform *transform, const SpectralField *field,
                     const Samples *samples) {
    transform_load(transform, field->coefficients);
    transform_synthesize(values, transform, IMAGE_FIELD);
    for (size_t p = 0; p < 3 * samples->points * samples->parts; p++) {
        values[p] = samples->values[p] - values[p];
    }
}

PetscErrorCode spectral_field_project(SpectralField **field, double *misfit, SpectralSpace space,
                                      const FarField *far_field, SpectralSampler sample,
                                      void *context) {
    const Basis basis = basis_of(space, false);
    Nodes *nodes = NULL;
    Transform transform;
    Samples samples;
    Band *mass = NULL;
    double *values = NULL;
    double *change = NULL;
    PetscCall(field_create(field, basis, 1, far_field));
    PetscCall(nodes_create_for_space(&nodes, &space, REACH));
    PetscCall(transform_create(&transform, &basis, nodes, 0));
    PetscCall(band_create(&mass, &transform, IMAGE_FIELD, 0));
    PetscCall(values_sample(&samples, nodes, 0, 1, space.parts, sample, context));
    const size_t size = 3 * samples.points * samples.parts;
    PetscCall(PetscMalloc2(size, &values, basis.size, &change));

    subtract(values, &transform, *field, &samples);
    if (far_field) {
        fade(values, &nodes->grid);
    }
    transform_analyse(transform.harmonics, &transform, values);
    transform_weigh(&transform, transform.harmonics);
    transform_test(change, &transform);
    band_apply(change, mass, BAND_SOLVE);
    basis_add(&basis, (*field)->coefficients, 1, change);
    if (misfit) {
        subtract(values, &transform, *field, &samples);
        *misfit = largest(values, size) / fmax(largest(samples.values, size), PETSC_SMALL);
    }

    PetscCall(PetscFree2(values, change));
    PetscCall(PetscFree(samples.values));
    PetscCall(band_destroy(&mass));
    PetscCall(transform_destroy(&transform));
    return spectral_quadrature_destroy(&nodes);
}

static double complex largest_coefficient(const SpectralField *field) {
    const Basis *basis = &field->basis;
    const double *values = field->coefficients;
    double complex found = 0;
    for (size_t k = 0; k + 1 < basis->part_size; k++) {
        const double complex value =
            values[k] + (basis->space.parts == 2 ? values[basis->part_size + k] : 0) * I;
        found = cabs(value) > cabs(found) ? value : found;
    }
    return found;
}

PetscErrorCode spectral_field_normalise(SpectralField *field, bool real_part) {
    const Basis *basis = &field->basis;
    const double complex lambda = spectral_field_scalar(field, 0);
    const double complex phase = largest_coefficient(field);
    PetscCheck(phase != 0 && !field->far_field, PETSC_COMM_SELF, PETSC_ERR_ARG_WRONG,
               "neither a profile nor zero can be given unit norm");
    SpectralField *turned = NULL;
    SpectralField *measured = NULL;
    SpectralSpace space = basis->space;
    double norms[2] = {0, 0};
    space.parts = real_part ? 1 : space.parts;
    PetscCall(field_create(&turned, *basis, 1, NULL));
    basis_add(basis, turned->coefficients, conj(phase), field->coefficients);
    PetscCall(field_copy(&measured, turned, space));
    PetscCall(spectral_field_norm(&norms[PARITY_EVEN], measured, PARITY_EVEN));
    PetscCall(spectral_field_norm(&norms[PARITY_ODD], measured, PARITY_ODD));
    PetscCall(PetscArrayzero(field->coefficients, basis->size));
    basis_add(basis, field->coefficients, 1 / hypot(norms[0], norms[1]), turned->coefficients);
    spectral_field_set_scalar(field, 0, lambda);
    PetscCall(spectral_field_destroy(&measured));
    PetscCall(spectral_field_destroy(&turned));
    return spectral_field_destroy(&field->pressure);
}
