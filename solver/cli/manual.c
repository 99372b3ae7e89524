/* The man page of leray-solve, made from the same tables as its help. */
#include "solver/cli/runtime.h"

#include "solver/cli/manual_text.h"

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
    printf("%s", MANUAL_OPENING);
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
    printf("%s", MANUAL_CLOSING);
}
