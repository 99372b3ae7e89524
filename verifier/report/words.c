#include "verifier/report/words.h"

#include <math.h>

WordsEnds words_ends(Interval x, int digits) {
    WordsEnds text;
    interval_format(text.lower, text.upper, x, digits);
    return text;
}

WordsEnds words_range(const Proof *proof, const Claim *claim, Constant constant, int digits) {
    return words_ends(conclusion_range(proof, claim, constant), digits);
}

/* The ends of a very short interval need all their digits, or they would change places. */
WordsEnds words_factors(const Certificate *certificate) {
    Factors factors = certificate->factors;
    bool is_short = factors.to - factors.from < 1e-10 * (fabs(factors.from) + fabs(factors.to));
    WordsEnds text;
    interval_format_inward(text.lower, text.upper, factors.from, factors.to,
                           is_short ? 20 : WORDS_DIGITS);
    return text;
}

void words_class(FILE *stream, const Claim *claim) {
    Symmetry symmetry = claim->stored->symmetry;
    if (symmetry.wavenumber == 0) {
        (void)fprintf(stream, "axisymmetric%s", symmetry.swirl ? "" : ", swirl-free");
    } else {
        (void)fprintf(stream, "with spherical components ~ exp(%d i phi)", symmetry.wavenumber);
    }
    if (!(symmetry.has[PARITY_EVEN] && symmetry.has[PARITY_ODD])) {
        (void)fprintf(stream, " and %s in z", claim_parity(claim));
    }
}

void words_distances(FILE *stream, const Proof *proof, const Claim *claim, char letter,
                     int number) {
    char difference[64];
    (void)snprintf(difference, sizeof difference, "%c_%d - %c_bar_%d", letter, number, letter,
                   number);
    (void)fprintf(stream, "    |%s| <= %s,   |grad (%s)| <= %s.\n", difference,
                  words_range(proof, claim, CONSTANT_DISTANCE, 3).upper, difference,
                  words_range(proof, claim, CONSTANT_GRADIENT_DISTANCE, 3).upper);
}
