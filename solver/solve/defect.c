#include "solver/solve/defect.h"

static void divide(Families *families, int fields) {
    const Matrix whole = families->whole;
    families->fields = matrix_columns(whole, 0, fields);
    families->images = matrix_columns(whole, fields, fields);
    families->sources = matrix_columns(whole, 2 * fields, whole.columns - 2 * fields);
}

PetscErrorCode families_create(Families *families, int parts, int rows, int fields, int sources) {
    families->two_sided = false;
    PetscCall(matrix_create(&families->whole, parts, rows, 2 * fields + sources));
    divide(families, fields);
    return 0;
}

PetscErrorCode families_compress(Families *compressed, const Families *families) {
    Matrix gram;
    PetscCall(matrix_gram(&gram, families->whole));
    PetscCall(matrix_root(&compressed->whole, gram));
    divide(compressed, families->fields.columns);
    compressed->two_sided = families->two_sided;
    return matrix_destroy(&gram);
}

PetscErrorCode defect_greatest(double *greatest, const Families *families, const double *weights,
                               int rank) {
    Matrix defect;
    Matrix signed_fields;
    PetscCall(matrix_duplicate(&signed_fields, matrix_columns(families->fields, 0, rank)));
    for (int j = 0; j < rank; j++) {
        matrix_scale_column(signed_fields, j, copysign(1, weights[j]));
    }
    PetscCall(matrix_product(&defect, families->sources, matrix_adjoint(families->sources)));
    matrix_multiply(defect, -1, matrix_columns(families->images, 0, rank),
                    matrix_adjoint(signed_fields), 1);
    PetscCall((families->two_sided ? matrix_norm : matrix_greatest)(greatest, defect));
    PetscCall(matrix_destroy(&signed_fields));
    return matrix_destroy(&defect);
}

PetscErrorCode defect_least_rank(int *rank, double *greatest, const Families *families,
                                 const double *weights, double tolerance) {
    *rank = families->fields.columns;
    PetscCall(defect_greatest(greatest, families, weights, *rank));
    for (int failing = -1; *greatest <= tolerance && failing + 1 < *rank;) {
        const int middle = (failing + *rank) / 2;
        double trial = 0;
        PetscCall(defect_greatest(&trial, families, weights, middle));
        if (trial <= tolerance) {
            *rank = middle;
            *greatest = trial;
        } else {
            failing = middle;
        }
    }
    return 0;
}

/* Writes the residuals of the fields, which are fitted with pressures. */
static PetscErrorCode measure_images(Matrix images, SpectralField *fields, Operator *fine,
                                     const Samples *samples) {
    const size_t size = fine->transform.harmonics_size;
    double *vector = NULL;
    ResidualNorms norms;
    PetscCall(residual_measure(&norms, images.values, fields, fine, samples));
    PetscCall(PetscMalloc1(size, &vector));
    for (int j = 0; images.parts == 2 && j < images.columns; j++) {
        PetscCall(PetscArraycpy(vector, matrix_entry(images, 0, j), size));
        matrix_set_column(images, j, vector);
    }
    return PetscFree(vector);
}

PetscErrorCode defect_measure(Families *families, SpectralField *fields, SpectralField *gradients,
                              Operator *fine, const Samples *samples) {
    Transform *transform = &fine->transform;
    const int parts = transform->basis.space.parts;
    PetscCall(families_create(families, parts, (int)transform->harmonics_size / parts,
                              (int)fields->count, (int)gradients->count));
    PetscCall(measure_images(families->images, fields, fine, NULL));
    for (size_t j = 0; j < fields->count; j++) {
        residual_weigh_field(transform->harmonics, transform, field_vector(fields, j));
        matrix_set_column(families->fields, (int)j, transform->harmonics);
    }
    /* The residual of a zero field is minus its source, plus a gradient. */
    PetscCall(measure_images(families->sources, gradients, fine, samples));
    for (size_t j = 0; j < gradients->count; j++) {
        matrix_scale_column(families->sources, (int)j, -1);
    }
    const SpectralField *pressure = gradients->pressure;
    for (size_t k = 0; k < pressure->count * pressure->basis.size; k++) {
        pressure->coefficients[k] *= -1;
    }
    return 0;
}

/* The norm of left right*, from the Gram matrix of `left` and a root of that of `right`. */
static PetscErrorCode product_norm(double *norm, Matrix gram, Matrix root) {
    Matrix half;
    Matrix square;
    PetscCall(matrix_product(&half, root, gram));
    PetscCall(matrix_product(&square, half, matrix_adjoint(root)));
    PetscCall(matrix_greatest(norm, square));
    *norm = sqrt(*norm);
    PetscCall(matrix_destroy(&square));
    return matrix_destroy(&half);
}

/* A root of the Gram matrix of the -s_j phi_j / 2 and the z_j, which the y_j and z_j multiply. */
static PetscErrorCode form_partners(Matrix *root, const Families *compressed,
                                    const double *weights) {
    const int rank = compressed->fields.columns;
    PetscCall(matrix_duplicate(
        root, matrix_columns(compressed->whole, rank, compressed->whole.columns - rank)));
    matrix_copy(*root, compressed->fields);
    for (int j = 0; j < rank; j++) {
        matrix_scale_column(*root, j, copysign(0.5, -weights[j]));
    }
    return 0;
}

/* The Gram matrix of the harmonics within the degrees of the basis, or of those above. */
static PetscErrorCode form_gram(Matrix *gram, Matrix harmonics, const Transform *transform,
                                bool above) {
    const int radial = (int)transform->nodes->grid.radial;
    const int length = transform->rows * radial;
    PetscCall(matrix_create(gram, harmonics.parts, harmonics.columns, harmonics.columns));
    for (int line = 0; line < transform->sheets * LINE_COUNT; line++) {
        const int lowest = transform->basis.sheet[line / LINE_COUNT].first;
        const int within = ((transform->basis.space.resolution.degree - lowest) / 2 + 1) * radial;
        const Matrix piece = above ? matrix_rows(harmonics, line * length + within, length - within)
                                   : matrix_rows(harmonics, line * length, within);
        matrix_multiply(*gram, 1, matrix_adjoint(piece), piece, 1);
    }
    return 0;
}

PetscErrorCode defect_truncation(ResidualNorms *norms, Families *families,
                                 const Families *compressed, const double *weights,
                                 const Band *mass, Operator *fine) {
    Transform *transform = &fine->transform;
    const int rank = families->fields.columns;
    const Matrix lost = matrix_columns(families->whole, rank, families->whole.columns - rank);
    Matrix partners;
    PetscCall(form_partners(&partners, compressed, weights));
    for (int j = 0; j < lost.columns; j++) {
        matrix_get_column(transform->harmonics, lost, j);
        residual_remove_projection(transform->harmonics, transform, mass, fine->vector);
        matrix_set_column(lost, j, transform->harmonics);
    }
    for (int above = 0; above < 2; above++) {
        Matrix gram;
        PetscCall(form_gram(&gram, lost, transform, above));
        PetscCall(product_norm(above ? &norms->angular : &norms->radial, gram, partners));
        PetscCall(matrix_destroy(&gram));
    }
    norms->total = hypot(norms->radial, norms->angular);
    return matrix_destroy(&partners);
}
