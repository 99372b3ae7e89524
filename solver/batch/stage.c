#include "solver/batch/stage.h"

#include "common/atomic_file.h"
#include "solver/batch/child.h"
#include "solver/batch/digest.h"

#include <ctype.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

enum { STAMP_FORMAT = 1 };

void words_add(Words *words, const char *word) {
    if (words->count == WORDS_MAX) {
        words->overflowed = true;
    } else {
        words->word[words->count++] = word;
    }
}

void words_append(Words *words, const Words *more) {
    words->overflowed |= more->overflowed;
    for (int i = 0; i < more->count; i++) {
        words_add(words, more->word[i]);
    }
}

bool words_split(Words *words, char *text, Error *error) {
    while (*text) {
        if (isspace((unsigned char)*text)) {
            text++;
            continue;
        }
        words_add(words, text);
        char *end = text;
        char quote = '\0';
        for (; *text && (quote || !isspace((unsigned char)*text)); text++) {
            if (*text == quote) {
                quote = '\0';
            } else if (!quote && (*text == '\'' || *text == '"')) {
                quote = *text;
            } else {
                *end++ = *text;
            }
        }
        if (quote) {
            return error_set(error, "a quote is not closed");
        }
        text += *text != '\0';
        *end = '\0';
    }
    return true;
}

/* Files count by content and not by path, so a batch's folder may be moved. */
static Digest identify(const Stage *stage) {
    const Words *command = &stage->command;
    Digest contents[WORDS_MAX];
    const char *parts[2 * WORDS_MAX + 2] = {LERAY_VERSION};
    int count = 1;
    for (int i = stage->is_verifier ? 0 : 1; i < command->count; i++) {
        const char *word = command->word[i];
        const char *equals = word[0] == '-' ? strchr(word, '=') : NULL;
        bool is_subcommand = i == 1 && !stage->is_verifier;
        bool is_file = !is_subcommand && digest_file(&contents[i], equals ? equals + 1 : word);
        if (!is_file || equals) {
            parts[count++] = word;
        }
        if (is_file) {
            parts[count++] = contents[i].hexadecimal;
        }
    }
    return digest_words(parts);
}

static bool is_current(double *seconds, const char *stamp, const Digest *inputs,
                       const char *result) {
    json_t *record = json_load_file(stamp, 0, NULL);
    int format = 0;
    const char *old_inputs = NULL;
    const char *old_result = NULL;
    Digest content;
    bool current = json_unpack(record, "{s:i, s:s, s:s, s:F}", "format", &format, "inputs",
                               &old_inputs, "result", &old_result, "seconds", seconds) == 0 &&
                   format == STAMP_FORMAT && strcmp(old_inputs, inputs->hexadecimal) == 0 &&
                   digest_file(&content, result) && strcmp(old_result, content.hexadecimal) == 0;
    json_decref(record);
    return current;
}

static bool write_stamp(const char *stamp, const Digest *inputs, const char *result, double seconds,
                        Error *error) {
    Digest content;
    if (!digest_file(&content, result)) {
        return error_set(error, "cannot read %s", result);
    }
    char text[256];
    int length = snprintf(text, sizeof text,
                          "{\"format\": %d, \"inputs\": \"%s\", \"result\": \"%s\", "
                          "\"seconds\": %.3f}\n",
                          STAMP_FORMAT, inputs->hexadecimal, content.hexadecimal, seconds);
    return atomic_file_write(stamp, text, (size_t)length, error);
}

static bool execute(double *seconds, const Stage *stage, const char *log, Error *error) {
    Words command = stage->command;
    if (!stage->prints_result) {
        words_add(&command, "-o");
        words_add(&command, stage->result);
    }
    if (command.overflowed) {
        return error_set(error, "%s: the command has more than %d words", stage->name, WORDS_MAX);
    }
    ChildResult child;
    if (!child_run(&child, command.word, stage->threads, log, error)) {
        return false;
    }
    *seconds = child.seconds;
    bool finished = child.status == 0 || (child.status == 1 && stage->is_verifier);
    if (!finished) {
        error_set(error, "%s: %s", stage->name, child.reason.message);
    } else if (stage->prints_result) {
        finished = atomic_file_write(stage->result, child.output, strlen(child.output), error);
    }
    free(child.output);
    return finished;
}

bool stage_complete(StageTally *tally, const Stage *stage, Error *error) {
    char stamp[PATH_MAX];
    char log[PATH_MAX];
    if (snprintf(stamp, PATH_MAX, "%s/.%s.done", stage->folder, stage->name) >= PATH_MAX ||
        snprintf(log, PATH_MAX, "%s/%s.log", stage->folder, stage->name) >= PATH_MAX) {
        return error_set(error, "the path of the case's folder is too long");
    }
    Digest inputs = identify(stage);
    double seconds = 0;
    bool complete = is_current(&seconds, stamp, &inputs, stage->result);
    if (!complete) {
        seconds = 0;
        tally->executed++;
        complete = execute(&seconds, stage, log, error) &&
                   write_stamp(stamp, &inputs, stage->result, seconds, error);
    }
    tally->seconds += seconds;
    return complete;
}
