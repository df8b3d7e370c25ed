/* What each call promises. It is C99 and C++ alike, and writes a file in the current folder. */
#define _POSIX_C_SOURCE 200809L
#include <fenv.h>
#include <math.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

#include "check.h"

enum { SHORT = 101, LONG = 200001 };

static lanefill_generator *seeded(uint64_t seed) {
    lanefill_generator *rng;
    OK(lanefill_generator_new(seed, 3, &rng));
    return rng;
}

static lanefill_law *law_of(const char *text) {
    lanefill_law *law;
    OK(lanefill_law_new(text, &law));
    return law;
}

/* Whether two generators give the same values from here on. It frees both. */
static int agree(lanefill_generator *a, lanefill_generator *b) {
    static double x[LONG], y[LONG];
    OK(lanefill_uniform_f64(a, 0, 1, x, LONG));
    OK(lanefill_uniform_f64(b, 0, 1, y, LONG));
    lanefill_generator_free(a);
    lanefill_generator_free(b);
    return memcmp(x, y, sizeof x) == 0;
}

#define SAME_AS_TEXT(text, name, suffix, type, ...)               \
    do {                                                          \
        lanefill_generator *a = seeded(1), *b = seeded(1);        \
        lanefill_law *law = law_of(text);                         \
        type x[SHORT], y[SHORT];                                  \
        OK(lanefill_##name##_##suffix(a, __VA_ARGS__, x, SHORT)); \
        OK(lanefill_fill_##suffix(b, law, y, SHORT));             \
        CHECK(memcmp(x, y, sizeof x) == 0 && agree(a, b));        \
        lanefill_law_free(law);                                   \
    } while (0)

static void direct_calls_equal_their_laws(void) {
    SAME_AS_TEXT("uniform(-1, 3)", uniform, f64, double, -1, 3);
    SAME_AS_TEXT("uniform(-1, 3)", uniform, f32, float, -1, 3);
    SAME_AS_TEXT("normal(1, 2)", normal, f64, double, 1, 2);
    SAME_AS_TEXT("normal(1, 2)", normal, f32, float, 1, 2);
    SAME_AS_TEXT("exponential(4)", exponential, f64, double, 4);
    SAME_AS_TEXT("exponential(4)", exponential, f32, float, 4);
}

static void copies_continue_and_children_differ(void) {
    lanefill_generator *rng = seeded(2), *copy, *restored, *child, *twin;
    uint8_t state[LANEFILL_STATE_CAPACITY];
    size_t len, needed;
    float odd[3];
    OK(lanefill_normal_f32(rng, 0, 1, odd, 3));
    OK(lanefill_generator_clone(rng, &copy));
    OK(lanefill_generator_save(rng, state, sizeof state, &len));
    OK(lanefill_generator_restore(state, len, &restored));
    OK(lanefill_generator_spawn(rng, &child));
    OK(lanefill_generator_spawn(restored, &twin));
    CHECK(agree(child, twin));
    OK(lanefill_generator_spawn(rng, &child));
    CHECK(!agree(child, copy));

    FAILS(lanefill_generator_save(rng, NULL, 0, &needed), LENGTH, "capacity");
    CHECK(needed == len);
    FAILS(lanefill_generator_save(rng, NULL, len, &needed), POINTER, "bytes");
    FAILS(lanefill_generator_restore(state, len - 1, &copy), STATE, "bytes");
    state[len / 2] ^= 1;
    FAILS(lanefill_generator_restore(state, len, &copy), STATE, "checksum");
    CHECK(copy == NULL);
    OK(lanefill_generator_clone(rng, &copy));
    CHECK(agree(copy, restored));
    lanefill_generator_free(rng);
}

static void a_run_from_entropy_can_be_repeated(void) {
    lanefill_generator *rng, *again, *other;
    uint64_t seed, stream, other_seed;
    OK(lanefill_generator_from_entropy(&rng));
    OK(lanefill_generator_from_entropy(&other));
    OK(lanefill_generator_seed(other, &other_seed, &stream));
    OK(lanefill_generator_seed(rng, &seed, &stream));
    OK(lanefill_generator_new(seed, stream, &again));
    CHECK(seed != other_seed && agree(rng, again));
    lanefill_generator_free(other);
}

static void settings_change_no_value(void) {
    lanefill_generator *rng = seeded(3);
    const char *name;
    OK(lanefill_generator_set_backend(rng, "Scalar"));
    FAILS(lanefill_generator_set_backend(rng, "abacus"), BACKEND, "abacus");
    OK(lanefill_generator_backend(rng, &name));
    CHECK(strcmp(name, "scalar") == 0);
    OK(lanefill_generator_set_threads(rng, 0));
    OK(lanefill_generator_set_threads(rng, 3));
    FAILS(lanefill_generator_set_threads(rng, LANEFILL_MAX_THREADS + 1), PARAMETER, "threads");

    /* The child has none of the threads. */
    int status;
    pid_t child = fork();
    CHECK(child >= 0 && agree(rng, seeded(3)));
    if (child == 0) _exit(0);
    CHECK(waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0);
}

static void check_shape(const char *text, lanefill_kind expected_kind, size_t expected_dim) {
    lanefill_law *law = law_of(text);
    lanefill_kind kind;
    size_t dim;
    OK(lanefill_law_kind(law, &kind));
    OK(lanefill_law_dim(law, &dim));
    CHECK(kind == expected_kind && dim == expected_dim);
    lanefill_law_free(law);
}

static void laws_tell_their_shape(void) {
    check_shape("gamma(2.5)", LANEFILL_KIND_REAL, 1);
    check_shape("multinomial(5, [0.5, 0.5])", LANEFILL_KIND_INTEGER, 2);
    check_shape("bits", LANEFILL_KIND_BITS, 1);
    FILE *file = fopen("alpha.csv", "w");
    CHECK(file != NULL && fputs("a;0,5\nb;2\nc;1,5\n", file) >= 0 && fclose(file) == 0);
    check_shape("dirichlet(@alpha.csv)", LANEFILL_KIND_REAL, 3);
    CHECK(remove("alpha.csv") == 0);
}

static void quantiles_and_cdfs_undo_each_other(void) {
    lanefill_law *gamma = law_of("gamma(2.5)"), *stable = law_of("stable(1.5, 0)");
    double p[3] = {0.5, 1e-15, 0}, x[3], bad[2] = {0.5, 2};
    OK(lanefill_law_quantile(gamma, p, 1, x, 3));
    CHECK(fabs(x[0] - 2.1757300955477637) < 1e-12 && isinf(x[2]));
    OK(lanefill_law_cdf(gamma, x, 1, x, 3));
    CHECK(fabs(x[1] / p[1] - 1) < 1e-12 && x[2] == 0);
    FAILS(lanefill_law_quantile(gamma, bad, 0, bad, 2), PARAMETER, "index 1");
    FAILS(lanefill_law_cdf(stable, p, 0, x, 3), PARAMETER, "no quantile");
    FAILS(lanefill_law_cdf(gamma, NULL, 0, x, 3), POINTER, "x");
    CHECK(bad[0] == 0.5);
    lanefill_law_free(gamma);
    lanefill_law_free(stable);
}

static void points_fill_rows(void) {
    lanefill_law *laws[2] = {law_of("uniform"), law_of("integers(0, 3)")};
    lanefill_points *points, *shard;
    static double x[2 * LONG], y[4];
    int64_t counts[4];
    float halves[2];
    OK(lanefill_points_sobol(2, 0, 0, 0, &points));
    OK(lanefill_points_fill_f64(points, laws, 2, x, 6));
    CHECK(x[0] == 0 && x[1] == 0 && x[2] == 0.5 && x[4] == 0.75);
    FAILS(lanefill_points_fill_f64(points, laws, 2, x, 3), LENGTH, "rows of 2");
    FAILS(lanefill_points_fill_i64(points, laws, 2, counts, 2), ELEMENT_TYPE, "i64");
    FAILS(lanefill_points_skip(points, UINT64_MAX), LENGTH, "last point");
    lanefill_points_free(points);
    FAILS(lanefill_points_sobol(21202, 0, 0, 1, &points), PARAMETER, "21201");

    OK(lanefill_points_latin_hypercube(1, 4, 7, 0, &points));
    OK(lanefill_points_fill_i64(points, laws + 1, 1, counts, 4));
    CHECK((1 << counts[0] | 1 << counts[1] | 1 << counts[2] | 1 << counts[3]) == 15);
    lanefill_points_free(points);

    OK(lanefill_points_antithetic(2, 7, 1, &points));
    OK(lanefill_points_antithetic(2, 7, 1, &shard));
    OK(lanefill_points_set_threads(points, 2));
    OK(lanefill_points_fill_f64(points, laws, 1, x, 2 * LONG));
    OK(lanefill_points_skip(shard, LONG - 2));
    OK(lanefill_points_fill_f64(shard, laws, 1, y, 4));
    OK(lanefill_points_fill_f32(shard, laws, 1, halves, 2));
    CHECK(x[0] + x[2] == 1 && memcmp(x + 2 * LONG - 4, y, sizeof y) == 0 && fabs(halves[0] + y[2] - 1) < 1e-6);
    lanefill_points_free(points);
    lanefill_points_free(shard);
    lanefill_law_free(laws[0]);
    lanefill_law_free(laws[1]);
}

static void refusals_change_nothing(void) {
    lanefill_generator *rng = seeded(4), *made = rng;
    lanefill_law *sphere = law_of("sphere(3)"), *law = sphere;
    double x[4] = {7, 7, 7, 7};
    int64_t whole[3];
    uint64_t word;
    size_t len;

    FAILS(lanefill_law_new("gama(2)", &law), TEXT, "gamma");
    CHECK(law == NULL);
    FAILS(lanefill_law_new("\xff", &law), TEXT, "UTF-8");
    FAILS(lanefill_law_new("gamma(-1)", &law), PARAMETER, "shape");
    FAILS(lanefill_law_new("discrete(@absent.csv)", &law), FILE, "absent.csv");
    FAILS(lanefill_normal_f64(rng, 0, -1, x, 4), PARAMETER, "sd");
    FAILS(lanefill_uniform_f64(rng, 1, 0, x, 4), PARAMETER, "low");
    FAILS(lanefill_exponential_f64(rng, NAN, x, 4), PARAMETER, "rate");
    FAILS(lanefill_fill_i64(rng, sphere, whole, 3), ELEMENT_TYPE, "i64");
    FAILS(lanefill_skip_u64(rng, sphere, 3), ELEMENT_TYPE, "u64");
    FAILS(lanefill_fill_f64(rng, sphere, x, 4), LENGTH, "3");
    FAILS(lanefill_normal_f64(rng, 0, 1, x, (size_t)-1), LENGTH, "out");

    FAILS(lanefill_generator_new(1, 0, NULL), POINTER, "out");
    FAILS(lanefill_generator_from_entropy(NULL), POINTER, "out");
    FAILS(lanefill_generator_clone(NULL, &made), POINTER, "rng");
    CHECK(made == NULL);
    FAILS(lanefill_generator_spawn(rng, NULL), POINTER, "out");
    FAILS(lanefill_generator_seed(rng, &word, NULL), POINTER, "stream");
    FAILS(lanefill_generator_backend(rng, NULL), POINTER, "name");
    FAILS(lanefill_generator_set_backend(rng, NULL), POINTER, "name");
    FAILS(lanefill_generator_set_threads(NULL, 1), POINTER, "rng");
    FAILS(lanefill_generator_save(NULL, NULL, 0, &len), POINTER, "rng");
    FAILS(lanefill_generator_restore(NULL, 1, &made), POINTER, "bytes");
    FAILS(lanefill_law_new(NULL, &law), POINTER, "text");
    FAILS(lanefill_law_kind(sphere, NULL), POINTER, "kind");
    FAILS(lanefill_law_dim(NULL, &len), POINTER, "law");
    FAILS(lanefill_fill_f64(NULL, sphere, x, 3), POINTER, "rng");
    FAILS(lanefill_fill_f64(rng, NULL, x, 3), POINTER, "law");
    FAILS(lanefill_fill_f32(rng, sphere, NULL, 3), POINTER, "out");
    FAILS(lanefill_skip_f64(rng, NULL, 3), POINTER, "law");
    FAILS(lanefill_normal_f64(NULL, 0, 1, x, 4), POINTER, "rng");

    OK(lanefill_fill_f64(rng, sphere, NULL, 0));
    lanefill_generator_free(NULL);
    lanefill_law_free(NULL);
    CHECK(x[0] == 7 && x[3] == 7 && agree(rng, seeded(4)));
    lanefill_law_free(sphere);
}

/* A caller's rounding, and on x86 its flush-to-zero, change no value and are left as they were. */
static void the_callers_float_mode_changes_nothing(void) {
    static double usual[LONG], got[LONG];
    const char *texts[] = {"mixture([0.7, 0.3], [normal, normal(4, 0.5)], method=table)", "gamma(0.002)"};
    for (size_t i = 0; i < 4; i++) {
        for (int is_changed = 0; is_changed < 2; is_changed++) {
            fenv_t saved;
            fegetenv(&saved);
            if (is_changed) {
                fesetround(FE_UPWARD);
#ifdef __SSE2__
                _mm_setcsr(_mm_getcsr() | 0x8040);
#endif
            }
            lanefill_generator *rng = seeded(1);
            lanefill_law *law = law_of(texts[i / 2]);
            OK(lanefill_generator_set_threads(rng, 1 + i % 2));
            OK(lanefill_fill_f64(rng, law, is_changed ? got : usual, LONG));
#ifdef __SSE2__
            CHECK((_mm_getcsr() & 0xe040) == (is_changed ? 0xc040 : 0));
#endif
            fesetenv(&saved);
            lanefill_law_free(law);
            lanefill_generator_free(rng);
        }
        CHECK(memcmp(usual, got, sizeof usual) == 0);
    }
}

int main(void) {
    CHECK(strcmp(lanefill_last_error(), "") == 0);
    CHECK(strcmp(lanefill_version(), EXPECTED_VERSION) == 0);
    direct_calls_equal_their_laws();
    copies_continue_and_children_differ();
    a_run_from_entropy_can_be_repeated();
    settings_change_no_value();
    laws_tell_their_shape();
    quantiles_and_cdfs_undo_each_other();
    points_fill_rows();
    refusals_change_nothing();
    the_callers_float_mode_changes_nothing();
    return 0;
}
