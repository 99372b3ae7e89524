/* From a far field to a certificate on the disk: what the commands that write one share. */
#ifndef LERAY_SOLVER_CLI_CERTIFY_H
#define LERAY_SOLVER_CLI_CERTIFY_H

#include "solver/cli/command.h"
#include "solver/spectral/spectral.h"
#include "solver/witness/witness.h"

typedef struct {
    const char *output;
    bool force;
    SpectralOptions spectral; /* the command sets `start` and `start_context` */
    WitnessOptions witness;
} CertifyOptions;

/* The entries of an Option table that fill in a CertifyOptions. */
// clang-format off
#define CERTIFY_OPTIONS(values)                                                                    \
    {"output", 'o', "FILE.h5", "Where to write the certificate.", .required = true,                \
     .text = &(values).output, .file = FILE_OUTPUT,                                                \
     .companions = (const char *const[]){".refinement.checkpoint", ".witness.checkpoint", NULL}},  \
    {"residual", 0, "EPSILON", "Refine the profile to this residual, and the eigenpair to twice "  \
     "it (default 5e-10).", .real = &(values).spectral.profile_target},                            \
    {"swirl", 0, NULL, "Work among fields with swirl even if the far field has none.",             \
     .flag = &(values).spectral.force_swirl},                                                      \
    {"eta1", 0, "ETA", "The share of the gap 1/4 that the strain may take (default 0.195). A "     \
     "smaller one needs a larger ball.", .real = &(values).witness.eta1},                          \
    {"eta2", 0, "ETA", "The weight of the L2 term in the ball's energy (default 0.005).",          \
     .real = &(values).witness.eta2},                                                              \
    {"force", 0, NULL, "Write the certificate even if it cannot pass.", .flag = &(values).force}
// clang-format on

/* Refines, builds the witness, prints the forecast of the proof and writes the certificate. It
 * resumes from the checkpoints beside the output, and removes them once the output is written. Call
 * it on the first rank only. */
Status certify(const FarField *far_field, const CertifyOptions *options,
               const Invocation *invocation);

#endif
