/* The ball's eigenfunctions e_i, of unit L2 norm, and the polynomial stand-ins p_i that take their
 * place in every integral: docs/ball.md, "Stand-ins". */
#ifndef LERAY_VERIFIER_BALL_MODES_H
#define LERAY_VERIFIER_BALL_MODES_H

#include "verifier/ball/roots.h"
#include "verifier/field/legendre.h"
#include "verifier/field/quadrature.h"

enum { MODES_HIGHEST_DEGREE = 4000 };

typedef struct {
    const Roots *roots;
    Interval radius; /* R0 */
    /* Row i holds the factor of P_l, or of dP_l/dtheta, in mode i. Column m multiplies
     * T_(2m+1)(r / R0) in even parity, and T_2m(r / R0) in odd parity. */
    Matrix normal, tangential;
    Interval value_error; /* between those series and the same factors of p_i */
    Interval defect;      /* bounds (sum_i |e_i - p_i|^2)^(1/2), in L2 of the ball */
    Degree degree;        /* of every p_i */
} Modes;

/* R0 = kappa sqrt(1 - edge^2) / edge */
Interval modes_ball_radius(Region ball);

/* False, with nothing to destroy, when the stand-ins would pass MODES_HIGHEST_DEGREE. */
bool modes_create(Modes *modes, const Roots *roots, Region ball, Error *error);
void modes_destroy(Modes *modes);

/* Chooses a radial degree for the stand-ins. `error` then bounds the distance between a radial
 * factor of amplitude 1 and its stand-in. */
long modes_stand_in_degree(Interval *error, Region ball, double cutoff);

/* The modes on a tile of the ball. In component c, the modes of degree first[c] + 2k are their rows
 * of radial[c] times column k of angular[c]; the other modes vanish there. */
typedef struct {
    int first[3];
    Matrix radial[3], angular[3];
} ModeValues;

ModeValues modes_evaluate(const Modes *modes, const Legendre *legendre, const Tile *tile);
void mode_values_destroy(ModeValues *values);

/* The rows of a matrix that belong to the modes of one degree. */
Matrix modes_rows(const Modes *modes, Matrix matrix, long degree);

/* A_Q: the integrals of p_i . Q p_k over the ball. */
Matrix modes_form(const Modes *modes, const Legendre *legendre, const Series majorant[ENTRY_COUNT],
                  Region ball);

/* The values of Q on a tile of its ball. */
void modes_evaluate_majorant(Matrix values[ENTRY_COUNT], const Series majorant[ENTRY_COUNT],
                             const Tile *tile);

#endif
