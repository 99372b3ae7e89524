#include "solver/spectral/coarse.h"

#include "solver/spectral/chain.h"
#include "solver/spectral/dense.h"
#include "solver/spectral/values.h"

#include <omp.h>

/* Link j of the chain is the spline in column FIRST_TERM + j - 1, and its unknowns are numbered
 * row * sheets + sheet. Those that the basis rules out have the equation of the identity. */
struct Coarse {
    Basis basis, fine;
    Chain chain;
    Band *mass, *drift_diffusion; /* the second is not factored */
    /* By Parity: the inner products of the normal and then the tangent lines of poloidal fields,
     * without their degree's factor, at [(line * columns + spline) * fine columns + polynomial]. */
    double *overlap[2];
};

static int link_size(const Basis *basis, int link) {
    int rows = 1;
    while (rows < basis->rows && basis_first_spline(basis, rows) <= AXIAL_COLUMN + link) {
        rows++;
    }
    return rows * basis->sheets;
}

double coarse_bytes(SpectralSpace space) {
    const Basis basis = basis_of_splines(space);
    double squares = 0;
    for (int link = 0; link <= space.resolution.terms; link++) {
        squares += pow(link_size(&basis, link), 2);
    }
    return (2 * CHAIN_REACH + 1) * squares * space.parts * sizeof(float);
}

/* One block in the making: a test spline against a trial spline. */
typedef struct {
    const Transform *transform;
    const double *base; /* as in an Operator */
    int test, trial, test_size, trial_size;
    double *sums;     /* over r: [order of the trial jet][angle] */
    double *advected; /* one component: [part][trial unknown][angle] */
    double *products; /* [test row][part][trial unknown] */
} Pairing;

enum { TRIAL_ORDERS = 3 };

/* Integrates over r a plane of the base, a test line and each order of the trial jet. */
VECTORISED static void sum_radii(const Pairing *pairing, Sheet test, bool sloped, Sheet trial,
                                 int plane) {
    const Transform *transform = pairing->transform;
    const Nodes *nodes = transform->nodes;
    const size_t angular = nodes->grid.angular;
    const size_t order = nodes->grid.radial * transform->basis.columns;
    const size_t first = PetscMax(PetscMax(pairing->test, pairing->trial) - CHAIN_REACH, 0);
    const size_t end = PetscMin(pairing->test, pairing->trial) + 1;
    memset(pairing->sums, 0, TRIAL_ORDERS * angular * sizeof(double));
    for (size_t i = SPLINE_NODES * first; i < PetscMin(SPLINE_NODES * end, nodes->grid.radial);
         i++) {
        const size_t at = i * transform->basis.columns + AXIAL_COLUMN;
        const double *tested = transform->radial[test.parity] + at + pairing->test;
        const double *base = pairing->base + plane * nodes->points + i * angular;
        const double weight = nodes->grid.radial_weight[i] * (tested[0] + sloped * tested[order]) *
                              (plane < 3 ? nodes->inverse_r[i] : 1);
        for (size_t k = 0; k < TRIAL_ORDERS; k++) {
            const double factor =
                weight * transform->radial[trial.parity][k * order + at + pairing->trial];
            for (size_t j = 0; j < angular; j++) {
                pairing->sums[k * angular + j] += factor * base[j];
            }
        }
    }
}

/* Adds the sums times one component of the velocity or vorticity of each trial row of a sheet. */
VECTORISED static void add_term(double *restrict advected, const Pairing *pairing, Sheet trial,
                                bool curl, Table table, double sign) {
    const Transform *transform = pairing->transform;
    const size_t angular = transform->nodes->grid.angular;
    const double *rule = transform->nodes->grid.angular_weight;
    const double *sums = pairing->sums;
    for (int row = 0; row < pairing->trial_size / transform->basis.sheets; row++) {
        const int degree = trial.first + 2 * row;
        const Stencil stencil =
            radial_stencil(curl ? IMAGE_VORTICITY : IMAGE_FIELD, trial.family, degree);
        const double *w = stencil.weight[table != TABLE_Y][curl];
        const double *harmonic = transform_table(transform, degree, table);
        for (size_t j = 0; j < angular; j++) {
            advected[j] +=
                sign * rule[j] * harmonic[j] *
                (w[0] * sums[j] + w[1] * sums[angular + j] + w[2] * sums[2 * angular + j]);
        }
        advected += transform->basis.sheets * angular;
    }
}

/* Forms component c of curl U x u + curl u x U. */
static void advect(const Pairing *pairing, Sheet test, bool sloped, int c) {
    const Basis *basis = &pairing->transform->basis;
    const size_t angular = pairing->transform->nodes->grid.angular;
    memset(pairing->advected, 0,
           basis->space.parts * pairing->trial_size * angular * sizeof(double));
    for (int term = 0; term < basis->sheets * 2 * TABLE_COUNT; term++) {
        const int sheet = term / (2 * TABLE_COUNT);
        const Sheet trial = basis->sheet[sheet];
        const bool curl = term / TABLE_COUNT % 2;
        const Table table = term % TABLE_COUNT;
        const int own = transform_component(pairing->transform, table,
                                            (trial.family == FAMILY_TOROIDAL) != curl);
        const AdvectionTerm factors = operator_term(&basis->space, c, own, curl);
        if (own >= 0 && own != c && factors.turned < basis->space.parts) {
            sum_radii(pairing, test, sloped, trial, factors.base);
            add_term(pairing->advected + (factors.turned * pairing->trial_size + sheet) * angular,
                     pairing, trial, curl, table,
                     curl && table == TABLE_W ? -factors.sign : factors.sign);
        }
    }
}

static bool is_unknown(const Basis *basis, int link, int unknown) {
    return AXIAL_COLUMN + link >=
           basis_first_unknown(basis, unknown % basis->sheets, unknown / basis->sheets);
}

static void write_advection(float *block, const Pairing *pairing) {
    const Transform *transform = pairing->transform;
    const Basis *basis = &transform->basis;
    const int angular = (int)transform->nodes->grid.angular;
    const int parts = basis->space.parts;
    const int rows = pairing->test_size / basis->sheets;
    memset(block, 0, sizeof *block * parts * pairing->test_size * pairing->trial_size);
    for (int term = 0; term < basis->sheets * TABLE_COUNT; term++) {
        const int sheet = term / TABLE_COUNT;
        const Sheet test = basis->sheet[sheet];
        const Table table = term % TABLE_COUNT;
        const int c = transform_component(transform, table, test.family == FAMILY_TOROIDAL);
        if (c < 0) {
            continue;
        }
        advect(pairing, test, table != TABLE_Y && test.family == FAMILY_POLOIDAL, c);
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, parts * pairing->trial_size, rows,
                    angular, 1, pairing->advected, angular,
                    transform_table(transform, test.first, table), 2 * TABLE_COUNT * angular, 0,
                    pairing->products, rows);
        double *factors = pairing->sums;
        for (int row = 0; row < rows; row++) {
            const double degree = test.first + 2 * row;
            factors[row] = is_unknown(basis, pairing->test, row * basis->sheets + sheet) *
                           (table == TABLE_Y ? sqrt(degree * (degree + 1)) : 1);
        }
        for (int line = 0; line < parts * pairing->trial_size; line++) {
            float *target = block + line / pairing->trial_size +
                            parts * (line % pairing->trial_size * pairing->test_size + sheet);
            const bool known = !is_unknown(basis, pairing->trial, line % pairing->trial_size);
            for (int row = 0; !known && row < rows; row++) {
                target[row * parts * basis->sheets] +=
                    (float)(factors[row] * pairing->products[line * rows + row]);
            }
        }
    }
}

/* Adds the terms that keep the degree. The mass is not yet factored. */
static void add_diagonal(float *block, const Pairing *pairing, const Coarse *coarse,
                         double frequency) {
    const Basis *basis = &coarse->basis;
    const int test = AXIAL_COLUMN + pairing->test;
    const int trial = AXIAL_COLUMN + pairing->trial;
    for (int unknown = 0; unknown < PetscMin(pairing->test_size, pairing->trial_size); unknown++) {
        const int index = unknown % basis->sheets * basis->rows + unknown / basis->sheets;
        float *entry = block + basis->space.parts * unknown * (pairing->test_size + 1);
        if (!is_unknown(basis, pairing->test, unknown)) {
            entry[0] = test == trial;
        } else if (is_unknown(basis, pairing->trial, unknown)) {
            entry[0] += (float)band_entry(coarse->drift_diffusion, index, test, trial);
            entry[basis->space.parts - 1] -=
                (float)(frequency * band_entry(coarse->mass, index, test, trial));
        }
    }
}

static PetscErrorCode assemble(Coarse *coarse, Transform *transform, const SpectralField *base,
                               double frequency) {
    const Chain *chain = &coarse->chain;
    const size_t angular = transform->nodes->grid.angular;
    const size_t lines = (size_t)chain->parts * coarse->basis.sheets * coarse->basis.rows;
    const size_t room = (TRIAL_ORDERS + lines) * angular + lines * coarse->basis.rows;
    double *values = NULL;
    double *work = NULL;
    PetscCall(
        PetscMalloc2(6 * transform->nodes->points, &values, omp_get_max_threads() * room, &work));
    PetscCall(values_of_field(values, base, 2, (Image[]){IMAGE_FIELD, IMAGE_VORTICITY},
                              &(Transform){.nodes = transform->nodes}));
#pragma omp parallel for schedule(dynamic)
    for (int test = 0; test < chain->links; test++) {
        for (int trial = PetscMax(test - CHAIN_REACH, 0);
             trial < PetscMin(test + CHAIN_REACH + 1, chain->links); trial++) {
            Pairing pairing = {transform,
                               values,
                               test,
                               trial,
                               chain_size(chain, test),
                               chain_size(chain, trial),
                               .sums = work + omp_get_thread_num() * room};
            pairing.advected = pairing.sums + TRIAL_ORDERS * angular;
            pairing.products = pairing.advected + lines * angular;
            write_advection(*chain_block(chain, test, trial), &pairing);
            add_diagonal(*chain_block(chain, test, trial), &pairing, coarse, frequency);
        }
    }
    return PetscFree2(values, work);
}

PetscErrorCode coarse_create(Coarse **created, const SpectralField *base, double complex shift,
                             SpectralSpace space) {
    const int links = space.resolution.terms + 1;
    Nodes *nodes = NULL;
    Transform transform;
    int *sizes = NULL;
    PetscCall(PetscNew(created));
    Coarse *coarse = *created;
    coarse->basis = basis_of_splines(space);
    PetscCall(PetscMalloc1(links, &sizes));
    for (int link = 0; link < links; link++) {
        sizes[link] = link_size(&coarse->basis, link);
    }
    PetscCall(chain_create(&coarse->chain, links, space.parts, sizes));
    PetscCall(PetscFree(sizes));
    PetscCall(nodes_create_for_splines(&nodes, &space));
    PetscCall(transform_create(&transform, &coarse->basis, nodes, 0));
    PetscCall(band_assemble(&coarse->mass, &transform, IMAGE_FIELD, 0));
    PetscCall(
        band_assemble(&coarse->drift_diffusion, &transform, IMAGE_DRIFT_DIFFUSION, creal(shift)));
    PetscCall(assemble(coarse, &transform, base, cimag(shift)));
    PetscCall(band_factor(coarse->mass));
    PetscCall(chain_factor(&coarse->chain));
    PetscCall(transform_destroy(&transform));
    return spectral_quadrature_destroy(&nodes);
}

PetscErrorCode coarse_destroy(Coarse **destroyed) {
    Coarse *coarse = *destroyed;
    if (coarse) {
        PetscCall(PetscFree(coarse->overlap[PARITY_EVEN]));
        PetscCall(PetscFree(coarse->overlap[PARITY_ODD]));
        PetscCall(band_destroy(&coarse->mass));
        PetscCall(band_destroy(&coarse->drift_diffusion));
        PetscCall(chain_destroy(&coarse->chain));
    }
    return PetscFree(*destroyed);
}

PetscErrorCode coarse_attach(Coarse *coarse, const Transform *transform) {
    const size_t radial = transform->nodes->grid.radial;
    const size_t splines = coarse->basis.columns;
    const size_t columns = transform->basis.columns;
    double *table = NULL;
    const bool known = coarse->fine.columns == transform->basis.columns;
    coarse->fine = transform->basis;
    if (known) {
        return 0;
    }
    PetscCall(PetscMalloc1(JET_ORDERS * radial * splines, &table));
    for (int index = 0; index < coarse->basis.sheets; index++) {
        const Sheet sheet = coarse->basis.sheet[index];
        if (sheet.family != FAMILY_POLOIDAL) {
            continue;
        }
        PetscCall(PetscFree(coarse->overlap[sheet.parity]));
        PetscCall(PetscCalloc1(LINE_COUNT * splines * columns, &coarse->overlap[sheet.parity]));
        PetscCall(radial_tabulate(table, &coarse->basis, sheet, transform->nodes));
        for (size_t k = 0; k < radial * splines; k++) {
            const double weight = transform->nodes->grid.radial_weight[k / splines];
            const double *jet = transform->radial[sheet.parity] + k / splines * columns;
            double *normal = coarse->overlap[sheet.parity] + k % splines * columns;
            for (size_t n = 0; table[k] != 0 && n < columns; n++) {
                normal[n] += weight * table[k] * jet[n];
                normal[splines * columns + n] += weight * (table[k] + table[radial * splines + k]) *
                                                 (jet[n] + jet[radial * columns + n]);
            }
        }
    }
    return PetscFree(table);
}

/* Takes coefficients in one basis to inner products with the other. `lines` is scratch. */
static void project(bool to_splines, double *splines, double *fine, const Coarse *coarse,
                    double *lines) {
    const Basis *basis = &coarse->basis;
    const int count = basis->columns;
    const int columns = coarse->fine.columns;
    for (int slab = 0; slab < basis->space.parts * basis->sheets; slab++) {
        const int index = slab % basis->sheets;
        const Sheet sheet = basis->sheet[index];
        const bool poloidal = sheet.family == FAMILY_POLOIDAL;
        const int width = (1 + poloidal) * count;
        const double *overlap = coarse->overlap[sheet.parity];
        double *values = fine + basis_offset(&coarse->fine, slab / basis->sheets, index, 0);
        if (to_splines) {
            dense_multiply(CblasNoTrans, CblasTrans, basis->rows, width, columns, 1, values,
                           columns, overlap, columns, 0, lines, width);
        }
        for (int row = 0; row < basis->rows; row++) {
            const double degree = sheet.first + 2 * row;
            const double square = poloidal ? degree * (degree + 1) : 1;
            const int first = basis_first_unknown(basis, index, row);
            double *own = splines + basis_offset(basis, slab / basis->sheets, index, row);
            double *normal = lines + row * width;
            for (int n = 0; n < count; n++) {
                if (to_splines) {
                    own[n] =
                        n < first ? 0 : square * normal[n] + (poloidal ? normal[count + n] : 0);
                } else {
                    normal[width - count + n] = own[n];
                    normal[n] = square * own[n];
                }
            }
        }
        if (!to_splines) {
            dense_multiply(CblasNoTrans, CblasNoTrans, basis->rows, columns, width, 1, lines, width,
                           overlap, columns, 0, values, columns);
            for (int row = 0; row < basis->rows; row++) {
                memset(values + row * columns, 0,
                       basis_first_unknown(&coarse->fine, index, row) * sizeof *values);
            }
        }
    }
}

/* Copies a vector of the splines to the chain's order, or back. */
static void exchange(bool pack, float *chained, double *vector, const Coarse *coarse) {
    const Basis *basis = &coarse->basis;
#pragma omp parallel for
    for (int link = 0; link < coarse->chain.links; link++) {
        float *packed = chained + basis->space.parts * coarse->chain.offset[link];
        for (int row = 0; row < chain_size(&coarse->chain, link) / basis->sheets; row++) {
            for (int sheet = 0; sheet < basis->sheets; sheet++) {
                for (int part = 0; part < basis->space.parts; part++, packed++) {
                    double *value = vector + basis_offset(basis, part, sheet, row) + AXIAL_COLUMN;
                    if (pack) {
                        *packed = (float)value[link];
                    } else {
                        value[link] = *packed;
                    }
                }
            }
        }
    }
}

PetscErrorCode coarse_solve(double *vectors, int count, const Coarse *coarse, CoarseAnswer answer) {
    const Chain *chain = &coarse->chain;
    const size_t size = coarse->basis.size;
    const size_t order = (size_t)chain->parts * chain->offset[chain->links];
    double *products = NULL;
    double *answers = NULL;
    double *lines = NULL;
    float *packed = NULL;
    PetscCall(PetscCalloc4(size * count, &products, size * count, &answers, LINE_COUNT * size,
                           &lines, 2 * order * count, &packed));
    for (int j = 0; j < count; j++) {
        project(true, products + j * size, vectors + j * coarse->fine.size, coarse, lines);
        exchange(true, packed + (count + j) * order, products + j * size, coarse);
    }
    chain_solve(packed, chain, packed + count * order, count);
    for (int j = 0; j < count; j++) {
        exchange(false, packed + j * order, answers + j * size, coarse);
    }
    if (answer == COARSE_CORRECTION) {
        band_apply_all(answers, count, coarse->drift_diffusion, BAND_MULTIPLY);
        cblas_daxpy((int)size * count, -1, products, 1, answers, 1);
        band_apply_all(answers, count, coarse->mass, BAND_SOLVE);
    }
    PetscCall(PetscArrayzero(vectors, count * coarse->fine.size));
    for (int j = 0; j < count; j++) {
        project(false, answers + j * size, vectors + j * coarse->fine.size, coarse, lines);
    }
    return PetscFree4(products, answers, lines, packed);
}
