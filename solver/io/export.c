#include "solver/io/export.h"

#include "common/atomic_file.h"
#include "solver/spectral/spectral.h"

#include <math.h>
#include <stdint.h>

enum { MAX_CELLS_ALONG = 2048, MAX_POINTS = 50000000 };

/* The vector fields of the file, in its order. */
enum { POSITION, PROFILE, PROFILE_VORTICITY, EIGENFUNCTION, EIGENFUNCTION_VORTICITY, VECTOR_COUNT };
static const char *const names[VECTOR_COUNT] = {"position", "U", "U_vorticity", "v", "v_vorticity"};

/* Spherical components on the meridional grid: three tables for each vector field. */
typedef struct {
    SpectralGrid grid;
    Array vectors;
} Meridian;

static double *component(const Meridian *meridian, int vector, int index) {
    return meridian->vectors.values +
           (size_t)(3 * vector + index) * meridian->grid.radial * meridian->grid.angular;
}

bool export_grid_validate(const ExportGrid *grid, Error *error) {
    if (!(grid->radius >= 1e-3 && grid->radius <= 1e6)) {
        return error_set(error, "the radius must lie between 0.001 and 1e6");
    }
    if (grid->radial < 1 || grid->radial > MAX_CELLS_ALONG || grid->polar < 2 ||
        grid->polar > MAX_CELLS_ALONG) {
        return error_set(error, "the grid needs 1 to %d radial cells and 2 to %d polar ones",
                         MAX_CELLS_ALONG, MAX_CELLS_ALONG);
    }
    if (grid->azimuthal != 0 && (grid->azimuthal < 3 || grid->azimuthal > MAX_CELLS_ALONG)) {
        return error_set(error, "the grid needs 3 to %d azimuthal cells, or 0 for a half plane",
                         MAX_CELLS_ALONG);
    }
    if ((grid->radial + 1.0) * (grid->polar + 1.0) * (grid->azimuthal + 1.0) > MAX_POINTS) {
        return error_set(error, "the grid has more than %d points", MAX_POINTS);
    }
    return true;
}

/* Fills the velocity `vector` and the vorticity that follows it. */
static bool sample_field(Meridian *meridian, int vector, const Draft *certificate, Error *error) {
    const SpectralGrid *grid = &meridian->grid;
    const Fields *fields = vector == PROFILE ? &certificate->profile : &certificate->eigenfunction;
    const FarField *far_field = vector == PROFILE ? &certificate->far_field : NULL;
    Parity parity = vector == PROFILE ? PARITY_EVEN : PARITY_ODD;
    size_t size = grid->radial * grid->angular;
    Array gradient;
    if (!array_create(&gradient, 3, 3, size)) {
        return error_set(error, "out of memory");
    }
    bool sampled = spectral_evaluate_velocity(component(meridian, vector, 0), fields, 0, 1, parity,
                                              far_field, certificate->kappa, grid, error) &&
                   spectral_evaluate_gradient(gradient.values, fields, 0, parity, far_field,
                                              certificate->kappa, grid, error);
    for (int a = 0; sampled && a < 3; a++) {
        int b = (a + 1) % 3;
        int c = (a + 2) % 3;
        double *vorticity = component(meridian, vector + 1, a);
        for (size_t i = 0; i < size; i++) {
            vorticity[i] =
                gradient.values[(3 * c + b) * size + i] - gradient.values[(3 * b + c) * size + i];
        }
    }
    array_destroy(&gradient);
    return sampled;
}

/* The radii are evenly spaced. The angles crowd toward the equator, where the jet is. */
static void place_nodes(Meridian *meridian, double *t, double *theta, const ExportGrid *grid,
                        double kappa) {
    for (int j = 0; j <= grid->polar; j++) {
        double x = (2.0 * j - grid->polar) / grid->polar;
        theta[j] = M_PI_2 * (1 + x * (0.25 + 0.75 * x * x));
    }
    double *radii = component(meridian, POSITION, 0);
    for (int i = 0; i <= grid->radial; i++) {
        double r = grid->radius * i / grid->radial;
        t[i] = kappa / hypot(kappa, r);
        for (int j = 0; j <= grid->polar; j++) {
            *radii++ = r;
        }
    }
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

static void write_declaration(FILE *stream, int vector, uint64_t block_bytes) {
    (void)fprintf(stream,
                  "<DataArray type=\"Float32\" Name=\"%s\" NumberOfComponents=\"3\" "
                  "format=\"appended\" offset=\"%zu\"/>\n",
                  names[vector], (size_t)(vector * (sizeof block_bytes + block_bytes)));
}

static void write_header(FILE *stream, const Draft *certificate, const ExportGrid *grid,
                         int vector_count, uint64_t block_bytes, const char *command) {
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
    if (certificate->has_eigenpair) {
        (void)fprintf(stream,
                      "<DataArray type=\"Float64\" Name=\"lambda\" NumberOfTuples=\"1\" "
                      "format=\"ascii\">%.17g</DataArray>\n",
                      certificate->lambda);
    }
    (void)fprintf(stream, "</FieldData>\n<Piece Extent=\"%s\">\n<Points>\n", extent);
    write_declaration(stream, POSITION, block_bytes);
    (void)fputs("</Points>\n<PointData Vectors=\"U\">\n", stream);
    for (int vector = PROFILE; vector < vector_count; vector++) {
        write_declaration(stream, vector, block_bytes);
    }
    (void)fputs("</PointData>\n</Piece>\n</StructuredGrid>\n<AppendedData encoding=\"raw\">\n_",
                stream);
}

/* Writes Cartesian components on the half plane at the azimuth phi, with r varying fastest. */
static void write_half_plane(FILE *stream, const Meridian *meridian, int vector, double phi) {
    const SpectralGrid *grid = &meridian->grid;
    for (size_t j = 0; j < grid->angular; j++) {
        double sine = sin(grid->theta[j]);
        double cosine = cos(grid->theta[j]);
        for (size_t i = 0; i < grid->radial; i++) {
            double radial = component(meridian, vector, 0)[i * grid->angular + j];
            double polar = component(meridian, vector, 1)[i * grid->angular + j];
            double swirl = component(meridian, vector, 2)[i * grid->angular + j];
            double outward = radial * sine + polar * cosine;
            const float cartesian[3] = {(float)(outward * cos(phi) - swirl * sin(phi)),
                                        (float)(outward * sin(phi) + swirl * cos(phi)),
                                        (float)(radial * cosine - polar * sine)};
            (void)fwrite(cartesian, sizeof cartesian, 1, stream);
        }
    }
}

static bool write_file(const char *path, const Meridian *meridian, const Draft *certificate,
                       const ExportGrid *grid, const char *command, Error *error) {
    AtomicFile file;
    if (!atomic_file_open(&file, path, error)) {
        return false;
    }
    int vector_count = certificate->has_eigenpair ? VECTOR_COUNT : EIGENFUNCTION;
    uint64_t block_bytes =
        3 * sizeof(float) * meridian->grid.radial * meridian->grid.angular * (grid->azimuthal + 1);
    write_header(file.stream, certificate, grid, vector_count, block_bytes, command);
    for (int vector = 0; vector < vector_count; vector++) {
        (void)fwrite(&block_bytes, sizeof block_bytes, 1, file.stream);
        for (int k = 0; k <= grid->azimuthal; k++) {
            /* The last half plane repeats the first exactly, so that the ball has no crack. */
            double phi = k < grid->azimuthal ? 2 * M_PI * k / grid->azimuthal : 0;
            write_half_plane(file.stream, meridian, vector, phi);
        }
    }
    (void)fputs("\n</AppendedData>\n</VTKFile>\n", file.stream);
    return atomic_file_commit(&file, error);
}

bool export_structured_grid(const char *path, const Draft *certificate, const ExportGrid *grid,
                            const char *command, Error *error) {
    if (!export_grid_validate(grid, error)) {
        return false;
    }
    double t[MAX_CELLS_ALONG + 1];
    double theta[MAX_CELLS_ALONG + 1];
    Meridian meridian = {.grid = {(size_t)grid->radial + 1, (size_t)grid->polar + 1, t, theta}};
    if (!array_create(&meridian.vectors, 3 * (size_t)VECTOR_COUNT, meridian.grid.radial,
                      meridian.grid.angular)) {
        return error_set(error, "out of memory");
    }
    place_nodes(&meridian, t, theta, grid, certificate->kappa);
    bool written = sample_field(&meridian, PROFILE, certificate, error) &&
                   (!certificate->has_eigenpair ||
                    sample_field(&meridian, EIGENFUNCTION, certificate, error)) &&
                   write_file(path, &meridian, certificate, grid, command, error);
    array_destroy(&meridian.vectors);
    return written;
}
