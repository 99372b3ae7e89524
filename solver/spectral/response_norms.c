#include "solver/spectral/response_norms.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

/* Creates the Gram matrix of as many fields as there are residuals, overwriting their harmonics. */
static bool create_gram(Array *gram, double *harmonics, const Residuals *residuals, Error *error) {
    const size_t rank = residuals->velocity.count;
    const size_t size = residuals->transform.harmonics_size;
    const size_t radial = residuals->nodes.grid.radial;
    if (!array_create(gram, 1, rank, rank)) {
        return error_set(error, "out of memory for a Gram matrix");
    }
    for (size_t line = 0; line < rank * size; line += radial) {
        for (size_t i = 0; i < radial; i++) {
            harmonics[line + i] *= sqrt(residuals->nodes.radial_weight[i]);
        }
    }
    cblas_dsyrk(CblasRowMajor, CblasLower, CblasNoTrans, (int)rank, (int)size, 1, harmonics,
                (int)size, 0, gram->values, (int)rank);
    for (size_t i = 0; i < rank; i++) {
        for (size_t j = 0; j < i; j++) {
            gram->values[j * rank + i] = gram->values[i * rank + j];
        }
    }
    return true;
}

/* The Gram matrix of the responses, or of their curls, which is that of their gradients. */
static bool create_image_gram(Array *gram, double *scratch, Residuals *residuals, Image image,
                              Error *error) {
    const Expansion *velocity = &residuals->velocity;
    Transform *transform = &residuals->transform;
    memset(scratch, 0, velocity->count * transform->harmonics_size * sizeof *scratch);
    for (size_t j = 0; j < velocity->count; j++) {
        transform_load(transform, velocity->coefficients + j * basis_size(&velocity->basis));
        transform_add_image(scratch + j * transform->harmonics_size, transform, image, 0);
    }
    return create_gram(gram, scratch, residuals, error);
}

static bool subtract_eigenfunction(Residuals *residuals, const Draft *certificate,
                                   const Array *shifts, Error *error) {
    const size_t size = residuals->transform.harmonics_size;
    Expansion mode = {0};
    Transform transform = {0};
    const bool success = expansion_load_velocity(&mode, &certificate->eigenfunction, 0, 1,
                                                 PARITY_ODD, NULL, certificate->kappa, error) &&
                         transform_create(&transform, &mode.basis, &residuals->nodes,
                                          residuals->transform.degree, error);
    if (success) {
        transform_load(&transform, mode.coefficients);
        transform_add_image(transform.harmonics, &transform, IMAGE_FIELD, 0);
        for (size_t j = 0; j < shifts->columns; j++) {
            cblas_daxpy((int)size, -shifts->values[j], transform.harmonics, 1,
                        residuals->harmonics + j * size, 1);
        }
    }
    transform_destroy(&transform);
    expansion_destroy(&mode);
    return success;
}

/* The squared norm of sum_j z_j (x) r_j is the largest eigenvalue of the two Grams' product. */
static bool find_defect(SpectralResponses *responses, Error *error) {
    const int rank = (int)responses->gram.rows;
    Pool pool = {0};
    double *product = pool_doubles(&pool, (size_t)rank * rank);
    double *real = pool_doubles(&pool, rank);
    double *imaginary = pool_doubles(&pool, rank);
    bool success = pool_check(&pool, error);
    if (success) {
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, rank, rank, rank, 1,
                    responses->source_gram.values, rank, responses->residual_gram.values, rank, 0,
                    product, rank);
        success = LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'N', rank, product, rank, real, imaginary,
                                NULL, 1, NULL, 1) == 0 ||
                  error_set(error, "the defect of the responses could not be computed");
    }
    if (success) {
        responses->defect = sqrt(fabs(real[cblas_idamax(rank, real, 1)]));
    }
    pool_release(&pool);
    return success;
}

bool response_norms_measure(SpectralResponses *responses, ResidualNorms *norms,
                            const Draft *certificate, Parity parity, double *sources,
                            Error *error) {
    const bool odd = parity == PARITY_ODD;
    Fields *fields = &responses->fields;
    Residuals residuals;
    bool success =
        residuals_create(&residuals, certificate, fields, parity, false,
                         odd ? certificate->lambda : 0, error) &&
        (!odd || subtract_eigenfunction(&residuals, certificate, &responses->shifts, error));
    if (success) {
        cblas_daxpy((int)(residuals.velocity.count * residuals.transform.harmonics_size), -1,
                    sources, 1, residuals.harmonics, 1);
    }
    success = success && residuals_fit_pressure(fields, &residuals, error) &&
              residuals_add_pressure(&residuals, fields, error);
    if (success) {
        *norms = residuals_norms(&residuals, residuals.velocity.basis.resolution.degree);
    }
    success =
        success && create_gram(&responses->residual_gram, residuals.harmonics, &residuals, error) &&
        create_gram(&responses->source_gram, sources, &residuals, error) &&
        create_image_gram(&responses->gram, sources, &residuals, IMAGE_FIELD, error) &&
        create_image_gram(&responses->gradient_gram, sources, &residuals, IMAGE_VORTICITY, error) &&
        find_defect(responses, error);
    residuals_destroy(&residuals);
    return success;
}
