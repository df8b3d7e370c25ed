/* Parameters for each row, resampling, and long fills of 32 bits. It is C99 and C++ alike. */
#include <math.h>

#include "generators.h"

/* LONG values make a parallel fill. LONGEST are more than one part of a parallel fill of 32 bits. */
enum { DIM = 3, ROWS = 70001, LONG = DIM * ROWS, LONGEST = DIM * 380001 };

static const char *const METHODS[] = {"systematic", "stratified", "residual", "multinomial"};
static const double SETTINGS[2][DIM] = {{0.25, 0, 0.75}, {0.5, 0.375, 0.125}};

static double p[LONG], logs[LONG];
static int64_t n[ROWS], wide[LONGEST];
static int32_t narrow[LONGEST];

/* Which setting a row has. The pattern does not repeat from one part of a fill to the next. */
static size_t setting_at(size_t row) { return row % 7 % 2; }

static void make_rows(void) {
    for (size_t i = 0; i < LONG; i++) {
        p[i] = SETTINGS[setting_at(i / DIM)][i % DIM];
        logs[i] = p[i] == 0 ? -INFINITY : -1e4 + p[i];
        n[i / DIM] = setting_at(i / DIM) ? 900 : 7;
    }
}

static void first_values(const char *text, double *out, size_t len) {
    lanefill_generator *rng = fresh(1);
    lanefill_law *law;
    OK(lanefill_law_new(text, &law));
    OK(lanefill_fill_f64(rng, law, out, len));
    lanefill_law_free(law);
    lanefill_generator_free(rng);
}

/* The call's two forms give the same values and end at the same place: that of 32 bits with and without threads. */
#define BOTH_WIDTHS(call, len, ...)                                              \
    do {                                                                         \
        lanefill_generator *rng = fresh(2);                                      \
        OK(call##_i64(rng, __VA_ARGS__, wide, len));                             \
        double end = place(rng);                                                 \
        for (size_t threads = 1; threads <= 3; threads += 2) {                   \
            rng = fresh(threads);                                                \
            memset(narrow, 0xff, sizeof narrow);                                 \
            OK(call##_i32(rng, __VA_ARGS__, narrow, len));                       \
            for (size_t at = 0; at < len; at++) CHECK(narrow[at] == wide[at]);   \
            CHECK(place(rng) == end);                                            \
        }                                                                        \
    } while (0)

static void rows_equal_their_plain_laws(void) {
    static double want[2][LONG], shares[LONG];
    static float singles[LONG];
    first_values("multinomial(7, [0.25, 0, 0.75])", want[0], LONG);
    first_values("multinomial(900, [0.5, 0.375, 0.125])", want[1], LONG);
    BOTH_WIDTHS(lanefill_multinomial_per_row, LONG, n, ROWS, p, LONG, DIM);
    for (size_t i = 0; i < LONG; i++) CHECK((double)wide[i] == want[setting_at(i / DIM)][i]);
    BOTH_WIDTHS(lanefill_multinomial_per_row, 30, n, 1, p, 30, DIM);
    for (size_t i = 0; i < 30; i += DIM) CHECK(wide[i] + wide[i + 1] + wide[i + 2] == 7);

    first_values("dirichlet([0.25, 0, 0.75])", want[0], LONG);
    first_values("dirichlet([0.5, 0.375, 0.125])", want[1], LONG);
    lanefill_generator *a = fresh(1), *b = fresh(2);
    OK(lanefill_dirichlet_per_row_f64(a, p, LONG, DIM, shares, LONG));
    OK(lanefill_dirichlet_per_row_f32(b, p, LONG, DIM, singles, LONG));
    for (size_t i = 0; i < LONG; i++) CHECK(shares[i] == want[setting_at(i / DIM)][i]);
    for (size_t i = 0; i < LONG; i++) CHECK(singles[i] == (float)shares[i]);
    CHECK(place(a) == place(b));
}

static int64_t index_at(const double *row, double u) { return (u >= row[0]) + (u >= row[0] + row[1]); }

static void an_index_inverts_its_uniform(void) {
    static double u[ROWS];
    first_values("uniform", u, ROWS);
    BOTH_WIDTHS(lanefill_categorical, ROWS, p, LONG, DIM, 0);
    for (size_t i = 0; i < ROWS; i++) CHECK(wide[i] == index_at(p + DIM * i, u[i]));
    BOTH_WIDTHS(lanefill_categorical, ROWS, p, DIM, DIM, 0);
    for (size_t i = 0; i < ROWS; i++) CHECK(wide[i] == index_at(p, u[i]));
    BOTH_WIDTHS(lanefill_categorical, ROWS, logs, LONG, DIM, 1);
    for (size_t i = 0; i < ROWS; i++) CHECK(wide[i] >= 0 && wide[i] < DIM && p[DIM * i + (size_t)wide[i]] > 0);
}

static void resampling_follows_the_weights(void) {
    const double equal_logs[] = {-INFINITY, -1e4, -1e4, -INFINITY};
    for (size_t m = 0; m < 4; m++) {
        int is_exact = strcmp(METHODS[m], "multinomial") != 0;
        BOTH_WIDTHS(lanefill_resample, 400, p, DIM, 0, METHODS[m]);
        for (size_t i = 0; i < 400; i++) CHECK(is_exact ? wide[i] == (i < 100 ? 0 : 2) : wide[i] != 1);
        BOTH_WIDTHS(lanefill_resample, 400, equal_logs, 4, 1, METHODS[m]);
        for (size_t i = 0; i < 400; i++) CHECK(is_exact ? wide[i] == (i < 200 ? 1 : 2) : wide[i] % 3 != 0);
    }
}

/* The call gives the same bytes when `out` is `source`'s copy, which it reads as `in`, or starts one value later. */
#define IN_PLACE(type, source, len, call)                                        \
    for (size_t shift = 0; shift < 2; shift++) {                                 \
        char *shared = (char *)calloc(LONG + 1, 8);                              \
        type *want = (type *)calloc(len, sizeof(type)), *out = want;             \
        const void *in = source;                                                 \
        lanefill_generator *rng = fresh(1);                                      \
        OK(call);                                                                \
        double end = place(rng);                                                 \
        in = memcpy(shared, source, sizeof source);                              \
        out = (type *)(void *)shared + shift;                                    \
        rng = fresh(2);                                                          \
        OK(call);                                                                \
        CHECK(memcmp(out, want, len * sizeof(type)) == 0 && place(rng) == end);  \
        free(shared);                                                            \
        free(want);                                                              \
    }

static void an_array_may_overlap_the_output(void) {
    enum { FEW = 3000, LEN = DIM * FEW };
    IN_PLACE(int64_t, n, LEN, lanefill_multinomial_per_row_i64(rng, (const int64_t *)in, FEW, p, LEN, DIM, out, LEN))
    IN_PLACE(int32_t, p, LEN, lanefill_multinomial_per_row_i32(rng, n, FEW, (const double *)in, LEN, DIM, out, LEN))
    IN_PLACE(double, p, LEN, lanefill_dirichlet_per_row_f64(rng, (const double *)in, LEN, DIM, out, LEN))
    IN_PLACE(int64_t, p, FEW, lanefill_categorical_i64(rng, (const double *)in, LEN, DIM, 0, out, FEW))
    IN_PLACE(int64_t, p, LEN, lanefill_resample_i64(rng, (const double *)in, LEN, 0, "residual", out, LEN))
}

static void refusals_change_nothing(void) {
    const double bad[] = {0.5, 0.5, 0, 0.5, -0.5, 1};
    const int64_t negative[] = {3, -1};
    int64_t x[6] = {7, 7, 7, 7, 7, 7};
    int32_t y[6] = {7, 7, 7, 7, 7, 7};
    double z[6] = {7, 7, 7, 7, 7, 7};
    lanefill_generator *rng = fresh(1);
    FAILS(lanefill_multinomial_per_row_i64(rng, n, 2, bad, 6, DIM, x, 6), PARAMETER, "in row 1");
    FAILS(lanefill_multinomial_per_row_i64(rng, negative, 2, p, 6, DIM, x, 6), PARAMETER, "-1 at index 1");
    FAILS(lanefill_multinomial_per_row_i64(rng, n, 3, p, 6, DIM, x, 6), LENGTH, "n has 3");
    FAILS(lanefill_multinomial_per_row_i32(rng, n, 2, p, 6, DIM, y, 3), LENGTH, "2 rows");
    FAILS(lanefill_multinomial_per_row_i64(rng, NULL, 2, p, 6, DIM, x, 6), POINTER, "`n`");
    FAILS(lanefill_dirichlet_per_row_f64(rng, bad, 6, DIM, z, 6), PARAMETER, "in row 1");
    FAILS(lanefill_dirichlet_per_row_f64(rng, p, 6, 0, z, 6), PARAMETER, "dim");
    FAILS(lanefill_dirichlet_per_row_f64(rng, p, 5, DIM, z, 6), LENGTH, "whole rows");
    FAILS(lanefill_dirichlet_per_row_f32(rng, p, 6, DIM, NULL, 6), POINTER, "`out`");
    FAILS(lanefill_categorical_i64(rng, bad, 6, DIM, 0, x, 2), PARAMETER, "in row 1");
    FAILS(lanefill_categorical_i32(rng, p, 6, DIM, 0, y, 3), LENGTH, "2 rows");
    FAILS(lanefill_categorical_i64(rng, p, 6, 0, 0, x, 2), LENGTH, "whole rows");
    FAILS(lanefill_categorical_i64(NULL, p, 6, DIM, 0, x, 2), POINTER, "`rng`");
    FAILS(lanefill_resample_i64(rng, bad, 6, 0, "systematic", x, 6), PARAMETER, "-0.5");
    FAILS(lanefill_resample_i32(rng, logs + 1, 1, 1, "residual", y, 6), PARAMETER, "finite");
    FAILS(lanefill_resample_i64(rng, p, 6, 0, "best", x, 6), TEXT, "choose from");
    FAILS(lanefill_resample_i64(rng, p, 6, 0, NULL, x, 6), POINTER, "`method`");
    FAILS(lanefill_resample_i64(rng, p, 6, 0, "systematic", NULL, 6), POINTER, "`out`");
    FAILS(lanefill_resample_i64(rng, p, (size_t)-1, 0, "systematic", x, 6), LENGTH, "`weights`");
    OK(lanefill_multinomial_per_row_i32(rng, NULL, 0, NULL, 0, DIM, NULL, 0));
    OK(lanefill_dirichlet_per_row_f64(rng, NULL, 0, DIM, NULL, 0));
    OK(lanefill_categorical_i64(rng, NULL, 0, DIM, 0, NULL, 0));
    OK(lanefill_resample_i64(rng, p, 6, 0, "systematic", NULL, 0));
    for (size_t i = 0; i < 6; i++) CHECK(x[i] == 7 && y[i] == 7 && z[i] == 7);
    CHECK(place(rng) == place(fresh(1)));
}

static void long_fills_of_32_bits_equal_those_of_64(void) {
    static int64_t lows[LONGEST];
    const char *texts[] = {"integers(-5, 1000)", "multinomial(20, [0.2, 0.3, 0.5])"};
    for (size_t t = 0; t < 2; t++) {
        lanefill_law *law;
        OK(lanefill_law_new(texts[t], &law));
        BOTH_WIDTHS(lanefill_fill, LONGEST, law);
        lanefill_law_free(law);
    }
    const int64_t high = 2 * LONGEST;
    for (size_t i = 0; i < LONGEST; i++) lows[i] = (int64_t)i;
    lanefill_parameter ends[] = {{NULL, lows, LONGEST}, {NULL, &high, 1}};
    BOTH_WIDTHS(lanefill_fill_per_element, LONGEST, "integers", ends, 2);
    lanefill_parameter totals[] = {{NULL, n, ROWS}, {SETTINGS[1], NULL, DIM}};
    BOTH_WIDTHS(lanefill_fill_per_element, LONG, "multinomial", totals, 2);
}

static void a_late_count_that_does_not_fit_changes_nothing(void) {
    static int64_t lows[LONGEST];
    const int64_t high = 9;
    lanefill_parameter ends[] = {{NULL, lows, LONGEST}, {NULL, &high, 1}};
    lows[LONGEST - 1] = INT64_MIN / 2;
    n[ROWS - 1] = INT64_MAX / 2;
    memset(narrow, 0xff, sizeof narrow);
    for (size_t threads = 1; threads <= 2; threads++) {
        lanefill_generator *rng = fresh(threads);
        FAILS(lanefill_fill_per_element_i32(rng, "integers", ends, 2, narrow, LONGEST), ELEMENT_TYPE, "32 bits");
        FAILS(lanefill_multinomial_per_row_i32(rng, n, ROWS, p, LONG, DIM, narrow, LONG), ELEMENT_TYPE, "32 bits");
        for (size_t i = 0; i < LONGEST; i++) CHECK(narrow[i] == -1);
        CHECK(place(rng) == place(fresh(1)));
    }
    make_rows();

    /* These trials do not fit, but their counts do. */
    const int64_t many = 3000000000;
    BOTH_WIDTHS(lanefill_multinomial_per_row, DIM, &many, 1, SETTINGS[1], DIM, DIM);
}

int main(void) {
    make_rows();
    refusals_change_nothing();
    rows_equal_their_plain_laws();
    an_index_inverts_its_uniform();
    resampling_follows_the_weights();
    an_array_may_overlap_the_output();
    a_late_count_that_does_not_fit_changes_nothing();
    long_fills_of_32_bits_equal_those_of_64();
    return 0;
}
