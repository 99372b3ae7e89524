#include "common/certificate_layout.h"
#include "common/limits.h"

#include <math.h>

static bool check_numbers(const char *group, const char *name, const double *values, size_t size,
                          Error *error) {
    for (size_t i = 0; i < size; i++) {
        if (!isfinite(values[i])) {
            return error_set(error, "%s%s holds %s at flat index %zu", group, name,
                             isnan(values[i]) ? "NaN" : "infinity", i);
        }
        if (fabs(values[i]) > LIMIT_MAGNITUDE) {
            return error_set(error, "%s%s holds %g at flat index %zu, past the limit of %g", group,
                             name, values[i], i, LIMIT_MAGNITUDE);
        }
    }
    return true;
}

static bool check_attribute(const LayoutAttribute *attribute, Error *error) {
    double value = *attribute->value;
    if (!isfinite(value)) {
        return error_set(error, "attribute %s%s is %s", attribute->group, attribute->name,
                         isnan(value) ? "NaN" : "infinity");
    }
    if (value < attribute->minimum || value > attribute->maximum) {
        return error_set(error, "attribute %s%s is %g, outside the limits %g to %g",
                         attribute->group, attribute->name, value, attribute->minimum,
                         attribute->maximum);
    }
    return true;
}

static bool check_shape(const char *group, const char *name, const Array *array, size_t count,
                        size_t rows, size_t columns, Error *error) {
    if (array->count != count || array->rows != rows || array->columns != columns) {
        return error_set(error, "%s%s has the wrong shape: %zu x %zu x %zu, not %zu x %zu x %zu",
                         group, name, array->count, array->rows, array->columns, count, rows,
                         columns);
    }
    return true;
}

static bool check_tables(const char *group, const char *name, const Array *array, size_t count,
                         Error *error) {
    if (layout_array_size(array) == 0) {
        return error_set(error, "%s%s has the wrong shape: it is empty", group, name);
    }
    return check_shape(group, name, array, count, array->rows, array->columns, error);
}

static bool check_fields(const char *group, const Fields *fields, Parity parity, size_t count,
                         Error *error) {
    if (parity == PARITY_EVEN && layout_array_size(&fields->axial) > 0) {
        return error_set(error, "%saxial must be empty for even fields", group);
    }
    return check_tables(group, "poloidal", &fields->poloidal, count, error) &&
           (fields->toroidal.rows == 0 ||
            check_tables(group, "toroidal", &fields->toroidal, count, error)) &&
           check_tables(group, "pressure", &fields->pressure, count, error) &&
           (parity == PARITY_EVEN ||
            check_shape(group, "axial", &fields->axial, 1, 1, count, error));
}

static bool check_modes(const char *group, const Array *modes, Error *error) {
    if (!check_tables(group, "modes", modes, 1, error) ||
        !check_shape(group, "modes", modes, 1, modes->rows, 2, error)) {
        return false;
    }
    for (size_t i = 0; i < modes->rows; i++) {
        double degree = modes->values[2 * i];
        double root = modes->values[2 * i + 1];
        if (degree < 1 || degree > LIMIT_MODE_DEGREE || degree != floor(degree)) {
            return error_set(error, "%smodes, row %zu: degree %.17g is no integer from 1 to %d",
                             group, i, degree, LIMIT_MODE_DEGREE);
        }
        if (root < 0 || root > LIMIT_MODE_ROOT) {
            return error_set(error, "%smodes, row %zu: root %g is outside the limits 0 to %d",
                             group, i, root, LIMIT_MODE_ROOT);
        }
    }
    return true;
}

static bool check_deflation(const char *group, const Deflation *deflation, Parity parity,
                            Error *error) {
    const Array *directions = &deflation->directions;
    size_t rank = directions->rows;
    if (parity == PARITY_EVEN && layout_array_size(&deflation->shifts) > 0) {
        return error_set(error, "%sshifts must be empty in the even parity", group);
    }
    return check_modes(group, &deflation->modes, error) &&
           check_tables(group, "directions", directions, 1, error) &&
           check_shape(group, "directions", directions, 1, rank, deflation->modes.rows, error) &&
           check_fields(group, &deflation->responses, parity, rank, error) &&
           (parity == PARITY_EVEN ||
            check_shape(group, "shifts", &deflation->shifts, 1, 1, rank, error));
}

static bool check_layout(const Certificate *certificate, Error *error) {
    Certificate view = *certificate;
    Layout layout = certificate_layout(&view);
    for (size_t i = 0; i < layout.attribute_count; i++) {
        if (!check_attribute(&layout.attributes[i], error)) {
            return false;
        }
    }
    size_t total = 0;
    for (size_t i = 0; i < layout.dataset_count; i++) {
        const LayoutDataset *dataset = &layout.datasets[i];
        if (!layout_admit(&total, dataset, dataset->array, error) ||
            !check_numbers(dataset->group, dataset->name, dataset->array->values,
                           layout_array_size(dataset->array), error)) {
            return false;
        }
    }
    return true;
}

bool certificate_validate(const Certificate *certificate, Error *error) {
    const double *far_field = certificate->far_field.coefficient;
    if (certificate->has_witness && !certificate->has_eigenpair) {
        return error_set(error, "/eigenfunction is missing, and /witness needs it");
    }
    if (!check_layout(certificate, error) ||
        !check_numbers("/", "far_field", far_field, FAR_FIELD_MAX_DEGREE + 1, error)) {
        return false;
    }
    if (far_field[0] != 0) {
        return error_set(error, "/far_field must be zero at degree 0");
    }
    if (!check_fields("/profile/", &certificate->profile, PARITY_EVEN, 1, error)) {
        return false;
    }
    if (certificate->has_eigenpair &&
        !check_fields("/eigenfunction/", &certificate->eigenfunction, PARITY_ODD, 1, error)) {
        return false;
    }
    const Deflation *deflation = certificate->deflation;
    return !certificate->has_witness ||
           (check_tables("/witness/", "majorant", &certificate->majorant, ENTRY_COUNT, error) &&
            check_deflation("/witness/even/", &deflation[PARITY_EVEN], PARITY_EVEN, error) &&
            check_deflation("/witness/odd/", &deflation[PARITY_ODD], PARITY_ODD, error));
}
