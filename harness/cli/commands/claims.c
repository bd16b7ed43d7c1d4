#include "analysis/claims/claims.h"

#include "analysis/claims/evidence.h"
#include "analysis/rows/results.h"
#include "harness/cli/commands.h"
#include "harness/cli/commands/context.h"
#include "support/output.h"

/* The tails are most of a sweep's file, so they are read only if some are needed. */
static json_t *load_evidence(const char *path, fault *why)
{
    json_t *documents = load_results(path, "claims", ONLY_TABLES("curves", "blocks"), why);
    bool needs_tails = false;
    FOR_EACH_VALUE (document, documents)
        needs_tails |= has_far_tails(document);
    if (!needs_tails)
        return documents;
    json_decref(documents);
    return load_results(path, "claims", ONLY_TABLES("curves", "blocks", "tails"), why);
}

static int run(const arguments *args, fault *why)
{
    json_auto_t *documents = load_evidence(args->operand[0], why);
    if (!documents)
        return EXIT_TROUBLE;
    FOR_EACH_MEMBER (name, document, documents)
        if (!result_is_complete(document))
            say("note: %s is incomplete", name);
    json_auto_t *claims = new_document("claims", args);
    judge_claims(claims, documents);
    bool written = write_document(args->value[OPT_OUTPUT], claims, why);
    if (written && !is_standard_stream(args->value[OPT_OUTPUT]))
        print_claims(claims);
    return written ? 0 : EXIT_TROUBLE;
}

const command claims_command = {
    .name = "claims",
    .operands = "DIR",
    .summary = "judge each claim of the paper on a folder of results",
    .details =
        "Reads the sweep, probe and ber results in a folder, and gives each lemma, proposition and "
        "numerical remark of the paper its measurement. One that a run can break gets a verdict: "
        "reproduced, refuted, inconclusive, or withheld if its control passes too. A refuted claim "
        "is a finding, so the exit status stays 0.",
    .examples = "  lllbench claims results/paper -o claims.json\n",
    .options = (const option_use[]){{.id = OPT_OUTPUT}, END_OF_OPTIONS},
    .operand_count = 1,
    .run = run,
};
