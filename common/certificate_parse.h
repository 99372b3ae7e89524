/* From the bytes of an HDF5 file to a certificate. */
#ifndef LERAY_COMMON_CERTIFICATE_PARSE_H
#define LERAY_COMMON_CERTIFICATE_PARSE_H

#include "common/certificate.h"

/* Fills a certificate, which is not yet validated and must be destroyed even after a failure.
 * The message may quote the file. Damaged bytes can crash or hang libhdf5, and this function turns
 * off the library's plug-ins and external links for good: call it in a process of its own.
 * `before_numbers` is called between the check of the shapes and the reading of the tables. */
bool certificate_parse(Certificate *certificate, void *bytes, size_t size,
                       void (*before_numbers)(size_t count), Error *error);

#endif
