/* A certificate in memory. docs/format.md says what each number means. */
#ifndef LERAY_COMMON_CERTIFICATE_H
#define LERAY_COMMON_CERTIFICATE_H

#include "common/error.h"
#include "common/far_field.h"

#include <stdbool.h>
#include <stddef.h>

enum { CERTIFICATE_VERSION = 1 };

/* Symmetry under the reflection z -> -z. The profile is even and the eigenfunction is odd. */
typedef enum { PARITY_EVEN, PARITY_ODD } Parity;

/* `count` tables of rows x columns numbers: values[(table * rows + row) * columns + column]. */
typedef struct {
    size_t count, rows, columns;
    double *values;
} Array;

/* Divergence-free fields with their pressures, one table a field in each array. A row is a
 * Legendre degree l, and column n is the coefficient of T_n(2t - 1) in a polynomial q(t), where
 * r = kappa s / t and s^2 + t^2 = 1.
 *
 *             row i       profile                  even response   odd fields
 *   poloidal  2i+2, 2i+1  s^2 (c_l + t^2 q)        s^2 t^2 q       s^3 t^2 q + [l = 1] axial s t^2
 *   toroidal  2i+1, 2i+2  s t (c_l + t^2 q)/kappa  s t^3 q         s^2 t^3 q
 *   pressure  2i,   2i+1  t^2 q                    t^2 q           s t^2 q
 *
 * The two degrees given for row i are those of even and of odd fields. The three arrays have the
 * same count and any numbers of rows and columns; only `toroidal` may have no rows. */
typedef struct {
    Array poloidal, toroidal, pressure;
    Array axial; /* 1 x 1 x count for odd fields, empty for even ones */
} Fields;

/* The entries of the matrix Q in the spherical frame, with the angular function of row k. */
typedef enum {
    ENTRY_R_R,         /* cos 2k theta */
    ENTRY_THETA_THETA, /* cos 2k theta */
    ENTRY_PHI_PHI,     /* cos 2k theta */
    ENTRY_R_THETA,     /* sin 2k theta */
    ENTRY_R_PHI,       /* sin (2k + 1) theta */
    ENTRY_THETA_PHI,   /* cos (2k + 1) theta */
    ENTRY_COUNT
} Entry;

/* The finite-rank part of the proof in one parity. */
typedef struct {
    double eta2;      /* weight of the L2 term in the ball's energy norm */
    double cutoff;    /* `modes` claims to list every root below this */
    Array modes;      /* 1 x N x 2: degree and root, sorted by degree and then by root */
    Array directions; /* 1 x rank x N: psi_j in the modes, each mode of unit L2 norm on the ball */
    Fields responses; /* rank fields phi_j */
    Array shifts;     /* 1 x 1 x rank, odd parity only: mu_j */
} Deflation;

typedef struct {
    double kappa;
    bool swirl; /* false claims that every field is free of swirl */
    FarField far_field;
    Fields profile;

    bool has_eigenpair;
    double lambda;
    Fields eigenfunction;

    bool has_witness;
    double eta1;
    double edge;    /* the ball is t >= edge, so R0 = kappa sqrt(1 - edge^2) / edge */
    Array majorant; /* Q: ENTRY_COUNT tables; column n multiplies T_n((2t - 1 - edge)/(1 - edge)) */
    Deflation deflation[2]; /* indexed by Parity */
} Certificate;

/* Allocates an array of zeros. False when memory runs out. */
bool array_create(Array *array, size_t count, size_t rows, size_t columns);
void array_destroy(Array *array);
void fields_destroy(Fields *fields);

/* Frees every array and zeroes the certificate. A zeroed certificate may be destroyed again. */
void certificate_destroy(Certificate *certificate);

/* Checks that every number is finite, that the shapes agree and that all is within the limits of
 * common/limits.h. It makes no mathematical check. */
bool certificate_validate(const Certificate *certificate, Error *error);

/* Reads and validates a file. `sha256` receives the digest, in hexadecimal, of the very bytes that
 * were parsed. On failure the certificate is left zeroed. */
bool certificate_read(Certificate *certificate, char sha256[65], const char *path, Error *error);

/* Writes the file atomically, recording the command line that made it. */
bool certificate_write(const char *path, const Certificate *certificate, const char *command,
                       Error *error);

#endif
