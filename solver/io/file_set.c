#include "solver/io/file_set.h"

#include <limits.h>
#include <stdint.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *const use_names[] = {"the input", "the output", "an option's file"};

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

static bool add(IoFileSet *files, const char *path, IoFileUse use, Error *error) {
    char identity[PATH_MAX];
    if (!identify(identity, path, use != IO_USE_INPUT)) {
        return true;
    }
    const json_t *earlier = json_object_get(files, identity);
    const IoFileUse earlier_use = (IoFileUse)json_integer_value(json_array_get(earlier, 0));
    if (earlier && (use != earlier_use || use == IO_USE_OUTPUT)) {
        return error_set(error, "%s %s is the same file as %s %s; they need different names",
                         use_names[use], path, use_names[earlier_use],
                         json_string_value(json_array_get(earlier, 1)));
    }
    json_t *entry = json_pack("[i, o]", use, json_string_nocheck(path));
    return json_object_set_new_nocheck(files, identity, entry) == 0 ||
           error_set(error, "out of memory");
}

bool io_file_set_add(IoFileSet *files, const char *path, IoFileUse use, Error *error) {
    char temporary[PATH_MAX + 16]; /* through which an output is written */
    (void)snprintf(temporary, sizeof temporary, "%s.partial0", path);
    return add(files, path, use, error) && (use != IO_USE_OUTPUT || access(temporary, F_OK) != 0 ||
                                            add(files, temporary, use, error));
}

bool io_file_set_add_word(IoFileSet *files, const char *word, Error *error) {
    /* PETSc's viewers are FILE, or TYPE:FILE:FORMAT with any part left out. */
    const char *mark = strchr(word, word[0] == '-' ? '=' : ':');
    const char *name = mark ? mark + 1 : word;
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%.*s", (int)strcspn(name, ":"), name);
    return name[0] == '-' || add(files, path, IO_USE_UNKNOWN, error);
}
