/* Models: their columns, threads, skips, files and failures. It is C99 and C++ alike. */
#include "check.h"

enum { PATHS = 3001, DIM = 3 };

#define WALK                             \
    "def walk(rng, barrier):\n"          \
    "    x, steps = 0.0, 0\n"            \
    "    while abs(x) < barrier:\n"      \
    "        x += rng.normal()\n"        \
    "        steps += 1\n"               \
    "    return {'end': x, 'steps': (steps, -steps)}\n"

static double whole[PATHS * DIM], other[PATHS * DIM];

static lanefill_generator *fresh(size_t threads) {
    lanefill_generator *rng;
    OK(lanefill_generator_new(11, 3, &rng));
    OK(lanefill_generator_set_threads(rng, threads));
    return rng;
}

static lanefill_law *law_of(const char *text) {
    lanefill_law *law;
    OK(lanefill_law_new(text, &law));
    return law;
}

static void columns_have_names(void) {
    lanefill_law *walk = law_of("model(\"" WALK "\", barrier=3)"), *normal = law_of("normal");
    const char *first, *last;
    size_t dim;
    OK(lanefill_law_dim(walk, &dim));
    OK(lanefill_law_column(walk, 0, &first));
    OK(lanefill_law_column(walk, 2, &last));
    CHECK(dim == DIM && strcmp(first, "end") == 0 && strcmp(last, "steps[1]") == 0);
    FAILS(lanefill_law_column(walk, DIM, &last), LENGTH, "has 3");
    FAILS(lanefill_law_column(walk, 0, NULL), POINTER, "name");
    OK(lanefill_law_column(normal, 0, &first));
    CHECK(strcmp(first, "") == 0);
    lanefill_law_free(walk);
    lanefill_law_free(normal);
}

static void a_file_threads_and_a_skip_change_no_value(void) {
    FILE *file = fopen("walk.py", "w");
    CHECK(file != NULL && fputs(WALK, file) >= 0 && fclose(file) == 0);
    lanefill_law *quoted = law_of("model(\"" WALK "\", barrier=3)"), *read = law_of("model(@walk.py, barrier=3)");
    CHECK(remove("walk.py") == 0);

    lanefill_generator *one = fresh(1), *three = fresh(3);
    OK(lanefill_fill_f64(one, quoted, whole, PATHS * DIM));
    for (size_t i = 0; i < PATHS; i++) {
        const double *row = whole + DIM * i;
        CHECK((row[0] >= 3 || row[0] <= -3) && row[1] >= 1 && row[2] == -row[1]);
    }
    OK(lanefill_skip_f64(three, read, 7));
    OK(lanefill_fill_f64(three, read, other, (PATHS - 7) * DIM));
    CHECK(memcmp(whole + 7 * DIM, other, (PATHS - 7) * DIM * sizeof(double)) == 0);
    FAILS(lanefill_fill_f64(one, read, other, DIM + 1), LENGTH, "rows of 3");
    lanefill_generator_free(one);
    lanefill_generator_free(three);
    lanefill_law_free(quoted);
    lanefill_law_free(read);
}

static void a_failure_names_the_least_path_and_moves_nothing(void) {
    lanefill_law *plain = law_of("model('def f(rng): u = rng.random(); return u')");
    lanefill_law *failing = law_of("model('def f(rng): u = rng.random(); assert u > 0.002; return u')");
    for (size_t threads = 1; threads <= 3; threads++) {
        lanefill_generator *rng = fresh(threads);
        CHECK(lanefill_fill_f64(rng, failing, other, PATHS * DIM) == LANEFILL_ERROR_PARAMETER);
        OK(lanefill_fill_f64(rng, plain, whole, PATHS * DIM));
        size_t least = 0;
        while (least < PATHS * DIM && whole[least] > 0.002) least++;
        char words[40];
        snprintf(words, sizeof words, "path %lu fails", (unsigned long)least);
        CHECK(strstr(lanefill_last_error(), words) != NULL);
        lanefill_generator_free(rng);
    }
    lanefill_law_free(plain);
    lanefill_law_free(failing);
}

static void bad_models_are_refused(void) {
    lanefill_law *law;
    FAILS(lanefill_law_new("model(@no-such-model.py)", &law), FILE, "no-such-model.py");
    FAILS(lanefill_law_new("model('def f(rng): print(1); return 1')", &law), TEXT, "line 1");
    CHECK(lanefill_law_new("model(\"" WALK "\")", &law) != LANEFILL_OK && strstr(lanefill_last_error(), "barrier"));
}

int main(void) {
    columns_have_names();
    a_file_threads_and_a_skip_change_no_value();
    a_failure_names_the_least_path_and_moves_nothing();
    bad_models_are_refused();
    return 0;
}
