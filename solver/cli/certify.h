/* What the commands that write a certificate share. */
#ifndef LERAY_SOLVER_CLI_CERTIFY_H
#define LERAY_SOLVER_CLI_CERTIFY_H

#include "solver/certify/certify.h"
#include "solver/cli/command.h"

/* The entries of an Option table that fill in a CertifyOptions. */
// clang-format off
#define CERTIFY_OPTIONS(values)                                                                    \
    {"output", 'o', "FILE.h5", "Where to write the certificate.", .required = true,                \
     .text = &(values).output, .file = FILE_OUTPUT,                                                \
     .companions = (const char *const[]){".refinement.checkpoint", ".witness.checkpoint", NULL}},  \
    {"wavenumber", 0, "M", "Prove the eigenvalue of lowest real part with this wavenumber. The "   \
     "default is a real odd axisymmetric mode if one grows, and else the most unstable mode.",     \
     .integer = &(values).wavenumber},                                                             \
    {"asymmetric", 0, NULL, "Prove no eigenvalue, but that the far field has a second profile, "   \
     "without mirror symmetry.", .flag = &(values).asymmetric},                                    \
    {"residual", 0, "EPSILON", "Refine a profile to this residual, and an eigenpair to twice it. " \
     "The default is 1e-9, or less if the proof or lambda to within 1e-6 needs that, or more if "  \
     "rounding bars it.", .real = &(values).residual, .positive = true},                           \
    {"swirl", 0, NULL, "Work among fields with swirl even if the far field has none.",             \
     .flag = &(values).swirl},                                                                     \
    {"eta1", 0, "ETA", "The share of the gap 1/4 that the strain may take (default 0.195). A "     \
     "smaller one needs a larger ball.", .real = &(values).eta1, .positive = true},                \
    {"eta2", 0, "ETA", "The weight of the L2 term in the ball's energy (default 0.005).",          \
     .real = &(values).eta2, .positive = true},                                                    \
    {"mesh", 0, "MESH", "The mesh of the finite elements that give the starting guesses: coarse, " \
     "medium, fine, or a Gmsh file.", .text = &(values).mesh, .file = FILE_INPUT},                 \
    {"memory", 0, "GB", "End with an error before a step that would need more memory. The "        \
     "default is what the machine, the control group and ulimit -v leave.",                        \
     .real = &(values).memory, .positive = true},                                                  \
    {"force", 0, NULL, "Write the certificate even if it cannot pass.", .flag = &(values).force}
// clang-format on

static inline PetscErrorCode certify(const FarField *far_field, CertifyOptions options,
                                     const Invocation *invocation) {
    Error warning;
    options.command = invocation->command_line;
    PetscCall(certify_run(far_field, &options, stdout, &warning));
    if (warning.message[0]) {
        command_warn("this certificate cannot pass: %s", warning.message);
    }
    return 0;
}

#endif
