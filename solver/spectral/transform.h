/* Transforms between coefficients, jets, vector harmonics and grid values, as matrix products.
 * Each acts on every part of one field. */
#ifndef LERAY_SOLVER_SPECTRAL_TRANSFORM_H
#define LERAY_SOLVER_SPECTRAL_TRANSFORM_H

#include "solver/spectral/field.h"
#include "solver/spectral/radial.h"

/* "Harmonics" are the lines of a vector field of the basis's class, which need not be free of
 * divergence: [(((part * sheets + sheet) * LINE_COUNT + line) * rows + row) * radial + i]. */
typedef struct {
    Basis basis;
    const Nodes *nodes;
    int sheets, rows;       /* of the harmonics */
    size_t harmonics_lines; /* each with a value at every radial node */
    size_t harmonics_size, jets_size, moments_size;
    double *radial[2]; /* by Parity, as in radial.h */
    double *angular;   /* Y, D and W: [(l * 3 + which) * angular + j] */
    double *jets;    /* of the current field: [((slab * basis rows + row) * orders + k) * radial] */
    double *moments; /* the same for weighted harmonics; a slab is a sheet of a part */
    double *harmonics, *lines; /* scratch */
} Transform;

/* The harmonics reach `degree`, or the degree of the basis if that is higher. */
PetscErrorCode transform_create(Transform *transform, const Basis *basis, const Nodes *nodes,
                                int degree);
PetscErrorCode transform_destroy(Transform *transform);

typedef enum { TABLE_Y, TABLE_D, TABLE_W, TABLE_COUNT } Table;

static inline const double *transform_table(const Transform *transform, int degree, Table table) {
    return transform->angular + transform->nodes->grid.angular * (degree * TABLE_COUNT + table);
}

/* The component that a table serves in a field of this family, or -1 if it serves none. */
int transform_component(const Transform *transform, Table table, bool toroidal);

/* Makes these coefficients the current field. */
void transform_load(Transform *transform, const double *coefficients);

/* Writes the three components of an image of the current field on the grid. */
void transform_synthesize(double *values, Transform *transform, Image image);

/* Writes the harmonics of grid values, which are overwritten. */
void transform_analyse(double *harmonics, const Transform *transform, double *values);

/* Adds a multiple of an image of the current field, other than its vorticity. */
void transform_add_image(double *harmonics, const Transform *transform, Image image,
                         double complex factor);

/* Adds the tangential gradient of a scalar, given by its grid values, which are overwritten. */
void transform_add_gradient(double *harmonics, Transform *transform, double *values);

/* Sets `moments` from harmonics. */
void transform_weigh(Transform *transform, const double *harmonics);

/* Writes the inner product of `moments` with each unknown basis field, and zero for the others. */
void transform_test(double *products, const Transform *transform);

/* Writes the inner products of an image of these coefficients with the basis. */
void transform_test_image(double *products, Transform *transform, Image image,
                          const double *coefficients);

#endif
