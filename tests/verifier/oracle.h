/* A second reading of docs/format.md: complex Cartesian fields at single points in Arb,
 * differentiated by finite differences, and integrated by Gauss-Legendre rules. */
#ifndef LERAY_TESTS_VERIFIER_ORACLE_H
#define LERAY_TESTS_VERIFIER_ORACLE_H

#include "common/certificate.h"
#include "tests/verifier/support.h"

typedef double _Complex Complex;

/* A field in the spherical frame of a point with phi = 0. gradient[d][c] differentiates the
 * Cartesian component along c in the direction d. */
typedef struct {
    Complex velocity[3], gradient[3][3];
    Complex linear[3]; /* -u/2 - x.grad u/2 - Laplace u + grad p */
} Jet;

typedef struct {
    const Blocks *blocks;
    size_t index;
    int wavenumber;
    const FarField *far_field;
    double kappa;
} Stored;

/* A degree of a field has four terms, with the factors l (l + 1) f / r, f' + f / r, g and p. */
enum { TERM_NORMAL, TERM_TANGENTIAL, TERM_TOROIDAL, TERM_PRESSURE, TERMS, ORACLE_DEGREES = 9 };

/* The seven points of the differences are r times those for r = 1. So the differences of a term are
 * made of those of its radial and its angular factor, and a grid needs each only once. */
typedef struct {
    double r;
    struct {
        Complex value, slope, laplacian;
    } term[ORACLE_DEGREES][TERMS];
} Radial;

/* Each array holds three components and a pressure. The slopes are along theta and phi. */
typedef struct {
    struct {
        Complex value[4], slope[2][4], laplacian[4];
    } term[ORACLE_DEGREES][TERMS];
} Angular;

void oracle_radial(Radial *radial, Stored stored, double r);
void oracle_angular(Angular *angular, int wavenumber, double theta);
Jet oracle_jet(const Radial *radial, const Angular *angular);

/* Y and, by a central difference, dY / dtheta. */
void oracle_legendre(arb_t value, arb_t slope, long wavenumber, long degree, const arb_t theta);

/* The factors of the three terms of the mode with root k on a ball of radius 1, not normalised. */
void oracle_mode(double factors[3], bool poloidal, long degree, double k, double r);

/* Lists the ball's roots below a cut-off, found by scanning for changes of sign. */
void oracle_roots(Array *modes, Symmetry symmetry, Parity parity, double cutoff);

/* Q, at a point of its ball. */
void oracle_majorant(double q[3][3], const StoredMajorant *stored, double kappa, double r,
                     double theta);

typedef struct {
    double at, weight;
} Node;

enum { ORACLE_RADII = 36, ORACLE_ANGLES = 32 };

/* The nodes for r^2 dr on the shell low <= t <= high, and for 2 pi sin theta dtheta on [0, pi]. The
 * angles j and ORACLE_ANGLES - 1 - j are mirror images. */
Node oracle_radius(long index, double kappa, double low, double high);
Node oracle_angle(long index);

#endif
