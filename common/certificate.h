/* A certificate in memory. docs/format.md says what each number means. */
#ifndef LERAY_COMMON_CERTIFICATE_H
#define LERAY_COMMON_CERTIFICATE_H

#include "common/error.h"
#include "common/far_field.h"

#include <stdbool.h>
#include <stddef.h>

enum { CERTIFICATE_VERSION = 2 };
enum { CERTIFICATE_PROFILES = 2, CERTIFICATE_EIGENPAIRS = 2, CERTIFICATE_MAJORANTS = 4 };

/* Symmetry under the reflection z -> -z. */
typedef enum { PARITY_EVEN, PARITY_ODD } Parity;

typedef enum { REAL_PART, IMAGINARY_PART } Part;

/* A class of fields: those that vary as exp(i m phi), in one parity or in both. */
typedef struct {
    int wavenumber; /* m >= 0; a profile has 0 */
    bool has[2];    /* by Parity; a field of no parity has both */
    bool swirl;     /* false claims u_phi = 0, which needs m = 0 */
} Symmetry;

/* `count` tables of rows x columns numbers: values[(table * rows + row) * columns + column].
 * An array without numbers stands for zeros, and is left out of the file. */
typedef struct {
    size_t count, rows, columns;
    double *values;
} Array;

/* Divergence-free fields of one wavenumber and parity with their pressures, one table a field in
 * each array. A row is a degree l, and column n is the coefficient of T_n(2t - 1) in a polynomial
 * q(t), where r = kappa s / t and s^2 + t^2 = 1. Rows with l < m are ignored.
 *
 *              m + parity even            m + parity odd
 *   poloidal   l = 2i + 2   s^2 t^2 q     l = 2i + 1   s^3 t^2 q + [l = 1] axial s t^2
 *   toroidal   l = 2i + 1   s t^3 q       l = 2i + 2   s^2 t^3 q
 *   pressure   l = 2i       t^2 q         l = 2i + 1   s t^2 q
 *
 * In a profile, t^2 q becomes c_l + t^2 q in both potentials, and the toroidal one is divided by
 * kappa. The arrays that have numbers have the same count, and any numbers of rows and columns. */
typedef struct {
    Array poloidal, toroidal, pressure;
    Array axial; /* 1 x 1 x count; only where m + parity is odd and m <= 1 */
} Fields;

/* Fields of one class, each the sum of its blocks. */
typedef struct {
    Fields block[2][2]; /* by Parity, then by Part */
} Blocks;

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

/* A matrix field Q that covers the compression of a profile. It is axisymmetric and even. */
typedef struct {
    int profile; /* its index */
    bool swirl;  /* false claims only the block in r and theta, which serves no class with swirl */
    double eta1;
    double edge;   /* the ball is t >= edge, so R0 = kappa sqrt(1 - edge^2) / edge */
    Array entries; /* ENTRY_COUNT tables; column n multiplies T_n((2t - 1 - edge)/(1 - edge)) */
} StoredMajorant;

/* The ball's modes and the directions among them, for one wavenumber and parity. */
typedef struct {
    double cutoff;       /* `modes` claims to list every root below this */
    Array modes;         /* 1 x N x 2: degree and root, sorted by degree and then by root */
    Array directions[2]; /* by Part, 1 x rank x N: psi_j in the modes of unit L2 norm on the ball */
} StoredDeflation;

/* The witness that a linearisation can be inverted on a class. There is one response and one shift
 * for each direction, those of the even directions first. */
typedef struct {
    bool present;
    int majorant;                 /* its index */
    double eta2;                  /* weight of the L2 term in the ball's energy norm */
    StoredDeflation deflation[2]; /* by Parity, for those of the class */
    Blocks responses;             /* phi_j */
    Array shifts[2];              /* by Part, 1 x 1 x rank: mu_j, for an eigenpair only */
} StoredInverse;

typedef struct {
    Symmetry symmetry; /* wavenumber 0; even, or of no parity */
    Blocks field;      /* real */
    StoredInverse inverse;
} StoredProfile;

typedef struct {
    int profile; /* its index */
    Symmetry symmetry;
    double lambda[2]; /* by Part */
    Blocks field;
    StoredInverse inverse;
} StoredEigenpair;

/* The model problem of docs/poisson.md, which says what the coefficients multiply. */
typedef struct {
    double source;   /* F */
    int modes;       /* along each axis */
    Array solution;  /* N x N x N */
    Array responses; /* modes^3 x n^2 x n */
} StoredPoisson;

/* All profiles have the one far field. A certificate without profiles holds only `poisson`. */
typedef struct {
    double kappa;
    FarField far_field;
    int profile_count, eigenpair_count, majorant_count;
    StoredProfile profiles[CERTIFICATE_PROFILES];
    StoredEigenpair eigenpairs[CERTIFICATE_EIGENPAIRS];
    StoredMajorant majorants[CERTIFICATE_MAJORANTS];
    StoredPoisson poisson;
} Certificate;

static inline bool certificate_is_poisson(const Certificate *certificate) {
    return certificate->profile_count == 0;
}

/* Allocates an array of zeros. False when memory runs out. */
bool array_create(Array *array, size_t count, size_t rows, size_t columns);
void array_destroy(Array *array);
void blocks_destroy(Blocks *blocks);

static inline size_t array_size(const Array *array) {
    return array->count * array->rows * array->columns;
}

/* Frees every array and zeroes the certificate. A zeroed certificate may be destroyed again. */
void certificate_destroy(Certificate *certificate);

/* Checks that every number is finite, that the shapes agree and that all is within the limits of
 * common/limits.h. It makes no mathematical check. */
bool certificate_validate(const Certificate *certificate, Error *error);

/* Reads and validates a file of any version. `sha256` receives the digest, in hexadecimal, of the
 * very bytes that were parsed. On failure the certificate is left zeroed. */
bool certificate_read(Certificate *certificate, char sha256[65], const char *path, Error *error);

#endif
