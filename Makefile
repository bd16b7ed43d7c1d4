# Builds build/lllbench and libclll. `make help` names the targets and variables.

BUILD ?= build
CFLAGS ?= -O3
PREFIX ?= /usr/local
VERSION := $(shell sed -n 's/^.define CLLL_VERSION "\(.*\)"/\1/p' kernels/clll.h)
SONAME := libclll.so.0
PROGRAM := $(BUILD)/lllbench

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.PHONY: all clean deps help FORCE

# One goal is built on all cores. Several keep their order, unless -j says otherwise.
ifeq ($(MAKELEVEL)$(word 2,$(filter-out deps,$(MAKECMDGOALS)))$(filter -j%,$(MAKEFLAGS)),0)
MAKEFLAGS += -j$(shell nproc 2>/dev/null || echo 1)
endif

# What is installed decides the flags, so the other goals start over once `deps` is done.
AFTER_DEPS := $(if $(filter deps,$(MAKECMDGOALS)),$(filter-out deps,$(MAKECMDGOALS)))

deps:
	@sh mk/deps.sh $(AFTER_DEPS) $(if $(filter 1,$(MPI))$(filter-out 1,$(RANKS)),mpi)

ifneq ($(AFTER_DEPS),)

.PHONY: after-deps $(AFTER_DEPS)
$(AFTER_DEPS): after-deps ; @:
after-deps: deps
	@$(MAKE) --no-print-directory $(AFTER_DEPS)

else

include mk/build.mk
include mk/install.mk
include mk/test.mk
include bench.mk

all: $(PROGRAM) $(BUILD)/libclll.a $(BUILD)/$(SONAME)

clean:
	rm -rf $(BUILD)

help:
	@echo 'make [MPI=1]             build $(PROGRAM) and libclll; MATIO=0 HDF5=0 LIBZIP=0 leave one out'
	@echo 'make deps [GOAL...]      install the Debian packages that GOAL needs, then make it'
	@echo 'make bench               sweep, check, plot and report; N DELTA TRIALS'
	@echo '                         ALGORITHMS SUPER_ITERATIONS ENSEMBLE ROWS MMSE_SNR'
	@echo '                         INPUT SWEEP_FLAGS'
	@echo "make ber                 the paper's bit error rate figures; SCALE"
	@echo 'make paper               every figure and claim of the paper; SCALE'
	@echo 'make rivals              which reducer to use: cost against quality; SCALE'
	@echo 'make hardware            how many bits and multipliers a reduction needs; SCALE'
	@echo '                         all three take SEED OUT RANKS, and RESUME=1 after Ctrl-C'
	@echo 'make peers               speed beside fplll, NTL, LAPACK and IT++'
	@echo 'make scaling             cost of verification, threads, ranks, checkpoints and memory; BASELINE'
	@echo 'make test | sanitize | lint | format | notebook | fuzz | agreement'
	@echo 'make debian              bench and test in Debian 13 and 11 trees; DEBIAN_RELEASES DEBIAN_TREES'
	@echo 'make pmu                 hardware events on an emulated arm64 machine'
	@echo 'make install | uninstall PREFIX DESTDIR'
	@echo 'make mex | install-mex   the gateway for Octave; PREFIX DESTDIR'
	@echo 'make dist | clean'

endif
