/* Lets the Python tests use the certificate reader and writer.
 *
 *   certificate_driver FILE        reads FILE and prints its SHA-256
 *   certificate_driver FILE COPY   also writes what it read to COPY
 *
 * The exit code is 2 after an error. */
#include "common/certificate.h"
#include "solver/io/certificate_write.h"

#include <stdio.h>

int main(int count, char **arguments) {
    if (count < 2 || count > 3) {
        (void)fputs("usage: certificate_driver FILE [COPY]\n", stderr);
        return 2;
    }
    Certificate certificate;
    char sha256[65];
    Error error;
    bool done = certificate_read(&certificate, sha256, arguments[1], &error) &&
                (count == 2 || io_certificate_write(arguments[2], &certificate, "copy", &error));
    certificate_destroy(&certificate);
    (void)fprintf(done ? stdout : stderr, "%s\n", done ? sha256 : error.message);
    return done ? 0 : 2;
}
