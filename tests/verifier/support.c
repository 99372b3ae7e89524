#include "tests/verifier/support.h"

void release_arb(arb_t *x) {
    arb_clear(*x);
}

static long setting(const char *name) {
    const char *text = getenv(name);
    return text != NULL ? larger(strtol(text, NULL, 10), 1) : 1;
}

long repetitions(long usual) {
    return usual * setting("LERAY_TEST_SCALE");
}

double uniform(double low, double high) {
    static bool seeded = false;
    if (!seeded) {
        srand48(setting("LERAY_TEST_SEED"));
        seeded = true;
    }
    double share = drand48() + 0x1p-48 * drand48();
    return low + (high - low) * share;
}

long integer_below(long bound) {
    return (long)uniform(0.0, (double)bound) % bound;
}

bool encloses(Interval interval, const arb_t x) {
    mpfi_srcptr ends = interval_view(&interval);
    ARB(end);
    arf_set_mpfr(arb_midref(end), &ends->left);
    bool outside = arb_lt(x, end);
    arf_set_mpfr(arb_midref(end), &ends->right);
    return arb_is_finite(x) && !outside && !arb_gt(x, end);
}

double width(Interval interval) {
    return interval_upper(interval_sub(interval, interval));
}

void assert_near(Interval interval, double x, double tolerance) {
    if (!(interval_lower(interval) <= x + tolerance && interval_upper(interval) >= x - tolerance &&
          width(interval) <= 100.0 * tolerance)) {
        fail_msg("[%.17g, %.17g] is not within %g of %.17g", interval_lower(interval),
                 interval_upper(interval), tolerance, x);
    }
}

double nearest(const arb_t x) {
    return arf_get_d(arb_midref(x), ARF_RND_NEAR);
}

void entry_point(arb_t point, Matrix matrix, long row, long column, int side) {
    long at = row * matrix.stride + column;
    ARB(part);
    arb_set_d(point, matrix.high[at]);
    arb_set_d(part, matrix.low != NULL ? matrix.low[at] : 0.0);
    arb_add(point, point, part, ARF_PREC_EXACT);
    arb_set_d(part, side * matrix.radius[at]);
    arb_add(point, point, part, ARF_PREC_EXACT);
}
