#include "solver/solve/locus.h"

#include "solver/solve/inner.h"
#include "solver/solve/memory.h"
#include "solver/solve/system.h"
#include "solver/spectral/residual.h"

#include <cblas.h>

/* A step may turn the tangent by this angle, and be corrected by this share of its length. The next
 * one aims at the usual angle, and is longer by at most the stretch. */
static const double LARGEST_TURN = 0.6, LARGEST_CORRECTION = 0.4, USUAL_TURN = 0.3, STRETCH = 1.5;

/* Of the terms or the degrees, when their part of the residual is too large. */
static const double GROWTH = 1.15;

/* A point is sharpened at its weight, unless less than this share of the tangent is along that. */
static const double LEAST_INCLINE = 0.1;

static bool exists(const SolveLocus *locus) {
    return locus->tangent.profile != NULL;
}

static bool is_on_bound(const SolveLocus *locus, const SolveChart *chart) {
    return locus->point.weight == chart->low || locus->point.weight == chart->high;
}

static SpectralResolution resolution_of(const SolveCritical *point) {
    return point->profile->basis.space.resolution;
}

/* The inner product of two changes, in which the mode has no part. */
static PetscErrorCode product_of(double *product, const SolveCritical *left,
                                 const SolveCritical *right, const SolveChart *chart) {
    PetscCall(inner_product(product, left->profile, right->profile));
    *product = *product / pow(chart->profile_unit, 2) +
               left->factor * right->factor / pow(chart->factor_unit, 2) +
               left->weight * right->weight / pow(chart->weight_unit, 2);
    return 0;
}

static void scale(SolveCritical *change, double factor) {
    cblas_dscal((int)change->profile->basis.size, factor, change->profile->coefficients, 1);
    cblas_dscal((int)change->mode->basis.size, factor, change->mode->coefficients, 1);
    change->factor *= factor;
    change->weight *= factor;
}

/* Keeps the position along a tangent. It counts in the unit of a profile, as the equations do. */
static SolveCondition across(const SolveCritical *tangent, const SolveChart *chart) {
    const double unit = chart->profile_unit;
    return (SolveCondition){.profile = tangent->profile,
                            .profile_weight = 1 / unit,
                            .factor = unit * tangent->factor / pow(chart->factor_unit, 2),
                            .weight = unit * tangent->weight / pow(chart->weight_unit, 2)};
}

/* Keeps the position along a direction of the plane alone. */
static SolveCondition across_heading(double factor, double weight, const SolveChart *chart) {
    const double x = factor / chart->factor_unit;
    const double y = weight / chart->weight_unit;
    const double unit = chart->profile_unit / hypot(x, y);
    return (SolveCondition){.factor = unit * x / chart->factor_unit,
                            .weight = unit * y / chart->weight_unit};
}

/* Corrects the point of a place, and creates its tangent if that succeeds. */
static PetscErrorCode correct(SolveLocus *locus, SolveCondition condition,
                              const SolveChart *chart) {
    SolveCorrection correction = {condition, .tangent = &locus->tangent};
    double square = 0;
    PetscCall(solve_critical_destroy(&locus->tangent));
    PetscCall(solve_critical_correct(&locus->point, &correction, chart->solver));
    if (correction.converged) {
        PetscCall(product_of(&square, &locus->tangent, &locus->tangent, chart));
        scale(&locus->tangent, 1 / sqrt(square));
    }
    return 0;
}

static int grown(int count, double residual) {
    if (residual < SOLVE_ROUGH_RESIDUAL / 3) {
        return count;
    }
    return 2 * (int)ceil(GROWTH * count / 2);
}

/* Raises the resolution until the profile's residual is small enough. The profile is not refined
 * alone, since at a fold it has no neighbour with the same far field. */
static PetscErrorCode resolve(SolveLocus *locus, SolveCondition condition,
                              const SolveChart *chart) {
    while (exists(locus)) {
        ResidualNorms norms;
        PetscCall(residual_of_solution(&norms, locus->point.profile, NULL));
        if (norms.total <= SOLVE_ROUGH_RESIDUAL) {
            return 0;
        }
        const SpectralResolution present = resolution_of(&locus->point);
        const SpectralResolution finer = {grown(present.terms, norms.radial),
                                          grown(present.degree, norms.angular)};
        SolveCritical point;
        PetscCall(solve_critical_copy(&point, &locus->point, chart->plane, finer));
        PetscCall(solve_critical_destroy(&locus->point));
        locus->point = point;
        PetscCall(solve_memory_check(solve_memory_available(),
                                     system_bytes(point.profile->basis.space, 1, 0) +
                                         system_bytes(point.mode->basis.space, 1, 0),
                                     "a crossing of %d terms to degree %d", finer.terms,
                                     finer.degree));
        PetscCall(correct(locus, condition, chart));
    }
    return 0;
}

PetscErrorCode solve_locus_start(SolveLocus *locus, const SolveCritical *crossing,
                                 double factor_heading, double weight_heading,
                                 const SolveChart *chart) {
    const SolveCondition condition = across_heading(factor_heading, weight_heading, chart);
    *locus = (SolveLocus){0};
    PetscCall(solve_critical_copy(&locus->point, crossing, chart->plane, resolution_of(crossing)));
    PetscCall(correct(locus, condition, chart));
    PetscCall(resolve(locus, condition, chart));
    return exists(locus) ? 0 : solve_locus_destroy(locus);
}

static PetscErrorCode predict(SolveLocus *next, const SolveLocus *from, double step,
                              const SolveChart *chart) {
    const SolveCritical *tangent = &from->tangent;
    SolveCritical *point = &next->point;
    *next = (SolveLocus){0};
    PetscCall(solve_critical_copy(point, &from->point, chart->plane, resolution_of(&from->point)));
    basis_add(&point->profile->basis, point->profile->coefficients, step,
              tangent->profile->coefficients);
    basis_add(&point->mode->basis, point->mode->coefficients, step, tangent->mode->coefficients);
    point->factor += step * tangent->factor;
    point->weight += step * tangent->weight;
    return 0;
}

/* Says whether a step bends too much, and sets the next one by how much it does. */
static PetscErrorCode check_bend(bool *bent, SolveLocus *next, const SolveLocus *from, double step,
                                 const SolveChart *chart) {
    SolveCritical chord = {.factor = next->point.factor - from->point.factor,
                           .weight = next->point.weight - from->point.weight};
    double cosine = 0;
    double along = 0;
    double square = 0;
    PetscCall(inner_difference(&chord.profile, next->point.profile, from->point.profile));
    PetscCall(product_of(&cosine, &next->tangent, &from->tangent, chart));
    PetscCall(product_of(&along, &chord, &from->tangent, chart));
    PetscCall(product_of(&square, &chord, &chord, chart));
    const double turn = acos(fmin(fmax(cosine, -1), 1));
    const double offset = sqrt(fmax(square - along * along, 0));
    *bent = turn > LARGEST_TURN || offset > LARGEST_CORRECTION * fmax(step, chart->least_step);
    next->step = step * fmin(STRETCH, USUAL_TURN / turn);
    return solve_critical_destroy(&chord);
}

/* Where L is real, the frequency of a pair cannot pass through zero. */
static bool loses_pair(const SolveLocus *next, const SolveLocus *from) {
    const SpectralField *mode = from->point.mode;
    const double before = cimag(spectral_field_scalar(mode, 0));
    const double after = cimag(spectral_field_scalar(next->point.mode, 0));
    const bool real_operator =
        solve_eigenpair_space(from->point.profile, mode->basis.space.symmetry).parts == 1;
    return real_operator && before != 0 && after / before < 0.1;
}

static double bound_ahead(const SolveLocus *locus, const SolveChart *chart) {
    return locus->tangent.weight > 0 ? chart->high : chart->low;
}

/* Tries one step, which ends exactly on the bound ahead if it `lands`. */
static PetscErrorCode attempt(SolveLocus *next, const SolveLocus *from, double step, bool lands,
                              const SolveChart *chart) {
    SolveCondition condition = across(&from->tangent, chart);
    PetscCall(predict(next, from, step, chart));
    if (lands) {
        next->point.weight = bound_ahead(from, chart);
        condition = across_heading(0, from->tangent.weight, chart);
    }
    PetscCall(correct(next, condition, chart));
    const double weight = next->point.weight;
    bool refused =
        !exists(next) || weight < chart->low || weight > chart->high || loses_pair(next, from);
    if (!refused) {
        PetscCall(check_bend(&refused, next, from, step, chart));
    }
    if (!refused) {
        PetscCall(resolve(next, condition, chart));
    }
    return refused || !exists(next) ? solve_locus_destroy(next) : 0;
}

PetscErrorCode solve_locus_advance(SolveLocus *next, const SolveLocus *from, double step,
                                   const SolveChart *chart) {
    const double remaining =
        fabs((bound_ahead(from, chart) - from->point.weight) / from->tangent.weight);
    *next = (SolveLocus){0};
    step = fmax(step, chart->least_step);
    while (!exists(next) && step >= chart->least_step) {
        const bool lands = remaining < 1.2 * step;
        if (lands) {
            step = remaining;
        }
        PetscCall(attempt(next, from, step, lands, chart));
        step /= 2;
    }
    return 0;
}

PetscErrorCode solve_locus_sharpen(SolveCritical *sharp, double *error, const SolveLocus *locus,
                                   const SolveChart *chart) {
    const SolveCritical *tangent = &locus->tangent;
    const bool turning =
        fabs(tangent->weight) < LEAST_INCLINE * chart->weight_unit && !is_on_bound(locus, chart);
    SolveCorrection correction = {.condition = SOLVE_HOLD_WEIGHT};
    SolveCriticalError moves;
    if (turning) {
        correction.condition = across(tangent, chart);
    }
    PetscCall(
        solve_critical_copy(sharp, &locus->point, chart->plane, resolution_of(&locus->point)));
    PetscCall(solve_critical_sharpen(sharp, &moves, &correction, chart->solver));
    *error = moves.factor + SOLVE_CRITICAL_FLOOR * chart->factor_unit;
    if (turning) {
        *error += (moves.weight + SOLVE_CRITICAL_FLOOR * chart->weight_unit) *
                  fabs(tangent->factor / tangent->weight);
    }
    return correction.converged ? 0 : solve_critical_destroy(sharp);
}

PetscErrorCode solve_locus_destroy(SolveLocus *locus) {
    PetscCall(solve_critical_destroy(&locus->point));
    return solve_critical_destroy(&locus->tangent);
}
