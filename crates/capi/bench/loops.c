/* The C side of overhead.rs: fills through the shared library. */
#include <lanefill.h>
#include <string.h>

/* Fills `out` again and again from seed 42: by the direct call, or through a law handle. Returns 0 on success. */
int repeat_fill(const char *text, int direct, double *out, size_t len, size_t fills) {
    lanefill_generator *rng = NULL;
    lanefill_law *law = NULL;
    int failed = lanefill_generator_new(42, 0, &rng) || lanefill_law_new(text, &law);
    int uniform = strcmp(text, "uniform") == 0, normal = strcmp(text, "normal") == 0;
    for (size_t i = 0; i < fills && !failed; i++) {
        failed = !direct   ? lanefill_fill_f64(rng, law, out, len)
                 : uniform ? lanefill_uniform_f64(rng, 0, 1, out, len)
                 : normal  ? lanefill_normal_f64(rng, 0, 1, out, len)
                           : lanefill_exponential_f64(rng, 1, out, len);
    }
    lanefill_law_free(law);
    lanefill_generator_free(rng);
    return failed;
}
