/* Times seeded random calls on ScaLAPACK and on libcosma_pblas, in turns, and counts those that COSMA loses.
 *
 *     mpicc -O2 benchmarks/sweep.c -lscalapack-openmpi -lm -o sweep
 *     mpirun -np 2 ./sweep build/lib/libcosma_pblas.so SEED CALLS [ROUTINE...]
 *
 * A loss is over 1.05 times ScaLAPACK's time, and over a microsecond more. Each is listed. A close call is timed
 * again, in many more turns, and that time counts. The results are not checked.
 * With the word "scalapack" for the library, ScaLAPACK runs against itself, which shows how many losses are noise.
 */
#include <dlfcn.h>
#include <math.h>
#include <mpi.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void Cblacs_get(int context, int what, int* value);
void Cblacs_gridinit(int* context, const char* order, int rows, int cols);
void Cblacs_gridinfo(int context, int* rows, int* cols, int* row, int* col);
int numroc_(const int* size, const int* block, const int* coordinate, const int* source, const int* coordinates);

enum { most_arguments = 20, few_turns = 7, many_turns = 101 };

/* A letter for each argument: flags in lower case (s side, u uplo, t and o the ops of A and B, d diag), the sizes,
 * alpha or beta (x), the matrices, the context (g) and INFO (i). Then the dimensions of A, B and C, or "--". Of A and
 * B, they are those after the op, and S is M or N as the side says. */
struct routine {
    const char* name;
    const char* arguments;
    const char* shapes;
};

static const struct routine routines[] = {
    {"gemm", "toMNKxABxC", "MKKNMN"}, {"symm", "suMNxABxC", "SSMNMN"}, {"syrk", "utNKxAxC", "NK--NN"},
    {"syr2k", "utNKxABxC", "NKNKNN"}, {"trmm", "sutdMNxAC", "SS--MN"}, {"trsm", "sutdMNxAC", "SS--MN"},
    {"geadd", "tMNxAxC", "MN--MN"},   {"gemr2d", "MNACg", "MN--MN"},   {"potrf", "uNCi", "----NN"},
    {"potri", "uNCi", "----NN"},      {"trtri", "udNCi", "----NN"}};
enum { routine_count = sizeof routines / sizeof *routines };

struct matrix {
    int descriptor[9];
    size_t bytes;
    char* data;
};

struct call {
    const struct routine* routine;
    char type;
    char flags[128]; /* by their letters */
    int sizes[128];
    int block;
    int context;
    int grid[4]; /* its rows and columns, and this rank's place */
    struct matrix matrices[3];
};

struct tally {
    int calls;
    int losses;
    double log_sum;
    double worst;
};

static uint64_t random_state;

static double uniform(void) {
    random_state = random_state * 6364136223846793005U + 1442695040888963407U;
    return (double)(random_state >> 11U) / 9007199254740992.0;
}

static int below(int count) { return (int)(uniform() * count); }
static int is_single(char type) { return type == 's' || type == 'c'; }
static int count_reals(char type) { return type == 's' || type == 'd' ? 1 : 2; }
static int has(const struct call* call, char letter) { return strchr(call->routine->arguments, letter) != NULL; }

/* Sizes are spread evenly on a log scale. No call takes more than about 10 ms, nor a matrix more than 32 MB. */
static void draw_sizes(struct call* call) {
    const double least = has(call, 'i') ? 20 : 1;
    int* size = call->sizes;
    for (double terms = INFINITY, elements = 0; terms > 4e8 / count_reals(call->type) || elements > 2e6;) {
        for (const char* d = "MNK"; *d != 0; ++d)
            size[+*d] = has(call, *d) ? (int)(least * pow(6e4 / least, uniform())) : 0;
        size['S'] = size[call->flags['s'] == 'L' ? 'M' : 'N'];
        elements = 0;
        for (const char* shape = call->routine->shapes; *shape != 0; shape += 2)
            elements = fmax(elements, (double)size[+shape[0]] * size[+shape[1]]);
        const char* of_c = call->routine->shapes + 4;
        const int depth =
            has(call, 'K') ? size['K'] : (has(call, 's') ? size['S'] : (has(call, 'i') ? size['N'] / 4 : 1));
        terms = (double)size[+of_c[0]] * size[+of_c[1]] * depth;
    }
}

/* Its diagonal dominates, so it is positive definite and well conditioned. */
static struct matrix make_matrix(const struct call* call, int rows, int cols) {
    const int zero = 0;
    const int block = call->block;
    const int* grid = call->grid;
    const int local_rows = numroc_(&rows, &block, &grid[2], &zero, &grid[0]);
    const int local_cols = numroc_(&cols, &block, &grid[3], &zero, &grid[1]);
    const size_t reals = count_reals(call->type);
    struct matrix x = {{1, call->context, rows, cols, block, block, 0, 0, local_rows > 0 ? local_rows : 1}, 0, NULL};
    x.bytes = (size_t)local_rows * local_cols * reals * (is_single(call->type) ? sizeof(float) : sizeof(double));
    x.data = calloc(x.bytes + 1, 1);
    for (int j = 0; j < local_cols; ++j) {
        for (int i = 0; i < local_rows; ++i) {
            const int row = (i / block * grid[0] + grid[2]) * block + i % block;
            const int col = (j / block * grid[1] + grid[3]) * block + j % block;
            const double value = row == col ? 1 : (1 + (row + col) % 5) / (10.0 * rows);
            const size_t at = ((size_t)j * local_rows + i) * reals;
            if (is_single(call->type)) {
                ((float*)x.data)[at] = (float)value;
            } else {
                ((double*)x.data)[at] = value;
            }
        }
    }
    return x;
}

static void draw(struct call* call, const int contexts[2]) {
    call->type = "sdcz"[below(4)];
    const char* choices[] = {"sLR", "uLU", "tNT", "oNT", "dNU"};
    for (int i = 0; i < 5; ++i) call->flags[+choices[i][0]] = choices[i][1 + (has(call, choices[i][0]) ? below(2) : 0)];
    call->block = 1 << below(8);
    call->context = contexts[below(2)];
    Cblacs_gridinfo(call->context, &call->grid[0], &call->grid[1], &call->grid[2], &call->grid[3]);
    draw_sizes(call);
    const char* shape = call->routine->shapes;
    for (int x = 0; x < 3; ++x, shape += 2) {
        const int turned = x < 2 && call->flags[x == 1 && has(call, 'o') ? 'o' : 't'] == 'T';
        call->matrices[x] = make_matrix(call, call->sizes[+shape[turned]], call->sizes[+shape[1 - turned]]);
    }
}

/* On the slowest rank. Arguments beyond a routine's own do no harm.
 *
 * C is passed as the end of a wider matrix, after so many `cycles` of blocks that are never touched. So the same work
 * can be a first call again and again, as a solver's are. */
static double seconds_of(void* library, struct call* call, const char* original, int cycles) {
    static const float single_one[2] = {1, 0};
    static const double double_one[2] = {1, 0};
    static const int one = 1;
    int info = 0;
    struct matrix c = call->matrices[2];
    const int first_col_of_c = 1 + cycles * call->block * call->grid[1];
    const size_t element = count_reals(call->type) * (is_single(call->type) ? sizeof(float) : sizeof(double));
    c.descriptor[3] += first_col_of_c - 1;
    c.data -= (size_t)cycles * call->block * c.descriptor[8] * element;
    const void* a[most_arguments] = {NULL};
    int count = 0;
    for (const char* letter = call->routine->arguments; *letter != 0; ++letter) {
        if (*letter >= 'A' && *letter <= 'C') {
            const struct matrix* x = *letter == 'C' ? &c : &call->matrices[*letter - 'A'];
            const void* four[] = {x->data, &one, x == &c ? &first_col_of_c : &one, x->descriptor};
            for (int i = 0; i < 4; ++i) a[count++] = four[i];
        } else if (*letter == 'x') {
            a[count++] = is_single(call->type) ? (const void*)single_one : (const void*)double_one;
        } else if (*letter == 'g' || *letter == 'i') {
            a[count++] = *letter == 'g' ? &call->context : &info;
        } else {
            a[count++] = *letter < 'a' ? (const void*)&call->sizes[+*letter] : (const void*)&call->flags[+*letter];
        }
    }
    char name[16];
    snprintf(name, sizeof name, "p%c%s_", call->type, call->routine->name);
    typedef const void* p;
    void (*function)(p, p, p, p, p, p, p, p, p, p, p, p, p, p, p, p, p, p, p) = NULL;
    *(void**)&function = dlsym(library, name);
    memcpy(call->matrices[2].data, original, call->matrices[2].bytes);
    MPI_Barrier(MPI_COMM_WORLD);
    double seconds = -MPI_Wtime();
    function(a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8], a[9], a[10], a[11], a[12], a[13], a[14], a[15],
             a[16], a[17], a[18]);
    seconds += MPI_Wtime();
    MPI_Allreduce(MPI_IN_PLACE, &seconds, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    return seconds;
}

static int compare(const void* x, const void* y) {
    return (*(const double*)x > *(const double*)y) - (*(const double*)x < *(const double*)y);
}

static const char* const kinds[] = {"repeated", "first"};

static int is_loss(const double medians[2]) { return medians[1] > 1.05 * medians[0] && medians[1] > medians[0] + 1e-6; }

/* The median time of ScaLAPACK, and of COSMA. No first call has the shape of one in an earlier measurement. */
static void measure(void* const libraries[2], struct call* call, const char* original, int first, int turns,
                    double medians[2]) {
    double seconds[2][many_turns];
    for (int turn = 0; turn < turns; ++turn) {
        for (int i = 0; i < 2; ++i) {
            const int which = (i + turn) % 2;
            seconds[which][turn] = seconds_of(libraries[which], call, original, first * (turns + turn));
        }
    }
    for (int i = 0; i < 2; ++i) {
        qsort(seconds[i], turns, sizeof(double), compare);
        medians[i] = seconds[i][turns / 2];
    }
}

static void time_call(void* const libraries[2], struct call* call, struct tally tallies[2], int prints) {
    char* original = malloc(call->matrices[2].bytes + 1);
    memcpy(original, call->matrices[2].data, call->matrices[2].bytes);
    for (int i = 0; i < 2; ++i) seconds_of(libraries[i], call, original, 0);
    for (int first = 0; first < 2; ++first) {
        double medians[2];
        measure(libraries, call, original, first, few_turns, medians);
        /* Noise may have made a loss, or hidden one. */
        if (medians[1] > 0.9 * medians[0]) measure(libraries, call, original, first, many_turns, medians);
        const double theirs = medians[0];
        const double ours = medians[1];
        struct tally* tally = &tallies[first];
        ++tally->calls;
        tally->log_sum += log(ours / theirs);
        if (!is_loss(medians)) continue;
        ++tally->losses;
        tally->worst = fmax(tally->worst, ours / theirs);
        if (!prints) continue;
        printf("loss: %-8s p%c%s %c%c%c%c m=%d n=%d k=%d block=%d grid=%dx%d: %.1f us against %.1f, %.2f times\n",
               kinds[first], call->type, call->routine->name, call->flags['s'], call->flags['u'], call->flags['t'],
               call->flags['o'], call->sizes['M'], call->sizes['N'], call->sizes['K'], call->block, call->grid[0],
               call->grid[1], ours * 1e6, theirs * 1e6, ours / theirs);
    }
    free(original);
    for (int x = 0; x < 3; ++x) free(call->matrices[x].data);
}

int main(int argc, char** argv) {
    MPI_Init(&argc, &argv);
    /* Out of the program's sight, so that ScaLAPACK's routines go on calling each other. */
    void* libraries[2] = {dlopen(NULL, RTLD_NOW), NULL};
    if (argc > 3)
        libraries[1] = strcmp(argv[1], "scalapack") == 0 ? libraries[0] : dlopen(argv[1], RTLD_NOW | RTLD_LOCAL);
    if (libraries[1] == NULL) {
        fprintf(stderr, "usage: sweep PATH/libcosma_pblas.so SEED CALLS [ROUTINE...]\n");
        MPI_Abort(MPI_COMM_WORLD, 2);
    }
    int rank = 0;
    int ranks = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    int contexts[2];
    for (int i = 0; i < 2; ++i) {
        Cblacs_get(-1, 0, &contexts[i]);
        Cblacs_gridinit(&contexts[i], "Row", i == 0 ? 1 : ranks, i == 0 ? ranks : 1);
    }
    for (int r = 0; r < routine_count; ++r) {
        int is_wanted = argc == 4;
        for (int i = 4; i < argc; ++i) is_wanted |= strcmp(argv[i], routines[r].name) == 0;
        if (!is_wanted) continue;
        random_state = strtoull(argv[2], NULL, 10) * routine_count + r;
        struct tally tallies[2] = {{0}, {0}};
        for (long left = strtol(argv[3], NULL, 10); left > 0; --left) {
            struct call call = {.routine = &routines[r]};
            draw(&call, contexts);
            time_call(libraries, &call, tallies, rank == 0);
        }
        for (int i = 0; i < 2 && rank == 0; ++i) {
            printf("%-7s %-8s %.2f of ScaLAPACK's time as a geometric mean; %d losses in %d, the worst %.2f\n",
                   routines[r].name, kinds[i], exp(tallies[i].log_sum / tallies[i].calls), tallies[i].losses,
                   tallies[i].calls, tallies[i].worst);
        }
    }
    MPI_Finalize();
    return 0;
}
