#include "solver/spectral/operator.h"

#include "solver/spectral/values.h"

PetscErrorCode operator_create(Operator *linear, const Linearisation *terms, SpectralSpace space,
                               double reach, bool whole) {
    const Basis basis = basis_of(space, false);
    *linear = (Operator){.terms = *terms};
    PetscCall(nodes_create_for_space(&linear->nodes, &space, reach));
    const size_t points = linear->nodes->points;
    const int angles = (int)linear->nodes->grid.angular;
    const bool mirrored = space.symmetry.has[PARITY_EVEN] && space.symmetry.has[PARITY_ODD];
    PetscCall(transform_create(&linear->transform, &basis, linear->nodes,
                               whole ? (mirrored ? 1 : 2) * angles - 1 : 0));
    PetscCall(PetscCalloc5(basis.size, &linear->column, basis.size, &linear->row, 6 * points,
                           &linear->base, 6 * points * space.parts, &linear->flow, basis.size,
                           &linear->vector));
    return operator_update(linear, true);
}

PetscErrorCode operator_destroy(Operator *linear) {
    PetscCall(PetscFree5(linear->column, linear->row, linear->base, linear->flow, linear->vector));
    PetscCall(transform_destroy(&linear->transform));
    return spectral_quadrature_destroy(&linear->nodes);
}

static void pair_with_basis(double *products, Operator *linear, const SpectralField *field) {
    if (field) {
        basis_transfer(linear->vector, &linear->transform.basis, field->coefficients,
                       &field->basis);
        transform_test_image(products, &linear->transform, IMAGE_FIELD, linear->vector);
    }
}

PetscErrorCode operator_update(Operator *linear, bool moved) {
    const Linearisation *terms = &linear->terms;
    pair_with_basis(linear->column, linear, terms->column);
    pair_with_basis(linear->row, linear, terms->row);
    basis_set_scalar(&linear->transform.basis, linear->row, terms->corner);
    const Image images[] = {IMAGE_FIELD, IMAGE_VORTICITY};
    return moved ? values_of_field(linear->base, terms->base, 2, images, &linear->transform) : 0;
}

/* The advection of one part: `straight` has the terms without swirl in U, and `turned` the rest. */
static inline void advect_point(double straight[3], double turned[3], const double *base,
                                const double *u, const double *w, size_t points) {
    const double speed[3] = {base[0], base[points], base[2 * points]};
    const double spin[3] = {base[3 * points], base[4 * points], base[5 * points]};
    straight[0] = -spin[2] * u[points] - w[2 * points] * speed[1];
    straight[1] = spin[2] * u[0] + w[2 * points] * speed[0];
    straight[2] = w[0] * speed[1] - w[points] * speed[0];
    turned[0] = spin[1] * u[2 * points] + w[points] * speed[2];
    turned[1] = -spin[0] * u[2 * points] - w[0] * speed[2];
    turned[2] = spin[0] * u[points] - spin[1] * u[0];
}

/* For m = 0, or where U has no swirl, each part is advected alone. */
static void advect_alone(double *restrict u, const double *restrict w, const double *restrict base,
                         size_t points, double factor) {
    for (size_t p = 0; p < points; p++) {
        double straight[3];
        double turned[3];
        advect_point(straight, turned, base + p, u + p, w + p, points);
        for (size_t c = 0; c < 3; c++) {
            u[c * points + p] = factor * (straight[c] + turned[c]);
        }
    }
}

/* For m >= 1 the swirl of U couples the parts: its terms have the factors i, i and -i. */
static void advect_coupled(double *restrict u, const double *restrict w,
                           const double *restrict base, size_t points) {
    for (size_t p = 0; p < points; p++) {
        double straight[2][3];
        double turned[2][3];
        for (size_t part = 0; part < 2; part++) {
            const size_t at = 3 * part * points + p;
            advect_point(straight[part], turned[part], base + p, u + at, w + at, points);
        }
        for (size_t c = 0; c < 3; c++) {
            const double sign = c == 2 ? -1 : 1;
            u[c * points + p] = straight[0][c] - sign * turned[1][c];
            u[(3 + c) * points + p] = straight[1][c] + sign * turned[0][c];
        }
    }
}

void operator_advect(Operator *linear, double factor) {
    const SpectralSpace *space = &linear->transform.basis.space;
    const size_t points = linear->nodes->points;
    double *vorticity = linear->flow + 3 * points * space->parts;
    transform_synthesize(vorticity, &linear->transform, IMAGE_VORTICITY);
    if (space->symmetry.wavenumber > 0 && space->parts == 2) {
        advect_coupled(linear->flow, vorticity, linear->base, points);
        return;
    }
    for (size_t at = 0; at < 3 * points * space->parts; at += 3 * points) {
        advect_alone(linear->flow + at, vorticity + at, linear->base, points, factor);
    }
}

void operator_act(Operator *linear, double advection) {
    Transform *transform = &linear->transform;
    transform_synthesize(linear->flow, transform, IMAGE_FIELD);
    operator_advect(linear, advection);
    transform_analyse(transform->harmonics, transform, linear->flow);
    transform_add_image(transform->harmonics, transform, IMAGE_DRIFT_DIFFUSION, 1);
    transform_add_image(transform->harmonics, transform, IMAGE_FIELD, -linear->terms.shift);
    transform_weigh(transform, transform->harmonics);
}

void operator_apply(double *products, Operator *linear, const double *vector, double advection) {
    const Basis *basis = &linear->transform.basis;
    if (linear->terms.far_field) {
        vector = memcpy(linear->vector, vector, basis->size * sizeof *vector);
        basis_set_far_field(basis, linear->vector, linear->terms.far_field);
    }
    transform_load(&linear->transform, vector);
    operator_act(linear, advection);
    transform_test(products, &linear->transform);
    basis_add(basis, products, -basis_scalar(basis, vector), linear->column);
    basis_set_scalar(basis, products, basis_dot(basis, vector, linear->row));
}
