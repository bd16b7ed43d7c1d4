#include "harness/jobs/sweep/memo.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_TRIALS_KEPT = 1024,
    BOOK_BYTES = 72 << 20
};

typedef struct {
    const point *first_user;
    memo kept;
} page;

memo memo_for(memo_book *book, const point *at, uint64_t trials)
{
    const page *pages = (const page *)book->pages.data;
    for (size_t i = 0; i < book->pages.length / sizeof *pages; i++)
        if (point_shares_bases(pages[i].first_user, at))
            return pages[i].kept;
    shape size = point_shape(at);
    size_t basis = at->from->path ? 0 : basis_doubles(size) * sizeof(double);
    size_t each = basis + size.n * sizeof(double), fitting = (BOOK_BYTES - book->bytes) / each;
    trials = trials < MOST_TRIALS_KEPT ? trials : MOST_TRIALS_KEPT;
    trials = trials < fitting ? trials : fitting;
    if (trials == 0)
        return (memo){0};
    page added = {.first_user = at,
                  .kept = {.bases = basis ? reallocate(NULL, trials, basis) : NULL,
                           .drawn = allocate(trials, sizeof(bool)),
                           .lengths = allocate(trials, size.n * sizeof(double)),
                           .trials = trials}};
    book->bytes += trials * each;
    buffer_add(&book->pages, &added, sizeof added);
    return added.kept;
}

void memo_book_clear(memo_book *book)
{
    page *pages = (page *)book->pages.data;
    for (size_t i = 0; i < book->pages.length / sizeof *pages; i++) {
        free(pages[i].kept.bases);
        free(pages[i].kept.drawn);
        free(pages[i].kept.lengths);
    }
    buffer_clear(&book->pages);
}

/* The bases are copied, so that every kernel is timed with them in the cache. */
bool memo_load(const memo *kept, batch *trials, uint64_t first, int count, fault *why)
{
    bool is_kept = first + count <= kept->trials;
    trials->remembered = is_kept ? kept->lengths + first * trials->size.n : NULL;
    if (!is_kept || !kept->bases)
        return batch_load(trials, first, count, why);
    double *bases = kept->bases + first * basis_doubles(trials->size);
    size_t bytes = count * basis_doubles(trials->size) * sizeof *bases;
    if (!memchr(kept->drawn + first, false, count)) {
        trials->count = count;
        memcpy(trials->bases, bases, bytes);
        memset(trials->causes, 0, count * sizeof *trials->causes);
        return batch_fetch(trials, first, count, why);
    }
    if (!batch_load(trials, first, count, why))
        return false;
    memcpy(bases, trials->bases, bytes);
    memset(kept->drawn + first, true, count);
    return true;
}
