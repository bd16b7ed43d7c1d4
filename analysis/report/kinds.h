/* The kinds of report. A page has the parts of every kind that takes one of its results. */
#ifndef ANALYSIS_REPORT_KINDS_H
#define ANALYSIS_REPORT_KINDS_H

#include "results/fields.h"

/* In the order of the page. NAME_report is in kinds/NAME.c, and plots/NAME.py draws its figures. */
#define REPORT_KINDS(ROW) \
    ROW(hardware)         \
    ROW(warm) ROW(rivals) ROW(rates) ROW(paper) ROW(sweep) ROW(ratios) ROW(ber) ROW(trace)

/* Only `takes` is needed. `results` is an object of documents by name. */
typedef struct {
    const char *takes; /* the "kind" of a result */
    bool (*only_if)(const json_t *result);
    /* It opens and draws from all the results, and the kinds after it give only their tables,
     * unless they stand alone on the same result. */
    bool stands_alone;

    const char *title; /* the page has that of its first kind */
    void (*opening)(buffer *page, json_t *results);
    /* The figures to show open, with spaces between their names. The first that was drawn goes
     * after the opening, and the others are open as long as the page has room. */
    const char *open_figures;
    void (*sequel)(buffer *page, json_t *results); /* after that first figure */
    /* In place of those two texts, where they depend on the results. The title is to be freed. */
    char *(*title_for)(json_t *results);
    const char *(*open_figures_for)(json_t *results);

    void (*verdicts)(buffer *page, const char *name, const json_t *result);
    void (*tables)(buffer *page, const char *name, const json_t *result);

    /* Adds what the figures need to the copy of a result that has the chosen points. */
    void (*complete)(json_t *copy);
    const char *overlay; /* the name of several results that are drawn over each other */

    bool draws_iterations; /* the page then says what they are */
} report_kind;

#define DECLARE_REPORT(name) extern const report_kind name##_report;
#define REPORT_INDEX(name) REPORT_OF_##name,

REPORT_KINDS(DECLARE_REPORT)
enum {
    REPORT_KINDS(REPORT_INDEX) REPORT_COUNT
};

extern const report_kind *const report_kinds[REPORT_COUNT];
extern const char *const report_names[REPORT_COUNT];

bool report_takes(const report_kind *kind, const json_t *result);
/* Those of the documents from which a kind opens and draws, as a new object. It is empty for a kind
 * that takes none, or comes after one that stands alone. */
json_t *results_for(int kind, json_t *documents);

#endif
