/* The claims of one piece: its fields as polynomials, their files, and the order of their steps. */
#include "solver/solve/piece.h"
#include "common/progress.h"
#include "solver/certify/interval.h"

/* First targets for a profile's residual, as the verifier bounds it. Fitting again costs more than
 * a factor of ten too small, so they are on the safe side. A second profile takes the least. */
static const double PROFILE_RESIDUAL = 1e-5, COUNT_RESIDUAL = 2e-6, EIGENPAIR_RESIDUAL = 1e-8;
static const double CRITICAL_RESIDUAL = 4e-9;

/* About what the verifier's bound adds to a residual, and what a polynomial adds to rounding. */
static const double LIKELY_LOSS = 2.7, ROUNDING_LOSS = 3;

/* A first fit that misses its target by more than this is not worth a witness. */
static const double MOST_MISS = 5;

double piece_least_residual(const Work *work, Factors piece) {
    const double factor = fmax(fabs(piece.from), fabs(piece.to));
    return LIKELY_LOSS * ROUNDING_LOSS * settle_least_residual(work, factor);
}

static double first_target(const Work *work, const Strand *strand, Factors piece) {
    const CertifyOptions *options = &work->options;
    double target = PROFILE_RESIDUAL;
    if (options->residual > 0) {
        return options->residual;
    }
    if (strand->target > 0) {
        target = strand->target;
    } else if (strand->second) {
        target = 0;
    } else if (options->bifurcation) {
        target = CRITICAL_RESIDUAL;
    } else if (work_wants_eigenpairs(work)) {
        target = EIGENPAIR_RESIDUAL;
    } else if (options->count) {
        target = COUNT_RESIDUAL;
    }
    return fmax(target, piece_least_residual(work, piece));
}

static void claim_name(char name[STORE_NAME_SIZE], const Strand *strand, int number) {
    (void)snprintf(name, STORE_NAME_SIZE, "%.32s-on-%d", strand->name, number);
}

/* The key of a profile leaves out the far end of its piece, which a later run learns from the file.
 * `start` is where the whole work began, and so which branch it is on. */
static void profile_key(char key[STORE_KEY_SIZE], const Work *work, double start, double begin) {
    (void)snprintf(key, STORE_KEY_SIZE, "start %a; begins %a; pieces %d; residual %a", start, begin,
                   work->options.pieces, work->options.residual);
}

/* An eigenpair's residual holds for one fit of its profile. */
static void field_key(char key[STORE_KEY_SIZE], const Work *work, int index) {
    const int profile = work->forecast.claims[index].profile;
    const WitnessClaim *base = &work->forecast.claims[profile];
    const Factors piece = base->piece.factors;
    if (index == profile) {
        profile_key(key, work, work->start, work->rises ? piece.from : piece.to);
    } else {
        (void)snprintf(key, STORE_KEY_SIZE, "profile %a %a; critical %d",
                       field_stamp(work->items[profile].anchor), base->residual,
                       work->options.bifurcation);
    }
}

PetscErrorCode piece_recall(double *end, const Interval *interval, int number, double begin) {
    const Work *work = interval->work;
    char name[STORE_NAME_SIZE];
    char key[STORE_KEY_SIZE];
    Record record;
    bool found = false;
    claim_name(name, &interval->strands[0], number);
    profile_key(key, work, work->start, begin);
    PetscCall(store_find(&record, &found, &work->store, name, STORE_FIELD, key));
    *end = NAN;
    if (found) {
        *end = work->rises ? record.claim.piece.to : record.claim.piece.from;
    }
    claim_destroy(&record.claim);
    return 0;
}

/* Makes these tables the field of a claim, which takes them over. */
static PetscErrorCode hold(Work *work, int index, SpectralField *tables, double residual) {
    PetscCall(spectral_field_destroy(&work->items[index].field));
    work->items[index].field = tables;
    work->items[index].has_field = true;
    work->forecast.claims[index].residual = residual;
    return witness_piece_describe(&work->forecast.claims[index], tables);
}

static PetscErrorCode save(const Work *work, int index) {
    const Item *item = &work->items[index];
    const WitnessClaim *figures = &work->forecast.claims[index];
    const SpectralPolynomial polynomial = spectral_polynomial_of(item->field);
    char key[STORE_KEY_SIZE];
    Record record = {
        {figures->kind, .piece = figures->piece.factors, .critical = figures->piece.critical},
        work->outline.kappa,
        .residual = figures->residual};
    memcpy(record.anchor, item->anchor, sizeof record.anchor);
    field_key(key, work, index);
    PetscCall(spectral_polynomial_to_claim(&record.claim, &polynomial));
    PetscCall(store_put(&work->store, item->name, STORE_FIELD, key, &record));
    claim_destroy(&record.claim);
    return 0;
}

static PetscErrorCode resume(Work *work, bool *found, int index) {
    Item *item = &work->items[index];
    const Factors piece = work->forecast.claims[index].piece.factors;
    char key[STORE_KEY_SIZE];
    Record record;
    field_key(key, work, index);
    PetscCall(store_find(&record, found, &work->store, item->name, STORE_FIELD, key));
    if (*found && record.claim.kind == CLAIM_PROFILE) {
        *found = record.claim.piece.from == piece.from && record.claim.piece.to == piece.to;
    }
    if (*found) {
        SpectralPolynomial polynomial;
        progress_note("resuming with %s from %s", item->name, work->store.folder);
        memcpy(item->anchor, record.anchor, sizeof item->anchor);
        PetscCall(spectral_polynomial_from_claim(&polynomial, &record.claim, record.kappa,
                                                 &work->outline.far_field));
        PetscCall(hold(work, index, polynomial.tables, record.residual));
    }
    claim_destroy(&record.claim);
    return 0;
}

/* Fits the field of a claim from a track, or without one from the field that it has. */
static PetscErrorCode fit(Work *work, int index, SolveTrack *track, double target) {
    const WitnessClaim *figures = &work->forecast.claims[index];
    SolvePieceRequest request = {figures->piece.factors, .track = track,
                                 .target = target / LIKELY_LOSS,
                                 .memory = 1e9 * work->options.memory};
    SpectralPolynomial base = {0};
    SpectralPolynomial guide;
    SpectralPolynomial fitted;
    double residual = 0;
    if (figures->kind == CLAIM_EIGENPAIR) {
        base = spectral_polynomial_of(work->items[figures->profile].field);
        request.base = &base;
    }
    if (!track) {
        guide = spectral_polynomial_of(work->items[index].field);
        request.guide = &guide;
    }
    PetscCall(solve_piece_field(&fitted, &residual, &request));
    const int degree = PetscMax(base.degree, fitted.degree) + fitted.degree;
    return hold(work, index, fitted.tables,
                residual * witness_forecast_between(degree, degree + 1));
}

/* The signatures at the two ends tell one piece from another, and a mode from its negative. */
static PetscErrorCode set_anchor(Item *item) {
    const SpectralPolynomial polynomial = spectral_polynomial_of(item->field);
    for (int end = 0; end < 2; end++) {
        SpectralField *value = NULL;
        double signature[SIGNATURE_SIZE];
        PetscCall(spectral_polynomial_at(&value, &polynomial, 2 * end - 1));
        PetscCall(field_signature(signature, value));
        PetscCall(spectral_field_destroy(&value));
        for (int k = 0; k < SIGNATURE_SIZE; k++) {
            item->anchor[k] += (end + 1) * signature[k];
        }
    }
    return 0;
}

static PetscErrorCode obtain_field(Work *work, int index, Strand *strand, double target) {
    const WitnessClaim *figures = &work->forecast.claims[index];
    bool found = false;
    PetscCall(resume(work, &found, index));
    work->items[index].target = found ? fmax(target, figures->residual) : target;
    if (found) {
        return 0;
    }
    PetscCall(fit(work, index, &strand->track, target));
    PetscCheck(figures->residual <= MOST_MISS * target, PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
               "no polynomial gives the %s a residual of %.1e: the best has %.1e",
               claim_kind_name(figures->kind), target, figures->residual);
    PetscCall(set_anchor(&work->items[index]));
    return save(work, index);
}

static PetscErrorCode add_field(Work *work, Strand *strand, int number, Factors piece, int profile,
                                double target) {
    char name[STORE_NAME_SIZE];
    int index = 0;
    claim_name(name, strand, number);
    PetscCall(work_add(work, &index, strand->kind, profile, name));
    WitnessClaim *figures = &work->forecast.claims[index];
    figures->second = strand->second;
    figures->piece.factors = piece;
    if (strand->kind == CLAIM_PROFILE) {
        work->outline.claims[index].piece = piece;
        return obtain_field(work, index, strand, target);
    }
    figures->piece.critical = work->options.bifurcation;
    PetscCall(work_rest_on(work, index, profile));
    return obtain_field(work, index, strand, 2 * target);
}

PetscErrorCode piece_refine(Work *work, int profile, double target) {
    work->items[profile].target = target;
    for (int index = profile; index < work->outline.count; index++) {
        if (work->items[index].has_field && work->forecast.claims[index].profile == profile) {
            PetscCall(fit(work, index, NULL, index == profile ? target : 2 * target));
            PetscCall(save(work, index));
        }
    }
    return 0;
}

/* Adds a profile and all the claims about it. */
static PetscErrorCode add_family(Interval *interval, Strand *strand, int number, Factors piece) {
    Work *work = interval->work;
    const int profile = work->outline.count;
    const double target = first_target(work, strand, piece);
    PetscCall(add_field(work, strand, number, piece, NO_CLAIM, target));
    for (int k = 0; !strand->second && k < interval->count; k++) {
        if (interval->strands[k].kind == CLAIM_EIGENPAIR) {
            PetscCall(add_field(work, &interval->strands[k], number, piece, profile, target));
        }
    }
    const int fields_end = work->outline.count;
    PetscCall(settle(work));
    for (int index = profile; index < fields_end; index++) {
        PetscCall(inverse_add(work, index));
        PetscCall(settle(work));
    }
    if (work->options.count) {
        PetscCall(count_add(work, profile, &interval->result->warning));
    }
    strand->target = fmin(target, work->items[profile].target);
    return 0;
}

PetscErrorCode piece_add(Interval *interval, int number, Factors piece) {
    for (int k = 0; k < interval->count && interval->strands[k].kind == CLAIM_PROFILE; k++) {
        PetscCall(add_family(interval, &interval->strands[k], number, piece));
    }
    return 0;
}

PetscErrorCode piece_keep(Work *work) {
    for (; work->settled < work->outline.count; work->settled++) {
        PetscCall(spectral_field_destroy(&work->items[work->settled].field));
    }
    return 0;
}

PetscErrorCode piece_drop(Work *work) {
    while (work->outline.count > work->settled) {
        PetscCall(work_drop_last(work));
    }
    return 0;
}
