/* leray-solve certificate: refine a far field's profile, and build the witness for its proof. */
#include "solver/cli/certify.h"
#include "solver/cli/runtime.h"
#include "solver/fem/fem.h"

#include <math.h>
#include <stdlib.h>

static CertifyOptions chosen;
static const char *mesh = "coarse";

static const Option options[] = {
    CERTIFY_OPTIONS(chosen),
    {"mesh", 0, "MESH",
     "The mesh of the starting guess: coarse (the default), medium, fine, or a Gmsh file.",
     .text = &mesh, .file = FILE_INPUT},
    {0}};

typedef struct {
    FarField far_field;
    Status status; /* of the finite elements, which tell a bad mesh from a failed solve */
} Start;

static PetscErrorCode evaluate(double *values, const FemSolution *solution, double kappa,
                               const SpectralGrid *grid) {
    size_t points = grid->radial * grid->angular;
    double *radii = NULL;
    PetscCall(PetscMalloc1(grid->angular, &radii));
    PetscErrorCode code = 0;
    for (size_t i = 0; code == 0 && i < grid->radial; i++) {
        double *row = values + i * grid->angular;
        for (size_t j = 0; j < grid->angular; j++) {
            radii[j] = kappa * tan(acos(grid->t[i]));
        }
        code = fem_solution_evaluate(solution, FEM_PROFILE, grid->angular, radii, grid->theta, row,
                                     row + points, row + 2 * points);
    }
    PetscCall(PetscFree(radii));
    return code;
}

/* A SpectralSampler of the finite-element profile. A resumed run never calls it. */
static bool sample_start(void *context, double kappa, const SpectralGrid *grid, double *values,
                         Error *error) {
    Start *start = context;
    FemSolution *solution = NULL;
    PetscErrorCode code =
        fem_solve(PETSC_COMM_SELF, &start->far_field, &(FemOptions){.mesh = mesh}, &solution);
    if (code == 0) {
        code = evaluate(values, solution, kappa, grid);
    }
    if (code != 0) {
        start->status = runtime_describe_error(error, code);
    }
    return fem_solution_destroy(&solution) == 0 && code == 0;
}

static Status run(const Invocation *invocation) {
    Start start = {.status = STATUS_OK};
    Error error;
    if (invocation->rank != 0) {
        return STATUS_OK;
    }
    if (!far_field_from_argument(&start.far_field, invocation->operands[0], &error)) {
        return command_fail(STATUS_BAD_INPUT, "%s", error.message);
    }
    CertifyOptions from_mesh = chosen;
    from_mesh.spectral.start = sample_start;
    from_mesh.spectral.start_context = &start;
    Status status = certify(&start.far_field, &from_mesh, invocation);
    return start.status != STATUS_OK ? start.status : status;
}

const Command command_certificate = {
    {"certificate", "Refine an unstable profile and write the certificate for its proof",
     "FAR -o FILE.h5",
     "Refines the profile with this far field and its unstable eigenpair, builds the witness that "
     "leray-verify needs, and prints a floating-point forecast of the proof. A far field that is "
     "stable, or whose proof would not close, ends with the reason and status 1. An interrupted "
     "run resumes from its checkpoints when the command is repeated.",
     "leray-solve certificate far.csv -o far.h5\n"
     "leray-solve certificate far.csv -o far.h5 --swirl --residual 2e-10",
     1, 1, options},
    .run = run};
