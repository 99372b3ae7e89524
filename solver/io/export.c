#include "solver/io/export.h"

#include "common/progress.h"
#include "solver/failure.h"
#include "solver/io/fields.h"
#include "solver/io/folder.h"
#include "solver/io/history.h"
#include "solver/io/vtk.h"

#include <errno.h>
#include <sys/stat.h>

enum { MAX_CELLS_ALONG = 2048, MAX_POINTS = 50000000 };
enum { NAME_SIZE = 32, USUAL_AZIMUTHAL = 32, CELLS_PER_WAVE = 16 };
enum { MOST_FIELDS = 16, MOST_VECTORS = 1 + 2 * MOST_FIELDS + 4 * MOST_FIELDS }; /* of each kind */

typedef struct Picture Picture;

/* One vector field of the file: the real part of sum_c factor_c values_c e_c exp(i m phi). */
typedef struct {
    char name[2 * NAME_SIZE];
    int wavenumber;
    double complex factor[3];
    Array values; /* both parts of the spherical components, on the meridian */
    const Picture *picture;
} Vector;

struct Picture {
    IoExportGrid grid;
    SpectralGrid meridian;
    double t[MAX_CELLS_ALONG + 1], theta[MAX_CELLS_ALONG + 1];
    int count;
    Vector vectors[MOST_VECTORS]; /* the first is the position */
};

static PetscErrorCode check_grid(const IoExportGrid *grid) {
    CHECK_INPUT(grid->radius >= 1e-3 && grid->radius <= 1e6,
                "the radius must lie between 0.001 and 1e6");
    CHECK_INPUT(grid->radial >= 1 && grid->radial <= MAX_CELLS_ALONG && grid->polar >= 2 &&
                    grid->polar <= MAX_CELLS_ALONG,
                "the grid needs 1 to %d radial cells and 2 to %d polar ones", MAX_CELLS_ALONG,
                MAX_CELLS_ALONG);
    CHECK_INPUT(grid->azimuthal == 0 ||
                    (grid->azimuthal >= 3 && grid->azimuthal <= MAX_CELLS_ALONG),
                "the grid needs 3 to %d azimuthal cells, or 0 for a half plane", MAX_CELLS_ALONG);
    CHECK_INPUT((grid->radial + 1.0) * (grid->polar + 1.0) * (grid->azimuthal + 1.0) <= MAX_POINTS,
                "the grid has more than %d points", MAX_POINTS);
    return 0;
}

/* Appends a vector field of zeros. */
static PetscErrorCode append(Picture *picture, Vector vector) {
    CHECK_MEMORY(
        array_create(&vector.values, 6, picture->meridian.radial, picture->meridian.angular),
        vector.name);
    vector.picture = picture;
    picture->vectors[picture->count++] = vector;
    return 0;
}

static void keep_first(Picture *picture, int count) {
    while (picture->count > count) {
        array_destroy(&picture->vectors[--picture->count].values);
    }
}

/* The radii are evenly spaced. The angles crowd toward the equator, where the jet is. */
static PetscErrorCode begin(Picture *picture, IoExportGrid grid, int usual_azimuthal) {
    grid.azimuthal = grid.azimuthal == IO_EXPORT_AUTOMATIC ? usual_azimuthal : grid.azimuthal;
    PetscCall(check_grid(&grid));
    picture->grid = grid;
    picture->meridian =
        (SpectralGrid){grid.radial + 1, grid.polar + 1, picture->t, picture->theta, NULL, NULL};
    PetscCall(append(picture, (Vector){"position", .factor = {1}}));
    for (int j = 0; j <= grid.polar; j++) {
        const double x = (2.0 * j - grid.polar) / grid.polar;
        picture->theta[j] = M_PI_2 * (1 + x * (0.25 + 0.75 * x * x));
        for (int i = 0; i <= grid.radial; i++) {
            picture->vectors->values.values[i * picture->meridian.angular + j] =
                grid.radius * i / grid.radial;
        }
    }
    return 0;
}

/* Adds a field's velocity and vorticity, and for a complex field their imaginary parts. The field
 * is destroyed. */
static PetscErrorCode add_field(Picture *picture, const char *name, SpectralField **field) {
    const SpectralSpace *space = spectral_field_space(*field);
    const int wavenumber = space->symmetry.wavenumber;
    const IoExportGrid *grid = &picture->grid;
    for (int i = 0; i <= grid->radial; i++) {
        picture->t[i] = space->kappa / hypot(space->kappa, grid->radius * i / grid->radial);
    }
    for (int which = 0; which < 2 * space->parts; which++) {
        const bool curl = which % 2;
        Vector vector = {.wavenumber = wavenumber};
        (void)snprintf(vector.name, sizeof vector.name, "%s%s%s", name,
                       which / 2 ? "_imaginary" : "", curl ? "_vorticity" : "");
        for (int c = 0; c < 3; c++) {
            vector.factor[c] = (which / 2 ? -I : 1) * (wavenumber && (c == 2) != curl ? I : 1);
        }
        PetscCall(append(picture, vector));
        PetscCall(spectral_field_evaluate(picture->vectors[picture->count - 1].values.values,
                                          *field, curl ? SPECTRAL_VORTICITY : SPECTRAL_VELOCITY,
                                          &picture->meridian));
    }
    return spectral_field_destroy(field);
}

/* Writes Cartesian components on one half plane, with r varying fastest. */
static void write_half_plane(FILE *stream, const void *source, int layer) {
    const Vector *vector = source;
    const SpectralGrid *grid = &vector->picture->meridian;
    const double phi = layer > 0 ? 2 * M_PI * layer / vector->picture->grid.azimuthal : 0;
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

static PetscErrorCode write_picture(const char *path, bool structured, const Picture *picture,
                                    int count, const VtkNumber *numbers, const char *command) {
    const IoExportGrid *grid = &picture->grid;
    VtkArray arrays[MOST_VECTORS];
    for (int k = 0; k < picture->count; k++) {
        arrays[k] = (VtkArray){picture->vectors[k].name, 3, write_half_plane, &picture->vectors[k]};
    }
    const VtkLattice lattice = {.cells = {grid->radial, grid->polar, grid->azimuthal},
                                .closed = grid->azimuthal > 0,
                                .array_count = picture->count,
                                .number_count = count,
                                .arrays = arrays,
                                .numbers = numbers,
                                .command = command};
    return vtk_write(path, &lattice, structured);
}

/* The first of a kind has the bare name, and the others a number from 2 on. */
static const char *numbered(char name[NAME_SIZE], const char *stem, int index, const char *ending) {
    if (index == 0) {
        (void)snprintf(name, NAME_SIZE, "%s%s", stem, ending);
    } else {
        (void)snprintf(name, NAME_SIZE, "%s%d%s", stem, index + 1, ending);
    }
    return name;
}

static PetscErrorCode add_fields(Picture *picture, Certificate *certificate, ClaimKind kind,
                                 const char *stem) {
    const StoredClaim *claim = NULL;
    for (int k = 0; (claim = certificate_find(certificate, kind, k)); k++) {
        SpectralField *field = NULL;
        char name[NAME_SIZE];
        PetscCall(io_fields_load(&field, certificate, (int)(claim - certificate->claims)));
        PetscCall(add_field(picture, numbered(name, stem, k, ""), &field));
    }
    return 0;
}

static PetscErrorCode write_certificate(const char *path, bool structured, Picture *picture,
                                        Certificate *certificate, const IoExportGrid *grid,
                                        const char *command) {
    CHECK_INPUT(!certificate_find(certificate, CLAIM_PROFILE, MOST_FIELDS) &&
                    !certificate_find(certificate, CLAIM_EIGENPAIR, MOST_FIELDS),
                "a picture holds at most %d profiles and %d eigenfunctions", MOST_FIELDS,
                MOST_FIELDS);
    char labels[3 * MOST_FIELDS][NAME_SIZE];
    VtkNumber numbers[3 * MOST_FIELDS];
    int count = 0;
    int azimuthal = USUAL_AZIMUTHAL;
    const StoredClaim *pair = NULL;
    for (int k = 0; (pair = certificate_find(certificate, CLAIM_EIGENPAIR, k)); k++, count += 3) {
        azimuthal = PetscMax(azimuthal, CELLS_PER_WAVE * pair->symmetry.wavenumber);
        numbers[count] =
            (VtkNumber){numbered(labels[count], "lambda", k, ""), pair->lambda[REAL_PART]};
        numbers[count + 1] = (VtkNumber){numbered(labels[count + 1], "lambda", k, "_imaginary"),
                                         pair->lambda[IMAGINARY_PART]};
        numbers[count + 2] = (VtkNumber){numbered(labels[count + 2], "wavenumber", k, ""),
                                         pair->symmetry.wavenumber};
    }
    PetscCall(begin(picture, *grid, azimuthal));
    if (certificate_is_poisson(certificate)) {
        Error error;
        CHECK_COMMON(certificate_load(certificate, 0, &error), PETSC_ERR_FILE_READ, error);
        return export_poisson(path, structured, &certificate->claims->poisson, grid->radial,
                              command);
    }
    PetscCall(add_fields(picture, certificate, CLAIM_PROFILE, "U"));
    PetscCall(add_fields(picture, certificate, CLAIM_EIGENPAIR, "v"));
    return write_picture(path, structured, picture, count, numbers, command);
}

PetscErrorCode io_export_certificate(const char *path, bool structured, const char *source,
                                     const IoExportGrid *grid, const char *command) {
    Certificate certificate;
    Picture picture = {0};
    PetscCall(io_fields_open(&certificate, NULL, source));
    const PetscErrorCode code =
        write_certificate(path, structured, &picture, &certificate, grid, command);
    keep_first(&picture, 0);
    certificate_destroy(&certificate);
    return code;
}

static PetscErrorCode add_file(Picture *picture, const char *name, const char *folder,
                               const char *file) {
    char path[PETSC_MAX_PATH_LEN];
    SpectralField *field = NULL;
    PetscCall(io_folder_join(path, folder, file));
    PetscCall(io_fields_read(path, &field, NULL, NULL));
    return add_field(picture, name, &field);
}

/* A frame holds the flow U and its departure w from the profile, each with its vorticity. */
static PetscErrorCode write_frames(const char *frames, Picture *picture, const char *source,
                                   const json_t *names, const json_t *times, const char *command) {
    enum { FLOW = 1, DEPARTURE = 3 };
    for (size_t k = 0; k < json_array_size(names); k++) {
        keep_first(picture, FLOW);
        PetscCall(add_file(picture, "U", source, json_string_value(json_array_get(names, k))));
        PetscCall(add_file(picture, "w", source, IO_HISTORY_PROFILE));
        for (int curl = 0; curl < 2; curl++) {
            const Array *flow = &picture->vectors[FLOW + curl].values;
            double *values = picture->vectors[DEPARTURE + curl].values.values;
            for (size_t p = 0; p < array_size(flow); p++) {
                values[p] = flow->values[p] - values[p];
            }
        }
        char path[2 * PETSC_MAX_PATH_LEN];
        (void)snprintf(path, sizeof path, VTK_FRAME, frames, k);
        PetscCheck(mkdir(frames, 0777) == 0 || errno == EEXIST, PETSC_COMM_SELF,
                   PETSC_ERR_FILE_OPEN, "cannot make the folder %s: %s", frames, strerror(errno));
        PetscCall(write_picture(
            path, false, picture, 1,
            &(VtkNumber){"TimeValue", json_number_value(json_array_get(times, k))}, command));
        progress_step("frames", (long)k + 1, (long)json_array_size(names));
    }
    return 0;
}

PetscErrorCode io_export_evolution(const char *path, const char *source, const IoExportGrid *grid,
                                   const char *command) {
    char frames[PETSC_MAX_PATH_LEN];
    PetscCall(vtk_series_folder(frames, path));
    json_t *index = NULL;
    PetscCall(io_history_read(&index, source));
    const json_t *times = json_object_get(index, "times");
    Picture picture = {0};
    const char *slash = strrchr(frames, '/');
    PetscErrorCode code = begin(&picture, *grid, 0);
    code = code ? code
                : write_frames(frames, &picture, source, json_object_get(index, "snapshots"), times,
                               command);
    code = code ? code : vtk_write_series(path, slash ? slash + 1 : frames, times);
    keep_first(&picture, 0);
    json_decref(index);
    return code;
}
