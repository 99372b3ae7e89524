/* The classes and the tail together are all fields, so their counts add up: docs/stability.md, "The
 * count" and "Nonlinear stability". */
#include "verifier/linear/gains.h"
#include "verifier/report/words.h"

static Hypotheses required(const Certificate *certificate, const StoredClaim *stored) {
    (void)certificate, (void)stored;
    return ONLY(WITNESS) | ONLY(CLASSES);
}

static bool is_part(const Claim *support) {
    return claim_kind(support) == CLAIM_CLASS || claim_kind(support) == CLAIM_TAIL;
}

static const char *support_fault(const Task *task) {
    const Claim *claim = task->claim;
    if (proof_only_support(task->proof, claim, CLAIM_TAIL) == NULL) {
        return "it must rest on exactly one tail";
    }
    for (int k = 0; k < claim_support_count(claim->stored); k++) {
        const Claim *support = proof_support(task->proof, claim, k);
        if (is_part(support) && support->profile != claim->profile) {
            return "a class or its tail belongs to another profile";
        }
        if (is_part(support) && support->stored->below != claim->stored->below) {
            return "a class or its tail has another line";
        }
    }
    return task_profile_fault(task);
}

/* True when each parity of each wavenumber below the tail lies in exactly one class, with swirl. */
static bool check_classes(const Task *task, Error *fault) {
    const Claim *claim = task->claim;
    int first = proof_only_support(task->proof, claim, CLAIM_TAIL)->stored->tail.wavenumber;
    int times[LIMIT_WAVENUMBER + 1][2] = {0};
    REQUIRE(first >= 1 && first <= LIMIT_WAVENUMBER + 1);
    for (int k = 0; k < claim_support_count(claim->stored); k++) {
        const Claim *support = proof_support(task->proof, claim, k);
        Symmetry symmetry = support->stored->symmetry;
        if (claim_kind(support) != CLAIM_CLASS) {
            continue;
        }
        if (symmetry.wavenumber >= first) {
            return error_set(fault, "wavenumber %d has a class, and lies in the tail too",
                             symmetry.wavenumber);
        }
        if (!symmetry.swirl) {
            return error_set(fault, "a class of wavenumber %d leaves out the swirl",
                             symmetry.wavenumber);
        }
        times[symmetry.wavenumber][PARITY_EVEN] += symmetry.has[PARITY_EVEN];
        times[symmetry.wavenumber][PARITY_ODD] += symmetry.has[PARITY_ODD];
    }
    for (int m = 0; m < first; m++) {
        for (int parity = 0; parity < 2; parity++) {
            if (times[m][parity] != 1) {
                return error_set(fault, "the %s fields of wavenumber %d lie in %d classes",
                                 parity == PARITY_EVEN ? "even" : "odd", m, times[m][parity]);
            }
        }
    }
    return true;
}

static void screen(const Task *task) {
    Claim *claim = task->claim;
    Error fault;
    claim_set(claim, CONSTANT_BELOW, interval_exact(claim->stored->below));
    if (claim_record(claim, HYPOTHESIS_WITNESS, support_fault(task))) {
        claim_record(claim, HYPOTHESIS_CLASSES, check_classes(task, &fault) ? NULL : fault.message);
    }
}

/* Over the reals, a class with m >= 1 counts twice: its conjugate has the wavenumber -m. */
static Interval dimension(const Proof *proof, const Claim *claim) {
    Interval sum = interval_exact(0.0);
    for (int k = 0; k < claim_support_count(claim->stored); k++) {
        const Claim *support = proof_support(proof, claim, k);
        if (claim_kind(support) == CLAIM_CLASS) {
            double copies = support->stored->symmetry.wavenumber == 0 ? 1.0 : 2.0;
            sum =
                interval_add(sum, interval_scale(copies, claim_get(support, CONSTANT_EIGENVALUES)));
        }
    }
    return sum;
}

/* floor M5 / (2 K4 n h g1), each with its worst value. Any larger g1 will do, and one that is not
 * zero keeps the radius finite. */
static Interval stability_radius(const Proof *proof, const Claim *claim) {
    Interval floor = interval_exact(1.0);
    Interval m5 = interval_exact(1.0);
    Interval g1 = interval_exact(0x1p-20);
    Gains worst = gains_of(proof_only_support(proof, claim, CLAIM_TAIL));
    for (int k = 0; k < claim_support_count(claim->stored); k++) {
        const Claim *support = proof_support(proof, claim, k);
        if (is_part(support)) {
            Gains g = gains_of(support);
            floor = interval_min(floor, claim_get(support, CONSTANT_FLOOR));
            m5 = interval_min(m5, claim_get(support, CONSTANT_M5));
            g1 = interval_max(g1, claim_get(support, CONSTANT_G1));
            worst.n = interval_max(worst.n, g.n);
            worst.h = interval_max(worst.h, g.h);
        }
    }
    return interval_div(interval_mul(floor, m5),
                        interval_mul(gains_product(worst.sobolev, worst.n, worst.h), g1));
}

static void close_count(const Task *task) {
    Claim *claim = task->claim;
    if (!task_supports_hold(task) || !task_may(task, ONLY(CLASSES))) {
        return;
    }
    claim_set(claim, CONSTANT_DIMENSION, dimension(task->proof, claim));
    if (conclusion_stability(claim) == CONCLUSION_STABLE) {
        claim_set(claim, CONSTANT_STABILITY_RADIUS, stability_radius(task->proof, claim));
    }
}

static void describe_classes(FILE *stream, const Proof *proof, const Claim *claim) {
    for (int k = 0; k < claim_support_count(claim->stored); k++) {
        const Claim *support = proof_support(proof, claim, k);
        if (claim_kind(support) == CLAIM_CLASS && support->stored->lyapunov.count > 0) {
            int m = support->stored->symmetry.wavenumber;
            (void)fprintf(stream, "    %d of wavenumber %d, parity %s%s\n",
                          support->stored->lyapunov.count, m, claim_parity(support),
                          m > 0 ? ", and as many of the opposite wavenumber" : "");
        }
    }
}

static void describe_stability(FILE *stream, const Proof *proof, const Claim *claim) {
    (void)fprintf(
        stream,
        "So U_%d is stable, also nonlinearly, with the radius R = %s. Let u_U be its self-similar\n"
        "solution, and u any weak solution such that u - u_U is locally in L^inf(L2) and L2(H1) "
        "for\n"
        "t > 0, and obeys the energy inequality of a difference (stability.md) from almost every\n"
        "time. No symmetry is asked of u. If |u(t) - u_U(t)| < R t^(1/4) at one such time, then\n"
        "|u(t) - u_U(t)| / t^(1/4) tends to 0 as t grows. If that holds at such times that tend "
        "to\n"
        "0, then u = u_U.\n",
        conclusion_solution(claim), words_range(proof, claim, CONSTANT_STABILITY_RADIUS, 3).lower);
}

static void describe(FILE *stream, const Proof *proof, const Claim *claim) {
    int number = conclusion_solution(claim);
    double total = interval_upper(claim_get(claim, CONSTANT_DIMENSION));
    double below = claim->stored->below;
    (void)fprintf(
        stream,
        "\nAmong all divergence-free fields in L2, of every wavenumber and parity and with\n"
        "swirl, the linearisation about U_%d has ",
        number);
    if (total == 0.0) {
        (void)fprintf(stream, "no spectrum with Re lambda <= %.17g.\n", below);
    } else {
        (void)fprintf(stream,
                      "exactly %.0f eigenvalue%s with Re lambda < %.17g,\ncounted with algebraic "
                      "multiplicity, and no other spectrum there or on that line:\n",
                      total, total == 1.0 ? "" : "s", below);
        describe_classes(stream, proof, claim);
    }
    if (conclusion_stability(claim) == CONCLUSION_STABLE) {
        describe_stability(stream, proof, claim);
    } else if (conclusion_stability(claim) == CONCLUSION_UNSTABLE) {
        (void)fprintf(stream, "So U_%d is unstable.\n", number);
    }
}

const Kind kind_count = {required, screen, .close = close_count, .describe = describe};
