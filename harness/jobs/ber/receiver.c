#include "harness/jobs/ber/receiver.h"

#include "harness/jobs/methods/external.h"
#include "support/json.h"

#include <string.h>

static detector_options options_of(const link_stage *stage, const curve *line)
{
    return (detector_options){.method = line->detector->method,
                              .levels = stage->alphabet.levels,
                              .node_limit = stage->node_limit,
                              .noise = stage_noise(stage),
                              .regulariser =
                                  line->detector->extended ? stage_regulariser(stage) : 0,
                              .permutes = curve_permutes(line),
                              .slices_to_constellation = line->slicer == SLICER_CONSTELLATION,
                              .list_size = line->list_size,
                              .delta = line->reduction.options.algorithm->takes & TAKES_DELTA
                                           ? line->reduction.options.delta
                                           : 0,
                              .projects = line->detector->projects,
                              .leaves = line->reduction.method->gives != GIVES_BASIS
                                            ? LEAVES_VECTORS
                                            : line->reduction.options.algorithm->leaves,
                              .vectors = stage->vectors};
}

void put_completion(json_t *row, const link_stage *stage, const curve *line)
{
    detector_options options = options_of(stage, line);
    shape size = point_shape(&line->reduction);
    bool is_own = external_of(&line->reduction),
         of_dual = line->reduction.recipe.side == BASIS_DUAL;
    uint64_t flops = detector_completion_flops(&options, size.m, size.n, of_dual);
    put_text(row, "leaves", is_own ? leftover_names[options.leaves] : NULL);
    json_object_set_new(row, "completion_flops", json_count(is_own ? (double)flops : NAN));
}

static bool runs_gso(const curve *line)
{
    return line->reduction.method->gives != GIVES_WORDS && line->detector->method != DETECT_BOX;
}

/* The verifier factorises each basis once, and the detectors each reduced basis. */
static void share_factorisations(receiver *receivers, const link_stage *stage, int c, int capacity)
{
    const curve *line = &stage->curves[c];
    receiver *r = &receivers[c];
    for (int earlier = c - 1; earlier >= 0; earlier--) {
        const curve *other = &stage->curves[earlier];
        if (point_shares_bases(&other->reduction, &line->reduction) && receivers[earlier].lengths)
            r->own.remembered = receivers[earlier].lengths;
        if (other->reduced_by == line->reduced_by && runs_gso(other) && runs_gso(line))
            detector_borrow_gso(&r->detector, &receivers[earlier].detector);
    }
    if (r->trials == &r->own && !r->own.remembered)
        r->own.remembered = r->lengths =
            pool_allocate(r->own.memory, (size_t)capacity * r->own.size.n, sizeof *r->lengths);
}

void receiver_init(receiver *receivers, const link_stage *stage, int c, int capacity, pool *memory)
{
    const curve *line = &stage->curves[c];
    receiver *r = &receivers[c];
    detector_options options = options_of(stage, line);
    shape size = point_shape(&line->reduction);
    void *workspace = pool_allocate(memory, detector_workspace_size(size.m, size.n, &options), 1);
    *r = (receiver){.stage = stage,
                    .trials = &receivers[line->reduced_by].own,
                    .decided = pool_allocate(memory, size.n, sizeof *r->decided)};
    if (line->reduction.method->gives == GIVES_WORDS)
        r->on_words = word_sic_new(&line->reduction, options.levels, memory);
    if (r->trials == &r->own)
        batch_init(&r->own, &line->reduction, capacity, memory);
    detector_init(&r->detector, workspace, size.m, size.n, line->reduction.options.isa, &options);
    share_factorisations(receivers, stage, c, capacity);
}

bool receiver_reduce(receiver *r, const number *channels, uint64_t first, int count, fault *why)
{
    if (r->trials != &r->own)
        return true;
    if (!batch_fetch(&r->own, first, count, why))
        return false;
    batch_take(&r->own, channels, count);
    if (r->lengths)
        memset(r->lengths, 0, sizeof *r->lengths * count * r->own.size.n);
    if (point_reduces(r->trials->at)) {
        batch_reduce(&r->own);
        batch_verify(&r->own);
    }
    return true;
}

static clll_status set_up_detector(receiver *r, int i)
{
    const batch *trials = r->trials;
    const double *basis = trials->bases + i * basis_doubles(trials->size);
    const double *reduced = trials->reduced + i * basis_doubles(trials->size);
    if (!point_reduces(trials->at))
        return detector_use_basis(&r->detector, basis);
    if (trials->at->recipe.side == BASIS_DUAL)
        return detector_use_dual(&r->detector, reduced, basis);
    return detector_use_reduced(&r->detector, reduced,
                                trials->transforms + i * transform_doubles(trials->size));
}

cause receiver_set_up(receiver *r, int i, const number *h, reception *got)
{
    if (r->trials->causes[i])
        return r->trials->causes[i];
    r->detector.channel = (const double *)h;
    clll_status status = r->on_words ? CLLL_OK : set_up_detector(r, i);
    *got = (reception){.setup_flops = detector_setup_flops(&r->detector)};
    if (r->on_words)
        word_sic_set_up(r->on_words, r->trials, i, h);
    return cause_of_refusal(status, 0);
}

void receiver_detect(receiver *r, const transmission *vector, reception *got)
{
    const qam *alphabet = &r->stage->alphabet;
    detection_report report = {0};
    r->detector.random_state = vector->random_bits;
    if (r->on_words)
        report.flops = word_sic_detect(r->on_words, vector->received, r->decided);
    else
        detect(&r->detector, (const scalar *)vector->received, r->decided, &report);
    got->detection_flops += report.flops;
    got->nodes += report.nodes;
    got->cut_short += report.cut_short;
    for (int k = 0; k < r->detector.n; k++) {
        int wrong = qam_bit_errors(alphabet, creal(vector->sent[k]), r->decided[k].re) +
                    qam_bit_errors(alphabet, cimag(vector->sent[k]), r->decided[k].im);
        got->errors[IN_BITS] += wrong;
        got->errors[IN_SYMBOLS] += wrong > 0;
    }
}
