#include "solver/batch/plan.h"

#include "solver/batch/stamp.h"
#include "solver/failure.h"
#include "solver/far_field/source.h"

#include <ctype.h>
#include <errno.h>
#include <fts.h>

enum { STEM_SIZE = 100, NAME_SIZE = 160 };

PetscErrorCode plan_add_source(Plan *plan, const char *source) {
    for (int i = 0; i < plan->source_count; i++) {
        if (strcmp(plan->sources[i], source) == 0) {
            return 0;
        }
    }
    CHECK_INPUT(plan->source_count < PLAN_MAX_CASES, "a batch has at most %d cases",
                PLAN_MAX_CASES);
    return PetscStrallocpy(source, &plan->sources[plan->source_count++]);
}

PetscErrorCode plan_add_list(Plan *plan, const char *path) {
    const char *slash = strrchr(path, '/');
    char *text = NULL;
    PetscCall(far_field_text_read(&text, path));
    for (char *rest = text, *line = NULL; (line = strsep(&rest, "\n"));) {
        line += strspn(line, " \t\"");
        size_t length = strlen(line);
        while (length > 0 && strchr(" \t\",;", line[length - 1])) {
            line[--length] = '\0';
        }
        if (length > 0 && line[0] != '#') {
            const bool relative = slash && line[0] != '/' && isnan(far_field_sigma(line));
            char source[2 * PATH_MAX];
            (void)snprintf(source, sizeof source, "%.*s%s", relative ? (int)(slash + 1 - path) : 0,
                           path, line);
            PetscCall(plan_add_source(plan, source));
        }
    }
    return PetscFree(text);
}

/* To ten digits, so that a step such as 0.1 gives the same case in every range. */
static double round_amplitude(double amplitude) {
    char text[32];
    (void)snprintf(text, sizeof text, "%.10g", amplitude);
    return strtod(text, NULL);
}

/* Returns how many amplitudes there are, or 0 if the text is neither a list nor a range. */
static size_t parse_amplitudes(double values[PLAN_MAX_CASES], const char *text) {
    char separator = strchr(text, ':') ? ':' : ',';
    size_t count = 0;
    for (char *end = NULL; !end || *end; text = end + 1) {
        double value = strtod(text, &end);
        if (end == text || !isfinite(value) || (*end && *end != separator) ||
            count == PLAN_MAX_CASES) {
            return 0;
        }
        values[count++] = round_amplitude(value);
    }
    if (separator == ',') {
        return count;
    }
    if (count != 3 || values[2] < 2 || values[2] > PLAN_MAX_CASES ||
        values[2] != floor(values[2])) {
        return 0;
    }
    double first = values[0];
    double last = values[1];
    count = (size_t)values[2];
    for (size_t i = 0; i < count; i++) {
        double sum = first * (double)(count - 1 - i) + last * (double)i;
        values[i] = round_amplitude(sum / (double)(count - 1));
    }
    return count;
}

/* The file's name without folder and extension, in characters that every file system takes. */
static void make_stem(char stem[STEM_SIZE], const char *source) {
    const char *slash = strrchr(source, '/');
    const char *name = slash ? slash + 1 : source;
    const char *dot = isnan(far_field_sigma(source)) ? strrchr(name, '.') : NULL;
    size_t length = dot && dot > name ? (size_t)(dot - name) : strlen(name);
    if (length >= STEM_SIZE) {
        length = STEM_SIZE - 1;
        while (length > 0 && ((unsigned char)name[length] & 0xc0) == 0x80) {
            length--;
        }
    }
    for (size_t i = 0; i < length; i++) {
        unsigned char byte = (unsigned char)name[i];
        stem[i] = byte > 0x7f || isalnum(byte) || strchr("._+-", byte) ? name[i] : '-';
    }
    stem[length] = '\0';
}

/* Cases of one name each get a mark made from their source, whatever their order in the plan. */
static void separate_namesakes(Plan *plan) {
    bool shared[PLAN_MAX_CASES] = {false};
    for (int i = 0; i < plan->count; i++) {
        Case *subject = &plan->cases[i];
        for (int j = i + 1; j < plan->count; j++) {
            if (strcasecmp(subject->name, plan->cases[j].name) == 0) {
                shared[i] = shared[j] = true;
            }
        }
        if (shared[i]) {
            const size_t length = strlen(subject->name);
            (void)snprintf(subject->name + length, NAME_SIZE - length, "~%.10s",
                           batch_digest_text(subject->source).hexadecimal);
        }
    }
}

PetscErrorCode plan_complete(Plan *plan, const char *amplitudes) {
    double values[PLAN_MAX_CASES] = {1};
    const size_t count = amplitudes ? parse_amplitudes(values, amplitudes) : 1;
    const size_t total = count * (size_t)plan->source_count;
    CHECK_INPUT(
        count > 0,
        "the amplitudes '%s' are neither a list A,B,... nor a range FIRST:LAST:COUNT with a "
        "whole COUNT from 2 to %d",
        amplitudes, PLAN_MAX_CASES);
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < i; j++) {
            CHECK_INPUT(values[i] != values[j], "the amplitude %.10g occurs twice", values[i]);
        }
    }
    CHECK_INPUT(total > 0 && total <= PLAN_MAX_CASES,
                "there are %zu cases, and a batch takes from 1 to %d%s", total, PLAN_MAX_CASES,
                total ? "" : "; name a far field, or a list with --list");
    for (size_t i = 0; i < total; i++) {
        Case *next = &plan->cases[plan->count++];
        char stem[STEM_SIZE];
        *next = (Case){.source = plan->sources[i / count], .amplitude = values[i % count]};
        make_stem(stem, next->source);
        PetscCall(PetscMalloc1(NAME_SIZE, &next->name));
        (void)snprintf(next->name, NAME_SIZE, next->amplitude == 1 ? "case-%s" : "case-%s-x%.10g",
                       stem, next->amplitude);
    }
    separate_namesakes(plan);
    return 0;
}

static int compare_entries(const FTSENT **left, const FTSENT **right) {
    return strcmp((*left)->fts_name, (*right)->fts_name);
}

/* A folder that cannot be read is an error, so that no certificate goes unchecked unseen. */
static PetscErrorCode visit(Plan *plan, const FTSENT *entry, const char *root) {
    const int kind = entry->fts_info;
    const bool is_folder = kind == FTS_D || kind == FTS_DP || kind == FTS_DC;
    const char *dot = strrchr(entry->fts_name, '.');
    PetscCheck(kind != FTS_DNR && kind != FTS_ERR && kind != FTS_NS, PETSC_COMM_SELF,
               PETSC_ERR_FILE_OPEN, "cannot read %s: %s", entry->fts_path,
               strerror(entry->fts_errno));
    CHECK_INPUT(is_folder || entry->fts_level > 0,
                "%s is not a folder; for one file, run leray-verify", root);
    if (!is_folder && entry->fts_name[0] != '.' && dot &&
        (strcasecmp(dot, ".h5") == 0 || strcasecmp(dot, ".hdf5") == 0)) {
        const char *name = entry->fts_path + strlen(root);
        PetscCall(plan_add_source(plan, entry->fts_path));
        Case *next = &plan->cases[plan->count];
        next->source = plan->sources[plan->count++];
        PetscCall(PetscStrallocpy(name + (*name == '/'), &next->name));
    }
    return 0;
}

PetscErrorCode plan_find_certificates(Plan *plan, const char *folder) {
    char root[PATH_MAX + 2];
    PetscErrorCode code = 0;
    (void)snprintf(root, sizeof root, "%s%s", folder[0] == '-' ? "./" : "", folder);
    FTS *tree = fts_open((char *[]){root, NULL}, FTS_LOGICAL, compare_entries);
    PetscCheck(tree, PETSC_COMM_SELF, PETSC_ERR_FILE_OPEN, "cannot read %s: %s", folder,
               strerror(errno));
    for (const FTSENT *entry = NULL; code == 0 && (entry = fts_read(tree));) {
        code = visit(plan, entry, root);
    }
    (void)fts_close(tree);
    PetscCall(code);
    CHECK_INPUT(plan->count > 0, "there is no file *.h5 in or below %s", folder);
    return 0;
}

PetscErrorCode plan_destroy(Plan *plan) {
    while (plan->source_count > 0) {
        plan->source_count--;
        PetscCall(PetscFree(plan->sources[plan->source_count]));
    }
    while (plan->count > 0) {
        plan->count--;
        PetscCall(PetscFree(plan->cases[plan->count].name));
    }
    return 0;
}
