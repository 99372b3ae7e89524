#include "solver/solve/memory.h"

#include "common/control_group.h"

#include <sys/resource.h>
#include <unistd.h>

/* The libraries and the fields, beside what a step allocates. */
static const double PROGRAM = 1e8;

/* What the threads and their BLAS buffers reserve later, and hardly touch. */
static const double RESERVED_ADDRESSES = 4e8;

/* Copies the rest of the first line that starts with `key`, or nothing. */
static void read_line(char rest[PATH_MAX], const char *path, const char *key) {
    FILE *file = fopen(path, "r");
    char line[PATH_MAX];
    rest[0] = '\0';
    while (file && !rest[0] && fgets(line, sizeof line, file)) {
        if (strncmp(line, key, strlen(key)) == 0) {
            line[strcspn(line, "\n")] = '\0';
            (void)snprintf(rest, PATH_MAX, "%s", line + strlen(key));
        }
    }
    if (file) {
        (void)fclose(file);
    }
}

/* The positive number after `key`, or infinity. */
static double read_number(const char *path, const char *key) {
    char text[PATH_MAX];
    read_line(text, path, key);
    return strtod(text, NULL) > 0 ? strtod(text, NULL) : INFINITY;
}

double solve_memory_available(void) {
    double bytes = fmin((double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE),
                        1024 * read_number("/proc/meminfo", "MemAvailable:"));
    bytes = fmin(bytes, control_group_memory_limit());
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
        const double used = 1024 * read_number("/proc/self/status", "VmSize:");
        const double left = (double)limit.rlim_cur - (isfinite(used) ? used : 0);
        bytes = fmin(bytes, PROGRAM + fmax(0, left - RESERVED_ADDRESSES));
    }
    return bytes;
}

PetscErrorCode solve_memory_check(double budget, double needed, const char *format, ...) {
    char subject[256];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(subject, sizeof subject, format, arguments);
    va_end(arguments);
    PetscCheck(budget == 0 || PROGRAM + needed <= budget, PETSC_COMM_SELF, PETSC_ERR_MEM,
               "%s would need about %.3g GB, and the memory budget is %.3g GB. Try a larger "
               "--memory, or a smaller far field",
               subject, (PROGRAM + needed) / 1e9, budget / 1e9);
    return 0;
}
