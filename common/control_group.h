/* The limit that Linux's control groups, as a container or a scheduler sets them, put on memory. */
#ifndef LERAY_COMMON_CONTROL_GROUP_H
#define LERAY_COMMON_CONTROL_GROUP_H

/* The least limit, in bytes, of this process's groups and of all groups above them, in version 1
 * or 2. Infinity if there is none. */
double control_group_memory_limit(void);

/* The same from a list in the format of /proc/self/cgroup, with the groups mounted at `mount`. */
double control_group_memory_limit_at(const char *list, const char *mount);

#endif
