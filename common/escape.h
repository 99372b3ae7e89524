/* Untrusted text made safe to show. */
#ifndef LERAY_COMMON_ESCAPE_H
#define LERAY_COMMON_ESCAPE_H

#include <stddef.h>

/* Copies `text` into `buffer`, of `size` >= 4 bytes, with each byte outside printable ASCII written
 * as \xNN. Text that does not fit ends in "...". Returns `buffer`. The result is safe on a terminal
 * and is valid UTF-8, as a JSON library requires; escaping it again changes nothing. */
const char *escape_text(char *buffer, size_t size, const char *text);

#endif
