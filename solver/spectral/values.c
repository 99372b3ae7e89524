#include "solver/spectral/values.h"

static bool same_basis(const Basis *left, const Basis *right) {
    const SpectralSpace *a = &left->space;
    const SpectralSpace *b = &right->space;
    return left->size == right->size && left->columns == right->columns && a->parts == b->parts &&
           a->symmetry.wavenumber == b->symmetry.wavenumber &&
           memcmp(left->sheet, right->sheet, sizeof left->sheet) == 0;
}

PetscErrorCode values_of_field(double *values, const SpectralField *field, int count,
                               const Image *images, Transform *transform) {
    Transform own = {0};
    if (!same_basis(&field->basis, &transform->basis)) {
        PetscCall(transform_create(&own, &field->basis, transform->nodes, 0));
        transform = &own;
    }
    for (size_t j = 0; j < field->count; j++) {
        transform_load(transform, field_vector(field, j));
        for (int k = 0; k < count; k++) {
            transform_synthesize(values, transform, images[k]);
            values += 3 * transform->nodes->points * field->basis.space.parts;
        }
    }
    return transform_destroy(&own);
}

/* The strain of an axisymmetric field, from its velocity u, vorticity w and radial derivative d. */
static void form_strain(double *strain, const double *u, const double *w, const double *d,
                        const Nodes *nodes) {
    const size_t points = nodes->points;
    for (size_t p = 0; p < points; p++) {
        const size_t j = p % nodes->grid.angular;
        const double inverse_r = nodes->inverse_r[p / nodes->grid.angular];
        const double cotangent = (double)(nodes->cosine[j] / nodes->sine[j]);
        const double hoop = inverse_r * (u[p] + cotangent * u[points + p]);
        strain[ENTRY_R_R * points + p] = d[p];
        strain[ENTRY_THETA_THETA * points + p] = -d[p] - hoop;
        strain[ENTRY_PHI_PHI * points + p] = hoop;
        strain[ENTRY_R_THETA * points + p] = d[points + p] - w[2 * points + p] / 2;
        strain[ENTRY_R_PHI * points + p] = d[2 * points + p] + w[points + p] / 2;
        strain[ENTRY_THETA_PHI * points + p] = w[p] / 2 - inverse_r * cotangent * u[2 * points + p];
    }
}

PetscErrorCode spectral_field_evaluate(double *values, const SpectralField *field,
                                       SpectralQuantity quantity, const SpectralGrid *grid) {
    const SpectralSpace *space = &field->basis.space;
    const Image images[] = {IMAGE_FIELD, IMAGE_VORTICITY, IMAGE_DERIVATIVE};
    PetscCheck(quantity != SPECTRAL_STRAIN || space->symmetry.wavenumber == 0, PETSC_COMM_SELF,
               PETSC_ERR_SUP, "the strain is evaluated for wavenumber 0 only");
    Nodes *nodes = NULL;
    PetscCall(nodes_create_from_grid(&nodes, space->kappa, grid));
    Transform on_nodes = {.nodes = nodes};
    if (quantity == SPECTRAL_STRAIN) {
        const size_t image = 3 * nodes->points * space->parts;
        double *flows = NULL;
        PetscCall(PetscMalloc1(3 * image * field->count, &flows));
        PetscCall(values_of_field(flows, field, 3, images, &on_nodes));
        for (size_t k = 0; k < field->count * space->parts; k++) {
            const double *u =
                flows + 3 * (k / space->parts * image + k % space->parts * nodes->points);
            form_strain(values + k * ENTRY_COUNT * nodes->points, u, u + image, u + 2 * image,
                        nodes);
        }
        PetscCall(PetscFree(flows));
    } else {
        PetscCall(values_of_field(values, field, 1, &images[quantity], &on_nodes));
    }
    return spectral_quadrature_destroy(&nodes);
}

PetscErrorCode spectral_field_norm(double *norm, const SpectralField *field, Parity parity) {
    SpectralSpace space = field->basis.space;
    space.symmetry.has[parity] = true;
    space.symmetry.has[1 - parity] = false;
    const Basis basis = basis_of(space, false);
    Nodes *nodes = NULL;
    Transform transform;
    double *vector = NULL;
    double *products = NULL;
    PetscCall(nodes_create_for_space(&nodes, &space, 1));
    PetscCall(transform_create(&transform, &basis, nodes, 0));
    PetscCall(PetscMalloc2(basis.size, &vector, basis.size, &products));
    basis_transfer(vector, &basis, field->coefficients, &field->basis);
    basis_set_far_field(&basis, vector, &(FarField){0});
    transform_test_image(products, &transform, IMAGE_FIELD, vector);
    *norm = sqrt(creal(basis_dot(&basis, vector, products)));
    PetscCall(PetscFree2(vector, products));
    PetscCall(transform_destroy(&transform));
    return spectral_quadrature_destroy(&nodes);
}

PetscErrorCode values_sample(Samples *samples, const Nodes *nodes, double edge, size_t count,
                             int parts, SpectralSampler sample, void *context) {
    SpectralGrid ball = nodes->grid;
    while (ball.radial > 1 && ball.t[ball.radial - 1] < edge) {
        ball.radial--;
    }
    *samples = (Samples){nodes, parts, ball.radial * ball.angular, NULL};
    PetscCall(PetscCalloc1(3 * samples->points * parts * count, &samples->values));
    return sample(context, nodes->kappa, &ball, samples->values);
}

void values_add_sample(double *values, const Samples *samples, size_t index, double factor) {
    const double *source = samples->values + 3 * samples->points * samples->parts * index;
    for (int plane = 0; plane < 3 * samples->parts; plane++) {
        for (size_t p = 0; p < samples->points; p++) {
            values[plane * samples->nodes->points + p] += factor * *source++;
        }
    }
}

void values_test_sample(double *products, Transform *transform, double *values,
                        const Samples *samples, size_t index) {
    memset(values, 0, 3 * samples->nodes->points * transform->basis.space.parts * sizeof *values);
    values_add_sample(values, samples, index, 1);
    transform_analyse(transform->harmonics, transform, values);
    transform_weigh(transform, transform->harmonics);
    transform_test(products, transform);
}
