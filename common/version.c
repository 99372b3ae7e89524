#include "common/version.h"

/* The two programs replace this by the definition in commit.c.in. Were that in the library, each
 * commit would link every test again. */
__attribute__((weak)) const char *version_commit(void) {
    return "unknown";
}
