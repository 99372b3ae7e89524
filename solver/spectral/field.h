/* The inside of a SpectralField, for solver/spectral and solver/solve. */
#ifndef LERAY_SOLVER_SPECTRAL_FIELD_H
#define LERAY_SOLVER_SPECTRAL_FIELD_H

#include "solver/spectral/basis.h"

struct SpectralField {
    Basis basis;
    size_t count;
    double *coefficients;    /* one vector of the basis after another */
    FarField *far_field;     /* of a profile; otherwise NULL */
    SpectralField *pressure; /* NULL until it is fitted or loaded */
};

static inline double *field_vector(const SpectralField *field, size_t index) {
    return field->coefficients + index * field->basis.size;
}

static inline void field_swap(SpectralField *left, SpectralField *right) {
    const SpectralField held = *left;
    *left = *right;
    *right = held;
}

/* Creates fields that are zero, but for the far field if one is given. */
PetscErrorCode field_create(SpectralField **created, Basis basis, size_t count,
                            const FarField *far_field);

/* Copies the velocities into another space, truncated or padded with zeros. */
PetscErrorCode field_copy(SpectralField **copy, const SpectralField *source, SpectralSpace space);

/* The same in place, at another resolution. The pressures are dropped. */
PetscErrorCode field_resize(SpectralField *field, SpectralResolution resolution);

/* Pads two sets of fields of one class with zeros, to the larger of their resolutions. They keep
 * their pressures if both have them. */
PetscErrorCode field_match(SpectralField *left, SpectralField *right);

/* Turns an eigenfunction and its pressure to the phase, or the sign, of a similar one. `cosine`
 * receives that of the angle between their coefficients. */
PetscErrorCode field_align(SpectralField *mode, double *cosine, const SpectralField *reference);

/* As spectral_field_from_blocks, but there may be several profiles. */
PetscErrorCode field_load(SpectralField **field, const Blocks *blocks, double kappa,
                          Symmetry symmetry, const FarField *far_field);

/* Widens the class and the degree of a space so that it holds this far field, if there is one. */
void field_admit_far_field(SpectralSpace *space, const FarField *far_field);

#endif
