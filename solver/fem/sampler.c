#include "solver/fem/sampler.h"

#include <string.h>

typedef struct {
    double vertex[CELL_VERTICES][2];
    double velocity[3][CELL_NODES];
} Patch;

/* The square is cut into side x side bins, and each lists the triangles that may meet it. */
struct Sampler {
    Geometry geometry;
    int patch_count;
    Patch *patches;
    int side;
    int *bin_start;
    int *members;
};

static PetscErrorCode gather_patches(Space *space, Vec vector, Sampler *sampler) {
    const int doubles = (int)(sizeof(Patch) / sizeof(double));
    const int own_size = (int)space->mesh.cell_count * doubles;
    double(*values)[CELL_UNKNOWNS] = NULL;
    Patch *own = NULL;
    int *sizes = NULL;
    int *offsets = NULL;
    int ranks = 0;
    PetscFunctionBeginUser;
    PetscCall(space_cell_values(space, vector, &values));
    PetscCallMPI(MPI_Comm_size(space->communicator, &ranks));
    PetscCall(PetscCalloc3(space->mesh.cell_count, &own, ranks, &sizes, ranks, &offsets));
    for (PetscInt cell = 0; cell < space->mesh.cell_count; cell++) {
        memcpy(own[cell].vertex, space->mesh.cells[cell].node, sizeof own->vertex);
        memcpy(own[cell].velocity, values[cell], sizeof own->velocity);
    }
    PetscCallMPI(MPI_Allgather(&own_size, 1, MPI_INT, sizes, 1, MPI_INT, space->communicator));
    for (int rank = 1; rank < ranks; rank++) {
        offsets[rank] = offsets[rank - 1] + sizes[rank - 1];
    }
    sampler->patch_count = (int)space->mesh.total_cells;
    PetscCall(PetscMalloc1(sampler->patch_count, &sampler->patches));
    PetscCallMPI(MPI_Allgatherv(own, own_size, MPI_DOUBLE, sampler->patches, sizes, offsets,
                                MPI_DOUBLE, space->communicator));
    PetscCall(PetscFree3(own, sizes, offsets));
    PetscCall(PetscFree(values));
    PetscFunctionReturn(0);
}

static int bin_of(const Sampler *sampler, double coordinate) {
    return (int)fmin(fmax(coordinate * sampler->side, 0), sampler->side - 1);
}

/* Without `members`, counts each bin's triangles in bin_start. With it, files them backward from
 * the end of each bin, which leaves bin_start at the beginnings. */
static void visit_bins(Sampler *sampler, int *members) {
    for (int patch = 0; patch < sampler->patch_count; patch++) {
        int low[2] = {sampler->side, sampler->side};
        int high[2] = {0, 0};
        for (int vertex = 0; vertex < CELL_VERTICES; vertex++) {
            for (int axis = 0; axis < 2; axis++) {
                const int bin = bin_of(sampler, sampler->patches[patch].vertex[vertex][axis]);
                low[axis] = PetscMin(low[axis], bin);
                high[axis] = PetscMax(high[axis], bin);
            }
        }
        for (int row = low[0]; row <= high[0]; row++) {
            for (int column = low[1]; column <= high[1]; column++) {
                int *position = &sampler->bin_start[row * sampler->side + column];
                if (members == NULL) {
                    ++*position;
                } else {
                    members[--*position] = patch;
                }
            }
        }
    }
}

PetscErrorCode sampler_create(Space *space, Vec vector, Sampler **sampler) {
    PetscFunctionBeginUser;
    PetscCall(PetscNew(sampler));
    Sampler *made = *sampler;
    made->geometry = space->geometry;
    PetscCall(gather_patches(space, vector, made));
    made->side = (int)ceil(sqrt(made->patch_count));
    const int bins = made->side * made->side;
    PetscCall(PetscCalloc1(bins + 1, &made->bin_start));
    visit_bins(made, NULL);
    for (int bin = 0; bin < bins; bin++) {
        made->bin_start[bin + 1] += made->bin_start[bin];
    }
    PetscCall(PetscMalloc1(made->bin_start[bins], &made->members));
    visit_bins(made, made->members);
    PetscFunctionReturn(0);
}

PetscErrorCode sampler_destroy(Sampler **sampler) {
    PetscFunctionBeginUser;
    if (*sampler != NULL) {
        PetscCall(PetscFree((*sampler)->patches));
        PetscCall(PetscFree((*sampler)->bin_start));
        PetscCall(PetscFree((*sampler)->members));
        PetscCall(PetscFree(*sampler));
    }
    PetscFunctionReturn(0);
}

/* Returns the least barycentric coordinate, which is negative outside the triangle. */
static double locate(double barycentric[CELL_VERTICES], const Patch *patch, double x, double y) {
    const double determinant = mesh_determinant(patch->vertex);
    double least = 1;
    for (int vertex = 0; vertex < CELL_VERTICES; vertex++) {
        const double *next = patch->vertex[(vertex + 1) % 3];
        const double *last = patch->vertex[(vertex + 2) % 3];
        barycentric[vertex] =
            ((next[0] - x) * (last[1] - y) - (last[0] - x) * (next[1] - y)) / determinant;
        least = fmin(least, barycentric[vertex]);
    }
    return least;
}

/* The velocity times hypot(scale, r) / scale, which stays finite at infinity. */
static void mapped_velocity(double velocity[3], const Sampler *sampler, double beta, double y) {
    const double inner_beta = fmin(beta, sampler->geometry.outer_angle);
    const double factor = beta > inner_beta ? sin(inner_beta) / sin(beta) : 1;
    const double x = inner_beta / sampler->geometry.outer_angle;
    const int bin = bin_of(sampler, x) * sampler->side + bin_of(sampler, y);
    const Patch *nearest = sampler->patches;
    double barycentric[CELL_VERTICES];
    double depth = -INFINITY;
    for (int member = sampler->bin_start[bin]; member < sampler->bin_start[bin + 1] && depth < 0;
         member++) {
        const Patch *patch = &sampler->patches[sampler->members[member]];
        const double least = locate(barycentric, patch, x, y);
        if (least > depth) {
            depth = least;
            nearest = patch;
        }
    }
    double shape[CELL_NODES];
    locate(barycentric, nearest, x, y);
    element_shape(shape, barycentric);
    for (int component = 0; component < 3; component++) {
        velocity[component] = 0;
        for (int node = 0; node < CELL_NODES; node++) {
            velocity[component] += factor * shape[node] * nearest->velocity[component][node];
        }
    }
}

void sampler_velocity(double velocity[3], const Sampler *sampler, double r, double theta) {
    const double scale = sampler->geometry.scale;
    mapped_velocity(velocity, sampler, atan2(r, scale), theta / M_PI_2);
    for (int component = 0; component < 3; component++) {
        velocity[component] *= scale / hypot(scale, r);
    }
}

typedef struct {
    const Sampler *sampler;
    const Geometry *target;
} Transfer;

static void transferred_velocity(double velocity[3], const double position[2],
                                 const void *context) {
    const Transfer *transfer = context;
    const double beta = transfer->target->outer_angle * position[0];
    const double opposite = transfer->target->scale / transfer->sampler->geometry.scale * sin(beta);
    mapped_velocity(velocity, transfer->sampler, atan2(opposite, cos(beta)), position[1]);
    for (int component = 0; component < 3; component++) {
        velocity[component] /= hypot(opposite, cos(beta));
    }
}

PetscErrorCode sampler_transfer(const Sampler *sampler, Space *space, Vec vector) {
    const Transfer transfer = {sampler, &space->geometry};
    PetscFunctionBeginUser;
    PetscCall(space_interpolate(space, transferred_velocity, &transfer, vector));
    PetscFunctionReturn(0);
}
