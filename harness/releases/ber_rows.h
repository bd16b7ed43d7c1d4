/* The points of `ber` that an earlier release finished. */
#ifndef HARNESS_RELEASES_BER_ROWS_H
#define HARNESS_RELEASES_BER_ROWS_H

#include "harness/jobs/ber/stage.h"

/* Takes out of the rows of one SNR what that release got wrong. Today's rows stay as they are. */
void amend_ber_rows(const link_stage *stage, json_t *rows);

#endif
