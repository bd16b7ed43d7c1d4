#include "analysis/rows/compare.h"

#include "analysis/ratios/ratios.h"
#include "analysis/rows/results.h"
#include "harness/cli/commands.h"
#include "harness/cli/commands/context.h"
#include "support/output.h"

static bool has_algorithm(const json_t *result, const char *name)
{
    SCOPED(free_array) const char **names = algorithms_of(table_of(result, "points"));
    return find_name(names, name) >= 0;
}

static bool load_both(json_t **files, const arguments *args, fault *why)
{
    table_choice tables = ONLY_TABLES(args->given[OPT_REFERENCE] ? "blocks" : "points");
    tables.means_only = true;
    if (!(files[0] = load_result(args->operand[0], NULL, tables, why)) ||
        !(files[1] = load_result(args->operand[1], get_text(files[0], "kind"), tables, why)))
        return false;
    bool are_sweeps = text_is(files[0], "kind", "sweep");
    if (!are_sweeps && !text_is(files[0], "kind", "ber"))
        return FAIL(why, "%s: only results of sweep and ber can be compared", args->operand[0]);
    if (!are_sweeps && args->given[OPT_REFERENCE])
        return FAIL(why, "--reference compares sweeps; for error rates, run both algorithms in one "
                         "'lllbench ber', which gives their gap");
    if (!result_is_complete(files[0]) || !result_is_complete(files[1]))
        say("note: %s is incomplete", args->operand[result_is_complete(files[0])]);
    return true;
}

static int list_moves(json_t *comparison, json_t *const *files, const arguments *args, fault *why)
{
    const char *first = get_text(json_array_get(table_of(files[0], "points"), 0), "algorithm");
    if (get_real(comparison, "matched") == 0) {
        bool has_rival =
            *first && text_is(files[0], "kind", "sweep") && !has_algorithm(files[1], first);
        fault_set(why, "%s and %s have no point in common. %s%s%s", args->operand[0],
                  args->operand[1], get_text(comparison, "differences"),
                  has_rival ? " To hold one algorithm against another, add --reference " : "",
                  has_rival ? first : "");
        return EXIT_TROUBLE;
    }
    if (!write_document(args->value[OPT_OUTPUT], comparison, why))
        return EXIT_TROUBLE;
    if (!is_standard_stream(args->value[OPT_OUTPUT]))
        print_comparison(comparison);
    return get_real(comparison, "counts_moved") > 0 ? EXIT_CHECK_FAILED : 0;
}

static bool reject_reference(json_t *const *files, const char *name, fault *why)
{
    json_auto_t *points = json_copy(get_field(files[0], "points"));
    json_array_extend(points, get_field(files[1], "points"));
    SCOPED(free_array) const char **names = algorithms_of(points);
    return reject_choice(why, OPT_REFERENCE, name, names, "an algorithm of one of the two files");
}

/* The reference is that of the old file, if both have it. */
static bool list_ratios(json_t *comparison, json_t *const *files, const arguments *args, fault *why)
{
    const char *name = args->value[OPT_REFERENCE];
    int home = !has_algorithm(files[0], name);
    if (!has_algorithm(files[home], name))
        return reject_reference(files, name, why);
    const json_t *points = table_of(files[!home], "points");
    SCOPED(pairs_clear)
    pair_list pairs = match_references(points, table_of(files[home], "points"), name);
    if (pairs.count == 0)
        return FAIL(why, "%s has no point on the channels of %s in %s. %s", args->operand[!home],
                    name, args->operand[home], get_text(comparison, "differences"));
    if (pairs.count < json_array_size(points))
        say("note: %s was not run on the channels of %zu of the points of %s", name,
            json_array_size(points) - pairs.count, args->operand[!home]);
    attach_blocks(files[0]);
    attach_blocks(files[1]);
    put_text(comparison, "reference_in", home ? "new" : "old");
    json_object_set_new(comparison, "ratios", ratio_rows(&pairs, ALL_KEYS));
    if (!write_document(args->value[OPT_OUTPUT], comparison, why))
        return false;
    SCOPED(free_text) char *place = printable(args->operand[home]);
    if (!is_standard_stream(args->value[OPT_OUTPUT]))
        print_ratios(&pairs, has_algorithm(files[!home], name) ? place : NULL);
    return true;
}

static int run(const arguments *args, fault *why)
{
    json_t *files[2] = {0};
    json_auto_t *comparison = new_document("compare", args);
    int status = EXIT_TROUBLE;
    if (load_both(files, args, why)) {
        compare_results(comparison, files[0], files[1]);
        if (!args->given[OPT_REFERENCE])
            status = list_moves(comparison, files, args, why);
        else if (list_ratios(comparison, files, args, why))
            status = 0;
    }
    json_decref(files[0]);
    json_decref(files[1]);
    return status;
}

const command compare_command = {
    .name = "compare",
    .operands = "OLD.json NEW.json",
    .summary = "show what moved between two results, or their ratios",
    .details = "Matches the points of two sweep or ber results that agree in every parameter, "
               "names what differs in the others, and lists each mean whose 95% "
               "intervals do not meet. Exits 1 if a count or an error rate moved; times alone do "
               "not. Between different seeds, about 1 in 200 comparisons moves by chance. "
               "With --reference, it instead holds every point of one sweep against that algorithm "
               "in the other, with paired intervals if they had the same bases, and exits 0.",
    .examples = "  lllbench compare results/reference/sweep.json sweep.json\n"
                "  lllbench compare lll.json mine.json --reference lll\n",
    .options =
        (const option_use[]){{OPT_REFERENCE, NULL,
                              "the algorithm to take ratios to; that of OLD.json if both have it"},
                             {.id = OPT_OUTPUT},
                             END_OF_OPTIONS},
    .operand_count = 2,
    .run = run,
};
