#include "solver/certify/store.h"

#include "common/certificate_layout.h"
#include "solver/failure.h"
#include "solver/io/checkpoint.h"
#include "solver/io/folder.h"

#include <dirent.h>
#include <fnmatch.h>
#include <stddef.h>
#include <unistd.h>

enum { CLAIM_CHECKPOINT_VERSION = 1 };

static const char *const PARTS[] = {[STORE_FIELD] = "field", [STORE_WITNESS] = "witness"};

// clang-format off
#define FIGURE(name, member) {"figures/" name, offsetof(Record, member)}
static const struct {
    const char *name;
    size_t offset;
} FIGURES[] = {
    FIGURE("kappa", kappa),             FIGURE("residual", residual),
    FIGURE("speed", greatest_speed),    FIGURE("R0", constants.radius),
    FIGURE("eta1", constants.eta1),     FIGURE("eta2", constants.eta2),
    FIGURE("supQ", constants.supremum), FIGURE("cutoff", constants.cutoff),
    FIGURE("modes", constants.modes),   FIGURE("rank", constants.rank),
    FIGURE("K5", constants.k5),         FIGURE("K6", constants.k6),
    FIGURE("K7", constants.k7),         FIGURE("g0", constants.g0),
    FIGURE("g1", constants.g1),         FIGURE("M0", constants.m0)};
// clang-format on

/* A checkpoint that is being written or read. The same calls do both, so they cannot disagree. */
typedef struct {
    char path[PETSC_MAX_PATH_LEN];
    char key[sizeof(Store){0}.problem + STORE_KEY_SIZE];
    IoCheckpointLabel label;
    IoCheckpoint *checkpoint;
    bool writing;
} File;

PetscErrorCode store_open(Store *store, const char *output, const FarField *far_field,
                          const char *subject) {
    const int length = snprintf(store->folder, PATH_MAX, "%s" CERTIFY_FOLDER_SUFFIX, output);
    CHECK_INPUT(length < PATH_MAX - 2 * STORE_NAME_SIZE, "the name of the output is too long");
    size_t used = (size_t)snprintf(store->problem, sizeof store->problem, "%.400s", subject);
    for (int degree = 1; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        const double even = far_field->coefficient[degree];
        const double odd = far_field->odd[degree];
        if (even != 0 || odd != 0) {
            used += (size_t)snprintf(store->problem + used, sizeof store->problem - used,
                                     "; %d %.17g %.17g", degree, even, odd);
        }
    }
    return 0;
}

/* A NULL key matches any. */
static void describe(File *file, const Store *store, const char *name, StorePart part,
                     const char *key) {
    *file = (File){.label = {PARTS[part], CLAIM_CHECKPOINT_VERSION, key ? file->key : NULL}};
    (void)PetscSNPrintf(file->path, sizeof file->path, "%s/%s.%s", store->folder, name,
                        PARTS[part]);
    (void)snprintf(file->key, sizeof file->key, "%s; %s", store->problem, key ? key : "");
}

/* Numbers that are absent from a file keep their values. */
static PetscErrorCode pass_numbers(File *file, const char *name, size_t count, double *numbers) {
    if (file->writing) {
        return io_checkpoint_put_numbers(file->checkpoint, name, count, numbers);
    }
    if (!io_checkpoint_array(file->checkpoint, name)) {
        return 0;
    }
    return io_checkpoint_get_numbers(file->checkpoint, name, count, numbers);
}

/* The walk names the parts of the one claim /claims/0/..., and a checkpoint claim/... */
static LayoutPath entry_name(const char *group, const char *name) {
    LayoutPath path;
    (void)snprintf(path.text, sizeof path.text, "claim/%.64s%.24s", group + strlen("/claims/0/"),
                   name);
    return path;
}

static bool pass_attribute(Walk *walk, const char *group, const char *name, double *value,
                           bool is_integer) {
    (void)is_integer;
    const PetscErrorCode code = pass_numbers(walk->context, entry_name(group, name).text, 1, value);
    return code == 0 || error_set(walk->error, "%s", failure_message(code));
}

static bool pass_dataset(Walk *walk, const LayoutDataset *dataset) {
    File *file = walk->context;
    const LayoutPath name = entry_name(dataset->path, "");
    if (!file->writing) {
        *dataset->array = io_checkpoint_take_array(file->checkpoint, name.text);
        return true;
    }
    const PetscErrorCode code =
        io_checkpoint_put_array(file->checkpoint, name.text, dataset->array);
    return code == 0 || error_set(walk->error, "%s", failure_message(code));
}

/* A claim has the layout that it has in a certificate, so a new kind needs nothing here. */
static PetscErrorCode pass_claim(File *file, StoredClaim *claim) {
    Certificate alone = {.count = 1, .claims = claim};
    Error error;
    Walk walk = {pass_attribute, pass_dataset, file, .error = &error};
    int kind = (int)claim->kind;
    bool valid = layout_integer(&walk, "/claims/0/", "kind", &kind, 0, CLAIM_KINDS - 1);
    claim->kind = (ClaimKind)kind;
    valid = valid && layout_walk_claim(&walk, &alone, 0);
    PetscCheck(valid, PETSC_COMM_SELF, file->writing ? PETSC_ERR_SYS : PETSC_ERR_FILE_UNEXPECTED,
               "%s: %s", file->path, error.message);
    return 0;
}

static PetscErrorCode pass_record(File *file, Record *record) {
    double strong = record->strong;
    for (size_t k = 0; k < sizeof FIGURES / sizeof *FIGURES; k++) {
        double *figure = (double *)((char *)record + FIGURES[k].offset);
        PetscCall(pass_numbers(file, FIGURES[k].name, 1, figure));
    }
    PetscCall(pass_numbers(file, "figures/anchor", SIGNATURE_SIZE, record->anchor));
    PetscCall(pass_numbers(file, "figures/strong", 1, &strong));
    record->strong = strong != 0;
    return pass_claim(file, &record->claim);
}

PetscErrorCode store_put(const Store *store, const char *name, StorePart part, const char *key,
                         const Record *record) {
    File file;
    Record walked = *record;
    walked.claim.profile = 0;
    walked.claim.rests_on = (Array){0};
    describe(&file, store, name, part, key);
    file.writing = true;
    PetscCall(io_folder_make(store->folder));
    PetscCall(io_checkpoint_create(&file.label, &file.checkpoint));
    PetscCall(pass_record(&file, &walked));
    PetscCall(io_checkpoint_write(file.checkpoint, file.path));
    return io_checkpoint_destroy(&file.checkpoint);
}

PetscErrorCode store_find(Record *record, bool *found, const Store *store, const char *name,
                          StorePart part, const char *key) {
    File file;
    *record = (Record){0};
    describe(&file, store, name, part, key);
    PetscCall(io_checkpoint_resume(file.path, &file.label, &file.checkpoint));
    *found = file.checkpoint != NULL;
    if (*found) {
        PetscCall(pass_record(&file, record));
    }
    return io_checkpoint_destroy(&file.checkpoint);
}

PetscErrorCode store_get(Record *record, const Store *store, const char *name, StorePart part) {
    File file;
    *record = (Record){0};
    describe(&file, store, name, part, NULL);
    PetscCall(io_checkpoint_read(file.path, &file.label, &file.checkpoint));
    PetscCall(pass_record(&file, record));
    return io_checkpoint_destroy(&file.checkpoint);
}

bool store_has(const Store *store, const char *name, StorePart part) {
    File file;
    describe(&file, store, name, part, NULL);
    return access(file.path, F_OK) == 0;
}

/* Counts the files that match a pattern, and removes them if asked to. */
static int sweep(const Store *store, const char *pattern, bool removes) {
    int count = 0;
    DIR *folder = opendir(store->folder);
    if (!folder) {
        return 0;
    }
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
        if (fnmatch(pattern, entry->d_name, 0) == 0) {
            count++;
            if (removes) {
                (void)unlinkat(dirfd(folder), entry->d_name, 0);
            }
        }
    }
    (void)closedir(folder);
    return count;
}

bool store_has_witnesses(const Store *store) {
    return sweep(store, "*.witness", false) > 0;
}

void store_remove(const Store *store) {
    static const char *const patterns[] = {"*.witness", "*.witness.partial[0-9]*", "*.field",
                                           "*.field.partial[0-9]*"};
    for (size_t k = 0; k < sizeof patterns / sizeof *patterns; k++) {
        sweep(store, patterns[k], true);
    }
    (void)rmdir(store->folder);
}
