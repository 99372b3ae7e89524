/* From an HDF5 file to a certificate, which is not yet validated. A message may quote the file.
 *
 * Damaged bytes can crash or hang libhdf5, and these functions turn off the library's plug-ins and
 * external links for good: call each in a process of its own. `allow_time` is called before each
 * part of the work, with the count of the numbers that it reads. */
#ifndef LERAY_COMMON_CERTIFICATE_PARSE_H
#define LERAY_COMMON_CERTIFICATE_PARSE_H

#include "common/certificate_file.h"

/* Fills a certificate that has nothing but its open file, as certificate_open says. */
bool certificate_parse_outline(Certificate *certificate, void (*allow_time)(size_t count),
                               Error *error);

/* Reads the numbers of one claim of an outline. */
bool certificate_parse_claim(Certificate *certificate, int index, void (*allow_time)(size_t count),
                             Error *error);

#endif
