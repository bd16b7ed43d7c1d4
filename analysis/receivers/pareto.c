#include "analysis/receivers/pareto.h"

#include "analysis/rows/results.h"
#include "support/scoped.h"
#include "support/text.h"

#include <math.h>

/* Blocks are independent, and each row's entries add up to 0. So this is Student's interval for the
 * mean of the blocks' differences, whether or not the rows share their samples. */
double half_width_between(const json_t *own, const json_t *theirs)
{
    double squares = 0;
    for (size_t b = 0; b < json_array_size(own); b++)
        squares += pow(json_number_value(json_array_get(own, b)) -
                           json_number_value(json_array_get(theirs, b)),
                       2);
    return half_width_of_blocks(squares, json_array_size(own));
}

double paired_half_width(const json_t *row, const json_t *other, const char *loss)
{
    SCOPED(free_text) char *key = format_text("%s_blocks", loss);
    const json_t *own = json_object_get(row, key), *theirs = json_object_get(other, key);
    size_t blocks = json_array_size(own);
    if (blocks < 2 || blocks != json_array_size(theirs))
        return hypot(get_statistic(row, loss, "ci95"), get_statistic(other, loss, "ci95"));
    return half_width_between(own, theirs);
}

static bool beats_all(const json_t *row, const json_t *front, const char *loss)
{
    FOR_EACH_ROW (other, front) {
        double gain = get_statistic(other, loss, "db") - get_statistic(row, loss, "db");
        if (!(gain > paired_half_width(row, other, loss)))
            return false;
    }
    return true;
}

void mark_front(json_t *rows, const char *cost, const char *loss, const char *mark)
{
    json_auto_t *by_loss = json_array(), *by_cost = json_array(), *front = json_array();
    SCOPED(free_text) char *loss_key = format_text("%s_db", loss);
    FOR_EACH_ROW (row, rows) {
        put_flag(row, mark, false);
        if (!isnan(get_real(row, cost) + get_real(row, loss_key)))
            insert_sorted(by_loss, row, loss_key);
    }
    /* The sort is stable, so among equal costs the lowest loss comes first. */
    FOR_EACH_ROW (row, by_loss)
        insert_sorted(by_cost, row, cost);
    FOR_EACH_ROW (row, by_cost) {
        if (beats_all(row, front, loss)) {
            put_flag(row, mark, true);
            json_array_append(front, row);
        }
    }
}
