#include "analysis/bounds/bounds.h"
#include "analysis/ratios/paired.h"
#include "analysis/rows/results.h"
#include "harness/cli/commands.h"
#include "harness/cli/commands/context.h"
#include "support/output.h"

static int run(const arguments *args, fault *why)
{
    const char *path = args->operand[0];
    table_choice tables = ONLY_TABLES("blocks");
    tables.means_only = true;
    json_auto_t *sweep = load_result(path, "sweep", tables, why);
    if (!sweep)
        return EXIT_TROUBLE;
    json_auto_t *check = new_document("check", args);
    put_text(json_object_get(check, "context"), "sweep_command", result_command(sweep));
    pack_blocks(sweep);
    attach_blocks(sweep);
    check_sweep(check, sweep);
    bool done = (json_array_size(table_of(sweep, "points")) > 0 || !result_is_complete(sweep) ||
                 FAIL(why, "%s has no points to check", path)) &&
                write_document(args->value[OPT_OUTPUT], check, why);
    if (!done)
        return EXIT_TROUBLE;
    if (!result_is_complete(sweep))
        say("note: %s is incomplete; only what was done is checked", path);
    if (!is_standard_stream(args->value[OPT_OUTPUT]))
        args->given[OPT_SUMMARY] ? print_check_summary(check, sweep) : print_check(check);
    return count_violations(check) > 0 ? EXIT_CHECK_FAILED : 0;
}

const command check_command = {
    .name = "check",
    .operands = "SWEEP.json",
    .summary = "hold a sweep against the paper's bounds, and fit its growth",
    .details =
        "Holds every point of a sweep against each bound that applies, using its 95% interval, and "
        "fits how the counts grow with n. Exits 1 if a bound is violated or a trial failed.",
    .examples = "  lllbench check sweep.json -o check.json\n"
                "  lllbench sweep --n 4:4:32 -o - | lllbench check - --summary\n",
    .options = (const option_use[]){{.id = OPT_OUTPUT}, {.id = OPT_SUMMARY}, END_OF_OPTIONS},
    .operand_count = 1,
    .run = run,
};
