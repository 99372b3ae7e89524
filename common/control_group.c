#include "common/control_group.h"

#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A file of each group that may hold a limit, on the line that starts with `key`. */
typedef struct {
    const char *hierarchy, *name, *key;
} LimitFile;

static const LimitFile VERSION_2 = {"", "memory.max", ""};
static const LimitFile VERSION_1 = {"/memory", "memory.limit_in_bytes", ""};

/* This one counts the groups above too, which a container cannot see. */
static const LimitFile VERSION_1_INHERITED = {"/memory", "memory.stat",
                                              "hierarchical_memory_limit "};

/* Infinity for "max", and where there is no such file or line. */
static double read_limit(const char *path, const char *key) {
    FILE *stream = fopen(path, "re");
    if (!stream) {
        return INFINITY;
    }
    double limit = 0;
    char line[256];
    while (limit == 0 && fgets(line, sizeof line, stream)) {
        if (strncmp(line, key, strlen(key)) == 0) {
            limit = strtod(line + strlen(key), NULL);
        }
    }
    (void)fclose(stream);
    return limit > 0 ? limit : INFINITY;
}

/* Walks from a group up to the mount. In a container only the last of those folders may exist. */
static double least_on_way_up(const char *mount, const char *group, const LimitFile *file) {
    char folder[PATH_MAX];
    double least = INFINITY;
    (void)snprintf(folder, sizeof folder, "%s", group);
    for (char *end = folder + strlen(folder); end; end = strrchr(folder, '/')) {
        char path[2 * PATH_MAX];
        *end = '\0';
        (void)snprintf(path, sizeof path, "%s%s%s/%s", mount, file->hierarchy, folder, file->name);
        least = fmin(least, read_limit(path, file->key));
    }
    return least;
}

static double limit_of_version_1(const char *mount, const char *group) {
    return fmin(least_on_way_up(mount, group, &VERSION_1),
                least_on_way_up(mount, group, &VERSION_1_INHERITED));
}

static bool lists_memory(char *controllers) {
    for (const char *name = NULL; (name = strsep(&controllers, ","));) {
        if (strcmp(name, "memory") == 0) {
            return true;
        }
    }
    return false;
}

/* A line is NUMBER:CONTROLLERS:GROUP, and that of version 2 has no controllers. */
static double limit_of_line(const char *mount, char *line) {
    line[strcspn(line, "\n")] = '\0';
    char *group = line;
    (void)strsep(&group, ":");
    char *controllers = strsep(&group, ":");
    if (!group) {
        return INFINITY;
    }
    if (*controllers == '\0') {
        return least_on_way_up(mount, group, &VERSION_2);
    }
    return lists_memory(controllers) ? limit_of_version_1(mount, group) : INFINITY;
}

double control_group_memory_limit_at(const char *list, const char *mount) {
    /* The group at the mount counts even where the list is hidden. */
    double least = fmin(least_on_way_up(mount, "", &VERSION_2), limit_of_version_1(mount, ""));
    FILE *stream = fopen(list, "re");
    if (stream) {
        char line[PATH_MAX];
        while (fgets(line, sizeof line, stream)) {
            least = fmin(least, limit_of_line(mount, line));
        }
        (void)fclose(stream);
    }
    return least;
}

double control_group_memory_limit(void) {
    return control_group_memory_limit_at("/proc/self/cgroup", "/sys/fs/cgroup");
}
