#include "solver/spectral/band.h"

#include "solver/spectral/dense.h"

/* The weights are analytic up to t = -1, so entries fall by 3 + sqrt(8) from one diagonal to the
 * next. What is left out only changes a norm or a preconditioner, and by little. */
enum { HALF_WIDTH = 16, AXIAL_HALF_WIDTH = 32, SPLINE_HALF_WIDTH = 3 };

/* A substitution is one chain of dependent steps, so the matrices of several rows go in step.
 * LAPACK, which takes one at a time, is several times slower. */
enum { LANES = 8 };
typedef double Lanes __attribute__((vector_size(LANES * sizeof(double)), aligned(sizeof(double))));

/* The axial column couples with every other, and so comes last. `lower` holds the rows of a lower
 * triangle and `upper` the columns of an upper one, each with the diagonal. In a mass matrix they
 * are the same. What is no unknown has the equation of the identity. */
typedef struct {
    int order, width, first_unknown[LANES];
    Lanes *lower, *upper, *work;
} Group;

struct Band {
    Basis basis;
    int count;
    Group *groups;
};

static inline int column_of(const Group *group, int place) {
    return place == group->order - 1 ? AXIAL_COLUMN : FIRST_TERM + place;
}

/* A line of a triangle has the entries from start_of up to its own place. */
static inline int start_of(const Group *group, int place) {
    return place == group->order - 1 ? 0 : PetscMax(place - group->width, 0);
}

static inline Lanes *line_of(Lanes *triangle, const Group *group, int place) {
    return triangle + (size_t)place * (group->width + 1) - start_of(group, place);
}

/* Gram matrices of the jets: test order, power of 1/r, trial order, parity. */
enum { GRAMS = TEST_ORDERS * STENCIL_POWERS * JET_ORDERS * 2, GRAM_BLOCK = 64 };

/* Writes matrix[trial * columns + test], in the axial column and row and near the diagonal. */
static void form_gram(double *matrix, double *weighted, const Transform *transform, int index) {
    const Nodes *nodes = transform->nodes;
    const int radial = (int)nodes->grid.radial;
    const int n = transform->basis.columns;
    const double *table = transform->radial[index % 2];
    const double *trial = table + (size_t)(index / 2 % JET_ORDERS) * radial * n;
    const double *test = table + (size_t)(index / 2 / JET_ORDERS / STENCIL_POWERS) * radial * n;
#pragma omp parallel for
    for (size_t i = 0; i < (size_t)radial; i++) {
        const double weight = nodes->grid.radial_weight[i] *
                              pow(nodes->inverse_r[i], index / 2 / JET_ORDERS % STENCIL_POWERS);
        for (int column = 0; column < n; column++) {
            weighted[i * n + column] = weight * test[i * n + column];
        }
    }
#pragma omp parallel for schedule(dynamic)
    for (int first = 0; first < n; first += GRAM_BLOCK) {
        const int from = PetscMax(first - AXIAL_HALF_WIDTH, 0);
        cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, PetscMin(GRAM_BLOCK, n - first),
                    PetscMin(first + GRAM_BLOCK + AXIAL_HALF_WIDTH, n) - from, radial, 1,
                    trial + first, n, weighted + from, n, 0, matrix + (size_t)first * n + from, n);
    }
    cblas_dgemv(CblasRowMajor, CblasTrans, radial, n, 1, weighted, n, trial + AXIAL_COLUMN, n, 0,
                matrix + (size_t)AXIAL_COLUMN * n, 1);
    cblas_dgemv(CblasRowMajor, CblasTrans, radial, n, 1, trial, n, weighted + AXIAL_COLUMN, n, 0,
                matrix + AXIAL_COLUMN, n);
}

/* The share of a Gram matrix in the matrix of a row, which is counted through all sheets. */
static double share_of(int gram, const Basis *basis, int index, Image image, double shift) {
    const Sheet sheet = basis->sheet[index / basis->rows];
    const int degree = sheet.first + 2 * (index % basis->rows);
    const Stencil field = radial_stencil(IMAGE_FIELD, sheet.family, degree);
    const Stencil trial = radial_stencil(image, sheet.family, degree);
    const int k = gram / 2 % JET_ORDERS;
    const int power = gram / 2 / JET_ORDERS % STENCIL_POWERS;
    double share = 0;
    for (int line = 0; line < LINE_COUNT && gram % 2 == (int)sheet.parity; line++) {
        share += field.weight[line][0][gram / 2 / JET_ORDERS / STENCIL_POWERS] *
                 (trial.weight[line][power][k] - shift * field.weight[line][power][k]);
    }
    return share;
}

static PetscErrorCode create_group(Group *group, const Basis *basis, int first, bool symmetric) {
    *group = (Group){basis->columns - 1, .width = basis->splines ? SPLINE_HALF_WIDTH : HALF_WIDTH};
    for (int lane = 0; lane < LANES; lane++) {
        const int sheet = (first + lane) / basis->rows;
        group->first_unknown[lane] =
            sheet < basis->sheets ? basis_first_unknown(basis, sheet, (first + lane) % basis->rows)
                                  : basis->columns;
        if (group->first_unknown[lane] == AXIAL_COLUMN && !basis->splines) {
            group->width = AXIAL_HALF_WIDTH; /* its pivot is the little that the others leave */
        }
    }
    const size_t size = (size_t)group->order * (group->width + 2);
    PetscCall(PetscMalloc1((symmetric ? 1 : 2) * size + 2 * (size_t)group->order, &group->lower));
    group->upper = group->lower + (symmetric ? 0 : size);
    group->work = group->upper + size;
    return 0;
}

static void clear_group(const Group *group) {
    memset(group->lower, 0, (group->work + group->order - group->lower) * sizeof(Lanes));
    for (int p = 0; p < group->order; p++) {
        for (int lane = 0; lane < LANES; lane++) {
            line_of(group->lower, group, p)[p][lane] =
                column_of(group, p) < group->first_unknown[lane];
        }
    }
}

VECTORISED static void add_gram(const Group *group, const double *shares, const double *gram) {
    const size_t columns = group->order + 1;
    for (int p = 0; p < group->order; p++) {
        for (int k = start_of(group, p); k <= p; k++) {
            const int own = column_of(group, p);
            const int other = column_of(group, k);
            Lanes share = {0};
            for (int lane = 0; lane < LANES; lane++) {
                share[lane] = PetscMin(own, other) < group->first_unknown[lane] ? 0 : shares[lane];
            }
            line_of(group->lower, group, p)[k] += share * gram[other * columns + own];
            if (group->upper != group->lower) {
                line_of(group->upper, group, p)[k] += share * gram[own * columns + other];
            }
        }
    }
}

PetscErrorCode band_assemble(Band **created, const Transform *transform, Image image,
                             double shift) {
    const Basis *basis = &transform->basis;
    const size_t columns = basis->columns;
    double *shares = NULL;
    double *gram = NULL;
    PetscCall(PetscNew(created));
    Band *band = *created;
    *band = (Band){*basis, .count = (basis->sheets * basis->rows + LANES - 1) / LANES};
    PetscCall(PetscMalloc1(band->count, &band->groups));
    PetscCall(PetscCalloc1(band->count * LANES, &shares));
    for (int g = 0; g < band->count; g++) {
        PetscCall(create_group(&band->groups[g], basis, g * LANES, image == IMAGE_FIELD));
    }
#pragma omp parallel for
    for (int g = 0; g < band->count; g++) {
        clear_group(&band->groups[g]);
    }
    PetscCall(PetscMalloc1((columns + transform->nodes->grid.radial) * columns, &gram));
    for (int index = 0; index < GRAMS; index++) {
        bool needed = false;
        for (int row = 0; row < basis->sheets * basis->rows; row++) {
            shares[row] = share_of(index, basis, row, image, shift);
            needed |= shares[row] != 0;
        }
        if (needed) {
            form_gram(gram, gram + columns * columns, transform, index);
#pragma omp parallel for schedule(dynamic)
            for (int g = 0; g < band->count; g++) {
                add_gram(&band->groups[g], shares + g * LANES, gram);
            }
        }
    }
    PetscCall(PetscFree(shares));
    return PetscFree(gram);
}

/* The symmetric parts are positive definite, so nothing need be pivoted. Both factors take the root
 * of a pivot, which for a mass matrix is Cholesky's method. */
VECTORISED static bool factor_group(const Group *group) {
    bool regular = true;
    for (int p = 0; p < group->order; p++) {
        Lanes *row = line_of(group->lower, group, p);
        Lanes *column = line_of(group->upper, group, p);
        for (int k = start_of(group, p); k <= p; k++) {
            const Lanes *above = line_of(group->upper, group, k);
            const Lanes *left = line_of(group->lower, group, k);
            Lanes in_row = row[k];
            Lanes in_column = column[k];
            for (int j = PetscMax(start_of(group, p), start_of(group, k)); j < k; j++) {
                in_row -= row[j] * above[j];
                in_column -= column[j] * left[j];
            }
            for (int lane = 0; k == p && lane < LANES; lane++) {
                regular &= (row == column ? in_row[lane] : fabs(in_row[lane])) > 0;
                row[p][lane] = sqrt(fabs(in_row[lane]));
                column[p][lane] = copysign(row[p][lane], in_row[lane]);
            }
            if (k < p) {
                row[k] = in_row / above[k];
                column[k] = in_column / left[k];
            }
        }
    }
    return regular;
}

PetscErrorCode band_factor(Band *band) {
    int singular = 0;
#pragma omp parallel for schedule(dynamic) reduction(+ : singular)
    for (int g = 0; g < band->count; g++) {
        singular += !factor_group(&band->groups[g]);
    }
    PetscCheck(!singular, PETSC_COMM_SELF, PETSC_ERR_MAT_LU_ZRPVT,
               "a radial matrix is singular at %d terms", band->basis.space.resolution.terms);
    return 0;
}

PetscErrorCode band_create(Band **created, const Transform *transform, Image image, double shift) {
    PetscCall(band_assemble(created, transform, image, shift));
    return band_factor(*created);
}

PetscErrorCode band_destroy(Band **destroyed) {
    Band *band = *destroyed;
    for (int g = 0; band && g < band->count; g++) {
        PetscCall(PetscFree(band->groups[g].lower));
    }
    PetscCall(band ? PetscFree(band->groups) : 0);
    return PetscFree(*destroyed);
}

double band_entry(const Band *band, int index, int test, int trial) {
    const Group *group = &band->groups[index / LANES];
    const int p = test == AXIAL_COLUMN ? group->order - 1 : test - FIRST_TERM;
    const int k = trial == AXIAL_COLUMN ? group->order - 1 : trial - FIRST_TERM;
    return (k <= p ? line_of(group->lower, group, p)[k]
                   : line_of(group->upper, group, k)[p])[index % LANES];
}

/* Acts on x, and leaves the result in y. */
VECTORISED static void act(Lanes *restrict y, const Lanes *restrict x, const Group *group,
                           BandAction action) {
    for (int p = 0; p < group->order; p++) {
        const Lanes *row = line_of(group->lower, group, p);
        Lanes sum = x[p];
        if (action == BAND_SOLVE || action == BAND_INVERSE) {
            for (int k = start_of(group, p); k < p; k++) {
                sum -= row[k] * y[k];
            }
            sum /= row[p];
        } else if (action == BAND_COORDINATES) {
            sum *= row[p];
        } else if (action != BAND_COEFFICIENTS) {
            sum *= row[p];
            for (int k = start_of(group, p); k < p; k++) {
                sum += row[k] * x[k];
            }
        }
        y[p] = sum;
    }
    for (int p = group->order - 1; p >= 0 && action != BAND_FACTOR && action != BAND_INVERSE; p--) {
        const Lanes *column = line_of(group->upper, group, p);
        const bool product = action == BAND_MULTIPLY || action == BAND_COORDINATES;
        const Lanes factor = product ? -x[p] : (y[p] /= column[p]);
        for (int k = start_of(group, p); k < p; k++) {
            y[k] -= column[k] * factor;
        }
    }
}

void band_apply_all(double *vectors, int count, const Band *band, BandAction action) {
    const Basis *basis = &band->basis;
#pragma omp parallel for schedule(dynamic)
    for (int g = 0; g < band->count; g++) {
        const Group *group = &band->groups[g];
        const int lanes = PetscMin(LANES, basis->sheets * basis->rows - g * LANES);
        Lanes *result = group->work + group->order;
        for (int part = 0; part < count * basis->space.parts; part++) {
            double *rows = vectors + basis_offset(basis, part, 0, g * LANES);
            for (int p = 0; p < group->order; p++) {
                for (int lane = 0; lane < lanes; lane++) {
                    group->work[p][lane] = rows[lane * basis->columns + column_of(group, p)];
                }
            }
            act(result, group->work, group, action);
            for (int lane = 0; lane < lanes; lane++, rows += basis->columns) {
                for (int p = 0; p < group->order; p++) {
                    rows[column_of(group, p)] = result[p][lane];
                }
                if (action == BAND_COEFFICIENTS) {
                    memset(rows, 0, group->first_unknown[lane] * sizeof *rows);
                }
            }
        }
    }
}
