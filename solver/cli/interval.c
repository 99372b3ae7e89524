#include "solver/cli/interval.h"

#include "solver/cli/forecast.h"
#include "solver/terms/sector.h"

enum { WORD_SIZE = 48 };

static bool has_bifurcation(const WitnessForecast *forecast) {
    for (int index = 0; index < forecast->count; index++) {
        if (forecast->claims[index].kind == CLAIM_BIFURCATION) {
            return true;
        }
    }
    return false;
}

static void print_row(FILE *stream, const WitnessForecast *forecast, int index) {
    const WitnessClaim *claim = &forecast->claims[index];
    const WitnessClosing closing = witness_forecast_close(forecast, index);
    const double values[] = {claim->piece.degree > 0 ? claim->residual : NAN,
                             claim->constants.k7,
                             claim->constants.g0,
                             closing.m1,
                             closing.c0,
                             closing.m5,
                             closing.load};
    char name[WITNESS_NAME_SIZE];
    char degrees[WORD_SIZE];
    if (claim->piece.degree > 0) {
        (void)snprintf(degrees, sizeof degrees, "%d, %d", claim->piece.degree,
                       claim->witness_degree);
    } else {
        (void)snprintf(degrees, sizeof degrees, "%d", claim->witness_degree);
    }
    fprintf(stream, "%-20s %7s %5g", witness_forecast_name(name, forecast, index), degrees,
            claim->constants.rank);
    for (size_t k = 0; k < sizeof values / sizeof *values; k++) {
        fprintf(stream, isnan(values[k]) ? "         -" : " %9.3g", values[k]);
    }
    fprintf(stream, "\n");
}

static void print_eigenvalue(FILE *stream, const WitnessForecast *forecast, int index) {
    const WitnessClaim *claim = &forecast->claims[index];
    fprintf(stream, "m = %d: Re lambda goes from %.6g to %.6g, +- %.1e", claim->symmetry.wavenumber,
            claim->piece.ends[0], claim->piece.ends[1],
            witness_forecast_close(forecast, index).radius);
    if (claim->lambda[IMAGINARY_PART] != 0) {
        fprintf(stream, ", and Im lambda is %.6g +- %.1e", claim->lambda[IMAGINARY_PART],
                claim->spread);
    }
    fprintf(stream, "\n");
}

static void print_piece(FILE *stream, const WitnessForecast *forecast, int profile) {
    const Factors piece = forecast->claims[profile].piece.factors;
    fprintf(stream, "\nFactors %.10g to %.10g\n", piece.from, piece.to);
    fprintf(stream, "%-20s %7s %5s %9s %9s %9s %9s %9s %9s %9s\n", "", "degrees", "rank",
            "residual", "K7", "g0", "M1 < 1", "c0 > 0", "M5 > 0", "load < 1");
    for (int index = profile; index < forecast->count; index++) {
        const WitnessClaim *claim = &forecast->claims[index];
        if (claim->profile == profile && witness_forecast_closes(claim->kind)) {
            print_row(stream, forecast, index);
        }
    }
    for (int index = profile; index < forecast->count; index++) {
        const WitnessClaim *claim = &forecast->claims[index];
        if (claim->profile == profile && claim->kind == CLAIM_EIGENPAIR) {
            print_eigenvalue(stream, forecast, index);
        } else if (claim->profile == profile && claim->second) {
            fprintf(stream, "asymmetry >= %.6f\n", claim->asymmetry);
        } else if (claim->profile == profile) {
            forecast_print_conclusion(stream, forecast, index);
        }
    }
}

void interval_print(FILE *stream, const CertifyResult *result) {
    const WitnessForecast *forecast = &result->forecast;
    const CertifyCrossing *crossing = &result->crossing;
    fprintf(stream, "Forecast of the proof, in floating point\n");
    for (int index = 0; index < forecast->count; index++) {
        if (forecast->claims[index].kind == CLAIM_PROFILE) {
            print_piece(stream, forecast, index);
        }
    }
    fprintf(stream, "\n");
    if (has_bifurcation(forecast)) {
        fprintf(stream, "A bifurcation of the kind \"%s\", with m = %d, lies at the factor %.8g.\n",
                certify_crossing_kind(crossing), crossing->symmetry.wavenumber, crossing->factor);
    }
    fprintf(stream, "The closing inequalities hold for every factor from %.10g to %.10g.\n",
            result->factors.from, result->factors.to);
}

/* How many words an option takes that starts with this one: "--to" takes two, "--to=1" one, and any
 * other word none. */
static int words_of_option(const char *word, const char *option) {
    const size_t length = strlen(option);
    if (strncmp(word, option, length) != 0) {
        return 0;
    }
    return word[length] == '\0' ? 2 : word[length] == '=';
}

/* The words of this run, with the ends of a part in the place of the first of --from and --to.
 * NULL is out of memory. */
static char *command_for(Factors part, const Invocation *invocation) {
    char from[WORD_SIZE];
    char to[WORD_SIZE];
    char *ends[] = {"--from", from, "--to", to};
    (void)snprintf(from, sizeof from, "%.12g", part.from);
    (void)snprintf(to, sizeof to, "%.12g", part.to);
    int count = 0;
    while (invocation->words[count]) {
        count++;
    }
    char **words = (char **)malloc(count * sizeof *words + sizeof ends);
    if (!words) {
        return NULL;
    }
    int kept = 0;
    bool placed = false;
    for (int i = 0; i < count;) {
        char *word = invocation->words[i];
        const int replaced = words_of_option(word, "--from") + words_of_option(word, "--to");
        if (replaced == 0) {
            words[kept++] = word;
        } else if (!placed) {
            memcpy((void *)(words + kept), (void *)ends, sizeof ends);
            kept += sizeof ends / sizeof *ends;
            placed = true;
        }
        i += PetscMax(replaced, 1);
    }
    char *command = options_join_words(kept, words);
    free((void *)words);
    return command;
}

void interval_advise(Error *reason, const CertifyResult *result, const Invocation *invocation) {
    for (int k = 0; k < result->part_count; k++) {
        const Error before = *reason;
        const Factors part = result->parts[k];
        char *command = command_for(part, invocation);
        error_set(reason, "%s. For the part from %.12g to %.12g, run: %s", before.message,
                  part.from, part.to, command ? command : "the same with these ends");
        free(command);
    }
}

static json_t *crossing_json(const CertifyResult *result) {
    const CertifyCrossing *crossing = &result->crossing;
    if (!crossing->found) {
        return json_null();
    }
    const bool proves = has_bifurcation(&result->forecast);
    return json_pack("{s:f, s:i, s:s, s:f, s:f, s:s?}", "factor", crossing->factor, "m",
                     crossing->symmetry.wavenumber, "parity",
                     sector_parity_name(&crossing->symmetry), "imaginary", crossing->frequency,
                     "rate", crossing->slope, "kind",
                     proves ? certify_crossing_kind(crossing) : NULL);
}

json_t *interval_json(const CertifyResult *result, const Invocation *invocation) {
    const Factors factors = result->factors;
    json_t *parts = json_array();
    for (int k = 0; k < result->part_count; k++) {
        char *command = command_for(result->parts[k], invocation);
        parts = io_json_push(parts, json_pack("{s:f, s:f, s:o}", "from", result->parts[k].from,
                                              "to", result->parts[k].to, "command",
                                              command ? io_json_escape(command) : NULL));
        free(command);
    }
    return json_pack("{s:o, s:o, s:o}", "factor",
                     factors.from < factors.to ? json_pack("[f, f]", factors.from, factors.to)
                                               : json_null(),
                     "crossing", crossing_json(result), "provable", parts);
}
