/* The theorem, put together from the claims of a complete proof. */
#include "verifier/report/report.h"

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
    if (lead[0] == 'A') {
        (void)fputs("    A = 0\n", stream);
    }
}

static void write_setting(FILE *stream, const Certificate *certificate) {
    const char *datum = "A / r";
    if (certificate_is_interval(certificate)) {
        WordsEnds factors = words_factors(certificate);
        (void)fprintf(stream, "All that follows holds for every factor s in [%s, %s].\n",
                      factors.lower, factors.upper);
        datum = "s A / r";
    }
    (void)fprintf(stream,
                  "A profile is a divergence-free field U with\n"
                  "    -U/2 - x.grad U/2 - Laplace U + U.grad U + grad P = 0\n"
                  "in distributions, where P is Leray's pressure, and with U - U_bar_k in H1(R^3). "
                  "Each stored\n"
                  "U_bar_k is Lipschitz, and grad^j (U_bar_k - %s) = O(r^(-3-j)) for every j. So\n"
                  "U(x / sqrt t) / sqrt t is a self-similar Navier-Stokes solution with the "
                  "initial velocity\n"
                  "%s. Norms are in L2(R^3).\n",
                  datum, datum);
}

static void write_solutions(FILE *stream, const Conclusion *conclusion) {
    static const char *const numbers[] = {"no", "one", "two", "three"};
    if (conclusion->solutions < 2) {
        return;
    }
    (void)fprintf(stream,
                  "\nSo this initial velocity u_0 has at least %s distinct self-similar solutions. "
                  "Each tends\nto it in the sense |u(t) - u_0| = C t^(1/4), and none has finite "
                  "energy.\n",
                  numbers[conclusion->solutions]);
    if (conclusion->stable_solutions > 0) {
        (void)fprintf(stream, "At least %s of them %s stable.\n",
                      numbers[conclusion->stable_solutions],
                      conclusion->stable_solutions == 1 ? "is" : "are");
    }
    (void)fprintf(
        stream,
        "Corollary. There is a compactly supported initial velocity of finite energy, equal to "
        "u_0\n"
        "near the origin, that has at least %s distinct Leray-Hopf solutions with no force, for a\n"
        "short time. This step is analysis, and is not machine-checked; see leray-hopf.md.\n",
        numbers[conclusion->solutions]);
}

static void write_neighbourhood(FILE *stream, const Neighbourhood *near) {
    (void)fprintf(
        stream,
        "\nAll this, but for the enclosures and radii, also holds with any smooth axisymmetric\n"
        "A' in the place of A, if A' / r is divergence-free%s%s and\n"
        "    sup |A' - A| <= %s.\n"
        "Each U_bar_k then gains the heat flow, at the time 1, of the change in the initial "
        "velocity.\n",
        near->is_even ? ", even in z" : "", near->may_have_swirl ? "" : ", swirl-free",
        words_ends(interval_exact(near->radius), 3).lower);
    if (near->has_lambda) {
        WordsEnds real = words_ends(near->lambda[REAL_PART], REPORT_DIGITS);
        (void)fprintf(stream, "For all of these, the first lambda has its real part in [%s, %s].\n",
                      real.lower, real.upper);
    }
}

/* What the claims of a proof have to say, all profiles taken together. */
typedef struct {
    bool unstable;      /* some profile is */
    bool maybe_complex; /* an eigenvalue that shows it need not be real */
    bool uncounted;     /* some profile has no count */
} Survey;

static bool has_count(const Proof *proof, const Claim *profile) {
    for (const Claim *claim = proof->claim; claim < proof->claim + proof->count; claim++) {
        if (claim_kind(claim) == CLAIM_COUNT && claim->profile == profile) {
            return true;
        }
    }
    return false;
}

static Survey survey(const Proof *proof) {
    Survey found = {0};
    for (const Claim *claim = proof->claim; claim < proof->claim + proof->count; claim++) {
        if (conclusion_stability(claim) == CONCLUSION_UNSTABLE) {
            found.unstable = true;
            found.maybe_complex |= claim->is_complex || claim_kind(claim) == CLAIM_COUNT;
        }
        found.uncounted |= claim_kind(claim) == CLAIM_PROFILE && !has_count(proof, claim);
    }
    return found;
}

static void write_limits(FILE *stream, const Proof *proof, const Conclusion *conclusion) {
    Survey found = survey(proof);
    (void)fputs("\nIt is not claimed that there is no other profile.\n", stream);
    if (found.uncounted) {
        (void)fputs("Where no eigenvalues are counted, it is not claimed that a profile is stable, "
                    "or that\nit has no other eigenvalue.\n",
                    stream);
    }
    if (!found.unstable && conclusion->solutions < 2 &&
        proof_first(proof, CLAIM_BIFURCATION) == NULL) {
        (void)fputs("This theorem does not claim nonuniqueness.\n", stream);
    }
    (void)fputs("The profiles' smoothness and pointwise decay are analysis, and are not "
                "machine-checked.\n",
                stream);
    if (found.unstable) {
        (void)fputs(
            "Nor is the step from an unstable eigenvalue to distinct Leray-Hopf solutions. "
            "For a real\neigenvalue it is the analysis of arXiv:2509.25116; see leray-hopf.md.\n",
            stream);
    }
    if (found.maybe_complex) {
        (void)fputs(
            "That paper does not treat one that is not real; that page supplies the step.\n",
            stream);
    }
}

void report_write_theorem(FILE *stream, const Report *report) {
    const Proof *proof = report->proof;
    bool is_flow = !certificate_is_poisson(report->certificate);
    REQUIRE(proof_is_complete(proof));
    if (is_flow) {
        write_datum(stream, &report->certificate->far_field);
        write_setting(stream, report->certificate);
    }
    for (const Claim *claim = proof->claim; claim < proof->claim + proof->count; claim++) {
        const Kind *kind = kind_of(claim_kind(claim));
        bool is_stated = conclusion_leads(proof, claim) || claim_kind(claim) == CLAIM_BIFURCATION;
        if (kind->describe != NULL && is_stated) {
            kind->describe(stream, proof, claim);
        }
    }
    if (is_flow) {
        Conclusion conclusion = conclusion_draw(proof);
        write_solutions(stream, &conclusion);
        write_neighbourhood(stream, &report->near);
        write_limits(stream, proof, &conclusion);
    }
}
