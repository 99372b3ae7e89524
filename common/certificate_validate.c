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
    for (size_t i = 0; dataset->array->values && i < array_size(dataset->array); i++) {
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
    for (size_t i = 0; modes->values && i < modes->rows; i++) {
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

/* A class or a resolvent may do without directions. */
static bool check_deflation(const StoredDeflation *deflation, bool may_be_empty, Error *error) {
    const Array *directions = deflation->directions;
    size_t rows = directions[REAL_PART].rows;
    size_t columns = deflation->modes.rows;
    return check_modes(&deflation->modes, error) &&
           (may_be_empty || check_filled("directions", &directions[REAL_PART], error)) &&
           check_shape("directions", &directions[REAL_PART], 1, rows, columns, error) &&
           check_shape("directions_imaginary", &directions[IMAGINARY_PART], 1, rows, columns,
                       error);
}

static bool check_lyapunov(const StoredLyapunov *lyapunov, int wavenumber, size_t rank,
                           Error *error) {
    for (int i = 0; i < 4; i++) {
        const Fields *fields = &lyapunov->gradients.block[i / 2][i % 2];
        if (array_size(&fields->poloidal) > 0 || array_size(&fields->toroidal) > 0 ||
            array_size(&fields->axial) > 0) {
            return error_set(error, "gradients may hold nothing but pressures");
        }
    }
    if ((size_t)lyapunov->count > array_size(&lyapunov->weights)) {
        return error_set(error, "the count is %d, and there are only %zu weights", lyapunov->count,
                         array_size(&lyapunov->weights));
    }
    return check_blocks(&lyapunov->gradients, wavenumber, rank, error);
}

static bool check_inverse(const StoredClaim *claim, Error *error) {
    const StoredInverse *inverse = &claim->inverse;
    int wavenumber = claim->symmetry.wavenumber;
    bool may_be_empty = claim->kind == CLAIM_CLASS || claim->kind == CLAIM_RESOLVENT;
    size_t fields = 0;
    for (int parity = 0; parity < 2; parity++) {
        const StoredDeflation *deflation = &inverse->deflation[parity];
        if (!claim->symmetry.has[parity]) {
            continue;
        }
        if (!check_deflation(deflation, may_be_empty, error)) {
            return false;
        }
        fields += deflation->directions[REAL_PART].rows;
    }
    if (claim->kind == CLAIM_CLASS) {
        if (!check_lyapunov(&claim->lyapunov, wavenumber, fields, error)) {
            return false;
        }
        fields = array_size(&claim->lyapunov.weights);
    }
    size_t tables = fields * (size_t)(inverse->degree + 1);
    size_t shifts = claim->kind == CLAIM_EIGENPAIR ? tables : 0;
    return check_blocks(&inverse->responses, wavenumber, tables, error) &&
           check_shape("shifts", &inverse->shifts[REAL_PART], 1, 1, shifts, error) &&
           check_shape("shifts_imaginary", &inverse->shifts[IMAGINARY_PART], 1, 1, shifts, error);
}

static bool check_class(const StoredClaim *claim, Error *error) {
    size_t degree = (size_t)claim->degree;
    Error cause;
    if (!claim->symmetry.has[PARITY_EVEN] && !claim->symmetry.has[PARITY_ODD]) {
        return error_set(error, "it is neither even nor odd nor both");
    }
    return check_blocks(&claim->field, claim->symmetry.wavenumber, degree + 1, error) &&
           check_shape("drift", &claim->drift[REAL_PART], 1, 1, degree, error) &&
           check_shape("drift_imaginary", &claim->drift[IMAGINARY_PART], 1, 1, degree, error) &&
           (!claim->inverse.present || check_inverse(claim, &cause) ||
            error_set(error, "its inverse: %s", cause.message));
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

static bool check_indices(const Certificate *certificate, const StoredClaim *claim, Error *error) {
    for (size_t k = 0; k < array_size(&claim->rests_on); k++) {
        double index = claim->rests_on.values[k];
        if (index < 0 || index >= certificate->count || index != floor(index)) {
            return error_set(error, "it rests on claim %.17g, which is missing", index);
        }
    }
    return !claim_kind_has_profile(claim->kind) ||
           certificate->claims[claim->profile].kind == CLAIM_PROFILE ||
           error_set(error, "it is about claim %d, which is no profile", claim->profile);
}

static bool check_contents(const Certificate *certificate, const StoredClaim *claim, Error *error) {
    if (claim->kind == CLAIM_POISSON) {
        return (certificate->count == 1 || error_set(error, "it must stand alone")) &&
               check_poisson(&claim->poisson, error);
    }
    if (claim->kind == CLAIM_MAJORANT) {
        return check_filled("entries", &claim->majorant.entries, error) &&
               check_tables("entries", &claim->majorant.entries, ENTRY_COUNT, error);
    }
    if (!certificate_is_interval(certificate) && claim->degree + claim->inverse.degree > 0) {
        return error_set(error, "its degrees must be 0 in a certificate of one far field");
    }
    return !claim_kind_has_class(claim->kind) || check_class(claim, error);
}

/* The walks put back each number that they are shown, so nothing changes. */
bool certificate_validate_claim(const Certificate *certificate, int index, Error *error) {
    Certificate view = *certificate;
    const StoredClaim *claim = &view.claims[index];
    Error cause;
    if (!layout_walk_claim(&(Walk){keep_attribute, check_numbers, .error = error}, &view, index)) {
        return false;
    }
    return (check_indices(&view, claim, &cause) && check_contents(&view, claim, &cause)) ||
           error_set(error, "claim %d (%s): %s", index, claim_kind_name(claim->kind),
                     cause.message);
}

static bool check_heading(const Certificate *certificate, Error *error) {
    if (certificate->far_field.coefficient[0] != 0 || certificate->far_field.odd[0] != 0) {
        return error_set(error, "the far field must be zero at degree 0");
    }
    if (certificate_is_poisson(certificate)) {
        return true;
    }
    if (!certificate_find(certificate, CLAIM_PROFILE, 0)) {
        return error_set(error, "no claim is a profile");
    }
    return certificate_is_interval(certificate) || certificate->factors.from == 1 ||
           error_set(error, "/from and /to must both be 1, or differ");
}

bool certificate_validate(const Certificate *certificate, Error *error) {
    Certificate view = *certificate;
    bool valid =
        layout_walk_heading(&(Walk){keep_attribute, check_numbers, .error = error}, &view) &&
        check_heading(certificate, error);
    for (int i = 0; valid && i < certificate->count; i++) {
        valid = certificate_validate_claim(certificate, i, error);
    }
    return valid;
}
