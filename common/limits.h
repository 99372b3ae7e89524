/* The limits of a certificate. docs/format.md lists them; a later release may only widen them. */
#ifndef LERAY_COMMON_LIMITS_H
#define LERAY_COMMON_LIMITS_H

enum {
    LIMIT_FILE_GIB = 64,
    LIMIT_CLAIMS = 20000,
    LIMIT_TOTAL_NUMBERS = 1 << 28, /* in all arrays of one claim together */
    LIMIT_DEGREE = 24,             /* of a polynomial in the factor */

    LIMIT_FIELD_ROWS = 3072, /* profiles and eigenfunctions */
    LIMIT_FIELD_COLUMNS = 5120,
    LIMIT_RESPONSE_ROWS = 1024,
    LIMIT_RESPONSE_COLUMNS = 2048,
    LIMIT_MAJORANT_ROWS = 1280,
    LIMIT_MAJORANT_COLUMNS = 2560,

    LIMIT_WAVENUMBER = 256,
    LIMIT_RANK = 512,       /* directions in each parity */
    LIMIT_RESPONSES = 1024, /* also the fields of a Lyapunov operator */
    LIMIT_MODES = 20000,
    LIMIT_MODE_DEGREE = 512,
    LIMIT_MODE_ROOT = 512,

    LIMIT_POISSON_TERMS = 32, /* both along each axis */
    LIMIT_POISSON_MODES = 8
};

#define LIMIT_MAGNITUDE 1e30 /* of any number in an array */
#define LIMIT_FACTOR 1e6
#define LIMIT_KAPPA_MIN 0.1
#define LIMIT_KAPPA_MAX 1e3
#define LIMIT_LAMBDA 1e3 /* each part, in absolute value */
#define LIMIT_EDGE_MIN 0.05
#define LIMIT_EDGE_MAX 0.99
#define LIMIT_ETA_MIN 1e-12 /* eta1 and eta2 */
#define LIMIT_ETA_MAX 1e3
#define LIMIT_CUTOFF_MIN 1.0
#define LIMIT_CUTOFF_MAX 400.0

#endif
