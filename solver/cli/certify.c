/* The result of the commands that write a certificate. */
#include "solver/cli/certify.h"

#include "solver/cli/forecast.h"
#include "solver/cli/interval.h"
#include "solver/cli/statement.h"

#include <sys/stat.h>

static json_t *message_json(const Error *error) {
    return error->message[0] ? io_json_escape(error->message) : json_null();
}

static json_t *size_json(const char *path, bool written) {
    struct stat found;
    return written && stat(path, &found) == 0 ? json_integer(found.st_size) : json_null();
}

static json_t *radius_json(const CertifyResult *result) {
    const double radius = witness_forecast_radius(&result->forecast);
    const bool known = result->written && radius > 0;
    const bool aimed = result->aim > 0;
    return json_pack("{s:o, s:o, s:o, s:o}", "forecast", known ? json_real(radius) : json_null(),
                     "aim", aimed ? json_real(result->aim) : json_null(), "met",
                     known && aimed ? json_boolean(radius <= result->aim) : json_null(),
                     "shortfall", message_json(&result->shortfall));
}

static bool passes(const CertifyResult *result) {
    return result->written && !result->warning.message[0];
}

/* A bound on how far the samples are from the far field, whose three components each have that
 * misfit at most. */
static double misfit_of(const ProfileName *name) {
    return sqrt(3) * fabs(name->identity.amplitude) * name->written.misfit;
}

static json_t *neighbourhood_json(const CertifyResult *result, const ProfileName *name) {
    if (!passes(result)) {
        return json_null();
    }
    const double radius = witness_forecast_neighbourhood(&result->forecast);
    if (!name->written.is_fitted) {
        return json_pack("{s:f, s:n, s:n}", "forecast", radius, "misfit", "within");
    }
    return json_pack("{s:f, s:f, s:b}", "forecast", radius, "misfit", misfit_of(name), "within",
                     misfit_of(name) <= radius);
}

static void print_neighbourhood(const CertifyResult *result, const ProfileName *name) {
    const double radius = witness_forecast_neighbourhood(&result->forecast);
    printf("The theorem should reach the far fields of its class within %.1e of this one.\n",
           radius);
    if (!name->written.is_fitted) {
        return;
    }
    if (misfit_of(name) <= radius) {
        printf(
            "The misfit of the samples, %.1e, lies within that. Between them nothing is known.\n",
            misfit_of(name));
    } else {
        printf("The misfit of the samples, %.1e, lies beyond that: it is proved for the fit, and "
               "not for them.\n",
               misfit_of(name));
    }
}

static PetscErrorCode print_json(const CertifyResult *result, const ProfileName *name,
                                 const char *output, const Invocation *invocation) {
    json_t *object = json_pack(
        "{s:o, s:b, s:o, s:b, s:o, s:o, s:o, s:o, s:o, s:o}", "output", io_json_escape(output),
        "written", result->written, "bytes", size_json(output, result->written), "passes",
        passes(result), "reason", message_json(&result->warning), PROFILE_IDENTITY_KEY,
        profile_identity_json(&name->identity), "radius", radius_json(result), "far_field_radius",
        neighbourhood_json(result, name), "counts", forecast_counts_json(&result->forecast),
        "claims", forecast_claims_json(&result->forecast));
    if (json_object_update_new(object, interval_json(result, invocation)) != 0) {
        json_decref(object);
        object = NULL;
    }
    return command_print_json(object, invocation);
}

static void print_text(const CertifyResult *result, const ProfileName *name) {
    char text[PROFILE_IDENTITY_TEXT];
    printf("profile     %s\n\n", profile_identity_text(text, &name->identity));
    const WitnessForecast *forecast = &result->forecast;
    if (forecast->count > 0 && forecast->claims[0].piece.degree > 0) {
        if (result->written) {
            interval_print(stdout, result);
        }
    } else if (witness_forecast_is_complete(forecast)) {
        forecast_print(stdout, forecast);
    }
    if (passes(result)) {
        print_neighbourhood(result, name);
    }
    if (result->shortfall.message[0]) {
        printf("The aim of +-%.1e for lambda was missed.\n", result->aim);
    }
}

static PetscErrorCode print(const CertifyResult *result, const ProfileName *name,
                            const char *output, const Invocation *invocation) {
    if (options_json) {
        PetscCall(print_json(result, name, output, invocation));
    } else {
        print_text(result, name);
    }
    if (result->written && result->warning.message[0]) {
        command_warn("this certificate cannot pass: %s", result->warning.message);
    }
    if (result->shortfall.message[0]) {
        command_warn("%s", result->shortfall.message);
    }
    return 0;
}

PetscErrorCode certify_and_print(ProfileName *name, CertifyOptions options,
                                 const Invocation *invocation) {
    CertifyResult result;
    options.command = invocation->command_line;
    PetscErrorCode code = certify_run(&result, name, &options);
    if (code == 0 && options.statement && passes(&result)) {
        code = statement_write(options.statement, &result, name);
    } else if (code == 0 && options.statement) {
        command_warn("no statement is written for a certificate that cannot pass");
    }
    if (code == PETSC_ERR_NOT_CONVERGED) { /* a refusal is a result too */
        error_set(&result.warning, "%s", failure_message(code));
        interval_advise(&result.warning, &result, invocation);
    }
    if (code == 0 || code == PETSC_ERR_NOT_CONVERGED) {
        PetscCall(print(&result, name, options.output, invocation));
    }
    const Error reason = result.warning;
    certify_result_destroy(&result);
    PetscCheck(code != PETSC_ERR_NOT_CONVERGED, PETSC_COMM_SELF, code, "%s", reason.message);
    return code;
}

PetscErrorCode certify_print_unrefined(const ProfileName *name, const char *output,
                                       const WitnessClaim *profile, const Invocation *invocation) {
    if (!options_json) {
        printf("profile residual in L2(R^3), in floating point: %.3e\n", profile->residual);
        return 0;
    }
    WitnessClaim claim = *profile;
    const CertifyResult result = {
        {1, &claim}, .written = true, .warning = {"an unrefined profile has no witness"}};
    return print_json(&result, name, output, invocation);
}
