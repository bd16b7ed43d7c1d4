#include "harness/jobs/outcome.h"

#include "harness/verify/condition_names.h"
#include "kernels/plugin.h"

/* A cause holds the kernel's status, the verifier's flaw and the column, from the low end. With a
 * flaw, the place of the column holds the broken condition, counted from 1, and a flag.
 * CAUSE_OF_CLIPPING is the bit above that flag. */
enum {
    FLAW_SHIFT = 8,
    COLUMN_SHIFT = 16,
    WITHDRAWABLE = 1 << 24,
    FIELD = 0xff
};

cause cause_of_refusal(clll_status status, int column)
{
    return (cause)status | (cause)column << COLUMN_SHIFT;
}

cause cause_of_flaw(const finding *found, bool withdrawable)
{
    if (found->flaw == FLAW_NONE)
        return 0;
    return (cause)found->flaw << FLAW_SHIFT |
           (cause)(first_condition(found->broken) + 1) << COLUMN_SHIFT |
           (withdrawable ? WITHDRAWABLE : 0);
}

bool cause_is_refusal(cause failed)
{
    return (failed & FIELD) != 0;
}

const char *cause_code(cause failed)
{
    static const char *const refusals[FIELD + 1] = {[CLLL_NOT_FINITE] = "not-finite",
                                                    [CLLL_ZERO_COLUMN] = "zero-column",
                                                    [CLLL_DEPENDENT] = "dependent",
                                                    [CLLL_BEYOND_PRECISION] = "beyond-precision",
                                                    [CLLL_ITERATION_LIMIT] = "iteration-limit",
                                                    [CLLL_NODE_LIMIT] = "node-limit",
                                                    [CLLL_BAD_SHAPE] = "bad-shape"};
    int status = (int)(failed & FIELD);
    if (status == CLLL_OK)
        return failed == CAUSE_OF_CLIPPING ? "not-unimodular"
               : failed                    ? "verification-failed"
                                           : "ok";
    if (status >= PLUGIN_BAD_ARGUMENT)
        return "plugin-error";
    return refusals[status] ? refusals[status] : "bad-option";
}

static void explain_flaw(cause failed, fault *why)
{
    flaw kind = (failed >> FLAW_SHIFT & FIELD) % FLAW_KINDS;
    const condition *broken = condition_at((int)(failed >> COLUMN_SHIFT & FIELD) - 1);
    if (!broken) {
        fault_set(why, "%s", flaw_text(kind));
        return;
    }
    fault_set(why, "%s%s '%s' (%s)%s%s", flaw_text(kind),
              kind == FLAW_CONDITION || kind == FLAW_UNDECIDED ? "" : ", against", broken->name,
              broken->meaning, kind == FLAW_UNDECIDED ? "; raise --node-limit" : "",
              failed & WITHDRAWABLE
                  ? "; to withdraw that promise, take it out of the plug-in's .promises"
                  : "");
}

static void explain_misuse(int status, plugin_step called, fault *why)
{
    if (status == PLUGIN_BAD_ARGUMENT)
        fault_set(why, "the plug-in gave %s a bad argument; it needs %s", called.name, called.rule);
    else if (status == PLUGIN_NOT_FACTORISED)
        fault_set(why, "the plug-in called %s before clll_gso or clll_sorted_gso", called.name);
    else if (status == PLUGIN_NO_DELTA || status == PLUGIN_NO_ZETA)
        fault_set(why, "the plug-in called %s, which needs '%s' in its .takes", called.name,
                  status == PLUGIN_NO_DELTA ? "delta" : "zeta");
    else if (status == PLUGIN_NO_ITERATIONS)
        fault_set(why, "the plug-in called step after step without a new iteration; end its loop "
                       "when clll_next_iteration is false, or raise --iteration-limit");
    else
        fault_set(why, "after a loss of precision, the plug-in changed the basis each time it ran "
                       "again; give it a .finish that leaves a reduced basis alone, or clll_gso");
}

void cause_explain(cause failed, fault *why)
{
    clll_status status = failed & FIELD;
    unsigned column = failed >> COLUMN_SHIFT;
    if (failed == CAUSE_OF_CLIPPING)
        fault_set(why, "a clipped word left a U that is not unimodular; raise --word-length, or "
                       "give --skip-overflow");
    else if (status == CLLL_OK)
        explain_flaw(failed, why);
    else if ((int)status >= PLUGIN_BAD_ARGUMENT)
        explain_misuse(status, plugin_step_at(column), why);
    else if (status == CLLL_NOT_FINITE)
        fault_set(why, "column %u has an entry that is not finite (NaN or infinity)", column);
    else if (status == CLLL_ZERO_COLUMN)
        fault_set(why, "column %u is zero", column);
    else if (status == CLLL_DEPENDENT)
        fault_set(why, "column %u is dependent on the columns before it, to double precision",
                  column);
    else if (status == CLLL_BEYOND_PRECISION && column > 0)
        fault_set(why,
                  "beyond double precision: column %u is over 1e105 times shorter than another",
                  column);
    else if (status == CLLL_BEYOND_PRECISION)
        fault_set(
            why, "beyond double precision: the transform passes 2^53, or a length is out of range");
    else if (status == CLLL_NODE_LIMIT)
        fault_set(why, "%s; raise --node-limit", clll_status_text(status));
    else
        fault_set(why, "%s", clll_status_text(status));
}
