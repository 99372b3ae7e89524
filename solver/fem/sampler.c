#include "solver/fem/sampler.h"

/* The square is cut into side x side bins, and each has a list of the triangles that may meet it.
 */
struct Sampler {
    Geometry geometry;
    MeshCell *cells;
    CellValues *values;
    int height, side;
    struct {
        int cell, next;
    } * links; /* the first side^2 are the heads of the lists, which end where next is 0 */
};

static int bin_of(const Sampler *sampler, int axis, double coordinate) {
    coordinate /= axis == 1 ? sampler->height : 1;
    return (int)fmin(fmax(coordinate * sampler->side, 0), sampler->side - 1);
}

PetscErrorCode sampler_create(Space *space, Vec vector, Sampler **sampler) {
    const Mesh *mesh = &space->mesh;
    const int side = (int)ceil(sqrt(mesh->cell_count));
    int used = side * side;
    PetscCall(PetscNew(sampler));
    Sampler *made = *sampler;
    *made = (Sampler){.geometry = space->geometry, .height = mesh->height, .side = side};
    PetscCall(PetscMalloc1(mesh->cell_count, &made->cells));
    PetscCall(PetscArraycpy(made->cells, mesh->cells, mesh->cell_count));
    PetscCall(space_cell_values(space, NULL, vector, &made->values));
    PetscCall(PetscCalloc1(used, &made->links));
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        int low[2] = {side, side};
        int high[2] = {0, 0};
        for (int index = 0; index < 2 * CELL_VERTICES; index++) {
            const int bin = bin_of(made, index % 2, mesh->cells[cell].node[index / 2][index % 2]);
            low[index % 2] = PetscMin(low[index % 2], bin);
            high[index % 2] = PetscMax(high[index % 2], bin);
        }
        const int room = used + (high[0] - low[0] + 1) * (high[1] - low[1] + 1);
        PetscCall(PetscRealloc(room * sizeof *made->links, &made->links));
        for (int row = low[0]; row <= high[0]; row++) {
            for (int bin = row * side + low[1]; bin <= row * side + high[1]; bin++) {
                made->links[used].cell = cell;
                made->links[used].next = made->links[bin].next;
                made->links[bin].next = used++;
            }
        }
    }
    return 0;
}

PetscErrorCode sampler_destroy(Sampler **sampler) {
    if (*sampler != NULL) {
        PetscCall(PetscFree((*sampler)->cells));
        PetscCall(PetscFree((*sampler)->values));
        PetscCall(PetscFree((*sampler)->links));
    }
    return PetscFree(*sampler);
}

/* Returns the least barycentric coordinate, which is negative outside the triangle. */
static double locate(double barycentric[CELL_VERTICES], const MeshCell *cell, double x, double y) {
    const double determinant = mesh_determinant(cell->node);
    double least = 1;
    for (int vertex = 0; vertex < CELL_VERTICES; vertex++) {
        const double *next = cell->node[(vertex + 1) % 3];
        const double *last = cell->node[(vertex + 2) % 3];
        barycentric[vertex] =
            ((next[0] - x) * (last[1] - y) - (last[0] - x) * (next[1] - y)) / determinant;
        least = fmin(least, barycentric[vertex]);
    }
    return least;
}

/* A SpaceFunction: the unknown velocity, which is the velocity divided by cos(beta). */
static void unknown_velocity(double velocity[3], const double position[2], const void *context) {
    const Sampler *sampler = context;
    const double x = position[0];
    const double y = position[1];
    const int bin = bin_of(sampler, 0, x) * sampler->side + bin_of(sampler, 1, y);
    int nearest = 0;
    double barycentric[CELL_VERTICES];
    double depth = -INFINITY;
    for (int link = sampler->links[bin].next; link != 0 && depth < 0;
         link = sampler->links[link].next) {
        const double least = locate(barycentric, &sampler->cells[sampler->links[link].cell], x, y);
        if (least > depth) {
            depth = least;
            nearest = sampler->links[link].cell;
        }
    }
    double shape[CELL_NODES];
    locate(barycentric, &sampler->cells[nearest], x, y);
    element_shape(shape, barycentric);
    for (int component = 0; component < 3; component++) {
        velocity[component] = 0;
        for (int node = 0; node < CELL_NODES; node++) {
            velocity[component] +=
                shape[node] * sampler->values[nearest][component * CELL_NODES + node];
        }
    }
}

void sampler_velocity(double velocity[3], const Sampler *sampler, double r, double theta) {
    const Geometry *geometry = &sampler->geometry;
    const double beta = atan2(r, geometry->scale);
    const double inner_beta = fmin(beta, geometry->outer_angle);
    const double outside = beta > inner_beta ? sin(inner_beta) / sin(beta) : 1;
    unknown_velocity(velocity, (double[]){inner_beta / geometry->outer_angle, theta / M_PI_2},
                     sampler);
    for (int component = 0; component < 3; component++) {
        velocity[component] *= outside * geometry->scale / hypot(geometry->scale, r);
    }
}

static void mirrored_velocity(double velocity[3], const double position[2], const void *context) {
    unknown_velocity(velocity, (double[]){position[0], 2 - position[1]}, context);
    velocity[COMPONENT_Z] = -velocity[COMPONENT_Z];
}

static void extended_velocity(double velocity[3], const double position[2], const void *context) {
    const Sampler *sampler = context;
    if (position[1] > sampler->height) {
        mirrored_velocity(velocity, position, context);
    } else {
        unknown_velocity(velocity, position, context);
    }
}

static PetscErrorCode resample(Space *source, Vec from, SpaceFunction function, Space *target,
                               Vec to) {
    Sampler *sampler = NULL;
    PetscCall(sampler_create(source, from, &sampler));
    PetscCall(space_interpolate(target, function, sampler, INSERT_VALUES, to));
    return sampler_destroy(&sampler);
}

PetscErrorCode sampler_transfer(Space *source, Vec from, Space *target, Vec to) {
    return resample(source, from, extended_velocity, target, to);
}

PetscErrorCode sampler_mirror(Space *space, Vec from, Vec to) {
    return resample(space, from, mirrored_velocity, space, to);
}
