/* Fuzzes the verifier's reader of statements. What it accepts must keep its header's promises. */
#include "verifier/statement/statement.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static bool is_sound(const Statement *statement) {
    int coefficients = 0;
    int factors = 0;
    for (const Line *line = statement->line; line < statement->line + statement->count; line++) {
        const bool is_term = line->kind == LINE_COEFFICIENT;
        coefficients += is_term;
        factors += line->kind == LINE_FACTOR;
        if (is_term && (line->integer < 1 || line->integer > FAR_FIELD_MAX_DEGREE)) {
            return false;
        }
        if (!is_term && (line->kind >= LINE_KINDS || mpq_cmp(line->value[0], line->value[1]) > 0)) {
            return false;
        }
    }
    return coefficients > 0 && factors <= 1;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    Statement statement;
    Error error;
    if (statement_parse(&statement, (const char *)bytes, size, &error) && !is_sound(&statement)) {
        abort();
    }
    statement_destroy(&statement);
    return 0;
}
