#include "solver/io/far_field_write.h"

#include "common/escape.h"
#include "common/version.h"
#include "solver/failure.h"
#include "solver/far_field/far_field.h"
#include "solver/far_field/source.h"
#include "solver/io/atomic_file.h"

PetscErrorCode io_far_field_write(const char *path, const FarField *far_field,
                                  const char *command) {
    static const char *const families[] = {",poloidal", ",toroidal"};
    const bool even = far_field_is_even(far_field);
    IoAtomicFile file;
    Error error;
    CHECK_COMMON(io_atomic_open(&file, path, &error), PETSC_ERR_SYS, error);
    (void)fprintf(file.stream, "%s%d, written by version %s, commit %s\n", FAR_FIELD_FORMAT_MARK,
                  even ? FAR_FIELD_FORMAT_EVEN : FAR_FIELD_FORMAT, LERAY_VERSION, version_commit());
    if (command) {
        char safe[2048];
        (void)fprintf(file.stream, "# command: %s\n", escape_text(safe, sizeof safe, command));
    }
    (void)fputs(even ? "degree,coefficient\n" : "degree,coefficient,family\n", file.stream);
    for (int degree = 1; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        for (FarFieldFamily family = FAR_FIELD_POLOIDAL; family <= FAR_FIELD_TOROIDAL; family++) {
            const double value = far_field_get(far_field, degree, family);
            /* A table needs a row, even for a fluid at rest, so c_2 is always written. */
            if (value != 0 || (degree == 2 && family == FAR_FIELD_POLOIDAL)) {
                (void)fprintf(file.stream, "%d,%.17g%s\n", degree, value,
                              even ? "" : families[family]);
            }
        }
    }
    CHECK_COMMON(io_atomic_commit(&file, &error), PETSC_ERR_SYS, error);
    return 0;
}
