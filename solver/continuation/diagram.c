#include "solver/continuation/diagram.h"

const ContinuationStep *continuation_last_step(const ContinuationBranch *branch) {
    return branch->count > 0 ? &branch->steps[branch->count - 1] : NULL;
}

const char *continuation_kind_name(ContinuationKind kind) {
    static const char *const names[] = {[CONTINUATION_PITCHFORK] = "pitchfork",
                                        [CONTINUATION_HOPF] = "hopf",
                                        [CONTINUATION_FOLD] = "fold"};
    return names[kind];
}

const char *continuation_side_name(const ContinuationPoint *point) {
    const double product = point->rate * point->cubic;
    if (isnan(product) || product == 0) {
        return NULL;
    }
    return product < 0 ? "above" : "below";
}

PetscErrorCode continuation_diagram_destroy(ContinuationDiagram *diagram) {
    for (int number = 0; number < diagram->branch_count; number++) {
        ContinuationBranch *branch = &diagram->branches[number];
        for (int k = 0; k < branch->count; k++) {
            PetscCall(continuation_census_destroy(&branch->steps[k].census));
        }
        PetscCall(PetscFree(branch->steps));
    }
    PetscCall(PetscFree(diagram->branches));
    PetscCall(PetscFree(diagram->points));
    PetscCall(PetscFree(diagram->gaps));
    *diagram = (ContinuationDiagram){0};
    return 0;
}
