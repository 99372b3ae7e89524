/* A second reading of the format: fields at single points in Arb, differentiated by finite
 * differences in Cartesian coordinates, and integrated by Gauss-Legendre rules. */
#ifndef LERAY_TESTS_VERIFIER_ORACLE_H
#define LERAY_TESTS_VERIFIER_ORACLE_H

#include "common/certificate.h"

/* A field in the spherical frame of a point. gradient[d][c] differentiates component c along d. */
typedef struct {
    double velocity[3], gradient[3][3];
    double linear[3]; /* -u/2 - x.grad u/2 - Laplace u + grad p */
} Jet;

typedef struct {
    const Fields *fields;
    size_t index;
    Parity parity;
    const FarField *far_field;
    double kappa;
} Stored;

Jet oracle_jet(Stored stored, double r, double theta);

/* The ball mode with root k on a ball of radius 1, not normalised. */
void oracle_mode(double velocity[3], bool poloidal, long degree, double k, double r, double theta);

/* Q, at a point of its ball. */
void oracle_majorant(double q[3][3], const Certificate *certificate, double r, double theta);

/* Lists the ball's roots below a cut-off, found by scanning for changes of sign. */
void oracle_roots(Array *modes, Parity parity, bool swirl, double cutoff);

typedef struct {
    double r, theta, weight;
} Node;

enum { ORACLE_RADII = 36, ORACLE_ANGLES = 16, ORACLE_NODES = ORACLE_RADII * ORACLE_ANGLES };

/* A node of a rule on the shell low <= t <= high, for integrands that are even in z. */
Node oracle_node(long index, double kappa, double low, double high);

#endif
