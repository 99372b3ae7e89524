#include "solver/cli/result.h"

#include "common/escape.h"

enum { JSON_FORMAT = 1, JSON_DIGITS = 12 };

PetscErrorCode result_print_json(json_t *result, const Invocation *invocation) {
    static char command[1 << 16], options[1 << 16];
    const size_t style = JSON_INDENT(2) | JSON_REAL_PRECISION(JSON_DIGITS);
    json_t *origin =
        json_pack("{s:i, s:s, s:s, s:s}", "format", JSON_FORMAT, "version", LERAY_VERSION,
                  "command", escape_text(command, sizeof command, invocation->command_line),
                  "petsc_options", escape_text(options, sizeof options, invocation->petsc_options));
    const bool printed = json_object_update_new(result, origin) == 0 &&
                         json_dumpf(result, invocation->json, style) == 0 &&
                         fputc('\n', invocation->json) != EOF;
    json_decref(result);
    PetscCheck(printed, PETSC_COMM_SELF, PETSC_ERR_SYS, "cannot write the results");
    return 0;
}
