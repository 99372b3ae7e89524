#include "solver/cli/forecast.h"

#include "solver/io/json.h"
#include "solver/terms/sector.h"
#include "solver/terms/stability.h"

#include <stddef.h>

/* All figures of one claim. */
typedef struct {
    WitnessClaim claim;
    WitnessClosing closing;
} Figures;

typedef struct {
    const char *label, *key, *need;
    size_t offset;     /* in Figures */
    bool of_eigenpair; /* a profile has no such figure */
} Row;

#define AT(member) offsetof(Figures, member)
static const Row ROWS[] = {{"residual", "residual", "", AT(claim.residual), false},
                           {"R0", "R0", "", AT(claim.constants.radius), false},
                           {"sup Q", "sup_Q", "", AT(claim.constants.supremum), false},
                           {"cut-off", "cutoff", "", AT(claim.constants.cutoff), false},
                           {"ball modes", "modes", "", AT(claim.constants.modes), false},
                           {"rank", "rank", "", AT(claim.constants.rank), false},
                           {"eta1", "eta1", "", AT(claim.constants.eta1), false},
                           {"eta2", "eta2", "", AT(claim.constants.eta2), false},
                           {"K5", "K5", "", AT(claim.constants.k5), false},
                           {"K6", "K6", "", AT(claim.constants.k6), false},
                           {"K7", "K7", "", AT(claim.constants.k7), false},
                           {"g0", "g0", "", AT(claim.constants.g0), false},
                           {"g1", "g1", "", AT(claim.constants.g1), false},
                           {"M1", "M1", "< 1", AT(closing.m1), false},
                           {"c0", "c0", "> 0", AT(closing.c0), false},
                           {"M3", "M3", "", AT(closing.m3), false},
                           {"load", "load", "< 1", AT(closing.load), false},
                           {"distance to exact", "distance", "", AT(closing.distance), false},
                           {"sup |v|", "sup_v", "", AT(claim.greatest_speed), true},
                           {"M0", "M0", "", AT(claim.constants.m0), true},
                           {"M5", "M5", "> 0", AT(closing.m5), true}};
enum { ROW_COUNT = sizeof ROWS / sizeof *ROWS };

static bool has_column(const WitnessClaim *claim) {
    return claim->kind == CLAIM_PROFILE || claim->kind == CLAIM_EIGENPAIR;
}

/* NaN if the claim has no such figure. */
static double value_of(const WitnessForecast *forecast, int index, const Row *row) {
    const Figures figures = {forecast->claims[index], witness_forecast_close(forecast, index)};
    const ClaimKind kind = figures.claim.kind;
    const bool is_of_field = row->offset == AT(claim.residual) ||
                             row->offset == AT(claim.greatest_speed) ||
                             row->offset == AT(claim.constants.m0);
    if ((kind == CLAIM_PROFILE && row->of_eigenpair) ||
        (is_of_field && !has_column(&figures.claim))) {
        return NAN;
    }
    return *(const double *)((const char *)&figures + row->offset);
}

static void print_row(FILE *stream, const WitnessForecast *forecast, const Row *row) {
    fprintf(stream, "%-18s", row->label);
    for (int index = 0; index < forecast->count; index++) {
        if (has_column(&forecast->claims[index])) {
            const double value = value_of(forecast, index, row);
            fprintf(stream, isnan(value) ? "              -" : " %14.4g", value);
        }
    }
    fprintf(stream, "%s%s\n", row->need[0] ? "   " : "", row->need);
}

static void print_columns(FILE *stream, const WitnessForecast *forecast) {
    char name[WITNESS_NAME_SIZE];
    bool has_eigenpair = false;
    fprintf(stream, "%-18s", "");
    for (int index = 0; index < forecast->count; index++) {
        has_eigenpair = has_eigenpair || forecast->claims[index].kind == CLAIM_EIGENPAIR;
        if (has_column(&forecast->claims[index])) {
            fprintf(stream, " %14s", witness_forecast_name(name, forecast, index));
        }
    }
    fprintf(stream, "   needs\n");
    for (const Row *row = ROWS; row < ROWS + ROW_COUNT; row++) {
        if (has_eigenpair || !row->of_eigenpair) {
            print_row(stream, forecast, row);
        }
    }
}

static void print_class(FILE *stream, const WitnessForecast *forecast, int index) {
    const WitnessClaim *claim = &forecast->claims[index];
    const WitnessClosing closing = witness_forecast_close(forecast, index);
    const double values[] = {claim->constants.k7, claim->constants.g0, closing.m1, closing.c0,
                             closing.m5};
    const bool is_tail = claim->kind == CLAIM_TAIL;
    fprintf(stream, "%4d %-6s %6d %6g", claim->symmetry.wavenumber,
            is_tail ? "and up" : sector_parity_name(&claim->symmetry), claim->count,
            claim->constants.rank);
    for (size_t k = 0; k < sizeof values / sizeof *values; k++) {
        fprintf(stream, isnan(values[k]) ? "          -" : " %10.4g", values[k]);
    }
    fprintf(stream, "\n");
}

static void print_classes(FILE *stream, const WitnessForecast *forecast, int profile) {
    static const ClaimKind kinds[] = {CLAIM_CLASS, CLAIM_TAIL};
    char name[WITNESS_NAME_SIZE];
    fprintf(stream, "\nClasses of the %s\n%4s %-6s %6s %6s %10s %10s %10s %10s %10s\n",
            witness_forecast_name(name, forecast, profile), "m", "parity", "count", "rank", "K7",
            "g0", "M1 < 1", "c0 > 0", "M5 > 0");
    for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++) {
        for (int index = 0; index < forecast->count; index++) {
            const WitnessClaim *claim = &forecast->claims[index];
            if (claim->kind == kinds[k] && claim->profile == profile) {
                print_class(stream, forecast, index);
            }
        }
    }
}

/* A gap below zero does not show stability, nor a count above it instability. */
static Stability stability_of(const WitnessClaim *count) {
    return stability_judge(count->count > 0 && count->below <= 0,
                           count->count > 0 || count->below < 0);
}

void forecast_print_conclusion(FILE *stream, const WitnessForecast *forecast, int index) {
    const WitnessClaim *claim = &forecast->claims[index];
    char name[WITNESS_NAME_SIZE];
    if (claim->kind == CLAIM_EIGENPAIR) {
        const double radius = witness_forecast_close(forecast, index).radius;
        fprintf(stream, "lambda = %.12f", claim->lambda[REAL_PART]);
        if (claim->lambda[IMAGINARY_PART] != 0) {
            fprintf(stream, " %+.12fi", claim->lambda[IMAGINARY_PART]);
        }
        if (isfinite(radius)) {
            fprintf(stream, " +- %.1e", radius);
        }
        fprintf(stream, "\n");
    } else if (claim->kind == CLAIM_COUNT) {
        const Stability stability = stability_of(claim);
        fprintf(stream, "The %s has %d eigenvalue%s with Re lambda < %g",
                witness_forecast_name(name, forecast, claim->profile), claim->count,
                claim->count == 1 ? "" : "s", claim->below);
        if (stability != STABILITY_UNRESOLVED) {
            fprintf(stream, ": it is %s", stability_name(stability));
        }
        fprintf(stream, ".\n");
    } else if (claim->second) {
        fprintf(stream, "asymmetry = %.6f\n", claim->asymmetry);
    }
}

void forecast_print(FILE *stream, const WitnessForecast *forecast) {
    Error reason;
    const bool passes = witness_forecast_passes(forecast, &reason);
    fprintf(stream, "Forecast of the proof, in floating point\n\n");
    print_columns(stream, forecast);
    for (int index = 0; index < forecast->count; index++) {
        if (forecast->claims[index].kind == CLAIM_COUNT) {
            print_classes(stream, forecast, forecast->claims[index].profile);
        }
    }
    fprintf(stream, "\n");
    for (int index = 0; index < forecast->count; index++) {
        const WitnessClaim *claim = &forecast->claims[index];
        if (claim->kind != CLAIM_COUNT || (passes && claim->known)) {
            forecast_print_conclusion(stream, forecast, index);
        }
    }
    fprintf(stream, "The closing inequalities %s.\n", passes ? "hold" : "fail");
}

static json_t *number_json(double value) {
    return isfinite(value) ? json_real(value) : json_null();
}

/* Takes both over, and returns the object with the members of the second. */
static json_t *merge(json_t *object, json_t *members) {
    if (json_object_update_new(object, members) != 0) {
        json_decref(object);
        return NULL;
    }
    return object;
}

static json_t *figures_json(const WitnessForecast *forecast, int index) {
    if (!forecast->claims[index].known) {
        return json_null();
    }
    json_t *figures = json_object();
    for (const Row *row = ROWS; row < ROWS + ROW_COUNT; row++) {
        figures = merge(figures,
                        json_pack("{s:o}", row->key, number_json(value_of(forecast, index, row))));
    }
    return figures;
}

static json_t *own_members_json(const WitnessForecast *forecast, int index) {
    const WitnessClaim *claim = &forecast->claims[index];
    const int m = claim->symmetry.wavenumber;
    const char *parity = sector_parity_name(&claim->symmetry);
    const double radius = claim->known ? witness_forecast_close(forecast, index).radius : NAN;
    switch (claim->kind) {
    case CLAIM_PROFILE:
        return json_pack("{s:s, s:b, s:o, s:o}", "parity", parity, "swirl", claim->symmetry.swirl,
                         "residual", number_json(claim->residual), "asymmetry",
                         number_json(claim->second && claim->known ? claim->asymmetry : NAN));
    case CLAIM_EIGENPAIR:
        return json_pack("{s:i, s:s, s:o, s:o, s:o}", "m", m, "parity", parity, "lambda",
                         number_json(claim->lambda[REAL_PART]), "lambda_imaginary",
                         number_json(claim->lambda[IMAGINARY_PART]), "radius", number_json(radius));
    case CLAIM_CLASS:
        return json_pack("{s:i, s:s, s:o}", "m", m, "parity", parity, "count",
                         claim->known ? json_integer(claim->count) : json_null());
    case CLAIM_RESOLVENT:
    case CLAIM_BIFURCATION:
        return json_pack("{s:i, s:s}", "m", m, "parity", parity);
    case CLAIM_TAIL:
        return json_pack("{s:i}", "m", m);
    default:
        return json_object();
    }
}

/* The members that a claim has only if its profile is on a piece of factors. */
static json_t *piece_json(const WitnessForecast *forecast, int index) {
    const WitnessClaim *claim = &forecast->claims[index];
    const Factors piece = forecast->claims[claim->profile].piece.factors;
    if (!(piece.from < piece.to)) {
        return json_object();
    }
    json_t *members = json_pack("{s:[f, f], s:i, s:i}", "piece", piece.from, piece.to, "degree",
                                claim->piece.degree, "witness_degree", claim->witness_degree);
    if (claim->kind == CLAIM_EIGENPAIR) {
        members = merge(members, json_pack("{s:[f, f]}", "lambda_ends", claim->piece.ends[0],
                                           claim->piece.ends[1]));
    }
    return members;
}

json_t *forecast_claims_json(const WitnessForecast *forecast) {
    json_t *list = json_array();
    for (int index = 0; index < forecast->count; index++) {
        const WitnessClaim *claim = &forecast->claims[index];
        json_t *object = json_pack("{s:s, s:i}", "kind", claim_kind_name(claim->kind), "profile",
                                   claim->profile);
        object = merge(object, own_members_json(forecast, index));
        object = merge(object, piece_json(forecast, index));
        if (witness_forecast_closes(claim->kind)) {
            object = merge(object, json_pack("{s:o}", "forecast", figures_json(forecast, index)));
        }
        list = io_json_push(list, object);
    }
    return list;
}

static json_t *count_json(const WitnessForecast *forecast, const WitnessClaim *count) {
    json_t *classes = json_array();
    for (int index = 0; index < forecast->count; index++) {
        const WitnessClaim *claim = &forecast->claims[index];
        if (claim->kind == CLAIM_CLASS && claim->profile == count->profile && claim->count > 0) {
            classes = io_json_push(classes, own_members_json(forecast, index));
        }
    }
    return json_pack("{s:i, s:f, s:i, s:s, s:o}", "profile", count->profile, "below", count->below,
                     "dimension", count->count, "stability", stability_name(stability_of(count)),
                     "classes", classes);
}

json_t *forecast_counts_json(const WitnessForecast *forecast) {
    json_t *list = json_array();
    Error reason;
    const bool passes = witness_forecast_passes(forecast, &reason);
    for (int index = 0; passes && index < forecast->count; index++) {
        if (forecast->claims[index].kind == CLAIM_COUNT && forecast->claims[index].known) {
            list = io_json_push(list, count_json(forecast, &forecast->claims[index]));
        }
    }
    return list;
}
