/* The command line of one command: its options, its help and its parser. */
#ifndef LERAY_SOLVER_CLI_OPTIONS_H
#define LERAY_SOLVER_CLI_OPTIONS_H

#include "common/error.h"

#include <stdbool.h>
#include <stdio.h>

/* Exactly one of the four pointers is set. What it points to holds the default. */
typedef struct {
    const char *name;        /* "output" is --output VALUE or --output=VALUE */
    char letter;             /* 'o' is -o VALUE; 0 for none */
    const char *placeholder; /* the value's name in the help */
    const char *help;        /* one sentence, with the default; it is wrapped for you */
    bool required;
    bool *flag;
    int *integer;
    double *real; /* always finite */
    const char **text;
} Option;

typedef struct {
    const char *name;
    const char *summary;     /* one line in the list of commands */
    const char *synopsis;    /* what follows the name: "FAR -o FILE.h5" */
    const char *description; /* a paragraph; it is wrapped for you */
    const char *examples;    /* whole command lines, separated by newlines */
    int min_operands, max_operands;
    const Option *options; /* ends with {0}; --help, --version and --quiet are added */
} Usage;

typedef struct {
    int operand_count;
    char **operands;
    int petsc_count;
    char **petsc; /* the single-dash options with their values, ending in NULL */
    bool help, version, quiet;
} Arguments;

/* Parses the words after the command's name, and stores the values of its options. A word that
 * follows one of PETSc's options is that option's value. Destroy `arguments` even on failure. */
bool options_parse(Arguments *arguments, const Usage *usage, int count, char **words, Error *error);

void arguments_destroy(Arguments *arguments);

void options_print_help(FILE *stream, const Usage *usage);

/* True when `typed` is probably a slip for `name`. */
bool options_resemble(const char *typed, const char *name);

#endif
