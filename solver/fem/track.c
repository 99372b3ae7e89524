#include "solver/fem/track.h"

#include "solver/fem/linear.h"
#include "solver/fem/sampler.h"
#include "solver/fem/survey.h"

/* A split removes about this much of a cell's share of an error. */
static const double REMOVED = 0.9;

/* One refinement aims at this part of the tolerance, but marks at most this part of the error. */
static const double AIM = 0.7;
static const double MOST_MARKED = 0.9;

/* How often the mesh is refined to be rid of spurious modes, or surveyed again for missed ones. */
enum { MAX_SURVEYS = 4 };

/* Up to this many triangles, the mesh adapts to the secondary modes too. */
enum { SMALL_MESH = 6000 };

/* A rough mesh may have a growing mode at this real part. */
static const double RIVAL_EDGE = 0.01;

/* Two eigenvalues of one sector that are this near are the same. */
static const double SAME_MODE = 1e-4;

struct FemTrack {
    Survey survey;
    bool moved;
};

PetscErrorCode fem_track_check(const FemOptions *options) {
    bool wanted[FEM_MAX_WAVENUMBER + 1];
    bool all = false;
    Mesh mesh = {0};
    PetscCall(pencil_check_options());
    PetscCall(fem_wavenumbers_parse(options->wavenumbers, wanted, &all));
    if (options->mesh != NULL) {
        PetscCall(mesh_read(options->mesh, 1, 0, &mesh));
    }
    return mesh_destroy(&mesh);
}

/* Computes on this mesh each mode that needs it. */
static PetscErrorCode polish(Survey *survey, double tolerance, bool secondary) {
    for (int index = 0; index < survey->count; index++) {
        if (survey->findings[index].shares == NULL &&
            survey_needs(survey, index, tolerance, secondary)) {
            PetscCall(survey_polish(survey, index));
            index = -1; /* the order may have changed */
        }
    }
    return 0;
}

/* Splits the cells that hold the errors of the modes that need it, or else the spurious modes. */
static PetscErrorCode refine(Survey *survey, const FemOptions *options, bool spurious,
                             bool *refined) {
    const Mesh *mesh = &survey->profile->space.mesh;
    bool *marks = NULL;
    PetscCall(PetscCalloc1(mesh->cell_count, &marks));
    *refined = spurious;
    if (spurious) {
        PetscCall(mesh_mark(mesh, survey->spurious, MOST_MARKED, marks));
    }
    for (int index = 0; index < survey->count; index++) {
        const Finding *finding = &survey->findings[index];
        if (survey_needs(survey, index, options->tolerance, mesh->cell_count <= SMALL_MESH)) {
            const double excess = 1 - AIM * options->tolerance / finding->mode.error;
            PetscCall(mesh_mark(mesh, finding->shares, fmin(MOST_MARKED, excess / REMOVED), marks));
            *refined = true;
        }
    }
    if (*refined) {
        PetscCall(survey_leave_mesh(survey));
        PetscCall(modes_destroy(&survey->modes));
        PetscCall(fem_profile_refine(&survey->profile, marks, options, refined));
        PetscCall(modes_create(survey->profile, &survey->modes));
    }
    return PetscFree(marks);
}

static PetscErrorCode examine(FemTrack *track, const FemOptions *options, FemSummary *summary) {
    Survey *survey = &track->survey;
    int surveys = 1;
    PetscCall(survey_all(survey, options));
    for (bool refined = fem_profile_adapts(options); refined;) {
        const bool spurious =
            survey->rejected > 0 && survey->spurious != NULL && surveys < MAX_SURVEYS;
        const bool small = survey->profile->space.mesh.cell_count <= SMALL_MESH;
        PetscCall(refine(survey, options, spurious, &refined));
        if (refined && !spurious) {
            PetscCall(polish(survey, options->tolerance, small));
        }
        if (refined && (spurious || survey->unsettled) && surveys++ < MAX_SURVEYS) {
            PetscCall(survey_all(survey, options));
        }
    }
    track->moved = false;
    return survey_summarise(survey, options, summary);
}

PetscErrorCode fem_track_create(MPI_Comm communicator, const FarField *far_field,
                                const FemOptions *options, FemTrack **track, FemSummary *summary) {
    Profile *profile = NULL;
    PetscCall(fem_track_check(&(FemOptions){.wavenumbers = options->wavenumbers}));
    PetscCall(fem_profile_solve(communicator, far_field, options, &profile));
    PetscCall(PetscNew(track));
    (*track)->survey.profile = profile;
    PetscCall(modes_create(profile, &(*track)->survey.modes));
    return examine(*track, options, summary);
}

PetscErrorCode fem_track_destroy(FemTrack **track) {
    if (*track != NULL) {
        PetscCall(survey_clear(&(*track)->survey));
        PetscCall(modes_destroy(&(*track)->survey.modes));
        PetscCall(fem_profile_destroy(&(*track)->survey.profile));
    }
    return PetscFree(*track);
}

PetscErrorCode fem_track_move(FemTrack *track, const FarField *far_field, const FemOptions *options,
                              FemSummary *summary) {
    double reached = 0;
    track->moved = true;
    *summary = (FemSummary){.lambda = INFINITY};
    PetscCall(fem_profile_continue(track->survey.profile, far_field, options, &reached));
    if (reached == 1) {
        PetscCall(survey_again(&track->survey, options));
        PetscCall(survey_summarise(&track->survey, options, summary));
    }
    return 0;
}

PetscErrorCode fem_track_review(FemTrack *track, const FemOptions *options, FemSummary *summary) {
    return track->moved ? examine(track, options, summary) : 0;
}

/* A second survey of the track's profile, which takes the eigensolver from the track's own. */
static PetscErrorCode create_side_survey(Survey **side, FemTrack *track) {
    Survey *own = &track->survey;
    for (int index = 0; index < own->count; index++) {
        own->findings[index].place = -1;
    }
    PetscCall(PetscNew(side));
    (*side)->profile = own->profile;
    (*side)->modes = own->modes;
    return 0;
}

static bool is_lowest(const FemTrack *track, const FemMode *mode) {
    const FemMode *lowest = &track->survey.findings[0].mode;
    return mode->m == lowest->m && mode->parity == lowest->parity &&
           hypot(mode->real - lowest->real, mode->imaginary - lowest->imaginary) < SAME_MODE;
}

PetscErrorCode fem_track_seek_rival(FemTrack *track, FemMode *rival, bool *found) {
    Survey *side = NULL;
    PetscCall(create_side_survey(&side, track));
    PetscCall(survey_until_growth(side));
    *found = false;
    for (int index = 0; index < side->count && !*found; index++) {
        *rival = side->findings[index].mode;
        *found = rival->real < RIVAL_EDGE && !is_lowest(track, rival);
    }
    PetscCall(survey_clear(side));
    if (*found) {
        PetscCall(survey_add(side, rival));
        *found = side->count > 0;
        *rival = side->findings[0].mode;
        rival->error += RIVAL_EDGE; /* for the zero will move a little on a finer mesh */
        PetscCall(survey_clear(side));
    }
    return PetscFree(side);
}

static bool surely_grows(const FemMode *mode) {
    return mode->real + mode->error < 0;
}

PetscErrorCode fem_track_weigh_rival(FemTrack *track, const FemOptions *options, FemMode *rival,
                                     bool *found, FemSummary *summary) {
    Survey *side = NULL;
    if (!surely_grows(rival)) {
        PetscCall(create_side_survey(&side, track));
        PetscCall(survey_add(side, rival));
        *rival = side->findings[0].mode;
        *found = side->count > 0 && rival->real < rival->error && !is_lowest(track, rival);
        PetscCall(survey_clear(side));
        PetscCall(PetscFree(side));
    }
    track->survey.rival_grows = *found && surely_grows(rival);
    return survey_summarise(&track->survey, options, summary);
}

double fem_track_lowest(const FemSummary *summary) {
    const double none = isinf(summary->lambda) ? INFINITY : FEM_CONTINUUM_EDGE;
    return summary->mode_count > 0 ? summary->modes[0].real : none;
}

static void upward_velocity(double velocity[3], const double position[2], const void *context) {
    (void)context;
    velocity[COMPONENT_Z] = pow(1 - position[0], 4);
}

PetscErrorCode fem_track_sample(FemTrack *track, FemField field, Sampler **sampler) {
    Survey *survey = &track->survey;
    Space *space = &survey->profile->space;
    double gram[4] = {0};
    int place = -1;
    if (field == FEM_PROFILE) {
        return sampler_create(space, survey->profile->state, sampler);
    }
    *sampler = NULL;
    if (survey_lambda(survey) < 0) {
        return 0;
    }
    PetscCall(survey_recall(survey, survey_lambda(survey), &place));
    /* Give it unit norm, and a mean that points upward. */
    Vec pair[2] = {modes_vector(survey->modes, place)[0], NULL};
    PetscCall(VecDuplicate(pair[0], &pair[1]));
    PetscCall(space_interpolate(space, upward_velocity, NULL, INSERT_VALUES, pair[1]));
    PetscCall(space_gram(space, &(Form){.mass = 1}, 2, pair, gram));
    PetscCall(VecAXPBY(pair[1], copysign(1 / sqrt(gram[0]), gram[1]), 0, pair[0]));
    PetscCall(sampler_create(space, pair[1], sampler));
    return VecDestroy(&pair[1]);
}

PetscErrorCode fem_track_sample_mode(FemTrack *track, int index, Sampler *parts[2]) {
    Survey *survey = &track->survey;
    int place = -1;
    PetscCall(survey_recall(survey, index, &place));
    const Vec *vectors = modes_vector(survey->modes, place);
    PetscCall(sampler_create(&survey->profile->space, vectors[0], &parts[0]));
    return sampler_create(&survey->profile->space, vectors[1], &parts[1]);
}

/* With J the Jacobian and b_l the boundary data of degree l, the profile moves by J^-1 b_l, and the
 * eigenvalue by the product of that with its sensitivity to the profile. */
PetscErrorCode fem_track_gradient(FemTrack *track, int degrees, double *gradient, double *metric) {
    Profile *profile = track->survey.profile;
    int place = -1;
    Vec *tangents = NULL;
    PetscCheck(track->survey.count > 0, profile->space.communicator, PETSC_ERR_NOT_CONVERGED,
               "there is no eigenvalue left to follow. Try another start");
    PetscCall(VecDuplicateVecs(profile->state, degrees + 2, &tangents));
    Vec work = tangents[degrees];
    PetscCall(fem_profile_linearise(profile));
    for (int index = 0; index < degrees; index++) {
        FarField unit = {0};
        unit.coefficient[index + 1] = 1;
        PetscCall(fem_profile_boundary_data(profile, &unit, work));
        PetscCall(linear_solve(profile->jacobian, false, work, tangents[index]));
    }
    PetscCall(survey_recall(&track->survey, 0, &place));
    PetscCall(modes_sensitivity(track->survey.modes, place, &tangents[degrees]));
    PetscCall(VecMDot(work, degrees, tangents, gradient));
    PetscCall(space_gram(&profile->space, &(Form){.damped_mass = 1}, degrees, tangents, metric));
    return VecDestroyVecs(degrees + 2, &tangents);
}
