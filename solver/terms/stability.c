#include "solver/terms/stability.h"

#include <string.h>

static const char *const NAMES[] = {[STABILITY_UNRESOLVED] = "unresolved",
                                    [STABILITY_STABLE] = "stable",
                                    [STABILITY_UNSTABLE] = "unstable"};

Stability stability_judge(bool grows, bool doubtful) {
    if (grows) {
        return STABILITY_UNSTABLE;
    }
    return doubtful ? STABILITY_UNRESOLVED : STABILITY_STABLE;
}

const char *stability_name(Stability stability) {
    return NAMES[stability];
}

Stability stability_parse(const char *name) {
    for (Stability known = STABILITY_STABLE; name && known <= STABILITY_UNSTABLE; known++) {
        if (strcmp(name, NAMES[known]) == 0) {
            return known;
        }
    }
    return STABILITY_UNRESOLVED;
}
