/* Checks every line of tests/known-answers.txt, whose path is the argument. */
#include <inttypes.h>

#include "check.h"

/* CRC-32 as in zlib, over the little-endian bytes of values that are 4 or 8 bytes wide. */
static uint32_t checksum(const unsigned char *values, size_t len, size_t width) {
    uint32_t table[256], crc = UINT32_MAX;
    for (uint32_t byte = 0; byte < 256; byte++) {
        table[byte] = byte;
        for (int bit = 0; bit < 8; bit++) table[byte] = table[byte] >> 1 ^ (table[byte] & 1 ? 0xedb88320 : 0);
    }
    const uint16_t one = 1;
    size_t flip = *(const unsigned char *)&one ? 0 : width - 1;
    for (size_t i = 0; i < len * width; i++) crc = crc >> 8 ^ table[(crc ^ values[i ^ flip]) & 0xff];
    return ~crc;
}

/* Skips and fills as one element type, and compares the first values with their decimals. */
#define DRAW(suffix, type, parsed)                                                       \
    if (strcmp(element, #suffix) == 0) {                                                 \
        type *out = values;                                                              \
        width = sizeof *out;                                                             \
        OK(lanefill_skip_##suffix(rng, law, start));                                     \
        OK(lanefill_fill_##suffix(rng, law, out, len));                                  \
        for (size_t i = 0; i < 4 && i < len; i++) agrees &= out[i] == (type)(parsed);    \
    }

static int holds(char *line, size_t threads) {
    char text[4096], element[4];
    uint64_t seed, stream, start;
    size_t count, dim, width = 0;
    uint32_t crc;
    int end = 0, agrees = 1;
    CHECK(sscanf(line, "%4095[^|]| %3s | %" SCNu64 " | %" SCNu64 " | %" SCNu64 " | %zu | %" SCNx32 " |%n",
                 text, element, &seed, &stream, &start, &count, &crc, &end) == 7 && end > 0);
    char *first = line + end;

    lanefill_generator *rng;
    lanefill_law *law;
    OK(lanefill_generator_new(seed, stream, &rng));
    OK(lanefill_generator_set_threads(rng, threads));
    OK(lanefill_law_new(text, &law));
    OK(lanefill_law_dim(law, &dim));
    size_t len = count * dim;
    void *values = calloc(len, 8);
    CHECK(values != NULL);

    DRAW(f64, double, strtod(first, &first))
    DRAW(f32, float, strtof(first, &first))
    DRAW(i64, int64_t, strtoll(first, &first, 10))
    DRAW(u64, uint64_t, strtoull(first, &first, 10))
    CHECK(width != 0);
    agrees &= checksum(values, len, width) == crc;

    free(values);
    lanefill_law_free(law);
    lanefill_generator_free(rng);
    return agrees;
}

int main(int argc, char **argv) {
    CHECK(argc == 2);
    FILE *file = fopen(argv[1], "r");
    CHECK(file != NULL);
    char line[8192];
    size_t checked = 0, wrong = 0;
    while (fgets(line, sizeof line, file)) {
        if (strchr("#\r\n", line[0]) || strncmp(line, "rust:", 5) == 0) continue;
        /* The lines take turns on one, two and three threads. */
        if (!holds(line, 1 + checked++ % 3)) {
            fprintf(stderr, "wrong answer: %s", line);
            wrong++;
        }
    }
    CHECK(!ferror(file) && fclose(file) == 0);
    CHECK(checked > 0 && wrong == 0);
    printf("%zu known answers hold in C\n", checked);
    return 0;
}
