#include "solver/cli/files.h"

#include "common/atomic_file.h"

#include <dirent.h>
#include <fnmatch.h>
#include <limits.h>

static bool add_folder(FileSet *files, const Option *option, Error *error) {
    DIR *folder = opendir(*option->text);
    bool distinct = true;
    for (const struct dirent *entry = NULL; distinct && folder && (entry = readdir(folder));) {
        const char *const *pattern = option->companions;
        while (pattern && *pattern && fnmatch(*pattern, entry->d_name, 0) != 0) {
            pattern++;
        }
        char path[2 * PATH_MAX];
        (void)snprintf(path, sizeof path, "%s/%s", *option->text, entry->d_name);
        distinct = (pattern && !*pattern) || file_set_add(files, path, USE_OUTPUT, error);
    }
    if (folder) {
        (void)closedir(folder);
    }
    return distinct;
}

static bool add_output(FileSet *files, const char *name, const char *suffix, bool probe,
                       Error *error) {
    char path[PATH_MAX];
    if (snprintf(path, sizeof path, "%s%s", name, suffix) >= PATH_MAX) {
        return error_set(error, "the output's name is too long");
    }
    return file_set_add(files, path, USE_OUTPUT, error) &&
           (!probe || atomic_file_probe(path, error));
}

static bool add_outputs(FileSet *files, const Usage *usage, const Option *option, bool probe,
                        Error *error) {
    bool usable = add_output(files, *option->text, "", probe, error);
    for (const char *const *suffix = option->companions; usable && suffix && *suffix; suffix++) {
        usable = options_text(usage, *suffix + 1) ||
                 add_output(files, *option->text, *suffix, probe, error);
    }
    return usable;
}

bool files_add_arguments(FileSet *files, const Usage *usage, const Arguments *arguments, bool probe,
                         Error *error) {
    bool usable = true;
    for (int i = 0; usable && i < arguments->operand_count; i++) {
        usable = file_set_add(files, arguments->operands[i], USE_INPUT, error);
    }
    /* Every input comes before any output, since a probe already writes a temporary file. */
    for (const Option *option = usage->options; usable && option->name; option++) {
        if (option->file == FILE_INPUT && *option->text) {
            usable = file_set_add(files, *option->text, USE_INPUT, error);
        }
    }
    for (int i = 0; usable && i < arguments->petsc_count; i++) {
        usable = file_set_add_word(files, arguments->petsc[i], error);
    }
    for (const Option *option = usage->options; usable && option->name; option++) {
        if (option->file == FILE_OUTPUT && *option->text) {
            usable = add_outputs(files, usage, option, probe && !option->unprobed, error);
        } else if (option->file == FILE_FOLDER && *option->text) {
            usable = add_folder(files, option, error);
        }
    }
    return usable;
}
