/* Times a square dgemm whose three matrices lie in small tiles, beside the same product in a block-cyclic layout.
 *     mpicc -O2 small_tiles.c $(pkg-config --cflags --libs cosma) -o small_tiles
 *     mpirun -np 2 ./small_tiles [N [TILE]] */
#include <cosma.h>
#include <stdio.h>
#include <stdlib.h>

enum { repeats = 5, usual_block = 64 };

static void check(int ok, const char* cause) {
    if (ok) return;
    fprintf(stderr, "%s\n", cause);
    MPI_Abort(MPI_COMM_WORLD, 1);
    exit(1);
}
#define CHECK(call) ((call) == COSMA_SUCCESS ? (void)0 : check(0, cosma_last_error(NULL)))

static void* allocate(int64_t count, size_t size) {
    void* memory = calloc(count + 1, size);
    check(memory != NULL, "out of memory");
    return memory;
}

/* The owners take turns like the squares of a chessboard, or are drawn at random, alike on all ranks. */
static cosma_layout_t tiles(cosma_handle_t cosma, int64_t n, int64_t tile, int ranks, int at_random) {
    const int64_t count = (n + tile - 1) / tile;
    int64_t* splits = allocate(count + 1, sizeof *splits);
    int* owners = allocate(count * count, sizeof *owners);
    uint64_t state = 1;
    cosma_layout_t layout;
    for (int64_t i = 0; i <= count; i++) splits[i] = i < count ? i * tile : n;
    for (int64_t i = 0; i < count * count; i++) {
        state = state * 6364136223846793005U + 1442695040888963407U; /* Knuth's generator */
        owners[i] = (int)((at_random ? (int64_t)(state >> 33) : i % count + i / count) % ranks);
    }
    CHECK(cosma_layout_tiles(cosma, (int)count, (int)count, splits, splits, owners, &layout));
    free(splits);
    free(owners);
    return layout;
}

/* Multiplies matrices of ones, and destroys the layout. */
static void time_product(cosma_handle_t cosma, int64_t n, cosma_layout_t layout, const char* name, int rank) {
    int64_t ld, cols, pieces;
    cosma_order_t order;
    CHECK(cosma_layout_storage(layout, &ld, &cols, &order));
    if (ld == 0) ld = 1;
    double* a = allocate(ld * cols, sizeof *a);
    double* b = allocate(ld * cols, sizeof *b);
    double* c = allocate(ld * cols, sizeof *c);
    for (int64_t i = 0; i < ld * cols; i++) a[i] = b[i] = c[i] = 1;

    double first = 0, best = 0;
    for (int call = 0; call <= repeats; call++) {
        MPI_Barrier(MPI_COMM_WORLD);
        const double start = MPI_Wtime();
        CHECK(cosma_dgemm(cosma, 'N', 'N', 1.0, a, ld, layout, b, ld, layout, 0.0, c, ld, layout));
        MPI_Barrier(MPI_COMM_WORLD);
        const double seconds = MPI_Wtime() - start;
        if (call == 0) first = seconds;
        if (call <= 1 || seconds < best) best = seconds;
    }

    CHECK(cosma_layout_piece_count(layout, &pieces));
    for (int64_t piece = 0; piece < pieces; piece++) {
        int64_t row, col, height, width;
        CHECK(cosma_layout_piece(layout, piece, &row, &col, &height, &width));
        for (int64_t i = 0; i < height * width; i++)
            check(c[row + i % height + (col + i / height) * ld] == (double)n, "the product is wrong");
    }
    if (rank == 0) printf("%-24s first call %7.3f s, best of %d more %7.3f s\n", name, first, repeats, best);
    free(a);
    free(b);
    free(c);
    CHECK(cosma_layout_destroy(&layout));
}

int main(int argc, char** argv) {
    int ranks, rank;
    cosma_handle_t cosma;
    cosma_grid_t grid;
    cosma_layout_t cyclic;

    MPI_Init(&argc, &argv);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    const int64_t n = argc > 1 ? strtoll(argv[1], NULL, 10) : 1500;
    const int64_t tile = argc > 2 ? strtoll(argv[2], NULL, 10) : 4;
    check(tile > 0 && tile <= n && n / tile < 40000, "usage: small_tiles [N [TILE]], with 1 to 40,000 tiles a side");

    CHECK(cosma_create(MPI_COMM_WORLD, &cosma));
    CHECK(cosma_grid_create(cosma, 1, ranks, COSMA_ROW_MAJOR, &grid));
    CHECK(cosma_layout_block_cyclic(grid, n, n, usual_block, usual_block, 0, 0, &cyclic));
    time_product(cosma, n, cyclic, "block-cyclic", rank);
    time_product(cosma, n, tiles(cosma, n, tile, ranks, 0), "tiles, regular owners", rank);
    time_product(cosma, n, tiles(cosma, n, tile, ranks, 1), "tiles, random owners", rank);
    CHECK(cosma_grid_destroy(&grid));
    CHECK(cosma_destroy(&cosma));
    return MPI_Finalize();
}
