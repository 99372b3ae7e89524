#include "common/certificate_layout.h"

#include "common/limits.h"

static void add_attribute(Layout *layout, const char *group, const char *name, double *value,
                          double minimum, double maximum) {
    layout->attributes[layout->attribute_count++] =
        (LayoutAttribute){group, name, value, minimum, maximum};
}

static void add_dataset(Layout *layout, const char *group, const char *name, Array *array,
                        size_t count, size_t rows, size_t columns) {
    int rank = count > 1 ? 3 : rows > 1 ? 2 : 1;
    layout->datasets[layout->dataset_count++] =
        (LayoutDataset){group, name, array, rank, {count, rows, columns}};
}

static void add_fields(Layout *layout, const char *group, Fields *fields, Parity parity,
                       size_t count, size_t rows, size_t columns) {
    add_dataset(layout, group, "poloidal", &fields->poloidal, count, rows, columns);
    add_dataset(layout, group, "toroidal", &fields->toroidal, count, rows, columns);
    add_dataset(layout, group, "pressure", &fields->pressure, count, rows, columns);
    if (parity == PARITY_ODD) {
        add_dataset(layout, group, "axial", &fields->axial, 1, 1, count);
    }
}

static void add_deflation(Layout *layout, const char *group, Deflation *deflation, Parity parity) {
    add_attribute(layout, group, "eta2", &deflation->eta2, LIMIT_ETA_MIN, LIMIT_ETA_MAX);
    add_attribute(layout, group, "cutoff", &deflation->cutoff, LIMIT_CUTOFF_MIN, LIMIT_CUTOFF_MAX);
    add_dataset(layout, group, "modes", &deflation->modes, 1, LIMIT_MODES, 2);
    add_dataset(layout, group, "directions", &deflation->directions, 1, LIMIT_RANK, LIMIT_MODES);
    add_fields(layout, group, &deflation->responses, parity, LIMIT_RANK, LIMIT_RESPONSE_ROWS,
               LIMIT_RESPONSE_COLUMNS);
    if (parity == PARITY_ODD) {
        add_dataset(layout, group, "shifts", &deflation->shifts, 1, 1, LIMIT_RANK);
    }
}

Layout certificate_layout(Certificate *certificate) {
    Layout layout = {0};
    add_attribute(&layout, "/", "kappa", &certificate->kappa, LIMIT_KAPPA_MIN, LIMIT_KAPPA_MAX);
    add_fields(&layout, "/profile/", &certificate->profile, PARITY_EVEN, 1, LIMIT_FIELD_ROWS,
               LIMIT_FIELD_COLUMNS);
    if (certificate->has_eigenpair) {
        add_attribute(&layout, "/eigenfunction/", "lambda", &certificate->lambda, -LIMIT_LAMBDA,
                      LIMIT_LAMBDA);
        add_fields(&layout, "/eigenfunction/", &certificate->eigenfunction, PARITY_ODD, 1,
                   LIMIT_FIELD_ROWS, LIMIT_FIELD_COLUMNS);
    }
    if (certificate->has_witness) {
        add_attribute(&layout, "/witness/", "eta1", &certificate->eta1, LIMIT_ETA_MIN,
                      LIMIT_ETA_MAX);
        add_attribute(&layout, "/witness/", "edge", &certificate->edge, LIMIT_EDGE_MIN,
                      LIMIT_EDGE_MAX);
        add_dataset(&layout, "/witness/", "majorant", &certificate->majorant, ENTRY_COUNT,
                    LIMIT_MAJORANT_ROWS, LIMIT_MAJORANT_COLUMNS);
        add_deflation(&layout, "/witness/even/", &certificate->deflation[PARITY_EVEN], PARITY_EVEN);
        add_deflation(&layout, "/witness/odd/", &certificate->deflation[PARITY_ODD], PARITY_ODD);
    }
    return layout;
}

bool layout_admit(size_t *total, const LayoutDataset *dataset, const Array *shape, Error *error) {
    const char *const unit[3] = {"tables", "rows", dataset->rank > 1 ? "columns" : "entries"};
    const size_t extent[3] = {shape->count, shape->rows, shape->columns};
    for (int axis = 0; axis < 3; axis++) {
        if (extent[axis] > dataset->maximum[axis]) {
            return error_set(error, "%s%s has the wrong shape: %zu %s, past the limit of %zu",
                             dataset->group, dataset->name, extent[axis], unit[axis],
                             dataset->maximum[axis]);
        }
    }
    *total += layout_array_size(shape);
    if (*total > LIMIT_TOTAL_NUMBERS) {
        return error_set(error, "%s%s takes the certificate past the limit of %d numbers in all",
                         dataset->group, dataset->name, LIMIT_TOTAL_NUMBERS);
    }
    return true;
}
