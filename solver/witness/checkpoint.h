/* The finished stages of a witness, on the disk. docs/witness.md describes the file. */
#ifndef LERAY_SOLVER_WITNESS_CHECKPOINT_H
#define LERAY_SOLVER_WITNESS_CHECKPOINT_H

#include "solver/witness/witness.h"

/* Replaces `options->checkpoint`, atomically, by the witness so far. */
bool witness_checkpoint_save(const Draft *certificate, const WitnessReport *report, int stages,
                             const WitnessOptions *options, Error *error);

/* Restores the witness so far into a certificate that has none, and returns how many stages are
 * finished. A file that is absent, damaged, or made from another profile or other options
 * gives 0 and changes nothing. */
int witness_checkpoint_load(Draft *certificate, WitnessReport *report,
                            const WitnessOptions *options);

/* Frees the witness, finished or not, and keeps the rest of the certificate. */
void witness_discard(Draft *certificate);

#endif
