#include "analysis/export/headings.h"

#include "support/scoped.h"
#include "support/text.h"

typedef struct {
    const char *name, *words;
} wording;

/* A name that is not here has its underscores turned into spaces. */
static const wording stems[] = {
    {"n", "𝑛"},
    {"x", "𝑥"},
    {"delta", "δ"},
    {"zeta", "ζ"},
    {"budget", "super- iterations"},
    {"ensemble", "channel"},
    {"input", "file"},
    {"input_hash", "entries"},
    {"plugin_hash", "build"},
    {"transforms_hash", "transforms"},
    {"mmse_snr_db", "MMSE SNR~(dB)"},
    {"qam", "QAM"},
    {"snr_db", "SNR (dB)"},
    {"target_ber", "target BER"},
    {"ber", "BER"},
    {"ser", "SER"},
    {"gap_db", "gap~(dB)"},
    {"snr_at_target_db", "SNR at target~(dB)"},
    {"length_loss_db", "loss of length~(dB)"},
    {"noise_gain_db", "noise gain~(dB)"},
    {"failures", "failed trials"},
    {"completion_flops", "of which completion"},
    {"own_counts", "counted by"},
    {"lovasz_tests", "Lovász tests"},
    {"flops_gso", "flops of the GSO"},
    {"flops_size_adjacent", "flops of adjacent size reduction"},
    {"flops_size_full", "flops of other size reduction"},
    {"flops_lovasz", "flops of the tests"},
    {"flops_swap", "flops of the swaps"},
    {"loop_flops", "flops after the GSO"},
    {"real_mults", "real multiplications"},
    {"real_adds", "real additions"},
    {"real_divs", "real divisions"},
    {"real_sqrts", "square roots"},
    {"shortest_gs_length", "shortest GS length"},
    {"log_zf_noise_gain", "log ZF noise gain"},
    {"log_seysen_measure", "log Seysen measure"},
    {"rate_if", "IF rate~(bits)"},
    {"rate_sif", "successive IF rate~(bits)"},
    {"capacity", "capacity~(bits)"},
    {"root_hermite_factor", "root Hermite factor"},
    {"time_ns", "time~(ns)"},
    {"ccdf", "share above"},
    {"n_min", "from~𝑛"},
    {"n_max", "to~𝑛"},
    {"ci95", "95% interval"},
};

static const wording endings[] = {
    {"_mean", ""},
    {"_ci95", ", 95% interval"},
    {"_sd", ", standard deviation"},
    {"_p01", ", 1st percentile"},
    {"_p50", ", median"},
    {"_p99", ", 99th percentile"},
    {"_max", ", maximum"},
    {"_worst_case", ", worst case"},
    {"_worst", ", worst case"},
    {"_bound", ", bound"},
    {"_lower", ", lower limit"},
    {"_upper", ", upper limit"},
    {"_share", " (share)"},
    {"_db", " (dB)"},
};

char *field_in_words(const char *name)
{
    for (int i = 0; i < LENGTH(stems); i++)
        if (strcmp(stems[i].name, name) == 0)
            return format_text("%s", stems[i].words);
    for (int i = 0; i < LENGTH(endings); i++) {
        if (has_suffix(name, endings[i].name)) {
            SCOPED(free_text)
            char *stem = format_text("%.*s", (int)(strlen(name) - strlen(endings[i].name)), name);
            SCOPED(free_text) char *words = field_in_words(stem);
            return format_text("%s%s", words, endings[i].words);
        }
    }
    char *words = format_text("%s", name);
    for (char *at = words; (at = strchr(at, '_'));)
        *at = ' ';
    return words;
}
