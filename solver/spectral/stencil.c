#include "solver/spectral/stencil.h"

#include <math.h>

static Stencil poloidal_stencil(Image image, double n, double square) {
    if (image == IMAGE_FIELD) {
        return (Stencil){{[PART_RADIAL][0] = {n}, [PART_TANGENT][0] = {1, 1}}};
    }
    if (image == IMAGE_VORTICITY) {
        return (Stencil){{[PART_TANGENT][1] = {-square, 1, 1}}};
    }
    return (Stencil){{[PART_RADIAL][0] = {0, -n / 2},
                      [PART_RADIAL][2] = {n * square, -n, -n},
                      [PART_TANGENT][0] = {0, -0.5, -0.5},
                      [PART_TANGENT][2] = {-square, 1 + square, 0, -1}}};
}

static Stencil toroidal_stencil(Image image, double n, double square) {
    if (image == IMAGE_FIELD) {
        return (Stencil){{[PART_TANGENT][0] = {1}}};
    }
    if (image == IMAGE_VORTICITY) {
        return (Stencil){{[PART_RADIAL][1] = {-n}, [PART_TANGENT][1] = {0, -1}}};
    }
    return (Stencil){{[PART_TANGENT][0] = {0, -0.5}, [PART_TANGENT][2] = {square, 1, -1}}};
}

static Stencil unshifted_stencil(Image image, const Basis *basis, int degree) {
    const double square = degree * (degree + 1.0);
    const double n = sqrt(square);
    if (basis->content == CONTENT_PRESSURE) {
        return (Stencil){{[PART_RADIAL][0] = {0, 1}, [PART_TANGENT][0] = {n}}};
    }
    return basis_is_toroidal(basis, degree) ? toroidal_stencil(image, n, square)
                                            : poloidal_stencil(image, n, square);
}

Stencil stencil_of(Image image, double shift, const Basis *basis, int degree) {
    Stencil stencil = unshifted_stencil(image, basis, degree);
    const Stencil field = unshifted_stencil(IMAGE_FIELD, basis, degree);
    for (int part = 0; part < PART_COUNT; part++) {
        for (int k = 0; k < TEST_ORDERS; k++) {
            stencil.weight[part][0][k] -= shift * field.weight[part][0][k];
        }
    }
    return stencil;
}
