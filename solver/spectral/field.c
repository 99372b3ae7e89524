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

/* Copies the coefficients alone, into a basis of their own kind. */
static PetscErrorCode transfer(SpectralField **copy, const SpectralField *source, Basis basis) {
    PetscCall(field_create(copy, basis, source->count, source->far_field));
    for (size_t j = 0; j < source->count; j++) {
        basis_transfer(field_vector(*copy, j), &basis, field_vector(source, j), &source->basis);
    }
    return 0;
}

PetscErrorCode spectral_field_duplicate(SpectralField **copy, const SpectralField *field) {
    PetscCall(transfer(copy, field, field->basis));
    if (field->pressure) {
        PetscCall(transfer(&(*copy)->pressure, field->pressure, field->pressure->basis));
    }
    return 0;
}

/* Raises a resolution to at least that of `other`, and leaves a pressure as it is. */
static PetscErrorCode pad(SpectralField *field, const SpectralField *other, bool is_pressure) {
    SpectralSpace space = field->basis.space;
    const SpectralResolution least = other->basis.space.resolution;
    SpectralField *padded = NULL;
    if (space.resolution.terms >= least.terms && space.resolution.degree >= least.degree) {
        return 0;
    }
    space.resolution.terms = PetscMax(space.resolution.terms, least.terms);
    space.resolution.degree = PetscMax(space.resolution.degree, least.degree);
    PetscCall(transfer(&padded, field, basis_of(space, is_pressure)));
    padded->pressure = field->pressure;
    field->pressure = NULL;
    field_swap(field, padded);
    return spectral_field_destroy(&padded);
}

PetscErrorCode field_match(SpectralField *left, SpectralField *right) {
    PetscCall(pad(left, right, false));
    PetscCall(pad(right, left, false));
    if (left->pressure && right->pressure) {
        PetscCall(pad(left->pressure, right->pressure, true));
        return pad(right->pressure, left->pressure, true);
    }
    PetscCall(spectral_field_destroy(&left->pressure));
    return spectral_field_destroy(&right->pressure);
}

static PetscErrorCode turn(SpectralField *field, double complex phase) {
    SpectralField *old = NULL;
    PetscCall(transfer(&old, field, field->basis));
    PetscCall(PetscArrayzero(field->coefficients, field->basis.size));
    basis_add(&field->basis, field->coefficients, phase, old->coefficients);
    return spectral_field_destroy(&old);
}

PetscErrorCode field_align(SpectralField *mode, double *cosine, const SpectralField *reference) {
    const Basis *basis = &mode->basis;
    const double complex lambda = spectral_field_scalar(mode, 0);
    SpectralField *other = NULL;
    PetscCall(transfer(&other, reference, *basis));
    spectral_field_set_scalar(mode, 0, 0);
    spectral_field_set_scalar(other, 0, 0);
    const double complex product = basis_dot(basis, other->coefficients, mode->coefficients);
    *cosine =
        cabs(product) / sqrt(cabs(basis_dot(basis, mode->coefficients, mode->coefficients) *
                                  basis_dot(basis, other->coefficients, other->coefficients)));
    if (*cosine > 0) {
        PetscCall(turn(mode, product / cabs(product)));
        PetscCall(mode->pressure ? turn(mode->pressure, product / cabs(product)) : 0);
    }
    spectral_field_set_scalar(mode, 0, lambda);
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
        basis_set_far_field(&field->basis, field_vector(field, index), field->far_field);
    }
}
