#include "solver/spectral/nodes.h"

#include "solver/far_field/legendre.h"

#include <omp.h>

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

/* Creates a quadrature with its angles, but without its radii. */
static PetscErrorCode create_rule(Nodes **created, double kappa, size_t radial, size_t angular,
                                  bool mirrored) {
    const size_t angles = mirrored ? 2 * angular : angular;
    FarFieldLegendre *table = NULL;
    PetscCall(allocate(created, kappa, radial, angles));
    PetscCall(PetscMalloc1(2 * angular + 1, &table));
    Nodes *nodes = *created;
    double *t = nodes->radial_rule;
    double *theta = nodes->angular_rule;
    nodes->grid = (SpectralGrid){radial, angles, t, theta, t + radial, theta + angles};
    for (size_t j = 0; j < angles; j++) {
        long double weight = 0;
        const long double angle =
            gauss_angle(&weight, table, j < angular ? j : j - angular, 2 * (int)angular);
        set_angle(nodes, j, angle);
        nodes->cosine[j] *= j < angular ? 1 : -1;
        theta[j] = (double)(j < angular ? angle : M_PIl - angle);
        theta[angles + j] = (double)((mirrored ? 2 : 4) * M_PIl * weight);
    }
    return PetscFree(table);
}

/* With t = 1 - depth y^2 every integrand is even in y, and r^2 dr = kappa^3 s t^-4 dt. */
static void set_node(Nodes *nodes, size_t i, long double depth, long double y, long double weight) {
    set_radius(nodes, i, 1 - depth * y * y);
    nodes->radial_rule[i] = (double)nodes->t[i];
    nodes->radial_rule[nodes->grid.radial + i] =
        (double)(powl(nodes->kappa, 3) * nodes->s[i] / powl(nodes->t[i], 4) * 2 * depth * y *
                 weight);
}

PetscErrorCode spectral_quadrature_create(SpectralQuadrature **quadrature, double kappa,
                                          double edge, size_t radial, size_t angular,
                                          bool mirrored) {
    FarFieldLegendre *tables = NULL;
    PetscCall(create_rule(quadrature, kappa, radial, angular, mirrored));
    PetscCall(PetscMalloc1(omp_get_max_threads() * (2 * radial + 1), &tables));
#pragma omp parallel for schedule(dynamic, 16)
    for (size_t i = 0; i < radial; i++) {
        long double weight = 0;
        FarFieldLegendre *table = tables + omp_get_thread_num() * (2 * radial + 1);
        const long double y = cosl(gauss_angle(&weight, table, radial - 1 - i, 2 * (int)radial));
        set_node(*quadrature, i, 1.0L - edge, y, weight);
    }
    return PetscFree(tables);
}

static size_t angles_for(const SpectralSpace *space, double reach) {
    return (size_t)((1 + reach) / 4 * space->resolution.degree) + 6;
}

static bool is_mirrored(const SpectralSpace *space) {
    return space->symmetry.has[PARITY_EVEN] && space->symmetry.has[PARITY_ODD];
}

PetscErrorCode nodes_create_for_space(Nodes **nodes, const SpectralSpace *space, double reach) {
    const size_t radial = (size_t)((1 + reach) / 2 * space->resolution.terms) + 24;
    return spectral_quadrature_create(nodes, space->kappa, 0, radial, angles_for(space, reach),
                                      is_mirrored(space));
}

double nodes_knot(const SpectralSpace *space, int index) {
    const double share = fmin(fmax(index / (space->resolution.terms - 2.0), 0), 1);
    return share * share;
}

PetscErrorCode nodes_create_for_splines(Nodes **nodes, const SpectralSpace *space) {
    const int intervals = space->resolution.terms - 2;
    PetscCall(create_rule(nodes, space->kappa, SPLINE_NODES * intervals, angles_for(space, 1.3),
                          is_mirrored(space)));
    for (int node = 0; node < SPLINE_NODES; node++) {
        FarFieldLegendre table[SPLINE_NODES + 1];
        long double weight = 0;
        const long double place = 1 - cosl(gauss_angle(&weight, table, node, SPLINE_NODES));
        for (int index = 0; index < intervals; index++) {
            const double inner = sqrt(nodes_knot(space, index));
            const double half = (sqrt(nodes_knot(space, index + 1)) - inner) / 2;
            set_node(*nodes, SPLINE_NODES * index + node, 1, inner + half * place, half * weight);
        }
    }
    return 0;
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
