# The measurements: bench, ber, paper, rivals, hardware, peers and scaling.

# A file gives the sizes and the number of trials itself.
N ?= $(if $(INPUT),,2 3 4 6 8 12 16 24 32 48 64)
TRIALS ?= $(if $(INPUT),,500)
DELTA ?= 0.6,0.75,0.9,0.99
ALGORITHMS ?= paper
SUPER_ITERATIONS ?= full
SEED ?= 1
# Multiplies the trials of every run but `bench`.
SCALE ?= 1
RANKS ?= 1
MPIRUN ?= mpirun --bind-to none

BENCH_VARIABLES := N DELTA TRIALS ALGORITHMS SUPER_ITERATIONS ENSEMBLE ROWS MMSE_SNR INPUT SWEEP_FLAGS
OUR_VARIABLES := $(BENCH_VARIABLES) SCALE SEED OUT RANKS RESUME MPIRUN PYTHON BUILD PREFIX DESTDIR MATIO
# Each is a run_ function of mk/runs.sh, or of the file of its name there.
SCALED_RUNS := ber paper rivals hardware
MEASURING := $(filter bench $(SCALED_RUNS),$(MAKECMDGOALS))
UNUSED_VARIABLES := $(if $(MEASURING),$(if $(filter bench,$(MEASURING)),,$(BENCH_VARIABLES)) \
    $(if $(filter $(SCALED_RUNS),$(MEASURING)),,SCALE))
TYPED_VARIABLES := $(strip $(foreach v,$(.VARIABLES),$(if $(findstring command line,$(origin $(v))),$(v))))
COMPLAINT := $(if $(TYPED_VARIABLES),$(shell awk -f mk/variables.awk -v ours='$(OUR_VARIABLES)' \
    -v given=$(call quoted,$(TYPED_VARIABLES)) -v unused='$(UNUSED_VARIABLES)' \
    -v measuring='$(MEASURING)' Makefile bench.mk mk/*.mk))
$(if $(COMPLAINT),$(error $(COMPLAINT)))

# Containers often have no user but root, which Open MPI refuses by default.
bench $(SCALED_RUNS) scaling: export OMPI_ALLOW_RUN_AS_ROOT := 1
bench $(SCALED_RUNS) scaling: export OMPI_ALLOW_RUN_AS_ROOT_CONFIRM := 1

.PHONY: bench $(SCALED_RUNS) peers scaling

empty :=
space := $(empty) $(empty)
comma := ,
# A list may be given with spaces or with commas.
listed = '$(subst $(space),$(comma),$(strip $(subst $(comma),$(space),$(1))))'

# Runs a script of mk/ in a fresh folder, which then takes the place of the last run in $(2).
staged = @LLLBENCH='$(abspath $(PROGRAM))' SEED='$(SEED)' SCALE='$(SCALE)' RESUME='$(RESUME)' \
    LAUNCH='$(if $(filter-out 1,$(RANKS)),$(MPIRUN) -n $(RANKS))' \
    $(if $(PYTHON),PYTHON='$(PYTHON)') sh mk/staged.sh $(1) '$(or $(OUT),$(2))'

# An option with its list, unless the list is empty.
optional = $(if $(2),--$(1) $(call listed,$(2)))
# The run is made in another folder.
input_path = $(if $(filter /%,$(firstword $(INPUT))),,$(CURDIR)/)$(INPUT)

# The run on near and far users belongs to the default question, so any choice but N and TRIALS
# leaves it out.
chosen = $(strip $(foreach v,$(1),$(filter-out file undefined,$(origin $(v)))))
NEAR_FAR_SIZES := $(call listed,$(N) $(if $(call chosen,N),,128))
NEAR_FAR := $(if $(call chosen,$(filter-out N TRIALS,$(BENCH_VARIABLES))),'',$(NEAR_FAR_SIZES))

bench: $(PROGRAM)
	$(call staged,bench,results/latest) $(NEAR_FAR) $(call quoted,$(TRIALS)) \
	    --algorithm $(call listed,$(ALGORITHMS)) \
	    --delta $(call listed,$(DELTA)) --super-iterations $(call listed,$(SUPER_ITERATIONS)) \
	    $(call optional,n,$(N)) $(call optional,trials,$(TRIALS)) $(call optional,rows,$(ROWS)) \
	    $(call optional,ensemble,$(ENSEMBLE)) $(call optional,mmse-snr,$(MMSE_SNR)) \
	    $(if $(INPUT),--input $(call quoted,$(input_path))) $(SWEEP_FLAGS)

$(SCALED_RUNS): $(PROGRAM)
	$(call staged,$@,results/$@)

PEER_OBJECTS := $(call objects,$(filter-out %/merge_cost.c,$(wildcard benchmarks/*.c))) \
    $(patsubst %.cpp,$(BUILD)/obj/%.o,$(wildcard benchmarks/*.cpp))

$(BUILD)/obj/%.o: %.cpp benchmarks/peers.h
	@mkdir -p $(@D)
	$(Q)$(CXX) -I. -std=c++17 -O3 -Wall -Wextra -c $< -o $@

# OpenBLAS comes first, so that it supplies LAPACK to all.
$(BUILD)/peers: $(PEER_OBJECTS) $(ARCHIVES)
	$(Q)$(CXX) $(LDFLAGS) -fopenmp $^ -lopenblas -lfplll -lmpfr -lntl -lgmp -litpp $(LIBS) -o $@

peers: $(BUILD)/peers
	@OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 $(BUILD)/peers $(PEER_SIZES)

$(BUILD)/merge-cost: $(call objects,benchmarks/merge_cost.c) $(ARCHIVES)
	$(Q)$(LINK) -fopenmp $^ $(LIBS) -o $@

scaling: $(PROGRAM) $(BUILD)/lllbench-mpi $(BUILD)/merge-cost
	@MPIRUN='$(MPIRUN)' sh mk/scaling.sh $(BUILD) $(BASELINE)
