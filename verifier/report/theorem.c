/* The theorem, put together from the claims of a complete proof. */
#include "verifier/report/report.h"

typedef struct {
    char lower[INTERVAL_TEXT], upper[INTERVAL_TEXT];
} Ends;

static Ends ends(const Claim *claim, Constant constant, int digits) {
    Ends text;
    interval_format(text.lower, text.upper, claim_get(claim, constant), digits);
    return text;
}

static void write_datum(FILE *stream, const FarField *far_field) {
    (void)fputs(
        "\nTheorem. Let P_l = P_l(cos theta) be the Legendre polynomials and ' = d/dtheta. In\n"
        "spherical components, and with each decimal read as the nearest double, let\n",
        stream);
    const char *lead = "A =";
    for (int i = 2; i <= 2 * FAR_FIELD_MAX_DEGREE + 1; i++) {
        int l = i / 2;
        double coefficient = i % 2 == 0 ? far_field->coefficient[l] : far_field->odd[l];
        if (coefficient != 0.0 && (l + i) % 2 == 0) {
            (void)fprintf(stream, "    %s %.17g (%d P_%d, P_%d', 0)\n", lead, coefficient,
                          l * (l + 1), l, l);
        } else if (coefficient != 0.0) {
            (void)fprintf(stream, "    %s %.17g (0, 0, P_%d')\n", lead, coefficient, l);
        }
        lead = coefficient != 0.0 ? "  +" : lead;
    }
    (void)fputs("A profile is a divergence-free field U with\n"
                "    -U/2 - x.grad U/2 - Laplace U + U.grad U + grad P = 0\n"
                "in distributions, where P is Leray's pressure, and with U - U_bar in H1(R^3). The "
                "stored U_bar\n"
                "is Lipschitz, and grad^j (U_bar - A / r) = O(r^(-3-j)) for every j. So U(x / sqrt "
                "t) / sqrt t\n"
                "is a self-similar Navier-Stokes solution with the initial velocity A / r. Norms "
                "are in L2(R^3).\n",
                stream);
}

static void write_class(FILE *stream, Symmetry symmetry) {
    bool both = symmetry.has[PARITY_EVEN] && symmetry.has[PARITY_ODD];
    if (symmetry.wavenumber == 0) {
        (void)fprintf(stream, "axisymmetric%s", symmetry.swirl ? "" : ", swirl-free");
    } else {
        (void)fprintf(stream, "with spherical components ~ exp(%d i phi)", symmetry.wavenumber);
    }
    (void)fprintf(stream, "%s%s%s", both ? "" : " and ", both ? "" : report_parity(symmetry),
                  both ? "" : " in z");
}

static void write_distances(FILE *stream, const Claim *claim, char letter) {
    (void)fprintf(stream, "    |%c - %c_bar| <= %s,   |grad (%c - %c_bar)| <= %s.\n", letter,
                  letter, ends(claim, CONSTANT_DISTANCE, 3).upper, letter, letter,
                  ends(claim, CONSTANT_GRADIENT_DISTANCE, 3).upper);
}

static void write_profile(FILE *stream, const Report *report, const Claim *claim) {
    (void)fprintf(stream, "\nThere is a profile U = U_%d that is ", claim->index);
    write_class(stream, report_symmetry(report, claim));
    (void)fputs(", with\n", stream);
    write_distances(stream, claim, 'U');
    if (interval_sign(claim_get(claim, CONSTANT_UNIQUENESS_RADIUS)) > 0) {
        (void)fprintf(stream, "No other profile of that class is closer than %s to U_bar in H1.\n",
                      ends(claim, CONSTANT_UNIQUENESS_RADIUS, 3).lower);
    }
    if (claim_requires(claim, HYPOTHESIS_ASYMMETRIC)) {
        Ends norm = ends(claim, CONSTANT_ASYMMETRY, REPORT_LAMBDA_DIGITS);
        (void)fprintf(stream,
                      "It is not even in z: its odd part has a norm in [%s, %s].\n"
                      "Its mirror image is another profile with the same A.\n",
                      norm.lower, norm.upper);
    }
}

static void write_eigenpair(FILE *stream, const Report *report, const Claim *claim) {
    Symmetry symmetry = report_symmetry(report, claim);
    (void)fprintf(stream, "\nU = U_%d is unstable. There is a divergence-free, %s v != 0 in H1,\n",
                  claim->profile,
                  claim->is_complex || symmetry.wavenumber > 0 ? "complex" : "real");
    write_class(stream, symmetry);
    Ends real = ends(claim, CONSTANT_LAMBDA, REPORT_LAMBDA_DIGITS);
    Ends imaginary = ends(claim, CONSTANT_LAMBDA_IMAGINARY, REPORT_LAMBDA_DIGITS);
    (void)fputs(",\nsuch that, with Leray's pressure q,\n"
                "    -v/2 - x.grad v/2 - Laplace v + U.grad v + v.grad U + grad q = lambda v,\n",
                stream);
    (void)fprintf(stream, "    lambda in [%s, %s]", real.lower, real.upper);
    if (claim->is_complex) {
        (void)fprintf(stream, " + i [%s, %s]", imaginary.lower, imaginary.upper);
    }
    (void)fputs(",\n", stream);
    write_distances(stream, claim, 'v');
    (void)fputs(
        "The pointwise decay of U - U_bar, and the step to distinct Leray-Hopf solutions, are\n"
        "not machine-checked. They are the analysis of arXiv:2509.25116; see proof.md.\n",
        stream);
}

static void write_poisson(FILE *stream, const Claim *claim, double source) {
    Ends norm = ends(claim, CONSTANT_GRADIENT_NORM, REPORT_LAMBDA_DIGITS);
    (void)fprintf(stream,
                  "\nTheorem (a model problem; it says nothing about fluids). Let F be the double "
                  "nearest %.17g.\nOn the unit cube there is a w in H1_0 with, in L2 norms,\n"
                  "    -Laplace w + w^2 = 64 F x y z (1 - x) (1 - y) (1 - z),\n"
                  "    |grad w| in [%s, %s],   |grad (w - w_bar)| <= %s.\n",
                  source, norm.lower, norm.upper, ends(claim, CONSTANT_GRADIENT_DISTANCE, 3).upper);
}

void report_write_theorem(FILE *stream, const Report *report) {
    const Proof *proof = report->proof;
    REQUIRE(proof_is_complete(proof));
    if (certificate_is_poisson(report->certificate)) {
        write_poisson(stream, proof->claim, report->certificate->poisson.source);
        return;
    }
    write_datum(stream, &report->certificate->far_field);
    for (const Claim *claim = proof->claim; claim < proof->claim + proof->count; claim++) {
        if (claim->kind == CLAIM_PROFILE) {
            write_profile(stream, report, claim);
        } else if (claim->kind == CLAIM_EIGENPAIR) {
            write_eigenpair(stream, report, claim);
        }
    }
    int solutions = proof_solutions(proof, report->certificate);
    if (solutions > 1) {
        (void)fprintf(stream,
                      "\nSo the initial velocity A / r has at least %s distinct self-similar "
                      "solutions. Each tends\n"
                      "to it in the sense |u(t) - A / r| = C t^(1/4), and none has finite energy. "
                      "Their smoothness\n"
                      "and pointwise decay are analysis, and are not machine-checked.\n",
                      solutions == 3 ? "three" : "two");
    }
}
