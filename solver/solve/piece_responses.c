/* The responses on a piece. Their sources are the same for every factor. */
#include "solver/solve/fit.h"
#include "solver/solve/piece.h"

enum { MOST_DEGREE = 16 };

/* The shares of the tolerance that the defect may take in the middle, and at the other nodes. */
static const double MIDDLE_SHARE = 0.6, NODE_SHARE = 0.8;

typedef struct {
    SolveResponses *result;
    const SolveOperator *tables;
    const SolveSources *sources;
    SolveTrackPlace place; /* the fields at the last x */
} Nodal;

static PetscErrorCode forget_place(Nodal *nodal) {
    PetscCall(spectral_field_destroy(&nodal->place.profile));
    return spectral_field_destroy(&nodal->place.mode);
}

static PetscErrorCode operator_at(SolveOperator *linear, Nodal *nodal, double x) {
    PetscCall(forget_place(nodal));
    *linear = *nodal->tables;
    const SpectralPolynomial profile = spectral_polynomial_of(linear->profile);
    PetscCall(spectral_polynomial_at(&nodal->place.profile, &profile, x));
    if (linear->mode) {
        const SpectralPolynomial mode = spectral_polynomial_of(linear->mode);
        PetscCall(spectral_polynomial_at(&nodal->place.mode, &mode, x));
    }
    linear->profile = nodal->place.profile;
    linear->mode = nodal->place.mode;
    return 0;
}

static PetscErrorCode solve_node(SpectralField **value, void *context, double x, int node) {
    Nodal *nodal = context;
    SolveResponses *result = nodal->result;
    SolveSources sources = *nodal->sources;
    SolveOperator linear;
    SolveResponses responses;
    sources.tolerance *= node == 0 ? MIDDLE_SHARE : NODE_SHARE;
    PetscCall(operator_at(&linear, nodal, x));
    PetscCall(solve_responses_from(&responses, &linear, &sources, *value));
    result->norm = fmax(result->norm, responses.norm);
    result->gradient_norm = fmax(result->gradient_norm, responses.gradient_norm);
    result->shift_norm = fmax(result->shift_norm, responses.shift_norm);
    PetscCall(spectral_field_destroy(value));
    *value = responses.fields;
    responses.fields = NULL;
    return solve_responses_destroy(&responses);
}

static PetscErrorCode measure_node(double *defect, void *context, SpectralField *value, double x) {
    Nodal *nodal = context;
    SolveOperator linear;
    PetscCall(operator_at(&linear, nodal, x));
    return solve_responses_defect(defect, value, &linear, nodal->sources);
}

PetscErrorCode solve_piece_responses(SolveResponses *responses, const SolveOperator *linear,
                                     const SolveSources *sources) {
    Nodal nodal = {responses, linear, .sources = sources};
    const Fitting fitting = {"responses", solve_node,         measure_node,
                             &nodal,      sources->tolerance, .most_degree = MOST_DEGREE};
    SpectralPolynomial fields;
    *responses = (SolveResponses){0};
    const PetscErrorCode code = fit_polynomial(&fields, &responses->defect, &fitting);
    responses->fields = fields.tables;
    responses->degree = fields.degree;
    PetscCall(forget_place(&nodal));
    return code;
}
