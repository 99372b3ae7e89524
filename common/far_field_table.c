#include "common/far_field_table.h"

#include "common/atomic_file.h"
#include "common/escape.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

bool far_field_table_read(FarField *far_field, const char *path, Error *error) {
    FILE *stream = fopen(path, "re");
    if (!stream) {
        return error_set(error, "cannot read %s: %s", path, strerror(errno));
    }
    *far_field = (FarField){0};
    char line[4096];
    bool valid = true;
    for (int number = 1; valid && fgets(line, sizeof line, stream); number++) {
        if (strchr("#d\r\n", line[0])) {
            continue;
        }
        char *end = NULL;
        long degree = strtol(line, &end, 10);
        double value = *end == ',' ? strtod(end + 1, &end) : NAN;
        valid = degree >= 1 && degree <= FAR_FIELD_MAX_DEGREE && isfinite(value);
        if (valid) {
            far_field->coefficient[degree] = value;
        } else {
            error_set(error, "%s, line %d: expected degree,coefficient", path, number);
        }
    }
    (void)fclose(stream);
    return valid;
}

bool far_field_table_write(const char *path, const FarField *far_field, const char *command,
                           Error *error) {
    AtomicFile file;
    if (!atomic_file_open(&file, path, error)) {
        return false;
    }
    (void)fprintf(file.stream, "# Leray far field, format 1, written by version %s\n",
                  LERAY_VERSION);
    if (command) {
        char safe[2048];
        (void)fprintf(file.stream, "# command: %s\n", escape_text(safe, sizeof safe, command));
    }
    (void)fputs("degree,coefficient\n", file.stream);
    for (int degree = 1; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        if (far_field->coefficient[degree] != 0) {
            (void)fprintf(file.stream, "%d,%.17g\n", degree, far_field->coefficient[degree]);
        }
    }
    return atomic_file_commit(&file, error);
}
