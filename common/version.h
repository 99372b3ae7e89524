/* Which build this is. The release is the macro LERAY_VERSION, which meson.build defines. */
#ifndef LERAY_COMMON_VERSION_H
#define LERAY_COMMON_VERSION_H

/* The commit that the program was built from, in hexadecimal, with "-modified" after it if tracked
 * files differed from it. "unknown" for sources that came neither from git nor from its archive. */
const char *version_commit(void);

#endif
