/* Claims of the kinds `resolvent` and `bifurcation`, on one narrow piece about a crossing. */
#include "common/progress.h"
#include "solver/certify/interval.h"
#include "solver/terms/sector.h"

/* |Re lambda| at the ends of the piece. The first is a few times the usual radius of lambda, and
 * leaves the witnesses constant. The second is for a mode that is less certain. */
static const double MARGINS[] = {1.5e-5, 3e-4};
enum { ATTEMPTS = sizeof MARGINS / sizeof *MARGINS };

/* A complex mode with a smaller frequency may be a real one. */
static const double LEAST_FREQUENCY = 1e-3;

/* The places of the piece's fields in the list. */
enum { PROFILE, EIGENPAIR };

/* Refuses a mode for which docs/branches.md has no theorem. */
static PetscErrorCode check_mode(const Work *work, const SolveTrack *track) {
    const SpectralSpace *mode = spectral_field_space(track->now.mode);
    const bool oscillates = fabs(cimag(solve_track_lambda(track))) > LEAST_FREQUENCY;
    const bool has_swirl = spectral_field_space(track->now.profile)->symmetry.swirl;
    const char *fault = NULL;
    if (mode->symmetry.wavenumber == 0 && oscillates) {
        fault = "oscillates, and Leray has no theorem for a Hopf point with m = 0";
    } else if (mode->symmetry.wavenumber == 0 && !sector_is(&mode->symmetry, PARITY_ODD)) {
        fault = "is not odd, and with m = 0 only a pitchfork that breaks the mirror symmetry can "
                "be proved";
    } else if (mode->symmetry.wavenumber > 0 && oscillates && !has_swirl) {
        fault = "oscillates. Its rotating wave has swirl, so add --swirl";
    } else if (mode->parts == 2 && !oscillates) {
        fault = "has a frequency too near 0 for a rotating wave. Without --swirl, a far field that "
                "has none may give a circle of profiles";
    }
    if (!fault) {
        return 0;
    }
    Error reason;
    error_set(&reason, "the mode with m = %d that crosses at the factor %.6g %s",
              mode->symmetry.wavenumber, solve_track_factor(track), fault);
    return work_refuse(work, &reason);
}

/* Leaves both tracks at the crossing. */
static PetscErrorCode find_crossing(Interval *interval) {
    CertifyCrossing *crossing = &interval->result->crossing;
    SolveTrack *track = &interval->strands[EIGENPAIR].track;
    PetscCall(crossing_find(crossing, track, interval->end, 0));
    if (!crossing->found) {
        Error reason;
        const double reached = solve_track_factor(track);
        error_set(&reason,
                  "no crossing was found: the mode with m = %d that is lowest at the factor %.10g "
                  "still grows at %.10g, with Re lambda = %.4g%s",
                  spectral_field_space(track->now.mode)->symmetry.wavenumber, interval->start,
                  reached, creal(solve_track_lambda(track)),
                  reached == interval->end ? ". Try a wider interval"
                                           : ", and cannot be followed further");
        return work_refuse(interval->work, &reason);
    }
    PetscCall(check_mode(interval->work, track));
    SolveTrack *of_profile = &interval->strands[PROFILE].track;
    PetscCall(solve_track_destroy(of_profile));
    PetscCall(solve_track_copy(of_profile, track));
    return spectral_field_destroy(&of_profile->now.mode);
}

/* The class of the k-th multiple of the critical mode, whose parity is that one's k-th power. */
static Symmetry multiple_of(const Symmetry *critical, int k) {
    const int m = k * critical->wavenumber;
    Symmetry multiple = sector_without_parity(m);
    if (sector_has_parity(critical)) {
        const bool odd = sector_is(critical, PARITY_ODD) && k % 2 == 1;
        multiple = sector_of(m, odd ? PARITY_ODD : PARITY_EVEN);
    }
    multiple.swirl = true;
    return multiple;
}

static PetscErrorCode build_resolvent(Record *record, Work *work, int index,
                                      const WitnessMajorant *majorant, const char *key) {
    WitnessClaim *figures = &work->forecast.claims[index];
    const WitnessOptions options = work_witness_options(work, PROFILE);
    const double frequency = figures->lambda[IMAGINARY_PART];
    WitnessInverse inverse = {0};
    const PetscErrorCode code = witness_resolvent_build(
        &inverse, majorant, work->items[PROFILE].field, figures->symmetry, I * frequency, &options);
    *record = (Record){{CLAIM_RESOLVENT, .symmetry = figures->symmetry, .lambda = {0, frequency},
                        .inverse = inverse.stored},
                       .constants = inverse.constants};
    PetscCall(code);
    if (inverse.stored.present) {
        return work_keep(work, index, key, record);
    }
    figures->constants = inverse.constants; /* it is of no use, and these tell why */
    figures->known = true;
    return 0;
}

static PetscErrorCode add_resolvent(Work *work, int k, const WitnessMajorant *majorant,
                                    const char *key) {
    const WitnessClaim critical = work->forecast.claims[EIGENPAIR];
    const double frequency = k * critical.lambda[IMAGINARY_PART];
    char name[STORE_NAME_SIZE];
    Record record;
    bool found = false;
    int index = 0;
    (void)snprintf(name, sizeof name, "resolvent-m%d", k * critical.symmetry.wavenumber);
    PetscCall(work_add(work, &index, CLAIM_RESOLVENT, PROFILE, name));
    PetscCall(work_rest_on(work, index, PROFILE));
    PetscCall(work_rest_on(work, index, work->items[PROFILE].majorant));
    WitnessClaim *figures = &work->forecast.claims[index];
    figures->symmetry = multiple_of(&critical.symmetry, k);
    figures->lambda[IMAGINARY_PART] = frequency;
    PetscCall(work_resume(work, &record, &found, index, key));
    const PetscErrorCode code = found ? 0 : build_resolvent(&record, work, index, majorant, key);
    if (frequency != 0) {
        const double radius = witness_forecast_close(&work->forecast, EIGENPAIR).radius;
        figures->spread =
            k * (critical.spread + radius) + fabs(frequency - record.claim.lambda[IMAGINARY_PART]);
    }
    claim_destroy(&record.claim);
    PetscCall(code);
    return settle(work);
}

/* Adds the tail, and a resolvent for each multiple of the critical wavenumber below it. */
static PetscErrorCode add_multiples(Work *work, const WitnessMajorant *majorant) {
    const int m = work->forecast.claims[EIGENPAIR].symmetry.wavenumber;
    char key[STORE_KEY_SIZE];
    int tail = 0;
    majorant_dependent_key(key, work->items[PROFILE].anchor, majorant, work->options.eta2,
                           field_stamp(work->items[EIGENPAIR].anchor));
    PetscCall(tail_add(work, &tail, PROFILE, key));
    PetscCall(settle(work));
    const int last = (work->forecast.claims[tail].symmetry.wavenumber - 1) / m;
    for (int k = 2; k <= last; k++) {
        progress_note("resolvent %d of %d, m = %d", k - 1, last - 1, k * m);
        PetscCall(add_resolvent(work, k, majorant, key));
    }
    return 0;
}

static PetscErrorCode add_claim(Interval *interval) {
    Work *work = interval->work;
    const Symmetry symmetry = interval->result->crossing.symmetry;
    const int first = work->outline.count;
    if (symmetry.wavenumber > 0) {
        WitnessMajorant majorant;
        PetscCall(majorant_obtain(&majorant, work, PROFILE));
        const PetscErrorCode code = add_multiples(work, &majorant);
        array_destroy(&majorant.stored.entries);
        PetscCall(code);
    }
    int index = 0;
    PetscCall(work_add(work, &index, CLAIM_BIFURCATION, PROFILE, "bifurcation"));
    work->forecast.claims[index].symmetry = symmetry;
    PetscCall(work_rest_on(work, index, PROFILE));
    PetscCall(work_rest_on(work, index, EIGENPAIR));
    for (int support = first; support < index; support++) {
        PetscCall(work_rest_on(work, index, support));
    }
    return 0;
}

/* Its ends have few digits, so a run that resumes comes to the same ones. */
static Factors piece_about(const CertifyCrossing *crossing, double margin) {
    const double exact = margin / fabs(crossing->slope);
    const double half = interval_round(exact, exact / 3);
    const double middle = interval_round(crossing->factor, exact / 3);
    return (Factors){interval_widen(interval_round(middle - half, exact / 3), -1),
                     interval_widen(interval_round(middle + half, exact / 3), 1)};
}

PetscErrorCode bifurcation_add(Interval *interval) {
    Work *work = interval->work;
    PetscCall(find_crossing(interval));
    work->strengthened = true; /* for a sharp lambda */
    for (int attempt = 0;; attempt++) {
        const Factors piece = piece_about(&interval->result->crossing, MARGINS[attempt]);
        progress_note("piece: factors %.10g to %.10g", piece.from, piece.to);
        const PetscErrorCode code = piece_add(interval, attempt + 1, piece);
        if (code != PETSC_ERR_NOT_CONVERGED || attempt + 1 == ATTEMPTS) {
            PetscCall(code);
            PetscCall(add_claim(interval));
            return branches_add(interval, piece);
        }
        progress_note("widening the piece: %s", failure_message(code));
        PetscCall(piece_drop(work));
    }
}
