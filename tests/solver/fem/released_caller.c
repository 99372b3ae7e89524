/* A program written against fem.h as release 1.0.0 had it. It uses every name of that header, and
 * must build unchanged and get the values that the release gave. */
#include <math.h>
#include <slepcsys.h>

#include "solver/fem/fem.h"

#define EXPECT(condition) PetscCheck(condition, PETSC_COMM_SELF, PETSC_ERR_PLIB, "not " #condition)

int main(int argc, char **argv) {
    FarField far_field = {.coefficient = {[2] = -40}};
    const FemDomain domain = FEM_WHOLE_SPACE;
    const FemParity parity = FEM_ODD;
    const FemField fields[] = {FEM_PROFILE, FEM_EIGENFUNCTION};
    FemOptions options = {.domain = domain,
                          .mesh = "coarse",
                          .refinements = 0,
                          .scale = 0,
                          .radius = 0,
                          .even_modes = true};
    FemSolution *solution = NULL;
    PetscCall(SlepcInitialize(&argc, &argv, NULL, NULL));
    PetscCall(fem_solve(PETSC_COMM_WORLD, &far_field, &options, &solution));

    const FemSummary *summary = fem_solution_summary(solution);
    const FemSpectrum *odd = &summary->spectrum[parity];
    EXPECT(fabs(summary->lambda + 0.142292) < 1e-6 && summary->lambda == odd->real[0]);
    EXPECT(odd->count == 2 && FEM_MAX_EIGENVALUES == 6 && odd->rejected == 0);
    EXPECT(fabs(odd->real[1] - 0.032261) < 1e-6 && odd->real[1] < FEM_CONTINUUM_EDGE);
    EXPECT(odd->imaginary[0] == 0 && summary->spectrum[FEM_EVEN].count == 0);
    EXPECT(summary->cells == 726 && summary->unknowns == 4933 && isinf(summary->radius));
    EXPECT(fabs(summary->scale - 23.3238) < 1e-4 && fabs(summary->roughness - 0.025594) < 1e-6 &&
           !summary->resolved);

    const double r = 12;
    const double theta = 1.4;
    double u[2][3];
    for (int index = 0; index < 2; index++) {
        PetscCall(fem_solution_evaluate(solution, fields[index], 1, &r, &theta, &u[index][0],
                                        &u[index][1], &u[index][2]));
    }
    EXPECT(fabs(u[0][0] - 7.734036) < 1e-6 && fabs(u[0][1] - 5.085369) < 1e-6);
    EXPECT(fabs(u[1][0] + 3.12960e-5) < 1e-9 && fabs(u[1][1] + 2.46617e-4) < 1e-9);
    PetscCall(fem_solution_destroy(&solution));

    FemCrossing crossing;
    options.domain = FEM_BALL;
    far_field_guillod_sverak(&far_field, 290);
    PetscCall(fem_crossing(PETSC_COMM_WORLD, &far_field, &options, &crossing));
    EXPECT(fabs(crossing.factor - 0.99791) < 1e-4 && crossing.slope < 0);
    EXPECT(fabs(crossing.summary.lambda) < 2e-5 && isfinite(crossing.summary.radius));
    PetscCall(SlepcFinalize());
    return 0;
}
