/* A perturbation obeys dw/dtau = -L w - B(w, w) / 2, where B(a, b) = curl a x b + curl b x a up to
 * a gradient. On the centre manifold of a complex mode, with lambda = i omega,
 *
 *     w = z v + z^2 h + conjugates + |z|^2 g,    dz/dtau = -(lambda + c |z|^2) z,
 *     (L - 2 lambda) h = -B(v, v) / 2,    L g = -B(v, conj v),
 *
 * and c is the part along v of B(v, g) + B(conj v, h). A real axisymmetric mode has w = z v + z^2
 * h, and c is the part along v of B(v, h). */
#include "solver/solve/normal_form.h"

#include "solver/solve/solve.h"
#include "solver/solve/system.h"
#include "solver/spectral/values.h"

#include <cblas.h>

/* The linear solves aim at the first relative residual, and fail above the second. */
static const double TOLERANCE = 1e-6, FAILURE = 1e-4;

/* weight B(first, second), with the conjugate of the first field if `conjugate`. */
typedef struct {
    double weight;
    const SpectralField *first, *second;
    bool conjugate;
} Product;

enum { FLOW_COMPONENTS = 6 }; /* the velocity, and then the vorticity */

/* For m >= 1, the components u_phi, w_r and w_theta are stored without a factor i. */
static double complex unit_of(int component, const SpectralSpace *space) {
    return space->symmetry.wavenumber > 0 && component >= 2 && component <= 4 ? I : 1;
}

/* Creates the complex components of a field on some nodes, at [point * FLOW_COMPONENTS + k]. */
static PetscErrorCode sample(double complex **flow, const SpectralField *field,
                             const Nodes *nodes) {
    const SpectralSpace *space = &field->basis.space;
    const size_t points = nodes->points;
    double *values = NULL;
    PetscCall(PetscMalloc1(FLOW_COMPONENTS * points * space->parts, &values));
    PetscCall(PetscCalloc1(FLOW_COMPONENTS * points, flow));
    PetscCall(values_of_field(values, field, 2, (Image[]){IMAGE_FIELD, IMAGE_VORTICITY},
                              &(Transform){.nodes = nodes}));
    for (int k = 0; k < FLOW_COMPONENTS; k++) {
        for (int part = 0; part < space->parts; part++) {
            const double *plane = values + points * (3 * (k / 3 * space->parts + part) + k % 3);
            const double complex unit = unit_of(k, space) * (part == REAL_PART ? 1 : I);
            for (size_t p = 0; p < points; p++) {
                (*flow)[p * FLOW_COMPONENTS + k] += unit * plane[p];
            }
        }
    }
    return PetscFree(values);
}

/* Component c of curl a x b. */
static double complex cross(const double complex *a, const double complex *b, int c) {
    const int next = (c + 1) % 3;
    const int last = (c + 2) % 3;
    return a[3 + next] * b[last] - a[3 + last] * b[next];
}

/* Adds a product to the grid values of an operator's own class. */
static PetscErrorCode add_product(Operator *linear, const Product *product) {
    const SpectralSpace *space = &linear->transform.basis.space;
    const size_t points = linear->nodes->points;
    double complex *first = NULL;
    double complex *second = NULL;
    PetscCall(sample(&first, product->first, linear->nodes));
    PetscCall(sample(&second, product->second, linear->nodes));
    for (size_t k = 0; product->conjugate && k < FLOW_COMPONENTS * points; k++) {
        first[k] = conj(first[k]);
    }
    for (int c = 0; c < 3; c++) {
        const double complex weight = product->weight / unit_of(c, space);
        for (size_t p = 0; p < points; p++) {
            const double complex *a = first + p * FLOW_COMPONENTS;
            const double complex *b = second + p * FLOW_COMPONENTS;
            const double complex value = weight * (cross(a, b, c) + cross(b, a, c));
            linear->flow[c * points + p] += creal(value);
            if (space->parts == 2) {
                linear->flow[(3 + c) * points + p] += cimag(value);
            }
        }
    }
    PetscCall(PetscFree(first));
    return PetscFree(second);
}

/* Writes the coordinates of a sum of products. */
static PetscErrorCode form_source(double *source, System *system, const Product *products,
                                  int count) {
    Operator *linear = &system->linear;
    Transform *transform = &linear->transform;
    PetscCall(
        PetscArrayzero(linear->flow, 3 * linear->nodes->points * transform->basis.space.parts));
    for (int k = 0; k < count; k++) {
        PetscCall(add_product(linear, &products[k]));
    }
    transform_analyse(transform->harmonics, transform, linear->flow);
    transform_weigh(transform, transform->harmonics);
    transform_test(source, transform);
    band_apply(source, system->mass, BAND_INVERSE);
    return 0;
}

/* Creates the response of an operator to a sum of products, or NULL if the solve fails. */
static PetscErrorCode respond(SpectralField **response, const Linearisation *terms,
                              SpectralSpace space, const Product *products, int count) {
    const Basis basis = basis_of(space, false);
    Preconditioner preconditioner = {0};
    System system;
    double *source = NULL;
    double residual = 0;
    PetscCall(system_create(&system, terms, space, &preconditioner));
    PetscCall(PetscMalloc1(basis.size, &source));
    PetscCall(form_source(source, &system, products, count));
    const double size = cblas_dnrm2((int)basis.size, source, 1);
    PetscCall(field_create(response, basis, 1, NULL));
    PetscCall(
        system_solve((*response)->coefficients, &residual, &system, source, 1, TOLERANCE * size));
    if (!(residual <= FAILURE * size)) {
        PetscCall(spectral_field_destroy(response));
    }
    PetscCall(PetscFree(source));
    PetscCall(system_destroy(&system));
    return preconditioner_reset(&preconditioner);
}

/* The space of a product of the mode with itself or its conjugate, which is even if it has a
 * parity. */
static SpectralSpace space_of_square(const SpectralField *profile, int m, bool swirl, int parts) {
    SpectralSpace space = solve_eigenpair_space(profile, (Symmetry){m, {true, false}, swirl});
    space.parts = PetscMax(space.parts, parts);
    return space;
}

PetscErrorCode solve_normal_form(double complex *cubic, const SpectralField *profile,
                                 const SpectralField *mode) {
    const SpectralSpace *own = &mode->basis.space;
    const double complex lambda = spectral_field_scalar(mode, 0);
    const int m = own->symmetry.wavenumber;
    const bool has_phase = m > 0 || own->parts == 2;
    /* A real mode with m >= 1 is symmetric about a meridian, and so drives no swirl. */
    const bool drives_swirl = own->symmetry.swirl && (m == 0 || own->parts == 2);
    SpectralField *harmonic = NULL;
    SpectralField *mean = NULL;
    SpectralField *third = NULL;

    const Linearisation doubled = {profile, 2 * cimag(lambda) * I, .corner = 1};
    PetscCall(respond(&harmonic, &doubled,
                      space_of_square(profile, 2 * m, own->symmetry.swirl, own->parts),
                      &(Product){-0.5, mode, mode, false}, 1));
    if (harmonic && has_phase) {
        PetscCall(respond(&mean, &(Linearisation){profile, .corner = 1},
                          space_of_square(profile, 0, drives_swirl, 1),
                          &(Product){-1, mode, mode, true}, 1));
    }
    if (harmonic && (mean || !has_phase)) {
        /* (L - lambda) u - c v = -products can be solved for one c only. */
        const Linearisation bordered = {profile, lambda, .column = mode, .row = mode};
        const Product products[2] = {{-1, mode, harmonic, true}, {-1, mode, mean, false}};
        PetscCall(respond(&third, &bordered, *own, products, has_phase ? 2 : 1));
    }
    *cubic = NAN;
    if (third) {
        /* z v and its conjugate together have the square norm 2 |z|^2. */
        *cubic = spectral_field_scalar(third, 0) / (has_phase ? 2 : 1);
    }
    PetscCall(spectral_field_destroy(&harmonic));
    PetscCall(spectral_field_destroy(&mean));
    return spectral_field_destroy(&third);
}
