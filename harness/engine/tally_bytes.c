#include "harness/engine/tally.h"
#include "support/scoped.h"

#include <string.h>

static void save_real(const exact_sum *sum, buffer *out)
{
    exact_sum carried = {0};
    exact_merge(&carried, sum);
    for (int limb = 0; limb < EXACT_LIMBS; limb++)
        buffer_u64(out, (uint64_t)carried.limb[limb]);
}

static void save_slot(const tally *t, slot_kind kind, const char *name, int index, buffer *out)
{
    if (t->unmeasured[kind][index])
        return;
    buffer_u64(out, strlen(name));
    buffer_text(out, name);
    if (kind == SUM_SLOT)
        buffer_wide(out, t->sums[index]);
    else if (kind == REAL_SLOT)
        save_real(&t->reals[index], out);
    else
        distribution_save(&t->distributions[index], out);
}

void tally_save(const tally *t, buffer *out)
{
    for (slot_kind kind = 0; kind < SLOT_KINDS; kind++) {
        uint64_t measured = 0;
        for (int i = 0; i < t->layout.count[kind]; i++)
            measured += !t->unmeasured[kind][i];
        buffer_u64(out, measured);
    }
    for (slot_kind kind = 0; kind < SLOT_KINDS; kind++)
        FOR_EACH_MEMBER (name, index, t->layout.names[kind])
            save_slot(t, kind, name, (int)json_integer_value(index), out);
    buffer_u64(out, t->failures);
    for (int i = 0; i < tally_named(t); i++) {
        buffer_u64(out, t->named[i].trial);
        buffer_u64(out, t->named[i].cause);
    }
}

typedef struct {
    char text[SLOT_NAME_SIZE];
} slot_name;

static slot_name next_name(byte_reader *in)
{
    slot_name name = {""};
    uint64_t length = next_u64(in);
    in->overrun |= length >= sizeof name.text || length > (uint64_t)(in->end - in->at);
    if (!in->overrun) {
        memcpy(name.text, in->at, length);
        in->at += length;
    }
    return name;
}

static bool load_real(exact_sum *into, byte_reader *in)
{
    exact_sum saved;
    for (int limb = 0; limb < EXACT_LIMBS; limb++) {
        saved.limb[limb] = (int64_t)next_u64(in);
        if (saved.limb[limb] > UINT32_MAX || saved.limb[limb] < INT32_MIN)
            return false;
    }
    exact_merge(into, &saved);
    return true;
}

/* A slot that the tally does not have is read and dropped. */
static bool load_slot(tally *t, slot_kind kind, int index, byte_reader *in)
{
    if (kind == SUM_SLOT) {
        *(index == NO_SLOT ? &(wide){0} : &t->sums[index]) += next_wide(in);
        return true;
    }
    if (kind == REAL_SLOT)
        return load_real(index == NO_SLOT ? &(exact_sum){0} : &t->reals[index], in);
    distribution dropped SCOPED(distribution_clear) = {0};
    return distribution_load(index == NO_SLOT ? &dropped : &t->distributions[index], in);
}

static bool load_slots(tally *saved, byte_reader *in)
{
    uint64_t counts[SLOT_KINDS];
    for (slot_kind kind = 0; kind < SLOT_KINDS; kind++) {
        counts[kind] = next_u64(in);
        memset(saved->unmeasured[kind], true, saved->layout.count[kind]);
    }
    for (slot_kind kind = 0; kind < SLOT_KINDS; kind++) {
        for (uint64_t i = 0; i < counts[kind] && !in->overrun; i++) {
            slot_name found = next_name(in);
            int index = find_slot(&saved->layout, kind, found.text);
            if ((index != NO_SLOT && !saved->unmeasured[kind][index]) ||
                !load_slot(saved, kind, index, in))
                return false;
            if (index != NO_SLOT)
                saved->unmeasured[kind][index] = false;
        }
    }
    if (saved->layout.lacking_sums_are_zero)
        memset(saved->unmeasured[SUM_SLOT], false, saved->layout.count[SUM_SLOT]);
    saved->failures = next_u64(in);
    for (int i = 0; i < tally_named(saved); i++) {
        saved->named[i].trial = next_u64(in);
        saved->named[i].cause = next_u64(in);
    }
    return !in->overrun;
}

bool tally_load(tally *into, byte_reader *in)
{
    tally saved SCOPED(tally_clear) = {0};
    tally_init(&saved, into->layout);
    bool sound = load_slots(&saved, in);
    if (sound)
        tally_merge(into, &saved);
    return sound;
}
