/* The fields phi_j of a witness, at the point where an operator is. */
#ifndef LERAY_VERIFIER_LINEAR_FAMILY_H
#define LERAY_VERIFIER_LINEAR_FAMILY_H

#include "verifier/linear/operator.h"

typedef struct {
    const Operator *op;
    long count;
    Field *fields; /* PLAIN */
} Family;

#define FAMILY SCOPED(family_destroy) Family

/* The blocks hold `count` polynomials of this degree. */
Family family_create(const Operator *op, const Blocks *blocks, long count, int degree);
void family_destroy(Family *family);

/* The degree that bounds the series of the fields and of the operator. */
Degree family_table_degree(const Family *family);

/* The degree that bounds those, and (L - Lambda) phi_j too. */
Degree family_image_degree(const Family *family);

/* The Gram matrix of some parts of the fields, in real form if the class is complex. */
Matrix family_gram(const Family *family, int first, int parts);

#endif
