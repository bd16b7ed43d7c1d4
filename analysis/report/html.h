/* HTML in which no string from a result is ever markup. */
#ifndef ANALYSIS_REPORT_HTML_H
#define ANALYSIS_REPORT_HTML_H

#include "support/json.h"

void html_text(buffer *out, const char *text);
/* The same, with n^3 as a power and "delta = " in Greek. */
void html_formulas(buffer *out, const char *text);
/* <TAG>text</TAG>. The tag is ours. */
void html_element(buffer *out, const char *tag, const char *text);
/* Begins a paragraph with a few words in bold. */
void html_topic(buffer *out, const char *topic);
/* One cell, as html_table has it. */
void html_cell(buffer *out, const json_t *row, const char *key);
/* The first value of a column that is not null, or NULL. */
const json_t *first_value(const json_t *rows, const char *key);
/* `columns` is "key=Heading|key=Heading|..."; a column that is null in every row is left out. A
 * number shares its cell with its 95% interval, as estimate_text has them. */
void html_table(buffer *out, const json_t *rows, const char *columns);
/* An <img> that holds the PNG itself. */
void html_image(buffer *out, const buffer *png, const char *description);

#endif
