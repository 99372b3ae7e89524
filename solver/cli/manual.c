#include "solver/cli/manual.h"

static const char opening[] =
    ".TH LERAY\\-SOLVE 1 \"\" \"Leray " LERAY_VERSION "\" \"User Commands\"\n"
    ".SH NAME\n"
    "leray\\-solve \\- find unstable self-similar solutions of the Navier-Stokes equations\n"
    ".SH SYNOPSIS\n"
    ".B leray\\-solve\n"
    ".I COMMAND\n"
    "[\\fIARGUMENTS\\fR] [\\fIOPTIONS\\fR] [\\fIPETSC OPTIONS\\fR]\n"
    ".SH DESCRIPTION\n"
    "Computes self-similar profiles and their eigenvalues in floating point, and writes\n"
    "certificates for\n"
    ".BR leray\\-verify (1)\n"
    "to prove. Results go to standard output and progress to standard error.\n"
    ".PP\n"
    "\\fIFAR\\fR is a far field: a table with the columns degree and coefficient, a table with\n"
    "the columns theta, A_r, A_theta and A_phi, or \\fBguillod\\-sverak:\\fISIGMA\\fR.\n"
    ".SH OPTIONS\n"
    "Every command takes \\fB\\-\\-help\\fR, \\fB\\-\\-version\\fR and \\fB\\-\\-quiet\\fR.\n"
    "One that writes a file takes \\fB\\-\\-skip\\-finished\\fR, and then does nothing if the\n"
    "same command and program made that file from the same inputs.\n"
    "Longer options with one dash, such as \\fB\\-log_view\\fR, go to PETSc; put them last.\n"
    "\\fB\\-traceback\\fR shows where a PETSc error arose.\n"
    "\\fBleray\\-solve \\-\\-man\\fR prints the source of this page.\n"
    ".SH COMMANDS\n";

static const char closing[] =
    ".SH EXIT STATUS\n"
    ".TP\n0\nSuccess.\n"
    ".TP\n1\nThe computation did not reach its goal, or its result could not be written.\n"
    ".TP\n2\nThe command line or an input file cannot be used.\n"
    ".SH ENVIRONMENT\n"
    ".TP\n.B LERAY_MESH_DIR\nA folder to search first for the built-in meshes.\n"
    ".TP\n.BR OMP_NUM_THREADS \", \" OPENBLAS_NUM_THREADS\nThe threads of each process.\n"
    ".SH SEE ALSO\n"
    ".BR leray\\-verify (1),\n"
    ".BR mpiexec (1).\n"
    "The full manual is in share/doc/leray under the installation prefix.\n";

/* Writes text that roff shows as it stands, then `after` unchanged. */
static void print_text(const char *text, const char *after) {
    for (const char *at = text ? text : ""; *at; at++) {
        if ((at == text || at[-1] == '\n') && *at == '.') {
            printf("\\&");
        }
        const char *escaped = *at == '-' ? "\\-" : *at == '\'' ? "\\(aq" : *at == '\\' ? "\\e" : "";
        (void)(*escaped ? printf("%s", escaped) : putchar(*at));
    }
    printf("%s", after);
}

static void print_option(const Option *option) {
    printf(".TP\n\\fB");
    if (option->letter) {
        printf("\\-%c\\fR, \\fB", option->letter);
    }
    printf("\\-\\-");
    print_text(option->name, option->flag ? "" : " \\fI");
    print_text(option->placeholder, "\\fR\n");
    print_text(option->help, "\n");
}

void manual_print(const Command *const *commands) {
    printf("%s", opening);
    for (; *commands; commands++) {
        const Usage *usage = &(*commands)->usage;
        printf(".SS %s ", usage->name);
        print_text(usage->synopsis, "\n");
        print_text(usage->description, "\n");
        for (const Option *option = usage->options; option && option->name; option++) {
            print_option(option);
        }
        printf(".PP\nExamples:\n.RS 4\n.EX\n");
        print_text(usage->examples, "\n.EE\n.RE\n");
    }
    printf("%s", closing);
}
