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

void operator_advect(Operator *linear, double factor) {
    const SpectralSpace *space = &linear->transform.basis.space;
    const size_t points = linear->nodes->points;
    double *u = linear->flow;
    double *w = u + 3 * points * space->parts;
    transform_synthesize(w, &linear->transform, IMAGE_VORTICITY);
    for (size_t p = 0; p < points; p++) {
        double straight[2][3];
        double turned[2][3] = {{0}};
        advect_point(straight[0], turned[0], linear->base + p, u + p, w + p, points);
        if (space->parts == 2) {
            const size_t q = 3 * points + p;
            advect_point(straight[1], turned[1], linear->base + p, u + q, w + q, points);
        }
        for (size_t c = 0; c < 3; c++) {
            /* For m >= 1 the swirl of U has the factors i, i and -i. */
            const double complex turn = space->symmetry.wavenumber == 0 ? 1 : c < 2 ? I : -I;
            u[c * points + p] =
                factor * (straight[0][c] + creal(turn) * turned[0][c] - cimag(turn) * turned[1][c]);
            if (space->parts == 2) {
                u[(3 + c) * points + p] =
                    straight[1][c] + creal(turn) * turned[1][c] + cimag(turn) * turned[0][c];
            }
        }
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
