#include "analysis/rows/compare.h"

#include "analysis/rows/results.h"
#include "harness/cli/commands.h"
#include "harness/cli/commands/context.h"
#include "support/output.h"

static bool compare_files(json_t *comparison, const arguments *args, fault *why)
{
    json_auto_t *before = load_result(args->operand[0], NULL, ONLY_TABLES("points"), why);
    json_auto_t *after =
        before ? load_result(args->operand[1], get_text(before, "kind"), ONLY_TABLES("points"), why)
               : NULL;
    if (!after)
        return false;
    if (!text_is(before, "kind", "sweep") && !text_is(before, "kind", "ber"))
        return FAIL(why, "%s: only results of sweep and ber can be compared", args->operand[0]);
    compare_results(comparison, before, after);
    if (!result_is_complete(before) || !result_is_complete(after))
        say("note: %s is incomplete", args->operand[result_is_complete(before)]);
    return get_real(comparison, "matched") > 0 ||
           FAIL(why, "%s and %s have no point in common. %s", args->operand[0], args->operand[1],
                get_text(comparison, "differences"));
}

static int run(const arguments *args, fault *why)
{
    json_auto_t *comparison = new_document("compare", args);
    if (!compare_files(comparison, args, why) ||
        !write_document(args->value[OPT_OUTPUT], comparison, why))
        return EXIT_TROUBLE;
    if (!is_standard_stream(args->value[OPT_OUTPUT]))
        print_comparison(comparison);
    return get_real(comparison, "counts_moved") > 0 ? EXIT_CHECK_FAILED : 0;
}

const command compare_command = {
    .name = "compare",
    .operands = "OLD.json NEW.json",
    .summary = "show what moved between two results",
    .details = "Matches the points of two sweep or ber results that agree in every parameter, "
               "names what differs in the others, and lists each mean whose 95% "
               "intervals do not meet. Exits 1 if a count or an error rate moved; times alone do "
               "not. Between different seeds, about 1 in 200 comparisons moves by chance.",
    .examples = "  lllbench compare results/reference/sweep.json sweep.json\n",
    .options = (const option_use[]){{.id = OPT_OUTPUT}, END_OF_OPTIONS},
    .operand_count = 2,
    .run = run,
};
