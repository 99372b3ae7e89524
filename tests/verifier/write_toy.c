/* Writes a small certificate for the tests of the command line:
 *
 *   write_toy rest|random|complex|even FILE
 *   write_toy CLASSES FILE     the fluid at rest with so many classes, which is proved */
#include "solver/io/certificate_write.h"
#include "tests/verifier/support.h"
#include "tests/verifier/toy.h"

/* Each class holds 290 kB of zeros, which cost no time. */
static Certificate many_classes(long count) {
    Certificate toy = toy_empty();
    int profile = toy_add_profile(&toy, EVEN(0, false));
    for (long i = 0; i < count; i++) {
        int place = toy_add_operator(&toy, CLAIM_CLASS, profile, profile + 1, EVEN(0, false));
        StoredClaim *class = &toy.claims[place];
        toy_strip(class);
        Array *table = &class->inverse.responses.block[PARITY_EVEN][REAL_PART].poloidal;
        assert_true(array_create(&class->lyapunov.weights, 1, 1, 1));
        assert_true(array_create(table, 1, 18, 2048));
    }
    return toy;
}

static Certificate create(const char *kind) {
    long classes = strtol(kind, NULL, 10);
    if (classes > 0) {
        return many_classes(classes);
    }
    if (strcmp(kind, "complex") == 0) {
        return toy_random(NO_PARITY(0, true), NO_PARITY(1, true), true);
    }
    if (strcmp(kind, "random") == 0) {
        return toy_random(EVEN(0, true), ODD(0, true), false);
    }
    if (strcmp(kind, "even") == 0) { /* offered a second time, as having no parity */
        Certificate toy = toy_empty();
        toy_add_profile(&toy, EVEN(0, true));
        toy_add_profile(&toy, NO_PARITY(0, true));
        return toy;
    }
    return toy_at_rest(EVEN(0, true), ODD(0, true));
}

int main(int argc, char **argv) {
    REQUIRE(argc == 3);
    TOY toy = create(argv[1]);
    Error error;
    if (!io_certificate_write(argv[2], &toy, "write_toy \033[31m\377", &error)) {
        runtime_fail(error.message);
    }
    return 0;
}
