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

static bool runs_gso(const receiver *r)
{
    return !r->on_words && !r->uses_factors && r->detector.options.method != DETECT_BOX;
}

/* With one vector, copying a set-up into a lane costs as much as rounding without lanes. */
static void add_lanes(receiver *r, const point *at, batch *trials, int capacity, pool *memory)
{
    const detector_options *options = &r->detector.options;
    size_t size = detector_lanes_size(&r->detector, at->options.isa);
    if (size == 0 || r->on_words || (point_reduces(at) && at->recipe.side == BASIS_DUAL))
        return;
    r->uses_factors = point_reduces(at) && !options->permutes;
    if (!r->uses_factors && options->vectors == 1 && options->method != DETECT_K_BEST)
        return;
    r->lanes = detector_lanes_init(pool_allocate(memory, size, 1), &r->detector, at->options.isa);
    r->lane_report = detector_lanes_report(&r->detector);
    if (r->uses_factors && !trials->factors)
        trials->factors =
            pool_allocate(memory, capacity * transform_doubles(trials->size), sizeof(double));
}

/* The verifier factorises each basis once. The detectors that cannot use its factors of the reduced
 * basis share one factorisation of their own. */
static void share_factorisations(receiver *receivers, const link_stage *stage, int c, int capacity)
{
    const curve *line = &stage->curves[c];
    receiver *r = &receivers[c];
    for (int earlier = c - 1; earlier >= 0; earlier--) {
        const curve *other = &stage->curves[earlier];
        if (point_shares_bases(&other->reduction, &line->reduction) && receivers[earlier].lengths)
            r->own.remembered = receivers[earlier].lengths;
        if (other->reduced_by == line->reduced_by && runs_gso(&receivers[earlier]) && runs_gso(r))
            r->lender = &receivers[earlier].detector;
    }
    detector_borrow_gso(&r->detector, r->lender);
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
                    .decided =
                        pool_allocate(memory, size.n, MOST_DETECTOR_LANES * sizeof *r->decided)};
    if (line->reduction.method->gives == GIVES_WORDS)
        r->on_words = word_sic_new(&line->reduction, options.levels, memory);
    if (r->trials == &r->own)
        batch_init(&r->own, &line->reduction, capacity, memory);
    detector_init(&r->detector, workspace, size.m, size.n, line->reduction.options.isa, &options);
    add_lanes(r, &line->reduction, &receivers[line->reduced_by].own, capacity, memory);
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

void receiver_begin_group(receiver *r, const number *channels, int first, int count)
{
    factorised_basis bases[MOST_DETECTOR_LANES];
    ptrdiff_t entries = (ptrdiff_t)r->detector.rows * r->detector.n;
    r->first = first;
    r->held = -1;
    if (!r->uses_factors)
        return;
    for (int lane = 0; lane < detector_lanes_width(r->lanes); lane++) {
        int i = first + (lane < count ? lane : 0);
        kernel_result one = batch_result(r->trials, i);
        bases[lane] = (factorised_basis){.reduced = one.reduced,
                                         .transform = one.transform,
                                         .channel = (const double *)(channels + i * entries),
                                         .factors = one.factors,
                                         .mismatch = one.finding->mismatch,
                                         .transform_bits = one.finding->transform_bits};
    }
    r->ready = detector_lanes_use_reduced(r->lanes, bases);
}

static clll_status set_up_detector(receiver *r, int i, const number *h)
{
    const batch *trials = r->trials;
    const double *basis = trials->bases + i * basis_doubles(trials->size);
    const double *reduced = trials->reduced + i * basis_doubles(trials->size);
    r->detector.channel = (const double *)h;
    r->held = i;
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
    int lane = i - r->first;
    bool is_ready = r->on_words || r->ready >> lane & 1;
    clll_status status = is_ready ? CLLL_OK : set_up_detector(r, i, h);
    if (r->lanes && !is_ready && status == CLLL_OK)
        detector_lanes_copy(r->lanes, lane, &r->detector);
    *got = (reception){.setup_flops = detector_setup_flops(&r->detector)};
    if (r->on_words)
        word_sic_set_up(r->on_words, r->trials, i, h);
    return cause_of_refusal(status, 0);
}

static void count_work(const detection_report *report, uint64_t vectors, reception *got)
{
    got->detection_flops += vectors * report->flops;
    got->nodes += vectors * report->nodes;
    got->cut_short += vectors * report->cut_short;
}

/* Most decisions have no error, and one comparison shows that. */
static void count_wrong(const qam *alphabet, const number *sent, const scalar *decided,
                        size_t symbols, reception *got)
{
    if (memcmp(sent, decided, symbols * sizeof *decided) == 0)
        return;
    for (size_t k = 0; k < symbols; k++) {
        int wrong = qam_bit_errors(alphabet, creal(sent[k]), decided[k].re) +
                    qam_bit_errors(alphabet, cimag(sent[k]), decided[k].im);
        got->errors[IN_BITS] += wrong;
        got->errors[IN_SYMBOLS] += wrong > 0;
    }
}

void receiver_detect(receiver *r, const transmitter *sender, int v, reception *got)
{
    ptrdiff_t n = r->detector.n, rows = r->detector.rows;
    const number *y = sender->received + v * rows;
    detection_report report = {0};
    if (r->detector.options.method == DETECT_SAMPLING)
        r->detector.random_state = transmitter_random_bits(sender, v);
    if (r->on_words)
        report.flops = word_sic_detect(r->on_words, y, r->decided);
    else
        detect(&r->detector, (const scalar *)y, r->decided, &report);
    count_work(&report, 1, got);
    count_wrong(&r->stage->alphabet, sender->sent + v * n, r->decided, n, got);
}

/* By now the lender has gone on to other channels. The set-up cannot fail: it has either succeeded
 * before, or the lanes have found the basis well conditioned. */
static void detect_alone(receiver *r, int i, const transmitter *sender, int v, reception *got)
{
    if (r->held != i) {
        detector_borrow_gso(&r->detector, NULL);
        set_up_detector(r, i, sender->channel);
        detector_borrow_gso(&r->detector, r->lender);
    }
    receiver_detect(r, sender, v, got);
}

void receiver_detect_group(receiver *r, const transmitter *const *senders, reception *const *got)
{
    const scalar *y[MOST_DETECTOR_LANES];
    scalar *z[MOST_DETECTOR_LANES];
    uint64_t in_lane[MOST_DETECTOR_LANES] = {0};
    ptrdiff_t n = r->detector.n, rows = r->detector.rows;
    int width = detector_lanes_width(r->lanes);
    for (int lane = 0; lane < width; lane++)
        z[lane] = r->decided + lane * n;
    for (int v = 0; v < r->stage->vectors; v++) {
        for (int lane = 0; lane < width; lane++)
            y[lane] = (const scalar *)senders[lane]->received + v * rows;
        unsigned sure = detect_in_lanes(r->lanes, y, z);
        /* In this order, since a detector alone writes where lane 0 does. */
        for (int lane = 0; lane < width; lane++) {
            in_lane[lane] += sure >> lane & 1;
            if (got[lane] && sure >> lane & 1)
                count_wrong(&r->stage->alphabet, senders[lane]->sent + v * n, z[lane], n,
                            got[lane]);
            else if (got[lane])
                detect_alone(r, r->first + lane, senders[lane], v, got[lane]);
        }
    }
    for (int lane = 0; lane < width; lane++)
        if (got[lane])
            count_work(&r->lane_report, in_lane[lane], got[lane]);
}
