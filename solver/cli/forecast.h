/* The forecast of a proof, as a table and as JSON. */
#ifndef LERAY_SOLVER_CLI_FORECAST_H
#define LERAY_SOLVER_CLI_FORECAST_H

#include "solver/witness/forecast.h"

#include <jansson.h>
#include <stdio.h>

/* Prints the constants and the inequalities of a complete forecast. */
void forecast_print(FILE *stream, const WitnessForecast *forecast);

/* Prints what an eigenpair, a second profile or a count would show, and nothing for other claims.
 */
void forecast_print_conclusion(FILE *stream, const WitnessForecast *forecast, int index);

/* An object for each claim. NULL is out of memory. */
json_t *forecast_claims_json(const WitnessForecast *forecast);

/* An object for each count that is complete. */
json_t *forecast_counts_json(const WitnessForecast *forecast);

#endif
