#include "solver/search/journal.h"

#include <jansson.h>
#include <string.h>
#include <unistd.h>

#include "common/atomic_file.h"
#include "common/escape.h"
#include "common/progress.h"
#include "solver/far_field/far_field.h"

static const char CHECKPOINT_KIND[] = "leray search checkpoint";

enum { CHECKPOINT_FORMAT = 1, HISTORY_FORMAT = 1, FIRST_CAPACITY = 64 };

PetscErrorCode journal_append(Journal *journal, const JournalEntry *entry) {
    PetscFunctionBeginUser;
    if (journal->count == journal->capacity) {
        JournalEntry *larger = NULL;
        journal->capacity = PetscMax(FIRST_CAPACITY, 2 * journal->capacity);
        PetscCall(PetscMalloc1(journal->capacity, &larger));
        PetscCall(PetscArraycpy(larger, journal->entries, journal->count));
        PetscCall(PetscFree(journal->entries));
        journal->entries = larger;
    }
    journal->entries[journal->count++] = *entry;
    PetscFunctionReturn(0);
}

PetscErrorCode journal_destroy(Journal *journal) {
    PetscFunctionBeginUser;
    PetscCall(PetscFree(journal->entries));
    *journal = (Journal){0};
    PetscFunctionReturn(0);
}

FarField journal_far_field(const JournalEntry *entry) {
    FarField far_field = {0};
    memcpy(&far_field.coefficient[1], entry->coefficient, sizeof entry->coefficient);
    return far_field;
}

/* Jansson's constructors pass a NULL on, so one check at the top finds any lack of memory. */
static json_t *append(json_t *list, json_t *item) {
    if (json_array_append_new(list, item) != 0) {
        json_decref(list);
        return NULL;
    }
    return list;
}

static json_t *pack_numbers(const double *numbers, int count) {
    json_t *list = json_array();
    for (int index = 0; index < count; index++) {
        list = append(list, json_real(numbers[index]));
    }
    return list;
}

static bool unpack_numbers(double *numbers, int count, const json_t *list) {
    bool valid = json_array_size(list) == (size_t)count;
    for (int index = 0; valid && index < count; index++) {
        valid = json_is_number(json_array_get(list, index));
        numbers[index] = json_number_value(json_array_get(list, index));
    }
    return valid;
}

/* The options that decide the path. The limits and the last mesh may change between runs. */
static json_t *pack_options(const SearchOptions *options) {
    return json_pack("{s:o, s:f, s:f, s:b}", "start",
                     pack_numbers(&options->start.coefficient[1], options->degrees), "target",
                     options->target, "gamma", options->first_gamma, "ball",
                     options->domain == FEM_BALL);
}

static bool write_checkpoint(const SearchOptions *options, const Journal *journal, Error *error) {
    json_t *steps = json_array();
    for (int index = 0; index < journal->count; index++) {
        const JournalEntry *entry = &journal->entries[index];
        steps = append(steps,
                       json_pack("{s:i, s:f, s:f, s:f, s:o, s:o}", "level", entry->level, "gamma",
                                 entry->gamma, "lambda", entry->lambda, "next", entry->next_lambda,
                                 "coefficients", pack_numbers(entry->coefficient, options->degrees),
                                 "gradient", pack_numbers(entry->gradient, options->degrees)));
    }
    json_t *root =
        json_pack("{s:s, s:i, s:s, s:o, s:o}", "kind", CHECKPOINT_KIND, "format", CHECKPOINT_FORMAT,
                  "version", LERAY_VERSION, "options", pack_options(options), "steps", steps);
    char *text = json_dumps(root, 0);
    const bool written = text != NULL
                             ? atomic_file_write(options->checkpoint, text, strlen(text), error)
                             : error_set(error, "out of memory for the checkpoint");
    free(text);
    json_decref(root);
    return written;
}

/* The cells `version` and `command` of the history's first row. */
static void write_origin(FILE *stream, const char *command) {
    char text[4096];
    escape_text(text, sizeof text, command != NULL ? command : "");
    (void)fputs("," LERAY_VERSION ",\"", stream);
    for (const char *letter = text; *letter != '\0'; letter++) {
        (void)fprintf(stream, *letter == '"' ? "%c\"" : "%c", *letter);
    }
    (void)fputc('"', stream);
}

static bool write_history(const SearchOptions *options, const Journal *journal, Error *error) {
    static const char *const LEVEL_NAMES[LEVEL_COUNT] = {"coarse", "medium", "final"};
    AtomicFile file;
    if (!atomic_file_open(&file, options->history, error)) {
        return false;
    }
    (void)fputs("step,lambda,next_lambda,gamma,strain,curvature,mesh,format", file.stream);
    for (int degree = 1; degree <= options->degrees; degree++) {
        (void)fprintf(file.stream, ",c%d", degree);
    }
    (void)fputs(",version,command", file.stream);
    for (int index = 0; index < journal->count; index++) {
        const JournalEntry *entry = &journal->entries[index];
        const FarField far_field = journal_far_field(entry);
        double strain = 0;
        double curvature = 0;
        far_field_bounds(&strain, &curvature, &far_field);
        (void)fprintf(file.stream, "\n%d,%.8f,%.8f,%.8g,%.8g,%.8g,%s,%d", index, entry->lambda,
                      entry->next_lambda, entry->gamma, strain, curvature,
                      LEVEL_NAMES[entry->level], HISTORY_FORMAT);
        for (int degree = 1; degree <= options->degrees; degree++) {
            (void)fprintf(file.stream, ",%.10g", far_field.coefficient[degree]);
        }
        if (index == 0) {
            write_origin(file.stream, options->command);
        } else {
            (void)fputs(",,", file.stream);
        }
    }
    (void)fputc('\n', file.stream);
    return atomic_file_commit(&file, error);
}

PetscErrorCode journal_save(MPI_Comm communicator, const SearchOptions *options,
                            const Journal *journal) {
    int rank = 0;
    Error error;
    PetscFunctionBeginUser;
    PetscCallMPI(MPI_Comm_rank(communicator, &rank));
    if (rank == 0) {
        PetscCheck((options->checkpoint == NULL || write_checkpoint(options, journal, &error)) &&
                       (options->history == NULL || write_history(options, journal, &error)),
                   PETSC_COMM_SELF, PETSC_ERR_FILE_WRITE, "%s", error.message);
    }
    PetscFunctionReturn(0);
}

static bool unpack_entry(JournalEntry *entry, int degrees, json_t *step) {
    json_t *coefficients = NULL;
    json_t *gradient = NULL;
    *entry = (JournalEntry){0};
    return json_unpack(step, "{s:i, s:F, s:F, s:F, s:o, s:o}", "level", &entry->level, "gamma",
                       &entry->gamma, "lambda", &entry->lambda, "next", &entry->next_lambda,
                       "coefficients", &coefficients, "gradient", &gradient) == 0 &&
           entry->level >= 0 && entry->level < LEVEL_COUNT && entry->gamma > 0 &&
           unpack_numbers(entry->coefficient, degrees, coefficients) &&
           unpack_numbers(entry->gradient, degrees, gradient);
}

static PetscErrorCode read_checkpoint(const SearchOptions *options, Journal *journal) {
    json_t *root = json_load_file(options->checkpoint, 0, NULL);
    json_t *wanted = pack_options(options);
    json_t *recorded = NULL;
    json_t *steps = NULL;
    const char *kind = "";
    int format = 0;
    PetscFunctionBeginUser;
    bool valid = json_unpack(root, "{s:s, s:i, s:o, s:o}", "kind", &kind, "format", &format,
                             "options", &recorded, "steps", &steps) == 0 &&
                 strcmp(kind, CHECKPOINT_KIND) == 0 && format == CHECKPOINT_FORMAT;
    const bool same_search = valid && json_equal(recorded, wanted);
    if (valid && !same_search) {
        progress_note("search: the checkpoint is of a search with other options; starting afresh");
    }
    for (size_t index = 0; valid && same_search && index < json_array_size(steps); index++) {
        JournalEntry entry;
        valid = unpack_entry(&entry, options->degrees, json_array_get(steps, index));
        PetscCall(journal_append(journal, &entry));
    }
    json_decref(wanted);
    json_decref(root);
    PetscCheck(valid, PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED,
               "%s is not a search checkpoint of format %d. Remove it, or name another with "
               "--checkpoint",
               options->checkpoint, CHECKPOINT_FORMAT);
    PetscFunctionReturn(0);
}

PetscErrorCode journal_load(MPI_Comm communicator, const SearchOptions *options, Journal *journal) {
    int rank = 0;
    PetscFunctionBeginUser;
    PetscCallMPI(MPI_Comm_rank(communicator, &rank));
    if (rank == 0 && options->checkpoint != NULL && access(options->checkpoint, F_OK) == 0) {
        PetscCall(read_checkpoint(options, journal));
    }
    PetscCallMPI(MPI_Bcast(&journal->count, 1, MPI_INT, 0, communicator));
    if (rank != 0) {
        journal->capacity = journal->count;
        PetscCall(PetscMalloc1(journal->capacity, &journal->entries));
    }
    PetscCallMPI(MPI_Bcast(journal->entries, journal->count * (int)sizeof(JournalEntry), MPI_BYTE,
                           0, communicator));
    PetscFunctionReturn(0);
}
