#include "harness/engine/statistics.h"

#include <gsl/gsl_cdf.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

__extension__ typedef __int128 signed_wide;

enum {
    LIMB_BITS = 32,
    LOWEST_EXPONENT = -1074,
    FIRST_CAPACITY = 16,
    SMALL_VALUES = 256 /* values below this are counted before they are recorded */
};

/* Times 2^64. The top bits of its multiples spread neighbouring keys evenly. */
#define GOLDEN_RATIO UINT64_C(0x9e3779b97f4a7c15)
#define LIMB (INT64_C(1) << LIMB_BITS)

void buffer_wide(buffer *out, wide value)
{
    buffer_u64(out, (uint64_t)value);
    buffer_u64(out, (uint64_t)(value >> 64));
}

wide next_wide(byte_reader *in)
{
    wide low = next_u64(in);
    return low | (wide)next_u64(in) << 64;
}

/* The sums are first moved, exactly, to the whole parts of the means, so nothing cancels. */
double covariance(wide sum_x, wide sum_y, wide sum_xy, uint64_t samples)
{
    if (samples < 2)
        return NAN;
    wide x = sum_x / samples, y = sum_y / samples;
    signed_wide centred = (signed_wide)(sum_xy - x * sum_y - y * sum_x + samples * x * y);
    double rest = (double)(sum_x % samples) * (double)(sum_y % samples) / (double)samples;
    return ((double)centred - rest) / (double)(samples - 1);
}

double half_interval(double deviation, uint64_t samples)
{
    if (samples < 2)
        return NAN;
    /* Past a million degrees of freedom the quantile is the normal one to six digits. */
    double freedom = fmin((double)(samples - 1), 1e6);
    return gsl_cdf_tdist_Pinv(0.975, freedom) * deviation / sqrt((double)samples);
}

/* x is these digits, below 2^84 in size, in units of that limb. */
static inline signed_wide digits_of(double x, uint64_t *limb)
{
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    uint64_t exponent = bits >> 52 & 0x7ff, normal = exponent > 0, position = exponent - normal;
    int64_t mantissa = (int64_t)((bits & ((UINT64_C(1) << 52) - 1)) | normal << 52);
    *limb = position / LIMB_BITS;
    return (signed_wide)(bits >> 63 ? -mantissa : mantissa) * (INT64_C(1) << position % LIMB_BITS);
}

/* The digits are below 2^95 in size, so the third limb takes all that is left, with the sign. */
static inline void add_digits(int64_t *limbs, signed_wide digits)
{
    limbs[0] += (uint32_t)digits;
    limbs[1] += (uint32_t)(digits >> LIMB_BITS);
    limbs[2] += (int64_t)(digits >> 2 * LIMB_BITS);
}

void exact_add(exact_sum *sum, double x)
{
    uint64_t limb;
    signed_wide digits = digits_of(x, &limb);
    add_digits(&sum->limb[limb], digits);
}

void exact_add_all(exact_sum *sum, const double *values, int count)
{
    signed_wide by_limb[EXACT_LIMBS - 2] = {0};
    for (int i = 0; i < count; i++) {
        uint64_t limb;
        signed_wide digits = digits_of(values[i], &limb);
        by_limb[limb] += digits;
    }
    for (int limb = 0; limb < LENGTH(by_limb); limb++)
        if (by_limb[limb] != 0)
            add_digits(&sum->limb[limb], by_limb[limb]);
}

/* Leaves every limb but the top one in [0, 2^32), which is one form for each value. */
static void carry(exact_sum *sum)
{
    for (int i = 0; i + 1 < EXACT_LIMBS; i++) {
        int64_t kept = (uint32_t)sum->limb[i];
        sum->limb[i + 1] += (sum->limb[i] - kept) / LIMB;
        sum->limb[i] = kept;
    }
}

void exact_merge(exact_sum *into, const exact_sum *from)
{
    for (int i = 0; i < EXACT_LIMBS; i++)
        into->limb[i] += from->limb[i];
    carry(into);
}

double exact_mean(const exact_sum *sum, uint64_t samples)
{
    exact_sum size = *sum;
    carry(&size);
    int sign = size.limb[EXACT_LIMBS - 1] < 0 ? -1 : 1, top = EXACT_LIMBS - 1;
    for (int i = 0; i < EXACT_LIMBS; i++)
        size.limb[i] *= sign;
    carry(&size);
    while (top > 2 && size.limb[top] == 0)
        top--;
    wide digits = 0;
    for (int i = top; i > top - 3; i--)
        digits = digits << LIMB_BITS | (uint64_t)size.limb[i];
    return sign * ldexp((double)digits / (double)samples, LIMB_BITS * (top - 2) + LOWEST_EXPONENT);
}

/* Open addressing; a cell of no weight is free. */
static inline void place(distribution *d, uint64_t key, uint64_t weight)
{
    uint64_t mask = (uint64_t)d->capacity - 1;
    uint64_t at = (key * GOLDEN_RATIO >> 32) * (uint64_t)d->capacity >> 32;
    while (d->cells[at].weight != 0 && d->cells[at].key != key)
        at = (at + 1) & mask;
    d->used += d->cells[at].weight == 0;
    d->cells[at] = (histogram_cell){key, d->cells[at].weight + weight};
}

static void rebuild(distribution *d, int capacity, int shift)
{
    distribution old = *d;
    d->cells = allocate(capacity, sizeof *d->cells);
    d->capacity = capacity;
    d->shift = shift;
    d->used = 0;
    for (int i = 0; i < old.capacity; i++)
        if (old.cells[i].weight != 0)
            place(d, old.cells[i].key >> (shift - old.shift), old.cells[i].weight);
    free(old.cells);
}

static inline bool has_room(const distribution *d, int cells)
{
    return d->used + cells <= MOST_CELLS &&
           (4 * (d->used + cells) < d->capacity || d->capacity == 2 * MOST_CELLS);
}

static inline void record(distribution *d, uint64_t value, uint64_t weight)
{
    if (4 * d->used >= d->capacity && d->capacity < 2 * MOST_CELLS)
        rebuild(d, d->capacity ? 2 * d->capacity : FIRST_CAPACITY, d->shift);
    place(d, value >> d->shift, weight);
    while (d->used > MOST_CELLS)
        rebuild(d, d->capacity, d->shift + 1);
}

static inline void note_largest(distribution *d, uint64_t value, uint64_t trial)
{
    if (value > d->largest || d->samples == 0 ||
        (value == d->largest && trial < d->largest_trial)) {
        d->largest = value;
        d->largest_trial = trial;
    }
}

void distribution_add(distribution *d, uint64_t value, uint64_t trial)
{
    distribution_add_run(d, value, trial, 1);
}

void distribution_add_run(distribution *d, uint64_t value, uint64_t first_trial, uint64_t trials)
{
    note_largest(d, value, first_trial);
    d->samples += trials;
    d->sum += (wide)value * trials;
    d->squares += (wide)value * value * trials;
    record(d, value, trials);
}

/* These two return the largest value. None is above `bound`. */
static uint64_t add_small(distribution *d, const uint64_t *values, int trials, uint64_t bound)
{
    uint32_t seen[SMALL_VALUES];
    uint64_t most = 0;
    memset(seen, 0, (bound + 1) * sizeof *seen);
#pragma GCC unroll 4
    for (int i = 0; i < trials; i++)
        seen[values[i]]++;
    for (uint64_t value = 0; value <= bound; value++) {
        if (seen[value] > 0) {
            d->sum += (wide)value * seen[value];
            d->squares += (wide)(value * value) * seen[value];
            record(d, most = value, seen[value]);
        }
    }
    return most;
}

static uint64_t add_each(distribution *d, const uint64_t *values, int trials)
{
    wide sum = 0, squares = 0;
    uint64_t most = 0;
#pragma GCC unroll 4
    for (int i = 0; i < trials; i++) {
        most = values[i] > most ? values[i] : most;
        sum += values[i];
        squares += (wide)values[i] * values[i];
    }
    /* If no value can make the table grow, its fields stay in registers. */
    if (has_room(d, trials)) {
        distribution table = *d;
        for (int i = 0; i < trials; i++)
            place(&table, values[i] >> table.shift, 1);
        d->used = table.used;
    } else {
        for (int i = 0; i < trials; i++)
            record(d, values[i], 1);
    }
    d->sum += sum;
    d->squares += squares;
    return most;
}

void distribution_add_all(distribution *d, const uint64_t *values, uint64_t first_trial, int trials)
{
    uint64_t bound = 0;
#pragma GCC unroll 4
    for (int i = 0; i < trials; i++)
        bound |= values[i];
    uint64_t most = bound < SMALL_VALUES && bound < (uint64_t)2 * trials
                        ? add_small(d, values, trials, bound)
                        : add_each(d, values, trials);
    for (int i = 0; i < trials && (most >= d->largest || d->samples == 0); i++) {
        if (values[i] == most) {
            note_largest(d, most, first_trial + i);
            break;
        }
    }
    d->samples += trials;
}

void distribution_merge(distribution *into, const distribution *from)
{
    if (from->samples == 0)
        return;
    note_largest(into, from->largest, from->largest_trial);
    into->samples += from->samples;
    into->sum += from->sum;
    into->squares += from->squares;
    /* Cells arrive in hash order, which would pile up in a table that is still small. */
    int capacity = into->capacity ? into->capacity : FIRST_CAPACITY;
    while (capacity < 4 * from->used && capacity < 2 * MOST_CELLS)
        capacity *= 2;
    if (from->shift > into->shift || capacity > into->capacity)
        rebuild(into, capacity, from->shift > into->shift ? from->shift : into->shift);
    for (int i = 0; i < from->capacity; i++)
        if (from->cells[i].weight != 0)
            record(into, from->cells[i].key << from->shift, from->cells[i].weight);
}

void distribution_clear(distribution *d)
{
    free(d->cells);
    *d = (distribution){0};
}

void distribution_save(const distribution *d, buffer *out)
{
    buffer_u64(out, d->samples);
    buffer_u64(out, d->largest);
    buffer_u64(out, d->largest_trial);
    buffer_wide(out, d->sum);
    buffer_wide(out, d->squares);
    buffer_u64(out, d->shift);
    buffer_u64(out, d->used);
    for (int i = 0; i < d->capacity; i++) {
        if (d->cells[i].weight != 0) {
            buffer_u64(out, d->cells[i].key);
            buffer_u64(out, d->cells[i].weight);
        }
    }
}

bool distribution_load(distribution *into, byte_reader *in)
{
    distribution saved = {.samples = next_u64(in)};
    saved.largest = next_u64(in);
    saved.largest_trial = next_u64(in);
    saved.sum = next_wide(in);
    saved.squares = next_wide(in);
    uint64_t shift = next_u64(in), used = next_u64(in), weight = 0;
    if (shift > 56 || used > MOST_CELLS)
        return false;
    saved.shift = (int)shift;
    saved.used = saved.capacity = (int)used;
    saved.cells = allocate(used, sizeof *saved.cells);
    for (uint64_t i = 0; i < used; i++) {
        saved.cells[i].key = next_u64(in);
        weight += saved.cells[i].weight = next_u64(in);
    }
    bool sound = !in->overrun && weight == saved.samples;
    if (sound)
        distribution_merge(into, &saved);
    distribution_clear(&saved);
    return sound;
}

double distribution_mean(const distribution *d)
{
    return d->samples ? (double)d->sum / (double)d->samples : NAN;
}

double distribution_deviation(const distribution *d)
{
    return sqrt(covariance(d->sum, d->sum, d->squares, d->samples));
}

/* A byte of the keys at a time, from the lowest. */
histogram_cell *distribution_sorted(const distribution *d)
{
    histogram_cell *sorted = allocate(d->used, sizeof *sorted);
    histogram_cell *spare = allocate(d->used, sizeof *spare);
    uint64_t key_bits = 0;
    int count = 0;
    for (int i = 0; i < d->capacity; i++) {
        if (d->cells[i].weight != 0) {
            key_bits |= d->cells[i].key;
            sorted[count++] = d->cells[i];
        }
    }
    for (int shift = 0; count > 1 && shift < 64 && key_bits >> shift; shift += CHAR_BIT) {
        int starts[UCHAR_MAX + 2] = {0};
        for (int i = 0; i < count; i++)
            starts[(unsigned char)(sorted[i].key >> shift) + 1]++;
        for (int digit = 0; digit < UCHAR_MAX; digit++)
            starts[digit + 1] += starts[digit];
        for (int i = 0; i < count; i++)
            spare[starts[(unsigned char)(sorted[i].key >> shift)]++] = sorted[i];
        histogram_cell *held = sorted;
        sorted = spare;
        spare = held;
    }
    free(spare);
    return sorted;
}

uint64_t distribution_percentile(const distribution *d, int percent, uint64_t *error)
{
    histogram_cell *sorted = distribution_sorted(d);
    int at = 0;
    uint64_t rank = (uint64_t)(((wide)d->samples * percent + 99) / 100);
    for (uint64_t below = 0; at + 1 < d->used && (below += sorted[at].weight) < rank;)
        at++;
    *error = (UINT64_C(1) << d->shift) / 2;
    uint64_t value = (sorted[at].key << d->shift) + *error;
    free(sorted);
    return value < d->largest ? value : d->largest;
}
