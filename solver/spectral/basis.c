#include "solver/spectral/basis.h"

#include <cblas.h>

/* After the first rows, the share of the splines that a row leaves out grows to nearly this. */
enum { FREE_ROWS = 6 };
static const double TAPER = 0.7;

Basis basis_of(SpectralSpace space, bool pressure) {
    Basis basis = {.space = space,
                   .rows = space.resolution.degree / 2 + 1,
                   .columns = FIRST_TERM + space.resolution.terms};
    for (int toroidal = 0; toroidal <= (space.symmetry.swirl && !pressure); toroidal++) {
        for (Parity parity = PARITY_EVEN; parity <= PARITY_ODD; parity++) {
            const int form = (space.symmetry.wavenumber + (int)parity) % 2;
            const Family family = toroidal ? FAMILY_TOROIDAL : FAMILY_POLOIDAL;
            if (space.symmetry.has[parity]) {
                basis.sheet[basis.sheets++] =
                    (Sheet){parity, pressure ? FAMILY_PRESSURE : family, form, form ^ toroidal};
            }
        }
    }
    basis.part_size = (size_t)basis.sheets * basis.rows * basis.columns + 1;
    basis.size = space.parts * basis.part_size;
    return basis;
}

Basis basis_of_splines(SpectralSpace space) {
    Basis basis = basis_of(space, false);
    basis.splines = true;
    return basis;
}

int basis_first_spline(const Basis *basis, int row) {
    const int free_rows = FREE_ROWS + basis->space.symmetry.wavenumber / 2;
    const double share = TAPER * PetscMax(row - free_rows, 0) / basis->rows;
    return AXIAL_COLUMN + (int)(share * basis->space.resolution.terms);
}

int basis_first_unknown(const Basis *basis, int sheet, int row) {
    const Family family = basis->sheet[sheet].family;
    const int degree = basis->sheet[sheet].first + 2 * row;
    if (degree < basis->space.symmetry.wavenumber || degree > basis->space.resolution.degree ||
        (degree == 0 && family != FAMILY_PRESSURE)) {
        return basis->columns;
    }
    const int first = degree == 1 && family == FAMILY_POLOIDAL ? AXIAL_COLUMN : FIRST_TERM;
    return basis->splines ? PetscMax(first, basis_first_spline(basis, row)) : first;
}

double complex basis_scalar(const Basis *basis, const double *vector) {
    return vector[basis->part_size - 1] +
           (basis->space.parts == 2 ? vector[basis->size - 1] : 0) * I;
}

void basis_set_scalar(const Basis *basis, double *vector, double complex value) {
    vector[basis->size - 1] = cimag(value);
    vector[basis->part_size - 1] = creal(value);
}

double complex basis_dot(const Basis *basis, const double *left, const double *right) {
    const int half = (int)basis->part_size;
    double complex sum = cblas_ddot((int)basis->size, left, 1, right, 1);
    if (basis->space.parts == 2) {
        sum += I * (cblas_ddot(half, left + half, 1, right, 1) -
                    cblas_ddot(half, left, 1, right + half, 1));
    }
    return sum;
}

void basis_add(const Basis *basis, double *target, double complex factor, const double *source) {
    const int half = (int)basis->part_size;
    cblas_daxpy((int)basis->size, creal(factor), source, 1, target, 1);
    if (basis->space.parts == 2) {
        cblas_daxpy(half, -cimag(factor), source + half, 1, target, 1);
        cblas_daxpy(half, cimag(factor), source, 1, target + half, 1);
    }
}

void basis_transfer(double *target, const Basis *to, const double *source, const Basis *from) {
    const size_t bytes = PetscMin(to->columns, from->columns) * sizeof *target;
    const int degree = PetscMin(to->space.resolution.degree, from->space.resolution.degree);
    memset(target, 0, to->size * sizeof *target);
    basis_set_scalar(to, target, basis_scalar(from, source));
    for (int pair = 0; pair < to->sheets * from->sheets; pair++) {
        const int a = pair / from->sheets;
        const int b = pair % from->sheets;
        if (to->sheet[a].parity != from->sheet[b].parity ||
            to->sheet[a].family != from->sheet[b].family) {
            continue;
        }
        for (int part = 0; part < to->space.parts && part < from->space.parts; part++) {
            for (int row = 0; to->sheet[a].first + 2 * row <= degree; row++) {
                memcpy(target + basis_offset(to, part, a, row),
                       source + basis_offset(from, part, b, row), bytes);
            }
        }
    }
}

double basis_stored_unit(Family family, int degree) {
    const double unit = sqrt((2 * degree + 1) / (4 * M_PI));
    return family == FAMILY_PRESSURE ? unit : unit / sqrt(degree * (degree + 1.0));
}

void basis_set_far_field(const Basis *basis, double *vector, const FarField *far_field) {
    const double amplitude = creal(basis_scalar(basis, vector));
    const int top = PetscMin(basis->space.resolution.degree, FAR_FIELD_MAX_DEGREE);
    for (int index = 0; index < basis->sheets; index++) {
        const Sheet sheet = basis->sheet[index];
        const double *values =
            sheet.parity == PARITY_EVEN ? far_field->coefficient : far_field->odd;
        for (int degree = 2 - sheet.first; degree <= top; degree += 2) {
            vector[basis_offset(basis, 0, index, degree / 2) + FAR_COLUMN] =
                amplitude * values[degree] / basis_stored_unit(sheet.family, degree);
        }
    }
}
