/* Small text files in whatever encoding an editor or a spreadsheet saved them. */
#include "solver/far_field/source.h"

#include <errno.h>
#include <iconv.h>
#include <stdbool.h>

typedef struct {
    const char *start;
    size_t length;
    const char *name;
} Signature;

#define SIGNATURE(start, name)                                                                     \
    { start, sizeof(start) - 1, name }

static const Signature byte_order_marks[] = {SIGNATURE("\xff\xfe\0\0", "UTF-32LE"),
                                             SIGNATURE("\0\0\xfe\xff", "UTF-32BE"),
                                             SIGNATURE("\xff\xfe", "UTF-16LE"),
                                             SIGNATURE("\xfe\xff", "UTF-16BE"),
                                             {0}};

static const Signature binary_formats[] = {SIGNATURE("PK\3\4", "a workbook or a ZIP archive"),
                                           SIGNATURE("\xd0\xcf\x11\xe0", "an Excel workbook"),
                                           SIGNATURE("\x89HDF", "an HDF5 file"),
                                           SIGNATURE("\x93NUMPY", "a NumPy array"),
                                           SIGNATURE("MATLAB 5.0 MAT", "a MAT file"),
                                           SIGNATURE("MATLAB 7.3 MAT", "a MAT file"),
                                           SIGNATURE("\x1f\x8b", "compressed with gzip"),
                                           SIGNATURE("{\\rtf", "rich text"),
                                           {0}};

static const char *identify(const Signature *signature, const char *bytes, size_t size) {
    for (; signature->name; signature++) {
        if (size >= signature->length && memcmp(bytes, signature->start, signature->length) == 0) {
            break;
        }
    }
    return signature->name;
}

/* UTF-16 or UTF-32, known by its mark or by the zero bytes in its first character; else NULL. */
static const char *wide_encoding(const char *bytes, size_t size) {
    const char *marked = identify(byte_order_marks, bytes, size);
    if (marked || size < 4) {
        return marked;
    }
    if (bytes[0] && !bytes[1]) {
        return bytes[2] || bytes[3] ? "UTF-16LE" : "UTF-32LE";
    }
    if (!bytes[0] && (bytes[1] || bytes[3])) {
        return bytes[1] ? "UTF-16BE" : "UTF-32BE";
    }
    return NULL;
}

/* Converts into `text`, of 3 size + 2 bytes. With `lenient`, an undefined byte becomes '?'. */
static bool decode(char *text, size_t *length, const char *encoding, char *bytes, size_t size,
                   bool lenient) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return false;
    }
    char *end = text;
    size_t room = 3 * size;
    while (iconv(converter, &bytes, &size, &end, &room) == SIZE_MAX && lenient && errno == EILSEQ) {
        *bytes = '?';
    }
    (void)iconv_close(converter);
    *length = (size_t)(end - text);
    return size == 0;
}

/* Unifies the line ends, and drops byte-order marks and the end-of-file mark of DOS. */
static void tidy(char *text, size_t length) {
    char *out = text;
    text[length] = '\0';
    for (const char *in = text; *in; in++) {
        if (strncmp(in, "\xef\xbb\xbf", 3) == 0) {
            in += 2;
        } else if (*in == '\r') {
            size_t returns = strspn(in, "\r");
            in += in[returns] == '\n' ? returns : 0;
            *out++ = '\n';
        } else if (*in != '\x1a') {
            *out++ = *in;
        }
    }
    if (out > text && out[-1] != '\n') {
        *out++ = '\n';
    }
    *out = '\0';
}

static PetscErrorCode convert(char **text, char *bytes, size_t size, const char *path) {
    const char *format = identify(binary_formats, bytes, size);
    const char *wide = wide_encoding(bytes, size);
    size_t length = 0;
    PetscCheck(size <= FAR_FIELD_MAX_TEXT_BYTES, PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED,
               "%s is larger than the limit of %d MiB", path, FAR_FIELD_MAX_TEXT_BYTES >> 20);
    PetscCheck(!format, PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED,
               "%s is %s; save it as CSV or plain text", path, format);
    PetscCall(PetscMalloc1(3 * size + 2, text));
    const bool valid = wide ? decode(*text, &length, wide, bytes, size, false)
                            : decode(*text, &length, "UTF-8", bytes, size, false) ||
                                  decode(*text, &length, "WINDOWS-1252", bytes, size, true);
    if (!valid || memchr(*text, '\0', length)) {
        PetscCall(PetscFree(*text));
        SETERRQ(PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED,
                "%s is binary or damaged; save it as CSV or plain text", path);
    }
    tidy(*text, length);
    return 0;
}

PetscErrorCode far_field_text_read(char **text, const char *path) {
    static char bytes[FAR_FIELD_MAX_TEXT_BYTES + 1];
    FILE *stream = fopen(path, "rbe");
    const size_t size = stream ? fread(bytes, 1, sizeof bytes, stream) : 0;
    const int cause = !stream || ferror(stream) ? errno : 0;
    if (stream) {
        (void)fclose(stream);
    }
    PetscCheck(!cause, PETSC_COMM_SELF, PETSC_ERR_FILE_OPEN, "cannot read %s: %s", path,
               strerror(cause));
    return convert(text, bytes, size, path);
}
