#include "harness/engine/tally_bytes.h"

#include <string.h>

static slot_name name_of(const tally *t, slot_kind kind, int index)
{
    return t->layout.name(t->layout.context, kind, index);
}

static void save_real(const exact_sum *sum, buffer *out)
{
    exact_sum carried = {0};
    exact_merge(&carried, sum);
    for (int limb = 0; limb < EXACT_LIMBS; limb++)
        buffer_u64(out, (uint64_t)carried.limb[limb]);
}

static void save_slot(const tally *t, slot_kind kind, int index, buffer *out)
{
    slot_name name = name_of(t, kind, index);
    buffer_u64(out, strlen(name.text));
    buffer_text(out, name.text);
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
        for (int i = 0; i < slot_count(&t->layout, kind); i++)
            measured += !t->unmeasured[kind][i];
        buffer_u64(out, measured);
    }
    for (slot_kind kind = 0; kind < SLOT_KINDS; kind++)
        for (int i = 0; i < slot_count(&t->layout, kind); i++)
            if (!t->unmeasured[kind][i])
                save_slot(t, kind, i, out);
    buffer_u64(out, t->failures);
    for (int i = 0; i < tally_named(t); i++) {
        buffer_u64(out, t->named[i].trial);
        buffer_u64(out, t->named[i].cause);
    }
}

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

/* -1 if there is none. Names mostly come in the tally's own order, so `guess` is tried first. */
static int find_slot(const tally *t, slot_kind kind, const slot_name *name, int guess)
{
    int count = slot_count(&t->layout, kind);
    for (int tried = 0; tried < count; tried++)
        if (strcmp(name_of(t, kind, (guess + tried) % count).text, name->text) == 0)
            return (guess + tried) % count;
    return -1;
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
        *(index < 0 ? &(wide){0} : &t->sums[index]) += next_wide(in);
        return true;
    }
    if (kind == REAL_SLOT)
        return load_real(index < 0 ? &(exact_sum){0} : &t->reals[index], in);
    distribution dropped = {0};
    bool sound = distribution_load(index < 0 ? &dropped : &t->distributions[index], in);
    distribution_clear(&dropped);
    return sound;
}

static bool load_slots(tally *saved, byte_reader *in)
{
    uint64_t counts[SLOT_KINDS];
    for (slot_kind kind = 0; kind < SLOT_KINDS; kind++) {
        counts[kind] = next_u64(in);
        memset(saved->unmeasured[kind], true, slot_count(&saved->layout, kind));
    }
    for (slot_kind kind = 0; kind < SLOT_KINDS; kind++) {
        int index = -1;
        for (uint64_t i = 0; i < counts[kind] && !in->overrun; i++) {
            slot_name found = next_name(in);
            index = find_slot(saved, kind, &found, index + 1);
            if ((index >= 0 && !saved->unmeasured[kind][index]) ||
                !load_slot(saved, kind, index, in))
                return false;
            if (index >= 0)
                saved->unmeasured[kind][index] = false;
        }
    }
    if (saved->layout.lacking_sums_are_zero)
        memset(saved->unmeasured[SUM_SLOT], false, saved->layout.sums);
    saved->failures = next_u64(in);
    for (int i = 0; i < tally_named(saved); i++) {
        saved->named[i].trial = next_u64(in);
        saved->named[i].cause = next_u64(in);
    }
    return !in->overrun;
}

bool tally_load(tally *into, byte_reader *in)
{
    tally saved;
    tally_init(&saved, into->layout);
    bool sound = load_slots(&saved, in);
    if (sound)
        tally_merge(into, &saved);
    tally_clear(&saved);
    return sound;
}
