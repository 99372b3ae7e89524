/* leray-solve table: any far field as its Legendre coefficients. */
#include "solver/cli/profile_options.h"
#include "solver/io/far_field_write.h"

static const char *output;
static ProfileChoice choice = PROFILE_CHOICE_DEFAULTS;

static const Option options[] = {{"output", 'o', "FAR.csv", "Where to write the table.",
                                  .required = true, .text = &output, .file = FILE_OUTPUT},
                                 AMPLITUDE_OPTION(choice),
                                 {0}};

static PetscErrorCode run(const Invocation *invocation) {
    FarField far_field;
    PetscCall(profile_far_field_load(&far_field, invocation->operands[0], choice.amplitude));
    return io_far_field_write(output, &far_field, invocation->command_line);
}

const Command command_table = {
    {"table", "Write the coefficients of a far field", "FAR -o FAR.csv",
     "Writes the Legendre coefficients that every other command takes for this far field. For "
     "samples, those are the fitted ones. It solves nothing.",
     "leray-solve table samples.txt -o far.csv\n"
     "leray-solve table guillod-sverak:260 -o swirl.csv",
     1, 1, options},
    .run = run,
    .serial = true};
