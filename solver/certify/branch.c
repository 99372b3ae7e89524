/* Claims of the kind `branch`: the choice of the pieces that cover an interval. */
#include "common/progress.h"
#include "solver/certify/interval.h"
#include "solver/far_field/far_field.h"

/* The width of the first piece, as a share of the factor, or of the one at which the far field has
 * the least speed. A wide piece takes fewer nodes in all than several narrow ones, but the degrees
 * of a second profile and of a count are dear. */
static const double USUAL_WIDTH = 0.15, SECOND_WIDTH = 0.04, COUNT_WIDTH = 0.06;
static const double LEAST_SPEED = 120;

/* The next piece is wider by this factor if no field and no class needed more than these degrees.
 */
static const double GROWTH = 1.6;
enum { EASY_FIELD_DEGREE = 10, EASY_CLASS_DEGREE = 1 };

/* One place is tried with so many halvings. */
enum { MOST_SPLITS = 3 };

/* A part that should be provable keeps so far from a crossing, in the real part of its eigenvalue,
 * and from the end of a branch, in shares of the factor. */
static const double EIGENPAIR_CLEARANCE = 1e-3, COUNT_CLEARANCE = 4e-3, END_CLEARANCE = 0.04;

typedef struct {
    Interval *interval;
    int number;  /* of the next piece, from 1 */
    double goal; /* the far end, widened */
    double begin, width;
} Cover;

static Factors between(double one, double other) {
    return (Factors){fmin(one, other), fmax(one, other)};
}

/* Follows a strand to `reach`, and shortens that to where it ends or its mode stops growing. */
static PetscErrorCode scout(double *reach, CertifyCrossing *crossing, const Strand *strand) {
    SolveTrack track;
    CertifyCrossing own;
    PetscCall(solve_track_copy(&track, &strand->track));
    const PetscErrorCode code = crossing_find(&own, &track, *reach, 0);
    if (code == 0 && (own.found || solve_track_factor(&track) != *reach)) {
        *crossing = own;
        *reach = own.found ? own.factor : solve_track_factor(&track);
    }
    PetscCall(solve_track_destroy(&track));
    return code;
}

/* Refuses an interval that the rough fields cannot pass, before any expensive step. */
static PetscErrorCode check_way(Interval *interval) {
    CertifyCrossing *crossing = &interval->result->crossing;
    const Strand *culprit = NULL;
    double reach = interval->end;
    const bool has_modes = interval->strands[interval->count - 1].kind == CLAIM_EIGENPAIR;
    for (int k = has_modes ? 1 : 0; k < interval->count; k++) { /* a mode's track has its profile */
        const double before = reach;
        PetscCall(scout(&reach, crossing, &interval->strands[k]));
        culprit = reach != before ? &interval->strands[k] : culprit;
    }
    if (!culprit) {
        return 0;
    }
    Error reason;
    if (crossing->found) {
        interval_note_part(interval, interval->start, reach,
                           EIGENPAIR_CLEARANCE / fabs(crossing->slope));
        error_set(&reason,
                  "the eigenvalue with m = %d changes its sign at the factor %.6g, so this mode "
                  "does not grow on the whole interval",
                  crossing->symmetry.wavenumber, reach);
    } else {
        interval_note_part(interval, interval->start, reach, END_CLEARANCE * fabs(reach));
        error_set(&reason,
                  "the %s%s cannot be followed past the factor %.5g, where it may turn back or "
                  "meet another. `leray-solve continue` shows the branches",
                  culprit->second ? "second " : "", claim_kind_name(culprit->kind), reach);
    }
    return work_refuse(interval->work, &reason);
}

static double first_width(const Interval *interval) {
    const Work *work = interval->work;
    const double unit =
        fmax(fabs(interval->start), LEAST_SPEED / far_field_magnitude(&work->outline.far_field));
    if (work->options.asymmetric) {
        return SECOND_WIDTH * unit;
    }
    return (work->options.count ? COUNT_WIDTH : USUAL_WIDTH) * unit;
}

/* What is left is divided evenly, so that no sliver remains. */
static double next_end(const Cover *cover) {
    const double left = cover->goal - cover->begin;
    const double asked = cover->interval->work->options.pieces - cover->number + 1;
    const double pieces = fmax(ceil(fabs(left) / cover->width - 0.1), asked);
    if (pieces <= 1) {
        return cover->goal;
    }
    const double width = left / pieces;
    return interval_widen(interval_round(cover->begin + width, fabs(width) / 20), left);
}

/* The first class of the unfinished piece that has no witness, or NO_CLAIM. */
static int failed_class(const Work *work) {
    for (int index = work->settled; index < work->forecast.count; index++) {
        const WitnessClaim *claim = &work->forecast.claims[index];
        if (claim->kind == CLAIM_CLASS && !claim->known) {
            return index;
        }
    }
    return NO_CLAIM;
}

/* No split mends a class whose count changes. The checkpoints stay for the part before it. */
static PetscErrorCode check_count(Interval *interval, Factors piece) {
    const Work *work = interval->work;
    CertifyCrossing *crossing = &interval->result->crossing;
    const int index = failed_class(work);
    if (index == NO_CLAIM) {
        return 0;
    }
    const WitnessClaim *claim = &work->forecast.claims[index];
    Strand *strand = &interval->strands[work->forecast.claims[claim->profile].second];
    const PetscErrorCode code =
        crossing_find_in_class(crossing, &strand->track, piece, claim->symmetry, claim->below);
    if (!crossing->found) {
        return code == PETSC_ERR_NOT_CONVERGED ? 0 : code;
    }
    const double clearance = COUNT_CLEARANCE / fabs(crossing->slope);
    interval_note_part(interval, interval->start, crossing->factor, clearance);
    interval_note_part(interval, interval->end, crossing->factor, clearance);
    SETERRQ(PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
            "an eigenvalue with m = %d crosses the line Re lambda = %g at the factor %.6g, so the "
            "count is not the same on the whole interval",
            claim->symmetry.wavenumber, claim->below, crossing->factor);
}

static bool was_easy(const Work *work) {
    for (int index = work->settled; index < work->forecast.count; index++) {
        const WitnessClaim *claim = &work->forecast.claims[index];
        if (claim->piece.degree > EASY_FIELD_DEGREE ||
            (claim->kind == CLAIM_CLASS && claim->witness_degree > EASY_CLASS_DEGREE)) {
            return false;
        }
    }
    return true;
}

/* `failure` says why the piece does not close, and is empty if it does. */
static PetscErrorCode try_piece(Error *failure, Cover *cover, double end) {
    Interval *interval = cover->interval;
    Work *work = interval->work;
    const Factors piece = between(cover->begin, end);
    const bool strengthened = work->strengthened;
    const double done = (cover->begin - interval->start) / (cover->goal - interval->start);
    progress_note("piece %d: factors %.10g to %.10g, with %.0f%% of the interval done",
                  cover->number, cover->begin, end, 100 * fabs(done));
    const PetscErrorCode code = piece_add(interval, cover->number, piece);
    *failure = (Error){0};
    if (code != PETSC_ERR_NOT_CONVERGED) {
        return code;
    }
    error_set(failure, "%s", failure_message(code));
    PetscCall(check_count(interval, piece));
    work->strengthened = strengthened;
    return piece_drop(work);
}

static PetscErrorCode add_next_piece(Cover *cover) {
    Interval *interval = cover->interval;
    double end = NAN;
    PetscCall(piece_recall(&end, interval, cover->number, cover->begin));
    if (!((end - cover->begin) * (cover->goal - end) >= 0)) {
        end = next_end(cover);
    }
    for (int splits = 0;; splits++) {
        Error failure;
        PetscCall(try_piece(&failure, cover, end));
        cover->width = fabs(end - cover->begin);
        if (!failure.message[0]) {
            cover->width *= splits == 0 && was_easy(interval->work) ? GROWTH : 1;
            cover->begin = end;
            cover->number++;
            return piece_keep(interval->work);
        }
        if (splits == MOST_SPLITS) {
            if (cover->number > 1) {
                interval_note_part(interval, interval->start, cover->begin, 0);
            }
            SETERRQ(PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
                    "not even the piece from %.10g to %.10g closes: %s", cover->begin, end,
                    failure.message);
        }
        progress_note("splitting the piece: %s", failure.message);
        cover->width /= 2;
        end = next_end(cover);
    }
}

PetscErrorCode branch_cover(Interval *interval) {
    const double direction = interval->end - interval->start;
    const double first = interval_widen(interval->start, -direction);
    Cover cover = {interval, 1, interval_widen(interval->end, direction), first,
                   first_width(interval)};
    PetscCall(check_way(interval));
    while (cover.begin != cover.goal) {
        PetscCall(add_next_piece(&cover));
    }
    return branches_add(interval, between(first, cover.goal));
}

PetscErrorCode branches_add(Interval *interval, Factors factors) {
    Work *work = interval->work;
    const int count = work->outline.count;
    work->outline.factors = factors;
    for (int k = 0; k < interval->count && interval->strands[k].kind == CLAIM_PROFILE; k++) {
        int branch = 0;
        PetscCall(work_add(work, &branch, CLAIM_BRANCH, NO_CLAIM, "branch"));
        for (int place = 0; place < count; place++) {
            const int index = work->rises ? place : count - 1 - place;
            const WitnessClaim *claim = &work->forecast.claims[index];
            if (claim->kind == CLAIM_PROFILE && claim->second == interval->strands[k].second) {
                PetscCall(work_rest_on(work, branch, index));
            }
        }
    }
    return 0;
}
