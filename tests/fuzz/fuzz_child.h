/* For readers that parse in a child process. The linker's wrappers, named in meson.build,
 * bring the child's coverage and its sanitizer findings back to libFuzzer. */
#ifndef LERAY_TESTS_FUZZ_FUZZ_CHILD_H
#define LERAY_TESTS_FUZZ_FUZZ_CHILD_H

/* Call this before the reader. */
void fuzz_child_prepare(void);

/* Call this after it. Aborts if a sanitizer stopped the child in this project's code. */
void fuzz_child_collect(void);

#endif
