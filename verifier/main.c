/* leray-verify: the command line. */
#include "common/escape.h"
#include "common/progress.h"
#include "verifier/arith/matrix.h"
#include "verifier/report/report.h"
#include "verifier/statement/statement.h"

#include <errno.h>
#include <getopt.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

enum { EXIT_PROVED = 0, EXIT_NOT_PROVED = 1, MOST_THREADS = 256 };

static const char help[] =
    "Usage: leray-verify FILE.h5 [OPTION]...\n"
    "Proves, from a certificate alone, the theorem that its claims make: that a self-similar\n"
    "Navier-Stokes profile exists, is stable or unstable, or is one of several, at one far field\n"
    "or along a branch, or that new solutions branch off. The report states the theorem. A\n"
    "certificate of leray-solve poisson proves that the paper's model problem has a solution.\n"
    "\n"
    "  --json           write the report as JSON\n"
    "  --save-json NEW  also write it as JSON to a file, which must not exist yet\n"
    "  --statement TXT  exit with 0 only if the theorem implies every line of this file\n"
    "  --all            go on after a hypothesis fails\n"
    "  --residual-only  enclose the residuals of the stored fields, and prove nothing\n"
    "  --backend NAME   fast (the default): hardware floats with proved error bounds;\n"
    "                   mpfi: every sum and product in MPFI, far slower\n"
    "  --threads N      use N threads (default: OMP_NUM_THREADS, or every core)\n"
    "  --quiet          show no progress\n"
    "  --help           show this text\n"
    "  --version        show the version\n"
    "\n"
    "Exit code: 0 proved, 1 not proved, 2 the input cannot be used, or memory is short.\n"
    "\n"
    "Examples:\n"
    "  leray-verify results/search.h5\n"
    "  leray-verify results/three.h5 --statement results/three.statement\n"
    "  leray-verify candidate.h5 --all --json > report.json\n";

typedef struct {
    const char *path, *statement, *json_path;
    bool json, help, version;
    Scope scope;
    Backend backend;
    int threads;
} Options;

static bool refuse(Error *error, const char *complaint, const char *text) {
    char shown[128];
    return error_set(error, "%s '%s'; see --help", complaint,
                     escape_text(shown, sizeof shown, text));
}

static bool apply_option(Options *options, int code, const char *word, Error *error) {
    char *end = NULL;
    long threads = 0;
    switch (code) {
    case 1: /* not an option */
        if (options->path != NULL) {
            return refuse(error, "one certificate at a time, but there is also", optarg);
        }
        options->path = optarg;
        return true;
    case 'a':
    case 'r':
        if (options->scope != SCOPE_FIRST_FAILURE) {
            return error_set(error, "give one of --all and --residual-only, once");
        }
        options->scope = code == 'a' ? SCOPE_ALL : SCOPE_RESIDUALS;
        return true;
    case 's':
        if (options->statement != NULL) {
            return refuse(error, "one statement at a time, but there is also", optarg);
        }
        options->statement = optarg;
        return true;
    case 'o':
        options->json_path = optarg;
        return true;
    case 'b':
        options->backend = strcmp(optarg, "mpfi") == 0 ? BACKEND_MPFI : BACKEND_FAST;
        return options->backend == BACKEND_MPFI || strcmp(optarg, "fast") == 0 ||
               refuse(error, "--backend takes fast or mpfi, not", optarg);
    case 't':
        threads = strtol(optarg, &end, 10);
        options->threads = threads >= 1 && threads <= MOST_THREADS ? (int)threads : 0;
        return (options->threads > 0 && *end == '\0') ||
               refuse(error, "--threads takes a number from 1 to 256, not", optarg);
    case 'q':
        progress_set_quiet(true);
        return true;
    case ':':
        return refuse(error, "a value is missing after", word);
    case '?':
        return refuse(error, "unknown option", word);
    default:
        *(code == 'j' ? &options->json : code == 'h' ? &options->help : &options->version) = true;
        return true;
    }
}

static bool parse_options(Options *options, int argc, char **argv, Error *error) {
    static const struct option known[] = {{"json", no_argument, NULL, 'j'},
                                          {"statement", required_argument, NULL, 's'},
                                          {"save-json", required_argument, NULL, 'o'},
                                          {"all", no_argument, NULL, 'a'},
                                          {"residual-only", no_argument, NULL, 'r'},
                                          {"backend", required_argument, NULL, 'b'},
                                          {"threads", required_argument, NULL, 't'},
                                          {"quiet", no_argument, NULL, 'q'},
                                          {"help", no_argument, NULL, 'h'},
                                          {"version", no_argument, NULL, 'v'},
                                          {NULL, 0, NULL, 0}};
    for (;;) {
        const char *word = optind < argc ? argv[optind] : "";
        int code = getopt_long(argc, argv, "-:h", known, NULL);
        if (code == -1) {
            break;
        }
        if (!apply_option(options, code, word, error)) {
            return false;
        }
    }
    for (; optind < argc; optind++) { /* the words after "--" */
        optarg = argv[optind];
        if (!apply_option(options, 1, optarg, error)) {
            return false;
        }
    }
    return options->path != NULL || options->help || options->version ||
           error_set(error, "name a certificate to verify; see --help");
}

/* The file is always a new one, so a slip of the hand cannot replace a certificate. */
static FILE *create_file(const char *path) {
    FILE *stream = fopen(path, "wx");
    if (stream == NULL) {
        char shown[512];
        Error error;
        error_set(&error, "cannot create %s: %s", escape_text(shown, sizeof shown, path),
                  strerror(errno));
        runtime_fail(error.message);
    }
    return stream;
}

static void write_reports(const Options *options, const Report *report) {
    bool written = (options->json ? report_write_json : report_write_text)(stdout, report);
    if (written && options->json_path != NULL) {
        FILE *stream = create_file(options->json_path);
        written = report_write_json(stream, report);
        written = fclose(stream) == 0 && written;
    }
    if (!written) {
        runtime_fail("the report could not be written");
    }
}

/* Runs before and after OpenBLAS starts, since some builds of it exit with 1 if they cannot. */
static void check_memory(void) {
    runtime_require_memory(0.0, 1);
}
__attribute__((used, section(".preinit_array"))) static void (*const early)(void) = check_memory;

int main(int argc, char **argv) {
    Options options = {0};
    Error error;
    check_memory();
    if (!parse_options(&options, argc, argv, &error)) {
        runtime_fail(error.message);
    }
    if (options.help || options.version) {
        (void)fputs(options.help ? help : "leray-verify " LERAY_VERSION "\n", stdout);
        return EXIT_SUCCESS;
    }
    if (options.json_path != NULL) { /* fail now, and not after a long proof */
        (void)fclose(create_file(options.json_path));
        (void)remove(options.json_path);
    }
    SCOPED(statement_destroy) Statement statement = {0};
    if (options.statement != NULL && !statement_read(&statement, options.statement, &error)) {
        runtime_fail(error.message);
    }
    SCOPED(certificate_destroy) Certificate certificate = {0};
    char sha256[65];
    if (!certificate_open(&certificate, sha256, options.path, &error)) {
        runtime_fail(error.message);
    }
    runtime_configure(options.threads);
    double bytes = proof_memory(&certificate, options.scope, omp_get_max_threads());
    progress_note("the proof needs about %.0f MB of memory, on %d threads", bytes / 1e6,
                  omp_get_max_threads());
    runtime_require_memory(bytes, omp_get_max_threads());
    matrix_set_backend(options.backend);
    if (!runtime_self_test(&error)) {
        runtime_fail(error.message);
    }
    SCOPED(proof_destroy) Proof proof = proof_run(&certificate, options.scope);
    Report report = {.certificate = &certificate,
                     .proof = &proof,
                     .sha256 = sha256,
                     .backend = matrix_backend() == BACKEND_MPFI ? "mpfi" : "fast",
                     .scope = options.scope,
                     .threads = omp_get_max_threads(),
                     .near = neighbourhood_find(&proof),
                     .has_statement = options.statement != NULL};
    if (report.has_statement && proof_is_complete(&proof)) {
        report.failed_line =
            statement_check(&statement, &proof, &report.near, &report.statement_reason);
    }
    write_reports(&options, &report);
    return report_is_proved(&report) ? EXIT_PROVED : EXIT_NOT_PROVED;
}
