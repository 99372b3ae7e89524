#include "solver/witness/deflation.h"

#include "common/limits.h"
#include "common/progress.h"
#include "solver/witness/directions.h"
#include "solver/witness/roots.h"
#include "solver/witness/sources.h"
#include "solver/witness/table.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

/* K5's share of M1. More of it means fewer ball modes, but more responses. */
static const double TAIL_SHARE = 0.45;

/* The share of the spectral gap that the defect K7 may take, by parity. */
static const double DEFECT_SHARE[2] = {0.1, 0.2};
static const double LEAST_DEFECT = 1e-3;

static const double LEAST_CUTOFF = 8;

/* About k^2 / 8 roots lie below k; the result leaves room within LIMIT_MODES. */
static double wanted_cutoff(double supremum, double radius, const WitnessOptions *options) {
    double eigenvalue = supremum / (TAIL_SHARE * options->contraction) - options->eta2;
    double most = fmin(LIMIT_CUTOFF_MAX - 1, sqrt(7.5 * LIMIT_MODES));
    return fmin(most, fmax(LEAST_CUTOFF, radius * sqrt(fmax(0, eigenvalue))));
}

bool deflation_operator_norm(double *norm, const Array *source_gram, const Array *gram,
                             Error *error) {
    size_t rank = gram->rows;
    Array work = {0};
    if (!table_create(&work, 3, rank, rank, error)) {
        return false;
    }
    memcpy(table_row(&work, 0, 0), gram->values, rank * rank * sizeof *work.values);
    memcpy(table_row(&work, 1, 0), source_gram->values, rank * rank * sizeof *work.values);
    lapack_int order = (lapack_int)rank;
    lapack_int status = LAPACKE_dsygv(LAPACK_COL_MAJOR, 2, 'N', 'L', order, table_row(&work, 0, 0),
                                      order, table_row(&work, 1, 0), order, table_row(&work, 2, 0));
    *norm = sqrt(fmax(0, table_row(&work, 2, 0)[rank - 1]));
    array_destroy(&work);
    if (status != 0) {
        return error_set(error, "the Gram matrices of the responses are singular or not finite");
    }
    return true;
}

static bool measure(WitnessConstants *constants, const SpectralResponses *responses, Error *error) {
    const Array *source_gram = &responses->source_gram;
    const double *shifts = responses->shifts.values;
    double square = 0;
    for (size_t i = 0; i < table_size(&responses->shifts); i++) {
        for (size_t j = 0; j < source_gram->columns; j++) {
            square += shifts[i] * table_row(source_gram, 0, i)[j] * shifts[j];
        }
    }
    constants->m0 = sqrt(square);
    return deflation_operator_norm(&constants->k7, source_gram, &responses->residual_gram, error) &&
           deflation_operator_norm(&constants->g0, source_gram, &responses->gram, error) &&
           deflation_operator_norm(&constants->g1, source_gram, &responses->gradient_gram, error);
}

/* The file then stores them at half the size. The defect, of order 1e-3, changes in about its sixth
 * digit, so the Gram matrices are not computed again. */
static void round_to_single_precision(Fields *fields) {
    Array *arrays[] = {&fields->poloidal, &fields->toroidal, &fields->pressure};
    for (size_t which = 0; which < 3; which++) {
        for (size_t index = 0; index < table_size(arrays[which]); index++) {
            arrays[which]->values[index] = (float)arrays[which]->values[index];
        }
    }
}

static bool respond(Draft *certificate, WitnessConstants *constants, const Ball *ball,
                    Error *error) {
    Parity parity = ball->parity;
    DraftDeflation *deflation = &certificate->deflation[parity];
    double gap = 0.25 - certificate->eta1 - constants->eta2 * (constants->k5 + constants->k6) -
                 (parity == PARITY_ODD ? certificate->lambda : 0);
    Sources context = {ball, &deflation->directions, certificate};
    SpectralSources sources = {.parity = parity,
                               .rank = constants->rank,
                               .sample = sources_sample,
                               .context = &context,
                               .edge = certificate->edge,
                               .tolerance = fmax(LEAST_DEFECT, DEFECT_SHARE[parity] * fabs(gap))};
    SpectralResponses responses = {0};
    bool ok = spectral_solve_responses(&responses, certificate, &sources, error) &&
              measure(constants, &responses, error);
    if (ok) {
        round_to_single_precision(&responses.fields);
        deflation->responses = responses.fields;
        deflation->shifts = responses.shifts;
        responses.fields = (Fields){0};
        responses.shifts = (Array){0};
    }
    spectral_responses_destroy(&responses);
    return ok;
}

bool deflation_build(Draft *certificate, WitnessConstants *constants, Parity parity,
                     double supremum, const WitnessOptions *options, Error *error) {
    DraftDeflation *deflation = &certificate->deflation[parity];
    double radius = grid_radius(certificate->kappa, certificate->edge);
    Ball ball;
    deflation->eta2 = options->eta2;
    if (!roots_list(&deflation->modes, &deflation->cutoff, parity, certificate->swirl,
                    wanted_cutoff(supremum, radius, options), error) ||
        !ball_create(&ball, &deflation->modes, parity, certificate->kappa, certificate->edge,
                     error)) {
        return false;
    }
    *constants =
        (WitnessConstants){.modes = ball.count,
                           .cutoff = deflation->cutoff,
                           .eta2 = deflation->eta2,
                           .k5 = supremum / (deflation->eta2 + pow(deflation->cutoff / radius, 2))};
    bool ok =
        directions_find(&deflation->directions, &constants->k6, &ball, certificate, deflation->eta2,
                        options->contraction - constants->k5, LIMIT_RANK, error);
    if (ok) {
        constants->rank = deflation->directions.rows;
        progress_note("witness: %zu %s ball modes, rank %zu, M1 = %.3f", ball.count,
                      parity == PARITY_EVEN ? "even" : "odd", constants->rank,
                      constants->k5 + constants->k6);
        ok = respond(certificate, constants, &ball, error);
    }
    ball_destroy(&ball);
    return ok;
}
