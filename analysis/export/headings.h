/* The names of fields, in words. */
#ifndef ANALYSIS_EXPORT_HEADINGS_H
#define ANALYSIS_EXPORT_HEADINGS_H

/* To be freed. "flops_gso_p99" gives "flops of the GSO, 99th percentile". A space that must not end
 * a line is a tilde. */
char *field_in_words(const char *name);

#endif
