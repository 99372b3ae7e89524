#include "solver/spectral/operator.h"

#include "solver/spectral/dense.h"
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
    PetscCall(PetscCalloc3(basis.size, &linear->column, basis.size, &linear->row, basis.size,
                           &linear->vector));
    PetscCall(PetscMalloc2(6 * points, &linear->base, 6 * points * space.parts, &linear->flow));
    return operator_update(linear, true);
}

PetscErrorCode operator_destroy(Operator *linear) {
    PetscCall(PetscFree3(linear->column, linear->row, linear->vector));
    PetscCall(PetscFree2(linear->base, linear->flow));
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

/* For m >= 1, the terms with the swirl of U have the factors i, i and -i. */
AdvectionTerm operator_term(const SpectralSpace *space, int c, int own, bool curl) {
    const int other = 3 - c - own;
    const bool turned = space->symmetry.wavenumber > 0 && curl == (other == 2);
    const bool negative = ((own == (c + 1) % 3) != curl) ^ (turned && c == 2);
    return (AdvectionTerm){curl ? other : 3 + other, turned, negative ? -1 : 1};
}

/* Adds factor a b to a stretch of a plane. */
VECTORISED static void add_product(double *restrict sum, double factor, const double *a,
                                   const double *b, size_t length) {
    for (size_t p = 0; p < length; p++) {
        sum[p] += factor * a[p] * b[p];
    }
}

void operator_advect(Operator *linear, double factor) {
    enum { STRETCH = 256 };
    const SpectralSpace *space = &linear->transform.basis.space;
    const size_t points = linear->nodes->points;
    const int planes = 3 * space->parts;
    transform_synthesize(linear->flow + planes * points, &linear->transform, IMAGE_VORTICITY);
#pragma omp parallel for
    for (size_t first = 0; first < points; first += STRETCH) {
        const size_t length = PetscMin(STRETCH, points - first);
        double sums[6][STRETCH] = {{0}};
        for (int index = 0; index < 4 * planes; index++) {
            const int plane = index / 4;
            const int c = plane % 3;
            const int own = (c + 1 + index % 2) % 3;
            const bool curl = index / 2 % 2;
            const AdvectionTerm term = operator_term(space, c, own, curl);
            const int part = (plane / 3) ^ term.turned;
            if (part < space->parts) {
                add_product(sums[plane], (part > plane / 3 ? -factor : factor) * term.sign,
                            linear->base + term.base * points + first,
                            linear->flow + (curl * planes + 3 * part + own) * points + first,
                            length);
            }
        }
        for (int plane = 0; plane < planes; plane++) {
            memcpy(linear->flow + plane * points + first, sums[plane], length * sizeof(double));
        }
    }
}

static void act(Operator *linear, double advection) {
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
    act(linear, advection);
    transform_test(products, &linear->transform);
    basis_add(basis, products, -basis_scalar(basis, vector), linear->column);
    basis_set_scalar(basis, products, basis_dot(basis, vector, linear->row));
}
