#include "solver/spectral/expansion.h"

#include <math.h>
#include <stdlib.h>

bool expansion_create(Expansion *expansion, const Basis *basis, size_t count, Error *error) {
    *expansion = (Expansion){*basis, count, calloc(count * basis_size(basis), sizeof(double))};
    return expansion->coefficients || error_set(error, "out of memory for spectral coefficients");
}

void expansion_destroy(Expansion *expansion) {
    free(expansion->coefficients);
    *expansion = (Expansion){0};
}

bool expansion_copy(Expansion *copy, const Expansion *source, Resolution resolution, Error *error) {
    Basis basis = source->basis;
    basis.resolution = resolution;
    if (!expansion_create(copy, &basis, source->count, error)) {
        return false;
    }
    for (size_t field = 0; field < source->count; field++) {
        basis_transfer(copy->coefficients + field * basis_size(&basis), &basis,
                       source->coefficients + field * basis_size(&source->basis), &source->basis);
    }
    return true;
}

bool expansion_resize(Expansion *expansion, Resolution resolution, Error *error) {
    Expansion resized;
    if (!expansion_copy(&resized, expansion, resolution, error)) {
        return false;
    }
    expansion_destroy(expansion);
    *expansion = resized;
    return true;
}

/* Writes connection[k * terms + n], the coefficient of T_k in the Jacobi polynomial p_n. */
static void connect(long double *connection, const Basis *jacobi) {
    const size_t terms = jacobi->resolution.terms;
    connection[0] = 1;
    for (size_t n = 0; n + 1 < terms; n++) {
        const Recurrence step = basis_recurrence(jacobi, (int)n);
        for (size_t k = 0; k <= n; k++) {
            const long double *entry = connection + k * terms + n;
            connection[k * terms + n + 1] +=
                step.offset * entry[0] - (n > 0 ? step.lag * entry[-1] : 0);
            connection[(k + 1) * terms + n + 1] += step.slope * entry[0] / 2;
            connection[(k > 0 ? k - 1 : 1) * terms + n + 1] += step.slope * entry[0] / 2;
        }
    }
}

static void convert_to_chebyshev(double *values, const long double *connection, size_t terms) {
    for (size_t k = 0; k < terms; k++) {
        long double sum = 0;
        for (size_t n = k; n < terms; n++) {
            sum += connection[k * terms + n] * values[n];
        }
        values[k] = (double)sum;
    }
}

static void convert_to_jacobi(double *values, const long double *connection, size_t terms) {
    for (size_t k = terms; k-- > 0;) {
        long double sum = values[k];
        for (size_t n = k + 1; n < terms; n++) {
            sum -= connection[k * terms + n] * values[n];
        }
        values[k] = (double)(sum / connection[k * terms + k]);
    }
}

bool expansion_convert(Expansion *expansion, Polynomials polynomials, Error *error) {
    if (expansion->basis.polynomials == polynomials) {
        return true;
    }
    Basis jacobi = expansion->basis;
    jacobi.polynomials = POLYNOMIALS_JACOBI;
    const size_t terms = jacobi.resolution.terms;
    Pool pool = {0};
    long double *connection = pool_take(&pool, terms * terms, sizeof *connection);
    if (!connection) {
        return pool_check(&pool, error);
    }
    connect(connection, &jacobi);
    for (size_t row = 0; row < expansion->count * basis_rows(&jacobi); row++) {
        double *values = expansion->coefficients + row * (terms + 1) + 1;
        if (polynomials == POLYNOMIALS_CHEBYSHEV) {
            convert_to_chebyshev(values, connection, terms);
        } else {
            convert_to_jacobi(values, connection, terms);
        }
    }
    expansion->basis.polynomials = polynomials;
    pool_release(&pool);
    return true;
}

/* A stored coefficient divided by the solver's, which belongs to a harmonic of unit norm. */
static double stored_unit(const Basis *basis, int degree) {
    const double unit = sqrt((2 * degree + 1) / (4 * M_PI));
    return basis->content == CONTENT_PRESSURE ? unit : unit / sqrt(degree * (degree + 1.0));
}

void expansion_set_far_field(Expansion *profile, const FarField *far_field, double amplitude) {
    const Basis *basis = &profile->basis;
    for (int row = 0; row < basis_rows(basis); row++) {
        const int degree = basis_degree(basis, row);
        const double value = degree <= FAR_FIELD_MAX_DEGREE ? far_field->coefficient[degree] : 0;
        profile->coefficients[(size_t)row * basis_columns(basis)] =
            amplitude * value / stored_unit(basis, degree);
    }
}

/* Finds a degree of one stored field: its numbers, or NULL if it has none, and their unit. */
static double *locate(size_t *columns, double *unit, const Fields *fields, size_t field,
                      const Basis *basis, int degree, double toroidal_divisor) {
    const Array *array = &fields->poloidal;
    size_t row = (degree - 1) / 2;
    *unit = stored_unit(basis, degree);
    if (basis->content == CONTENT_PRESSURE) {
        array = &fields->pressure;
        row = degree / 2;
    } else if (basis_is_toroidal(basis, degree)) {
        array = &fields->toroidal;
        *unit /= toroidal_divisor;
    }
    *columns = row < array->rows ? array->columns : 0;
    return *columns ? array->values + (field * array->rows + row) * array->columns : NULL;
}

typedef enum { LOAD, STORE } Direction;

/* Copies between a Chebyshev expansion and the stored fields from `first` on. */
static void exchange(Direction direction, const Expansion *expansion, const Fields *fields,
                     size_t first, double toroidal_divisor) {
    const Basis *basis = &expansion->basis;
    double *values = expansion->coefficients;
    for (size_t field = first; field < first + expansion->count; field++) {
        for (int row = 0; row < basis_rows(basis); row++, values += basis_columns(basis)) {
            size_t columns = 0;
            double unit = 0;
            double *stored = locate(&columns, &unit, fields, field, basis, basis_degree(basis, row),
                                    toroidal_divisor);
            for (size_t n = 0; n < columns; n++) {
                if (direction == LOAD) {
                    values[n + 1] = stored[n] / unit;
                } else {
                    stored[n] = values[n + 1] * unit;
                }
            }
            if (basis_first_unknown(basis, row) != 0) {
                continue;
            }
            if (direction == LOAD) {
                values[0] = fields->axial.values[field] / unit;
            } else {
                fields->axial.values[field] = values[0] * unit;
            }
        }
    }
}

static int larger(int left, int right) {
    return left > right ? left : right;
}

/* Widens a profile's basis to every degree of its far field. */
static void admit_far_field(Basis *basis, const FarField *far_field) {
    for (int degree = 1; far_field && degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        if (far_field->coefficient[degree] == 0) {
            continue;
        }
        basis->resolution.degree = larger(basis->resolution.degree, degree + degree % 2);
        if (degree % 2 == 1) {
            basis->content = CONTENT_SWIRLING;
        }
    }
}

bool expansion_load_velocity(Expansion *velocity, const Fields *fields, size_t first, size_t count,
                             Parity parity, const FarField *far_field, double kappa, Error *error) {
    const Array *poloidal = &fields->poloidal;
    const Array *toroidal = &fields->toroidal;
    if (count == 0 || first + count > poloidal->count) {
        return error_set(error, "fields %zu to %zu were asked for, of %zu", first + 1,
                         first + count, poloidal->count);
    }
    if (parity == PARITY_ODD && (far_field || fields->axial.columns != poloidal->count)) {
        return error_set(error, "odd fields need an axial coefficient each, and no far field");
    }
    Basis basis = {parity,
                   toroidal->rows ? CONTENT_SWIRLING : CONTENT_SWIRL_FREE,
                   POLYNOMIALS_CHEBYSHEV,
                   {larger((int)poloidal->columns, (int)toroidal->columns),
                    2 * larger((int)poloidal->rows, (int)toroidal->rows)}};
    admit_far_field(&basis, far_field);
    if (!expansion_create(velocity, &basis, count, error)) {
        return false;
    }
    exchange(LOAD, velocity, fields, first, far_field ? 1 : kappa);
    if (far_field) {
        expansion_set_far_field(velocity, far_field, 1);
    }
    return true;
}

bool expansion_load_pressure(Expansion *pressure, const Fields *fields, Parity parity,
                             Error *error) {
    const Array *array = &fields->pressure;
    const Basis basis = {parity,
                         CONTENT_PRESSURE,
                         POLYNOMIALS_CHEBYSHEV,
                         {(int)array->columns, 2 * ((int)array->rows - 1) + (int)parity}};
    if (!expansion_create(pressure, &basis, array->count, error)) {
        return false;
    }
    exchange(LOAD, pressure, fields, 0, 1);
    return true;
}

static bool store(Fields *fields, const Expansion *expansion, double toroidal_divisor,
                  Error *error) {
    Expansion chebyshev;
    const bool success =
        expansion_copy(&chebyshev, expansion, expansion->basis.resolution, error) &&
        expansion_convert(&chebyshev, POLYNOMIALS_CHEBYSHEV, error);
    if (success) {
        exchange(STORE, &chebyshev, fields, 0, toroidal_divisor);
    }
    expansion_destroy(&chebyshev);
    return success;
}

bool expansion_store_velocity(Fields *fields, const Expansion *velocity, const FarField *far_field,
                              double kappa, Error *error) {
    Basis basis = velocity->basis;
    admit_far_field(&basis, far_field);
    const size_t rows = (basis.resolution.degree + 1) / 2;
    const size_t terms = basis.resolution.terms;
    const size_t count = velocity->count;
    if (!array_create(&fields->poloidal, count, rows, terms) ||
        !array_create(&fields->toroidal, count, basis.content == CONTENT_SWIRLING ? rows : 0,
                      terms) ||
        (basis.parity == PARITY_ODD && !array_create(&fields->axial, 1, 1, count))) {
        return error_set(error, "out of memory for a certificate's velocity");
    }
    return store(fields, velocity, far_field ? 1 : kappa, error);
}

bool expansion_store_pressure(Fields *fields, const Expansion *pressure, Error *error) {
    if (!array_create(&fields->pressure, pressure->count, basis_rows(&pressure->basis),
                      pressure->basis.resolution.terms)) {
        return error_set(error, "out of memory for a certificate's pressure");
    }
    return store(fields, pressure, 1, error);
}
