/* Every equation is multiplied by the inverse Laplacian, so GMRES needs no preconditioner. */
#include "solver/poisson/poisson.h"

#include "solver/failure.h"
#include "solver/io/certificate_write.h"
#include "solver/poisson/galerkin.h"

#include <petscsnes.h>

/* The modes may leave this much of the coercivity to K2 delta1^2. */
static const double largest_tail = 0.6;

typedef struct {
    Galerkin space;
    int points; /* of the grid */
    double source[GALERKIN_GRID], base[GALERKIN_GRID], values[GALERKIN_GRID];
    Vec solution, load, response;
    Mat jacobian; /* at the function with the values `base` */
    SNES newton;
    Certificate certificate;
} Problem;

static double bubble(double y, int index) {
    (void)index;
    return 1 - y * y;
}

static double cosine(double y, int index) {
    return cos((index + 0.5) * PETSC_PI * y);
}

/* The values of scale times a product of one factor for each axis. */
static void sample(const Galerkin *space, double scale, double (*factor)(double, int),
                   const int index[3], double *values) {
    const int n = space->nodes;
    for (int at = 0; at < n * n * n; at++) {
        values[at] = scale * factor(space->y[at / (n * n)], index[0]) *
                     factor(space->y[at / n % n], index[1]) * factor(space->y[at % n], index[2]);
    }
}

static PetscErrorCode evaluate(Problem *problem, Vec vector, double *values) {
    const double *coefficients = NULL;
    PetscCall(VecGetArrayRead(vector, &coefficients));
    galerkin_evaluate(&problem->space, coefficients, values);
    PetscCall(VecRestoreArrayRead(vector, &coefficients));
    return 0;
}

/* Fills a vector from problem->values, by galerkin_project or galerkin_invert. */
static PetscErrorCode gather(Problem *problem, void (*map)(Galerkin *, const double *, double *),
                             Vec vector) {
    double *coefficients = NULL;
    PetscCall(VecGetArrayWrite(vector, &coefficients));
    map(&problem->space, problem->values, coefficients);
    PetscCall(VecRestoreArrayWrite(vector, &coefficients));
    return 0;
}

static PetscErrorCode store(Problem *problem, Vec vector, int kept, double *stored) {
    const double *coefficients = NULL;
    PetscCall(VecGetArrayRead(vector, &coefficients));
    galerkin_store(&problem->space, coefficients, kept, stored);
    PetscCall(VecRestoreArrayRead(vector, &coefficients));
    return 0;
}

static PetscErrorCode residual(SNES newton, Vec w, Vec result, void *context) {
    (void)newton;
    Problem *problem = context;
    PetscCall(evaluate(problem, w, problem->values));
    for (int at = 0; at < problem->points; at++) {
        problem->values[at] = problem->values[at] * problem->values[at] - problem->source[at];
    }
    PetscCall(gather(problem, galerkin_invert, result));
    return VecAXPY(result, 1, w);
}

static PetscErrorCode linearise(SNES newton, Vec w, Mat jacobian, Mat unused, void *context) {
    (void)newton, (void)jacobian, (void)unused;
    return evaluate(context, w, ((Problem *)context)->base);
}

static PetscErrorCode multiply(Mat jacobian, Vec w, Vec result) {
    Problem *problem = NULL;
    PetscCall(MatShellGetContext(jacobian, (void *)&problem));
    PetscCall(evaluate(problem, w, problem->values));
    for (int at = 0; at < problem->points; at++) {
        problem->values[at] *= 2 * problem->base[at];
    }
    PetscCall(gather(problem, galerkin_invert, result));
    return VecAXPY(result, 1, w);
}

static PetscErrorCode set_up(Problem *problem, int terms) {
    const int size = terms * terms * terms;
    PetscCall(galerkin_set_up(&problem->space, terms));
    problem->points = problem->space.nodes * problem->space.nodes * problem->space.nodes;
    PetscCall(MatCreateShell(PETSC_COMM_SELF, size, size, size, size, problem, &problem->jacobian));
    PetscCall(MatShellSetOperation(problem->jacobian, MATOP_MULT, (void (*)(void))multiply));
    PetscCall(MatCreateVecs(problem->jacobian, &problem->solution, &problem->load));
    PetscCall(VecDuplicate(problem->load, &problem->response));
    PetscCall(SNESCreate(PETSC_COMM_SELF, &problem->newton));
    PetscCall(SNESSetFunction(problem->newton, NULL, residual, problem));
    PetscCall(
        SNESSetJacobian(problem->newton, problem->jacobian, problem->jacobian, linearise, problem));
    PetscCall(SNESSetTolerances(problem->newton, 1e-13, 0, 1e-10, 100, PETSC_DEFAULT));
    KSP linear = NULL;
    PC preconditioner = NULL;
    PetscCall(SNESGetKSP(problem->newton, &linear));
    PetscCall(KSPGetPC(linear, &preconditioner));
    PetscCall(PCSetType(preconditioner, PCNONE));
    PetscCall(KSPSetTolerances(linear, 1e-9, PETSC_DEFAULT, PETSC_DEFAULT, 300));
    PetscCall(SNESSetFromOptions(problem->newton));
    return 0;
}

static PetscErrorCode find_solution(Problem *problem, const PoissonOptions *options) {
    const int lowest[3] = {0, 0, 0};
    sample(&problem->space, options->source, bubble, lowest, problem->source);
    sample(&problem->space, options->guess, cosine, lowest, problem->values);
    PetscCall(gather(problem, galerkin_project, problem->solution));
    PetscCall(SNESSolve(problem->newton, NULL, problem->solution));
    SNESConvergedReason reason = SNES_CONVERGED_ITERATING;
    PetscCall(SNESGetConvergedReason(problem->newton, &reason));
    const double none_below = -9 * pow(PETSC_PI, 10) / 2048; /* docs/poisson.md, "Limits" */
    PetscCheck(reason > 0, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "Newton's method found no solution for the source %.9g from the guess %.9g (%s); %s",
               options->source, options->guess, SNESConvergedReasons[reason],
               options->source < none_below ? "there is none for a source below -411.54"
                                            : "try another --guess, or a larger --source");
    Array *solution = &problem->certificate.claims->poisson.solution;
    const size_t terms = (size_t)options->terms;
    CHECK_MEMORY(array_create(solution, terms, terms, terms), "the solution");
    problem->certificate.claims->poisson.source = options->source;
    return store(problem, problem->solution, options->terms, solution->values);
}

/* The fewest modes that leave K2 delta1^2 small enough, with the K2 that the verifier will find. */
static PetscErrorCode choose_modes(StoredPoisson *stored) {
    double k2 = -2 * stored->solution.values[0];
    for (size_t at = 1; at < array_size(&stored->solution); at++) {
        k2 += 2 * fabs(stored->solution.values[at]);
    }
    while (k2 > largest_tail * PETSC_PI * PETSC_PI * (pow(2 * stored->modes + 1, 2) + 2)) {
        PetscCheck(++stored->modes <= LIMIT_POISSON_MODES, PETSC_COMM_SELF, PETSC_ERR_SUP,
                   "the solution is too large for a certificate: K2 = %.4g needs more than %d "
                   "modes along each axis",
                   k2, LIMIT_POISSON_MODES);
    }
    return 0;
}

/* A response may be rough, so it is stored with few terms, in single precision. */
static PetscErrorCode find_responses(Problem *problem) {
    const int m = problem->certificate.claims->poisson.modes;
    const size_t kept = (size_t)PetscMin(problem->space.terms, 2 * m + 4);
    Array *responses = &problem->certificate.claims->poisson.responses;
    CHECK_MEMORY(array_create(responses, (size_t)m * m * m, kept * kept, kept), "the responses");
    KSP linear = NULL;
    PetscCall(SNESGetKSP(problem->newton, &linear));
    PetscCall(evaluate(problem, problem->solution, problem->base));
    PetscCall(KSPSetOperators(linear, problem->jacobian, problem->jacobian));
    for (int j = 0; j < m * m * m; j++) {
        const int index[3] = {j / (m * m), j / m % m, j % m};
        sample(&problem->space, sqrt(8), cosine, index, problem->values);
        PetscCall(gather(problem, galerkin_invert, problem->load));
        PetscCall(KSPSolve(linear, problem->load, problem->response));
        KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
        PetscCall(KSPGetConvergedReason(linear, &reason));
        PetscCheck(reason > 0, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
                   "the linearisation could not be inverted (%s); the source may be at a fold",
                   KSPConvergedReasons[reason]);
        PetscCall(store(problem, problem->response, (int)kept,
                        responses->values + j * kept * kept * kept));
    }
    for (size_t at = 0; at < array_size(responses); at++) {
        responses->values[at] = (float)responses->values[at];
    }
    return 0;
}

static PetscErrorCode summarise(Problem *problem, PoissonSummary *summary) {
    const StoredPoisson *stored = &problem->certificate.claims->poisson;
    const int n = problem->space.terms;
    const double *eigenvalue = problem->space.eigenvalue;
    const double *w = NULL;
    double energy = 0;
    *summary = (PoissonSummary){.responses = (int)stored->responses.count};
    PetscCall(VecGetArrayRead(problem->solution, &w));
    for (int at = 0; at < n * n * n; at++) {
        const int i = at / (n * n);
        const int j = at / n % n;
        const int k = at % n;
        energy += (eigenvalue[i] + eigenvalue[j] + eigenvalue[k]) * w[at] * w[at];
        summary->centre += ((i + j + k) % 2 == 0 ? 1 : -1) * stored->solution.values[at];
    }
    PetscCall(VecRestoreArrayRead(problem->solution, &w));
    summary->gradient_norm = sqrt(energy);
    return 0;
}

static PetscErrorCode certify(Problem *problem, const PoissonOptions *options, const char *path,
                              const char *command, PoissonSummary *summary) {
    CHECK_MEMORY(certificate_add(&problem->certificate, CLAIM_POISSON), "the certificate");
    PetscCall(set_up(problem, options->terms));
    PetscCall(find_solution(problem, options));
    PetscCall(choose_modes(&problem->certificate.claims->poisson));
    PetscCall(find_responses(problem));
    Error error;
    CHECK_COMMON(io_certificate_write(path, &problem->certificate, command, &error),
                 PETSC_ERR_FILE_WRITE, error);
    return summarise(problem, summary);
}

PetscErrorCode poisson_certify(const PoissonOptions *options, const char *path, const char *command,
                               PoissonSummary *summary) {
    CHECK_INPUT(options->terms >= 1 && options->terms <= LIMIT_POISSON_TERMS,
                "--terms must be from 1 to %d, not %d", LIMIT_POISSON_TERMS, options->terms);
    CHECK_INPUT(fabs(options->source) <= LIMIT_MAGNITUDE && fabs(options->guess) <= LIMIT_MAGNITUDE,
                "--source and --guess must be at most %g in size", LIMIT_MAGNITUDE);
    Problem *problem = NULL;
    PetscCall(PetscNew(&problem));
    const PetscErrorCode outcome = certify(problem, options, path, command, summary);
    certificate_destroy(&problem->certificate);
    PetscCall(SNESDestroy(&problem->newton));
    PetscCall(MatDestroy(&problem->jacobian));
    PetscCall(VecDestroy(&problem->solution));
    PetscCall(VecDestroy(&problem->load));
    PetscCall(VecDestroy(&problem->response));
    PetscCall(PetscFree(problem));
    return outcome;
}
