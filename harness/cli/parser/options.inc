/* The options that are no parameter of a point: the name in C and as typed, the argument or NULL
 * for a flag, and the help. */
OPTION(SEED, "seed", "N", "seed of all random draws")
OPTION(TRIAL, "trial", "N", "which trial, from 0")
OPTION(TRIALS, "trials", "N", "bases for each point; with --input, the whole file unless given")
OPTION(DECIMAL, "decimal", "MARK", "point or comma, for a text file that could mean either")
OPTION(ERRORS, "errors", "N", "end an SNR point once every curve has this many bit errors")
OPTION(CURVES, "curves", "LIST",
       "keep only these curves: labels, or parts of them such as ml or lll:k-best")
OPTION(
    PLUGIN, "plugin", "LIST",
    "shared objects with algorithms of your own, built against clll_plugin.h; they join those of "
    "--algorithm unless it names one of them")
OPTION(TRANSFORMS, "transforms", "FILE",
       "your own U for each channel, as one more algorithm; {n} in the name stands for each size")
OPTION(NAME, "name", "NAME", "what results call the algorithm of --transforms")
OPTION(LEAVES, "leaves", "WHAT",
       "what that algorithm leaves, so that its receiver pays only for the rest: transform, basis, "
       "inverse-gram, cholesky, mu, dual-mu or vectors")
OPTION(TRANSFORMS_SNR, "transforms-snr", "LIST",
       "the transforms are for MMSE-extended bases: all channels at each of these SNRs in turn")
OPTION(TRANSFORMS_COUNTS, "transforms-counts", "FILE",
       "your own counts for them: a line of names such as swaps,flops, then a line for each U")
OPTION(CONDITIONS, "conditions", NULL,
       "give the share of bases that meet each known condition, as is always done for external")
OPTION(ISA, "isa", "NAME", "auto, reference, portable, avx2 or avx512")
OPTION(THREADS, "threads", "N", "threads in each process; by default, one for each core")
OPTION(EVENTS, "events", "LIST",
       "PAPI events; 'default' stands for the usual six, and 'none' for no event")
OPTION(QUALITY, "quality", "LEVEL",
       "basic, or full to add the condition number, the zero-forcing noise gain and Seysen's "
       "measure, and with --mmse-snr the achievable rates")
OPTION(OUTPUT, "output", "FILE", "write JSON; - puts it on standard output in place of the table")
OPTION(TRIALS_OUT, "trials-out", "FILE", "write a JSON Lines row for each trial")
OPTION(REDUCED_OUT, "reduced-out", "FILE",
       "write the reduced bases as .npy, .mat, .json, .csv or .txt")
OPTION(TRANSFORM_OUT, "transform-out", "FILE", "write the transforms, in the same formats")
OPTION(VECTORS_OUT, "vectors-out", "DIR",
       "with --word-length, write the input and expected words for $readmemh")
OPTION(TRACE, "trace", NULL, "record the potential, A and a after every iteration")
OPTION(TABLE, "table", "NAME", "which table of the file")
OPTION(COLUMNS, "columns", "LIST", "only these columns, in this order")
OPTION(COUNT_NAME, "count", "LIST", "only these counts, in tables such as tails, fits and ratios")
OPTION(FORMAT, "format", "NAME", "csv or latex; by default latex for a .tex file, else csv")
OPTION(FIGURE, "figure", "LIST", "only these figures, such as flops_vs_n or swaps_ccdf")
OPTION(SIZE, "size", "NAME", "page, or column for one IEEE column of 3.5 inches")
OPTION(TITLE, "title", "TEXT", "the title of each figure; '' for none")
OPTION(LEGEND, "legend", "LIST", "other names for the curves, as in lll=LLL,mine=Proposed")
OPTION(RIVALS, "rivals", NULL,
       "compare the reducers by cost and quality, and write rivals.json beside the results")
OPTION(SUMMARY, "summary", NULL, "print the answer, and one line for each algorithm")
OPTION(RESUME, "resume", NULL, "go on from the checkpoint beside the output, if there is one")
OPTION(CHECKPOINT_EVERY, "checkpoint-every", "SECONDS", "time between checkpoints")
OPTION(QUIET, "quiet", NULL, "show no progress")
