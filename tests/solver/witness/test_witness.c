/* The whole witness of a small stable profile, and its checkpoint. */
#include "tests/solver/witness/support.h"

#include "common/progress.h"
#include "solver/spectral/spectral.h"
#include "solver/witness/checkpoint.h"

#include <unistd.h>

static char folder[] = "/tmp/leray-witness-XXXXXX";
static char path[sizeof folder + 16];
static WitnessOptions options = {.checkpoint = path};
static Draft certificate;
static WitnessReport original;

static bool complete(WitnessReport *report, const WitnessOptions *chosen) {
    return witness_complete(&certificate, report, 1e-9, 2e-9, chosen, &error);
}

static int set_up(void **state) {
    (void)state;
    FarField far_field = {.coefficient[2] = -12};
    SpectralOptions spectral = {.profile_target = 1e-4, .eigen_target = 1e-4, .allow_stable = true};
    SpectralReport refined;
    progress_set_quiet(true);
    assert_non_null(mkdtemp(folder));
    snprintf(path, sizeof path, "%s/checkpoint", folder);
    assert_success(spectral_refine(&certificate, &refined, &far_field, &spectral, &error));
    assert_success(complete(&original, &options));
    return 0;
}

static int tear_down(void **state) {
    (void)state;
    draft_destroy(&certificate);
    remove(path);
    return rmdir(folder);
}

static void expect_resumption(int stages) {
    WitnessReport report;
    assert_success(complete(&report, &options));
    assert_int_equal(report.resumed_stages, stages);
    assert_true(certificate.has_witness);
    assert_near(report.radius, original.radius, 0);
    assert_near(report.margin, original.margin, 1e-12);
    for (Parity parity = PARITY_EVEN; parity <= PARITY_ODD; parity++) {
        assert_near(report.constants[parity].g0, original.constants[parity].g0, 1e-6);
        assert_int_equal(certificate.deflation[parity].responses.poloidal.count,
                         original.constants[parity].rank);
    }
}

static void the_witness_meets_its_aims_but_a_stable_profile_never_passes(void **state) {
    (void)state;
    assert_int_equal(original.resumed_stages, 0);
    assert_true(certificate.has_witness && original.margin >= 1e-3);
    for (Parity parity = PARITY_EVEN; parity <= PARITY_ODD; parity++) {
        assert_true(original.constants[parity].k5 + original.constants[parity].k6 <= 0.9);
    }
    assert_true(original.constants[PARITY_EVEN].k7 < 0.006);
    assert_true(original.constants[PARITY_ODD].m0 > 0);
    const Array *stored = &certificate.deflation[PARITY_ODD].responses.poloidal;
    for (size_t index = 0; index < table_size(stored); index++) {
        assert_true(stored->values[index] == (float)stored->values[index]);
    }
    assert_false(witness_passes(&original, &error));
    assert_error_has("the profile is stable");
}

static void a_finished_checkpoint_is_reused(void **state) {
    (void)state;
    expect_resumption(3);
}

static void an_unfinished_checkpoint_is_continued(void **state) {
    (void)state;
    Draft partial = certificate;
    partial.deflation[PARITY_ODD] = (DraftDeflation){0};
    assert_success(witness_checkpoint_save(&partial, &original, 2,
                                           &(WitnessOptions){0.195, 0.005, 0.9, path}, &error));
    expect_resumption(2);
}

static int load(const WitnessOptions *chosen, double lambda) {
    Draft view = {.kappa = certificate.kappa,
                  .far_field = certificate.far_field,
                  .profile = certificate.profile,
                  .lambda = lambda,
                  .eigenfunction = certificate.eigenfunction};
    WitnessReport report = {0};
    int stages = witness_checkpoint_load(&view, &report, chosen);
    assert_true((stages == 0) == (view.majorant.values == NULL));
    witness_discard(&view);
    return stages;
}

static void a_foreign_or_damaged_checkpoint_is_ignored(void **state) {
    (void)state;
    const WitnessOptions same = {0.195, 0.005, 0.9, path};
    assert_int_equal(load(&same, certificate.lambda), 3);
    assert_int_equal(load(&same, certificate.lambda + 1e-12), 3);
    assert_int_equal(load(&same, certificate.lambda + 1e-6), 0);
    certificate.eigenfunction.axial.values[0] *= -1;
    assert_int_equal(load(&same, certificate.lambda), 0);
    certificate.eigenfunction.axial.values[0] *= -1;
    assert_int_equal(load(&(WitnessOptions){0.18, 0.005, 0.9, path}, certificate.lambda), 0);

    FILE *file = fopen(path, "r+b");
    assert_non_null(file);
    assert_int_equal(fseek(file, 2000, SEEK_SET), 0);
    fputs("damage", file);
    fclose(file);
    assert_int_equal(load(&same, certificate.lambda), 0);
    assert_int_equal(truncate(path, 1000), 0);
    assert_int_equal(load(&same, certificate.lambda), 0);
    expect_resumption(0);
}

static void failures_name_their_cause_and_leave_no_witness(void **state) {
    (void)state;
    WitnessReport report;
    assert_false(complete(&report, &(WitnessOptions){.eta1 = 0.25}));
    assert_error_has("eta1 must");
    assert_false(complete(&report, &(WitnessOptions){.eta2 = NAN}));
    assert_error_has("eta2 must");
    assert_false(complete(&report, &(WitnessOptions){.contraction = 1}));
    assert_error_has("contraction must");
    assert_false(complete(&report, &(WitnessOptions){.eta2 = 0.1}));
    assert_error_has("leave nothing");
    assert_false(complete(&report, &(WitnessOptions){.checkpoint = folder}));
    assert_error_has(folder);
    assert_true(!certificate.has_witness && certificate.majorant.values == NULL);
    assert_false(witness_complete(&(Draft){0}, &report, 0, 0, NULL, &error));
    assert_error_has("needs an eigenpair");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_witness_meets_its_aims_but_a_stable_profile_never_passes),
        cmocka_unit_test(a_finished_checkpoint_is_reused),
        cmocka_unit_test(an_unfinished_checkpoint_is_continued),
        cmocka_unit_test(a_foreign_or_damaged_checkpoint_is_ignored),
        cmocka_unit_test(failures_name_their_cause_and_leave_no_witness)};
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
