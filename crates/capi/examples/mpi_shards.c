/* Shards one stream over MPI ranks. Each rank skips to its share, so the values are the same on any
 * number of ranks, and the same as from one fill.
 *
 *   mpicc mpi_shards.c $(pkg-config --cflags --libs lanefill-static) -o mpi_shards
 *   mpiexec -n 3 ./mpi_shards 'gamma(2.5)'
 */
#include <lanefill.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

enum { SEED = 42, DRAWS = 100000 };

static void stop(const char *why) {
    fprintf(stderr, "mpi_shards: %s\n", why);
    MPI_Abort(MPI_COMM_WORLD, 1);
    exit(1);
}

static void require(lanefill_status status) {
    if (status != LANEFILL_OK) stop(lanefill_last_error());
}

/* The first draw of a rank's share. */
static int first_draw(int rank, int ranks) { return (int)((int64_t)DRAWS * rank / ranks); }

int main(int argc, char **argv) {
    int rank, ranks;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);

    lanefill_generator *rng;
    lanefill_law *law;
    size_t dim;
    require(lanefill_generator_new(SEED, 0, &rng));
    require(lanefill_law_new(argc > 1 ? argv[1] : "normal", &law));
    require(lanefill_law_dim(law, &dim));

    /* Rank 0 has room for any share, since it receives the others' in turn. */
    double *values = calloc((size_t)(DRAWS / ranks + 1) * dim, sizeof *values);
    if (values == NULL) stop("out of memory");
    int draws = first_draw(rank + 1, ranks) - first_draw(rank, ranks);
    require(lanefill_skip_f64(rng, law, (uint64_t)first_draw(rank, ranks)));
    require(lanefill_fill_f64(rng, law, values, (size_t)draws * dim));

    /* A simulation would use its share here. This prints them all, in order. */
    MPI_Datatype row;
    MPI_Type_contiguous((int)dim, MPI_DOUBLE, &row);
    MPI_Type_commit(&row);
    if (rank != 0) MPI_Send(values, draws, row, 0, 0, MPI_COMM_WORLD);
    for (int from = 0; rank == 0 && from < ranks; from++) {
        draws = first_draw(from + 1, ranks) - first_draw(from, ranks);
        if (from != 0) MPI_Recv(values, draws, row, from, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
        for (size_t i = 0; i < (size_t)draws * dim; i++) printf("%.17g%c", values[i], (i + 1) % dim ? ' ' : '\n');
    }

    MPI_Type_free(&row);
    free(values);
    lanefill_law_free(law);
    lanefill_generator_free(rng);
    MPI_Finalize();
    return 0;
}
