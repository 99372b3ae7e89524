#include "solver/batch/summary.h"

#include "solver/failure.h"
#include "solver/far_field/far_field.h"
#include "solver/io/atomic_file.h"
#include "solver/io/folder.h"
#include "solver/io/json.h"
#include "solver/profile/identity.h"

#include <sys/stat.h>

enum { SUMMARY_FORMAT = 1 };

static const char *const verdict_names[BATCH_VERDICTS] = {"proved", "not proved", "not checked",
                                                          "failed"};

/* The keys of a row, in order. The margins follow. */
static const char *const columns[] = {
    "case",         "source",           "amplitude",   "verdict", "lambda",
    "lambda_lower", "lambda_upper",     "size",        "seconds", "certificate_bytes",
    "sha256",       "reason",           "stability",   "doubt",   "examined",
    "wavenumber",   "lambda_imaginary", "lowest_real", "profile", "others_near",
    "far_field",    "statement"};
enum { COLUMN_COUNT = sizeof columns / sizeof *columns };

json_t *summary_row(const char *name, const char *source) {
    json_t *row = json_object();
    for (size_t i = 0; i < COLUMN_COUNT; i++) {
        json_object_set_new(row, columns[i], json_null());
    }
    json_object_set_new(row, "case", io_json_readable(name));
    json_object_set_new(row, "source", io_json_readable(source));
    json_object_set_new(row, "margins", json_object());
    return row;
}

void summary_set_verdict(json_t *row, BatchVerdict verdict, const char *reason) {
    json_object_set_new(row, "verdict", json_string(verdict_names[verdict]));
    json_object_set_new(row, "reason", io_json_readable(reason && *reason ? reason : NULL));
}

void summary_set_number(json_t *row, const char *key, double value) {
    json_object_set_new(row, key, json_real(value));
}

/* A number, or a decimal string's value; NaN for anything else. */
static double number_in(const json_t *value) {
    const char *text = json_string_value(value);
    char *end = NULL;
    double number = text ? strtod(text, &end) : json_number_value(value);
    return json_is_number(value) || (text && end != text && !*end) ? number : NAN;
}

static double number_at(const json_t *object, const char *key) {
    return number_in(json_object_get(object, key));
}

static double middle_at(const json_t *report, const char *key) {
    const json_t *ends = json_object_get(report, key);
    return (number_in(json_array_get(ends, 0)) + number_in(json_array_get(ends, 1))) / 2;
}

/* A report gives a wavenumber and an imaginary part only where they apply. */
static void set_eigenvalue(json_t *row, const json_t *wavenumber, double real, double imaginary) {
    if (isfinite(real)) {
        json_object_set_new(row, "wavenumber", json_integer(json_integer_value(wavenumber)));
        summary_set_number(row, "lambda", real);
        summary_set_number(row, "lambda_imaginary", isnan(imaginary) ? 0 : imaginary);
    }
}

static json_t *decimal_or_null(json_t *value) {
    return isnan(number_in(value)) ? json_null() : json_incref(value);
}

/* `pairs` lists [degree, coefficient]. */
static void read_coefficients(double *coefficients, const json_t *pairs) {
    for (size_t i = 0; i < json_array_size(pairs); i++) {
        const json_t *pair = json_array_get(pairs, i);
        const double degree = number_in(json_array_get(pair, 0));
        if (degree >= 1 && degree <= FAR_FIELD_MAX_DEGREE) {
            coefficients[(int)degree] = number_in(json_array_get(pair, 1));
        }
    }
}

/* The first terms, as in "c_1 = 15, c_2 = -8". A term without mirror symmetry names its family. */
static json_t *describe_far_field(const FarField *far_field) {
    enum { MOST_TERMS = 3 };
    static const char *const families[] = {" poloidal", " toroidal"};
    char text[256] = "0";
    size_t used = 0;
    int terms = 0;
    for (int degree = 1; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        for (FarFieldFamily family = FAR_FIELD_POLOIDAL; family <= FAR_FIELD_TOROIDAL; family++) {
            const double value = far_field_get(far_field, degree, family);
            if (value != 0 && ++terms <= MOST_TERMS) {
                used += (size_t)snprintf(text + used, sizeof text - used, "%sc_%d%s = %.8g",
                                         terms > 1 ? ", " : "", degree,
                                         (int)family == degree % 2 ? "" : families[family], value);
            }
        }
    }
    if (terms > MOST_TERMS) {
        (void)snprintf(text + used, sizeof text - used, " and %d more", terms - MOST_TERMS);
    }
    return json_string(text);
}

static void add_far_field(json_t *row, const json_t *report) {
    const json_t *even = json_object_get(report, "far_field");
    FarField far_field = {0};
    read_coefficients(far_field.coefficient, even);
    read_coefficients(far_field.odd, json_object_get(report, "far_field_odd"));
    summary_set_number(row, "size", json_is_array(even) ? far_field_magnitude(&far_field) : NAN);
    if (!json_is_array(even)) {
        return;
    }
    json_t *terms = describe_far_field(&far_field);
    const double from = number_in(json_array_get(json_object_get(report, "factor"), 0));
    const double to = number_in(json_array_get(json_object_get(report, "factor"), 1));
    if (from < to) {
        json_object_set_new(
            row, "far_field",
            json_sprintf("%s, times %.8g to %.8g", json_string_value(terms), from, to));
    } else {
        json_object_set(row, "far_field", terms);
    }
    json_decref(terms);
}

PetscErrorCode summary_add_spectrum(json_t *row, const json_t *spectrum, Stability *stability,
                                    bool *negative) {
    static const char *const copied[] = {"stability", "doubt", "examined"};
    const double lambda = number_at(spectrum, "lambda");
    const char *verdict = io_json_text(spectrum, "stability");
    *stability = stability_parse(verdict);
    PetscCheck(*verdict, PETSC_COMM_SELF, PETSC_ERR_LIB, "spectrum.json has no stability");
    for (size_t i = 0; i < sizeof copied / sizeof *copied; i++) {
        const char *text = json_string_value(json_object_get(spectrum, copied[i]));
        json_object_set_new(row, copied[i], io_json_readable(text));
    }
    const json_t *identity = json_object_get(spectrum, PROFILE_IDENTITY_KEY);
    json_object_set(row, "profile", json_object_get(identity, "description"));
    json_object_set(row, "others_near", json_object_get(identity, "others_near"));
    const json_t *modes = json_object_get(spectrum, "modes");
    const double lowest = number_at(json_array_get(modes, 0), "real");
    summary_set_number(row, "lowest_real", fmin(lowest, lambda));
    summary_set_number(row, "lambda", lambda);
    /* The row shows the spectrum's `lambda`, unless only another eigenvalue is unstable. */
    const double shown = lowest < 0 && !(lambda < 0) ? lowest : lambda;
    for (size_t i = json_array_size(modes); i-- > 0;) {
        const json_t *mode = json_array_get(modes, i);
        if (number_at(mode, "real") == shown) {
            set_eigenvalue(row, json_object_get(mode, "m"), shown, number_at(mode, "imaginary"));
        }
    }
    *negative = shown < 0 || *stability == STABILITY_UNSTABLE;
    return 0;
}

PetscErrorCode summary_add_report(json_t *row, const json_t *report, const char *certificate) {
    const char *verdict = io_json_text(report, "verdict");
    const bool proved = strcmp(verdict, verdict_names[BATCH_PROVED]) == 0;
    PetscCheck(proved || strcmp(verdict, verdict_names[BATCH_NOT_PROVED]) == 0, PETSC_COMM_SELF,
               PETSC_ERR_LIB, "the verifier's report has no verdict");
    const bool model = strcmp(io_json_text(report, "problem"), "poisson") == 0;
    const char *remark = model ? "the Poisson model, not Navier-Stokes" : NULL;
    summary_set_verdict(row, proved ? BATCH_PROVED : BATCH_NOT_PROVED,
                        proved ? remark : io_json_text(report, "reason"));
    json_t *lower = json_array_get(json_object_get(report, "lambda"), 0);
    json_t *upper = json_array_get(json_object_get(report, "lambda"), 1);
    json_object_set_new(row, "lambda_lower", decimal_or_null(lower));
    json_object_set_new(row, "lambda_upper", decimal_or_null(upper));
    set_eigenvalue(row, json_object_get(report, "wavenumber"), middle_at(report, "lambda"),
                   middle_at(report, "lambda_imaginary"));
    json_object_set_new(row, "sha256", io_json_readable(io_json_text(report, "sha256")));
    add_far_field(row, model ? NULL : report);
    const json_t *hypotheses = json_object_get(report, "hypotheses");
    for (size_t i = 0; i < json_array_size(hypotheses); i++) {
        const json_t *hypothesis = json_array_get(hypotheses, i);
        json_object_set_new(json_object_get(row, "margins"), io_json_text(hypothesis, "name"),
                            decimal_or_null(json_object_get(hypothesis, "margin")));
    }
    struct stat file;
    if (stat(certificate, &file) == 0) {
        json_object_set_new(row, "certificate_bytes", json_integer(file.st_size));
    }
    return 0;
}

size_t batch_summary_count(const json_t *rows, BatchVerdict verdict) {
    size_t count = 0;
    for (size_t i = 0; i < json_array_size(rows); i++) {
        count +=
            strcmp(io_json_text(json_array_get(rows, i), "verdict"), verdict_names[verdict]) == 0;
    }
    return count;
}

static void print_figure(FILE *stream, const json_t *row, const char *key, int width, int digits) {
    double value = number_at(row, key);
    (void)(isnan(value) ? fprintf(stream, "%*s", width, "-")
                        : fprintf(stream, "%*.*f", width, digits, value));
}

void batch_summary_print_table(FILE *stream, const json_t *rows) {
    int width = 4;
    for (size_t i = 0; i < json_array_size(rows); i++) {
        int length = (int)strlen(io_json_text(json_array_get(rows, i), "case"));
        width = length > width ? length : width;
    }
    (void)fprintf(stream, "%-*s  %-11s%11s%11s%4s%9s%9s  %s\n", width, "case", "verdict", "lambda",
                  "imaginary", "m", "size", "seconds", "far field, remarks");
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        const char *reason = io_json_text(row, "reason");
        const bool estimated = strcmp(reason, io_json_text(row, "stability")) == 0;
        const char *doubt = estimated ? io_json_text(row, "doubt") : "";
        (void)fprintf(stream, "%-*s  %-11s", width, io_json_text(row, "case"),
                      io_json_text(row, "verdict"));
        print_figure(stream, row, "lambda", 11, 6);
        print_figure(stream, row, "lambda_imaginary", 11, 6);
        print_figure(stream, row, "wavenumber", 4, 0);
        print_figure(stream, row, "size", 9, 1);
        print_figure(stream, row, "seconds", 9, 1);
        if (*io_json_text(row, "far_field")) {
            (void)fprintf(stream, "  %s", io_json_text(row, "far_field"));
        }
        if (*io_json_text(row, "statement") && !*reason) {
            (void)fputs("  (as stated)", stream);
        }
        (void)fprintf(stream, "%s%s%s%s", *reason ? "  " : "", reason, *doubt ? ": " : "", doubt);
        if (json_is_true(json_object_get(row, "others_near"))) {
            (void)fputs("  (other profiles lie near)", stream);
        }
        (void)fputc('\n', stream);
    }
    for (BatchVerdict verdict = 0; verdict < BATCH_VERDICTS; verdict++) {
        (void)fprintf(stream, "%zu %s%s", batch_summary_count(rows, verdict),
                      verdict_names[verdict], verdict + 1 < BATCH_VERDICTS ? ", " : "\n");
    }
}

PetscErrorCode batch_summary_create(json_t **summary, json_t *rows, const char *command,
                                    const char *petsc_options) {
    const IoJsonHeader header = {.version = SUMMARY_FORMAT,
                                 .command = command,
                                 .petsc_options = petsc_options,
                                 .keeps_utf8 = true};
    *summary = json_object();
    PetscCall(io_json_set_header(*summary, &header));
    CHECK_MEMORY(json_object_set(*summary, "cases", rows) == 0, "the summary");
    return 0;
}

/* The apostrophe keeps a spreadsheet from taking the text for a formula, a number or a date. */
static void print_csv_text(FILE *stream, const char *text) {
    bool numeric = text[strspn(text, "0123456789eE+-.,:/%$() ")] == '\0';
    (void)fputs(*text && (numeric || strchr("=+-@ ", *text)) ? "\"'" : "\"", stream);
    for (; *text; text++) {
        (void)fprintf(stream, *text == '"' ? "\"%c" : "%c", *text);
    }
    (void)fputc('"', stream);
}

static void print_csv_cell(FILE *stream, const json_t *value, bool is_text) {
    if (json_is_number(value)) {
        (void)fprintf(stream, "%.10g", json_number_value(value));
    } else if (json_is_boolean(value)) {
        (void)fputs(json_is_true(value) ? "true" : "false", stream);
    } else if (json_is_string(value) && is_text) {
        print_csv_text(stream, json_string_value(value));
    } else if (json_is_string(value)) {
        (void)fputs(json_string_value(value), stream);
    }
}

static void print_csv(FILE *stream, const json_t *rows) {
    json_t *margins = json_object(); /* its keys are those of all rows */
    for (size_t i = 0; i < json_array_size(rows); i++) {
        json_object_update(margins, json_object_get(json_array_get(rows, i), "margins"));
    }
    const char *name = NULL;
    json_t *unused = NULL;
    /* Excel reads UTF-8 only after a byte-order mark. Escaping lengthens all but ASCII. */
    const bool ascii = json_dumpb(rows, NULL, 0, 0) == json_dumpb(rows, NULL, 0, JSON_ENSURE_ASCII);
    (void)fputs(ascii ? "" : "\xef\xbb\xbf", stream);
    for (size_t j = 0; j < COLUMN_COUNT; j++) {
        (void)fprintf(stream, "%s%s", j ? "," : "", columns[j]);
    }
    json_object_foreach(margins, name, unused) {
        char heading[256];
        (void)snprintf(heading, sizeof heading, "margin %s", name);
        (void)fputc(',', stream);
        print_csv_text(stream, heading);
    }
    (void)fputc('\n', stream);
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        for (size_t j = 0; j < COLUMN_COUNT; j++) {
            (void)fputs(j ? "," : "", stream);
            print_csv_cell(stream, json_object_get(row, columns[j]), !strstr(columns[j], "lambda"));
        }
        json_object_foreach(margins, name, unused) {
            (void)fputc(',', stream);
            print_csv_cell(stream, json_object_get(json_object_get(row, "margins"), name), false);
        }
        (void)fputc('\n', stream);
    }
    json_decref(margins);
}

PetscErrorCode batch_summary_write(const char *folder, const json_t *summary) {
    char path[PETSC_MAX_PATH_LEN];
    IoAtomicFile file;
    Error error;
    PetscCall(io_folder_join(path, folder, "summary.json"));
    PetscCall(io_json_write(path, summary, BATCH_SUMMARY_STYLE));
    PetscCall(io_folder_join(path, folder, "summary.csv"));
    CHECK_COMMON(io_atomic_open(&file, path, &error), PETSC_ERR_SYS, error);
    print_csv(file.stream, json_object_get(summary, "cases"));
    CHECK_COMMON(io_atomic_commit(&file, &error), PETSC_ERR_SYS, error);
    return 0;
}
