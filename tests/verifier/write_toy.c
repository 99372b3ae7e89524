/* Writes a small certificate for the tests of the command line: write_toy rest|random FILE */
#include "tests/verifier/support.h"
#include "tests/verifier/toy.h"

int main(int argc, char **argv) {
    REQUIRE(argc == 3);
    TOY toy = strcmp(argv[1], "rest") == 0 ? toy_at_rest(EVEN(0, true), ODD(0, true))
                                           : toy_random(EVEN(0, true), ODD(0, true), false);
    Error error;
    if (!certificate_write(argv[2], &toy, "write_toy \033[31m\377", &error)) {
        runtime_fail(error.message);
    }
    return 0;
}
