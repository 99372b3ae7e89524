#include "solver/solve/inner.h"

#include "solver/spectral/transform.h"

static PetscErrorCode copy_decaying(SpectralField **copy, const SpectralField *source,
                                    const Basis *basis) {
    PetscCall(field_create(copy, *basis, 1, NULL));
    basis_transfer((*copy)->coefficients, basis, source->coefficients, &source->basis);
    basis_set_scalar(basis, (*copy)->coefficients, 0);
    basis_set_far_field(basis, (*copy)->coefficients, &(FarField){0});
    return 0;
}

PetscErrorCode inner_product(double *product, const SpectralField *left,
                             const SpectralField *right) {
    const Basis *basis = &left->basis;
    SpectralField *decaying = NULL;
    Nodes *nodes = NULL;
    Transform transform;
    double *products = NULL;
    PetscCall(copy_decaying(&decaying, right, basis));
    PetscCall(nodes_create_for_space(&nodes, &basis->space, 1));
    PetscCall(transform_create(&transform, basis, nodes, 0));
    PetscCall(PetscMalloc1(basis->size, &products));
    /* The products are zero at the far field and at the scalar. */
    transform_test_image(products, &transform, IMAGE_FIELD, decaying->coefficients);
    *product = creal(basis_dot(basis, left->coefficients, products));
    PetscCall(PetscFree(products));
    PetscCall(transform_destroy(&transform));
    PetscCall(spectral_quadrature_destroy(&nodes));
    return spectral_field_destroy(&decaying);
}

PetscErrorCode inner_difference(SpectralField **difference, const SpectralField *left,
                                const SpectralField *right) {
    SpectralField *subtracted = NULL;
    PetscCall(copy_decaying(difference, left, &left->basis));
    PetscCall(copy_decaying(&subtracted, right, &left->basis));
    basis_add(&left->basis, (*difference)->coefficients, -1, subtracted->coefficients);
    return spectral_field_destroy(&subtracted);
}
