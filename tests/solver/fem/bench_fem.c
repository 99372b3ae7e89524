/* Times one Newton step and prints JSON: bench_fem [REFINEMENTS [MESH]], by default 0 and fine.
 * "1 medium" has 12 times the unknowns of "0 coarse", and "2 fine" 16 times those of "0 fine". */
#include <petsctime.h>
#include <slepcsys.h>
#include <sys/resource.h>

#include "common/progress.h"
#include "solver/fem/linear.h"
#include "solver/fem/profile.h"

enum { REPETITIONS = 3 };

/* The least of several timings, in seconds. */
typedef struct {
    double assembly;
    double factorisation; /* numerical: the symbolic one is shared by all steps */
    double solve;
} Timings;

static PetscErrorCode time_step(Profile *profile, Timings *best) {
    const Form jacobian = {.linear = 1, .convection = 1};
    KSP solver = profile->jacobian;
    PC factorisation = NULL;
    Mat matrix = NULL;
    Vec solution = NULL;
    PetscFunctionBeginUser;
    PetscCall(fem_profile_linearise(profile));
    PetscCall(KSPGetPC(solver, &factorisation));
    PetscCall(KSPGetOperators(solver, &matrix, NULL));
    PetscCall(VecDuplicate(profile->state, &solution));
    *best = (Timings){INFINITY, INFINITY, INFINITY};
    for (int repetition = 0; repetition < REPETITIONS; repetition++) {
        PetscLogDouble clock[4];
        PetscCall(PetscTime(&clock[0]));
        PetscCall(
            space_assemble(&profile->space, &jacobian, &profile->sector, profile->state, &matrix));
        PetscCall(PetscTime(&clock[1]));
        PetscCall(PCSetUp(factorisation));
        PetscCall(PetscTime(&clock[2]));
        PetscCall(linear_solve(solver, false, profile->state, solution));
        PetscCall(PetscTime(&clock[3]));
        best->assembly = fmin(best->assembly, clock[1] - clock[0]);
        best->factorisation = fmin(best->factorisation, clock[2] - clock[1]);
        best->solve = fmin(best->solve, clock[3] - clock[2]);
    }
    PetscCall(VecDestroy(&solution));
    PetscFunctionReturn(0);
}

int main(int argc, char **argv) {
    const FarField far_field = {.coefficient = {0, -100, -35, -28}};
    FemOptions options = {.mesh = argc > 2 && argv[2][0] != '-' ? argv[2] : "fine"};
    Profile *profile = NULL;
    Timings timings = {0};
    struct rusage usage;
    char *end = "";
    PetscCall(SlepcInitialize(&argc, &argv, NULL, NULL));
    options.refinements = argc > 1 ? (int)strtol(argv[1], &end, 10) : 0;
    PetscCheck(*end == '\0', PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT,
               "usage: bench_fem [REFINEMENTS [MESH]]");
    progress_set_quiet(true);
    PetscCall(fem_profile_solve(PETSC_COMM_WORLD, &far_field, &options, &profile));
    PetscCall(time_step(profile, &timings));
    PetscCheck(getrusage(RUSAGE_SELF, &usage) == 0, PETSC_COMM_SELF, PETSC_ERR_SYS,
               "cannot read the peak memory");
    PetscCall(PetscPrintf(PETSC_COMM_WORLD,
                          "{\"format\": 1, \"refinements\": %d, \"cells\": %ld, \"unknowns\": %ld, "
                          "\"assembly_seconds\": %.5f, \"factorisation_seconds\": %.5f, "
                          "\"solve_seconds\": %.5f, \"ratio\": %.4f, \"peak_megabytes\": %ld}\n",
                          options.refinements, (long)profile->space.mesh.cell_count,
                          (long)profile->space.mesh.unknowns, timings.assembly,
                          timings.factorisation, timings.solve,
                          timings.assembly / timings.factorisation, usage.ru_maxrss / 1024));
    PetscCall(fem_profile_destroy(&profile));
    PetscCall(SlepcFinalize());
    return 0;
}
