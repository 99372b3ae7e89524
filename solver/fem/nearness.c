#include "solver/fem/nearness.h"

#include "solver/fem/pencil.h"

/* The disc that meets the real axis in -1/2 < lambda < 1/6. */
static const Window AROUND_ZERO = {.modulus = 2, .products = 8, .tolerance = 1e-3, .dimension = 10};
static const double EDGE = 1.0 / 6;
enum { WANTED = 6 };

/* A rougher profile has eigenvalues that are artefacts of the mesh. */
static const double TOO_ROUGH = 0.05;

Nearness nearness_at_rest(void) {
    return (Nearness){.known = true, .nearest = EDGE, .nearest_negative = INFINITY};
}

static PetscErrorCode read_pairs(Nearness *nearness, Pencil *pencil, int count, Vec like) {
    Vec *parts = NULL;
    PetscCall(VecDuplicateVecs(like, 2, &parts));
    for (int index = 0; index < count; index++) {
        double complex lambda = 0;
        PetscCall(pencil_pair(pencil, index, &lambda, parts));
        nearness->nearest = fmin(nearness->nearest, cabs(lambda));
        if (cimag(lambda) == 0 && creal(lambda) < 0) {
            nearness->negative++;
            nearness->nearest_negative = fmin(nearness->nearest_negative, -creal(lambda));
        }
    }
    return VecDestroyVecs(2, &parts);
}

static PetscErrorCode look(Nearness *nearness, Profile *profile) {
    Pencil *pencil = NULL;
    double roughness = 0;
    int count = 0;
    *nearness = nearness_at_rest();
    PetscCall(space_roughness(&profile->space, profile->state, NULL, &roughness, NULL));
    if (roughness > TOO_ROUGH) {
        nearness->known = false;
        return 0;
    }
    PetscCall(pencil_create(profile, &pencil));
    PetscCall(pencil_borrow_jacobian(pencil, &AROUND_ZERO));
    PetscCall(pencil_iterate(pencil, false, WANTED, 0, &count));
    PetscCall(read_pairs(nearness, pencil, count, profile->state));
    return pencil_destroy(&pencil);
}

PetscErrorCode nearness_measure_afresh(Nearness *nearness, Profile *profile) {
    PetscCall(fem_profile_factorise(profile));
    return look(nearness, profile);
}

PetscErrorCode nearness_measure(Nearness *nearness, Profile *profile) {
    PetscCall(look(nearness, profile));
    if (nearness->nearest < NEARNESS_CLOSE && profile->jacobian_age > FEM_NEGLIGIBLE_AGE) {
        PetscCall(nearness_measure_afresh(nearness, profile));
    }
    return 0;
}
