/* Which of PETSc's options the time steps take. Most others give a wrong flow without a word: they
 * move the first or the last time, lift the control of the error, or replace the linear solve. */
#include "solver/solve/flow.h"

#include "solver/failure.h"

#include <ctype.h>

static const char PREFIX[] = "-evolve_";

/* An option with one of these in its name only prints. */
static const char *const PRINTING[] = {"_monitor", "_view", "_converged_reason"};

static const struct {
    const char *name;
    const char *value; /* the only one that is honoured; NULL for any */
} HONOURED[] = {
    {"ts_type", "rosw"},
    {"ts_rosw_type", NULL},
    {"ts_dt", NULL},
    {"ts_time_step", NULL},
    {"ts_max_steps", NULL},
    {"ts_max_reject", NULL},
    {"ts_max_step_rejections", NULL},
    {"ts_max_snes_failures", NULL},
    {"ts_exact_final_time", "matchstep"},
    {"ts_adapt_type", "basic"},
    {"ts_adapt_type", "dsp"},
    {"ts_adapt_dsp_filter", NULL},
    {"ts_adapt_clip", NULL},
    {"ts_adapt_dt_max", NULL},
    {"ts_adapt_safety", NULL},
    {"ts_adapt_reject_safety", NULL},
    {"ts_adapt_scale_solve_failed", NULL},
};

/* `name` is what follows the prefix, and `value` the next word. */
static bool is_honoured(const char *name, const char *value) {
    for (size_t i = 0; i < sizeof PRINTING / sizeof *PRINTING; i++) {
        if (strstr(name, PRINTING[i])) {
            return true;
        }
    }
    for (size_t i = 0; i < sizeof HONOURED / sizeof *HONOURED; i++) {
        const char *only = HONOURED[i].value;
        if (strcmp(name, HONOURED[i].name) == 0 && (!only || strcmp(value, only) == 0)) {
            return true;
        }
    }
    return false;
}

PetscErrorCode solve_flow_check_petsc_options(void) {
    char *all = NULL;
    char refused[128] = "";
    PetscCall(PetscOptionsGetAll(NULL, &all));
    for (char *letter = all; *letter; letter++) {
        *letter = (char)tolower((unsigned char)*letter); /* PETSc ignores the case */
    }
    char *rest = all;
    for (const char *word = strsep(&rest, " "); word;) {
        const char *next = strsep(&rest, " ");
        if (strncmp(word, PREFIX, strlen(PREFIX)) == 0 &&
            !is_honoured(word + strlen(PREFIX), next ? next : "")) {
            (void)snprintf(refused, sizeof refused, "%s", word);
        }
        word = next;
    }
    PetscCall(PetscFree(all));
    CHECK_INPUT(refused[0] == '\0',
                "the option %s could falsify the flow. Use --until, --tolerance and --step; "
                "docs/refinement.md#time-steps lists the options of PETSc that are honoured",
                refused);
    return 0;
}
