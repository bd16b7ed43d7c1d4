#include "harness/engine/tally.h"

#include <math.h>
#include <stdlib.h>

int declare_slot(tally_layout *layout, slot_kind kind, const char *format, ...)
{
    char name[SLOT_NAME_SIZE];
    FORMAT_ARGUMENTS(name, format);
    int known = find_slot(layout, kind, name);
    if (known != NO_SLOT)
        return known;
    layout->names[kind] = layout->names[kind] ? layout->names[kind] : json_object();
    put_integer(layout->names[kind], name, layout->count[kind]);
    return layout->count[kind]++;
}

int find_slot(const tally_layout *layout, slot_kind kind, const char *name)
{
    const json_t *index = json_object_get(layout->names[kind], name);
    return index ? (int)json_integer_value(index) : NO_SLOT;
}

void layout_clear(tally_layout *layout)
{
    for (slot_kind kind = 0; kind < SLOT_KINDS; kind++)
        json_decref(layout->names[kind]);
    free(layout->slots);
    *layout = (tally_layout){0};
}

void tally_init(tally *t, tally_layout layout)
{
    *t = (tally){.layout = layout,
                 .sums = allocate(layout.count[SUM_SLOT], sizeof *t->sums),
                 .reals = allocate(layout.count[REAL_SLOT], sizeof *t->reals),
                 .distributions =
                     allocate(layout.count[DISTRIBUTION_SLOT], sizeof *t->distributions)};
    for (slot_kind kind = 0; kind < SLOT_KINDS; kind++)
        t->unmeasured[kind] = allocate(layout.count[kind], sizeof(bool));
}

void tally_clear(tally *t)
{
    for (int i = 0; i < t->layout.count[DISTRIBUTION_SLOT]; i++)
        distribution_clear(&t->distributions[i]);
    for (slot_kind kind = 0; kind < SLOT_KINDS; kind++)
        free(t->unmeasured[kind]);
    free(t->sums);
    free(t->reals);
    free(t->distributions);
    *t = (tally){0};
}

int tally_named(const tally *t)
{
    return t->failures < NAMED_FAILURES ? (int)t->failures : NAMED_FAILURES;
}

static bool precedes(failure a, failure b)
{
    return a.trial < b.trial || (a.trial == b.trial && a.cause < b.cause);
}

void tally_fail(tally *t, failure failed)
{
    int at = tally_named(t);
    t->failures++;
    for (; at > 0 && precedes(failed, t->named[at - 1]); at--)
        if (at < NAMED_FAILURES)
            t->named[at] = t->named[at - 1];
    if (at < NAMED_FAILURES)
        t->named[at] = failed;
}

void tally_merge(tally *into, const tally *from)
{
    for (int i = 0; i < into->layout.count[SUM_SLOT]; i++)
        into->sums[i] += from->sums[i];
    for (int i = 0; i < into->layout.count[REAL_SLOT]; i++)
        exact_merge(&into->reals[i], &from->reals[i]);
    for (int i = 0; i < into->layout.count[DISTRIBUTION_SLOT]; i++)
        distribution_merge(&into->distributions[i], &from->distributions[i]);
    for (slot_kind kind = 0; kind < SLOT_KINDS; kind++)
        for (int i = 0; i < into->layout.count[kind]; i++)
            into->unmeasured[kind][i] |= from->unmeasured[kind][i];
    for (int i = 0; i < tally_named(from); i++)
        tally_fail(into, from->named[i]);
    into->failures += from->failures - tally_named(from);
}

double tally_sum(const tally *t, int index)
{
    return t->unmeasured[SUM_SLOT][index] ? NAN : (double)t->sums[index];
}

double tally_mean(const tally *t, int index, uint64_t samples)
{
    return t->unmeasured[REAL_SLOT][index] ? NAN : exact_mean(&t->reals[index], samples);
}

const distribution *tally_distribution(const tally *t, int index)
{
    static const distribution empty;
    return t->unmeasured[DISTRIBUTION_SLOT][index] ? &empty : &t->distributions[index];
}

double tally_deviation(const tally *t, int sum, int squares, uint64_t samples)
{
    double mean = tally_mean(t, sum, samples), count = (double)samples;
    double variance = tally_mean(t, squares, samples) - mean * mean;
    return sqrt((variance < 0 ? 0 : variance) * count / (count - 1));
}
