#include "solver/continuation/request.h"

#include "common/progress.h"
#include "solver/failure.h"
#include "solver/far_field/far_field.h"
#include "solver/fem/track.h"
#include "solver/solve/solve.h"

static const double LEAST_STEP = 0.005, MOST_FREQUENCY = 100;

PetscErrorCode continuation_request_make(ContinuationRequest *request, const ProfileName *name,
                                         const ContinuationOptions *options,
                                         const ContinuationRequest *defaults) {
    *request = *defaults;
    request->far_field = name->far_field;
    request->to = options->to;
    memcpy(request->start, name->key, sizeof request->start);
    if (options->direction) {
        CHECK_INPUT(far_field_degree(options->direction) > 0,
                    "the far field of --direction is zero");
        request->direction = *options->direction;
        request->has_direction = true;
    }
    if (options->wavenumbers) {
        bool all = false;
        PetscCall(fem_wavenumbers_parse(options->wavenumbers, request->tracked, &all));
        CHECK_INPUT(!all, "give a fixed list of wavenumbers, such as 0-5, and not all");
    }
    if (!isnan(options->from)) {
        request->from = options->from;
    }
    if (options->step != 0) {
        CHECK_INPUT(options->step >= LEAST_STEP && options->step <= 1,
                    "the step must lie between %g and 1, not %g", LEAST_STEP, options->step);
        request->step = options->step;
    }
    CHECK_INPUT(options->frequency <= MOST_FREQUENCY, "--frequency must be at most %g, not %g",
                MOST_FREQUENCY, options->frequency);
    request->frequency = fmax(options->frequency, SOLVE_FREQUENCY);
    return 0;
}

/* What a saved request has otherwise than a new one, or NULL. */
static const char *difference(const ContinuationRequest *saved, const ContinuationRequest *request,
                              const ContinuationOptions *options) {
    if (!far_field_equal(&saved->far_field, &request->far_field)) {
        return "far field";
    }
    if (!far_field_equal(&saved->direction, &request->direction)) {
        return "direction";
    }
    if (strcmp(saved->start, request->start) != 0) {
        return "profile of this far field";
    }
    if (options->wavenumbers &&
        memcmp(saved->tracked, request->tracked, sizeof saved->tracked) != 0) {
        return "list of wavenumbers";
    }
    if (!isnan(options->from) && saved->from != request->from) {
        return "start";
    }
    if (options->frequency != 0 && saved->frequency != request->frequency) {
        return "range of frequencies";
    }
    return NULL;
}

PetscErrorCode continuation_request_resume(ContinuationRequest *saved,
                                           const ContinuationRequest *request,
                                           const ContinuationOptions *options, const char *path) {
    const char *other = difference(saved, request, options);
    CHECK_INPUT(!other, "%s is for another %s; name another folder", path, other);
    CHECK_INPUT((request->to - saved->to) * (saved->to - saved->from) >= 0,
                "%s goes from %g to %g, and can only be extended; name another folder", path,
                saved->from, saved->to);
    saved->to = request->to;
    if (options->step != 0 || saved->step == 0) {
        saved->step = request->step;
    }
    return 0;
}

PetscErrorCode continuation_request_shorten(double had, double step, bool finished,
                                            const char *path) {
    if (step >= had) {
        return 0;
    }
    CHECK_INPUT(!finished,
                "%s is finished, with longer steps than %g; to take shorter ones, name another "
                "folder",
                path, step);
    progress_note("the saved steps are longer than %g, and are kept", step);
    return 0;
}
