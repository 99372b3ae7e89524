#include "solver/spectral/field.h"

#include "solver/far_field/far_field.h"

PetscErrorCode field_create(SpectralField **created, Basis basis, size_t count,
                            const FarField *far_field) {
    PetscCall(PetscNew(created));
    SpectralField *field = *created;
    *field = (SpectralField){.basis = basis, .count = count};
    PetscCall(PetscCalloc1(count * basis.size, &field->coefficients));
    if (far_field) {
        PetscCall(PetscNew(&field->far_field));
        *field->far_field = *far_field;
        spectral_field_set_scalar(field, 0, 1);
    }
    return 0;
}

PetscErrorCode field_copy(SpectralField **copy, const SpectralField *source, SpectralSpace space) {
    const Basis basis = basis_of(space, false);
    PetscCall(field_create(copy, basis, source->count, source->far_field));
    for (size_t j = 0; j < source->count; j++) {
        basis_transfer(field_vector(*copy, j), &basis, field_vector(source, j), &source->basis);
        spectral_field_set_scalar(*copy, j, spectral_field_scalar(source, j));
    }
    return 0;
}

PetscErrorCode field_resize(SpectralField *field, SpectralResolution resolution) {
    SpectralSpace space = field->basis.space;
    SpectralField *other = NULL;
    space.resolution = resolution;
    PetscCall(field_copy(&other, field, space));
    field_swap(field, other);
    return spectral_field_destroy(&other);
}

void field_admit_far_field(SpectralSpace *space, const FarField *far_field) {
    if (far_field) {
        const int degree = far_field_degree(far_field);
        space->symmetry.has[PARITY_ODD] |= !far_field_is_even(far_field);
        space->symmetry.swirl |= far_field_has_swirl(far_field);
        space->resolution.degree = PetscMax(space->resolution.degree, degree + degree % 2);
    }
}

PetscErrorCode spectral_field_destroy(SpectralField **field) {
    if (*field) {
        PetscCall(spectral_field_destroy(&(*field)->pressure));
        PetscCall(PetscFree((*field)->far_field));
        PetscCall(PetscFree((*field)->coefficients));
    }
    return PetscFree(*field);
}

const SpectralSpace *spectral_field_space(const SpectralField *field) {
    return &field->basis.space;
}

size_t spectral_field_count(const SpectralField *field) {
    return field->count;
}

const FarField *spectral_field_far_field(const SpectralField *field) {
    return field->far_field;
}

double complex spectral_field_scalar(const SpectralField *field, size_t index) {
    return basis_scalar(&field->basis, field_vector(field, index));
}

void spectral_field_set_scalar(SpectralField *field, size_t index, double complex value) {
    basis_set_scalar(&field->basis, field_vector(field, index), value);
    if (field->far_field) {
        basis_set_far_field(&field->basis, field->coefficients, field->far_field);
    }
}
