#include "solver/terms/spelling.h"

#include <ctype.h>
#include <string.h>
#include <sys/param.h>

enum { MAX_NAME = 64 };

bool spelling_resembles(const char *typed, const char *name) {
    size_t length = strlen(name);
    if (length >= MAX_NAME) {
        return false;
    }
    if (strlen(typed) >= 3 && strncmp(typed, name, strlen(typed)) == 0) {
        return true;
    }
    size_t distance[MAX_NAME]; /* one row of Levenshtein's table */
    for (size_t j = 0; j <= length; j++) {
        distance[j] = j;
    }
    for (size_t i = 0; typed[i]; i++) {
        size_t diagonal = distance[0]++;
        for (size_t j = 1; j <= length; j++) {
            size_t replaced = diagonal + (tolower((unsigned char)typed[i]) != name[j - 1]);
            diagonal = distance[j];
            distance[j] = MIN(replaced, MIN(distance[j], distance[j - 1]) + 1);
        }
    }
    return distance[length] <= 2;
}
