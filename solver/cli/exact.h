/* Numbers as a statement has them: exact decimals and fractions. */
#ifndef LERAY_SOLVER_CLI_EXACT_H
#define LERAY_SOLVER_CLI_EXACT_H

#include <stdio.h> /* first, or gmp.h leaves out its functions on streams */

#include <gmp.h>

enum { EXACT_TEXT_SIZE = 32 };

/* The decimal of fewest digits that is read back as this double. Returns `text`. */
const char *exact_shortest(char text[EXACT_TEXT_SIZE], double value);

/* Reads a decimal, as printf writes one, or a fraction of integers. */
void exact_read(mpq_t value, const char *text);

/* Prints a number as a decimal if it is one, and else as a fraction. */
void exact_print(FILE *stream, const mpq_t value);

/* Prints a blank and a short decimal that lies between two doubles, given in either order. */
void exact_print_between(FILE *stream, double one, double other);

#endif
