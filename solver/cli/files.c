#include "solver/cli/files.h"

#include "common/atomic_file.h"

#include <dirent.h>
#include <fnmatch.h>
#include <jansson.h>
#include <limits.h>
#include <stdint.h>
#include <string.h>
#include <sys/stat.h>

typedef enum { USE_INPUT, USE_OUTPUT, USE_PETSC } Use;

static const char *const use_names[] = {"the input", "the output", "the file of PETSc's option"};

Files *files_create(void) {
    return json_object();
}

void files_destroy(Files *files) {
    json_decref(files);
}

/* The device and inode of a regular file; of one that is yet to be made, those of its folder and
 * its name. False for anything else, such as /dev/null, which is never replaced. */
static bool identify(char identity[PATH_MAX], const char *path, bool may_be_made) {
    struct stat found;
    const char *name = "";
    if (stat(path, &found) != 0) {
        const char *slash = strrchr(path, '/');
        name = slash ? slash + 1 : path;
        (void)snprintf(identity, PATH_MAX, "%.*s.", (int)(name - path), path);
        if (!may_be_made || stat(identity, &found) != 0) {
            return false;
        }
    } else if (!S_ISREG(found.st_mode)) {
        return false;
    }
    return snprintf(identity, PATH_MAX, "%ju:%ju/%s", (uintmax_t)found.st_dev,
                    (uintmax_t)found.st_ino, name) > 0;
}

static bool add(Files *files, const char *path, Use use, Error *error) {
    char identity[PATH_MAX];
    if (!identify(identity, path, use != USE_INPUT)) {
        return true;
    }
    const json_t *earlier = json_object_get(files, identity);
    const Use earlier_use = (Use)json_integer_value(json_array_get(earlier, 0));
    if (earlier && (use != earlier_use || use == USE_OUTPUT)) {
        return error_set(error, "%s %s is the same file as %s %s; they need different names",
                         use_names[use], path, use_names[earlier_use],
                         json_string_value(json_array_get(earlier, 1)));
    }
    json_t *entry = json_pack("[i, o]", use, json_string_nocheck(path));
    return json_object_set_new_nocheck(files, identity, entry) == 0 ||
           error_set(error, "out of memory");
}

bool files_add(Files *files, const char *path, bool is_output, Error *error) {
    char temporary[PATH_MAX + 16];
    (void)snprintf(temporary, sizeof temporary, "%s.partial0", path);
    struct stat found;
    return add(files, path, is_output ? USE_OUTPUT : USE_INPUT, error) &&
           (!is_output || stat(temporary, &found) != 0 || add(files, temporary, USE_OUTPUT, error));
}

bool files_add_petsc(Files *files, const char *word, Error *error) {
    /* A viewer is FILE, or TYPE:FILE:FORMAT with any part left out. */
    const char *colon = strchr(word, ':');
    const char *name = colon ? colon + 1 : word;
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%.*s", (int)strcspn(name, ":"), name);
    return word[0] == '-' || add(files, path, USE_PETSC, error);
}

static bool add_folder(Files *files, const Option *option, Error *error) {
    DIR *folder = opendir(*option->text);
    bool distinct = true;
    for (const struct dirent *entry = NULL; distinct && folder && (entry = readdir(folder));) {
        const char *const *pattern = option->companions;
        while (pattern && *pattern && fnmatch(*pattern, entry->d_name, 0) != 0) {
            pattern++;
        }
        char path[2 * PATH_MAX];
        (void)snprintf(path, sizeof path, "%s/%s", *option->text, entry->d_name);
        distinct = (pattern && !*pattern) || add(files, path, USE_OUTPUT, error);
    }
    if (folder) {
        (void)closedir(folder);
    }
    return distinct;
}

static bool add_output(Files *files, const char *name, const char *suffix, bool probe,
                       Error *error) {
    char path[PATH_MAX];
    if (snprintf(path, sizeof path, "%s%s", name, suffix) >= PATH_MAX) {
        return error_set(error, "the output's name is too long");
    }
    return files_add(files, path, true, error) && (!probe || atomic_file_probe(path, error));
}

static bool add_outputs(Files *files, const Usage *usage, const Option *option, bool probe,
                        Error *error) {
    bool usable = add_output(files, *option->text, "", probe, error);
    for (const char *const *suffix = option->companions; usable && suffix && *suffix; suffix++) {
        usable = options_text(usage, *suffix + 1) ||
                 add_output(files, *option->text, *suffix, probe, error);
    }
    return usable;
}

bool files_add_arguments(Files *files, const Usage *usage, const Arguments *arguments, bool probe,
                         Error *error) {
    bool usable = true;
    for (int i = 0; usable && i < arguments->operand_count; i++) {
        usable = add(files, arguments->operands[i], USE_INPUT, error);
    }
    /* Every input comes before any output, since a probe already writes a temporary file. */
    for (const Option *option = usage->options; usable && option->name; option++) {
        if (option->file == FILE_INPUT && *option->text) {
            usable = add(files, *option->text, USE_INPUT, error);
        }
    }
    for (int i = 0; usable && i < arguments->petsc_count; i++) {
        usable = files_add_petsc(files, arguments->petsc[i], error);
    }
    for (const Option *option = usage->options; usable && option->name; option++) {
        if (option->file == FILE_OUTPUT && *option->text) {
            usable = add_outputs(files, usage, option, probe, error);
        } else if (option->file == FILE_FOLDER && *option->text) {
            usable = add_folder(files, option, error);
        }
    }
    return usable;
}
