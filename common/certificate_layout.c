#include "common/certificate_layout.h"

#include "common/limits.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    char text[LAYOUT_PATH];
} Path;

static const char *const parity_groups[2] = {"even/", "odd/"};
static const char *const part_suffixes[2] = {"", "_imaginary"};

static Path join(const char *first, const char *second) {
    Path path;
    (void)snprintf(path.text, sizeof path.text, "%.63s%.31s", first, second);
    return path;
}

static Path numbered(const char *list, int index) {
    Path path;
    (void)snprintf(path.text, sizeof path.text, "/%.31s/%d/", list, index);
    return path;
}

static bool real(Walk *walk, const char *group, const char *name, double *value, double minimum,
                 double maximum) {
    if (!walk->attribute(walk, group, name, value, false)) {
        return false;
    }
    if (!isfinite(*value)) {
        return error_set(walk->error, "attribute %s%s is %s", group, name,
                         isnan(*value) ? "NaN" : "infinity");
    }
    return (*value >= minimum && *value <= maximum) ||
           error_set(walk->error, "attribute %s%s is %g, outside the limits %g to %g", group, name,
                     *value, minimum, maximum);
}

static bool integer(Walk *walk, const char *group, const char *name, int *value, int minimum,
                    int maximum) {
    double number = *value;
    if (!walk->attribute(walk, group, name, &number, true)) {
        return false;
    }
    if (!(number >= minimum && number <= maximum && number == floor(number))) {
        return error_set(walk->error,
                         "attribute %s%s is %.17g; it must be an integer from %d to %d", group,
                         name, number, minimum, maximum);
    }
    *value = (int)number;
    return true;
}

static bool flag(Walk *walk, const char *group, const char *name, bool *value) {
    int number = *value;
    bool valid = integer(walk, group, name, &number, 0, 1);
    *value = number == 1;
    return valid;
}

static bool table(Walk *walk, const char *group, const char *name, int part, Array *array,
                  size_t count, size_t rows, size_t columns) {
    LayoutDataset dataset = {"", array, count > 1 ? 3 : rows > 1 ? 2 : 1, {count, rows, columns}};
    (void)snprintf(dataset.path, sizeof dataset.path, "%.63s%.15s%s", group, name,
                   part_suffixes[part]);
    return walk->dataset(walk, &dataset);
}

/* The file leaves out the zeros at the end. */
static bool far_field(Walk *walk, const char *name, double values[FAR_FIELD_MAX_DEGREE + 1]) {
    size_t count = FAR_FIELD_MAX_DEGREE + 1;
    while (count > 0 && values[count - 1] == 0) {
        count--;
    }
    Array array;
    if (!array_create(&array, 1, 1, count)) {
        return error_set(walk->error, "out of memory");
    }
    memcpy(array.values, values, count * sizeof *values);
    bool valid = table(walk, "/", name, REAL_PART, &array, 1, 1, FAR_FIELD_MAX_DEGREE + 1);
    for (size_t degree = 0; valid && degree < array_size(&array); degree++) {
        values[degree] = array.values[degree];
    }
    array_destroy(&array);
    return valid;
}

static bool fields(Walk *walk, const char *group, int part, Fields *stored, bool responses,
                   bool has_axial) {
    size_t count = responses ? 2 * LIMIT_RANK : 1;
    size_t rows = responses ? LIMIT_RESPONSE_ROWS : LIMIT_FIELD_ROWS;
    size_t columns = responses ? LIMIT_RESPONSE_COLUMNS : LIMIT_FIELD_COLUMNS;
    return table(walk, group, "poloidal", part, &stored->poloidal, count, rows, columns) &&
           table(walk, group, "toroidal", part, &stored->toroidal, count, rows, columns) &&
           table(walk, group, "pressure", part, &stored->pressure, count, rows, columns) &&
           (!has_axial || table(walk, group, "axial", part, &stored->axial, 1, 1, count));
}

static bool blocks(Walk *walk, const char *group, Blocks *stored, bool responses) {
    bool valid = true;
    for (int i = 0; valid && i < 4; i++) {
        valid = fields(walk, join(group, parity_groups[i / 2]).text, i % 2,
                       &stored->block[i / 2][i % 2], responses, true);
    }
    return valid;
}

static bool deflation(Walk *walk, const char *group, StoredDeflation *stored, int parts) {
    bool valid = real(walk, group, "cutoff", &stored->cutoff, LIMIT_CUTOFF_MIN, LIMIT_CUTOFF_MAX) &&
                 table(walk, group, "modes", REAL_PART, &stored->modes, 1, LIMIT_MODES, 2);
    for (int part = 0; valid && part < parts; part++) {
        valid = table(walk, group, "directions", part, &stored->directions[part], 1, LIMIT_RANK,
                      LIMIT_MODES);
    }
    return valid;
}

static bool inverse(Walk *walk, const char *owner, StoredInverse *stored, Symmetry symmetry,
                    int majorant_count) {
    Path group = join(owner, "inverse/");
    bool valid = flag(walk, owner, "has_inverse", &stored->present);
    if (!valid || !stored->present) {
        return valid;
    }
    valid = integer(walk, group.text, "majorant", &stored->majorant, 0, majorant_count - 1) &&
            real(walk, group.text, "eta2", &stored->eta2, LIMIT_ETA_MIN, LIMIT_ETA_MAX) &&
            blocks(walk, group.text, &stored->responses, true);
    for (int parity = 0; valid && parity < 2; parity++) {
        valid =
            !symmetry.has[parity] || deflation(walk, join(group.text, parity_groups[parity]).text,
                                               &stored->deflation[parity], 2);
    }
    for (int part = 0; valid && part < 2; part++) {
        valid = table(walk, group.text, "shifts", part, &stored->shifts[part], 1, 1,
                      2 * (size_t)LIMIT_RANK);
    }
    return valid;
}

static bool symmetry(Walk *walk, const char *group, Symmetry *stored, int highest_wavenumber) {
    return integer(walk, group, "wavenumber", &stored->wavenumber, 0, highest_wavenumber) &&
           flag(walk, group, "has_even", &stored->has[PARITY_EVEN]) &&
           flag(walk, group, "has_odd", &stored->has[PARITY_ODD]) &&
           flag(walk, group, "swirl", &stored->swirl);
}

static bool majorant(Walk *walk, const char *group, const char *name, StoredMajorant *stored) {
    return real(walk, group, "eta1", &stored->eta1, LIMIT_ETA_MIN, LIMIT_ETA_MAX) &&
           real(walk, group, "edge", &stored->edge, LIMIT_EDGE_MIN, LIMIT_EDGE_MAX) &&
           table(walk, group, name, REAL_PART, &stored->entries, ENTRY_COUNT, LIMIT_MAJORANT_ROWS,
                 LIMIT_MAJORANT_COLUMNS);
}

static bool heading(Walk *walk, Certificate *certificate) {
    return real(walk, "/", "kappa", &certificate->kappa, LIMIT_KAPPA_MIN, LIMIT_KAPPA_MAX) &&
           far_field(walk, "far_field", certificate->far_field.coefficient);
}

static bool poisson(Walk *walk, StoredPoisson *stored) {
    const char *group = "/poisson/";
    size_t n = LIMIT_POISSON_TERMS;
    size_t m = LIMIT_POISSON_MODES;
    return real(walk, group, "source", &stored->source, -LIMIT_MAGNITUDE, LIMIT_MAGNITUDE) &&
           integer(walk, group, "modes", &stored->modes, 0, LIMIT_POISSON_MODES) &&
           table(walk, group, "solution", REAL_PART, &stored->solution, n, n, n) &&
           table(walk, group, "responses", REAL_PART, &stored->responses, m * m * m, n * n, n);
}

bool layout_walk(Walk *walk, Certificate *certificate) {
    if (!integer(walk, "/", "profile_count", &certificate->profile_count, 0,
                 CERTIFICATE_PROFILES)) {
        return false;
    }
    bool model = certificate_is_poisson(certificate);
    bool valid = (model ? poisson(walk, &certificate->poisson)
                        : heading(walk, certificate) &&
                              far_field(walk, "far_field_odd", certificate->far_field.odd)) &&
                 integer(walk, "/", "eigenpair_count", &certificate->eigenpair_count, 0,
                         model ? 0 : CERTIFICATE_EIGENPAIRS) &&
                 integer(walk, "/", "majorant_count", &certificate->majorant_count, 0,
                         model ? 0 : CERTIFICATE_MAJORANTS);
    int last_profile = certificate->profile_count - 1;
    for (int i = 0; valid && i < certificate->profile_count; i++) {
        StoredProfile *stored = &certificate->profiles[i];
        Path group = numbered("profiles", i);
        valid = symmetry(walk, group.text, &stored->symmetry, 0) &&
                blocks(walk, group.text, &stored->field, false) &&
                inverse(walk, group.text, &stored->inverse, stored->symmetry,
                        certificate->majorant_count);
    }
    for (int i = 0; valid && i < certificate->eigenpair_count; i++) {
        StoredEigenpair *stored = &certificate->eigenpairs[i];
        Path group = numbered("eigenpairs", i);
        valid = integer(walk, group.text, "profile", &stored->profile, 0, last_profile) &&
                real(walk, group.text, "lambda", &stored->lambda[REAL_PART], -LIMIT_LAMBDA,
                     LIMIT_LAMBDA) &&
                real(walk, group.text, "lambda_imaginary", &stored->lambda[IMAGINARY_PART],
                     -LIMIT_LAMBDA, LIMIT_LAMBDA) &&
                symmetry(walk, group.text, &stored->symmetry, LIMIT_WAVENUMBER) &&
                blocks(walk, group.text, &stored->field, false) &&
                inverse(walk, group.text, &stored->inverse, stored->symmetry,
                        certificate->majorant_count);
    }
    for (int i = 0; valid && i < certificate->majorant_count; i++) {
        StoredMajorant *stored = &certificate->majorants[i];
        Path group = numbered("majorants", i);
        valid = integer(walk, group.text, "profile", &stored->profile, 0, last_profile) &&
                flag(walk, group.text, "swirl", &stored->swirl) &&
                majorant(walk, group.text, "entries", stored);
    }
    return valid;
}

static bool inverse_version_1(Walk *walk, StoredInverse *stored, Parity parity) {
    Path group = join("/witness/", parity_groups[parity]);
    bool odd = parity == PARITY_ODD;
    stored->present = true;
    return real(walk, group.text, "eta2", &stored->eta2, LIMIT_ETA_MIN, LIMIT_ETA_MAX) &&
           deflation(walk, group.text, &stored->deflation[parity], 1) &&
           fields(walk, group.text, REAL_PART, &stored->responses.block[parity][REAL_PART], true,
                  odd) &&
           (!odd || table(walk, group.text, "shifts", REAL_PART, stored->shifts, 1, 1, LIMIT_RANK));
}

/* Version 1 has an even profile, and perhaps a real, odd, axisymmetric eigenpair and a witness. */
bool layout_walk_version_1(Walk *walk, Certificate *certificate) {
    StoredProfile *profile = certificate->profiles;
    StoredEigenpair *eigenpair = certificate->eigenpairs;
    bool swirl = false;
    bool valid =
        heading(walk, certificate) && flag(walk, "/", "swirl", &swirl) &&
        fields(walk, "/profile/", REAL_PART, profile->field.block[PARITY_EVEN], false, false);
    profile->symmetry = (Symmetry){.has[PARITY_EVEN] = true, .swirl = swirl};
    eigenpair->symmetry = (Symmetry){.has[PARITY_ODD] = true, .swirl = swirl};
    certificate->majorants[0].swirl = swirl;
    if (valid && certificate->eigenpair_count + certificate->majorant_count > 0) {
        const char *group = "/eigenfunction/";
        valid = real(walk, group, "lambda", eigenpair->lambda, -LIMIT_LAMBDA, LIMIT_LAMBDA) &&
                fields(walk, group, REAL_PART, eigenpair->field.block[PARITY_ODD], false, true);
    }
    return valid && (certificate->majorant_count == 0 ||
                     (majorant(walk, "/witness/", "majorant", certificate->majorants) &&
                      inverse_version_1(walk, &profile->inverse, PARITY_EVEN) &&
                      inverse_version_1(walk, &eigenpair->inverse, PARITY_ODD)));
}

bool layout_admit(Walk *walk, const LayoutDataset *dataset, const Array *shape) {
    const char *const unit[3] = {"tables", "rows", dataset->rank > 1 ? "columns" : "entries"};
    const size_t extent[3] = {shape->count, shape->rows, shape->columns};
    for (int axis = 0; axis < 3; axis++) {
        if (extent[axis] > dataset->maximum[axis]) {
            return error_set(walk->error, "%s has the wrong shape: %zu %s, past the limit of %zu",
                             dataset->path, extent[axis], unit[axis], dataset->maximum[axis]);
        }
    }
    walk->total += array_size(shape);
    return walk->total <= LIMIT_TOTAL_NUMBERS ||
           error_set(walk->error, "%s takes the certificate past the limit of %d numbers in all",
                     dataset->path, LIMIT_TOTAL_NUMBERS);
}
