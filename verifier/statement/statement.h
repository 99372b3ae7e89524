/* A theorem as its author states it, and whether a proof implies it: docs/statements.md. */
#ifndef LERAY_VERIFIER_STATEMENT_STATEMENT_H
#define LERAY_VERIFIER_STATEMENT_STATEMENT_H

#include "verifier/proof/neighbourhood.h"

typedef enum {
    LINE_COEFFICIENT,
    LINE_EIGENVALUE,
    LINE_SOLUTIONS,
    LINE_STABLE,
    LINE_STABLE_SOLUTIONS,
    LINE_UNSTABLE_DIMENSION,
    LINE_FACTOR,
    LINE_BIFURCATION,
    LINE_KINDS
} LineKind;

typedef struct {
    LineKind kind;
    int number;       /* in the file, from 1 */
    const char *word; /* the family of a coefficient, or the kind of a bifurcation */
    long integer;     /* a degree, a wavenumber or a count */
    mpq_t value[2];   /* a coefficient, or the ends of a range, in order */
} Line;

/* It has a coefficient, none twice, and at most one factor. A zeroed one may be destroyed. */
typedef struct {
    int count;
    Line *line;
} Statement;

/* On failure the message names the line, and the statement must still be destroyed. */
bool statement_parse(Statement *statement, const char *text, size_t size, Error *error);
bool statement_read(Statement *statement, const char *path, Error *error);
void statement_destroy(Statement *statement);

/* Returns 0 if a complete proof implies every line. Otherwise it returns the number of one that it
 * does not, and says why. The proof is left as it was. */
int statement_check(const Statement *statement, Proof *proof, const Neighbourhood *near,
                    Error *reason);

#endif
