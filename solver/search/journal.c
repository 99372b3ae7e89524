#include "solver/search/journal.h"

#include <jansson.h>
#include <unistd.h>

#include "common/escape.h"
#include "common/progress.h"
#include "common/version.h"
#include "solver/failure.h"
#include "solver/io/atomic_file.h"
#include "solver/io/checkpoint.h"

const char *const JOURNAL_MESHES[LEVEL_COUNT] = {"coarse", "medium", "final"};

static const IoCheckpointLabel LABEL = {.kind = "search", .version = 1, .key = NULL};

/* A stored step is a row of these four numbers, the coefficients and the gradient. The stored
 * options are those that decide the path: target, first gamma, domain, and then the start. */
enum { STEP_LEVEL, STEP_GAMMA, STEP_LAMBDA, STEP_NEXT, STEP_HEAD };
enum { OPTIONS_HEAD = 3, HISTORY_FORMAT = 1 };

PetscErrorCode journal_append(Journal *journal, const JournalEntry *entry) {
    PetscCall(PetscRealloc((journal->count + 1) * sizeof *entry, &journal->entries));
    journal->entries[journal->count++] = *entry;
    return 0;
}

FarField journal_far_field(const JournalEntry *entry) {
    FarField far_field = {0};
    memcpy(&far_field.coefficient[1], entry->coefficient, sizeof entry->coefficient);
    return far_field;
}

static void pack_options(double numbers[OPTIONS_HEAD + SEARCH_MAX_DEGREES],
                         const SearchOptions *options) {
    numbers[0] = options->target;
    numbers[1] = options->first_gamma;
    numbers[2] = options->fem.domain == FEM_BALL;
    memcpy(&numbers[OPTIONS_HEAD], &options->start.coefficient[1],
           options->degrees * sizeof *numbers);
}

/* The options that are not numbers. It is empty for the search of release 1.0. */
static const char *make_key(char key[FEM_MAX_TEXT], const SearchOptions *options) {
    (void)snprintf(key, FEM_MAX_TEXT, "%s%s", options->objective == SEARCH_SPEED ? "speed " : "",
                   options->fem.wavenumbers != NULL ? options->fem.wavenumbers : "");
    return key;
}

static PetscErrorCode write_checkpoint(const SearchOptions *options, const Journal *journal) {
    const size_t degrees = options->degrees;
    double numbers[OPTIONS_HEAD + SEARCH_MAX_DEGREES];
    Array steps = {1, journal->count, STEP_HEAD + 2 * degrees, NULL};
    IoCheckpoint *checkpoint = NULL;
    PetscCall(PetscMalloc1(steps.rows * steps.columns, &steps.values));
    for (size_t index = 0; index < steps.rows; index++) {
        const JournalEntry *entry = &journal->entries[index];
        const double head[STEP_HEAD] = {entry->level, entry->gamma, entry->lambda,
                                        entry->next_lambda};
        double *row = &steps.values[index * steps.columns];
        memcpy(row, head, sizeof head);
        memcpy(&row[STEP_HEAD], entry->coefficient, degrees * sizeof *row);
        memcpy(&row[STEP_HEAD + degrees], entry->gradient, degrees * sizeof *row);
    }
    pack_options(numbers, options);
    char key[FEM_MAX_TEXT];
    PetscCall(io_checkpoint_create(
        &(IoCheckpointLabel){LABEL.kind, LABEL.version, make_key(key, options)}, &checkpoint));
    PetscCall(io_checkpoint_put_numbers(checkpoint, "options", OPTIONS_HEAD + degrees, numbers));
    PetscCall(io_checkpoint_put_array(checkpoint, "steps", &steps));
    PetscCall(io_checkpoint_write(checkpoint, options->checkpoint));
    PetscCall(io_checkpoint_destroy(&checkpoint));
    return PetscFree(steps.values);
}

/* The cells `version`, `command` and `commit` of the history's first row. */
static void write_origin(FILE *stream, const char *command) {
    char text[4096];
    escape_text(text, sizeof text, command != NULL ? command : "");
    (void)fputs("," LERAY_VERSION ",\"", stream);
    for (const char *letter = text; *letter != '\0'; letter++) {
        (void)fprintf(stream, *letter == '"' ? "%c\"" : "%c", *letter);
    }
    (void)fprintf(stream, "\",%s", version_commit());
}

static bool write_history(const SearchOptions *options, const Journal *journal, Error *error) {
    IoAtomicFile file;
    if (!io_atomic_open(&file, options->history, error)) {
        return false;
    }
    (void)fputs("step,lambda,next_lambda,gamma,strain,curvature,mesh,format", file.stream);
    for (int degree = 1; degree <= options->degrees; degree++) {
        (void)fprintf(file.stream, ",c%d", degree);
    }
    (void)fputs(",version,command,commit", file.stream);
    for (int index = 0; index < journal->count; index++) {
        const JournalEntry *entry = &journal->entries[index];
        const FarField far_field = journal_far_field(entry);
        double strain = 0;
        double curvature = 0;
        far_field_bounds(&strain, &curvature, &far_field);
        (void)fprintf(file.stream, "\n%d,%.8f,%.8f,%.8g,%.8g,%.8g,%s,%d", index, entry->lambda,
                      entry->next_lambda, entry->gamma, strain, curvature,
                      JOURNAL_MESHES[entry->level], HISTORY_FORMAT);
        for (int degree = 1; degree <= options->degrees; degree++) {
            (void)fprintf(file.stream, ",%.10g", far_field.coefficient[degree]);
        }
        if (index == 0) {
            write_origin(file.stream, options->command);
        } else {
            (void)fputs(",,,", file.stream);
        }
    }
    (void)fputc('\n', file.stream);
    return io_atomic_commit(&file, error);
}

PetscErrorCode journal_save(MPI_Comm communicator, const SearchOptions *options,
                            const Journal *journal) {
    int rank = 0;
    Error error;
    PetscCallMPI(MPI_Comm_rank(communicator, &rank));
    if (rank == 0 && options->checkpoint != NULL) {
        PetscCall(write_checkpoint(options, journal));
    }
    CHECK_COMMON(rank != 0 || options->history == NULL || write_history(options, journal, &error),
                 PETSC_ERR_FILE_WRITE, error);
    return 0;
}

static bool unpack_numbers(double *numbers, size_t count, const json_t *list) {
    bool valid = json_array_size(list) == count;
    for (size_t index = 0; valid && index < count; index++) {
        valid = json_is_number(json_array_get(list, index));
        numbers[index] = json_number_value(json_array_get(list, index));
    }
    return valid;
}

/* Converts the JSON file of release 1.0 to the two arrays. */
static bool read_released(const char *path, Array *options, Array *steps) {
    json_t *root = json_load_file(path, 0, NULL);
    json_t *start = json_object_get(json_object_get(root, "options"), "start");
    json_t *list = json_object_get(root, "steps");
    const size_t degrees = json_array_size(start);
    const char *kind = "";
    int format = 0;
    int ball = 0;
    bool valid = array_create(options, 1, 1, OPTIONS_HEAD + degrees) &&
                 array_create(steps, 1, json_array_size(list), STEP_HEAD + 2 * degrees) &&
                 json_unpack(root, "{s:s, s:i, s:{s:F, s:F, s:b}}", "kind", &kind, "format",
                             &format, "options", "target", &options->values[0], "gamma",
                             &options->values[1], "ball", &ball) == 0 &&
                 strcmp(kind, "leray search checkpoint") == 0 && format == 1 &&
                 unpack_numbers(&options->values[OPTIONS_HEAD], degrees, start);
    for (size_t index = 0; valid && index < steps->rows; index++) {
        json_t *step = json_array_get(list, index);
        double *row = &steps->values[index * steps->columns];
        options->values[2] = ball;
        valid =
            json_unpack(step, "{s:F, s:F, s:F, s:F}", "level", &row[STEP_LEVEL], "gamma",
                        &row[STEP_GAMMA], "lambda", &row[STEP_LAMBDA], "next",
                        &row[STEP_NEXT]) == 0 &&
            unpack_numbers(&row[STEP_HEAD], degrees, json_object_get(step, "coefficients")) &&
            unpack_numbers(&row[STEP_HEAD + degrees], degrees, json_object_get(step, "gradient"));
    }
    json_decref(root);
    return valid;
}

static PetscErrorCode read_checkpoint(const SearchOptions *options, Journal *journal) {
    const size_t degrees = options->degrees;
    double wanted[OPTIONS_HEAD + SEARCH_MAX_DEGREES];
    Array recorded = {0};
    Array steps = {0};
    char key[FEM_MAX_TEXT];
    bool valid = true;
    bool same = *make_key(key, options) == '\0';
    if (io_checkpoint_is_hdf5(options->checkpoint)) {
        IoCheckpoint *checkpoint = NULL;
        PetscCall(io_checkpoint_read(options->checkpoint, &LABEL, &checkpoint));
        const char *stored = io_checkpoint_text(checkpoint, "key");
        same = stored != NULL && strcmp(stored, key) == 0;
        recorded = io_checkpoint_take_array(checkpoint, "options");
        steps = io_checkpoint_take_array(checkpoint, "steps");
        PetscCall(io_checkpoint_destroy(&checkpoint));
    } else {
        valid = read_released(options->checkpoint, &recorded, &steps);
    }
    pack_options(wanted, options);
    same = same && valid && recorded.columns == OPTIONS_HEAD + degrees &&
           steps.columns == STEP_HEAD + 2 * degrees;
    for (size_t index = 0; same && index < recorded.columns; index++) {
        same = recorded.values[index] == wanted[index];
    }
    if (valid && !same) {
        progress_note("search: the checkpoint is of a search with other options; starting afresh");
    }
    for (size_t index = 0; valid && same && index < steps.rows; index++) {
        const double *row = &steps.values[index * steps.columns];
        valid = row[STEP_LEVEL] >= 0 && row[STEP_LEVEL] < LEVEL_COUNT && row[STEP_GAMMA] > 0;
        JournalEntry entry = {.level = valid ? (int)row[STEP_LEVEL] : 0,
                              .gamma = row[STEP_GAMMA],
                              .lambda = row[STEP_LAMBDA],
                              .next_lambda = row[STEP_NEXT]};
        memcpy(entry.coefficient, &row[STEP_HEAD], degrees * sizeof *row);
        memcpy(entry.gradient, &row[STEP_HEAD + degrees], degrees * sizeof *row);
        PetscCall(journal_append(journal, &entry));
    }
    array_destroy(&recorded);
    array_destroy(&steps);
    PetscCheck(valid, PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED,
               "%s is not a search checkpoint. Remove it, or name another with --checkpoint",
               options->checkpoint);
    return 0;
}

PetscErrorCode journal_load(MPI_Comm communicator, const SearchOptions *options, Journal *journal) {
    int rank = 0;
    PetscCallMPI(MPI_Comm_rank(communicator, &rank));
    if (rank == 0 && options->checkpoint != NULL && access(options->checkpoint, F_OK) == 0) {
        PetscCall(read_checkpoint(options, journal));
    }
    PetscCallMPI(MPI_Bcast(&journal->count, 1, MPI_INT, 0, communicator));
    if (rank != 0) {
        PetscCall(PetscMalloc1(journal->count, &journal->entries));
    }
    PetscCallMPI(MPI_Bcast(journal->entries, journal->count * (int)sizeof(JournalEntry), MPI_BYTE,
                           0, communicator));
    return 0;
}
