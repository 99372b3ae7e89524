/* What the tests of the finite elements and of the search share. */
#ifndef LERAY_TESTS_SOLVER_FEM_SUPPORT_H
#define LERAY_TESTS_SOLVER_FEM_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "solver/fem/fem.h"

/* Group fixtures that start and stop PETSc and SLEPc, and make and remove a scratch folder. */
int support_start(void **state);
int support_stop(void **state);

/* The message of the latest PETSc error. */
const char *support_message(void);

/* The path of a file in the scratch folder, valid until the next call. */
const char *support_path(const char *name);

/* Writes a Gmsh mesh of [0, width] x [0, 1] with 2 side^2 triangles, and returns its path. */
const char *support_uniform_mesh(int side, double width);

/* Solves on the whole communicator and returns the summary alone. */
FemSummary support_summary(const FarField *far_field, const FemOptions *options);

#define assert_succeeds(call)                                                                      \
    do {                                                                                           \
        if ((call) != 0) {                                                                         \
            fail_msg("%s", support_message());                                                     \
            abort(); /* not reached, which the static analyser cannot know */                      \
        }                                                                                          \
    } while (0)

#define assert_fails_with(call, text)                                                              \
    do {                                                                                           \
        assert_int_not_equal((call), 0);                                                           \
        if (strstr(support_message(), (text)) == NULL) {                                           \
            fail_msg("\"%s\" does not say \"%s\"", support_message(), (text));                     \
        }                                                                                          \
    } while (0)

#define assert_near(value, expected, tolerance)                                                    \
    do {                                                                                           \
        if (!(fabs((value) - (expected)) <= (tolerance))) {                                        \
            fail_msg("%s is %.12g, not %.12g +- %g", #value, (double)(value), (double)(expected),  \
                     (double)(tolerance));                                                         \
        }                                                                                          \
    } while (0)

#endif
