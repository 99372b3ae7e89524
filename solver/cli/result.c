#include "solver/cli/result.h"

#include "common/escape.h"

enum { JSON_FORMAT = 1, JSON_DIGITS = 12 };

Status result_print_json(json_t *result, const Invocation *invocation) {
    char command[4096];
    json_t *origin =
        json_pack("{s:i, s:s, s:s}", "format", JSON_FORMAT, "version", LERAY_VERSION, "command",
                  escape_text(command, sizeof command, invocation->command_line));
    const bool printed =
        json_object_update_new(result, origin) == 0 &&
        json_dumpf(result, stdout, JSON_INDENT(2) | JSON_REAL_PRECISION(JSON_DIGITS)) == 0 &&
        putchar('\n') != EOF;
    json_decref(result);
    return printed ? STATUS_OK : command_fail(STATUS_FAILED, "cannot write the results");
}
