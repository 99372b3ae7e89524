#include "solver/cli/statement.h"

#include "common/limits.h"
#include "common/progress.h"
#include "solver/cli/exact.h"
#include "solver/failure.h"
#include "solver/far_field/far_field.h"
#include "solver/io/atomic_file.h"
#include "solver/terms/sector.h"

#include <float.h>

/* An end of a range lies between these multiples of the forecast's radius from the eigenvalue. */
static const double LEAST_PADDING = 1.5;
static const double MOST_PADDING = 3;

/* What the user means by one coefficient: the number as it was typed, times the amplitude. */
static void intended(mpq_t value, const ProfileName *name, int degree, FarFieldFamily family) {
    char text[EXACT_TEXT_SIZE];
    const char *typed = name->written.typed[family][degree];
    if (name->saved) {
        const FarField *unscaled = spectral_field_far_field(name->saved);
        typed = exact_shortest(text, far_field_get(unscaled, degree, family));
    }
    if (!*typed) {
        exact_read(value, exact_shortest(text, far_field_get(&name->far_field, degree, family)));
        return;
    }
    mpq_t amplitude;
    mpq_init(amplitude);
    exact_read(value, typed);
    exact_read(amplitude, exact_shortest(text, name->identity.amplitude));
    mpq_mul(value, value, amplitude);
    mpq_clear(amplitude);
}

/* The verifier's bound on the distance of the intended far field from the stored one. */
static double intended_distance(const ProfileName *name) {
    double distance = 0;
    mpq_t value;
    mpq_t stored;
    mpq_inits(value, stored, NULL);
    for (int l = 1; l <= FAR_FIELD_MAX_DEGREE; l++) {
        for (FarFieldFamily family = FAR_FIELD_POLOIDAL; family <= FAR_FIELD_TOROIDAL; family++) {
            mpq_set_d(stored, far_field_get(&name->far_field, l, family));
            if (mpq_sgn(stored) != 0) {
                intended(value, name, l, family);
                mpq_sub(value, value, stored);
                const double size = family == FAR_FIELD_POLOIDAL ? l * hypot(l + 1, 1) : l;
                distance += size * fabs(mpq_get_d(value));
            }
        }
    }
    mpq_clears(value, stored, NULL);
    return distance;
}

/* `as_stored` asks for the exact values of the certificate's doubles. */
static void write_far_field(FILE *stream, const ProfileName *name, bool as_stored) {
    static const char *const families[] = {"poloidal", "toroidal"};
    mpq_t value;
    mpq_init(value);
    for (int l = 1; l <= FAR_FIELD_MAX_DEGREE; l++) {
        for (FarFieldFamily family = FAR_FIELD_POLOIDAL; family <= FAR_FIELD_TOROIDAL; family++) {
            const char *typed = name->written.typed[family][l];
            mpq_set_d(value, far_field_get(&name->far_field, l, family));
            if (mpq_sgn(value) == 0) {
                continue;
            }
            (void)fprintf(stream, "coefficient %d %s ", l, families[family]);
            if (as_stored) {
                exact_print(stream, value);
            } else if (*typed && name->identity.amplitude == 1) {
                (void)fputs(typed, stream);
            } else {
                intended(value, name, l, family);
                exact_print(stream, value);
            }
            (void)fputc('\n', stream);
        }
    }
    if (far_field_degree(&name->far_field) == 0) {
        (void)fputs("coefficient 2 poloidal 0\n", stream);
    }
    mpq_clear(value);
}

/* True of the claims about the first profile, on any of its pieces. */
static bool is_about_first(const WitnessForecast *forecast, const WitnessClaim *claim) {
    return forecast->claims[claim->profile].second == forecast->claims[0].second;
}

/* The range holds the eigenvalue of this wavenumber on every piece. */
static void write_eigenvalue(FILE *stream, const WitnessForecast *forecast, int m, double slack) {
    double least = INFINITY;
    double greatest = -INFINITY;
    double radius = 0;
    for (int index = 0; index < forecast->count; index++) {
        const WitnessClaim *claim = &forecast->claims[index];
        if (claim->kind == CLAIM_EIGENPAIR && claim->symmetry.wavenumber == m &&
            is_about_first(forecast, claim)) {
            const double real = claim->lambda[REAL_PART];
            least = fmin(least, claim->piece.degree > 0 ? claim->piece.least : real);
            greatest = fmax(greatest, real);
            radius = fmax(radius, witness_forecast_close_within(forecast, index, slack).radius);
        }
    }
    if (least > greatest) {
        return;
    }
    /* The verifier proves Re lambda < 0, so the range need not reach beyond that. */
    (void)fprintf(stream, "eigenvalue %d", m);
    exact_print_between(stream, least - MOST_PADDING * radius, least - LEAST_PADDING * radius);
    exact_print_between(stream, fmin(greatest + LEAST_PADDING * radius, 0),
                        fmin(greatest + MOST_PADDING * radius, 0));
    (void)fputc('\n', stream);
}

static int dimension_of(const WitnessForecast *forecast, int profile) {
    int dimension = 0;
    for (int index = 0; index < forecast->count; index++) {
        const WitnessClaim *claim = &forecast->claims[index];
        if (claim->kind == CLAIM_CLASS && claim->profile == profile) {
            dimension += claim->count * (claim->symmetry.wavenumber > 0 ? 2 : 1);
        }
    }
    return dimension;
}

/* Profiles are told apart by their symmetry alone: docs/proof.md, "Three solutions". */
typedef struct {
    bool any, even, asymmetric;
} Seen;

static void see(Seen *seen, const WitnessClaim *profile, const FarField *far_field) {
    const bool has_parity = sector_has_parity(&profile->symmetry);
    seen->any = true;
    seen->even |= has_parity;
    seen->asymmetric |= !has_parity && far_field_is_even(far_field);
}

static int distinct(Seen seen) {
    return seen.asymmetric ? 2 + seen.even : seen.any;
}

static void write_solutions(FILE *stream, const WitnessForecast *forecast,
                            const FarField *far_field) {
    Seen all = {0};
    Seen stable = {0};
    for (int index = 0; index < forecast->count; index++) {
        const WitnessClaim *claim = &forecast->claims[index];
        if (claim->kind == CLAIM_PROFILE) {
            see(&all, claim, far_field);
        }
        if (claim->kind != CLAIM_COUNT) {
            continue;
        }
        const int dimension = dimension_of(forecast, claim->profile);
        const bool is_stable = dimension == 0 && claim->below >= 0;
        if (is_stable) {
            see(&stable, &forecast->claims[claim->profile], far_field);
        }
        if (claim->profile == 0 && is_stable) {
            (void)fputs("stable\n", stream);
        } else if (claim->profile == 0 && claim->below == 0) {
            (void)fprintf(stream, "unstable_dimension %d\n", dimension);
        }
    }
    (void)fprintf(stream, "solutions %d\n", distinct(all));
    if (distinct(all) > 1 && distinct(stable) > 0) {
        (void)fprintf(stream, "stable_solutions %d\n", distinct(stable));
    }
}

/* The certificate must cover the range, so its ends go inward, by no more than rounding. */
static void write_factors(FILE *stream, Factors factors) {
    const double rounding = 8 * DBL_EPSILON;
    const double middle = factors.from / 2 + factors.to / 2;
    (void)fputs("factor", stream);
    exact_print_between(stream, factors.from,
                        fmin(factors.from + rounding * fabs(factors.from), middle));
    exact_print_between(stream, fmax(factors.to - rounding * fabs(factors.to), middle), factors.to);
    (void)fputc('\n', stream);
}

/* The range must hold the certificate's, so its ends go outward. */
static void write_bifurcation(FILE *stream, const CertifyResult *result) {
    const Factors factors = result->factors;
    const double room = (factors.to - factors.from) / 8;
    (void)fprintf(stream, "bifurcation %s %d", certify_crossing_kind(&result->crossing),
                  result->crossing.symmetry.wavenumber);
    exact_print_between(stream, factors.from - room, factors.from);
    exact_print_between(stream, factors.to, factors.to + room);
    (void)fputc('\n', stream);
}

static void write_claims(FILE *stream, const CertifyResult *result, const ProfileName *name,
                         double slack) {
    const WitnessForecast *forecast = &result->forecast;
    for (int index = 0; index < forecast->count; index++) {
        if (forecast->claims[index].kind == CLAIM_BIFURCATION) {
            write_bifurcation(stream, result);
            return;
        }
    }
    if (result->factors.from < result->factors.to) {
        write_factors(stream, result->factors);
    }
    for (int m = 0; m <= LIMIT_WAVENUMBER; m++) {
        write_eigenvalue(stream, forecast, m, slack);
    }
    write_solutions(stream, forecast, &name->far_field);
}

PetscErrorCode statement_write(const char *path, const CertifyResult *result,
                               const ProfileName *name) {
    const double distance = intended_distance(name);
    const bool as_stored = distance > witness_forecast_neighbourhood(&result->forecast) / 2;
    if (as_stored) {
        progress_note("the theorem may not reach the coefficients as they were given, so the "
                      "statement has the nearest doubles");
    }
    IoAtomicFile file;
    Error error;
    CHECK_COMMON(io_atomic_open(&file, path, &error), PETSC_ERR_SYS, error);
    write_far_field(file.stream, name, as_stored);
    write_claims(file.stream, result, name, as_stored ? 0 : distance);
    CHECK_COMMON(io_atomic_commit(&file, &error), PETSC_ERR_SYS, error);
    return 0;
}
