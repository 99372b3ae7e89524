/* The two profiles that a broken pitchfork sets apart from the one that is reached from rest. */
#include "solver/fem/neighbour.h"

#include "solver/fem/sampler.h"

/* Profiles that are further apart than this are different ones. */
static const double DISTINCT = 1e-3;

/* Adds a multiple of the far field's odd part to its even part. */
static FarField with_odd_part(const FarField *far_field, double multiple) {
    FarField result = *far_field;
    for (int degree = 1; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        result.odd[degree] *= multiple;
    }
    return result;
}

/* Makes `other` the profile of the far field's even part, which has mirror symmetry. */
static PetscErrorCode start_symmetric(Profile *other, const Profile *first,
                                      const FemOptions *options, bool *found) {
    FemOptions rough = fem_profile_rough_options(options);
    Profile *half = NULL;
    other->far_field = with_odd_part(&first->far_field, 0);
    rough.scale = first->space.geometry.scale;
    const PetscErrorCode code =
        fem_profile_solve(first->space.communicator, &other->far_field, &rough, &half);
    *found = code != PETSC_ERR_NOT_CONVERGED;
    if (*found) {
        PetscCall(code);
        PetscCall(sampler_transfer(&half->space, half->state, &other->space, other->state));
    }
    return fem_profile_destroy(&half);
}

/* Makes `other` the mirror image of the first, which is a profile of the mirrored far field. */
static PetscErrorCode start_mirrored(Profile *other, Profile *first) {
    other->far_field = with_odd_part(&first->far_field, -1);
    return sampler_mirror(&first->space, first->state, other->state);
}

PetscErrorCode neighbour_find(Profile **other, Profile *first, int number,
                              const FemOptions *options) {
    Mesh mesh;
    bool found = true;
    double reached = 0;
    double distance = 0;
    PetscCall(mesh_copy(&first->space.mesh, &mesh));
    PetscCall(fem_profile_create(first->space.communicator, &mesh, &first->space.geometry, other));
    if (number == 2) {
        PetscCall(start_symmetric(*other, first, options, &found));
    } else {
        PetscCall(start_mirrored(*other, first));
    }
    if (found) {
        PetscCall(fem_profile_newton(*other, false, &found));
    }
    if (found) {
        PetscCall(nearness_measure(&(*other)->nearness, *other));
        PetscCall(fem_profile_continue(*other, &first->far_field, options, &reached));
        PetscCall(space_distance(&first->space, first->state, (*other)->state, &distance));
    }
    /* One that is about to vanish in a fold may be absent from another discretisation. */
    const bool firm = (*other)->nearness.nearest > FEM_DELICATE_EIGENVALUE / 3;
    if (reached != 1 || distance < DISTINCT || !firm) {
        PetscCall(fem_profile_destroy(other));
    }
    return 0;
}

PetscErrorCode neighbour_seek_both(Profile *first, const FemOptions *options, bool *found) {
    *found = true;
    for (int number = 3; number >= 2 && *found; number--) {
        Profile *other = NULL;
        PetscCall(neighbour_find(&other, first, number, options));
        *found = other != NULL;
        PetscCall(fem_profile_destroy(&other));
    }
    return 0;
}
