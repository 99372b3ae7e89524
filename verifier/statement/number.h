/* The exact numbers of a statement. */
#ifndef LERAY_VERIFIER_STATEMENT_NUMBER_H
#define LERAY_VERIFIER_STATEMENT_NUMBER_H

#include <gmp.h>
#include <stdbool.h>

/* Reads a whole word of at most six digits. */
bool number_parse_integer(long *integer, const char *word);

/* Reads a whole word that is a decimal, such as -1.5 or 2e-3, or a fraction, such as -130/3. */
bool number_parse_exact(mpq_t value, const char *word);

#endif
