/* Writes a small certificate for the tests of the command line: write_toy rest|random|complex|even
 * FILE */
#include "solver/io/certificate_write.h"
#include "tests/verifier/support.h"
#include "tests/verifier/toy.h"

static Certificate create(const char *kind) {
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
