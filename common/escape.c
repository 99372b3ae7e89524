#include "common/escape.h"

#include <stdio.h>
#include <string.h>

const char *escape_text(char *buffer, size_t size, const char *text) {
    static const char ellipsis[] = "...";
    size_t length = 0;
    size_t cut = 0; /* the last boundary that leaves room for the ellipsis */
    for (const unsigned char *byte = (const unsigned char *)text; *byte; byte++) {
        size_t width = *byte >= ' ' && *byte <= '~' ? 1 : 4;
        if (length + width >= size) {
            memcpy(buffer + cut, ellipsis, sizeof ellipsis);
            return buffer;
        }
        (void)snprintf(buffer + length, width + 1, width == 1 ? "%c" : "\\x%02x", *byte);
        length += width;
        if (length + sizeof ellipsis <= size) {
            cut = length;
        }
    }
    buffer[length] = '\0';
    return buffer;
}
