/* Private to this folder: the work on one certificate. It is a list of claims, of which memory
 * holds only the outline and the figures; their numbers lie in the store. A claim is known by its
 * place in the list, and adding one moves the others in memory. */
#ifndef LERAY_SOLVER_CERTIFY_WORK_H
#define LERAY_SOLVER_CERTIFY_WORK_H

#include "common/limits.h"
#include "solver/certify/store.h"
#include "solver/failure.h"
#include "solver/witness/witness.h"

enum { NO_CLAIM = -1, ANY_WAVENUMBER = -1 };

/* What the list keeps of a claim beside its outline and its figures. */
typedef struct {
    char name[STORE_NAME_SIZE]; /* of its files; the same in every run that has this claim */
    bool has_field;             /* in the store, where the steps of fields.h refine it */
    bool has_witness;           /* in the store */
    bool strong;                /* that witness is not the small one */
    SpectralField *field;       /* while it is in memory: see field_fetch; on a piece, its tables */
    double anchor[SIGNATURE_SIZE];
    double target; /* the least that its profile has been refined for; 0 before the first */
    int majorant;  /* of a profile, or NO_CLAIM */
} Item;

typedef struct {
    ProfileName *name;
    CertifyOptions options;                 /* with the defaults filled in */
    bool wavenumbers[LIMIT_WAVENUMBER + 1]; /* those of the options */
    double count_eta2;                      /* for the classes of a count */
    Store store;

    Certificate outline;      /* kinds, `profile`, `rests_on`, and all of a claim without files */
    WitnessForecast forecast; /* the figures, which the result takes over */
    Item *items;

    bool may_widen;    /* eta1 is a default that may still be lowered, for a sharper lambda */
    bool strengthened; /* the small witnesses have given way to strong ones */
    int settled;       /* so many claims, those of finished pieces, will not change again */
    double start;      /* of an interval: the factor at which its profiles were chosen */
    bool rises;        /* its pieces follow each other by rising factor */
} Work;

/* Checks that the options go together. */
PetscErrorCode work_check_request(const Work *work);

/* Fills in their defaults, and checks their values. */
PetscErrorCode work_resolve_options(Work *work);

/* Whether the options ask for eigenpairs, by name or by default. */
bool work_wants_eigenpairs(const Work *work);

/* Whether they ask for an interval of factors, or for a bifurcation in one. */
bool work_wants_interval(const Work *work);

/* Appends a claim about `profile`, which is NO_CLAIM for a profile or a branch. */
PetscErrorCode work_add(Work *work, int *index, ClaimKind kind, int profile, const char *name);

/* Takes the last claim off the list again. Its files stay. */
PetscErrorCode work_drop_last(Work *work);

/* Makes a claim rest on another, unless it does so already. */
PetscErrorCode work_rest_on(Work *work, int index, int support);

/* Saves the witness of a claim, or the whole claim if it has no field in the store, and notes its
 * constants in the forecast. `key` says what it depends on. The record stays the caller's. */
PetscErrorCode work_keep(Work *work, int index, const char *key, const Record *record);

/* Does the same with what an earlier run saved under this name and key, if anything. The caller
 * destroys the record's claim. */
PetscErrorCode work_resume(Work *work, Record *record, bool *found, int index, const char *key);

/* What a witness is built with. */
WitnessOptions work_witness_options(const Work *work, int profile);

/* Ends the run with this reason, unless the proof `passes` or the options force it. */
PetscErrorCode work_insist(const Work *work, bool passes, const Error *reason);

/* Ends the run, which has nothing to prove, and removes its checkpoints unless they are dear. */
PetscErrorCode work_refuse(const Work *work, const Error *reason);

/* Writes the certificate, a claim at a time, and removes the checkpoints. */
PetscErrorCode work_write(const Work *work);

PetscErrorCode work_destroy(Work *work);

#endif
