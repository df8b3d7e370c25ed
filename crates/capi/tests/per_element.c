/* Parameters for each element, and laws of rows. It is C99 and C++ alike. */
#include <math.h>

#include "generators.h"

/* A long fill is parallel, on a generator that has threads. */
enum { SHORT = 101, LONG = 70001, MOST = 4 };

static lanefill_parameter reals(const double *values, size_t len) {
    lanefill_parameter parameter = {values, NULL, len};
    return parameter;
}

static lanefill_parameter integers(const int64_t *values, size_t len) {
    lanefill_parameter parameter = {NULL, values, len};
    return parameter;
}

/* A law at two settings. `types` has r for each real parameter, and i for each whole one. */
typedef struct {
    const char *name, *types;
    double settings[2][MOST];
} example;

static const example EXAMPLES[] = {
    {"uniform", "rr", {{0, 1}, {-3, 8}}},
    {"integers", "ii", {{1, 6}, {-5e12, 7e15}}},
    {"normal", "rr", {{0, 1}, {5, 0.25}}},
    {"normal", "r", {{-1}, {5}}},
    {"half-normal", "r", {{1}, {3}}},
    {"lognormal", "rr", {{0, 1}, {2, 0.5}}},
    {"truncated-normal", "rrrr", {{0, 1, -1, 2}, {1, 2, 9, 30}}},
    {"skew-normal", "rrr", {{0, 1, 4}, {2, 3, -1}}},
    {"exponential", "r", {{1}, {40}}},
    {"gamma", "rr", {{0.5, 1}, {9, 2}}},
    {"beta", "rr", {{0.5, 0.25}, {2, 7}}},
    {"chi-square", "r", {{1}, {12}}},
    {"noncentral-chi-square", "rr", {{4, 2}, {0.5, 30}}},
    {"student-t", "r", {{1.5}, {20}}},
    {"f", "rr", {{5, 10}, {1, 3}}},
    {"noncentral-f", "rrr", {{5, 10, 2}, {1, 3, 20}}},
    {"cauchy", "rr", {{0, 1}, {2, 3}}},
    {"laplace", "rr", {{0, 1}, {2, 3}}},
    {"logistic", "rr", {{0, 1}, {2, 3}}},
    {"gumbel", "rr", {{0, 1}, {2, 3}}},
    {"frechet", "rr", {{3, 1}, {0.75, 2}}},
    {"weibull", "rr", {{1.5, 1}, {0.5, 4}}},
    {"pareto", "rr", {{3, 1}, {0.75, 2}}},
    {"power", "r", {{2.5}, {0.5}}},
    {"rayleigh", "r", {{1}, {3}}},
    {"triangular", "rrr", {{0, 1, 3}, {-2, 4, 4}}},
    {"pert", "rrr", {{0, 1, 3}, {-2, 4, 5}}},
    {"inverse-gaussian", "rr", {{1, 3}, {4, 0.5}}},
    {"normal-inverse-gaussian", "rr", {{2, 1}, {5, -3}}},
    {"von-mises", "rr", {{0, 4}, {1, 0.25}}},
    {"stable", "rrrr", {{1.5, 0.5, 0, 1}, {1, -0.25, 2, 3}}},
    {"generalized-pareto", "rrr", {{0.25, 0, 1}, {-0.5, 2, 3}}},
    {"gev", "rrr", {{0.25, 0, 1}, {-0.5, 2, 3}}},
    {"inverse-gamma", "rr", {{3, 1}, {0.75, 2}}},
    {"polya-gamma", "ir", {{1, 1.5}, {4, -6}}},
    {"bernoulli", "r", {{0.25}, {0.875}}},
    {"binomial", "ir", {{10, 0.25}, {5000, 0.625}}},
    {"poisson", "r", {{0.5}, {4500}}},
    {"geometric", "r", {{0.25}, {0.001}}},
    {"negative-binomial", "rr", {{3.5, 0.5}, {200, 0.125}}},
    {"beta-binomial", "irr", {{20, 2, 3}, {5000, 0.5, 0.25}}},
    {"hypergeometric", "iii", {{6, 14, 5}, {6000, 9000, 700}}},
    {"zeta", "r", {{2}, {4.5}}},
    {"zipf", "ir", {{1000, 1.125}, {20, 0.5}}},
    {"log-series", "r", {{0.5}, {0.99}}},
};

/* Which setting an element has. */
static size_t setting_at(size_t i) { return i % 7 % 2; }

/* The plain law at one setting, by the method `direct` if it has that. */
static lanefill_law *plain(const example *own, size_t setting) {
    char text[256];
    lanefill_law *law;
    int end = sprintf(text, "%s", own->name);
    for (size_t k = 0; own->types[k]; k++)
        end += sprintf(text + end, "%c%.17g", k ? ',' : '(', own->settings[setting][k]);
    strcpy(text + end, ", method=direct)");
    if (lanefill_law_new(text, &law) == LANEFILL_OK) return law;
    strcpy(text + end, ")");
    OK(lanefill_law_new(text, &law));
    return law;
}

/* In f32, four laws scale a standard value that is already rounded, so they may differ by that rounding. */
static int nearly(const example *own, double x, double y) {
    int rescales = strstr("laplace logistic gumbel rayleigh", own->name) && own->name[1];
    double slack = rescales ? 2.4e-7 * (2 + (y < 0 ? -y : y)) : 0;
    return x - y <= slack && y - x <= slack;
}

/* Each element is its plain law's value at that position, and a skip of that law goes as far as the fill. */
#define EQUALS_PLAIN(suffix, type)                                                          \
    do {                                                                                    \
        static type x[LONG], y[LONG];                                                       \
        lanefill_generator *rng = fresh(2);                                                 \
        OK(lanefill_fill_per_element_##suffix(rng, own->name, parameters, count, x, len));  \
        double after = place(rng);                                                          \
        for (size_t setting = 0; setting < 2; setting++) {                                  \
            OK(lanefill_fill_##suffix(rng = fresh(1), laws[setting], y, len));              \
            lanefill_generator_free(rng);                                                   \
            for (size_t i = 0; i < len; i++)                                                \
                agrees &= setting_at(i) != setting || x[i] == y[i] ||                       \
                          (sizeof(type) == sizeof(float) && nearly(own, x[i], y[i]))       ; \
            OK(lanefill_skip_##suffix(rng = fresh(1), laws[setting], len));                 \
            agrees &= place(rng) == after;                                                  \
        }                                                                                   \
    } while (0)

static int equals_its_plain_laws(const example *own, size_t len) {
    static double real[MOST][LONG];
    static int64_t whole[MOST][LONG];
    lanefill_parameter parameters[MOST];
    size_t count = strlen(own->types);
    for (size_t k = 0; k < count; k++) {
        for (size_t i = 0; i < len; i++) whole[k][i] = (int64_t)(real[k][i] = own->settings[setting_at(i)][k]);
        parameters[k] = own->types[k] == 'r' ? reals(real[k], len) : integers(whole[k], len);
    }
    lanefill_law *laws[2] = {plain(own, 0), plain(own, 1)};
    lanefill_kind kind;
    int agrees = 1;
    OK(lanefill_law_kind(laws[0], &kind));
    EQUALS_PLAIN(f64, double);
    if (kind == LANEFILL_KIND_REAL) EQUALS_PLAIN(f32, float);
    else EQUALS_PLAIN(i64, int64_t);
    lanefill_law_free(laws[0]);
    lanefill_law_free(laws[1]);
    if (!agrees) fprintf(stderr, "%s differs from its plain law in a fill of %zu\n", own->name, len);
    return agrees;
}

static void elements_equal_their_plain_laws(void) {
    const size_t lens[] = {1, SHORT, LONG};
    int agrees = 1;
    for (size_t e = 0; e < sizeof EXAMPLES / sizeof *EXAMPLES; e++)
        for (size_t l = 0; l < 3; l++) agrees &= equals_its_plain_laws(&EXAMPLES[e], lens[l]);
    CHECK(agrees);
}

/* Fills with the first values of a law's text, as f64. */
static void first_values(const char *text, double *out, size_t len) {
    lanefill_generator *rng = fresh(1);
    lanefill_law *law;
    OK(lanefill_law_new(text, &law));
    OK(lanefill_fill_f64(rng, law, out, len));
    lanefill_law_free(law);
    lanefill_generator_free(rng);
}

/* The same, with parameters for each element. */
static void first_elements(const char *name, const lanefill_parameter *given, size_t count, double *out, size_t len) {
    lanefill_generator *rng = fresh(2);
    OK(lanefill_fill_per_element_f64(rng, name, given, count, out, len));
    lanefill_generator_free(rng);
}

static void one_number_serves_every_element(void) {
    double p[SHORT], x[SHORT], y[SHORT];
    const int64_t n = 40;
    for (size_t i = 0; i < SHORT; i++) p[i] = 0.25;
    first_values("binomial(40, 0.25, method=direct)", y, SHORT);
    lanefill_parameter given[] = {integers(&n, 1), reals(p, SHORT)};
    first_elements("binomial", given, 2, x, SHORT);
    CHECK(memcmp(x, y, sizeof x) == 0);
    given[1].len = 1;
    first_elements("Binomial", given, 2, x, SHORT);
    CHECK(memcmp(x, y, sizeof x) == 0);

    first_values("normal", y, SHORT);
    first_elements("normal", NULL, 0, x, SHORT);
    CHECK(memcmp(x, y, sizeof x) == 0);
}

static void a_multinomial_has_trials_for_each_row(void) {
    static int64_t n[LONG], x[3 * LONG];
    static double y[2][3 * LONG];
    const double p[] = {0.2, 0.3, 0.5};
    for (size_t i = 0; i < LONG; i++) n[i] = setting_at(i) ? 900 : 4;
    first_values("multinomial(4, [0.2, 0.3, 0.5])", y[0], 3 * LONG);
    first_values("multinomial(900, [0.2, 0.3, 0.5])", y[1], 3 * LONG);
    lanefill_parameter given[] = {integers(n, LONG), reals(p, 3)};
    lanefill_generator *rng = fresh(2);

    FAILS(lanefill_fill_per_element_i64(rng, "multinomial", given, 2, x, 3 * LONG - 1), LENGTH, "3");
    FAILS(lanefill_fill_per_element_i64(rng, "multinomial", given, 2, x, 3 * LONG - 3), LENGTH, "70001");
    n[5] = -1;
    FAILS(lanefill_fill_per_element_i64(rng, "multinomial", given, 2, x, 3 * LONG), PARAMETER, "-1 at index 5");
    n[5] = 900;
    OK(lanefill_fill_per_element_i64(rng, "multinomial", given, 2, x, 3 * LONG));
    for (size_t i = 0; i < 3 * LONG; i++) CHECK((double)x[i] == y[setting_at(i / 3)][i]);
    lanefill_generator_free(rng);

    given[0].len = 1;
    first_elements("multinomial", given, 2, y[1], 3 * LONG);
    CHECK(memcmp(y[0], y[1], sizeof y[0]) == 0);
}

static void a_parameter_may_overlap_the_output(void) {
    static double shapes[LONG], shared[3 * LONG], y[LONG];
    const long shifts[] = {0, 1, -1, LONG - 1, 1 - LONG, LONG, -LONG};
    for (size_t i = 0; i < LONG; i++) shapes[i] = 0.5 + (double)(i % 13);
    lanefill_parameter given[] = {reals(shapes, LONG), reals(shapes, 1)};
    first_elements("gamma", given, 2, y, LONG);
    for (size_t s = 0; s < sizeof shifts / sizeof *shifts; s++) {
        double *in = shared + LONG, *out = in + shifts[s];
        memcpy(in, shapes, sizeof shapes);
        given[0].reals = given[1].reals = in;
        first_elements("gamma", given, 2, out, LONG);
        CHECK(memcmp(out, y, sizeof y) == 0);
    }

    /* Thinning counts in place. */
    int64_t counts[SHORT], kept[SHORT];
    const double half = 0.5;
    for (size_t i = 0; i < SHORT; i++) counts[i] = 10 * (int64_t)i;
    lanefill_parameter thin[] = {integers(counts, SHORT), reals(&half, 1)};
    lanefill_generator *a = fresh(1), *b = fresh(1);
    OK(lanefill_fill_per_element_i64(a, "binomial", thin, 2, kept, SHORT));
    OK(lanefill_fill_per_element_i64(b, "binomial", thin, 2, counts, SHORT));
    CHECK(memcmp(counts, kept, sizeof kept) == 0 && place(a) == place(b));
}

static void refusals_change_nothing(void) {
    const double good[] = {0.5, 0.5, 0.5}, bad[] = {1, 0.25, -1}, odd[] = {1, NAN, 1};
    const int64_t n[] = {4, -2, 6};
    double x[3] = {7, 7, 7};
    float single[3];
    int64_t whole[3];
    lanefill_generator *rng = fresh(1);
    lanefill_parameter given[] = {reals(good, 3), reals(good, 3), reals(good, 3)};
#define REFUSED(name, count, error, words) \
    FAILS(lanefill_fill_per_element_f64(rng, name, given, count, x, 3), error, words)

    REFUSED("gama", 1, TEXT, "gamma");
    REFUSED("gamma(2)", 1, TEXT, "gamma(2)");
    REFUSED("\xff", 1, TEXT, "UTF-8");
    REFUSED(NULL, 1, POINTER, "name");
    REFUSED("dirichlet", 1, PARAMETER, "no parameter for each element");
    REFUSED("gamma", 0, PARAMETER, "shape needs a value");
    REFUSED("gamma", 3, PARAMETER, "2 parameters");
    REFUSED("gamma", (size_t)-1, LENGTH, "parameters");
    REFUSED("binomial", 2, PARAMETER, "n must be integers");
    FAILS(lanefill_fill_per_element_f64(NULL, "gamma", given, 1, x, 3), POINTER, "rng");
    FAILS(lanefill_fill_per_element_f64(rng, "gamma", NULL, 1, x, 3), POINTER, "parameters");
    FAILS(lanefill_fill_per_element_f64(rng, "gamma", given, 1, NULL, 3), POINTER, "out");
    FAILS(lanefill_fill_per_element_f64(rng, "gamma", given, 1, x, (size_t)-1), LENGTH, "out");
    FAILS(lanefill_fill_per_element_f64(rng, "gamma", given, 1, x, 2), LENGTH, "3 elements");
    FAILS(lanefill_fill_per_element_f64(rng, "gamma", given, 1, NULL, 0), LENGTH, "3 elements");
    FAILS(lanefill_fill_per_element_i64(rng, "gamma", given, 1, whole, 3), ELEMENT_TYPE, "i64");
    FAILS(lanefill_fill_per_element_f32(rng, "poisson", given, 1, single, 3), ELEMENT_TYPE, "f32");

    given[1] = reals(bad, 3);
    REFUSED("gamma", 2, PARAMETER, "at index 2");
    REFUSED("uniform", 2, PARAMETER, "at index 1");
    given[1] = reals(odd, 3);
    REFUSED("normal", 2, PARAMETER, "NaN at index 1");
    given[1] = reals(x, 3);
    REFUSED("pert", 3, PARAMETER, "at index 0");
    given[1] = reals(good, 2);
    REFUSED("gamma", 2, LENGTH, "scale has 2 elements");
    given[1] = reals(good, (size_t)-1);
    REFUSED("gamma", 2, LENGTH, "parameters[1]");
    given[1] = reals(NULL, 3);
    REFUSED("gamma", 2, POINTER, "`parameters[1]`: `reals` is a null");
    given[1] = reals((const double *)((uintptr_t)good + 1), 1);
    REFUSED("gamma", 2, POINTER, "aligned");
    given[1] = integers(n, 3);
    REFUSED("gamma", 2, PARAMETER, "scale must be real");
    given[1].reals = good;
    REFUSED("gamma", 2, POINTER, "one of");
    given[0] = integers(n, 3);
    given[1] = reals(good, 3);
    REFUSED("binomial", 2, PARAMETER, "-2 at index 1");

    given[0] = given[1] = reals(NULL, 0);
    REFUSED("binomial", 2, LENGTH, "0 elements");
    OK(lanefill_fill_per_element_i64(rng, "binomial", given, 2, NULL, 0));
    CHECK(x[0] == 7 && x[1] == 7 && x[2] == 7 && place(rng) == place(fresh(1)));
}

static void a_mixture_takes_laws_of_rows(void) {
    enum { ROWS = 4000 };
    static double x[2 * ROWS];
    const char *text = "mixture([1, 1], [sphere(2), ball(2)])";
    lanefill_law *law;
    size_t dim, on_circle = 0;
    OK(lanefill_law_new(text, &law));
    OK(lanefill_law_dim(law, &dim));
    CHECK(dim == 2);
    lanefill_law_free(law);
    first_values(text, x, 2 * ROWS);
    for (size_t i = 0; i < ROWS; i++) {
        double square = x[2 * i] * x[2 * i] + x[2 * i + 1] * x[2 * i + 1];
        CHECK(square < 1 + 1e-12);
        on_circle += square > 1 - 1e-12;
    }
    /* Five standard deviations. */
    CHECK(on_circle > ROWS / 2 - 160 && on_circle < ROWS / 2 + 160);
    CHECK(lanefill_law_new("mixture([1, 1], [sphere(2), ball(3)])", &law) == LANEFILL_ERROR_PARAMETER);
}

int main(void) {
    one_number_serves_every_element();
    a_multinomial_has_trials_for_each_row();
    a_parameter_may_overlap_the_output();
    refusals_change_nothing();
    a_mixture_takes_laws_of_rows();
    elements_equal_their_plain_laws();
    return 0;
}
