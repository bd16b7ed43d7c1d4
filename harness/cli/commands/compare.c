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

static json_t *load_one(const arguments *args, int which, const char *kind, fault *why)
{
    table_choice tables = ONLY_TABLES(args->given[OPT_REFERENCE] ? "blocks" : "points");
    tables.means_only = true;
    json_t *result = load_result(args->operand[which], kind, tables, why);
    if (result && args->given[OPT_REFERENCE])
        pack_blocks(result);
    return result;
}

static bool load_both(json_t **files, const arguments *args, fault *why)
{
    if (!(files[0] = load_one(args, 0, NULL, why)) ||
        !(files[1] = load_one(args, 1, get_text(files[0], "kind"), why)))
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

/* A pair at a time, since all the rows would take as much memory as one of the results. */
static bool write_ratios(const char *path, const json_t *comparison, const pair_list *pairs,
                         fault *why)
{
    SCOPED(output_clear) output file = {0};
    SCOPED(buffer_clear) buffer text = {0};
    if (!output_open(&file, path, why))
        return false;
    json_open_document(&text, comparison, "ratios");
    for (size_t i = 0; i < pairs->count; i++) {
        json_auto_t *rows = ratio_rows(&(pair_list){.pair = &pairs->pair[i], .count = 1}, ALL_KEYS);
        FOR_EACH_ROW (row, rows) {
            json_open_row(&text, i == 0 && row_index == 0);
            json_write_members(&text, row);
            json_close(&text, '}');
        }
        if (!output_drain(&file, &text, why))
            return false;
    }
    json_close_document(&text);
    return output_drain(&file, &text, why) && output_commit(&file, why);
}

/* The reference is that of the old file, if both have it. */
static bool list_ratios(json_t *comparison, json_t *const *files, const arguments *args, fault *why)
{
    const char *name = args->value[OPT_REFERENCE];
    int home = !has_algorithm(files[0], name);
    if (!has_algorithm(files[home], name))
        return reject_reference(files, name, why);
    const json_t *points = table_of(files[!home], "points");
    /* Within one file, as in a sweep, the reference is not held against itself. */
    bool is_one_file = same_file(args->operand[0], args->operand[1]);
    size_t others = 0;
    FOR_EACH_ROW (point, points)
        others += !is_one_file || !text_is(point, "algorithm", name);
    if (is_one_file && others == 0)
        return FAIL(why, "%s has no other algorithm to hold against %s", args->operand[0], name);
    SCOPED(pairs_clear)
    pair_list pairs =
        match_references(points, is_one_file ? points : table_of(files[home], "points"), name);
    if (pairs.count == 0)
        return FAIL(why, "%s has no point on the channels of %s in %s. %s", args->operand[!home],
                    name, args->operand[home], get_text(comparison, "differences"));
    if (pairs.count < others)
        say("note: %s was not run on the channels of %zu of the points of %s", name,
            others - pairs.count, args->operand[!home]);
    attach_blocks(files[0]);
    attach_blocks(files[1]);
    put_text(comparison, "reference_in", home ? "new" : "old");
    if (args->value[OPT_OUTPUT] && !write_ratios(args->value[OPT_OUTPUT], comparison, &pairs, why))
        return false;
    SCOPED(free_text) char *place = printable(args->operand[home]);
    if (!is_standard_stream(args->value[OPT_OUTPUT]))
        print_ratios(&pairs, !is_one_file && has_algorithm(files[!home], name) ? place : NULL);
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
