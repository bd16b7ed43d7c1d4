#include "harness/cli/parser/request.h"

#include "harness/engine/cluster.h"
#include "support/warning.h"

void request_drop_repeats(request *asked)
{
    json_auto_t *seen = json_object();
    char first[128] = "";
    int kept = 0, repeats = 0;
    FOR_EACH_POINT (at, asked) {
        SCOPED(buffer_clear) buffer text = {0};
        json_auto_t *keys = point_keys(at);
        json_append(&text, keys);
        bool is_repeat = json_object_get(seen, text.data);
        put_flag(seen, text.data, true);
        if (is_repeat && repeats++ == 0)
            point_label(at, first, sizeof first);
        if (!is_repeat || asked->args->keeps_repeats)
            *request_point(asked, kept++) = *at;
    }
    asked->repeats_dropped += request_count(asked) - kept;
    asked->points.length = kept * sizeof(point);
    if (repeats > 0 && asked->args->keeps_repeats)
        raise_warning("the lists repeat the point '%s', and a run that began so keeps its repeats; "
                      "rows that are the same are one sample, not two",
                      first);
    else if (repeats > 0 && cluster_rank() == 0)
        say("note: values that settle to the same point are run once: %s%s", first,
            repeats > 1 ? ", and others" : "");
}

bool request_settle(request *asked, fault *why)
{
    FOR_EACH_POINT (at, asked)
        if (!point_check_shape(at, why))
            return asked->from.path && FAIL_AT(why, "%s", asked->from.path);
    return !asked->from.path || (source_check_one_shape(&asked->from, why) &&
                                 source_survey(&asked->from, asked->args->given[OPT_NORMALIZE],
                                               asked->study.threads, why));
}

void request_clear(request *asked)
{
    matrix_file_clear(&asked->from.file);
    plugins_clear(&asked->plugins);
    external_clear(&asked->brought);
    buffer_clear(&asked->ensembles);
    buffer_clear(&asked->points);
}

/* Roughly how the time of a verified trial grows. */
static double weight(const void *self, int stage)
{
    shape size = point_shape(request_point(self, stage));
    return (double)basis_doubles(size) * (size.n + 32);
}

static uint64_t goal(const void *self, const tally *sums, uint64_t done, double *expected)
{
    (void)sums, (void)done;
    uint64_t trials = ((const request *)self)->trials;
    *expected = (double)trials;
    return trials;
}

int request_study(study plan, fault *why)
{
    const request *asked = plan.self;
    plan.stages = request_count(asked);
    plan.weight = weight;
    plan.goal = goal;
    return study_run(&plan, &asked->study, why);
}

bool request_is_single(const request *asked, fault *why)
{
    return request_count(asked) == 1 ||
           FAIL(why, "%s takes one value for each option, not a list; sweep takes lists",
                asked->args->verb->name);
}
