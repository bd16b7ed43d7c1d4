#include "harness/cli/commands.h"
#include "harness/cli/commands/context.h"
#include "harness/jobs/ber/curve.h"
#include "harness/verify/condition_names.h"
#include "kernels/reducer.h"
#include "support/output.h"
#include "support/text.h"

#include <string.h>

/* The options that only some kernels take: the key in JSON, and the letter in the table. */
static const struct {
    unsigned flags;
    const char *key, *letter;
} taken[] = {{TAKES_DELTA, "takes_delta", "d"},
             {TAKES_BUDGET | TAKES_WARM_UP, "takes_super_iterations", "s"},
             {TAKES_WINDOW, "takes_window", "w"},
             {TAKES_ZETA, "takes_zeta", "z"},
             {TAKES_BLOCK_SIZE, "takes_block_size", "b"},
             {TAKES_MAX_SWAPS, "takes_max_swaps", "m"}};

/* The registry, then the plug-ins; NULL past the end. */
static const algorithm *listed_at(const plugin_set *plugins, int index)
{
    int own = 0;
    while (algorithm_at(own))
        own++;
    if (index < own)
        return algorithm_at(index);
    return index - own < plugins->count ? &plugins->item[index - own].kernel.row : NULL;
}

static json_t *algorithm_rows(const plugin_set *plugins)
{
    json_t *rows = json_array();
    for (int i = 0; listed_at(plugins, i); i++) {
        const algorithm *kernel = listed_at(plugins, i);
        json_t *row = add_row(rows);
        put_text(row, "algorithm", kernel->name);
        put_text(row, "family", kernel->family);
        put_text(row, "section", kernel->section ? kernel->section : "");
        put_text(row, "author", kernel->author);
        put_text(row, "summary", kernel->summary);
        for (int t = 0; t < LENGTH(taken); t++)
            put_flag(row, taken[t].key, kernel->takes & taken[t].flags);
    }
    return rows;
}

static json_t *count_rows(void)
{
    json_t *rows = json_array();
    for (int kind = 0; kind < COUNT_KINDS; kind++)
        put_text(add_row(rows), "count", count_name(kind));
    return rows;
}

static json_t *condition_rows(void)
{
    json_t *rows = json_array();
    for (int c = 0; condition_at(c); c++) {
        json_t *row = add_row(rows);
        put_text(row, "condition", condition_at(c)->name);
        put_text(row, "meaning", condition_at(c)->meaning);
    }
    return rows;
}

static json_t *parameter_rows(void)
{
    static const char *const types[] = {[TEXT_VALUE] = "string",
                                        [WHOLE_VALUE] = "integer",
                                        [REAL_VALUE] = "number",
                                        [FLAG_VALUE] = "boolean"};
    json_t *rows = json_array();
    for (int p = 0; p < PARAMETER_KINDS; p++) {
        json_t *row = add_row(rows);
        put_text(row, "key", parameter_table[p].key);
        put_text(row, "option", option_specs[p].name);
        put_text(row, "type", types[parameter_table[p].type]);
        unsigned roles = parameter_table[p].roles;
        put_text(row, "of", roles & OF_CHANNEL ? "channel" : roles & OF_METHOD ? "method" : "link");
        put_flag(row, "matched", !(roles & DERIVED));
        put_flag(row, "ber_only", roles & IN_BER);
        put_flag(row, "curves_only", roles & IN_CURVES);
    }
    return rows;
}

static void print_algorithm(const algorithm *kernel)
{
    SCOPED(buffer_clear) buffer takes = {0};
    for (int t = 0; t < LENGTH(taken); t++)
        buffer_text(&takes, kernel->takes & taken[t].flags ? taken[t].letter : "");
    const char *origin = kernel->section ? kernel->section : kernel->author;
    printf("  %-23s %-11s %-3s %s\n", kernel->name, origin ? origin : "", takes.data,
           kernel->summary);
}

static void print_algorithms(const plugin_set *plugins)
{
    printf("algorithms by family, with their place in the paper or their author, and what\n"
           "they take: d delta, s super-iterations, w window, z zeta, b block size, m swaps\n");
    for (int i = 0; listed_at(plugins, i); i++) {
        const char *family = listed_at(plugins, i)->family;
        int first = 0;
        while (strcmp(listed_at(plugins, first)->family, family) != 0)
            first++;
        if (first == i)
            printf("%s\n", family);
        for (int member = i; first == i && listed_at(plugins, member); member++)
            if (strcmp(listed_at(plugins, member)->family, family) == 0)
                print_algorithm(listed_at(plugins, member));
    }
}

static void print_lists(const plugin_set *plugins, const json_t *isas)
{
    print_algorithms(plugins);
    printf("\ndetector\n");
    for (int i = 0; detector_kind_at(i); i++)
        printf("%-23s %s\n", detector_kind_at(i)->name, detector_kind_at(i)->summary);
    printf("\ncondition\n");
    for (int c = 0; condition_at(c); c++)
        printf("%-23s %s\n", condition_at(c)->name, condition_at(c)->meaning);
    putchar('\n');
    print_wrapped(ENSEMBLE_FORMS, printf("ensembles: "));
    printf("instruction sets on this CPU:");
    FOR_EACH_ROW (isa, isas)
        printf(" %s", json_string_value(isa));
    putchar('\n');
}

static int run(const arguments *args, fault *why)
{
    SCOPED(plugins_clear) plugin_set plugins = {0};
    if (!plugins_load(&plugins, args->value[OPT_PLUGIN], why))
        return EXIT_TROUBLE;
    json_auto_t *document = new_document("list", args);
    json_t *isas = json_array();
    for (int i = 0; runnable_isa_at(i); i++)
        json_array_append_new(isas, json_string(runnable_isa_at(i)));
    json_object_set_new(json_object_get(document, "context"), "isas", isas);
    plugins_describe(&plugins, json_object_get(document, "context"), NULL);
    json_object_set_new(document, "points", algorithm_rows(&plugins));
    json_object_set_new(document, "conditions", condition_rows());
    json_object_set_new(document, "counts", count_rows());
    json_object_set_new(document, "parameters", parameter_rows());
    if (!write_document(args->value[OPT_OUTPUT], document, why))
        return EXIT_TROUBLE;
    if (!is_standard_stream(args->value[OPT_OUTPUT]))
        print_lists(&plugins, isas);
    return 0;
}

const command list_command = {
    .name = "list",
    .operands = "",
    .summary = "name the algorithms, detectors, ensembles and instruction sets",
    .details = "Names the algorithms, detectors, conditions and ensembles, and the instruction "
               "sets that this "
               "CPU can run.",
    .examples = "  lllbench list\n",
    .options = (const option_use[]){{OPT_PLUGIN, NULL, "list algorithms of your own as well"},
                                    {.id = OPT_OUTPUT},
                                    END_OF_OPTIONS},
    .run = run,
};
