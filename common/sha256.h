/* Nettle's SHA-256, in any version of Nettle. */
#ifndef LERAY_COMMON_SHA256_H
#define LERAY_COMMON_SHA256_H

#include <nettle/sha2.h>
#include <nettle/version.h>

/* Writes the digest and resets the context. Nettle 4 dropped the length from sha256_digest. */
static inline void sha256_finish(struct sha256_ctx *context, uint8_t digest[SHA256_DIGEST_SIZE]) {
#if NETTLE_VERSION_MAJOR >= 4
    sha256_digest(context, digest);
#else
    sha256_digest(context, SHA256_DIGEST_SIZE, digest);
#endif
}

#endif
