#include "common/certificate_layout.h"
#include "common/limits.h"

#include <math.h>

static bool keep_attribute(Walk *walk, const char *group, const char *name, double *value,
                           bool is_integer) {
    (void)walk, (void)group, (void)name, (void)value, (void)is_integer;
    return true;
}

static bool check_numbers(Walk *walk, const LayoutDataset *dataset) {
    if (!layout_admit(walk, dataset, dataset->array)) {
        return false;
    }
    for (size_t i = 0; i < array_size(dataset->array); i++) {
        double value = dataset->array->values[i];
        if (!isfinite(value)) {
            return error_set(walk->error, "%s holds %s at flat index %zu", dataset->path,
                             isnan(value) ? "NaN" : "infinity", i);
        }
        if (fabs(value) > LIMIT_MAGNITUDE) {
            return error_set(walk->error, "%s holds %g at flat index %zu, past the limit of %g",
                             dataset->path, value, i, LIMIT_MAGNITUDE);
        }
    }
    return true;
}

/* An array without numbers has every shape. */
static bool check_shape(const char *name, const Array *array, size_t count, size_t rows,
                        size_t columns, Error *error) {
    return array_size(array) == 0 ||
           (array->count == count && array->rows == rows && array->columns == columns) ||
           error_set(error, "%s has the wrong shape: %zu x %zu x %zu, not %zu x %zu x %zu", name,
                     array->count, array->rows, array->columns, count, rows, columns);
}

static bool check_tables(const char *name, const Array *array, size_t count, Error *error) {
    return check_shape(name, array, count, array->rows, array->columns, error);
}

static bool check_filled(const char *name, const Array *array, Error *error) {
    return array_size(array) > 0 || error_set(error, "%s is missing or empty", name);
}

static bool check_blocks(const Blocks *blocks, int wavenumber, size_t count, Error *error) {
    bool valid = true;
    for (int i = 0; valid && i < 4; i++) {
        const Fields *fields = &blocks->block[i / 2][i % 2];
        if (wavenumber + i / 2 != 1 && array_size(&fields->axial) > 0) {
            return error_set(error, "axial must be empty unless wavenumber plus parity is 1");
        }
        valid = check_tables("poloidal", &fields->poloidal, count, error) &&
                check_tables("toroidal", &fields->toroidal, count, error) &&
                check_tables("pressure", &fields->pressure, count, error) &&
                check_shape("axial", &fields->axial, 1, 1, count, error);
    }
    return valid;
}

static bool check_modes(const Array *modes, Error *error) {
    if (!check_filled("modes", modes, error) ||
        !check_shape("modes", modes, 1, modes->rows, 2, error)) {
        return false;
    }
    for (size_t i = 0; i < modes->rows; i++) {
        double degree = modes->values[2 * i];
        double root = modes->values[2 * i + 1];
        if (degree < 1 || degree > LIMIT_MODE_DEGREE || degree != floor(degree)) {
            return error_set(error, "modes, row %zu: degree %.17g is no integer from 1 to %d", i,
                             degree, LIMIT_MODE_DEGREE);
        }
        if (root < 0 || root > LIMIT_MODE_ROOT) {
            return error_set(error, "modes, row %zu: root %g is outside the limits 0 to %d", i,
                             root, LIMIT_MODE_ROOT);
        }
    }
    return true;
}

/* Adds the number of directions to `rank`. */
static bool check_deflation(size_t *rank, const StoredDeflation *deflation, Error *error) {
    const Array *directions = deflation->directions;
    size_t rows = directions[REAL_PART].rows;
    size_t columns = deflation->modes.rows;
    *rank += rows;
    return check_modes(&deflation->modes, error) &&
           check_filled("directions", &directions[REAL_PART], error) &&
           check_shape("directions", &directions[REAL_PART], 1, rows, columns, error) &&
           check_shape("directions_imaginary", &directions[IMAGINARY_PART], 1, rows, columns,
                       error);
}

static bool check_inverse(const StoredInverse *inverse, Symmetry symmetry, bool has_shifts,
                          Error *error) {
    size_t rank = 0;
    for (int parity = 0; parity < 2; parity++) {
        if (symmetry.has[parity] && !check_deflation(&rank, &inverse->deflation[parity], error)) {
            return false;
        }
    }
    size_t shifts = has_shifts ? rank : 0;
    return check_blocks(&inverse->responses, symmetry.wavenumber, rank, error) &&
           check_shape("shifts", &inverse->shifts[REAL_PART], 1, 1, shifts, error) &&
           check_shape("shifts_imaginary", &inverse->shifts[IMAGINARY_PART], 1, 1, shifts, error);
}

static bool check_solution(const char *kind, int index, Symmetry symmetry, const Blocks *field,
                           const StoredInverse *inverse, bool has_shifts, Error *error) {
    Error cause;
    if (!symmetry.has[PARITY_EVEN] && !symmetry.has[PARITY_ODD]) {
        return error_set(error, "%s %d is neither even nor odd nor both", kind, index);
    }
    if (!check_blocks(field, symmetry.wavenumber, 1, &cause)) {
        return error_set(error, "%s %d: %s", kind, index, cause.message);
    }
    return !inverse->present || check_inverse(inverse, symmetry, has_shifts, &cause) ||
           error_set(error, "the inverse of %s %d: %s", kind, index, cause.message);
}

static bool check_poisson(const StoredPoisson *stored, Error *error) {
    size_t terms = stored->solution.columns;
    size_t n = stored->responses.columns;
    size_t m = (size_t)stored->modes;
    return check_filled("solution", &stored->solution, error) &&
           check_shape("solution", &stored->solution, terms, terms, terms, error) &&
           (m == 0 || check_filled("responses", &stored->responses, error)) &&
           check_shape("responses", &stored->responses, m * m * m, n * n, n, error);
}

bool certificate_validate(const Certificate *certificate, Error *error) {
    Certificate view = *certificate;
    bool valid = layout_walk(&(Walk){keep_attribute, check_numbers, NULL, error, 0}, &view);
    if (valid && (view.far_field.coefficient[0] != 0 || view.far_field.odd[0] != 0)) {
        return error_set(error, "the far field must be zero at degree 0");
    }
    for (int i = 0; valid && i < view.profile_count; i++) {
        const StoredProfile *stored = &view.profiles[i];
        valid = check_solution("profile", i, stored->symmetry, &stored->field, &stored->inverse,
                               false, error);
    }
    for (int i = 0; valid && i < view.eigenpair_count; i++) {
        const StoredEigenpair *stored = &view.eigenpairs[i];
        valid = check_solution("eigenpair", i, stored->symmetry, &stored->field, &stored->inverse,
                               true, error);
    }
    for (int i = 0; valid && i < view.majorant_count; i++) {
        const Array *entries = &view.majorants[i].entries;
        valid = check_filled("a majorant", entries, error) &&
                check_tables("a majorant", entries, ENTRY_COUNT, error);
    }
    return valid && (!certificate_is_poisson(&view) || check_poisson(&view.poisson, error));
}
