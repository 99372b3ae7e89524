#include "tests/verifier/reports.h"

#include "tests/verifier/ledger.h"
#include "tests/verifier/support.h"
#include "verifier/report/report.h"

static const char *written(bool (*write)(FILE *, const Report *)) {
    static char text[1 << 20];
    FILE *stream = fmemopen(text, sizeof text, "w");
    assert_non_null(stream);
    Report report = {proof.certificate, &proof, "digest", "fast", SCOPE_ALL, .threads = 1};
    assert_true(write(stream, &report));
    assert_int_equal(fclose(stream), 0);
    return text;
}

bool says(const char *words) {
    return strstr(written(report_write_text), words) != NULL;
}

const json_t *member(const char *key) {
    static json_t *root;
    json_decref(root);
    root = json_loads(written(report_write_json), 0, NULL);
    assert_non_null(json_object_get(root, key));
    return json_object_get(root, key);
}

void assert_member(const char *key, const char *value) {
    char text[512] = "";
    size_t size = json_dumpb(member(key), text, sizeof text - 1, JSON_ENCODE_ANY);
    assert_true(size < sizeof text);
    for (char *quote = strchr(text, '"'); quote != NULL; quote = strchr(quote, '"')) {
        *quote = '\'';
    }
    assert_string_equal(text, value);
}

void assert_ends(const json_t *enclosure, double lower, double upper) {
    assert_int_equal(json_array_size(enclosure), 2);
    assert_true(strtod(json_string_value(json_array_get(enclosure, 0)), NULL) == lower);
    assert_true(strtod(json_string_value(json_array_get(enclosure, 1)), NULL) == upper);
}

const char *flat_text(const char *name, const char *key) {
    const json_t *list = member("hypotheses");
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *entry = json_array_get(list, i);
        if (strcmp(json_string_value(json_object_get(entry, "name")), name) == 0) {
            return json_string_value(json_object_get(entry, key));
        }
    }
    return "absent";
}
