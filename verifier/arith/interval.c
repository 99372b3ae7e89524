#include "verifier/arith/interval.h"

#include <math.h>

mpfi_srcptr interval_view(Interval *x) {
    mpfr_custom_move(&x->ends->left, x->limbs[0]);
    mpfr_custom_move(&x->ends->right, x->limbs[1]);
    return x->ends;
}

/* The one place where an Interval is made. It rounds outward and turns nonsense into the line. */
static Interval from_ends(mpfr_srcptr low, mpfr_srcptr high) {
    Interval result = {0};
    mpfr_ptr left = &result.ends->left;
    mpfr_ptr right = &result.ends->right;
    (mpfr_custom_init_set)(left, -MPFR_INF_KIND, 0, INTERVAL_BITS, result.limbs[0]);
    (mpfr_custom_init_set)(right, MPFR_INF_KIND, 0, INTERVAL_BITS, result.limbs[1]);
    if (mpfr_number_p(low) && mpfr_number_p(high) && mpfr_lessequal_p(low, high)) {
        mpfr_set(left, low, MPFR_RNDD);
        mpfr_set(right, high, MPFR_RNDU);
    }
    if (mpfr_zero_p(left)) { /* MPFI writes its zeros as [+0, -0] */
        mpfr_set_zero(left, 1);
    }
    if (mpfr_zero_p(right)) {
        mpfr_set_zero(right, -1);
    }
    return result;
}

Interval interval_from_mpfi(mpfi_srcptr x) {
    return from_ends(&x->left, &x->right);
}

static Interval take(mpfi_ptr x) {
    Interval result = interval_from_mpfi(x);
    mpfi_clear(x);
    return result;
}

static Interval unary(int (*function)(mpfi_ptr, mpfi_srcptr), Interval x) {
    if (!mpfi_bounded_p(interval_view(&x))) {
        return interval_whole_line();
    }
    mpfi_t result;
    mpfi_init2(result, INTERVAL_BITS);
    function(result, interval_view(&x));
    return take(result);
}

static Interval binary(int (*function)(mpfi_ptr, mpfi_srcptr, mpfi_srcptr), Interval a,
                       Interval b) {
    if (!mpfi_bounded_p(interval_view(&a)) || !mpfi_bounded_p(interval_view(&b))) {
        return interval_whole_line();
    }
    mpfi_t result;
    mpfi_init2(result, INTERVAL_BITS);
    function(result, interval_view(&a), interval_view(&b));
    return take(result);
}

Interval interval_exact(double value) {
    MPFR_DECL_INIT(point, DBL_MANT_DIG);
    mpfr_set_d(point, value, MPFR_RNDN);
    return from_ends(point, point);
}

Interval interval_ratio(double numerator, double denominator) {
    return interval_div(interval_exact(numerator), interval_exact(denominator));
}

Interval interval_pi(void) {
    mpfi_t result;
    mpfi_init2(result, INTERVAL_BITS);
    mpfi_const_pi(result);
    return take(result);
}

Interval interval_whole_line(void) {
    return interval_exact(NAN);
}

Interval interval_between(Interval low, Interval high) {
    return from_ends(&interval_view(&low)->left, &interval_view(&high)->right);
}

Interval interval_widen(Interval x, Interval error) {
    Interval size = interval_abs(error);
    return interval_between(interval_sub(x, size), interval_add(x, size));
}

Interval interval_centre(Interval x) {
    MPFR_DECL_INIT(centre, INTERVAL_BITS);
    mpfi_mid(centre, interval_view(&x));
    return from_ends(centre, centre);
}

Interval interval_add(Interval a, Interval b) {
    return binary(mpfi_add, a, b);
}

Interval interval_sub(Interval a, Interval b) {
    return binary(mpfi_sub, a, b);
}

Interval interval_mul(Interval a, Interval b) {
    return binary(mpfi_mul, a, b);
}

Interval interval_div(Interval a, Interval b) {
    return binary(mpfi_div, a, b);
}

Interval interval_max(Interval a, Interval b) {
    mpfi_srcptr x = interval_view(&a);
    mpfi_srcptr y = interval_view(&b);
    return from_ends(mpfr_less_p(&x->left, &y->left) ? &y->left : &x->left,
                     mpfr_less_p(&x->right, &y->right) ? &y->right : &x->right);
}

Interval interval_min(Interval a, Interval b) {
    return interval_scale(-1.0, interval_max(interval_scale(-1.0, a), interval_scale(-1.0, b)));
}

Interval interval_hull(Interval a, Interval b) {
    return interval_between(interval_min(a, b), interval_max(a, b));
}

Interval interval_hypot(Interval a, Interval b) {
    return interval_sqrt(interval_add(interval_square(a), interval_square(b)));
}

Interval interval_scale(double factor, Interval x) {
    return interval_mul(interval_exact(factor), x);
}

Interval interval_shift(double term, Interval x) {
    return interval_add(interval_exact(term), x);
}

Interval interval_complement(Interval x) {
    return interval_sub(interval_exact(1.0), x);
}

Interval interval_inverse(Interval x) {
    return interval_div(interval_exact(1.0), x);
}

Interval interval_abs(Interval x) {
    return unary(mpfi_abs, x);
}

Interval interval_square(Interval x) {
    return unary(mpfi_sqr, x);
}

Interval interval_power(Interval x, long exponent) {
    Interval result = interval_exact(1.0);
    Interval base = exponent < 0 ? interval_inverse(x) : x;
    for (long rest = exponent < 0 ? -exponent : exponent; rest > 0; rest /= 2) {
        result = rest % 2 == 1 ? interval_mul(result, base) : result;
        base = interval_square(base);
    }
    return result;
}

Interval interval_sqrt(Interval x) {
    return unary(mpfi_sqrt, x);
}

Interval interval_exp(Interval x) {
    return unary(mpfi_exp, x);
}

Interval interval_log(Interval x) {
    return unary(mpfi_log, x);
}

Interval interval_cos(Interval x) {
    return unary(mpfi_cos, x);
}

Interval interval_sqrt_of_square(Interval x) {
    return interval_sign(x) < 0 ? interval_whole_line()
                                : interval_sqrt(interval_max(x, interval_exact(0.0)));
}

Interval interval_cos_pi(long numerator, long denominator) {
    REQUIRE(denominator > 0);
    MPFR_DECL_INIT(turns, 64);
    MPFR_DECL_INIT(low, INTERVAL_BITS);
    MPFR_DECL_INIT(high, INTERVAL_BITS);
    mpfr_set_si(turns, numerator, MPFR_RNDN);
    mpfr_cosu(low, turns, 2 * (unsigned long)denominator, MPFR_RNDD);
    mpfr_set(high, low, MPFR_RNDN);
    mpfr_nextabove(high);
    return mpfr_zero_p(low) ? interval_exact(0.0) : from_ends(low, high);
}

bool interval_less(Interval a, Interval b) {
    mpfi_srcptr x = interval_view(&a);
    mpfi_srcptr y = interval_view(&b);
    return mpfi_bounded_p(x) && mpfi_bounded_p(y) && mpfr_less_p(&x->right, &y->left);
}

int interval_sign(Interval x) {
    Interval zero = interval_exact(0.0);
    return (int)interval_less(zero, x) - (int)interval_less(x, zero);
}

double interval_lower(Interval x) {
    return mpfr_get_d(&interval_view(&x)->left, MPFR_RNDD);
}

double interval_upper(Interval x) {
    return mpfr_get_d(&interval_view(&x)->right, MPFR_RNDU);
}

double interval_magnitude(Interval x) {
    return fmax(-interval_lower(x), interval_upper(x));
}

bool interval_is(Interval x, double value) {
    return interval_lower(x) == value && interval_upper(x) == value;
}

static void format_end(char text[INTERVAL_TEXT], mpfr_srcptr end, int digits, mpfr_rnd_t rounding) {
    if (mpfr_zero_p(end)) {
        (void)snprintf(text, INTERVAL_TEXT, "0");
    } else {
        int length = mpfr_snprintf(text, INTERVAL_TEXT, "%.*R*g", digits, rounding, end);
        REQUIRE(length > 0 && length < INTERVAL_TEXT);
    }
}

void interval_format(char lower[INTERVAL_TEXT], char upper[INTERVAL_TEXT], Interval x, int digits) {
    format_end(lower, &interval_view(&x)->left, digits, MPFR_RNDD);
    format_end(upper, &interval_view(&x)->right, digits, MPFR_RNDU);
}

void interval_format_inward(char lower[INTERVAL_TEXT], char upper[INTERVAL_TEXT], double from,
                            double to, int digits) {
    Interval x = interval_between(interval_exact(from), interval_exact(to));
    format_end(lower, &interval_view(&x)->left, digits, MPFR_RNDU);
    format_end(upper, &interval_view(&x)->right, digits, MPFR_RNDD);
}
