/* The files that a command line names. */
#include "solver/cli/options.h"

#include "solver/io/atomic_file.h"
#include "solver/io/file_claim.h"

#include <dirent.h>
#include <fnmatch.h>
#include <limits.h>

static bool add_folder(IoFileSet *files, const Option *option, Error *error) {
    DIR *folder = opendir(*option->text);
    bool distinct = true;
    for (const struct dirent *entry = NULL; distinct && folder && (entry = readdir(folder));) {
        const char *const *pattern = option->companions;
        while (pattern && *pattern && fnmatch(*pattern, entry->d_name, 0) != 0) {
            pattern++;
        }
        char path[2 * PATH_MAX];
        (void)snprintf(path, sizeof path, "%s/%s", *option->text, entry->d_name);
        distinct = (pattern && !*pattern) || io_file_set_add(files, path, IO_USE_OUTPUT, error);
    }
    if (folder) {
        (void)closedir(folder);
    }
    return distinct;
}

static bool add_output(IoFileSet *files, const Option *option, const char *path, bool writes,
                       Error *error) {
    if (!io_file_set_add(files, path, IO_USE_OUTPUT, error)) {
        return false;
    }
    if (!writes) {
        return true;
    }
    return io_file_claim(path, error) && (option->unprobed || io_atomic_probe(path, error));
}

static bool add_outputs(IoFileSet *files, const Usage *usage, const Option *option, bool writes,
                        Error *error) {
    const char *const *next = option->companions;
    for (const char *suffix = ""; suffix; suffix = next ? *next++ : NULL) {
        char path[2 * PATH_MAX];
        (void)snprintf(path, sizeof path, "%s%s", *option->text, suffix);
        const bool replaced = *suffix && options_text(usage, suffix + 1);
        if (!replaced && !add_output(files, option, path, writes, error)) {
            return false;
        }
    }
    return true;
}

bool options_add_files(const Invocation *invocation, const Usage *usage, bool writes,
                       Error *error) {
    IoFileSet *files = invocation->files;
    bool usable = true;
    for (int i = 0; usable && i < invocation->operand_count; i++) {
        usable = io_file_set_add(files, invocation->operands[i], IO_USE_INPUT, error);
    }
    /* Every input comes before any output, since a probe already writes a temporary file. */
    for (const Option *option = usage->options; usable && option->name; option++) {
        if (option->file == FILE_INPUT && *option->text) {
            usable = io_file_set_add(files, *option->text, IO_USE_INPUT, error);
        }
    }
    for (int i = 0; usable && i < invocation->petsc_count; i++) {
        usable = io_file_set_add_word(files, invocation->petsc[i], error);
    }
    for (const Option *option = usage->options; usable && option->name; option++) {
        if (option->file == FILE_OUTPUT && *option->text) {
            usable = add_outputs(files, usage, option, writes, error);
        } else if (option->file == FILE_FOLDER && *option->text) {
            usable = add_folder(files, option, error);
        }
    }
    return usable;
}
