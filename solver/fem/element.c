#include "solver/fem/element.h"

#include <petscdt.h>

enum { RULE_DEGREE = 6 };

/* The error of a quadratic on a cell of size h is about h / 12 times its gradient. */
static const double PECLET_UNIT = 12;

/* The physical shape functions cos(beta) N at one quadrature point. */
typedef struct {
    double measure;
    double rho;
    double z;
    double value[CELL_NODES];
    double d_rho[CELL_NODES];
    double d_z[CELL_NODES];
} Basis;

/* The terms of the velocity form: one that acts alike on each component, and multiplications. */
typedef struct {
    double transport[CELL_NODES][CELL_NODES];
    double reaction[CELL_NODES][CELL_NODES][3][3];
    double divergence[CELL_VERTICES][3][CELL_NODES];
} Blocks;

void element_shape(double shape[CELL_NODES], const double barycentric[CELL_VERTICES]) {
    for (int vertex = 0; vertex < CELL_VERTICES; vertex++) {
        shape[vertex] = barycentric[vertex] * (2 * barycentric[vertex] - 1);
        shape[CELL_VERTICES + vertex] =
            4 * barycentric[(vertex + 1) % 3] * barycentric[(vertex + 2) % 3];
    }
}

PetscErrorCode element_rule(ElementRule *rule) {
    PetscQuadrature quadrature = NULL;
    PetscInt count = 0;
    const PetscReal *points = NULL;
    const PetscReal *weights = NULL;
    PetscCall(PetscDTSimplexQuadrature(2, RULE_DEGREE, PETSCDTSIMPLEXQUAD_MINSYM, &quadrature));
    PetscCall(PetscQuadratureGetData(quadrature, NULL, NULL, &count, &points, &weights));
    PetscCheck(count == ELEMENT_POINTS, PETSC_COMM_SELF, PETSC_ERR_LIB,
               "PETSc's triangle rule of degree %d does not have %d points", RULE_DEGREE,
               ELEMENT_POINTS);
    for (size_t point = 0; point < ELEMENT_POINTS; point++) {
        double *barycentric = rule->barycentric[point];
        barycentric[1] = (points[2 * point] + 1) / 2;
        barycentric[2] = (points[2 * point + 1] + 1) / 2;
        barycentric[0] = 1 - barycentric[1] - barycentric[2];
        rule->weight[point] = weights[point] / 2;
        element_shape(rule->shape[point], barycentric);
    }
    return PetscQuadratureDestroy(&quadrature);
}

void element_prepare(Element *element, const MeshCell *cell, const ElementRule *rule,
                     const Geometry *geometry) {
    const double determinant = mesh_determinant(cell->node);
    const double outer_angle = geometry->outer_angle;
    element->rule = rule;
    element->geometry = geometry;
    element->area = fabs(determinant) / 2 * outer_angle * M_PI_2;
    for (int vertex = 0; vertex < CELL_VERTICES; vertex++) {
        const double *next = cell->node[(vertex + 1) % 3];
        const double *last = cell->node[(vertex + 2) % 3];
        element->slope[vertex][0] = (next[1] - last[1]) / (determinant * outer_angle);
        element->slope[vertex][1] = (last[0] - next[0]) / (determinant * M_PI_2);
    }
    for (int point = 0; point < ELEMENT_POINTS; point++) {
        double beta = 0;
        double theta = 0;
        for (int vertex = 0; vertex < CELL_VERTICES; vertex++) {
            beta += outer_angle * rule->barycentric[point][vertex] * cell->node[vertex][0];
            theta += M_PI_2 * rule->barycentric[point][vertex] * cell->node[vertex][1];
        }
        element->point[point].sin_beta = sin(beta);
        element->point[point].cos_beta = cos(beta);
        element->point[point].sin_theta = sin(theta);
        element->point[point].cos_theta = cos(theta);
    }
}

void element_slopes(double slope[CELL_NODES][2], const Element *element,
                    const double barycentric[CELL_VERTICES]) {
    for (int vertex = 0; vertex < CELL_VERTICES; vertex++) {
        const int next = (vertex + 1) % 3;
        const int last = (vertex + 2) % 3;
        for (int axis = 0; axis < 2; axis++) {
            slope[vertex][axis] = (4 * barycentric[vertex] - 1) * element->slope[vertex][axis];
            slope[CELL_VERTICES + vertex][axis] =
                4 * (barycentric[next] * element->slope[last][axis] +
                     barycentric[last] * element->slope[next][axis]);
        }
    }
}

static void evaluate_basis(Basis *basis, const Element *element, int point) {
    const ElementRule *rule = element->rule;
    const double scale = element->geometry->scale;
    const double sin_beta = element->point[point].sin_beta;
    const double cos_beta = element->point[point].cos_beta;
    const double sin_theta = element->point[point].sin_theta;
    const double cos_theta = element->point[point].cos_theta;
    const double r = scale * sin_beta / cos_beta;
    const double beta_by_r = cos_beta * cos_beta / scale;
    const double angular_factor = cos_beta / r;
    basis->rho = r * sin_theta;
    basis->z = r * cos_theta;
    basis->measure = 4 * M_PI * r * basis->rho / beta_by_r * element->area * rule->weight[point];

    double slope[CELL_NODES][2];
    element_slopes(slope, element, rule->barycentric[point]);
    for (int node = 0; node < CELL_NODES; node++) {
        const double shape = rule->shape[point][node];
        const double radial = beta_by_r * (cos_beta * slope[node][0] - sin_beta * shape);
        const double angular = angular_factor * slope[node][1];
        basis->value[node] = cos_beta * shape;
        basis->d_rho[node] = sin_theta * radial + cos_theta * angular;
        basis->d_z[node] = cos_theta * radial - sin_theta * angular;
    }
}

static void add_velocity_terms(Blocks *blocks, const Basis *basis, const Form *form, int m,
                               double mass, const CellValues flow) {
    double velocity[3] = {0};
    double reaction[3][3] = {0};
    const double linear = form->linear * basis->measure;
    for (int component = 0; component < 3; component++) {
        const bool imaginary = m > 0 && component == COMPONENT_PHI;
        const double convection =
            imaginary == form->imaginary ? form->convection * basis->measure : 0;
        for (int node = 0; node < CELL_NODES; node++) {
            const double coefficient = convection * flow[component * CELL_NODES + node];
            velocity[component] += coefficient * basis->value[node];
            reaction[component][COMPONENT_RHO] += coefficient * basis->d_rho[node];
            reaction[component][COMPONENT_Z] += coefficient * basis->d_z[node];
        }
    }
    const double hoop = linear / (basis->rho * basis->rho);
    const double rotation = velocity[COMPONENT_PHI] / basis->rho;
    const double twist = m > 0 ? -1 : 1; /* the equation of u_phi is divided by i */
    reaction[COMPONENT_RHO][COMPONENT_RHO] += hoop;
    reaction[COMPONENT_RHO][COMPONENT_PHI] = -2 * rotation - 2 * m * hoop;
    reaction[COMPONENT_PHI][COMPONENT_RHO] =
        twist * (reaction[COMPONENT_PHI][COMPONENT_RHO] + rotation) - 2 * m * hoop;
    reaction[COMPONENT_PHI][COMPONENT_Z] *= twist;
    reaction[COMPONENT_PHI][COMPONENT_PHI] = hoop + velocity[COMPONENT_RHO] / basis->rho;
    const double diagonal = mass * basis->measure - linear / 2 + m * (m * hoop + rotation);

    double advected[CELL_NODES];
    for (int node = 0; node < CELL_NODES; node++) {
        advected[node] = (velocity[COMPONENT_RHO] - linear * basis->rho / 2) * basis->d_rho[node] +
                         (velocity[COMPONENT_Z] - linear * basis->z / 2) * basis->d_z[node] +
                         diagonal * basis->value[node];
    }
    for (int test = 0; test < CELL_NODES; test++) {
        const double d_rho = linear * basis->d_rho[test];
        const double d_z = linear * basis->d_z[test];
        for (int trial = 0; trial < CELL_NODES; trial++) {
            blocks->transport[test][trial] += basis->value[test] * advected[trial] +
                                              d_rho * basis->d_rho[trial] + d_z * basis->d_z[trial];
        }
        for (int trial = 0; trial <= test; trial++) { /* symmetric in test and trial */
            const double product = basis->value[test] * basis->value[trial];
            for (int row = 0; row < 3; row++) {
                for (int column = 0; column < 3; column++) {
                    blocks->reaction[test][trial][row][column] += product * reaction[row][column];
                }
            }
        }
    }
}

static void add_pressure_terms(Blocks *blocks, const Basis *basis, int m, double weight,
                               const double barycentric[CELL_VERTICES]) {
    const double inverse_rho = 1 / basis->rho;
    for (int vertex = 0; vertex < CELL_VERTICES; vertex++) {
        const double pressure = weight * basis->measure * barycentric[vertex];
        for (int node = 0; node < CELL_NODES; node++) {
            blocks->divergence[vertex][COMPONENT_RHO][node] -=
                pressure * (basis->d_rho[node] + basis->value[node] * inverse_rho);
            blocks->divergence[vertex][COMPONENT_Z][node] -= pressure * basis->d_z[node];
            blocks->divergence[vertex][COMPONENT_PHI][node] +=
                pressure * m * basis->value[node] * inverse_rho;
        }
    }
}

static void join_blocks(CellValues matrix[CELL_UNKNOWNS], const Blocks *blocks) {
    for (int test = 0; test < CELL_NODES; test++) {
        for (int trial = 0; trial < CELL_NODES; trial++) {
            const double(*reaction)[3] =
                trial <= test ? blocks->reaction[test][trial] : blocks->reaction[trial][test];
            for (int row = 0; row < 3; row++) {
                double *entries = &matrix[row * CELL_NODES + test][trial];
                for (size_t column = 0; column < 3; column++) {
                    entries[column * CELL_NODES] = reaction[row][column];
                }
                entries[(size_t)row * CELL_NODES] += blocks->transport[test][trial];
            }
        }
    }
    for (int vertex = 0; vertex < CELL_VERTICES; vertex++) {
        for (int unknown = 0; unknown < CELL_UNKNOWNS; unknown++) {
            const int component = unknown / CELL_NODES;
            const double entry = component < COMPONENT_PRESSURE
                                     ? blocks->divergence[vertex][component][unknown % CELL_NODES]
                                     : 0;
            matrix[CELL_VELOCITIES + vertex][unknown] = entry;
            matrix[unknown][CELL_VELOCITIES + vertex] = entry;
        }
    }
}

void element_matrix(CellValues matrix[CELL_UNKNOWNS], const Element *element, const Form *form,
                    int m, const CellValues flow) {
    Blocks blocks = {0};
    for (int point = 0; point < ELEMENT_POINTS; point++) {
        const double decay = element->point[point].cos_beta * element->point[point].cos_beta;
        /* On the whole space the pressure decays as r^-2; on the ball it must hold constants. */
        const double pressure_weight = element->geometry->domain == FEM_WHOLE_SPACE ? decay : 1;
        Basis basis;
        evaluate_basis(&basis, element, point);
        add_velocity_terms(&blocks, &basis, form, m, form->mass + form->damped_mass * decay, flow);
        add_pressure_terms(&blocks, &basis, m, form->linear * pressure_weight,
                           element->rule->barycentric[point]);
    }
    join_blocks(matrix, &blocks);
}

double complex element_sensitivity(double complex derivative[CELL_VELOCITIES],
                                   const Element *element, int m,
                                   const double complex left[CELL_VELOCITIES],
                                   const double complex right[CELL_VELOCITIES]) {
    const double complex twist = m > 0 ? I : 1; /* from the unknown to the true u_phi */
    double complex product = 0;
    for (int point = 0; point < ELEMENT_POINTS; point++) {
        Basis basis;
        double complex y[3] = {0};
        double complex x[3] = {0};
        double complex carried[3] = {0}; /* what multiplies each component of the flow */
        evaluate_basis(&basis, element, point);
        for (int index = 0; index < CELL_VELOCITIES; index++) {
            y[index / CELL_NODES] += basis.measure * basis.value[index % CELL_NODES] * left[index];
            x[index / CELL_NODES] += basis.value[index % CELL_NODES] * right[index];
        }
        for (int index = 0; index < CELL_VELOCITIES; index++) {
            const double complex term = y[index / CELL_NODES] * right[index];
            carried[COMPONENT_RHO] += term * basis.d_rho[index % CELL_NODES];
            carried[COMPONENT_Z] += term * basis.d_z[index % CELL_NODES];
        }
        const double complex overlap = y[0] * x[0] + y[1] * x[1] + y[2] * x[2];
        product += overlap;
        x[COMPONENT_PHI] *= twist;
        y[COMPONENT_PHI] *= conj(twist);
        carried[COMPONENT_RHO] += y[COMPONENT_PHI] * x[COMPONENT_PHI] / basis.rho;
        carried[COMPONENT_PHI] = (m * I * overlap + y[COMPONENT_PHI] * x[COMPONENT_RHO] -
                                  2 * y[COMPONENT_RHO] * x[COMPONENT_PHI]) /
                                 basis.rho;
        for (int index = 0; index < CELL_VELOCITIES; index++) {
            const int node = index % CELL_NODES;
            derivative[index] += carried[index / CELL_NODES] * basis.value[node] +
                                 y[index / CELL_NODES] * (x[COMPONENT_RHO] * basis.d_rho[node] +
                                                          x[COMPONENT_Z] * basis.d_z[node]);
        }
    }
    return product;
}

void element_rates(Rates *rates, const Element *element, const CellValues flow) {
    for (int point = 0; point < ELEMENT_POINTS; point++) {
        Basis basis;
        double gradient[3][2] = {{0}};
        double rotation = 0;
        double square = 0;
        evaluate_basis(&basis, element, point);
        for (int component = 0; component < 3; component++) {
            for (int node = 0; node < CELL_NODES; node++) {
                const double value = flow[component * CELL_NODES + node];
                gradient[component][0] += value * basis.d_rho[node];
                gradient[component][1] += value * basis.d_z[node];
                rotation += component == COMPONENT_PHI ? value * basis.value[node] / basis.rho : 0;
            }
            square += pow(gradient[component][0], 2) + pow(gradient[component][1], 2);
        }
        rates->rotation[0] = fmin(rates->rotation[0], rotation);
        rates->rotation[1] = fmax(rates->rotation[1], rotation);
        rates->shear = fmax(rates->shear, sqrt(square));
    }
}

void element_energy(double weights[2], const Element *element, const CellValues flow) {
    const double size = 1 / sqrt(fabs(element->slope[0][0] * element->slope[1][1] -
                                      element->slope[0][1] * element->slope[1][0]));
    weights[0] = weights[1] = 0;
    for (int point = 0; point < ELEMENT_POINTS; point++) {
        Basis basis;
        double velocity[2] = {0};
        evaluate_basis(&basis, element, point);
        for (int index = 0; index < 2 * CELL_NODES; index++) {
            velocity[index / CELL_NODES] += flow[index] * basis.value[index % CELL_NODES];
        }
        const double decay = pow(element->point[point].cos_beta, 2);
        const double r = hypot(basis.rho, basis.z);
        const double stretch[2] = {element->geometry->scale / decay, r}; /* of beta and of theta */
        const double speed[2] = {(velocity[0] * basis.rho + velocity[1] * basis.z) / r - r / 2,
                                 (velocity[0] * basis.z - velocity[1] * basis.rho) / r};
        for (int axis = 0; axis < 2; axis++) {
            const double peclet = fabs(speed[axis]) * stretch[axis] * size;
            weights[axis] +=
                basis.measure * decay / pow(stretch[axis], 2) * (1 + peclet / PECLET_UNIT);
        }
    }
}
