#include "common/certificate_layout.h"

#include "common/limits.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const parity_groups[2] = {"even/", "odd/"};
static const char *const part_suffixes[2] = {"", "_imaginary"};

LayoutPath layout_join(const char *first, const char *second) {
    LayoutPath path;
    (void)snprintf(path.text, sizeof path.text, "%.63s%.31s", first, second);
    return path;
}

LayoutPath layout_numbered(const char *list, int index) {
    LayoutPath path;
    (void)snprintf(path.text, sizeof path.text, "/%.31s/%d/", list, index);
    return path;
}

bool layout_real(Walk *walk, const char *group, const char *name, double *value, double minimum,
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

bool layout_integer(Walk *walk, const char *group, const char *name, int *value, int minimum,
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

bool layout_flag(Walk *walk, const char *group, const char *name, bool *value) {
    int number = *value;
    bool valid = layout_integer(walk, group, name, &number, 0, 1);
    *value = number == 1;
    return valid;
}

bool layout_table(Walk *walk, const char *group, const char *name, Part part, Array *array,
                  size_t count, size_t rows, size_t columns) {
    LayoutDataset dataset = {.array = array, .rank = 1, .maximum = {count, rows, columns}};
    if (count > 1) {
        dataset.rank = 3;
    } else if (rows > 1) {
        dataset.rank = 2;
    }
    (void)snprintf(dataset.path, sizeof dataset.path, "%.63s%.15s%s", group, name,
                   part_suffixes[part]);
    return walk->dataset(walk, &dataset);
}

static bool outline_list(Walk *walk, const char *group, const char *name, Array *array,
                         size_t length) {
    LayoutDataset dataset = {"", array, 1, {1, 1, length}, .in_outline = true};
    (void)snprintf(dataset.path, sizeof dataset.path, "%.63s%.15s", group, name);
    return walk->dataset(walk, &dataset);
}

/* The file leaves out the zeros at the end. */
bool layout_far_field(Walk *walk, const char *name, double values[FAR_FIELD_MAX_DEGREE + 1]) {
    size_t count = FAR_FIELD_MAX_DEGREE + 1;
    while (count > 0 && values[count - 1] == 0) {
        count--;
    }
    Array array;
    if (!array_create(&array, 1, 1, count)) {
        return error_set(walk->error, "out of memory");
    }
    memcpy(array.values, values, count * sizeof *values);
    bool valid = outline_list(walk, "/", name, &array, FAR_FIELD_MAX_DEGREE + 1);
    for (size_t degree = 0; valid && degree < array_size(&array); degree++) {
        values[degree] = array.values[degree];
    }
    array_destroy(&array);
    return valid;
}

/* The tables of a profile or an eigenfunction may be larger than those of a witness. */
bool layout_fields(Walk *walk, const char *group, Part part, Fields *stored, size_t count,
                   bool has_axial) {
    bool of_witness = count > LIMIT_DEGREE + 1;
    size_t rows = of_witness ? LIMIT_RESPONSE_ROWS : LIMIT_FIELD_ROWS;
    size_t columns = of_witness ? LIMIT_RESPONSE_COLUMNS : LIMIT_FIELD_COLUMNS;
    return layout_table(walk, group, "poloidal", part, &stored->poloidal, count, rows, columns) &&
           layout_table(walk, group, "toroidal", part, &stored->toroidal, count, rows, columns) &&
           layout_table(walk, group, "pressure", part, &stored->pressure, count, rows, columns) &&
           (!has_axial || layout_table(walk, group, "axial", part, &stored->axial, 1, 1, count));
}

static bool blocks(Walk *walk, const char *group, Blocks *stored, size_t count) {
    bool valid = true;
    for (int i = 0; valid && i < 4; i++) {
        valid = layout_fields(walk, layout_join(group, parity_groups[i / 2]).text, i % 2,
                              &stored->block[i / 2][i % 2], count, true);
    }
    return valid;
}

bool layout_deflation(Walk *walk, const char *group, StoredDeflation *stored, int parts) {
    bool valid =
        layout_real(walk, group, "cutoff", &stored->cutoff, LIMIT_CUTOFF_MIN, LIMIT_CUTOFF_MAX) &&
        layout_table(walk, group, "modes", REAL_PART, &stored->modes, 1, LIMIT_MODES, 2);
    for (int part = 0; valid && part < parts; part++) {
        valid = layout_table(walk, group, "directions", part, &stored->directions[part], 1,
                             LIMIT_RANK, LIMIT_MODES);
    }
    return valid;
}

static bool inverse(Walk *walk, const char *group, StoredInverse *stored, Symmetry symmetry) {
    size_t count = (size_t)LIMIT_RESPONSES * (size_t)(stored->degree + 1);
    bool valid = layout_real(walk, group, "eta2", &stored->eta2, LIMIT_ETA_MIN, LIMIT_ETA_MAX) &&
                 blocks(walk, group, &stored->responses, count);
    for (int parity = 0; valid && parity < 2; parity++) {
        valid = !symmetry.has[parity] ||
                layout_deflation(walk, layout_join(group, parity_groups[parity]).text,
                                 &stored->deflation[parity], 2);
    }
    for (int part = 0; valid && part < 2; part++) {
        valid = layout_table(walk, group, "shifts", part, &stored->shifts[part], 1, 1, count);
    }
    return valid;
}

static bool symmetry(Walk *walk, const char *group, Symmetry *stored, int highest_wavenumber) {
    return layout_integer(walk, group, "wavenumber", &stored->wavenumber, 0, highest_wavenumber) &&
           layout_flag(walk, group, "has_even", &stored->has[PARITY_EVEN]) &&
           layout_flag(walk, group, "has_odd", &stored->has[PARITY_ODD]) &&
           layout_flag(walk, group, "swirl", &stored->swirl);
}

static bool lambda(Walk *walk, const char *group, double value[2]) {
    return layout_real(walk, group, "lambda", &value[REAL_PART], -LIMIT_LAMBDA, LIMIT_LAMBDA) &&
           layout_real(walk, group, "lambda_imaginary", &value[IMAGINARY_PART], -LIMIT_LAMBDA,
                       LIMIT_LAMBDA);
}

bool layout_majorant(Walk *walk, const char *group, const char *name, StoredMajorant *stored) {
    return layout_real(walk, group, "eta1", &stored->eta1, LIMIT_ETA_MIN, LIMIT_ETA_MAX) &&
           layout_real(walk, group, "edge", &stored->edge, LIMIT_EDGE_MIN, LIMIT_EDGE_MAX) &&
           layout_table(walk, group, name, REAL_PART, &stored->entries, ENTRY_COUNT,
                        LIMIT_MAJORANT_ROWS, LIMIT_MAJORANT_COLUMNS);
}

static bool poisson(Walk *walk, const char *group, StoredPoisson *stored) {
    size_t n = LIMIT_POISSON_TERMS;
    size_t m = LIMIT_POISSON_MODES;
    return layout_real(walk, group, "source", &stored->source, -LIMIT_MAGNITUDE, LIMIT_MAGNITUDE) &&
           layout_integer(walk, group, "modes", &stored->modes, 0, LIMIT_POISSON_MODES) &&
           layout_table(walk, group, "solution", REAL_PART, &stored->solution, n, n, n) &&
           layout_table(walk, group, "responses", REAL_PART, &stored->responses, m * m * m, n * n,
                        n);
}

bool layout_contents(Walk *walk, const char *group, StoredClaim *claim) {
    ClaimKind kind = claim->kind;
    if (kind == CLAIM_POISSON) {
        return poisson(walk, group, &claim->poisson);
    }
    if (kind == CLAIM_MAJORANT) {
        return layout_flag(walk, group, "swirl", &claim->majorant.swirl) &&
               layout_majorant(walk, group, "entries", &claim->majorant);
    }
    if (!claim_kind_has_class(kind)) {
        return true;
    }
    bool has_lambda = kind == CLAIM_EIGENPAIR || kind == CLAIM_RESOLVENT;
    bool has_field = kind == CLAIM_PROFILE || kind == CLAIM_EIGENPAIR;
    return (!has_lambda || lambda(walk, group, claim->lambda)) &&
           symmetry(walk, group, &claim->symmetry, kind == CLAIM_PROFILE ? 0 : LIMIT_WAVENUMBER) &&
           (!has_field || blocks(walk, group, &claim->field, (size_t)claim->degree + 1)) &&
           (!claim->inverse.present ||
            inverse(walk, layout_join(group, "inverse/").text, &claim->inverse, claim->symmetry));
}

static bool factors(Walk *walk, const char *group, Factors *stored) {
    return layout_real(walk, group, "from", &stored->from, -LIMIT_FACTOR, LIMIT_FACTOR) &&
           layout_real(walk, group, "to", &stored->to, stored->from, LIMIT_FACTOR);
}

static bool degree(Walk *walk, const char *group, int *stored) {
    return layout_integer(walk, group, "degree", stored, 0, LIMIT_DEGREE);
}

static bool below(Walk *walk, const char *group, double *stored) {
    return layout_real(walk, group, "below", stored, -LIMIT_LAMBDA, LIMIT_LAMBDA);
}

static bool drift(Walk *walk, const char *group, Array stored[2]) {
    return layout_table(walk, group, "drift", REAL_PART, &stored[REAL_PART], 1, 1, LIMIT_DEGREE) &&
           layout_table(walk, group, "drift", IMAGINARY_PART, &stored[IMAGINARY_PART], 1, 1,
                        LIMIT_DEGREE);
}

static bool lyapunov(Walk *walk, const char *group, StoredLyapunov *stored) {
    return layout_integer(walk, group, "count", &stored->count, 0, LIMIT_RESPONSES) &&
           layout_table(walk, group, "weights", REAL_PART, &stored->weights, 1, 1,
                        LIMIT_RESPONSES) &&
           blocks(walk, layout_join(group, "gradients/").text, &stored->gradients, LIMIT_RESPONSES);
}

static bool tail(Walk *walk, const char *group, StoredTail *stored) {
    return layout_integer(walk, group, "wavenumber", &stored->wavenumber, 1,
                          LIMIT_WAVENUMBER + 1) &&
           layout_real(walk, group, "eta1", &stored->eta1, LIMIT_ETA_MIN, LIMIT_ETA_MAX) &&
           layout_real(walk, group, "share", &stored->share, 0, 1);
}

/* What a claim holds beside the contents that version 2 had too. */
static bool additions(Walk *walk, const char *group, StoredClaim *claim) {
    switch (claim->kind) {
    case CLAIM_PROFILE:
        return factors(walk, group, &claim->piece) && degree(walk, group, &claim->degree);
    case CLAIM_EIGENPAIR:
        return layout_flag(walk, group, "critical", &claim->critical) &&
               degree(walk, group, &claim->degree) && drift(walk, group, claim->drift);
    case CLAIM_CLASS:
        return below(walk, group, &claim->below) && lyapunov(walk, group, &claim->lyapunov);
    case CLAIM_TAIL:
        return below(walk, group, &claim->below) && tail(walk, group, &claim->tail);
    case CLAIM_COUNT:
        return below(walk, group, &claim->below);
    default:
        return true;
    }
}

bool layout_walk_claim(Walk *walk, Certificate *certificate, int index) {
    StoredClaim *claim = &certificate->claims[index];
    LayoutPath group = layout_numbered("claims", index);
    walk->total = 0;
    bool valid = outline_list(walk, group.text, "rests_on", &claim->rests_on, LIMIT_CLAIMS);
    if (valid && claim_kind_has_profile(claim->kind)) {
        valid =
            layout_integer(walk, group.text, "profile", &claim->profile, 0, certificate->count - 1);
    }
    if (valid && claim_kind_has_class(claim->kind)) {
        valid = layout_flag(walk, group.text, "has_inverse", &claim->inverse.present) &&
                (!claim->inverse.present ||
                 degree(walk, layout_join(group.text, "inverse/").text, &claim->inverse.degree));
    }
    return valid && additions(walk, group.text, claim) && layout_contents(walk, group.text, claim);
}

bool layout_make_list(Walk *walk, Certificate *certificate) {
    if (!certificate->claims) {
        certificate->claims = calloc((size_t)certificate->count, sizeof *certificate->claims);
    }
    return certificate->claims || error_set(walk->error, "out of memory");
}

static bool kind(Walk *walk, const char *group, ClaimKind *stored) {
    if (walk->kind) {
        return walk->kind(walk, group, stored);
    }
    int number = (int)*stored;
    bool valid = layout_integer(walk, group, "kind", &number, 0, CLAIM_KINDS - 1);
    *stored = (ClaimKind)number;
    return valid;
}

bool layout_walk_heading(Walk *walk, Certificate *certificate) {
    bool valid = layout_integer(walk, "/", "claim_count", &certificate->count, 1, LIMIT_CLAIMS) &&
                 layout_make_list(walk, certificate);
    for (int i = 0; valid && i < certificate->count; i++) {
        valid = kind(walk, layout_numbered("claims", i).text, &certificate->claims[i].kind);
    }
    if (!valid || certificate_is_poisson(certificate)) {
        return valid;
    }
    return layout_real(walk, "/", "kappa", &certificate->kappa, LIMIT_KAPPA_MIN, LIMIT_KAPPA_MAX) &&
           factors(walk, "/", &certificate->factors) &&
           layout_far_field(walk, "far_field", certificate->far_field.coefficient) &&
           layout_far_field(walk, "far_field_odd", certificate->far_field.odd);
}

bool layout_walk(Walk *walk, Certificate *certificate) {
    bool valid = layout_walk_heading(walk, certificate);
    for (int i = 0; valid && i < certificate->count; i++) {
        valid = layout_walk_claim(walk, certificate, i);
    }
    return valid;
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
           error_set(walk->error, "%s takes its claim past the limit of %d numbers in all",
                     dataset->path, LIMIT_TOTAL_NUMBERS);
}
