#include "solver/witness/piece.h"

#include "solver/spectral/polynomial.h"

enum { LIKELY_DEGREE = 2 };

int piece_degree(const SpectralField *tables) {
    return spectral_polynomial_of(tables).degree;
}

double piece_greatest_real_part(const SpectralField *tables) {
    double greatest = creal(spectral_field_scalar(tables, 0));
    for (int k = 1; k <= piece_degree(tables); k++) {
        greatest += fabs(creal(spectral_field_scalar(tables, k)));
    }
    return greatest;
}

double piece_likely_loss(int degree, int power) {
    const int whole = degree > 0 ? degree + power * LIKELY_DEGREE : 0;
    return witness_forecast_between(whole, whole + 1);
}

void piece_widen(WitnessConstants *constants, int degree, int witness_degree) {
    const int nodes = degree + witness_degree + 1;
    const double of_norms = witness_forecast_between(witness_degree, nodes);
    constants->k7 *= witness_forecast_between(nodes - 1, nodes);
    constants->g0 *= of_norms;
    constants->g1 *= of_norms;
    constants->m0 *= of_norms;
}

/* The control points enclose the eigenvalue. */
static PetscErrorCode describe_eigenvalue(WitnessClaim *figures, const SpectralPolynomial *mode) {
    WitnessPiece *piece = &figures->piece;
    SpectralField *points = NULL;
    PetscCall(spectral_polynomial_control_points(&points, mode));
    piece->ends[0] = piece->least = creal(spectral_field_scalar(points, 0));
    piece->ends[1] = creal(spectral_field_scalar(points, mode->degree));
    figures->lambda[REAL_PART] = piece->least;
    figures->lambda[IMAGINARY_PART] = cimag(spectral_field_scalar(mode->tables, 0));
    figures->spread = 0;
    for (int k = 0; k <= mode->degree; k++) {
        const double complex lambda = spectral_field_scalar(points, k);
        piece->least = fmin(piece->least, creal(lambda));
        figures->lambda[REAL_PART] = fmax(figures->lambda[REAL_PART], creal(lambda));
        figures->spread =
            fmax(figures->spread, fabs(cimag(lambda) - figures->lambda[IMAGINARY_PART]));
    }
    return spectral_field_destroy(&points);
}

/* Adds one table's share to the bounds on the norms. Only the first raises a lower bound. */
static PetscErrorCode add_table(WitnessClaim *figures, const SpectralField *table, double sign) {
    double odd = 0;
    double even = 0;
    double speed = 0;
    if (figures->second) {
        PetscCall(spectral_field_norm(&odd, table, PARITY_ODD));
        figures->asymmetry += sign * odd;
    } else if (figures->kind == CLAIM_EIGENPAIR) {
        PetscCall(spectral_field_norm(&odd, table, PARITY_ODD));
        PetscCall(spectral_field_norm(&even, table, PARITY_EVEN));
        PetscCall(witness_greatest_speed(&speed, table));
        figures->piece.norm_loss -= sign * hypot(even, odd);
        figures->greatest_speed += speed;
    }
    return 0;
}

PetscErrorCode witness_piece_describe(WitnessClaim *figures, const SpectralField *tables) {
    const SpectralPolynomial polynomial = spectral_polynomial_of(tables);
    figures->symmetry = spectral_field_space(tables)->symmetry;
    figures->piece.degree = polynomial.degree;
    figures->asymmetry = figures->greatest_speed = 0;
    if (figures->kind == CLAIM_EIGENPAIR) {
        figures->piece.norm_loss = 1;
        PetscCall(describe_eigenvalue(figures, &polynomial));
    }
    for (int k = 0; k <= polynomial.degree; k++) {
        SpectralField *table = NULL;
        PetscCall(spectral_polynomial_table(&table, &polynomial, k));
        PetscCall(add_table(figures, table, k == 0 ? 1 : -1));
        PetscCall(spectral_field_destroy(&table));
    }
    return 0;
}
