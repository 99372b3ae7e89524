#include "solver/batch/plan.h"

#include "solver/batch/digest.h"
#include "solver/failure.h"
#include "solver/far_field/text_file.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char family[] = "guillod-sverak:";

static bool is_built_in(const char *source) {
    return strncmp(source, family, strlen(family)) == 0;
}

bool plan_add_source(Plan *plan, const char *source, Error *error) {
    for (size_t i = 0; i < plan->source_count; i++) {
        if (strcmp(plan->sources[i], source) == 0) {
            return true;
        }
    }
    if (plan->source_count == PLAN_MAX_CASES) {
        return error_set(error, "a batch has at most %d cases", PLAN_MAX_CASES);
    }
    if (!plan->sources) {
        plan->sources = calloc(PLAN_MAX_CASES, sizeof *plan->sources);
    }
    char *copy = plan->sources ? strdup(source) : NULL;
    if (!copy) {
        return error_set(error, "out of memory");
    }
    plan->sources[plan->source_count++] = copy;
    return true;
}

bool plan_add_list(Plan *plan, const char *path, Error *error) {
    char *text = NULL;
    const PetscErrorCode code = text_file_read(&text, path);
    bool valid = code == 0 || error_set(error, "%s", failure_message(code));
    const char *slash = strrchr(path, '/');
    for (char *rest = text; valid && rest;) {
        char *line = strsep(&rest, "\n");
        line += strspn(line, " \t\"");
        size_t length = strlen(line);
        while (length > 0 && strchr(" \t\",;", line[length - 1])) {
            line[--length] = '\0';
        }
        if (length == 0 || line[0] == '#') {
            continue;
        }
        int folder = slash && line[0] != '/' && !is_built_in(line) ? (int)(slash + 1 - path) : 0;
        char *source = NULL;
        if (asprintf(&source, "%.*s%s", folder, path, line) < 0) {
            valid = error_set(error, "out of memory");
        } else {
            valid = plan_add_source(plan, source, error);
            free(source);
        }
    }
    (void)PetscFree(text);
    return valid;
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

enum { STEM_SIZE = 100 };

/* The file's name without folder and extension, in characters that every file system takes. */
static void make_stem(char stem[STEM_SIZE], const char *source) {
    const char *slash = strrchr(source, '/');
    const char *name = slash ? slash + 1 : source;
    const char *dot = is_built_in(source) ? NULL : strrchr(name, '.');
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

static int compare_names(const void *left, const void *right) {
    return strcasecmp((*(Case *const *)left)->name, (*(Case *const *)right)->name);
}

/* Cases of one name each get a mark made from their source, whatever their order in the plan. */
static bool separate_namesakes(Plan *plan, Error *error) {
    Case **sorted = calloc(plan->count, sizeof(Case *));
    if (!sorted) {
        return error_set(error, "out of memory");
    }
    for (size_t i = 0; i < plan->count; i++) {
        sorted[i] = &plan->cases[i];
    }
    qsort(sorted, plan->count, sizeof(Case *), compare_names);
    for (size_t first = 0, end = 1; first < plan->count; first = end++) {
        while (end < plan->count && compare_names(&sorted[first], &sorted[end]) == 0) {
            end++;
        }
        for (size_t i = first; i < end && end - first > 1; i++) {
            Digest mark = digest_words((const char *[]){sorted[i]->source, NULL});
            size_t length = strlen(sorted[i]->name);
            (void)snprintf(sorted[i]->name + length, sizeof sorted[i]->name - length, "~%.10s",
                           mark.hexadecimal);
        }
    }
    free(sorted);
    return true;
}

bool plan_complete(Plan *plan, const char *amplitudes, Error *error) {
    double values[PLAN_MAX_CASES] = {1};
    size_t count = amplitudes ? parse_amplitudes(values, amplitudes) : 1;
    if (count == 0) {
        return error_set(error,
                         "the amplitudes '%s' are neither a list A,B,... nor a range "
                         "FIRST:LAST:COUNT with a whole COUNT from 2 to %d",
                         amplitudes, PLAN_MAX_CASES);
    }
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < i; j++) {
            if (values[i] == values[j]) {
                return error_set(error, "the amplitude %.10g occurs twice", values[i]);
            }
        }
    }
    size_t total = count * plan->source_count;
    if (total == 0 || total > PLAN_MAX_CASES) {
        return error_set(error, "there are %zu cases, and a batch takes from 1 to %d%s", total,
                         PLAN_MAX_CASES, total ? "" : "; name a far field, or a list with --list");
    }
    plan->cases = calloc(total, sizeof *plan->cases);
    if (!plan->cases) {
        return error_set(error, "out of memory");
    }
    for (plan->count = 0; plan->count < total; plan->count++) {
        Case *next = &plan->cases[plan->count];
        char stem[STEM_SIZE];
        next->source = plan->sources[plan->count / count];
        next->amplitude = values[plan->count % count];
        make_stem(stem, next->source);
        (void)snprintf(next->name, sizeof next->name,
                       next->amplitude == 1 ? "case-%s" : "case-%s-x%.10g", stem, next->amplitude);
    }
    return separate_namesakes(plan, error);
}

void plan_destroy(Plan *plan) {
    for (size_t i = 0; i < plan->source_count; i++) {
        free(plan->sources[i]);
    }
    free(plan->sources);
    free(plan->cases);
    *plan = (Plan){0};
}
