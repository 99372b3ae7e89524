#include "verifier/statement/number.h"

#include <string.h>

enum { LARGEST_EXPONENT = 9999 };

static const char digits[] = "0123456789";

bool number_parse_integer(long *integer, const char *word) {
    size_t length = strspn(word, digits);
    if (length == 0 || length > 6 || word[length] != '\0') {
        return false;
    }
    *integer = 0;
    for (size_t i = 0; i < length; i++) {
        *integer = 10 * *integer + (word[i] - '0');
    }
    return true;
}

/* Passes over a sign, and returns true for a minus. */
static bool take_sign(const char **text) {
    bool is_negative = **text == '-';
    *text += is_negative || **text == '+';
    return is_negative;
}

/* Appends digits to an integer, and returns how many there were. */
static long take_digits(mpz_t integer, const char **text) {
    long count = (long)strspn(*text, digits);
    for (long i = 0; i < count; i++) {
        mpz_mul_ui(integer, integer, 10);
        mpz_add_ui(integer, integer, (unsigned long)((*text)[i] - '0'));
    }
    *text += count;
    return count;
}

static bool finish_fraction(mpq_t value, const char *text) {
    mpz_set_ui(mpq_denref(value), 0);
    take_digits(mpq_denref(value), &text);
    bool valid = *text == '\0' && mpz_sgn(mpq_denref(value)) > 0;
    if (!valid) {
        mpz_set_ui(mpq_denref(value), 1);
    }
    return valid;
}

/* The numerator holds the digits before `text`, and there were `leading` of them. */
static bool finish_decimal(mpq_t value, const char *text, long leading) {
    long places = 0;
    long exponent = 0;
    if (*text == '.') {
        text++;
        places = take_digits(mpq_numref(value), &text);
    }
    if (leading + places == 0) {
        return false;
    }
    if (*text == 'e' || *text == 'E') {
        text++;
        bool is_negative = take_sign(&text);
        if (!number_parse_integer(&exponent, text) || exponent > LARGEST_EXPONENT) {
            return false;
        }
        exponent = is_negative ? -exponent : exponent;
    } else if (*text != '\0') {
        return false;
    }
    if (exponent > places) {
        mpz_ui_pow_ui(mpq_denref(value), 10, (unsigned long)(exponent - places));
        mpz_mul(mpq_numref(value), mpq_numref(value), mpq_denref(value));
        mpz_set_ui(mpq_denref(value), 1);
    } else {
        mpz_ui_pow_ui(mpq_denref(value), 10, (unsigned long)(places - exponent));
    }
    return true;
}

bool number_parse_exact(mpq_t value, const char *word) {
    mpq_set_ui(value, 0, 1);
    bool is_negative = take_sign(&word);
    long leading = take_digits(mpq_numref(value), &word);
    bool valid = leading > 0 && *word == '/' ? finish_fraction(value, word + 1)
                                             : finish_decimal(value, word, leading);
    mpq_canonicalize(value);
    if (is_negative) {
        mpq_neg(value, value);
    }
    return valid;
}
