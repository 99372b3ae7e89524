#include "solver/spectral/checkpoint.h"

#include "common/progress.h"

#include <unistd.h>

static bool same_problem(const Draft *left, const Draft *right) {
    for (int degree = 1; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        if (left->far_field.coefficient[degree] != right->far_field.coefficient[degree]) {
            return false;
        }
    }
    return left->kappa == right->kappa && left->swirl == right->swirl;
}

bool refinement_resume(Draft *certificate, const char *path) {
    if (!path || access(path, F_OK) != 0) {
        return false;
    }
    Draft saved = {0};
    char digest[65];
    Error error;
    if (!draft_read(&saved, digest, path, &error)) {
        progress_note("starting afresh, as the checkpoint cannot be read: %s", error.message);
        return false;
    }
    const bool matches = same_problem(certificate, &saved);
    if (matches) {
        certificate->profile = saved.profile;
        certificate->has_eigenpair = saved.has_eigenpair;
        certificate->lambda = saved.lambda;
        certificate->eigenfunction = saved.eigenfunction;
        saved.profile = saved.eigenfunction = (Fields){0};
        progress_note("resuming the refinement from %s", path);
    } else {
        progress_note("starting afresh, as %s is for another far field or other options", path);
    }
    draft_destroy(&saved);
    return matches;
}
