/* TS holds w in the coordinates of band.h. There the mass matrix is the identity, and the error
 * that TS controls is the one in L^2. */
#include "solver/solve/flow.h"

#include "solver/solve/newton.h"
#include "solver/solve/recycle.h"

#include <petscts.h>

/* The first step is at most this long, and changes w by at most this share. */
static const double FIRST_STEP = 1;
static const double FIRST_CHANGE = 0.5;

static const double STEADY_TOLERANCE = 1e-9;

/* Below this norm, w is held to an absolute tolerance: it nears the profile's own error. */
static const double LEAST_SCALE = 1e-6;

/* A linear solve may add this share of a step's error, and always gains two digits. */
static const double LINEAR_SHARE = 0.02;
static const double LEAST_REDUCTION = 1e-2;

/* A new preconditioner costs about as much as this many Krylov steps. One that was made for a
 * shift within a factor 2 of the present one serves this many times longer. */
enum { RENEWAL_STEPS = 150, RENEWAL_PATIENCE = 6, MOST_REJECTIONS = 20 };

/* The tail is the last eighth of the terms and of the degrees. */
enum { TAIL_PARTS = 8 };

struct SolveFlow {
    SolveFlowOptions options;
    SpectralField *profile, *departure;
    SpectralField *base; /* of the operator */
    Preconditioner preconditioner;
    System system;
    double *imbalance;     /* the inner products of the profile's own residual with the basis */
    double *anchor;        /* the coefficients of w where the Jacobian is taken */
    double shift;          /* the Jacobian is this plus L about U + anchor */
    double allowance;      /* for the error of the present step */
    double prepared_shift; /* of the preconditioner */
    PetscInt krylov_steps; /* since that was made */
    Recycler recycler;
    TS stepper;
    Vec coordinates;
    Mat jacobian;
};

static PetscErrorCode to_coefficients(double *coefficients, const SolveFlow *flow,
                                      Vec coordinates) {
    const double *values = NULL;
    PetscCall(VecGetArrayRead(coordinates, &values));
    PetscCall(PetscArraycpy(coefficients, values, flow->profile->basis.size));
    band_apply(coefficients, flow->system.mass, BAND_COEFFICIENTS);
    return VecRestoreArrayRead(coordinates, &values);
}

static void to_coordinates(double *vector, SolveFlow *flow) {
    transform_test_image(vector, &flow->system.linear.transform, IMAGE_FIELD, vector);
    band_apply(vector, flow->system.mass, BAND_INVERSE);
}

/* Makes the operator shift + L, linearised about U + factor w. */
static PetscErrorCode linearise(SolveFlow *flow, double factor, const double *departure,
                                double shift) {
    const Basis *basis = &flow->base->basis;
    PetscCall(PetscArraycpy(flow->base->coefficients, flow->profile->coefficients, basis->size));
    basis_add(basis, flow->base->coefficients, factor, departure);
    flow->system.linear.terms.shift = -shift;
    return operator_update(&flow->system.linear, true);
}

/* As the equation is quadratic, its residual at U + w is that at U plus L w about U + w/2. In this
 * form a small w is not lost in the rounding of U. */
static PetscErrorCode form_residual(TS stepper, PetscReal time, Vec state, Vec rate, Vec residual,
                                    void *context) {
    SolveFlow *flow = context;
    double *departure = flow->departure->coefficients;
    double *products = NULL;
    (void)stepper, (void)time;
    PetscCall(to_coefficients(departure, flow, state));
    PetscCall(linearise(flow, 0.5, departure, 0));
    PetscCall(VecGetArrayWrite(residual, &products));
    operator_apply(products, &flow->system.linear, departure, 1);
    basis_add(&flow->base->basis, products, 1, flow->imbalance);
    band_apply(products, flow->system.mass, BAND_INVERSE);
    PetscCall(VecRestoreArrayWrite(residual, &products));
    return VecAXPY(residual, 1, rate);
}

static PetscErrorCode form_jacobian(TS stepper, PetscReal time, Vec state, Vec rate,
                                    PetscReal shift, Mat matrix, Mat same, void *context) {
    SolveFlow *flow = context;
    System *system = &flow->system;
    (void)stepper, (void)time, (void)rate, (void)matrix, (void)same;
    if (shift != flow->shift) {
        PetscCall(band_destroy(&system->drift_diffusion));
        PetscCall(band_create(&system->drift_diffusion, &system->linear.transform,
                              IMAGE_DRIFT_DIFFUSION, -shift));
    }
    flow->shift = shift;
    flow->preconditioner.stale = flow->recycler.stale = true;
    return to_coefficients(flow->anchor, flow, state);
}

/* Asks for a new preconditioner if the next solve is due for one. */
static void review_preconditioner(SolveFlow *flow) {
    const bool near =
        flow->shift < 2 * flow->prepared_shift && flow->prepared_shift < 2 * flow->shift;
    Preconditioner *preconditioner = &flow->preconditioner;
    preconditioner->slow |= flow->krylov_steps > RENEWAL_STEPS * (near ? RENEWAL_PATIENCE : 1);
    if (preconditioner->slow || !preconditioner->coarse) {
        flow->prepared_shift = flow->shift;
        flow->krylov_steps = 0;
    }
}

/* TS sees the whole solve of a System as the preconditioner of its Jacobian. */
static PetscErrorCode invert_jacobian(PC shell, Vec input, Vec output) {
    SolveFlow *flow = NULL;
    const double *right = NULL;
    double *solution = NULL;
    double size = 0;
    double residual = 0;
    PetscInt steps = 0;
    PetscCall(PCShellGetContext(shell, &flow));
    PetscCall(VecNorm(input, NORM_2, &size));
    const double tolerance =
        fmin(LINEAR_SHARE * flow->allowance * flow->shift, LEAST_REDUCTION * size);
    PetscCall(linearise(flow, 1, flow->anchor, flow->shift));
    review_preconditioner(flow);
    PetscCall(VecGetArrayRead(input, &right));
    PetscCall(VecGetArray(output, &solution));
    const PetscErrorCode code =
        recycler_solve(solution, &residual, &flow->recycler, &flow->system, right, tolerance);
    const bool broke_down = code == PETSC_ERR_NOT_CONVERGED;
    PetscCall(broke_down ? 0 : code);
    to_coordinates(solution, flow);
    PetscCall(VecRestoreArray(output, &solution));
    PetscCall(VecRestoreArrayRead(input, &right));
    PetscCall(KSPGetIterationNumber(flow->system.krylov, &steps));
    flow->krylov_steps += steps;
    /* A failure makes TS try a shorter step. */
    const bool solved = !broke_down && residual <= fmax(tolerance, 1e-11 * size);
    return PCSetFailedReason(shell, solved ? PC_NOERROR : PC_SUBPC_ERROR);
}

/* TS weighs the root mean square of an error against its absolute tolerance. */
static PetscErrorCode before_step(TS stepper) {
    SolveFlow *flow = NULL;
    double norm = 0;
    PetscCall(TSGetApplicationContext(stepper, &flow));
    PetscCall(VecNorm(flow->coordinates, NORM_2, &norm));
    flow->allowance = flow->options.tolerance * fmax(norm, LEAST_SCALE);
    const double each = flow->allowance / sqrt((double)flow->profile->basis.size);
    return TSSetTolerances(stepper, each, NULL, 0, NULL);
}

/* A Rosenbrock step freezes its Jacobian after the first stage, and thaws it after the last. When a
 * stage fails, PETSc leaves it frozen, and every shorter step would use the shift of the long one.
 */
static PetscErrorCode before_stage(TS stepper, PetscReal time) {
    SNES newton = NULL;
    SNESConvergedReason reason = SNES_CONVERGED_ITERATING;
    (void)time;
    PetscCall(TSGetSNES(stepper, &newton));
    PetscCall(SNESGetConvergedReason(newton, &reason));
    if (reason < 0) {
        PetscCall(SNESSetLagJacobian(newton, 1));
    }
    return 0;
}

static PetscErrorCode after_step(TS stepper) {
    SolveFlow *flow = NULL;
    double time = 0;
    double distance = 0;
    PetscCall(TSGetApplicationContext(stepper, &flow));
    PetscCall(TSGetTime(stepper, &time));
    PetscCall(VecNorm(flow->coordinates, NORM_2, &distance));
    if (flow->options.monitor) {
        flow->options.monitor(flow->options.context, time, distance);
    }
    return 0;
}

/* A large perturbation changes quickly, and the linear solves of too long a step fail slowly. */
static PetscErrorCode choose_first_step(double *step, SolveFlow *flow) {
    Vec zero = NULL;
    Vec rate = NULL;
    double norm = 0;
    double speed = 0;
    PetscCall(VecDuplicate(flow->coordinates, &zero));
    PetscCall(VecDuplicate(flow->coordinates, &rate));
    PetscCall(VecZeroEntries(zero));
    PetscCall(form_residual(NULL, 0, flow->coordinates, zero, rate, flow));
    PetscCall(VecNorm(flow->coordinates, NORM_2, &norm));
    PetscCall(VecNorm(rate, NORM_2, &speed));
    *step = fmin(FIRST_STEP, FIRST_CHANGE * fmax(norm, LEAST_SCALE) / speed);
    PetscCall(VecDestroy(&zero));
    return VecDestroy(&rate);
}

static PetscErrorCode create_stepper(SolveFlow *flow, const SolveFlowState *start) {
    const PetscInt size = (PetscInt)flow->profile->basis.size;
    SNES newton = NULL;
    KSP krylov = NULL;
    PC shell = NULL;
    TSAdapt control = NULL;
    double step = start->step;
    if (step <= 0) {
        PetscCall(choose_first_step(&step, flow));
    }
    PetscCall(MatCreateShell(PETSC_COMM_SELF, size, size, size, size, flow, &flow->jacobian));
    PetscCall(TSCreate(PETSC_COMM_SELF, &flow->stepper));
    TS stepper = flow->stepper;
    PetscCall(TSSetOptionsPrefix(stepper, "evolve_"));
    PetscCall(TSSetApplicationContext(stepper, flow));
    PetscCall(TSSetType(stepper, TSROSW));
    PetscCall(TSRosWSetType(stepper, TSROSWRA34PW2));
    PetscCall(TSSetSolution(stepper, flow->coordinates));
    PetscCall(TSSetIFunction(stepper, NULL, form_residual, flow));
    PetscCall(TSSetIJacobian(stepper, flow->jacobian, flow->jacobian, form_jacobian, flow));
    PetscCall(TSSetPreStep(stepper, before_step));
    PetscCall(TSSetPreStage(stepper, before_stage));
    PetscCall(TSSetPostStep(stepper, after_step));
    PetscCall(TSSetTime(stepper, start->time));
    PetscCall(TSSetTimeStep(stepper, step));
    PetscCall(TSSetExactFinalTime(stepper, TS_EXACTFINALTIME_MATCHSTEP));
    PetscCall(TSSetMaxStepRejections(stepper, MOST_REJECTIONS));
    PetscCall(TSSetMaxSNESFailures(stepper, flow->options.step > 0 ? 1 : PETSC_MAX_INT));
    PetscCall(TSSetErrorIfStepFails(stepper, PETSC_FALSE));
    PetscCall(TSGetAdapt(stepper, &control));
    PetscCall(TSAdaptSetType(control, flow->options.step > 0 ? TSADAPTNONE : TSADAPTBASIC));
    PetscCall(TSGetSNES(stepper, &newton));
    PetscCall(SNESGetKSP(newton, &krylov));
    PetscCall(KSPSetType(krylov, KSPPREONLY));
    PetscCall(KSPGetPC(krylov, &shell));
    PetscCall(PCSetType(shell, PCSHELL));
    PetscCall(PCShellSetContext(shell, flow));
    PetscCall(PCShellSetApply(shell, invert_jacobian));
    return TSSetFromOptions(stepper);
}

PetscErrorCode solve_flow_create(SolveFlow **created, const SpectralField *profile,
                                 const SpectralField *direction, double amplitude,
                                 const SolveFlowState *start, const SolveFlowOptions *options) {
    SpectralSpace space = profile->basis.space;
    const Symmetry *added = direction ? &direction->basis.space.symmetry : NULL;
    PetscCheck(profile->far_field && (!added || added->wavenumber == 0), PETSC_COMM_SELF,
               PETSC_ERR_ARG_WRONG, "a flow needs a profile and an axisymmetric perturbation");
    space.symmetry.has[PARITY_ODD] |= !added || added->has[PARITY_ODD];
    space.symmetry.swirl |= added && added->swirl;
    const Basis basis = basis_of(space, false);
    PetscCall(PetscNew(created));
    SolveFlow *flow = *created;
    flow->options = *options;
    PetscCall(field_copy(&flow->profile, profile, space));
    PetscCall(field_copy(&flow->base, profile, space));
    PetscCall(field_create(&flow->departure, basis, 1, NULL));
    PetscCall(PetscCalloc2(basis.size, &flow->imbalance, basis.size, &flow->anchor));
    PetscCall(system_create(&flow->system, &(Linearisation){flow->base, .corner = 1}, space,
                            &flow->preconditioner));
    operator_apply(flow->imbalance, &flow->system.linear, flow->profile->coefficients, 0.5);
    basis_set_scalar(&basis, flow->imbalance, 0);

    double *values = NULL;
    PetscCall(MatCreateVecs(flow->system.matrix, &flow->coordinates, NULL));
    PetscCall(VecGetArray(flow->coordinates, &values));
    if (direction) {
        basis_transfer(values, &basis, direction->coefficients, &direction->basis);
        basis_set_scalar(&basis, values, 0);
        to_coordinates(values, flow);
    }
    PetscCall(VecRestoreArray(flow->coordinates, &values));
    PetscCall(VecScale(flow->coordinates, amplitude));
    return create_stepper(flow, start);
}

PetscErrorCode solve_flow_destroy(SolveFlow **destroyed) {
    SolveFlow *flow = *destroyed;
    if (flow) {
        PetscCall(TSDestroy(&flow->stepper));
        PetscCall(MatDestroy(&flow->jacobian));
        PetscCall(VecDestroy(&flow->coordinates));
        PetscCall(recycler_destroy(&flow->recycler));
        PetscCall(system_destroy(&flow->system));
        PetscCall(preconditioner_reset(&flow->preconditioner));
        PetscCall(PetscFree2(flow->imbalance, flow->anchor));
        PetscCall(spectral_field_destroy(&flow->departure));
        PetscCall(spectral_field_destroy(&flow->base));
        PetscCall(spectral_field_destroy(&flow->profile));
    }
    return PetscFree(*destroyed);
}

PetscErrorCode solve_flow_advance(SolveFlow *flow, double time) {
    TSConvergedReason reason = TS_CONVERGED_ITERATING;
    SolveFlowState state;
    PetscCall(solve_flow_state(&state, flow));
    /* Equal steps keep the shift, and with it the preconditioner. */
    const double span = time - state.time;
    const double longest = flow->options.step > 0 ? flow->options.step : state.step;
    PetscCall(TSSetTimeStep(flow->stepper, span / ceil(span / longest * (1 - 1e-9))));
    PetscCall(TSSetMaxTime(flow->stepper, time));
    PetscCall(TSSolve(flow->stepper, NULL));
    PetscCall(TSGetConvergedReason(flow->stepper, &reason));
    PetscCall(solve_flow_state(&state, flow));
    PetscCheck(reason == TS_CONVERGED_TIME && isfinite(state.distance), PETSC_COMM_SELF,
               PETSC_ERR_NOT_CONVERGED,
               "the time steps failed at tau = %g (%s); try a smaller perturbation or residual%s",
               state.time, reason == TS_CONVERGED_TIME ? "overflow" : TSConvergedReasons[reason],
               flow->options.step > 0 ? ", or a shorter step" : "");
    return TSSetTime(flow->stepper, time);
}

/* As the mass matrix's factor is triangular, the last coordinates of a row are what its first terms
 * cannot hold. In the row with an axial column they also hold most of that, and tell nothing. */
PetscErrorCode solve_flow_state(SolveFlowState *state, const SolveFlow *flow) {
    const Basis *basis = &flow->profile->basis;
    const double *values = NULL;
    double squares[2] = {0, 0};
    double tail = 0;
    PetscCall(VecGetArrayRead(flow->coordinates, &values));
    for (int line = 0; line < basis->sheets * basis->rows; line++) {
        const bool high = line % basis->rows >= basis->rows - basis->rows / TAIL_PARTS;
        const bool axial =
            basis_first_unknown(basis, line / basis->rows, line % basis->rows) == AXIAL_COLUMN;
        for (int column = 0; column < basis->columns; column++) {
            const double value = values[(size_t)line * basis->columns + column];
            squares[basis->sheet[line / basis->rows].parity] += value * value;
            if (high || (!axial && column >= basis->columns - basis->columns / TAIL_PARTS)) {
                tail += value * value;
            }
        }
    }
    PetscCall(VecRestoreArrayRead(flow->coordinates, &values));
    state->distance = sqrt(squares[PARITY_EVEN] + squares[PARITY_ODD]);
    state->odd_norm = sqrt(squares[PARITY_ODD]);
    state->tail = sqrt(tail) / fmax(state->distance, LEAST_SCALE);
    PetscCall(TSGetTime(flow->stepper, &state->time));
    return TSGetTimeStep(flow->stepper, &state->step);
}

PetscErrorCode solve_flow_fields(const SpectralField **departure, const SpectralField **whole,
                                 SolveFlow *flow) {
    *departure = flow->departure;
    *whole = flow->base;
    PetscCall(to_coefficients(flow->departure->coefficients, flow, flow->coordinates));
    return linearise(flow, 1, flow->departure->coefficients, 0);
}

PetscErrorCode solve_flow_settle_profile(SpectralField *profile) {
    Newton newton = {.tolerance = STEADY_TOLERANCE};
    Preconditioner preconditioner = {0};
    PetscCall(newton_solve(profile, &newton, &preconditioner));
    PetscCall(preconditioner_reset(&preconditioner));
    PetscCheck(!newton.failure, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "Newton's method stopped at a residual of %.1e (%s); try a slightly different far "
               "field",
               newton.residual, newton.failure);
    return 0;
}
