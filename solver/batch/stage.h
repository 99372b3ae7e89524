/* One program run that makes one file, and is skipped when that file is up to date. */
#ifndef LERAY_SOLVER_BATCH_STAGE_H
#define LERAY_SOLVER_BATCH_STAGE_H

#include "common/error.h"

#include <stdbool.h>

enum { WORDS_MAX = 128 };

/* A command line, which ends in NULL. It does not own its words. */
typedef struct {
    const char *word[WORDS_MAX + 1];
    int count;
    bool overflowed;
} Words;

void words_add(Words *words, const char *word);
void words_append(Words *words, const Words *more);

/* Cuts `text`, in place, into words at the blanks outside quotes, and adds them. */
bool words_split(Words *words, char *text, Error *error);

typedef struct {
    const char *name;   /* of its log NAME.log and its stamp .NAME.done */
    const char *folder; /* which holds those two */
    const char *result; /* the path of the file that it makes */
    bool prints_result; /* on standard output; otherwise "-o RESULT" is added to the command */
    bool is_verifier;   /* then status 1 is a result too, and a rebuilt program counts as new */
    Words command;
    int threads;
} Stage;

typedef struct {
    double seconds; /* also of the earlier runs whose results were kept */
    int executed;   /* stages that had to run */
} StageTally;

/* Runs the stage, unless its stamp shows that this version made the present result from the same
 * words, a word that names a file counting by that file's content. Adds to `tally`. */
bool stage_complete(StageTally *tally, const Stage *stage, Error *error);

#endif
