#include "common/far_field_table.h"

#include "common/atomic_file.h"
#include "common/escape.h"
#include "common/text_file.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FORMAT = 1 };
static const char format_mark[] = "# Leray far field, format ";

static const TableLayout layouts[] = {
    {2,
     {{"degree", " degree degrees deg l ell n legendredegree "},
      {"coefficient", " coefficient coefficients coeff coeffs coef c cl cn value "}}},
    {4,
     {{"theta", " theta th angle polarangle thetarad thetadeg "},
      {"A_r", " ar "},
      {"A_theta", " atheta ath at "},
      {"A_phi", " aphi avarphi aph ap "}}},
    {0},
};

static bool collect_coefficients(FarField *far_field, const NumberTable *table, const char *path,
                                 Error *error) {
    long line_of_degree[FAR_FIELD_MAX_DEGREE + 1] = {0};
    for (const TableRow *row = table->rows; row < table->rows + table->count; row++) {
        double degree = row->value[0];
        bool whole = degree >= 0 && degree == floor(degree);
        bool in_range = degree >= 1 && degree <= FAR_FIELD_MAX_DEGREE;
        if (whole && !in_range && row->value[1] == 0) {
            continue;
        }
        if (!whole || !in_range) {
            return error_set(error,
                             "%s, line %ld: the degree %.15g is not a whole number from 1 to %d",
                             path, row->line, degree, FAR_FIELD_MAX_DEGREE);
        }
        if (line_of_degree[(int)degree]) {
            return error_set(error, "%s, line %ld: the degree %g is already on line %ld", path,
                             row->line, degree, line_of_degree[(int)degree]);
        }
        line_of_degree[(int)degree] = row->line;
        far_field->coefficient[(int)degree] = row->value[1];
    }
    return true;
}

static bool check_format(const char *text, const char *path, Error *error) {
    const char *mark = strstr(text, format_mark);
    long format = mark ? strtol(mark + strlen(format_mark), NULL, 10) : FORMAT;
    return format == FORMAT ||
           error_set(error, "%s has format %ld, and this version reads format %d", path, format,
                     FORMAT);
}

bool far_field_table_load(FarField *far_field, NumberTable *samples, const char *path,
                          Error *error) {
    *far_field = (FarField){0};
    *samples = (NumberTable){0};
    char *text = NULL;
    bool valid = text_file_read(&text, path, error) && check_format(text, path, error) &&
                 number_table_parse(samples, text, layouts, path, error);
    free(text);
    if (valid && samples->layout == &layouts[0]) {
        valid = collect_coefficients(far_field, samples, path, error);
        number_table_destroy(samples);
    }
    return valid;
}

bool far_field_table_read(FarField *far_field, const char *path, Error *error) {
    NumberTable samples;
    if (!far_field_table_load(far_field, &samples, path, error)) {
        return false;
    }
    bool sampled = samples.count > 0;
    number_table_destroy(&samples);
    return !sampled || error_set(error, "%s holds samples, where coefficients are needed", path);
}

bool far_field_table_write(const char *path, const FarField *far_field, const char *command,
                           Error *error) {
    AtomicFile file;
    if (!atomic_file_open(&file, path, error)) {
        return false;
    }
    (void)fprintf(file.stream, "%s%d, written by version %s\n", format_mark, FORMAT, LERAY_VERSION);
    if (command) {
        char safe[2048];
        (void)fprintf(file.stream, "# command: %s\n", escape_text(safe, sizeof safe, command));
    }
    (void)fputs("degree,coefficient\n", file.stream);
    for (int degree = 1; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        /* A table needs a row, even for a fluid at rest, so degree 2 is always written. */
        if (far_field->coefficient[degree] != 0 || degree == 2) {
            (void)fprintf(file.stream, "%d,%.17g\n", degree, far_field->coefficient[degree]);
        }
    }
    return atomic_file_commit(&file, error);
}
