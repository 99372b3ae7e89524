#include "solver/cli/mesh_options.h"

#include "solver/fem/parity.h"

static const double DEFAULT_TOLERANCE = 1e-3;

PetscErrorCode mesh_options_resolve(const MeshOptions *values, FemOptions *options) {
    const bool named = values->fem.mesh != NULL || values->fem.refinements != INT_MIN;
    const double tolerance = values->fem.tolerance;
    CHECK_INPUT(
        isnan(tolerance) || !named,
        "--tolerance adapts the mesh, and a named mesh is used as it stands. Give only one");
    CHECK_INPUT(!(tolerance <= 0), "the tolerance must be a positive number");
    *options = values->fem;
    options->domain = values->ball || options->radius != 0 ? FEM_BALL : FEM_WHOLE_SPACE;
    options->refinements = options->refinements != INT_MIN ? options->refinements : 0;
    options->tolerance = named ? 0 : isnan(tolerance) ? DEFAULT_TOLERANCE : tolerance;
    return 0;
}

int mesh_options_decimals(double error) {
    return (int)fmin(fmax(ceil(-log10(error)), 0), 10);
}

void mesh_options_print_mode(const char *label, const FemMode *mode, bool has_conjugate) {
    const int decimals = mesh_options_decimals(mode->error);
    const Symmetry sector = fem_mode_sector(mode);
    const double unit = pow(10, -decimals);
    const double rounding = hypot(remainder(mode->real, unit), remainder(mode->imaginary, unit));
    printf("%-12sm = %-3d%-6s% .*f", label, mode->m,
           sector_has_parity(&sector) ? sector_parity_name(&sector) : "", decimals, mode->real);
    if (mode->imaginary != 0) {
        printf(" %s %.*fi",
               has_conjugate         ? "+-"
               : mode->imaginary > 0 ? "+"
                                     : "-",
               decimals, fabs(mode->imaginary));
    }
    printf("  (error %.*f)\n", decimals, unit * ceil((mode->error + rounding) / unit));
}

void mesh_options_print(const FemSummary *summary, const ProfileName *name) {
    char identity[PROFILE_IDENTITY_TEXT];
    printf("profile     %s\n", profile_identity_text(identity, &name->identity));
    printf("stability   %s\nexamined    %s\n", stability_name(summary->stability),
           summary->examined);
    if (isfinite(summary->radius)) {
        printf("domain      ball of radius %.6g\n", summary->radius);
    } else {
        printf("domain      whole space\n");
    }
    printf("mesh        %ld triangles, %ld unknowns, scale %.4g\n", summary->cells,
           summary->unknowns, summary->scale);
    if (summary->doubt[0] != '\0') {
        printf("warning     %s\n", summary->doubt);
    }
}

json_t *mesh_options_mode_json(const FemMode *mode) {
    const Symmetry sector = fem_mode_sector(mode);
    return json_pack("{s:i, s:s, s:f, s:f, s:f}", "m", mode->m, "parity",
                     sector_parity_name(&sector), "real", mode->real, "imaginary", mode->imaginary,
                     "error", mode->error);
}

/* The rows [degree, coefficient] of one parity of a far field. */
static json_t *coefficients_json(const double *coefficients) {
    json_t *rows = json_array();
    for (int degree = 1; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        if (coefficients[degree] != 0) {
            rows = io_json_push(rows, json_pack("[i, f]", degree, coefficients[degree]));
        }
    }
    return rows;
}

static json_t *name_json(const ProfileName *name) {
    return json_pack("{s:o, s:o, s:o}", PROFILE_IDENTITY_KEY,
                     profile_identity_json(&name->identity), "far_field",
                     coefficients_json(name->far_field.coefficient), "far_field_odd",
                     coefficients_json(name->far_field.odd));
}

PetscErrorCode mesh_options_print_json(json_t *result, const FemSummary *summary,
                                       const ProfileName *name, const Invocation *invocation) {
    json_t *modes = json_array();
    json_t *windows = json_array();
    for (const FemMode *mode = summary->modes; mode < summary->modes + summary->mode_count;
         mode++) {
        modes = io_json_push(modes, mesh_options_mode_json(mode));
    }
    for (int index = 0; index < summary->window_count; index++) {
        const FemWindow *window = &summary->windows[index];
        windows =
            io_json_push(windows, json_pack("{s:i, s:[f, f], s:f}", "m", window->m, "imaginary",
                                            window->low, window->high, "real", window->edge));
    }
    json_t *facts = json_pack(
        "{s:s, s:s?, s:s, s:s, s:o?, s:f, s:I, s:I, s:f, s:b, s:o, s:o}", "stability",
        stability_name(summary->stability), "doubt",
        summary->doubt[0] != '\0' ? summary->doubt : NULL, "examined", summary->examined, "domain",
        isfinite(summary->radius) ? "ball" : "whole space", "radius", json_real(summary->radius),
        "scale", summary->scale, "cells", (json_int_t)summary->cells, "unknowns",
        (json_int_t)summary->unknowns, "roughness", summary->roughness, "resolved",
        summary->resolved, "modes", modes, "windows", windows);
    CHECK_MEMORY(json_object_update_new(result, facts) == 0, "the results");
    CHECK_MEMORY(json_object_update_new(result, name_json(name)) == 0, "the results");
    return command_print_json(result, invocation);
}
