#include "solver/continuation/place.h"

#include "solver/failure.h"
#include "solver/far_field/far_field.h"
#include "solver/io/fields.h"
#include "solver/io/folder.h"
#include "solver/profile/reach.h"

/* Shares of the way to the first factor. */
static const double FIRST_STEP = 0.3, LEAST_STEP = 1e-4;
enum { MOST_STEPS = 200 };

SolveLine place_line(const ContinuationRequest *request) {
    const double unit = fmax(fabs(request->from), fabs(request->to));
    if (request->has_direction) {
        return solve_line_of(&request->far_field, &request->direction, unit);
    }
    return solve_line_of(NULL, &request->far_field, unit);
}

/* Replaces the profile at the factor 0 by the one of its branch at the request's first factor. */
static PetscErrorCode travel(SpectralField **profile, const ContinuationRequest *request) {
    const double goal = request->from;
    const SolveLine line = place_line(request);
    const SolveStepping stepping = {fmin(goal, 0), fmax(goal, 0), LEAST_STEP * fabs(goal),
                                    SOLVE_CARE_GUARDED, .resolves = true};
    SolveBranch at;
    PetscCall(solve_branch_start(&at, *profile, &line, 0, goal, &stepping));
    at.step = FIRST_STEP * fabs(goal);
    for (int count = 0; at.factor != goal; count++) {
        SolveBranch next;
        SolveStop stop = SOLVE_STOP_NONE;
        PetscCall(solve_branch_advance(&next, &stop, &at, at.step, &stepping));
        PetscCheck(stop == SOLVE_STOP_NONE && next.slope * goal > 0 && count < MOST_STEPS,
                   PETSC_COMM_SELF, PETSC_ERR_NOT_CONVERGED,
                   "the branch of this profile turns back or stalls near %.4g times the direction, "
                   "before %.6g; start with --from 0",
                   at.factor, goal);
        PetscCall(solve_branch_destroy(&at));
        at = next;
    }
    PetscCall(spectral_field_destroy(profile));
    *profile = at.point;
    at.point = NULL;
    return solve_branch_destroy(&at);
}

static PetscErrorCode reach(SpectralField **profile, ProfileName *name, double factor) {
    const ProfileOptions options = {.rough = true, .factor = factor};
    if (factor == 0 || far_field_degree(&name->far_field) == 0) {
        CHECK_INPUT(name->identity.origin == PROFILE_FROM_REST,
                    "a start at the factor 0 is a start from rest, and not from this profile");
        return profile ? solve_profile_start(profile, &(FarField){0}, 0, false, NULL, NULL) : 0;
    }
    if (profile) {
        return profile_name_reach(profile, name, &options);
    }
    return profile_name_trace(name, &options);
}

PetscErrorCode place_first(SpectralField **profile, ProfileName *name,
                           const ContinuationRequest *request) {
    if (!request->has_direction) {
        return reach(profile, name, request->from);
    }
    if (name->identity.origin == PROFILE_FROM_REST) {
        /* A table means the profile from rest, and so does the sum of two. */
        const SolveLine line = place_line(request);
        const FarField first = solve_line_at(&line, request->from);
        ProfileName sum = profile_name_of(&first);
        PetscCall(reach(profile, &sum, 1));
        name->identity.way = sum.identity.way;
        return 0;
    }
    PetscCall(reach(profile, name, 1));
    return profile && request->from != 0 ? travel(profile, request) : 0;
}

PetscErrorCode place_save(ContinuationPlace *place, const SpectralField *profile,
                          SpectralField *mode, const ContinuationOptions *options) {
    char path[PETSC_MAX_PATH_LEN];
    double even_norm = 0;
    PetscCall(io_folder_join(path, options->folder, place->file));
    PetscCall(io_fields_write(path, profile, mode != NULL, &mode, options->command));
    PetscCall(spectral_field_norm(&even_norm, profile, PARITY_EVEN));
    PetscCall(spectral_field_norm(&place->odd_norm, profile, PARITY_ODD));
    place->norm = hypot(even_norm, place->odd_norm);
    return 0;
}

PetscErrorCode place_load_crossing(SolveCritical *crossing, const SolvePlane *plane,
                                   const char *folder, const char *file) {
    char path[PETSC_MAX_PATH_LEN];
    SolveCritical saved = {0};
    SpectralField *modes[IO_FIELDS_MODES] = {0};
    int count = 0;
    PetscCall(io_folder_join(path, folder, file));
    PetscCall(io_fields_read(path, &saved.profile, &count, modes));
    CHECK_INPUT(count == 1, "%s does not hold a profile with its one mode", path);
    saved.mode = modes[0];
    PetscCall(solve_critical_copy(crossing, &saved, plane, solve_critical_blunt(&saved)));
    return solve_critical_destroy(&saved);
}
