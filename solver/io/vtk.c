#include "solver/io/vtk.h"

#include "common/version.h"
#include "solver/failure.h"
#include "solver/io/atomic_file.h"

#include <errno.h>

enum { VTK_QUADRILATERAL = 9, VTK_HEXAHEDRON = 12 };

/* The blocks of an unstructured grid that follow its arrays. */
enum { CONNECTIVITY, OFFSETS, TYPES, CELL_BLOCKS };

typedef struct {
    const VtkLattice *lattice;
    FILE *stream;
    bool structured;
    int layers, corners, blocks;
    uint64_t points, cells;
} Writer;

static uint64_t block_bytes(const Writer *writer, int block) {
    const int count = writer->lattice->array_count;
    if (block < count) {
        return writer->points * writer->lattice->arrays[block].components * sizeof(float);
    }
    const uint64_t numbers = writer->cells * (block - count == CONNECTIVITY ? writer->corners : 1);
    return numbers * (block - count == TYPES ? sizeof(uint8_t) : sizeof(int32_t));
}

/* The blocks are stored last first. In the other order meshio, which renumbers their offsets one by
 * one, can take one block for another. */
static void declare(const Writer *writer, int block, const char *type, const char *name,
                    int components) {
    size_t offset = 0;
    for (int later = block + 1; later < writer->blocks; later++) {
        offset += sizeof(uint64_t) + block_bytes(writer, later);
    }
    (void)fprintf(writer->stream, "<DataArray type=\"%s\" Name=\"%s\" ", type, name);
    if (components > 1) {
        (void)fprintf(writer->stream, "NumberOfComponents=\"%d\" ", components);
    }
    (void)fprintf(writer->stream, "format=\"appended\" offset=\"%zu\"/>\n", offset);
}

/* A string is the numbers of its bytes, so no character needs escaping. meshio refuses the type
 * String, so an unstructured grid declares plain bytes. */
static void write_text(const Writer *writer, const char *name, const char *text) {
    const bool string = writer->structured;
    (void)fprintf(writer->stream, "<%s Name=\"%s\" NumberOfTuples=\"%zu\" format=\"ascii\">",
                  string ? "Array type=\"String\"" : "DataArray type=\"UInt8\"", name,
                  string ? 1 : strlen(text));
    for (; *text; text++) {
        (void)fprintf(writer->stream, "%d ", string ? (signed char)*text : (unsigned char)*text);
    }
    (void)fputs(string ? "0</Array>\n" : "</DataArray>\n", writer->stream);
}

static void write_field_data(const Writer *writer) {
    const VtkLattice *lattice = writer->lattice;
    (void)fputs("<FieldData>\n", writer->stream);
    write_text(writer, "command", lattice->command);
    write_text(writer, "leray_version", LERAY_VERSION);
    write_text(writer, "leray_commit", version_commit());
    for (int k = 0; k < lattice->number_count; k++) {
        (void)fprintf(writer->stream,
                      "<DataArray type=\"Float64\" Name=\"%s\" NumberOfTuples=\"1\" "
                      "format=\"ascii\">%.17g</DataArray>\n",
                      lattice->numbers[k].name, lattice->numbers[k].value);
    }
    (void)fputs("</FieldData>\n", writer->stream);
}

static void write_header(const Writer *writer) {
    const VtkLattice *lattice = writer->lattice;
    const VtkArray *arrays = lattice->arrays;
    const char *type = writer->structured ? "StructuredGrid" : "UnstructuredGrid";
    FILE *stream = writer->stream;
    char extent[64];
    (void)snprintf(extent, sizeof extent, "0 %d 0 %d 0 %d", lattice->cells[0], lattice->cells[1],
                   lattice->cells[2]);
    (void)fprintf(stream,
                  "<?xml version=\"1.0\"?>\n<VTKFile type=\"%s\" version=\"1.0\" "
                  "byte_order=\"%s\" header_type=\"UInt64\">\n",
                  type, __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "BigEndian" : "LittleEndian");
    if (writer->structured) {
        (void)fprintf(stream, "<%s WholeExtent=\"%s\">\n", type, extent);
        write_field_data(writer);
        (void)fprintf(stream, "<Piece Extent=\"%s\">\n", extent);
    } else {
        (void)fprintf(stream, "<%s>\n", type);
        write_field_data(writer);
        (void)fprintf(stream, "<Piece NumberOfPoints=\"%zu\" NumberOfCells=\"%zu\">\n",
                      (size_t)writer->points, (size_t)writer->cells);
    }
    (void)fputs("<Points>\n", stream);
    declare(writer, 0, "Float32", arrays[0].name, 3);
    (void)fprintf(stream, "</Points>\n<PointData %s=\"%s\">\n",
                  arrays[1].components == 3 ? "Vectors" : "Scalars", arrays[1].name);
    for (int k = 1; k < lattice->array_count; k++) {
        declare(writer, k, "Float32", arrays[k].name, arrays[k].components);
    }
    (void)fputs("</PointData>\n", stream);
    if (!writer->structured) {
        (void)fputs("<Cells>\n", stream);
        declare(writer, lattice->array_count + CONNECTIVITY, "Int32", "connectivity", 1);
        declare(writer, lattice->array_count + OFFSETS, "Int32", "offsets", 1);
        declare(writer, lattice->array_count + TYPES, "UInt8", "types", 1);
        (void)fputs("</Cells>\n", stream);
    }
    (void)fprintf(stream, "</Piece>\n</%s>\n<AppendedData encoding=\"raw\">\n_", type);
}

static void write_corners(const Writer *writer, int32_t cell) {
    const int *cells = writer->lattice->cells;
    const int32_t row = cells[0] + 1;
    const int32_t first = cell % cells[0] + cell / cells[0] % cells[1] * row;
    const int32_t around[4] = {first, first + 1, first + row + 1, first + row};
    int32_t corners[8];
    for (int k = 0; k < writer->corners; k++) {
        const int32_t layer = (cell / cells[0] / cells[1] + k / 4) % writer->layers;
        corners[k] = layer * row * (cells[1] + 1) + around[k % 4];
    }
    (void)fwrite(corners, sizeof *corners, writer->corners, writer->stream);
}

static void write_cells(const Writer *writer, int which) {
    for (int32_t cell = 0; cell < (int32_t)writer->cells; cell++) {
        const int32_t end = (cell + 1) * writer->corners;
        if (which == CONNECTIVITY) {
            write_corners(writer, cell);
        } else if (which == OFFSETS) {
            (void)fwrite(&end, sizeof end, 1, writer->stream);
        } else {
            (void)fputc(writer->corners == 8 ? VTK_HEXAHEDRON : VTK_QUADRILATERAL, writer->stream);
        }
    }
}

static void write_block(const Writer *writer, int block) {
    const VtkLattice *lattice = writer->lattice;
    const uint64_t bytes = block_bytes(writer, block);
    (void)fwrite(&bytes, sizeof bytes, 1, writer->stream);
    if (block >= lattice->array_count) {
        write_cells(writer, block - lattice->array_count);
        return;
    }
    const VtkArray *array = &lattice->arrays[block];
    for (int layer = 0; layer < writer->layers; layer++) {
        const bool seam = lattice->closed && layer == lattice->cells[2];
        array->write_layer(writer->stream, array->source, seam ? 0 : layer);
    }
}

/* An output that the user may not write is bad input. */
static PetscErrorCode open_output(IoAtomicFile *file, const char *path) {
    Error error;
    const bool opened = io_atomic_open(file, path, &error);
    const bool forbidden = errno == EACCES || errno == EPERM || errno == EROFS;
    CHECK_COMMON(opened, forbidden ? PETSC_ERR_FILE_OPEN : PETSC_ERR_SYS, error);
    return 0;
}

PetscErrorCode vtk_write(const char *path, const VtkLattice *lattice, bool structured) {
    const int *cells = lattice->cells;
    IoAtomicFile file;
    Error error;
    PetscCall(open_output(&file, path));
    Writer writer = {lattice,
                     file.stream,
                     structured,
                     .layers = cells[2] + (structured || !lattice->closed),
                     .corners = cells[2] > 0 ? 8 : 4,
                     .blocks = lattice->array_count + (structured ? 0 : CELL_BLOCKS)};
    writer.points = (uint64_t)(cells[0] + 1) * (cells[1] + 1) * writer.layers;
    writer.cells = (uint64_t)cells[0] * cells[1] * PetscMax(cells[2], 1);
    write_header(&writer);
    for (int block = writer.blocks - 1; block >= 0; block--) {
        write_block(&writer, block);
    }
    (void)fputs("\n</AppendedData>\n</VTKFile>\n", file.stream);
    CHECK_COMMON(io_atomic_commit(&file, &error), PETSC_ERR_SYS, error);
    return 0;
}

/* XML has no way to write what is not UTF-8, most control characters, U+FFFE and U+FFFF. */
static bool xml_can_hold(const char *text) {
    json_t *valid = json_string(text);
    bool holds = valid && !strstr(text, "\xef\xbf\xbe") && !strstr(text, "\xef\xbf\xbf");
    json_decref(valid);
    for (; *text; text++) {
        holds &= (unsigned char)*text >= ' ' || strchr("\t\n\r", *text);
    }
    return holds;
}

PetscErrorCode vtk_series_folder(char folder[PETSC_MAX_PATH_LEN], const char *path) {
    static const char ending[] = ".frames";
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    const char *end = path + strlen(path) - strlen(".pvd");
    const bool verbatim = xml_can_hold(name);
    size_t length = 0;
    for (const char *at = path; at < end; at++) {
        CHECK_INPUT(length + strlen("%00") + sizeof ending <= PETSC_MAX_PATH_LEN,
                    "the output's name is too long");
        if (verbatim || at < name || (*at >= ' ' && *at <= '~')) {
            folder[length++] = *at;
        } else {
            length += (size_t)snprintf(folder + length, sizeof "%00", "%%%02X", (unsigned char)*at);
        }
    }
    memcpy(folder + length, ending, sizeof ending);
    return 0;
}

PetscErrorCode vtk_write_series(const char *path, const char *folder, const json_t *times) {
    IoAtomicFile file;
    Error error;
    PetscCall(open_output(&file, path));
    (void)fputs("<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n"
                "<Collection>\n",
                file.stream);
    for (size_t k = 0; k < json_array_size(times); k++) {
        (void)fprintf(file.stream, "<DataSet timestep=\"%.12g\" file=\"",
                      json_number_value(json_array_get(times, k)));
        for (const char *letter = folder; *letter; letter++) {
            (void)fprintf(file.stream, strchr("<>&\"\t\n\r", *letter) ? "&#%d;" : "%c", *letter);
        }
        (void)fprintf(file.stream, VTK_FRAME "\"/>\n", "", k);
    }
    (void)fputs("</Collection>\n</VTKFile>\n", file.stream);
    CHECK_COMMON(io_atomic_commit(&file, &error), PETSC_ERR_SYS, error);
    return 0;
}
