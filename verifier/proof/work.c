/* What several steps need from the certificate. */
#include "verifier/proof/steps.h"

void work_need_fields(Work *work) {
    const Certificate *certificate = work->certificate;
    if (work->has_fields) {
        return;
    }
    long degree = larger(potentials_highest_degree(&certificate->profile, &certificate->far_field),
                         potentials_highest_degree(&certificate->eigenfunction, NULL));
    for (int parity = 0; parity < 2 && certificate->has_witness; parity++) {
        const Deflation *deflation = &certificate->deflation[parity];
        degree = larger(degree, potentials_highest_degree(&deflation->responses, NULL));
        degree = larger(degree, (long)deflation->cutoff + 1);
    }
    work->legendre = legendre_create(degree);
    int count = certificate->has_eigenpair ? 2 : 1;
#pragma omp parallel for
    for (int parity = 0; parity < count; parity++) {
        bool odd = parity == PARITY_ODD;
        SCOPED(potentials_destroy)
        Potentials potentials = potentials_create(
            odd ? &certificate->eigenfunction : &certificate->profile, 0, (Parity)parity,
            odd ? NULL : &certificate->far_field, certificate->kappa, EXTENDED);
        work->precise[parity] = field_create(&potentials, &work->legendre, certificate->kappa,
                                             odd ? certificate->lambda : 0.0);
        work->rounded[parity] = field_round(&work->precise[parity]);
    }
    work->has_fields = true;
}

void work_destroy(Work *work) {
    legendre_destroy(&work->legendre);
    series_destroy_all(work->majorant, ENTRY_COUNT);
    for (int parity = 0; parity < 2; parity++) {
        field_destroy(&work->precise[parity]);
        field_destroy(&work->rounded[parity]);
        modes_destroy(&work->modes[parity]);
        roots_destroy(&work->roots[parity]);
    }
}

Region work_ball(const Work *work) {
    return (Region){work->certificate->kappa, work->certificate->edge, 1.0};
}

Matrix work_matrix(const Array *array) {
    Matrix matrix = matrix_create((long)array->rows, (long)array->columns, PLAIN);
    for (size_t at = 0; at < array->rows * array->columns; at++) {
        matrix.high[at] = array->values[at];
    }
    return matrix;
}
