#include "solver/cli/exact.h"

#include <ctype.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

const char *exact_shortest(char text[EXACT_TEXT_SIZE], double value) {
    for (int digits = 15; digits <= 17; digits++) {
        (void)snprintf(text, EXACT_TEXT_SIZE, "%.*g", digits, value);
        if (strtod(text, NULL) == value) {
            break;
        }
    }
    return text;
}

void exact_read(mpq_t value, const char *text) {
    if (strchr(text, '/')) {
        (void)mpq_set_str(value, text + (*text == '+'), 10);
        mpq_canonicalize(value);
        return;
    }
    const char *mark = text + strcspn(text, "e");
    const char *point = strchr(text, '.');
    long exponent = *mark ? strtol(mark + 1, NULL, 10) : 0;
    if (point) {
        exponent -= mark - point - 1;
    }
    mpq_t power;
    mpq_init(power);
    mpq_set_ui(value, 0, 1);
    for (const char *at = text; at < mark; at++) {
        if (isdigit((unsigned char)*at)) {
            mpz_mul_ui(mpq_numref(value), mpq_numref(value), 10);
            mpz_add_ui(mpq_numref(value), mpq_numref(value), (unsigned long)(*at - '0'));
        }
    }
    mpz_ui_pow_ui(mpq_numref(power), 10, (unsigned long)labs(exponent));
    if (exponent < 0) {
        mpq_inv(power, power);
    }
    mpq_mul(value, value, power);
    if (*text == '-') {
        mpq_neg(value, value);
    }
    mpq_clear(power);
}

void exact_print(FILE *stream, const mpq_t value) {
    enum { MOST_PLACES = 40 };
    mpz_t scale;
    mpz_t whole;
    mpz_t part;
    mpz_inits(whole, part, NULL);
    mpz_init_set_ui(scale, 1);
    int places = 0;
    for (; places <= MOST_PLACES && !mpz_divisible_p(scale, mpq_denref(value)); places++) {
        mpz_mul_ui(scale, scale, 10);
    }
    if (places == 0 || places > MOST_PLACES) {
        (void)gmp_fprintf(stream, "%Qd", value);
    } else {
        mpz_abs(whole, mpq_numref(value));
        mpz_mul(whole, whole, scale);
        mpz_divexact(whole, whole, mpq_denref(value));
        mpz_tdiv_qr(whole, part, whole, scale);
        (void)gmp_fprintf(stream, "%s%Zd.%0*Zd", mpq_sgn(value) < 0 ? "-" : "", whole, places,
                          part);
    }
    mpz_clears(scale, whole, part, NULL);
}

void exact_print_between(FILE *stream, double one, double other) {
    mpq_t low;
    mpq_t high;
    mpq_t value;
    mpq_inits(low, high, value, NULL);
    mpq_set_d(low, fmin(one, other));
    mpq_set_d(high, fmax(one, other));
    bool found = false;
    for (int digits = 1; digits <= 17 && !found; digits++) {
        char text[EXACT_TEXT_SIZE];
        (void)snprintf(text, sizeof text, "%.*g", digits, one / 2 + other / 2);
        exact_read(value, text);
        found = mpq_cmp(low, value) <= 0 && mpq_cmp(value, high) <= 0;
    }
    (void)fputc(' ', stream);
    exact_print(stream, found ? value : low);
    mpq_clears(low, high, value, NULL);
}
