/* The result of a certificate for an interval or a bifurcation, as text and as JSON. */
#ifndef LERAY_SOLVER_CLI_INTERVAL_H
#define LERAY_SOLVER_CLI_INTERVAL_H

#include "solver/certify/certify.h"
#include "solver/cli/command.h"

/* Prints the forecast of each piece of a certificate that was written, and what follows from it. */
void interval_print(FILE *stream, const CertifyResult *result);

/* Adds to the reason for a refusal the command for each part that should be provable. */
void interval_advise(Error *reason, const CertifyResult *result, const Invocation *invocation);

/* An object with the keys `factor`, `crossing` and `provable`. NULL is out of memory. */
json_t *interval_json(const CertifyResult *result, const Invocation *invocation);

#endif
