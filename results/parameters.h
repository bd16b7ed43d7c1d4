/* Whatever can change a number of a result, but for the choice of the sample. This table gives the
 * options, the keys of a row, the identity of a checkpoint, what is matched, and the labels. */
#ifndef RESULTS_PARAMETERS_H
#define RESULTS_PARAMETERS_H

#include "kernels/algorithm.h"
#include "results/fields.h"

/* A row is its name in C, its key in a result, its option with the argument and help, and then the
 * fields of `parameter` below.
 *
 * A SETTING is a field of kernel_settings, and needs no other code. Its row also has the default as
 * it would be typed. A KEY is read in harness/cli/ and written in harness/jobs/ or, if it is
 * FROM_CONTEXT, in context_keys.c. */
/* clang-format off */
#define POINT_PARAMETERS(KEY, SETTING)                                                             \
    KEY(ALGORITHM, "algorithm", "algorithm", "LIST",                                               \
        "kernels or families from 'lllbench list', none, paper or all",                            \
        .type = TEXT_VALUE, .roles = OF_METHOD | IN_FORMAT_1 | VARIED_BY_PAPER, .label = "%s")     \
    KEY(FAMILY, "family", NULL, NULL, NULL,                                                        \
        .type = TEXT_VALUE, .roles = OF_METHOD | DERIVED | VARIED_BY_PAPER)                        \
    KEY(PLUGIN_HASH, "plugin_hash", NULL, NULL, NULL,                                              \
        .type = TEXT_VALUE, .roles = OF_OWN_CODE, .label = "build %s")                             \
    KEY(TRANSFORMS_HASH, "transforms_hash", NULL, NULL, NULL,                                      \
        .type = TEXT_VALUE, .roles = OF_OWN_CODE, .label = "transforms %s")                        \
    KEY(ENSEMBLE, "ensemble", "ensemble", "LIST", ENSEMBLE_FORMS,                                  \
        .type = TEXT_VALUE, .roles = OF_CHANNEL | IN_FORMAT_1, .plain = "\"gaussian\"",            \
        .label = "%s")                                                                             \
    KEY(INPUT, "input", "input", "FILE",                                                           \
        "take the channels from a .npy, .npz, .mat, HDF5, JSON, fplll or text file; - is "         \
        "standard input",                                                                          \
        .type = TEXT_VALUE, .roles = OF_READING, .label = "file %s")                               \
    KEY(VARIABLE, "variable", "variable", "NAME",                                                  \
        "the array to read from a .mat, .npz, HDF5 or JSON file, such as H, ch.H or H{3}; or its " \
        "real and imaginary parts, as in H_r,H_i",                                                 \
        .type = TEXT_VALUE, .roles = OF_READING, .label = "variable %s")                           \
    KEY(SHAPE, "reshape", "shape", "A,B,...",                                                      \
        "give the array these sizes before --axes, as NumPy's reshape does; one may be -1",        \
        .type = TEXT_VALUE, .roles = OF_READING | QUIET, .label = "reshaped to %s")                \
    KEY(AXES, "axes", "axes", "A,B,...",                                                           \
        "name each axis of the array: rx for the rows, tx for the columns, part for real and "     \
        "imaginary, or any other word for one that counts channels; axes that share rx or tx are " \
        "joined",                                                                                  \
        .type = TEXT_VALUE, .roles = OF_READING | QUIET, .label = "axes %s")                       \
    KEY(TRANSPOSE, "transpose", "transpose", NULL,                                                 \
        "transpose each matrix of the file, without conjugation",                                  \
        .type = FLAG_VALUE, .roles = OF_READING | QUIET, .plain = "false", .label = "transposed")  \
    KEY(GRAM, "gram", "gram", NULL, "the file holds Gram matrices B^H B in place of bases",        \
        .type = FLAG_VALUE, .roles = OF_READING, .plain = "false", .label = "Gram matrices")       \
    KEY(INPUT_HASH, "input_hash", NULL, NULL, NULL,                                                \
        .type = TEXT_VALUE, .roles = OF_CHANNEL | FROM_CONTEXT | QUIET, .label = "entries %s")     \
    KEY(NORMALIZE, "normalize", "normalize", NULL,                                                 \
        "scale the whole file to a mean entry power of 1",                                         \
        .type = FLAG_VALUE, .roles = OF_CHANNEL | FROM_CONTEXT, .plain = "false",                  \
        .label = "normalized")                                                                     \
    KEY(SUBCARRIERS, "subcarriers", "subcarriers", "N",                                            \
        "each N consecutive channels are a band, which is one sample; 3276 for tdl- ensembles",    \
        .type = WHOLE_VALUE, .roles = OF_CHANNEL | WITH_BANDS | VARIED_BY_PAPER,                   \
        .label = "bands of %s")                                                                    \
    KEY(BAND_SYMBOLS, "band_symbols", NULL, NULL, NULL,                                            \
        .type = WHOLE_VALUE, .roles = OF_CHANNEL | WITH_BANDS, .label = "%s symbols")              \
    KEY(SPACING, "spacing_khz", "spacing", "KHZ",                                                  \
        "of the subcarriers of a tdl- ensemble; 30 unless given",                                  \
        .type = REAL_VALUE, .roles = OF_CHANNEL | WITH_BANDS, .label = "%s kHz apart")             \
    KEY(FORM, "form", "form", "NAME", "complex, real or real-block",                               \
        .type = TEXT_VALUE, .roles = OF_CHANNEL | IN_FORMAT_1 | VARIED_BY_PAPER,                   \
        .plain = "\"complex\"", .label = "%s form")                                                \
    KEY(BASIS, "basis", "basis", "NAME", "primal, dual or inverse",                                \
        .type = TEXT_VALUE, .roles = OF_CHANNEL | IN_FORMAT_1 | VARIED_BY_PAPER,                   \
        .plain = "\"primal\"", .label = "%s basis")                                                \
    KEY(N, "n", "n", "LIST", "columns, from 1 to 1024",                                            \
        .type = WHOLE_VALUE, .roles = OF_CHANNEL | IN_FORMAT_1 | VARIED_BY_PAPER,                  \
        .label = "n = %s")                                                                         \
    KEY(ROWS, "rows", "rows", "M", "rows, up to 4096: a number, or as in 2n or n+4",               \
        .type = WHOLE_VALUE, .roles = OF_CHANNEL | IN_FORMAT_1 | VARIED_BY_PAPER)                  \
    KEY(ROWS_RULE, "rows_rule", NULL, NULL, NULL,                                                  \
        .type = TEXT_VALUE, .roles = OF_CHANNEL | FROM_CONTEXT | DERIVED | VARIED_BY_PAPER,        \
        .label = "%s rows")                                                                        \
    KEY(DELTA, "delta", "delta", "LIST",                                                           \
        "Lovasz parameter in (1/2, 1], or (1/4, 1] for a real form",                               \
        .type = REAL_VALUE, .roles = OF_METHOD | IN_FORMAT_1 | VARIED_BY_PAPER,                    \
        .label = "delta = %s", .tag = "d=%s")                                                      \
    KEY(SUPER_ITERATIONS_RUN, "super_iterations", NULL, NULL, NULL,                                \
        .type = WHOLE_VALUE, .roles = OF_METHOD | DERIVED | VARIED_BY_PAPER, .tag = "S=%s")        \
    KEY(SUPER_ITERATIONS, "budget", "super-iterations", "LIST",                                    \
        "budget of the fixed-complexity kernels: a number, n, nlogn, or full to run until reduced",\
        .type = TEXT_VALUE, .roles = OF_METHOD | IN_FORMAT_1 | VARIED_BY_PAPER,                    \
        .label = "%s super-iterations")                                                            \
    SETTING(WINDOW, "window", "window", "W", "a deep insertion moves a column at most W places",   \
        NULL, .type = WHOLE_VALUE, .roles = OF_METHOD | IN_FORMAT_1, .label = "window = %s",       \
        .taken_by = TAKES_WINDOW, .offset = SETTING_AT(window), .least = 1, .most = 2048)          \
    SETTING(ZETA, "zeta", "zeta", "LIST",                                                          \
        "factor in Siegel's condition: at least 2, or 4/3 for a real form", "2",                   \
        .type = REAL_VALUE, .roles = OF_METHOD | TAKES_LIST, .label = "zeta = %s", .tag = "z=%s",  \
        .taken_by = TAKES_ZETA, .offset = SETTING_AT(zeta), .least = 4.0 / 3, .most = 1e6)         \
    SETTING(BLOCK_SIZE, "block_size", "block-size", "LIST", "columns in a block of bkz", "4",      \
        .type = WHOLE_VALUE, .roles = OF_METHOD | TAKES_LIST, .label = "blocks of %s",             \
        .tag = "b=%s", .taken_by = TAKES_BLOCK_SIZE, .offset = SETTING_AT(block_size),             \
        .least = 2, .most = 2048)                                                                  \
    SETTING(MAX_SWAPS, "max_swaps", "max-swaps", "LIST",                                           \
        "budget of reverse-siegel and greedy-lll; by default there is none", NULL,                 \
        .type = WHOLE_VALUE, .roles = OF_METHOD | TAKES_LIST, .label = "at most %s swaps",         \
        .tag = "max=%s", .taken_by = TAKES_MAX_SWAPS, .offset = SETTING_AT(max_swaps),             \
        .least = 1, .most = 1e9)                                                                   \
    SETTING(ARITHMETIC, "arithmetic", "arithmetic", "LIST",                                        \
        "double; single, in floats; or givens, on R with rotations", NULL,                         \
        .type = TEXT_VALUE, .roles = OF_METHOD | TAKES_LIST, .plain = "\"double\"",                \
        .label = "%s form", .tag = "%s", .taken_by = TAKES_GIVENS | TAKES_SINGLE,                  \
        .offset = SETTING_AT(arithmetic), .choices = arithmetic_names)                             \
    SETTING(WORD_LENGTH, "word_length", "word-length", "LIST",                                     \
        "run the Givens form in fixed point, with words of 4 to 32 bits", NULL,                    \
        .type = WHOLE_VALUE, .roles = OF_METHOD | TAKES_LIST, .label = "%s bits", .tag = "W=%s",   \
        .taken_by = TAKES_GIVENS, .offset = SETTING_AT(word_length),                               \
        .least = SHORTEST_WORD, .most = LONGEST_WORD)                                              \
    SETTING(INTEGER_BITS, "integer_bits", "integer-bits", "LIST",                                  \
        "bits of a word of R before the point, with the sign; 4 unless given", NULL,               \
        .type = WHOLE_VALUE, .roles = OF_METHOD | TAKES_LIST, .label = "%s integer bits",          \
        .tag = "I=%s", .taken_by = TAKES_GIVENS, .offset = SETTING_AT(integer_bits),               \
        .least = 1, .most = LONGEST_WORD)                                                          \
    SETTING(SKIP_OVERFLOW, "skip_overflow", "skip-overflow", NULL,                                 \
        "in fixed point, leave out a size reduction that would clip a word", NULL,                 \
        .type = FLAG_VALUE, .roles = OF_METHOD, .plain = "false", .label = "skipping overflows",   \
        .tag = "skip", .taken_by = TAKES_GIVENS, .offset = SETTING_AT(skips_overflow))             \
    KEY(WARM_START, "warm_start", "warm-start", NULL,                                              \
        "begin each subcarrier of a band from the transform of the one before it",                 \
        .type = FLAG_VALUE, .roles = OF_METHOD | WITH_BANDS, .plain = "false",                     \
        .label = "warm start", .tag = "warm")                                                      \
    KEY(MMSE_SNR, "mmse_snr_db", "mmse-snr", "LIST",                                               \
        "reduce the MMSE-extended basis at this SNR, in dB",                                       \
        .type = REAL_VALUE, .roles = OF_CHANNEL | IN_FORMAT_1, .label = "MMSE at %s dB")           \
    KEY(NO_GUARD, "guard", "no-guard", NULL,                                                       \
        "switch off the growth guard, to measure what goes wrong",                                 \
        .type = FLAG_VALUE, .roles = OF_METHOD | IN_FORMAT_1, .plain = "true", .label = "no guard")\
    KEY(ITERATION_LIMIT, "iteration_limit", "iteration-limit", "N",                                \
        "refuse a basis after N iterations; by default 10^6 + 100 n^3",                            \
        .type = WHOLE_VALUE, .roles = OF_METHOD | FROM_CONTEXT | VARIED_BY_PAPER,                  \
        .label = "iteration limit %s")                                                             \
    KEY(NODE_LIMIT, "node_limit", "node-limit", "N", "most nodes in one search",                   \
        .type = WHOLE_VALUE, .roles = OF_METHOD | FROM_CONTEXT | VARIED_BY_PAPER,                  \
        .label = "node limit %s")                                                                  \
    KEY(DETECTOR, "detector", "detector", "LIST", "detectors from 'lllbench list'",                \
        .type = TEXT_VALUE, .roles = OF_METHOD | IN_BER | VARIED_BY_PAPER, .label = "%s")          \
    KEY(SLICER, "slicer", "slicer", "NAME",                                                        \
        "where U is a permutation: constellation slices each layer to it and removes the MMSE "    \
        "bias; lattice only rounds",                                                               \
        .type = TEXT_VALUE, .roles = OF_METHOD | IN_BER | QUIET | VARIED_BY_PAPER,                 \
        .plain = "\"lattice\"", .label = "%s slicer")                                              \
    KEY(LIST_SIZE, "list_size", "list-size", "LIST",                                               \
        "K, up to 4096: the paths that k-best keeps, and the points that sampling draws",          \
        .type = WHOLE_VALUE, .roles = OF_METHOD | IN_BER, .label = "K = %s", .tag = "K=%s")        \
    KEY(QAM, "qam", "qam", "M", "4, 16, 64 or 256",                                                \
        .type = WHOLE_VALUE, .roles = OF_LINK | IN_BER | VARIED_BY_PAPER, .label = "%s-QAM")       \
    KEY(SNR, "snr_db", "snr", "LIST", "n Es/N0 in dB",                                             \
        .type = REAL_VALUE, .roles = OF_LINK | IN_BER | VARIED_BY_PAPER, .label = "%s dB")         \
    KEY(TARGET_BER, "target_ber", "target-ber", "P",                                               \
        "the bit error rate at which gaps are measured",                                           \
        .type = REAL_VALUE, .roles = OF_GAP, .label = "BER %s")                                    \
    KEY(REFERENCE, "reference", "reference", "CURVE",                                              \
        "the curve that gaps are measured from: its label, or parts of it such as ml or lll:sic; " \
        "by default lll if present, else the first",                                               \
        .type = TEXT_VALUE, .roles = OF_GAP | QUIET, .label = "against %s")                        \
    KEY(VECTORS, "vectors", "vectors", "N", "symbol vectors sent over each channel",               \
        .type = WHOLE_VALUE, .roles = OF_LINK | IN_BER | FROM_CONTEXT | VARIED_BY_PAPER,           \
        .plain = "1", .label = "%s vectors a channel")                                             \
    KEY(IMPORTANCE, "importance", "importance", NULL,                                              \
        "reach very low error rates by importance sampling; --errors then counts effective errors",\
        .type = FLAG_VALUE, .roles = OF_LINK | IN_BER | FROM_CONTEXT | VARIED_BY_PAPER,            \
        .plain = "false", .label = "importance sampling")
/* clang-format on */

#define SETTING_AT(field) offsetof(kernel_settings, field)
#define PARAMETER_INDEX(id, ...) PARAMETER_##id,

typedef enum {
    POINT_PARAMETERS(PARAMETER_INDEX, PARAMETER_INDEX) PARAMETER_KINDS
} parameter_id;

/* A setting is an int, or a double if it is real. A text setting is an index into its `choices`. */
typedef enum {
    TEXT_VALUE,
    WHOLE_VALUE,
    REAL_VALUE,
    FLAG_VALUE
} value_type;

enum {
    /* Each parameter is of exactly one of these three. */
    OF_CHANNEL = 1 << 0, /* the bases that are reduced */
    OF_METHOD = 1 << 1,  /* the reducer and the detector */
    OF_LINK = 1 << 2,    /* what is sent, and how its errors are measured */
    /* Always part of a checkpoint's identity. Any other parameter is so only where it is not plain,
     * which lets a checkpoint from before it resume. A new row never has this role. */
    IN_FORMAT_1 = 1 << 3,
    FROM_CONTEXT = 1 << 4,    /* fixed for a run, whose context has it and identifies it */
    IN_BER = 1 << 5,          /* rows of `ber` have it, and others only if it is not plain */
    IN_CURVES = 1 << 6,       /* and of those, only the table `curves` */
    DERIVED = 1 << 7,         /* says nothing that the others do not, so it is not matched */
    QUIET = 1 << 8,           /* in a label only where rows would otherwise look alike */
    VARIED_BY_PAPER = 1 << 9, /* with any value, a point is still within the paper's model */
    TAKES_LIST = 1 << 10,     /* of a setting */
    WITH_BANDS = 1 << 11,     /* in a run without bands it is plain, and only the points have it */

    /* How a file was read. What came of that is in input_hash. */
    OF_READING = OF_CHANNEL | FROM_CONTEXT | DERIVED,
    OF_OWN_CODE = OF_METHOD | FROM_CONTEXT | QUIET | VARIED_BY_PAPER,
    OF_GAP = OF_LINK | IN_BER | IN_CURVES | VARIED_BY_PAPER
};

typedef struct {
    const char *key;
    value_type type;
    unsigned roles;
    /* As JSON, what a row without this key means; NULL for null. Labels leave that value out. */
    const char *plain;
    /* Its words in a message, and its part of a curve's name, with %s for the value; or NULL. */
    const char *label, *tag;

    /* Of a setting. Zero in its field is null in a row, or the first choice. */
    unsigned taken_by; /* a TAKES_ flag of kernels/algorithm.h */
    size_t offset;
    double least, most;
    const char *const *choices; /* ends with NULL */
} parameter;

extern const parameter parameter_table[PARAMETER_KINDS];
extern const char *const arithmetic_names[];

double setting_get(const parameter *row, const kernel_settings *settings);
void setting_set(const parameter *row, kernel_settings *settings, double value);

/* A set of parameters, with a bit for each. */
typedef uint64_t key_set;
_Static_assert(PARAMETER_KINDS <= 64, "a key_set has too few bits");

#define KEY_OF(id) ((key_set)1 << PARAMETER_##id)
#define ALL_KEYS (~(key_set)0)
#define SIZE_KEYS (KEY_OF(N) | KEY_OF(ROWS) | KEY_OF(SUPER_ITERATIONS_RUN))
#define FOR_EACH_KEY(kind, keys)                                                                \
    for (const parameter *(kind) = parameter_table; (kind) < parameter_table + PARAMETER_KINDS; \
         (kind)++)                                                                              \
        if ((keys)&key_bit(kind))

static inline key_set key_bit(const parameter *kind)
{
    return (key_set)1 << (kind - parameter_table);
}

/* The parameters that have all of some roles. */
key_set keys_with(unsigned roles);

/* The value under a key, as a new reference. A row of an earlier release may lack the key: that
 * gives the plain value of a parameter, and null for anything else. */
json_t *field_of(const json_t *row, const char *key);
bool same_field(const json_t *row, const json_t *other, const char *key);
bool is_plain_value(const parameter *kind, const json_t *row);
/* Square i.i.d. Gaussian bases, and kernels as the paper has them. */
bool is_papers_model(const json_t *row);
/* Gives every row of a table the keys of the last one, by field_of. */
void fill_missing_fields(json_t *rows);

/* The words of those parameters that are neither plain nor null, each after a comma unless `out` is
 * empty: "lll, n = 4, delta = 0.75". */
void append_parameters(buffer *out, const json_t *row, key_set keys);
/* The same for all that are not QUIET. */
void append_label(buffer *out, const json_t *row);
/* ":d=0.75:S=2", for the parameters after the algorithm. */
void append_tags(buffer *out, const json_t *row);

/* To be freed: "conditioned:1e13" for the name that results spell out in full. */
char *ensemble_label(const char *name);

#endif
