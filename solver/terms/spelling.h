/* Slips of the pen, in the words of a command line or of a table. */
#ifndef LERAY_SOLVER_TERMS_SPELLING_H
#define LERAY_SOLVER_TERMS_SPELLING_H

#include <stdbool.h>

/* True when `typed` is probably meant as `name`, which is in lower case: it is its first three
 * letters or more, or differs from it in two at most. */
bool spelling_resembles(const char *typed, const char *name);

#endif
