/* Far fields as tables: see docs/researchers.md. */
#include "solver/far_field/source.h"

#include "solver/failure.h"
#include "solver/far_field/far_field.h"
#include "solver/far_field/number_table.h"

static const TableLayout layouts[] = {
    {2,
     {{"degree", " degree degrees deg l ell n legendredegree "},
      {"coefficient", " coefficient coefficients coeff coeffs coef c cl cn value "}},
     true},
    {4,
     {{"theta", " theta th angle polarangle thetarad thetadeg "},
      {"A_r", " ar "},
      {"A_theta", " atheta ath at "},
      {"A_phi", " aphi avarphi aph ap "}},
     false},
    {0},
};

static PetscErrorCode collect(FarField *far_field, FarFieldWritten *written,
                              const NumberTable *table) {
    long line_of_degree[2][FAR_FIELD_MAX_DEGREE + 1] = {0};
    for (const TableRow *row = table->rows; row < table->rows + table->count; row++) {
        const double degree = row->value[0];
        const bool whole = degree >= 0 && degree == floor(degree);
        const bool in_range = degree >= 1 && degree <= FAR_FIELD_MAX_DEGREE;
        if (whole && !in_range && row->value[1] == 0) {
            continue;
        }
        CHECK_INPUT(whole && in_range,
                    "%s, line %ld: the degree %.15g is not a whole number from 1 to %d",
                    table->path, row->line, degree, FAR_FIELD_MAX_DEGREE);
        const FarFieldFamily family = row->family >= 0 ? row->family : (int)degree % 2;
        CHECK_INPUT(row->family >= 0 || row->hint < 0 || row->hint == (int)family,
                    "%s, line %ld: the row speaks of another family than the default at its "
                    "degree; give poloidal or toroidal in a cell of its own",
                    table->path, row->line);
        long *earlier = &line_of_degree[family][(int)degree];
        CHECK_INPUT(!*earlier, "%s, line %ld: the degree %d is already on line %ld", table->path,
                    row->line, (int)degree, *earlier);
        *earlier = row->line;
        far_field_set(far_field, (int)degree, family, row->value[1]);
        memcpy(written->typed[family][(int)degree], row->typed, sizeof row->typed);
    }
    return 0;
}

static PetscErrorCode interpret(FarField *far_field, FarFieldWritten *written, NumberTable *table,
                                const char *text) {
    const char *mark = strstr(text, FAR_FIELD_FORMAT_MARK);
    const long format =
        mark ? strtol(mark + strlen(FAR_FIELD_FORMAT_MARK), NULL, 10) : FAR_FIELD_FORMAT;
    PetscCheck(format >= FAR_FIELD_FORMAT_EVEN && format <= FAR_FIELD_FORMAT, PETSC_COMM_SELF,
               PETSC_ERR_FILE_UNEXPECTED,
               "%s has format %ld, and this version reads formats 1 to %d", table->path, format,
               FAR_FIELD_FORMAT);
    PetscCall(number_table_parse(table, text, layouts));
    *far_field = (FarField){0};
    *written = (FarFieldWritten){.is_fitted = table->layout != &layouts[0]};
    if (written->is_fitted) {
        return far_field_from_samples(far_field, &written->misfit, table);
    }
    return collect(far_field, written, table);
}

PetscErrorCode far_field_table_read_written(FarField *far_field, FarFieldWritten *written,
                                            const char *path) {
    NumberTable table = {.path = path};
    char *text = NULL;
    PetscCall(far_field_text_read(&text, path));
    PetscCall(PetscMalloc1(TABLE_MAX_ROWS, &table.rows));
    /* A batch outlives an error. */
    const PetscErrorCode code = interpret(far_field, written, &table, text);
    PetscCall(PetscFree(table.rows));
    PetscCall(PetscFree(text));
    return code;
}

PetscErrorCode far_field_table_read(FarField *far_field, const char *path) {
    FarFieldWritten unused;
    return far_field_table_read_written(far_field, &unused, path);
}
