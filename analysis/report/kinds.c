#include "analysis/report/kinds.h"

#include "support/json_loops.h"

#define REPORT_ADDRESS(name) &name##_report,
#define REPORT_NAME(name) #name,

const report_kind *const report_kinds[REPORT_COUNT] = {REPORT_KINDS(REPORT_ADDRESS)};
const char *const report_names[REPORT_COUNT] = {REPORT_KINDS(REPORT_NAME)};

bool report_takes(const report_kind *kind, const json_t *result)
{
    return text_is(result, "kind", kind->takes) && (!kind->only_if || kind->only_if(result));
}

json_t *results_for(int kind, json_t *documents)
{
    json_t *results = json_object();
    for (int k = 0; k <= kind; k++) {
        FOR_EACH_MEMBER (name, document, documents) {
            if (!report_takes(report_kinds[k], document))
                continue;
            if (report_kinds[k]->stands_alone) {
                bool shares =
                    report_kinds[kind]->stands_alone && report_takes(report_kinds[kind], document);
                json_object_update(results, shares ? documents : NULL);
                return results;
            }
            if (k == kind)
                json_object_set(results, name, document);
        }
    }
    return results;
}
