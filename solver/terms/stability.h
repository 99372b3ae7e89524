/* The solver's verdict on a profile. It is floating point, and proves nothing. */
#ifndef LERAY_SOLVER_TERMS_STABILITY_H
#define LERAY_SOLVER_TERMS_STABILITY_H

#include <stdbool.h>

typedef enum { STABILITY_UNRESOLVED, STABILITY_STABLE, STABILITY_UNSTABLE } Stability;

/* One mode that surely grows decides. Without one, any doubt leaves the question open. */
Stability stability_judge(bool grows, bool doubtful);

/* "unresolved", "stable" or "unstable", as every result and file has it. */
const char *stability_name(Stability stability);

/* The converse. Any other name, and NULL, is unresolved. */
Stability stability_parse(const char *name);

#endif
