#include "analysis/claims/claims.h"

#include "analysis/claims/questions.h"
#include "analysis/claims/rules.h"

static json_t *gather(const gauge *from, const evidence *results)
{
    json_t *cases = json_array();
    if (from->gather)
        from->gather(from->of, results, cases);
    return cases;
}

void judge_claims(json_t *claims, json_t *documents)
{
    evidence results;
    json_t *points = json_array(), *all_cases = json_array();
    const claim *one;
    evidence_init(&results, documents);
    for (int i = 0; (one = claim_at(i)); i++) {
        json_auto_t *cases = gather(&one->test, &results),
                    *controls = gather(&one->control, &results);
        json_array_append_new(points, judge_claim(one, cases, controls));
        json_array_extend(all_cases, cases);
    }
    json_object_set_new(claims, "points", points);
    json_object_set_new(claims, "cases", all_cases);
    answer_questions(claims, &results);
    evidence_clear(&results);
}
