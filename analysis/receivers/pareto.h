/* The Pareto rule of every table and figure, and the paired interval on which it rests.
 *
 * A loss called NAME is in the fields NAME_db and NAME_ci95 of a row, and lower is better. The row
 * may also have NAME_blocks: the samples are dealt into blocks by their number, and each entry is
 * what one block adds to the error of the loss. */
#ifndef ANALYSIS_RECEIVERS_PARETO_H
#define ANALYSIS_RECEIVERS_PARETO_H

#include "analysis/ratios/paired.h"

/* The 95% half-width of the difference between two estimates, from two such arrays of one length.
 */
double half_width_between(const json_t *own, const json_t *theirs);

/* The 95% half-width of the difference between the losses of two rows. Without blocks it is that
 * of independent samples, which is wider for rows that err together. */
double paired_half_width(const json_t *row, const json_t *other, const char *loss);

/* By rising cost, sets the flag `mark` of each row whose loss is below that of every row marked so
 * far, by more than the paired interval. Of two rows that tie, the dearer thus gets no mark. */
void mark_front(json_t *rows, const char *cost, const char *loss, const char *mark);

#endif
