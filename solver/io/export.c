#include "solver/io/export.h"

#include "common/atomic_file.h"
#include "solver/failure.h"
#include "solver/spectral/spectral.h"

enum { MAX_CELLS_ALONG = 2048, MAX_POINTS = 50000000 };
enum { MOST_VECTORS = 1 + 2 * CERTIFICATE_PROFILES + 4 * CERTIFICATE_EIGENPAIRS };

/* One vector field of the file: the real part of sum_c factor_c values_c e_c exp(i m phi). */
typedef struct {
    char name[32];
    int wavenumber;
    double complex factor[3];
    Array values; /* both parts of the spherical components, on the meridian */
} Vector;

typedef struct {
    SpectralGrid meridian;
    int count;
    Vector vectors[MOST_VECTORS]; /* the first is the position */
} Picture;

static PetscErrorCode check_grid(const ExportGrid *grid) {
    PetscCheck(grid->radius >= 1e-3 && grid->radius <= 1e6, PETSC_COMM_SELF, PETSC_ERR_USER_INPUT,
               "the radius must lie between 0.001 and 1e6");
    PetscCheck(grid->radial >= 1 && grid->radial <= MAX_CELLS_ALONG && grid->polar >= 2 &&
                   grid->polar <= MAX_CELLS_ALONG,
               PETSC_COMM_SELF, PETSC_ERR_USER_INPUT,
               "the grid needs 1 to %d radial cells and 2 to %d polar ones", MAX_CELLS_ALONG,
               MAX_CELLS_ALONG);
    PetscCheck(grid->azimuthal == 0 || (grid->azimuthal >= 3 && grid->azimuthal <= MAX_CELLS_ALONG),
               PETSC_COMM_SELF, PETSC_ERR_USER_INPUT,
               "the grid needs 3 to %d azimuthal cells, or 0 for a half plane", MAX_CELLS_ALONG);
    PetscCheck((grid->radial + 1.0) * (grid->polar + 1.0) * (grid->azimuthal + 1.0) <= MAX_POINTS,
               PETSC_COMM_SELF, PETSC_ERR_USER_INPUT, "the grid has more than %d points",
               MAX_POINTS);
    return 0;
}

/* Appends a vector field of zeros. */
static PetscErrorCode append(Picture *picture, Vector vector) {
    PetscCheck(array_create(&vector.values, 6, picture->meridian.radial, picture->meridian.angular),
               PETSC_COMM_SELF, PETSC_ERR_MEM, "out of memory for %s", vector.name);
    picture->vectors[picture->count++] = vector;
    return 0;
}

/* Adds a field's velocity and vorticity, and for a complex field their imaginary parts. */
static PetscErrorCode add_field(Picture *picture, const Certificate *certificate, int index,
                                const Blocks *blocks, Symmetry symmetry, bool profile) {
    SpectralField *field = NULL;
    PetscCall(spectral_field_from_blocks(&field, blocks, certificate->kappa, symmetry,
                                         profile ? &certificate->far_field : NULL));
    for (int which = 0; which < 2 * spectral_field_space(field)->parts; which++) {
        const bool curl = which % 2;
        Vector vector = {.wavenumber = symmetry.wavenumber};
        (void)snprintf(vector.name, sizeof vector.name, "%s%s%s%s", profile ? "U" : "v",
                       index ? "2" : "", which / 2 ? "_imaginary" : "", curl ? "_vorticity" : "");
        for (int c = 0; c < 3; c++) {
            vector.factor[c] =
                (which / 2 ? -I : 1) * (symmetry.wavenumber && (c == 2) != curl ? I : 1);
        }
        PetscCall(append(picture, vector));
        PetscCall(spectral_field_evaluate(picture->vectors[picture->count - 1].values.values, field,
                                          curl ? SPECTRAL_VORTICITY : SPECTRAL_VELOCITY,
                                          &picture->meridian));
    }
    return spectral_field_destroy(&field);
}

/* VTK reads a string as the numbers of its bytes, so that no character needs escaping. */
static void write_text(FILE *stream, const char *name, const char *text) {
    (void)fprintf(
        stream, "<Array type=\"String\" Name=\"%s\" NumberOfTuples=\"1\" format=\"ascii\">", name);
    for (; *text; text++) {
        (void)fprintf(stream, "%d ", (signed char)*text);
    }
    (void)fputs("0</Array>\n", stream);
}

static void write_number(FILE *stream, const char *name, double number) {
    (void)fprintf(stream,
                  "<DataArray type=\"Float64\" Name=\"%s\" NumberOfTuples=\"1\" "
                  "format=\"ascii\">%.17g</DataArray>\n",
                  name, number);
}

static void write_header(FILE *stream, const Picture *picture, const Certificate *certificate,
                         const ExportGrid *grid, uint64_t block_bytes, const char *command) {
    char extent[64];
    (void)snprintf(extent, sizeof extent, "0 %d 0 %d 0 %d", grid->radial, grid->polar,
                   grid->azimuthal);
    (void)fprintf(stream,
                  "<?xml version=\"1.0\"?>\n<VTKFile type=\"StructuredGrid\" version=\"1.0\" "
                  "byte_order=\"%s\" header_type=\"UInt64\">\n"
                  "<StructuredGrid WholeExtent=\"%s\">\n<FieldData>\n",
                  __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "BigEndian" : "LittleEndian", extent);
    write_text(stream, "command", command);
    write_text(stream, "leray_version", LERAY_VERSION);
    if (certificate->eigenpair_count > 0) {
        write_number(stream, "lambda", certificate->eigenpairs->lambda[REAL_PART]);
        write_number(stream, "lambda_imaginary", certificate->eigenpairs->lambda[IMAGINARY_PART]);
        write_number(stream, "wavenumber", certificate->eigenpairs->symmetry.wavenumber);
    }
    (void)fprintf(stream, "</FieldData>\n<Piece Extent=\"%s\">\n<Points>\n", extent);
    for (int index = 0; index < picture->count; index++) {
        (void)fprintf(stream,
                      "<DataArray type=\"Float32\" Name=\"%s\" NumberOfComponents=\"3\" "
                      "format=\"appended\" offset=\"%zu\"/>\n%s",
                      picture->vectors[index].name,
                      (size_t)(index * (sizeof block_bytes + block_bytes)),
                      index == 0 ? "</Points>\n<PointData Vectors=\"U\">\n" : "");
    }
    (void)fputs("</PointData>\n</Piece>\n</StructuredGrid>\n<AppendedData encoding=\"raw\">\n_",
                stream);
}

/* Writes Cartesian components on the half plane at the azimuth phi, with r varying fastest. */
static void write_half_plane(FILE *stream, const SpectralGrid *grid, const Vector *vector,
                             double phi) {
    const size_t points = grid->radial * grid->angular;
    const double complex wave = cexp(I * vector->wavenumber * phi);
    for (size_t j = 0; j < grid->angular; j++) {
        const double sine = sin(grid->theta[j]);
        const double cosine = cos(grid->theta[j]);
        for (size_t i = 0; i < grid->radial; i++) {
            double u[3];
            for (size_t c = 0; c < 3; c++) {
                const double *value = vector->values.values + c * points + i * grid->angular + j;
                u[c] = creal(wave * vector->factor[c] * (value[0] + I * value[3 * points]));
            }
            const double outward = u[0] * sine + u[1] * cosine;
            const float cartesian[3] = {(float)(outward * cos(phi) - u[2] * sin(phi)),
                                        (float)(outward * sin(phi) + u[2] * cos(phi)),
                                        (float)(u[0] * cosine - u[1] * sine)};
            (void)fwrite(cartesian, sizeof cartesian, 1, stream);
        }
    }
}

static PetscErrorCode write_file(const char *path, const Picture *picture,
                                 const Certificate *certificate, const ExportGrid *grid,
                                 const char *command) {
    AtomicFile file;
    Error error;
    CHECK_COMMON(atomic_file_open(&file, path, &error), PETSC_ERR_SYS, error);
    const uint64_t block_bytes = 3 * sizeof(float) * picture->meridian.radial *
                                 picture->meridian.angular * (grid->azimuthal + 1);
    write_header(file.stream, picture, certificate, grid, block_bytes, command);
    for (int index = 0; index < picture->count; index++) {
        (void)fwrite(&block_bytes, sizeof block_bytes, 1, file.stream);
        for (int k = 0; k <= grid->azimuthal; k++) {
            /* The last half plane repeats the first exactly, so that the ball has no crack. */
            const double phi = k < grid->azimuthal ? 2 * M_PI * k / grid->azimuthal : 0;
            write_half_plane(file.stream, &picture->meridian, &picture->vectors[index], phi);
        }
    }
    (void)fputs("\n</AppendedData>\n</VTKFile>\n", file.stream);
    CHECK_COMMON(atomic_file_commit(&file, &error), PETSC_ERR_SYS, error);
    return 0;
}

PetscErrorCode export_certificate(const char *path, const char *source, const ExportGrid *grid,
                                  const char *command) {
    Certificate certificate;
    char digest[65];
    Error error;
    PetscCall(check_grid(grid));
    CHECK_COMMON(certificate_read(&certificate, digest, source, &error), PETSC_ERR_FILE_READ,
                 error);
    if (certificate_is_poisson(&certificate)) {
        certificate_destroy(&certificate);
        SETERRQ(PETSC_COMM_SELF, PETSC_ERR_USER_INPUT,
                "%s: a certificate of the Poisson model has no velocity to export", source);
    }

    /* The radii are evenly spaced. The angles crowd toward the equator, where the jet is. */
    double t[MAX_CELLS_ALONG + 1];
    double theta[MAX_CELLS_ALONG + 1];
    Picture picture = {.meridian = {grid->radial + 1, grid->polar + 1, t, theta, NULL, NULL}};
    PetscCall(append(&picture, (Vector){"position", .factor = {1}}));
    for (int j = 0; j <= grid->polar; j++) {
        const double x = (2.0 * j - grid->polar) / grid->polar;
        theta[j] = M_PI_2 * (1 + x * (0.25 + 0.75 * x * x));
        for (int i = 0; i <= grid->radial; i++) {
            const double r = grid->radius * i / grid->radial;
            t[i] = certificate.kappa / hypot(certificate.kappa, r);
            picture.vectors->values.values[i * picture.meridian.angular + j] = r;
        }
    }
    for (int k = 0; k < certificate.profile_count; k++) {
        const StoredProfile *profile = &certificate.profiles[k];
        PetscCall(add_field(&picture, &certificate, k, &profile->field, profile->symmetry, true));
    }
    for (int k = 0; k < certificate.eigenpair_count; k++) {
        const StoredEigenpair *pair = &certificate.eigenpairs[k];
        PetscCall(add_field(&picture, &certificate, k, &pair->field, pair->symmetry, false));
    }
    PetscCall(write_file(path, &picture, &certificate, grid, command));
    for (int index = 0; index < picture.count; index++) {
        array_destroy(&picture.vectors[index].values);
    }
    certificate_destroy(&certificate);
    return 0;
}
