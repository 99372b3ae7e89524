#include "verifier/claims/bifurcation/bifurcation.h"

#include "verifier/report/words.h"

const char *bifurcation_name(const Claim *critical) {
    if (critical->stored->symmetry.wavenumber == 0) {
        return "pitchfork";
    }
    return critical->is_complex ? "rotating" : "circle";
}

static void describe_wave(FILE *stream, const Claim *critical) {
    int m = critical->stored->symmetry.wavenumber;
    Interval frequency = claim_get(critical, CONSTANT_LAMBDA_IMAGINARY);
    WordsEnds speed = words_ends(interval_div(frequency, interval_exact(-m)), 6);
    (void)fprintf(
        stream,
        "a rotating wave: a field V that is not axisymmetric, and a number Omega != 0, with\n"
        "    -V/2 - x.grad V/2 - Laplace V + V.grad V + Omega dV/dphi + grad P = 0.\n"
        "As e tends to 0, Omega comes arbitrarily near [%s, %s]. V, turned through the\n"
        "angle -Omega log t, gives a second solution with the initial velocity s A / r. It is\n"
        "discretely self-similar, with the factor exp(pi / (%d |Omega|)), and not "
        "self-similar.\n",
        speed.lower, speed.upper, m);
}

void bifurcation_describe(FILE *stream, const Proof *proof, const Claim *claim) {
    const Claim *critical = bifurcation_critical(proof, claim);
    int m = critical->stored->symmetry.wavenumber;
    WordsEnds factor = words_ends(claim_get(claim, CONSTANT_FACTOR), WORDS_DIGITS);
    (void)fprintf(
        stream,
        "\nThe eigenvalue of v_%d is simple within its class, and crosses Re lambda = 0 at a\n"
        "factor in [%s, %s].\n"
        "New solutions branch off there. For every small e > 0 there is a factor s in that\n"
        "interval whose far field has, at the distance e (1 + O(e)) from U_%d in L2,\n",
        critical->index, factor.lower, factor.upper, conclusion_solution(claim));
    if (m == 0) {
        (void)fputs("two profiles of no parity, which are mirror images of each other.\n", stream);
    } else if (!critical->is_complex) {
        (void)fputs("a profile that is not axisymmetric. Its rotations about the axis are a whole\n"
                    "circle of self-similar solutions with one axisymmetric initial velocity.\n",
                    stream);
    } else {
        describe_wave(stream, critical);
    }
    (void)fputs(
        "It is not claimed on which side of the crossing they lie, that they form a curve, or\n"
        "that they are stable.\n",
        stream);
}
