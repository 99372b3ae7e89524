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
    /* Row i holds the factor of Y, or of Y' and V, in mode i. Column n multiplies T_2n(r / R0) if
     * roots->odd, and otherwise T_(2n+1)(r / R0). */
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

/* A term adds to one component of the modes of degree first + 2k their rows of `radial` times
 * column k of `angular`, times i^turns. */
typedef struct {
    int component, first, turns;
    Signature signature;
    Matrix radial, angular;
} ModeTerm;

/* The modes on a tile of the ball. The terms' radial factors are views of the two here. */
typedef struct {
    int count;
    ModeTerm term[5];
    Matrix radial[2];
} ModeValues;

ModeValues modes_evaluate(const Modes *modes, const Legendre *legendre, const Tile *tile);
void mode_values_destroy(ModeValues *values);

/* The rows of a matrix that belong to the modes of one degree. */
Matrix modes_rows(const Modes *modes, Matrix matrix, long degree);

/* A_Q: the integrals of Q p_i . conj(p_k) over the ball, in real form if `is_complex`. That must be
 * true where A_Q has an imaginary part, and Q must be semidefinite. */
Matrix modes_form(const Modes *modes, const Legendre *legendre, const Series majorant[ENTRY_COUNT],
                  Region ball, bool is_complex);

/* The values of Q on a tile of its ball. */
void modes_evaluate_majorant(Values values[ENTRY_COUNT], const Series majorant[ENTRY_COUNT],
                             const Tile *tile);

#endif
