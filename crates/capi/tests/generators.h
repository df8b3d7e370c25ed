/* Generators for the tests that compare two ways of making the same draws. */
#include "check.h"

static lanefill_generator *fresh(size_t threads) {
    lanefill_generator *rng;
    OK(lanefill_generator_new(11, 3, &rng));
    OK(lanefill_generator_set_threads(rng, threads));
    return rng;
}

/* The next value of a generator, which tells where it is. It frees the generator. */
static double place(lanefill_generator *rng) {
    double x;
    OK(lanefill_uniform_f64(rng, 0, 1, &x, 1));
    lanefill_generator_free(rng);
    return x;
}
