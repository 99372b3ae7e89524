#include "solver/far_field/far_field.h"
#include "solver/far_field/number_table.h"
#include "solver/far_field/source.h"
#include "solver/io/far_field_write.h"
#include "tests/solver/petsc_test.h"

#include <math.h>

/* Checks that the file says c_2 = -40.5 and c_3 = 0.25, and nothing else. */
static void assert_standard(const char *description) {
    const FarField expected = {.coefficient = {[2] = -40.5, [3] = 0.25}};
    FarField far_field;
    const PetscErrorCode code = far_field_table_read(&far_field, "t");
    if (code != 0) {
        fail_msg("%s: %s", description, failure_message(code));
    }
    for (int degree = 0; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
        if (far_field.coefficient[degree] != expected.coefficient[degree]) {
            fail_msg("%s: degree %d is %g", description, degree, far_field.coefficient[degree]);
        }
    }
}

static void assert_refused(const char *message) {
    FarField far_field;
    assert_raises(far_field_table_read(&far_field, "t"), message);
}

static void dialects_read_alike(void **state) {
    (void)state;
    static const char *const tables[] = {
        "degree,coefficient\n2,-40.5\n3,0.25\n",
        "2,-40.5\n3,.25",
        "3 +0.25\r2 -40.5\r",
        "degree,coefficient\r\r\n2,-40.5\r\r\n3,0.25\r\r\n\x1a",
        "\xef\xbb\xbfsep=;\r\nDegree;Coefficient;\r\n2;-40,500;\r\n;;\r\n3;2,5E-01;\r\n",
        "\"degree\",\"coefficient\"\n\"2\",\"-40,5\"\n\"3\",\"0,25\"\n",
        "\"degree,coefficient\"\n\"2,-40.5\"\n\"3,0.25\"\n",
        "# coefficient,degree\n-4.050000000000000000e+01 2.000000000000000000e+00\n2.5e-01 3e0\n",
        "% MATLAB\n   2.0000000e+00\t  -4.0500000e+01\t\n   3.0e+00\t   2.5e-01\t\n",
        "Var1,Var2\n2,-40.5\n3,0.25\n",
        "! Fortran\n     2  -0.4050000D+02\n     3   0.0250000+001\n",
        "2 -40,5\n3 0,25\n",
        "2\t\t-40.5\n3\t0.25\n",
        "Far field of run 7\n2026-03-01\n\nC_l (1/s)\tNote\tL\n-40.5\tthe jet\t2\n0.25\t\t3\n",
        ",degree,coefficient\n0,2,-40.5\n1,3,0.25\n",
        ",,\n,2,-40.5\n,3,0.25\n",
        "| l | c |\n|---|---|\n| 2 | -40.5 |\n| 3 | 0.25 |\n",
        "degree,coefficient\n(-),(m2/s)\n2, -40.5  # the jet\n\n// 4,7\n3 , 0.25\n",
        "\u2113,c\n2,\u221240.5\u00a0\n3,0.25\n",
        "# f\374r \201 Windows\n2;\22640,5\n3;0,25\xa0\n",
        "np.int64(2),np.float64(-40.5)\n3,0.25\n",
        "l c\nnp.uint8(2) np.float32(-4.05e1)\nnp.int32(3) np.float64(0.25)\n",
        "Far field of run 7\nmode,c_2 (1/s)\n2,-40.5\n3,0.25\n",
        "l,c,note\n[-],[m^2/s],\n2,-40.5,the poloidal jet\n3,0.25,top\n",
        "2,-81/2\n3,+03/12\n",
        "l;c\n2;-40,5\n3;1/4\n",
        "0,0\n1,0\n2,-40.5\n3,0.25\n300,0\n",
    };
    for (size_t i = 0; i < sizeof tables / sizeof *tables; i++) {
        scratch_write("t", tables[i]);
        assert_standard(tables[i]);
    }
}

static void families_read_alike(void **state) {
    (void)state;
    const FarField expected = {.coefficient = {[2] = -40, [3] = 7}, .odd = {[2] = 0.5, [3] = 4}};
    static const char *const tables[] = {
        "degree,coefficient,family\n2,-40,poloidal\n2,0.5,toroidal\n3,4,poloidal\n3,7,toroidal\n",
        "2,-40\n2,0.5,toroidal\n3,4,poloidal\n3,7,\n",
        "2 0.5 Toroidal\n2 -40\n3 4 POLOIDAL\n3 7\n",
        "# l c family\n2 -40\n2 0.5 toroidal\n3 4 poloidal\n3 7\n",
        "Family;c;l\n;-40;2\n\"toroidal\";0,5;2\npoloidal;4;3\n;7;3\n",
        "l,c,type\n2,-40,\n2,0.5,toroidal\n3,4,poloidal\n3,7,swirl\n",
    };
    for (size_t i = 0; i < sizeof tables / sizeof *tables; i++) {
        FarField read;
        scratch_write("t", tables[i]);
        assert_done(far_field_table_read(&read, "t"));
        assert_true(far_field_equal(&read, &expected));
    }
}

static void wide_encodings_read_alike(void **state) {
    (void)state;
    static const char text[] = "l\tc\r\n2\t-40.5\r\n3\t0.25\r\n";
    for (int variant = 0; variant < 8; variant++) {
        size_t width = variant & 1 ? 4 : 2;
        bool big_endian = variant & 2;
        unsigned char bytes[4 * sizeof text];
        size_t size = 0;
        for (int i = variant & 4 ? -1 : 0; i < (int)strlen(text); i++) {
            unsigned code = i < 0 ? 0xfeff : (unsigned char)text[i];
            for (size_t j = 0; j < width; j++) {
                bytes[size++] = (unsigned char)(code >> 8 * (big_endian ? width - 1 - j : j));
            }
        }
        scratch_write_bytes("t", bytes, size);
        assert_standard("a wide encoding");
        scratch_write_bytes("t", bytes, size - 1);
        assert_refused("binary or damaged");
    }
}

static void doubtful_tables_name_line_and_cause(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"", "no rows"},
        {"degree,coefficient\n", "no rows"},
        {"degree,coefficient\n2,-40,5\n", "line 2: 3 values where 2 are expected; with decimal"},
        {"2,-40,5\n", "line 1: the number of columns, 3, fits no table"},
        {"2\t1,250\n", "line 1: the comma in a number may mark decimals or thousands"},
        {"2;1.250\n3;0,5\n", "line 2: a number has a comma, but one on line 1 has a point"},
        {"2,1\n\n2,5\n", "line 3: the degree 2 is already on line 1"},
        {"2.5,1\n", "line 1: the degree 2.5 is not a whole number"},
        {"0,1\n", "line 1: the degree 0 is not"},
        {"257,1\n", "line 1: the degree 257 is not"},
        {"-1e300,0\n", "line 1: the degree -1e+300 is not"},
        {"l,c\n2,\n", "line 2: the value of coefficient is missing"},
        {"l,c\nNaN,NaN\n2,1\n", "line 2: degree is 'NaN'"},
        {"2,1e999\n", "line 1: coefficient is '1e999'"},
        {"2,1/0\n", "line 1: coefficient is '1/0'"},
        {"2,1/\n", "line 1: coefficient is '1/'"},
        {"2,1.5/3\n", "line 1: coefficient is '1.5/3'"},
        {"2,1/3/2026\n", "line 1: coefficient is '1/3/2026'"},
        {"2,9007199254740993/3\n", "line 1: coefficient is '9007199254740993/3'"},
        {"2,0x10\n", "line 1: coefficient is '0x10'"},
        {"2,40 %\n", "line 1: coefficient is '40 %'"},
        {"2,1\n3,1-2\n", "line 2: coefficient is '1-2'"},
        {"1 2\n2 ******\n", "line 2: coefficient is '******'"},
        {"c,l\n1,1\n#DIV/0!,2\n", "line 3: coefficient is '#DIV/0!'"},
        {"I,-117.9\n2,-40\n", "line 1: degree is 'I'"},
        {"1,2\n2,\033[2J\n", "line 2: coefficient is '?[2J'"},
        {"l\tc\tother\n2\t\t7\n", "line 2: the value of coefficient is missing"},
        {"l,c,c\n2,1,1\n", "line 1: the header names a column twice"},
        {"theta,A_r,A_phi\n0,1,0\n", "line 1: the header has no column A_theta"},
        {" 2-40.0000\n 3  0.25\n", "line 1"},
        {"2 *******\n3 0.25\n", "line 1"},
        {"2,-4O\n3,0.25\n", "line 1"},
        {"two,-40\n3,0.25\n", "line 1"},
        {"NaN,NaN\n3,0.25\n", "line 1"},
        {"#REF!,#REF!\n3,0.25\n", "line 1"},
        {"My table\n2\n3,0.25\n", "line 2"},
        {"l,c\ntwo,forty\n3,0.25\n", "line 2"},
        {"two,-40,poloidal\n3,0.25\n", "line 1"},
        {"2,1,polodial\n", "line 1: family is 'polodial', which is neither"},
        {"2,1\n3,1,5\n", "line 2: family is '5', which is neither poloidal nor toroidal; with"},
        {"l,c,family\n2,1,swirl\n", "line 2: family is 'swirl'"},
        {"Decimal('2'),Decimal('-40')\n3,0.25\n", "line 1"},
        {"tensor(2);tensor(-40.)\n3;0.25\n", "line 1: 'tensor(2);tensor(-40.)' has the shape"},
        {"A title\ndegree=2 value=-40 poloidal\n3 0.25\n", "line 2"},
        {"(2+0j),(-40+0j)\n3,0.25\n", "line 1"},
        {"np.int64(2),np.float64(nan)\n3,0.25\n", "line 1"},
        {"np.int64(2),np.float64(-40)x\n3,0.25\n", "line 1"},
        {"l,c\n(np.int64(2), np.float64(-40.0))\n3,0.25\n", "line 2"},
        {"array(0),array(1),array(0),array(0)\n1,1,0,0\n", "line 1"},
        {"l,c,type\n2,-40,poloidal\n3,1,polodial\n", "line 3: family is 'polodial'"},
        {"l,c,type\n3,1,meridional\n2,-40,poloidal\n", "line 2: family is 'meridional'"},
        {"l c kind\n3 1 Pol\n", "line 2: family is 'Pol'"},
        {"type;l;c\nT;2;1\n", "line 2: family is 'T'"},
        {"l,c,famliy\n3,1,meridional\n", "line 2: family is 'meridional'"},
        {"l,c,type\n2,1,swirl\n", "line 2: the row speaks of another family"},
        {"l,c,note\n3,1,poloidal part\n", "line 2: the row speaks of another family"},
        {"l,c,a,b,d\n2,1,toroidal,,\n3,1,,poloidal,toroidal\n", "line 3: the row says both"},
        {"3,1\n3,1,toroidal\n", "line 2: the degree 3 is already on line 1"},
        {"0,1,0,0\n", "theta runs from 0 to 0"},
        {"# Leray far field, format 3\n2,1\n", "has format 3"},
        {"PK\3\4....", "is a workbook"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        scratch_write("t", cases[i][0]);
        assert_refused(cases[i][1]);
    }
    assert_int_equal(remove("t"), 0);
    assert_refused("No such file");
}

static void oversized_tables_are_refused(void **state) {
    (void)state;
    FILE *stream = fopen("t", "w");
    for (int i = 0; i <= TABLE_MAX_ROWS; i++) {
        assert_true(fputs("0,0\n", stream) >= 0);
    }
    assert_int_equal(fclose(stream), 0);
    assert_refused("line 20002: more than the limit of 20001 rows");
    stream = fopen("t", "w");
    assert_true(fprintf(stream, "1,1\n2,%05000d\n", 7) > 0 && fclose(stream) == 0);
    assert_refused("line 2: longer than");
    assert_int_equal(truncate("t", FAR_FIELD_MAX_TEXT_BYTES + 1), 0);
    assert_refused("larger than the limit");
}

static void samples_may_name_columns_in_any_order(void **state) {
    (void)state;
    FILE *stream = fopen("t", "w");
    assert_true(fputs("# A_\u03c6  \u03b8 (deg)  A_{\\theta}  A_r\n", stream) >= 0);
    for (int angle = 0; angle <= 90; angle += 10) {
        const double x = cos(angle * M_PI / 180);
        const double s = sin(angle * M_PI / 180);
        assert_true(fprintf(stream, "%.17g %d %.17g %.17g\n", -5 * s, angle, 120 * s * x,
                            120 * (1 - 3 * x * x)) > 0);
    }
    assert_int_equal(fclose(stream), 0);
    FarField far_field;
    assert_done(far_field_table_read(&far_field, "t"));
    assert_true(fabs(far_field.coefficient[1] - 5) + fabs(far_field.coefficient[2] + 40) < 1e-12);
}

static void written_tables_read_back_exactly(void **state) {
    (void)state;
    for (int scale = 0; scale <= 2; scale++) {
        FarField written = {0};
        FarField read;
        for (int degree = 1; degree <= FAR_FIELD_MAX_DEGREE; degree += 3) {
            written.coefficient[degree] = scale * sin(degree) * pow(10, 2 - degree);
            written.odd[degree] = scale == 2 ? cos(degree) : 0;
        }
        assert_done(io_far_field_write("t", &written, "search -o 'c l'\n5,5"));
        assert_contains(scratch_read("t"), "# command: search -o 'c l'\\x0a5,5\n");
        assert_contains(scratch_read("t"), scale == 2 ? "format 2" : "format 1");
        assert_done(far_field_table_read(&read, "t"));
        for (int degree = 0; degree <= FAR_FIELD_MAX_DEGREE; degree++) {
            assert_true(read.coefficient[degree] == written.coefficient[degree]);
            assert_true(read.odd[degree] == written.odd[degree]);
        }
    }
}

/* The file is as 8224a23 wrote it. */
static void a_released_table_of_format_2_opens(void **state) {
    (void)state;
    const FarField expected = {.coefficient = {[2] = -1.5}, .odd = {[1] = 0.25, [2] = 0.1}};
    FarField read;
    assert_done(far_field_table_read(&read, DATA "/format-2.csv"));
    assert_true(far_field_equal(&read, &expected));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(dialects_read_alike),
        SCRATCH_TEST(families_read_alike),
        SCRATCH_TEST(wide_encodings_read_alike),
        SCRATCH_TEST(doubtful_tables_name_line_and_cause),
        SCRATCH_TEST(oversized_tables_are_refused),
        SCRATCH_TEST(samples_may_name_columns_in_any_order),
        SCRATCH_TEST(written_tables_read_back_exactly),
        SCRATCH_TEST(a_released_table_of_format_2_opens),
    };
    return cmocka_run_group_tests(tests, petsc_test_start, petsc_test_stop);
}
