#include "harness/jobs/sweep/guarantee.h"

#include "harness/verify/condition_names.h"
#include "support/scoped.h"

static unsigned with_consequences(unsigned flags)
{
    flags |= flags & SIZE_REDUCED ? ADJACENT_REDUCED | NO_LONGER_THAN_REDUCED : 0;
    flags |= flags & DEEP ? LOVASZ : 0;
    flags |= (flags & EFFECTIVELY_REDUCED) == EFFECTIVELY_REDUCED ? DIAGONAL : 0;
    return flags | (flags & GAINS_REDUCED ? LARGEST_GAIN_REDUCED : 0);
}

/* Another block size or window makes another condition. To be only a permutation is no merit. */
static void add_conditions(json_t *set, unsigned flags, const contract *terms)
{
    for (int c = 0; condition_at(c); c++) {
        const condition *one = condition_at(c);
        if (!(one->flag & flags & ~(RUN_LAWS | PERMUTATION)))
            continue;
        int reach = one->depends & AT_BLOCK_SIZE ? terms->block_size
                    : one->flag == DEEP          ? terms->window
                                                 : 0;
        double strength = one->depends & AT_DELTA  ? terms->delta
                          : one->depends & AT_ZETA ? 1 / terms->zeta
                                                   : 1;
        SCOPED(free_text)
        char *name = reach ? format_text("%s:%d", one->name, reach) : format_text("%s", one->name);
        put_real(set, name, fmax(strength, json_number_value(json_object_get(set, name))));
    }
}

void put_guarantee(json_t *row, const point *at, const contract *asked, unsigned always_met)
{
    contract terms = batch_contract(at);
    json_t *promises = json_object(), *meets = json_object();
    add_conditions(promises, terms.promise, &terms);
    add_conditions(meets, with_consequences(terms.promise), &terms);
    add_conditions(meets, always_met, asked);
    json_object_set_new(row, "promises", promises);
    json_object_set_new(row, "meets", meets);
}
