#include "solver/spectral/nodes.h"

#include "solver/far_field/legendre.h"

/* These stand for s = 0 and sin(theta) = 0, so that quotients by them take their limits. */
static const long double NEAR_ORIGIN = 1e-9L;
static const long double NEAR_AXIS = 1e-30L;

/* The angle of a node of the Gauss-Legendre rule with `order` points, counted from the pole, and
 * its weight: Halley's method from Tricomi's estimate. */
static long double gauss_angle(long double *weight, FarFieldLegendre *table, size_t index,
                               int order) {
    const long double n = order;
    long double angle =
        acosl((1 - (n - 1) / (8 * n * n * n)) * cosl(M_PIl * (index + 0.75L) / (n + 0.5L)));
    long double step = 1;
    while (fabsl(step) * n > 1e-6L) {
        far_field_legendre(table, order, 0, cosl(angle), sinl(angle));
        const FarFieldLegendre p = table[order];
        step = -p.value / (p.slope - p.value * p.second / (2 * p.slope));
        *weight = 2 / powl(p.slope * (1 - n * n * step * step / 2) + p.second * step, 2);
        angle += step;
    }
    return angle;
}

static PetscErrorCode allocate(Nodes **created, double kappa, size_t radial, size_t angular) {
    PetscCheck(radial > 0 && angular > 0, PETSC_COMM_SELF, PETSC_ERR_ARG_SIZ,
               "the grid has no points");
    PetscCall(PetscNew(created));
    Nodes *nodes = *created;
    *nodes = (Nodes){.points = radial * angular, .kappa = kappa};
    PetscCall(PetscMalloc7(radial, &nodes->t, radial, &nodes->s, angular, &nodes->cosine, angular,
                           &nodes->sine, radial, &nodes->inverse_r, 2 * radial, &nodes->radial_rule,
                           2 * angular, &nodes->angular_rule));
    return 0;
}

static void set_radius(Nodes *nodes, size_t i, long double t) {
    nodes->t[i] = t;
    nodes->s[i] = fmaxl(sqrtl((1 - t) * (1 + t)), NEAR_ORIGIN);
    nodes->inverse_r[i] = (double)(t / (nodes->kappa * nodes->s[i]));
}

static void set_angle(Nodes *nodes, size_t j, long double theta) {
    nodes->cosine[j] = cosl(theta);
    nodes->sine[j] = fmaxl(sinl(theta), NEAR_AXIS);
}

PetscErrorCode spectral_quadrature_create(SpectralQuadrature **quadrature, double kappa,
                                          double edge, size_t radial, size_t angular,
                                          bool mirrored) {
    const size_t angles = mirrored ? 2 * angular : angular;
    FarFieldLegendre *table = NULL;
    PetscCall(allocate(quadrature, kappa, radial, angles));
    PetscCall(PetscMalloc1(2 * PetscMax(radial, angular) + 1, &table));
    Nodes *nodes = *quadrature;
    double *t = nodes->radial_rule;
    double *theta = nodes->angular_rule;
    nodes->grid = (SpectralGrid){radial, angles, t, theta, t + radial, theta + angles};

    /* With t = 1 - (1 - edge) y^2 every integrand is even in y, and r^2 dr = kappa^3 s t^-4 dt. */
    long double weight = 0;
    for (size_t i = 0; i < radial; i++) {
        const long double y = cosl(gauss_angle(&weight, table, radial - 1 - i, 2 * (int)radial));
        set_radius(nodes, i, 1 - (1.0L - edge) * y * y);
        t[i] = (double)nodes->t[i];
        t[radial + i] = (double)(powl(kappa, 3) * nodes->s[i] / powl(nodes->t[i], 4) * 2 *
                                 (1.0L - edge) * y * weight);
    }
    for (size_t j = 0; j < angles; j++) {
        const long double angle = gauss_angle(&weight, table, j % angular, 2 * (int)angular);
        set_angle(nodes, j, angle);
        nodes->cosine[j] *= j < angular ? 1 : -1;
        theta[j] = (double)(j < angular ? angle : M_PIl - angle);
        theta[angles + j] = (double)((mirrored ? 2 : 4) * M_PIl * weight);
    }
    PetscCall(PetscFree(table));
    return 0;
}

PetscErrorCode nodes_create_for_space(Nodes **nodes, const SpectralSpace *space, double reach) {
    const size_t radial = (size_t)((1 + reach) / 2 * space->resolution.terms) + 24;
    const size_t angular = (size_t)((1 + reach) / 4 * space->resolution.degree) + 6;
    const bool *has = space->symmetry.has;
    return spectral_quadrature_create(nodes, space->kappa, 0, radial, angular,
                                      has[PARITY_EVEN] && has[PARITY_ODD]);
}

PetscErrorCode nodes_create_from_grid(Nodes **nodes, double kappa, const SpectralGrid *grid) {
    for (size_t i = 0; i < grid->radial; i++) {
        PetscCheck(grid->t[i] >= 0 && grid->t[i] <= 1, PETSC_COMM_SELF, PETSC_ERR_ARG_OUTOFRANGE,
                   "the grid has t = %g, outside [0, 1]", grid->t[i]);
    }
    PetscCall(allocate(nodes, kappa, grid->radial, grid->angular));
    (*nodes)->grid = *grid;
    for (size_t i = 0; i < grid->radial; i++) {
        set_radius(*nodes, i, grid->t[i]);
    }
    for (size_t j = 0; j < grid->angular; j++) {
        set_angle(*nodes, j, grid->theta[j]);
    }
    return 0;
}

const SpectralGrid *spectral_quadrature_grid(const SpectralQuadrature *quadrature) {
    return &quadrature->grid;
}

PetscErrorCode spectral_quadrature_destroy(SpectralQuadrature **quadrature) {
    Nodes *nodes = *quadrature;
    if (nodes) {
        PetscCall(PetscFree7(nodes->t, nodes->s, nodes->cosine, nodes->sine, nodes->inverse_r,
                             nodes->radial_rule, nodes->angular_rule));
    }
    return PetscFree(*quadrature);
}
