/* Far from singular points, a walk takes long strides of the far field. Near one, it creeps by
 * pseudo-arclength. Either step is taken back if it may have changed branch. The sure sign is the
 * number of negative eigenvalues: along one branch it changes at a fold, by one, and otherwise only
 * away from zero, where two of them meet. A jump over a broken pitchfork changes it without a fold,
 * however slightly the pitchfork is broken.
 *
 * The lengths of steps are relative changes, as line_dot measures them. */
#include "solver/fem/walk.h"

#include "solver/fem/line.h"
#include "solver/fem/nearness.h"

static const double STEP_GROWTH = 1.5;

/* Strides give way to creeping below this length, or to a stall below this share of the first. */
static const double SHORTEST_STRIDE = 0.02;
static const double SMALLEST_SHARE = 1e-3;

/* A stride changes the far field by at most this multiple of the nearest eigenvalue at its start.
 * Its length is at most three times that multiple of the one at its end, if that is close to zero.
 */
static const double LENGTH_PER_EIGENVALUE = 3;

/* A creeping step may be this long however small the eigenvalue, since its corrector keeps one
 * Jacobian: it cannot converge beyond a place where that is singular. */
static const double LONG_CREEP = 0.2;

/* No eigenvalue comes from zero to -x in a step shorter than this multiple of x. */
static const double HARMLESS_PER_EIGENVALUE = 0.2;

/* A creeping step ends within this share of its length from the tangent, and turns that little. */
static const double LARGEST_CORRECTION = 0.3;
static const double LEAST_COSINE = 0.8;

/* A bend that is sharper than this is a crossing of branches, and is leapt in a straight line. */
static const double SHORTEST_CREEP = 1e-7;
static const double LEAP = 1e-3;

/* A rougher profile has folds that are the mesh's own. */
static const double UNRELIABLE = 0.035;

enum { MOST_STEPS = 1000 };

typedef struct {
    const WalkPlan *plan;
    Profile *profile;
    Line line;
    LinePoint place;   /* the last that was accepted */
    double roughness;  /* there */
    Vec secant;        /* the derivative of the state by the fraction, over the last stride */
    double stride;     /* the next, as a fraction */
    LinePoint tangent; /* at the place and pointing on, while the walk creeps */
    LinePoint trial;   /* a direction to work in */
    double creep;      /* the length of the next step; 0 while the walk strides */
    bool moved, stalled;
    bool blind; /* it no longer looks at the eigenvalues */
} Walk;

static double safe_length(const Nearness *nearness) {
    return fmax(LENGTH_PER_EIGENVALUE * nearness->nearest, SHORTEST_STRIDE);
}

static bool is_close(const Nearness *nearness) {
    return nearness->known && nearness->nearest < NEARNESS_CLOSE;
}

/* Whether the eigenvalues at the two ends of a step fit one branch. */
static bool is_consistent(const Nearness *before, const Nearness *after, double length,
                          bool folds) {
    const int change = abs(after->negative - before->negative);
    if (!before->known || !after->known) {
        return !folds;
    }
    if (folds) {
        return change == 1;
    }
    const double negative = fmin(before->nearest_negative, after->nearest_negative);
    return change == 0 || length <= HARMLESS_PER_EIGENVALUE * negative;
}

static void record(Walk *walk, const Nearness *nearness, bool folds) {
    ProfileWay *way = &walk->profile->way;
    /* The first dip is the singular point, though an eigenvalue may later sink lower. */
    way->dipped =
        way->dipped || (way->eigenvalue < NEARNESS_SUSPECT && nearness->nearest > way->eigenvalue);
    if (way->folds == 0 && (folds || (nearness->nearest < way->eigenvalue && !way->dipped))) {
        way->speed = far_field_magnitude(&walk->profile->far_field);
    }
    if (nearness->nearest > FEM_DELICATE_EIGENVALUE && way->folds == 0) {
        way->safe_speed = far_field_magnitude(&walk->profile->far_field);
    }
    way->eigenvalue = fmin(way->eigenvalue, nearness->nearest);
    way->folds += folds;
}

/* Makes the profile's state, at this fraction, the walk's place. */
static PetscErrorCode accept(Walk *walk, double fraction, const Nearness *nearness, bool folds) {
    Profile *profile = walk->profile;
    walk->moved = true;
    walk->place.fraction = fraction;
    profile->nearness = *nearness;
    if (walk->plan->from_rest) {
        record(walk, nearness, folds);
    }
    PetscCall(VecCopy(profile->state, walk->place.state));
    return space_roughness(&profile->space, profile->state, NULL, &walk->roughness, NULL);
}

static PetscErrorCode return_to_place(Walk *walk) {
    line_move(&walk->line, walk->place.fraction);
    return VecCopy(walk->place.state, walk->profile->state);
}

/* The length of the step from the place to the profile's state at this fraction. */
static PetscErrorCode measure_step(double *length, Walk *walk, double fraction) {
    const LinePoint here = {walk->profile->state, fraction};
    PetscCall(VecWAXPY(walk->trial.state, -1, walk->place.state, here.state));
    walk->trial.fraction = fraction - walk->place.fraction;
    PetscCall(line_dot(length, &walk->line, &here, &walk->trial, &walk->trial));
    *length = sqrt(*length);
    return 0;
}

/* Short strides far from any singular point share one look at the eigenvalues. The first from rest
 * needs none, since so small a far field has only one profile. */
static PetscErrorCode look_after_stride(Nearness *nearness, Walk *walk, double length) {
    *nearness = walk->profile->nearness;
    nearness->unseen += length;
    const bool first_from_rest = walk->plan->from_rest && walk->line.speeds[0] == 0 && !walk->moved;
    if (walk->blind || first_from_rest) {
        return 0;
    }
    if (is_close(nearness) || !nearness->known || nearness->unseen > safe_length(nearness) / 2) {
        PetscCall(nearness_measure(nearness, walk->profile));
    }
    return 0;
}

static PetscErrorCode stride(Walk *walk) {
    Profile *profile = walk->profile;
    const Nearness *before = &profile->nearness;
    const double from = walk->place.fraction;
    Nearness after = {0};
    bool good = false;
    double length = 0;
    if (before->nearest < nearness_at_rest().nearest) {
        const double rate = line_rate(&walk->line, fmin(1, from + walk->stride));
        walk->stride = fmin(walk->stride, safe_length(before) / rate);
    }
    const double fraction = fmin(1, from + walk->stride);
    const double step = fraction - from;
    line_move(&walk->line, fraction);
    PetscCall(VecWAXPY(profile->state, step, walk->secant, walk->place.state));
    PetscCall(fem_profile_newton(profile, fraction < 1, &good));
    /* From beyond a singular Jacobian, Newton's method can land on any branch. */
    good = good && !(before->known && profile->strayed);
    if (good) {
        PetscCall(measure_step(&length, walk, fraction));
        PetscCall(look_after_stride(&after, walk, length));
        good = is_consistent(before, &after, length, false) &&
               !(is_close(&after) && length > 3 * safe_length(&after));
    }
    if (good) {
        PetscCall(
            VecAXPBYPCZ(walk->secant, 1 / step, -1 / step, 0, profile->state, walk->place.state));
        PetscCall(accept(walk, fraction, &after, false));
    }
    walk->stride = step * (good ? STEP_GROWTH : 0.5);
    return 0;
}

static PetscErrorCode begin_creeping(Walk *walk) {
    PetscCall(return_to_place(walk));
    PetscCall(fem_profile_factorise(walk->profile));
    PetscCall(line_tangent(&walk->tangent, &walk->line, walk->place.fraction));
    walk->creep = fmax(walk->stride / walk->tangent.fraction, SHORTEST_STRIDE);
    return 0;
}

static PetscErrorCode end_creeping(Walk *walk) {
    walk->stride = walk->creep * walk->tangent.fraction;
    walk->creep = 0;
    return VecAXPBY(walk->secant, 1 / walk->tangent.fraction, 0, walk->tangent.state);
}

/* Puts the profile this far along the branch, or at the line's end if `lands`. */
static PetscErrorCode predict_and_correct(Walk *walk, double length, bool lands, double *fraction,
                                          bool *converged) {
    Profile *profile = walk->profile;
    *fraction = lands ? 1 : walk->place.fraction + length * walk->tangent.fraction;
    PetscCall(VecWAXPY(profile->state, length, walk->tangent.state, walk->place.state));
    PetscCall(line_correct(&walk->line, fraction, lands ? NULL : &walk->tangent,
                           LARGEST_CORRECTION * fmax(length, walk->creep), converged));
    if (*converged && lands) {
        fem_profile_keep_jacobian(profile);
        PetscCall(fem_profile_newton(profile, false, converged));
    }
    *converged = *converged && *fraction <= 1;
    return 0;
}

/* Makes the trial the tangent at the profile that points the same way as the walk's. */
static PetscErrorCode find_next_tangent(double *cosine, Walk *walk, double fraction) {
    const LinePoint here = {walk->profile->state, fraction};
    PetscCall(line_tangent(&walk->trial, &walk->line, fraction));
    PetscCall(line_dot(cosine, &walk->line, &here, &walk->tangent, &walk->trial));
    if (*cosine < 0) {
        *cosine = -*cosine;
        walk->trial.fraction = -walk->trial.fraction;
        PetscCall(VecScale(walk->trial.state, -1));
    }
    return 0;
}

static PetscErrorCode creep(Walk *walk) {
    const Nearness *before = &walk->profile->nearness;
    const bool leaps = walk->creep < SHORTEST_CREEP;
    walk->creep = leaps ? LEAP : fmin(walk->creep, LONG_CREEP);
    const double remaining = (1 - walk->place.fraction) / walk->tangent.fraction;
    const bool lands = remaining > 0 && remaining < 1.2 * walk->creep;
    const double length = lands ? remaining : walk->creep;
    Nearness after = {0};
    double fraction = 0;
    double cosine = 0;
    bool good = false;
    PetscCall(predict_and_correct(walk, length, lands, &fraction, &good));
    if (good) {
        PetscCall(nearness_measure_afresh(&after, walk->profile));
        PetscCall(find_next_tangent(&cosine, walk, fraction));
    }
    const bool folds = good && walk->trial.fraction * walk->tangent.fraction < 0;
    good = good && cosine >= LEAST_COSINE && !(folds && lands) &&
           (leaps || is_consistent(before, &after, length, folds));
    if (!good) {
        walk->creep = length / 2;
        walk->stalled = leaps || (!is_close(before) && walk->creep < SMALLEST_SHARE);
        return 0;
    }
    const bool outward = walk->tangent.fraction > 0;
    if (folds && outward && walk->roughness > walk->plan->roughest_fold) {
        walk->stalled = true;
        return 0;
    }
    const LinePoint old = walk->tangent;
    walk->tangent = walk->trial;
    walk->trial = old;
    walk->creep *= STEP_GROWTH;
    walk->profile->way.leapt |= leaps && walk->plan->from_rest;
    return accept(walk, fraction, &after, folds);
}

/* Where no finer mesh is to come, strides try to get over what stopped the creeping. */
static PetscErrorCode go_blind(Walk *walk) {
    walk->blind = true;
    walk->stalled = false;
    walk->creep = 0;
    walk->stride = LONG_CREEP / line_rate(&walk->line, walk->place.fraction);
    walk->profile->nearness = nearness_at_rest();
    walk->profile->nearness.known = false;
    return VecZeroEntries(walk->secant);
}

static PetscErrorCode advance(Walk *walk) {
    const Nearness *nearness = &walk->profile->nearness;
    const double fraction = walk->place.fraction;
    const double rate = line_rate(&walk->line, fraction);
    if (walk->creep > 0 && !is_close(nearness) && walk->tangent.fraction > 0 &&
        walk->creep * walk->tangent.fraction * rate > 2 * SHORTEST_STRIDE) {
        PetscCall(end_creeping(walk));
        return stride(walk);
    }
    const bool strides_fail = walk->stride * rate < SHORTEST_STRIDE && fraction + walk->stride < 1;
    const bool can_creep = nearness->known && nearness->nearest < nearness_at_rest().nearest;
    if (walk->creep == 0 && can_creep && (is_close(nearness) || strides_fail)) {
        PetscCall(begin_creeping(walk));
    }
    if (walk->creep > 0) {
        PetscCall(creep(walk));
        if (walk->stalled && walk->roughness > UNRELIABLE && isinf(walk->plan->roughest)) {
            PetscCall(go_blind(walk));
        }
        return 0;
    }
    PetscCall(stride(walk));
    const double smallest = SMALLEST_SHARE * fmax(walk->plan->first_step, walk->place.fraction);
    walk->stalled = walk->stride < smallest && walk->place.fraction < 1;
    return 0;
}

static bool goes_on(const Walk *walk) {
    const bool returning = walk->creep > 0 && walk->tangent.fraction < 0;
    return walk->place.fraction < 1 && !walk->stalled &&
           (walk->roughness <= walk->plan->roughest || returning || !walk->moved);
}

PetscErrorCode walk_follow(Profile *profile, const WalkPlan *plan, double *reached) {
    Walk walk = {.plan = plan, .profile = profile, .stride = plan->first_step};
    Vec *vectors[] = {&walk.place.state, &walk.secant, &walk.tangent.state, &walk.trial.state};
    PetscCall(line_create(&walk.line, profile, plan->end, &plan->geometry));
    for (size_t index = 0; index < PETSC_STATIC_ARRAY_LENGTH(vectors); index++) {
        PetscCall(VecDuplicate(profile->state, vectors[index]));
    }
    PetscCall(VecCopy(profile->state, walk.place.state));
    PetscCall(space_roughness(&profile->space, profile->state, NULL, &walk.roughness, NULL));
    for (int count = 0; count < MOST_STEPS && goes_on(&walk); count++) {
        PetscCall(advance(&walk));
    }
    *reached = walk.place.fraction;
    profile->way.under_way = plan->from_rest && *reached < 1;
    profile->way.returning = walk.creep > 0 && walk.tangent.fraction < 0;
    PetscCall(return_to_place(&walk));
    for (size_t index = 0; index < PETSC_STATIC_ARRAY_LENGTH(vectors); index++) {
        PetscCall(VecDestroy(vectors[index]));
    }
    return line_destroy(&walk.line);
}
