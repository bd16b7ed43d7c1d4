/* The table that `ber` prints as it goes. */
#ifndef HARNESS_CLI_COMMANDS_BER_TABLE_H
#define HARNESS_CLI_COMMANDS_BER_TABLE_H

#include "support/json.h"

/* The rows of one SNR point, or the head of the table for NULL. */
void show_ber_rows(const json_t *rows);

#endif
