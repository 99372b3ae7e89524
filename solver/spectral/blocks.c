/* The passage between the solver's fields and the Chebyshev series of docs/format.md. */
#include "solver/spectral/field.h"
#include "solver/spectral/radial.h"

#include <cblas.h>

typedef enum { LOAD, STORE } Direction;

/* Writes connection[n * terms + k], the coefficient of T_k in the Jacobi polynomial p_n. */
static PetscErrorCode connect(double *connection, Sheet sheet, int terms) {
    long double *rows = NULL;
    PetscCall(PetscCalloc1(3 * (terms + 1), &rows));
    rows[0] = 1;
    for (int n = 0; n < terms; n++) {
        const Recurrence step = radial_recurrence(sheet, n);
        const long double *current = rows + n % 3 * (terms + 1);
        const long double *previous = rows + (n + 2) % 3 * (terms + 1);
        long double *next = rows + (n + 1) % 3 * (terms + 1);
        for (int k = 0; k <= n + 1; k++) {
            next[k] = step.offset * current[k] - step.lag * previous[k];
        }
        for (int k = 0; k <= n; k++) {
            connection[n * terms + k] = (double)current[k];
            next[k + 1] += step.slope * current[k] / 2;
            next[abs(k - 1)] += step.slope * current[k] / 2;
        }
    }
    return PetscFree(rows);
}

static Array *array_of(Fields *fields, Family family) {
    return family == FAMILY_PRESSURE   ? &fields->pressure
           : family == FAMILY_POLOIDAL ? &fields->poloidal
                                       : &fields->toroidal;
}

/* Copies one sheet, which is in Chebyshev polynomials, to or from the stored field `index`. */
static void exchange_sheet(Direction direction, double *values, Fields *stored, size_t index,
                           const SpectralField *field, int which) {
    const Basis *basis = &field->basis;
    const Sheet sheet = basis->sheet[which];
    const Array *array = array_of(stored, sheet.family);
    const bool scaled = sheet.family == FAMILY_TOROIDAL && !field->far_field;
    for (int row = 0; row < basis->rows; row++, values += basis->columns) {
        const int degree = sheet.first + 2 * row;
        const int first = basis_first_unknown(basis, which, row);
        const size_t line = sheet.family == FAMILY_PRESSURE ? row : (degree - 1) / 2;
        for (int column = first; column < basis->columns; column++) {
            const size_t n = column - FIRST_TERM;
            double *number = NULL;
            if (column == AXIAL_COLUMN && index < array_size(&stored->axial)) {
                number = stored->axial.values + index;
            } else if (index < array->count && line < array->rows && n < array->columns) {
                number = array->values + (index * array->rows + line) * array->columns + n;
            } else {
                continue;
            }
            const double unit =
                basis_stored_unit(sheet.family, degree) / (scaled ? basis->space.kappa : 1);
            if (direction == LOAD) {
                values[column] = *number / unit;
            } else {
                *number = values[column] * unit;
            }
        }
    }
}

static PetscErrorCode create_arrays(Fields *stored, const SpectralField *field, int which) {
    const Sheet sheet = field->basis.sheet[which];
    const SpectralResolution resolution = field->basis.space.resolution;
    const int lowest = sheet.family == FAMILY_PRESSURE ? sheet.first : 2 - sheet.first;
    const bool axial = basis_first_unknown(&field->basis, which, 0) == AXIAL_COLUMN;
    PetscCheck(array_create(array_of(stored, sheet.family), field->count,
                            (resolution.degree - lowest) / 2 + 1, resolution.terms) &&
                   (!axial || array_create(&stored->axial, 1, 1, field->count)),
               PETSC_COMM_SELF, PETSC_ERR_MEM, "out of memory for the coefficients of a field");
    return 0;
}

/* Only STORE changes the blocks, and only LOAD the field's coefficients. */
static PetscErrorCode exchange(Direction direction, const SpectralField *field, Blocks *blocks) {
    const Basis *basis = &field->basis;
    const int terms = basis->space.resolution.terms;
    const size_t size = (size_t)basis->rows * basis->columns;
    double *connection = NULL;
    double *copy = NULL;
    PetscCall(PetscCalloc2((size_t)terms * terms, &connection, size, &copy));
    for (int slab = 0; slab < basis->space.parts * basis->sheets; slab++) {
        const int part = slab / basis->sheets;
        const int which = slab % basis->sheets;
        Fields *stored = &blocks->block[basis->sheet[which].parity][part];
        PetscCall(connect(connection, basis->sheet[which], terms));
        PetscCall(direction == STORE ? create_arrays(stored, field, which) : 0);
        for (size_t j = 0; j < field->count; j++) {
            double *values = field_vector(field, j) + basis_offset(basis, part, which, 0);
            if (direction == STORE) {
                values = memcpy(copy, values, size * sizeof *copy);
                cblas_dtrmm(CblasRowMajor, CblasRight, CblasLower, CblasNoTrans, CblasNonUnit,
                            basis->rows, terms, 1, connection, terms, values + FIRST_TERM,
                            basis->columns);
            }
            exchange_sheet(direction, values, stored, j, field, which);
            if (direction == LOAD) {
                cblas_dtrsm(CblasRowMajor, CblasRight, CblasLower, CblasNoTrans, CblasNonUnit,
                            basis->rows, terms, 1, connection, terms, values + FIRST_TERM,
                            basis->columns);
            }
        }
    }
    return PetscFree2(connection, copy);
}

/* Widens a space to hold an array, and returns whether that has numbers. */
static bool admit(SpectralSpace *space, size_t *count, const Array *array) {
    if (array_size(array) > 0) {
        space->resolution.terms = PetscMax(space->resolution.terms, (int)array->columns);
        space->resolution.degree = PetscMax(space->resolution.degree, 2 * (int)array->rows);
        *count = PetscMax(*count, array->count);
    }
    return array_size(array) > 0;
}

PetscErrorCode field_load(SpectralField **field, const Blocks *blocks, double kappa,
                          Symmetry symmetry, const FarField *far_field) {
    SpectralSpace space = {kappa, symmetry, 1, {1, 2}};
    SpectralSpace of_pressure = space;
    size_t count = 1;
    bool has_pressure = false;
    for (int block = 0; block < 4; block++) {
        const Fields *stored = &blocks->block[block / 2][block % 2];
        const bool poloidal = admit(&space, &count, &stored->poloidal);
        const bool toroidal = admit(&space, &count, &stored->toroidal);
        const bool pressure = admit(&of_pressure, &count, &stored->pressure);
        if (poloidal || toroidal || pressure || array_size(&stored->axial) > 0) {
            space.symmetry.has[block / 2] = true;
            space.parts = PetscMax(space.parts, block % 2 + 1);
        }
        count = PetscMax(count, array_size(&stored->axial));
        space.symmetry.swirl |= toroidal || symmetry.wavenumber > 0;
        has_pressure |= pressure;
    }
    PetscCheck(!far_field ||
                   (symmetry.wavenumber == 0 && symmetry.has[PARITY_EVEN] && space.parts == 1),
               PETSC_COMM_SELF, PETSC_ERR_ARG_WRONG,
               "a profile is a real axisymmetric field, even or of no parity");
    field_admit_far_field(&space, far_field);
    PetscCall(field_create(field, basis_of(space, false), count, far_field));
    PetscCall(exchange(LOAD, *field, (Blocks *)blocks));
    if (has_pressure) {
        space.resolution = of_pressure.resolution;
        PetscCall(field_create(&(*field)->pressure, basis_of(space, true), count, NULL));
        PetscCall(exchange(LOAD, (*field)->pressure, (Blocks *)blocks));
    }
    return 0;
}

PetscErrorCode spectral_field_from_blocks(SpectralField **field, const Blocks *blocks, double kappa,
                                          Symmetry symmetry, const FarField *far_field) {
    PetscCall(field_load(field, blocks, kappa, symmetry, far_field));
    if (far_field && (*field)->count > 1) {
        PetscCall(spectral_field_destroy(field));
        SETERRQ(PETSC_COMM_SELF, PETSC_ERR_ARG_WRONG, "a profile is one field");
    }
    return 0;
}

PetscErrorCode spectral_field_to_blocks(Blocks *blocks, const SpectralField *field) {
    PetscCall(exchange(STORE, field, blocks));
    return field->pressure ? exchange(STORE, field->pressure, blocks) : 0;
}
