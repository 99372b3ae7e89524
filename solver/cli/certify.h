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
    {"wavenumber", 0, "LIST", "Prove the eigenvalue of lowest real part for each of these "        \
     "wavenumbers, as in 1 or 0,2-4. The default is a real odd axisymmetric mode if one grows, "   \
     "and else the most unstable mode.", .text = &(values).wavenumbers},                           \
    {"asymmetric", 0, NULL, "Prove no eigenvalue, but that the far field has a second profile, "   \
     "without mirror symmetry.", .flag = &(values).asymmetric},                                    \
    {"count", 0, NULL, "Prove how many eigenvalues have Re lambda < 0, in all wavenumbers: none "  \
     "means stable. With --asymmetric, for both profiles.", .flag = &(values).count},              \
    {"below", 0, "DELTA", "With --count, count those with Re lambda < DELTA (default 0).",         \
     .real = &(values).below},                                                                     \
    {"profile-only", 0, NULL, "Prove only that the profile exists, and is locally unique.",        \
     .flag = &(values).profile_only},                                                              \
    {"radius", 0, "R", "Aim at an enclosure of lambda within +-R (default 1e-6). If rounding "     \
     "bars that, the result says what can be reached.", .real = &(values).radius,                  \
     .positive = true},                                                                            \
    {"residual", 0, "EPSILON", "Refine a profile to this residual, and an eigenpair to twice it. " \
     "The default is what the proof and --radius need.", .real = &(values).residual,               \
     .positive = true},                                                                            \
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
    {"force", 0, NULL, "Write the certificate even if it cannot pass.", .flag = &(values).force},  \
    {"json", 0, NULL, "Print JSON: what was written, and the forecast.", .flag = &options_json}
// clang-format on

/* Makes the certificate and prints the result. */
PetscErrorCode certify_and_print(ProfileName *name, CertifyOptions options,
                                 const Invocation *invocation);

/* Prints the result for a file that holds one profile as it was given, with no witness. */
PetscErrorCode certify_print_unrefined(const ProfileName *name, const char *output,
                                       const WitnessClaim *profile, const Invocation *invocation);

#endif
