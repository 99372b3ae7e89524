/* The options by which a command's operand names a profile. They fill in a ProfileChoice, which
 * starts as PROFILE_CHOICE_DEFAULTS and goes to profile_name_load. */
#ifndef LERAY_SOLVER_CLI_PROFILE_OPTIONS_H
#define LERAY_SOLVER_CLI_PROFILE_OPTIONS_H

#include "solver/cli/command.h"
#include "solver/profile/name.h"

// clang-format off
#define AMPLITUDE_OPTION(choice)                                                                   \
    {"amplitude", 0, "S", "Work on S times the far field (default 1).",                            \
     .real = &(choice).amplitude}
#define PROFILE_OPTIONS(choice)                                                                    \
    AMPLITUDE_OPTION(choice),                                                                      \
    {"profile", 0, "N", "Take the Nth profile of a saved file (default 1). For a table, 1 is "     \
     "reached from rest, and 2 and 3 lie beyond a pitchfork.", .integer = &(choice).number}
// clang-format on

#endif
