# test, sanitize, lint, fuzz, notebook, debian and pmu.

.PHONY: test test-programs agreement sanitize lint format fuzz notebook debian pmu

TEST_SOURCES := $(call for_this_cpu,$(call sources_in,tests/unit))
TEST_SUPPORT := $(call objects,$(filter-out tests/unit/test_%,$(TEST_SOURCES)))
TEST_LIBS := -lcmocka -llapacke -lgmp
# Only the reference path counts what it executes, so the others are not compiled again.
UNTALLIED := $(filter kernels/tuned/avx% kernels/tuned/portable%,$(LIBRARY_SOURCES))
TALLY_OBJECTS := $(call objects,$(UNTALLIED)) $(patsubst %.c,$(BUILD)/tally/%.o,\
    $(filter-out $(UNTALLIED),$(LIBRARY_SOURCES)) $(call sources_in,tests/tally))

$(BUILD)/unit-tests: $(call objects,$(TEST_SOURCES)) $(ARCHIVES)
$(BUILD)/tally-tests: $(TALLY_OBJECTS) $(TEST_SUPPORT) $(BUILD)/harness.a
$(BUILD)/unit-tests $(BUILD)/tally-tests:
	$(Q)$(LINK) -fopenmp $^ $(LIBS) $(TEST_LIBS) -o $@

$(BUILD)/tally/%.o: %.c $(BUILD)/compile-flags mk/build.mk
	@mkdir -p $(@D)
	$(Q)$(COMPILE) $(call flags_for,$<) -O0 -DCLLL_TALLY -MMD -MP -c $< -o $@

# The program on a made-up machine.
MOCKED_CALLS := fdatasync aligned_alloc batch_kernel_alone events_export clock_gettime glob \
    sched_getaffinity
$(BUILD)/lllbench-mocked: $(call objects,$(MAIN) $(call sources_in,tests/mocks)) $(ARCHIVES)
	$(Q)$(LINK) -fopenmp $(MOCKED_CALLS:%=-Wl,--wrap=%) $^ $(LIBS) -o $@

test-programs: $(PROGRAM) $(BUILD)/$(SONAME) $(BUILD)/lllbench-mocked $(BUILD)/unit-tests $(BUILD)/tally-tests

# The tests of ranks run on a second build, where Open MPI is installed.
WITH_MPI = $(shell command -v mpirun >/dev/null && command -v ompi_info >/dev/null && echo 1)
$(BUILD)/lllbench-mpi: $(WITH_MPI_CALLS) $(call objects,$(MAIN)) $(ARCHIVES)
	$(Q)$(COMPILE) $(LDFLAGS) -DHAVE_MPI $(MPI_CFLAGS) -fopenmp $^ $(LIBS) $(MPI_LIBS) -o $@

test: all test-programs $(if $(and $(WITH_MPI),$(call has_header,mpi.h,$(MPI_CFLAGS))),$(BUILD)/lllbench-mpi)
	@$(if $(PYTHON),PYTHON='$(PYTHON)') sh tests/run.sh $(BUILD) $(PYTEST_FLAGS)

# Three parts, which can run side by side.
agreement: agreement/of_lll agreement/of_the agreement/on
agreement/%: $(BUILD)/unit-tests FORCE
	LLLBENCH_AGREEMENT_BASES=100000 $< 'agreement_$*_*'

# -O1 compiles three times as fast as -O2. gcc then needs this flag to emit vzeroupper, without
# which Intel cores run the tests ten times slower.
WITH_VZEROUPPER = $(if $(findstring clang,$(shell $(CC) --version)),,-fexpensive-optimizations)
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all
sanitize:
	@LLLBENCH_SANITIZED=1 $(MAKE) --no-print-directory test BUILD=$(BUILD)/sanitize \
	    CFLAGS='-O1 $(WITH_VZEROUPPER) -g1 -fno-omit-frame-pointer $(SANITIZERS)'

# Optimising cold code would take longer than running it, and code that never runs shows nothing.
# The emulation of AVX-512 runs only where the real thing cannot.
HAS_AVX512 := $(shell grep -s -m1 -ow avx512f /proc/cpuinfo)
flags_for += $(if $(and $(HAS_AVX512),$(filter $(EMULATED_AVX512),$(1))),-Og -fno-sanitize=all)
ifdef LLLBENCH_SANITIZED
flags_for += $(if $(filter $(filter-out tests/% $(SELDOM_RUN),$(COLD)),$(1)),-O0) \
    $(if $(HAS_AVX512),,$(if $(filter $(WITH_AVX512),$(1)),-O0 -fno-sanitize=all))
endif

# Python tools from PyPI, each set in an environment of its own.
$(BUILD)/venv-%/ready: tests/%-requirements.txt
	$(Q)rm -rf $(@D) && $(or $(wildcard /usr/bin/python3),python3) -m venv $(@D)
	$(Q)$(@D)/bin/pip install -q --no-compile --disable-pip-version-check -r $< && touch $@

C_FILES := $(shell find $(LAYERS) -name '*.[ch]' -o -name '*.inc' -o -name '*.cpp')
TIDY_TARGETS := $(addprefix tidy/,$(filter %.c %.cpp,$(C_FILES)))
TOOLS := $(BUILD)/venv-lint/bin

# The analyser gives up on a function after this many states. Its own default, 225000, would take
# half an hour of one core.
TIDY_STATES ?= 5000
TIDY_FLAGS = -Wreserved-identifier -Xclang -analyzer-config -Xclang max-nodes=$(TIDY_STATES)

# clang-tidy also reports clang's own warnings, and CI builds with -Werror for those of gcc.
tidy/%.c: FORCE
	@clang-tidy --quiet $*.c -- $(TIDY_FLAGS) $(OWN_CPPFLAGS) $(OWN_CFLAGS) $(call flags_for,$*.c) \
	    $(if $(filter examples/%,$*),$(EXAMPLE_FLAGS)) \
	    $(if $(filter tests/tally/%,$*),-DCLLL_TALLY) 2>&1 | $(UNLESS_SILENT)
tidy/%.cpp: FORCE
	@clang-tidy --quiet $*.cpp -- $(TIDY_FLAGS) -I. -std=c++17 -Wall -Wextra 2>&1 | $(UNLESS_SILENT)
EXAMPLE_FLAGS = -Ikernels $(patsubst -I%,-isystem %,$(shell $(MKOCTFILE) -p INCFLAGS))
UNLESS_SILENT := { ! grep -v -E '^[0-9]+ warnings? generated'; }

lint: $(BUILD)/venv-lint/ready $(TIDY_TARGETS)
	sh mk/includes.sh
	$(Q)clang-format --dry-run --Werror $(C_FILES)
	$(TOOLS)/ruff check --no-cache --config mk/ruff.toml analysis examples tests
	$(TOOLS)/ruff format --no-cache --config mk/ruff.toml --check analysis examples tests
	$(TOOLS)/mypy --strict --cache-dir $(BUILD)/mypy analysis/plot.py analysis/plots examples/*.py

format: $(BUILD)/venv-lint/ready
	$(Q)clang-format -i $(C_FILES)
	$(TOOLS)/ruff format --no-cache --config mk/ruff.toml analysis examples tests

notebook: $(PROGRAM) $(BUILD)/venv-notebook/ready
	mkdir -p $(BUILD)/notebook && cp examples/results.ipynb $(BUILD)/notebook/
	PATH='$(abspath $(BUILD))':'$(abspath $(BUILD))/venv-notebook/bin':"$$PATH" \
	    jupyter execute --inplace $(BUILD)/notebook/results.ipynb

DEBIAN_RELEASES ?= trixie bullseye
DEBIAN_TREES ?= $(BUILD)/debian

# DEBIAN_FLAGS goes to each make inside, as in DEBIAN_FLAGS='CFLAGS=-O1 TRIALS=20'.
debian: export DEBIAN_FLAGS ?=
debian:
	@status=0; for release in $(DEBIAN_RELEASES); do \
	    MIRROR='$(DEBIAN_MIRROR)' sh mk/debian.sh '$(DEBIAN_TREES)' $$release \
	        "make deps bench $$DEBIAN_FLAGS" "make deps test $$DEBIAN_FLAGS" || status=1; \
	done; exit $$status

# Hardware events on an emulated arm64 machine, for those who have no counters of their own.
ARM64 := $(BUILD)/arm64
ARM64_LIBS := $(ARM64)/root/usr/lib/aarch64-linux-gnu
$(ARM64)/kernel: mk/arm64_root.sh
	sh $< $(ARM64)

pmu: $(ARM64)/kernel
	@$(MAKE) --no-print-directory $(ARM64)/lllbench BUILD=$(ARM64) CC=aarch64-linux-gnu-gcc \
	    CFLAGS=-O1 MPI=0 MATIO=0 HDF5=0 LIBZIP=0 CPPFLAGS='-idirafter $(ARM64)/root/usr/include' \
	    LDFLAGS='-L$(ARM64_LIBS) -Wl,-rpath-link,$(ARM64_LIBS)'
	@$(or $(PYTHON),python3) -B tests/pmu/check.py $(ARM64)

FUZZ_SECONDS ?= 300
FUZZ_TARGETS ?= $(basename $(notdir $(wildcard tests/fuzz/*.c)))
FUZZ_BUILD := $(BUILD)/fuzz

fuzz:
	@$(MAKE) --no-print-directory $(addprefix run-fuzzer/,$(FUZZ_TARGETS)) BUILD=$(FUZZ_BUILD) CC=clang \
	    CFLAGS='-O1 -g -fsanitize=fuzzer-no-link $(SANITIZERS)'

.PRECIOUS: $(BUILD)/fuzz-% $(BUILD)/obj/%.o
$(BUILD)/fuzz-%: $(BUILD)/obj/tests/fuzz/%.o $(ARCHIVES)
	$(Q)$(LINK) -fsanitize=fuzzer -fopenmp $^ $(LIBS) -o $@

run-fuzzer/%: $(BUILD)/fuzz-% FORCE
	@mkdir -p $(BUILD)/corpus/$*
	@$< -max_total_time=$(FUZZ_SECONDS) -max_len=4096 -timeout=20 -dict=tests/fuzz/words.dict \
	    -artifact_prefix=$(BUILD)/$*- $(BUILD)/corpus/$* tests/files >$(BUILD)/$*.log 2>&1 \
	    && echo "$*: $$(tail -n 1 $(BUILD)/$*.log)" || { tail -n 40 $(BUILD)/$*.log; exit 1; }
