/* The command line of one command: its options, its help and its parser. */
#ifndef LERAY_SOLVER_CLI_OPTIONS_H
#define LERAY_SOLVER_CLI_OPTIONS_H

#include "solver/io/file_set.h"

#include <stdio.h>

/* What a text option names. No output may be the same file as an input or as another output. */
typedef enum { FILE_NONE, FILE_INPUT, FILE_OUTPUT, FILE_FOLDER } FileRole;

/* Exactly one of the four pointers is set. What it points to holds the default. */
typedef struct {
    const char *name;        /* "output" is --output VALUE or --output=VALUE */
    char letter;             /* 'o' is -o VALUE; 0 for none */
    const char *placeholder; /* the value's name in the help */
    const char *help;        /* one sentence, with the default; it is wrapped for you */
    bool required;
    bool positive; /* a number that must be above 0, so that a default of 0 can mean "not given" */
    bool *flag;
    int *integer;
    double *real; /* always finite */
    const char **text;
    FileRole file;
    bool unprobed; /* an output that is not tried beforehand, since little work precedes it */
    /* Ends in NULL. For an output, the suffixes of the files written beside it; ".NAME" does not
     * count when --NAME is given. For a folder, patterns of the files written in it (NULL: any). */
    const char *const *companions;
} Option;

typedef struct {
    const char *name;
    const char *summary;     /* one line in the list of commands */
    const char *synopsis;    /* what follows the name: "FAR -o FILE.h5" */
    const char *description; /* a paragraph; it is wrapped for you */
    const char *examples;    /* whole command lines, separated by newlines */
    int min_operands, max_operands;
    const Option *options; /* ends with {0}; the options that all commands share are added */
} Usage;

typedef struct {
    int operand_count, petsc_count;
    char **operands;
    char **petsc; /* the single-dash options with their values; petsc[-1] is the program */
    char **words; /* all of them, after the true path of the program; they end in NULL */
    bool help, version, quiet, skip_finished;
    char *command_line; /* to record in outputs; a comment adds PETSc's options from elsewhere */
    /* The rest is set when PETSc has started. */
    char *petsc_options; /* those in force, from any source */
    IoFileSet *files;    /* for a command that learns of further inputs and outputs */
    FILE *json;          /* with --json, the real standard output; stdout is then stderr */
    int rank, ranks;
} Invocation;

/* Parses main's argc and argv, whose second word is the command, and stores the values of its
 * options. A word that follows one of PETSc's options is that option's value. */
bool options_parse(Invocation *invocation, const Usage *usage, int count, char **words,
                   Error *error);

/* Adds the operands, which are inputs, and the files that options name to invocation->files. The
 * process that `writes` also claims each output against other runs, and checks that it can be
 * written, so that no long run fails late. */
bool options_add_files(const Invocation *invocation, const Usage *usage, bool writes, Error *error);

/* Allocates the line that a shell would split into these words. NULL is out of memory. */
char *options_join_words(int count, char **words);

/* The flag of a command's option --json. */
extern bool options_json;

/* The value of the table's text option of that name; NULL if there is no such option. */
const char *options_text(const Usage *usage, const char *name);

void options_print_help(FILE *stream, const Usage *usage);

#endif
