/* The witness of the count in one class. */
#include "solver/witness/count.h"

#include "common/progress.h"
#include "solver/solve/piece.h"
#include "solver/terms/sector.h"
#include "solver/witness/deflation.h"
#include "solver/witness/piece.h"

/* The shares of 1/4 - below that eta1 and eta2 take, and the share of the rest that K7 may. */
static const double ETA1_SHARE = 0.78, ETA2_SHARE = 0.02, DEFECT_SHARE = 0.75;

/* A defect that misses its aim will do if c0 keeps this share. */
static const double LEAST_GAP_SHARE = 0.1;

/* A class that fails is blamed on an eigenvalue if one is so near the line. */
static const double NEAR_LINE = 0.01;

/* Rounding to single precision adds about 1e-6 g0 to K7. */
static const double SINGLE_PRECISION_NORM = 300;

double witness_count_eta1(double below) {
    return ETA1_SHARE * (0.25 - below);
}

double witness_count_eta2(double below) {
    return ETA2_SHARE * (0.25 - below);
}

static void keep_pressures(Blocks *blocks) {
    for (int block = 0; block < 4; block++) {
        Fields *fields = &blocks->block[block / 2][block % 2];
        array_destroy(&fields->poloidal);
        array_destroy(&fields->toroidal);
        array_destroy(&fields->axial);
    }
}

static PetscErrorCode store(StoredClaim *claim, const SolveLyapunov *lyapunov) {
    const size_t rank = spectral_field_count(lyapunov->fields) / (lyapunov->degree + 1);
    claim->inverse.degree = lyapunov->degree;
    PetscCall(spectral_field_to_blocks(&claim->lyapunov.gradients, lyapunov->gradients));
    keep_pressures(&claim->lyapunov.gradients);
    witness_round_to_single(&claim->lyapunov.gradients);
    claim->lyapunov.count = lyapunov->count;
    if (rank == 0) {
        return 0;
    }
    PetscCall(spectral_field_to_blocks(&claim->inverse.responses, lyapunov->fields));
    if (lyapunov->norm < SINGLE_PRECISION_NORM) {
        witness_round_to_single(&claim->inverse.responses);
    }
    PetscCall(table_create(&claim->lyapunov.weights, 1, 1, rank));
    for (size_t j = 0; j < rank; j++) {
        claim->lyapunov.weights.values[j] = copysign(1, lyapunov->eigenvalues[j]);
    }
    return 0;
}

/* The fields follow the strain, as Q does. This is a little less than most classes need. */
static SpectralResolution first_resolution(const StoredMajorant *majorant, Symmetry symmetry) {
    const int degree = symmetry.wavenumber + (int)majorant->entries.rows;
    return (SpectralResolution){2 * (int)majorant->entries.columns, degree + degree % 2};
}

/* `nearest` receives the real part of the eigenvalue that is nearest to the line. */
static PetscErrorCode solve(WitnessCount *count, double *nearest, Deflation *deflation,
                            const SpectralField *profile, const WitnessOptions *options) {
    WitnessConstants *constants = &count->constants;
    const Symmetry symmetry = count->stored.symmetry;
    const double below = count->stored.below;
    const int degree = piece_degree(profile);
    const double aim = DEFECT_SHARE * witness_forecast_gap(constants, below);
    const SolveSources sources =
        deflation_sources(deflation, aim / piece_likely_loss(degree, 2), options);
    const SolveLyapunovRequest request = {
        symmetry, below, .resolution = first_resolution(deflation->majorant, symmetry)};
    SolveLyapunov lyapunov;
    if (degree > 0) {
        PetscCall(solve_piece_lyapunov(&lyapunov, profile, &request, &sources));
    } else {
        PetscCall(solve_lyapunov(&lyapunov, profile, &request, &sources));
    }
    constants->k7 = lyapunov.defect;
    constants->g0 = lyapunov.norm;
    constants->g1 = lyapunov.gradient_norm;
    piece_widen(constants, degree, 2 * lyapunov.degree);
    *nearest = creal(lyapunov.nearest);
    const SpectralResolution resolution = spectral_field_space(lyapunov.fields)->resolution;
    progress_note("witness: %.0f directions, %zu fields of %d terms to degree %d, K7 = %.3f, "
                  "g0 = %.3g, count %d",
                  constants->rank, spectral_field_count(lyapunov.fields) / (lyapunov.degree + 1),
                  resolution.terms, resolution.degree, constants->k7, constants->g0,
                  lyapunov.count);
    PetscCall(store(&count->stored, &lyapunov));
    return solve_lyapunov_destroy(&lyapunov);
}

/* Explains why a class leaves too little of the gap, if it does. */
static PetscErrorCode judge(const WitnessCount *count, double nearest) {
    const WitnessConstants *constants = &count->constants;
    const Symmetry *symmetry = &count->stored.symmetry;
    const double below = count->stored.below;
    const double m1 = constants->k5 + constants->k6;
    const double c0 = witness_forecast_gap(constants, below);
    char name[64];
    snprintf(name, sizeof name, "the class m = %d, parity %s, cannot be counted",
             symmetry->wavenumber, sector_parity_name(symmetry));
    PetscCheck(m1 < 1, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "%s: M1 = %.3f with %g ball modes. The strain is too strong for a certificate of "
               "this size: try a smaller --below, or a smaller far field",
               name, m1, constants->modes);
    if (c0 > LEAST_GAP_SHARE * (c0 + constants->k7) && constants->g0 < SOLVE_LYAPUNOV_NORM) {
        return 0;
    }
    PetscCheck(fabs(nearest - below) > NEAR_LINE, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "%s: an eigenvalue with a real part of about %.4f is too near the line "
               "Re lambda = %g. Try another --below, or a slightly different far field",
               name, nearest, below);
    SETERRQ(PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
            "%s: its Lyapunov operator has the norm %.3g and the defect K7 = %.3g, which leaves "
            "c0 = %.3g. Try a slightly different --below, or a smaller --eta1",
            name, constants->g0, constants->k7, c0);
}

PetscErrorCode witness_class_build(WitnessCount *count, const WitnessMajorant *majorant,
                                   const SpectralField *profile, Symmetry symmetry, double below,
                                   const WitnessOptions *options) {
    symmetry.swirl = true;
    *count = (WitnessCount){
        .stored = {
            .kind = CLAIM_CLASS, .symmetry = symmetry, .below = below, .inverse.present = true}};
    const WitnessConstants *constants = &count->constants;
    Deflation deflation;
    PetscCall(deflation_create(&deflation, &count->stored.inverse, &count->constants, majorant,
                               spectral_field_space(profile)->kappa, symmetry,
                               (DeflationAim){WITNESS_CONTRACTION, true}, options));
    double nearest = INFINITY;
    if (constants->rank > 0 && constants->k5 + constants->k6 < 1) {
        PetscCall(solve(count, &nearest, &deflation, profile, options));
    } else {
        progress_note("witness: %.0f directions, M1 = %.3f", constants->rank,
                      constants->k5 + constants->k6);
    }
    deflation_destroy(&deflation);
    return judge(count, nearest);
}
