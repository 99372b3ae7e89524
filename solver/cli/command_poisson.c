/* leray-solve poisson: the paper's model problem. */
#include "common/progress.h"
#include "solver/cli/command.h"
#include "solver/poisson/poisson.h"

static PoissonOptions chosen = {.terms = 18};
static const char *output;

static const Option options[] = {
    {"source", 0, "F", "The source's value at the centre.", .required = true,
     .real = &chosen.source},
    {"guess", 0, "A", "Start from A sin(pi x) sin(pi y) sin(pi z) (default 0).",
     .real = &chosen.guess},
    {"output", 'o', "FILE.h5", "Where to write the certificate.", .required = true, .text = &output,
     .file = FILE_OUTPUT},
    {"terms", 0, "N", "Use polynomials of degree 2N in each variable (default 18, at most 32).",
     .integer = &chosen.terms},
    {"json", 0, NULL, "Print JSON.", .flag = &options_json},
    {0}};

static PetscErrorCode run(const Invocation *invocation) {
    PoissonSummary summary;
    PetscCall(poisson_certify(&chosen, output, invocation->command_line, &summary));
    progress_note("wrote %s; nothing is proved until leray-verify accepts it", output);
    if (options_json) {
        return command_print_json(json_pack("{s:f, s:f, s:i}", "centre", summary.centre,
                                            "gradient_norm", summary.gradient_norm, "responses",
                                            summary.responses),
                                  invocation);
    }
    printf("centre         %.9f\ngradient_norm  %.9f\nresponses      %d\n", summary.centre,
           summary.gradient_norm, summary.responses);
    return 0;
}

const Command command_poisson = {
    {"poisson", "Write a certificate for the paper's model problem", "--source F -o FILE.h5",
     "Solves -Laplace w + w^2 = 64 F x y z (1 - x) (1 - y) (1 - z) on the unit cube, with w = 0 on "
     "its boundary, by Newton's method. Writes the solution and its witness for leray-verify.",
     "leray-solve poisson --source 200 -o positive.h5\n"
     "leray-solve poisson --source 200 --guess -60 -o negative.h5",
     0, 0, options},
    .run = run,
    .serial = true};
