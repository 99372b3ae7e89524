#include "solver/cli/mesh_options.h"

#include "solver/cli/result.h"

static const char *const VERDICTS[] = {
    [FEM_UNRESOLVED] = "unresolved", [FEM_STABLE] = "stable", [FEM_UNSTABLE] = "unstable"};

FemOptions mesh_options_resolve(const MeshOptions *values) {
    FemOptions options = values->fem;
    options.domain = values->ball || options.radius != 0 ? FEM_BALL : FEM_WHOLE_SPACE;
    return options;
}

void mesh_options_print(const FemSummary *summary) {
    printf("stability   %s\nexamined    %s\n", VERDICTS[summary->stability], summary->examined);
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

PetscErrorCode mesh_options_print_json(json_t *result, const FemSummary *summary,
                                       const Invocation *invocation) {
    const bool ball = isfinite(summary->radius);
    json_t *facts = json_pack(
        "{s:s, s:s?, s:s, s:s, s:o, s:f, s:I, s:I, s:f, s:b}", "stability",
        VERDICTS[summary->stability], "doubt", summary->doubt[0] != '\0' ? summary->doubt : NULL,
        "examined", summary->examined, "domain", ball ? "ball" : "whole space", "radius",
        ball ? json_real(summary->radius) : json_null(), "scale", summary->scale, "cells",
        (json_int_t)summary->cells, "unknowns", (json_int_t)summary->unknowns, "roughness",
        summary->roughness, "resolved", summary->resolved);
    if (json_object_update_new(result, facts) != 0) {
        json_decref(result);
        result = NULL;
    }
    return result_print_json(result, invocation);
}
