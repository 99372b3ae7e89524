#include "verifier/linear/family.h"

#include "common/progress.h"

#include <stdlib.h>

Family family_create(const Operator *op, const Blocks *blocks, long count, int degree) {
    Family family = {op, count, runtime_allocate((size_t)count, sizeof(Field))};
    long done = 0;
#pragma omp parallel for schedule(dynamic)
    for (long j = 0; j < count; j++) {
        StoredField stored = {blocks, (size_t)j, (size_t)count, degree, NULL, op->kappa};
        SCOPED(field_destroy)
        Field precise = field_create(&stored, &op->blend, &op->legendre, op->lambda[REAL_PART]);
        family.fields[j] = field_round(&precise);
#pragma omp critical
        progress_step("derivatives of the witness", ++done, count);
    }
    return family;
}

void family_destroy(Family *family) {
    for (long j = 0; j < family->count; j++) {
        field_destroy(&family->fields[j]);
    }
    free(family->fields);
}

static Degree operator_degree(const Operator *op) {
    return degree_of_sum(field_degree(&op->base->rounded, 0, FIELD_LINEAR),
                         field_degree(&op->rounded, FIELD_VELOCITY, 3));
}

Degree family_table_degree(const Family *family) {
    Degree degree = operator_degree(family->op);
    for (long j = 0; j < family->count; j++) {
        degree = degree_of_sum(degree, field_degree(&family->fields[j], 0, FIELD_PARTS));
    }
    return degree;
}

Degree family_image_degree(const Family *family) {
    const Field *profile = &family->op->base->rounded;
    Degree degree = operator_degree(family->op);
    for (long j = 0; j < family->count; j++) {
        degree = degree_of_sum(degree, operator_image_degree(profile, &family->fields[j]));
    }
    return degree;
}

Matrix family_gram(const Family *family, int first, int parts) {
    const Operator *op = family->op;
    return field_gram(family->fields, family->count, first, parts, op->task->claim->is_complex,
                      op->kappa);
}
