# The library and the program.

hash := \#
quoted = '$(subst ','\'',$(1))'
has_header = $(shell echo '$(hash)include <$(1)>' | $(CC) $(CPPFLAGS) $(2) -E - >/dev/null 2>&1 && echo 1)

X86 := $(filter x86_64%,$(shell $(CC) -dumpmachine))
MPI ?= $(if $(filter-out 1,$(RANKS)),1)
ifndef MATIO
MATIO := $(and $(call has_header,matio.h),$(call has_header,zlib.h))
endif
ifndef LIBZIP
LIBZIP := $(call has_header,zip.h)
endif
# Debian keeps HDF5 in a folder of its own, and "hdf5" may stand for a build with MPI.
HDF5_PACKAGE := $(firstword $(foreach name,hdf5-serial hdf5,\
    $(shell pkg-config --exists $(name) 2>/dev/null && echo $(name))))
ifndef HDF5_CFLAGS
HDF5_CFLAGS := $(if $(HDF5_PACKAGE),$(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(HDF5_PACKAGE))))
endif
HDF5_LIBS ?= $(if $(HDF5_PACKAGE),$(shell pkg-config --libs $(HDF5_PACKAGE)),-lhdf5)
ifndef HDF5
HDF5 := $(call has_header,hdf5.h,$(HDF5_CFLAGS))
endif
# Software-defined events need the libsde of PAPI 7.
ifndef SDE
SDE := $(call has_header,sde_lib.h)
endif

# An exported CFLAGS is meant for other programs: conda's -O2 would slow the kernels. So it only
# says where files are, and whether to keep debugging information. One given to make holds in full.
ifeq ($(origin CFLAGS),environment)
EXPORTED_CFLAGS := $(subst -isystem ,-isystem,$(subst -I ,-I,$(subst -L ,-L,$(strip $(CFLAGS)))))
USED_CFLAGS := $(strip -O3 $(filter -I% -L% -isystem% --sysroot=% -g% -fdebug-prefix-map=% \
    -ffile-prefix-map=%,$(EXPORTED_CFLAGS)))
IGNORED_CFLAGS := $(filter-out $(USED_CFLAGS),$(EXPORTED_CFLAGS))
else
USED_CFLAGS := $(CFLAGS)
endif

# No contraction: results must not depend on which products a compiler chooses to fuse.
OWN_CFLAGS := -std=c11 -Wall -Wextra $(if $(WERROR),-Werror) -ffp-contract=off -fno-math-errno
OWN_CPPFLAGS := -I. -D_GNU_SOURCE
LIBS := -ljansson -lpapi -lgsl -lgslcblas -lm -ldl -pthread
if_on = $(if $(filter 1,$(1)),$(2))
OWN_CPPFLAGS += $(call if_on,$(SDE),-DHAVE_SDE) $(call if_on,$(MATIO),-DHAVE_MATIO) \
    $(call if_on,$(LIBZIP),-DHAVE_LIBZIP) $(call if_on,$(HDF5),-DHAVE_HDF5 $(HDF5_CFLAGS))
LIBS += $(call if_on,$(SDE),-lsde) $(call if_on,$(MATIO),-lmatio -lz) \
    $(call if_on,$(LIBZIP),-lzip) $(call if_on,$(HDF5),$(HDF5_LIBS))
# The wrapper comes first, since a cluster's modules put it on the PATH together with its mpirun.
MPICC ?= mpicc
MPI_FLAGS = $(shell { $(MPICC) -show | sed 's/^[^ ]*//' | grep . || \
    for name in mpi-c ompi-c mpich mpi; do pkg-config --cflags --libs $$name && break; done; } 2>/dev/null)
MPI_CFLAGS ?= $(patsubst -I%,-isystem %,$(filter -I% -D%,$(MPI_FLAGS)))
MPI_LIBS ?= $(filter-out -I% -D%,$(MPI_FLAGS))
LACKS_MPI = $(and $(filter 1,$(MPI)),$(if $(call has_header,mpi.h,$(MPI_CFLAGS)),,1))
ifeq ($(MPI),1)
LIBS += $(MPI_LIBS)
endif

# The folders of C source, each of which includes only from those before it.
LAYERS := counters kernels support results analysis harness benchmarks examples tests
sources_in = $(sort $(shell find $(1) -name '*.c'))
# Stops the build when a file that a list below names has been moved.
existing = $(foreach file,$(1),$(or $(wildcard $(file)),$(error mk/build.mk names $(file), which is gone)))

# Only these files may use more than baseline x86-64, and other CPUs leave them out.
WITH_FMA := $(call existing,kernels/tuned/reference_fma.c)
WITH_AVX2 := $(call existing,kernels/tuned/avx2.c kernels/tuned/avx2_floats.c \
    harness/verify/measure_avx2.c kernels/detection/lanes/avx2.c)
WITH_AVX512 := $(call existing,kernels/tuned/avx512.c kernels/tuned/avx512_floats.c \
    harness/verify/measure_avx512.c)
EMULATED_AVX512 := $(call existing,tests/unit/emulated_avx512.c)
X86_ONLY := $(WITH_FMA) $(WITH_AVX2) $(WITH_AVX512) $(EMULATED_AVX512)
NEVER_VECTORISED := $(call existing,kernels/tuned/reference.c) $(WITH_FMA)
# On x86-64 these are never the default beside AVX2, and each of their fma() is a call anyway.
SELDOM_RUN := $(if $(X86),$(call existing,kernels/tuned/portable.c \
    kernels/tuned/portable_floats.c kernels/tuned/reference.c))
# Code that a trial seldom runs, and that more than -O1 would only make slow to compile.
COLD := $(SELDOM_RUN) $(addsuffix /%,$(call existing,analysis results harness/cli \
    harness/channels/files/text harness/channels/files/binary tests/unit)) \
    $(call existing,harness/verify/measure_quad.c)
WITH_MPI_CALLS := $(call existing,harness/engine/cluster.c)
# The program offers these steps to plug-ins, and the library leaves them out.
PLUGIN_STEPS := $(call existing,kernels/plugin.c)
LIBS += -Wl,--dynamic-list=mk/plugin.list
MAIN := $(call existing,harness/cli/main.c)

for_this_cpu = $(filter-out $(if $(X86),,$(X86_ONLY)),$(1))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
LIBRARY_SOURCES := $(call for_this_cpu,$(call sources_in,kernels))
HARNESS_SOURCES := $(call for_this_cpu,$(call sources_in,counters support analysis harness) \
    $(wildcard results/*.c))
LIBRARY_OBJECTS := $(call objects,$(LIBRARY_SOURCES))
PUBLIC_OBJECTS := $(call objects,$(filter-out $(PLUGIN_STEPS),$(LIBRARY_SOURCES)))
HARNESS_OBJECTS := $(call objects,$(filter-out $(MAIN),$(HARNESS_SOURCES))) \
    $(BUILD)/obj/schema.o $(BUILD)/obj/cflags.o

flags_for = $(if $(filter $(LIBRARY_SOURCES),$(1)),-fPIC -fvisibility=hidden,-fopenmp) \
    $(if $(and $(filter $(COLD),$(1)),$(filter -O2 -O3,$(USED_CFLAGS))),-O1) \
    $(if $(filter $(SELDOM_RUN),$(1)),-DNO_FORCED_INLINING) \
    $(if $(filter $(X86_ONLY),$(1)),-mfma) \
    $(if $(filter $(WITH_AVX2),$(1)),-mavx2) \
    $(if $(filter $(WITH_AVX512),$(1)),-mavx512f) \
    $(if $(filter $(EMULATED_AVX512),$(1)),-mavx2 -Wno-psabi -O2 -fno-inline) \
    $(if $(filter $(NEVER_VECTORISED),$(1)),-fno-tree-vectorize -fno-tree-slp-vectorize) \
    $(if $(and $(filter $(WITH_MPI_CALLS),$(1)),$(filter 1,$(MPI))),-DHAVE_MPI $(MPI_CFLAGS))

COMPILE = $(CC) $(OWN_CPPFLAGS) $(CPPFLAGS) $(USED_CFLAGS) $(OWN_CFLAGS)
LINK = $(CC) $(USED_CFLAGS) $(LDFLAGS)
Q := $(if $(V),,@)

# Each of these files changes when the flags do, so that nothing stale is kept.
remember = mkdir -p $(@D); echo '$(1)' | cmp -s - $@ || echo '$(1)' >$@
$(BUILD)/compile-flags: FORCE
	@$(call remember,$(COMPILE))
$(BUILD)/link-flags: FORCE
	$(if $(LACKS_MPI),$(error MPI was not found; load its module, or set MPICC, or MPI_CFLAGS and MPI_LIBS))
	@$(call remember,$(LINK) $(LIBS))
$(call objects,$(WITH_MPI_CALLS)): $(BUILD)/link-flags

$(BUILD)/obj/%.o: %.c $(BUILD)/compile-flags mk/build.mk
	@mkdir -p $(@D)
	$(Q)$(COMPILE) $(call flags_for,$<) -MMD -MP -c $< -o $@

# Makes the lines of its input the string $(1).
compile_string = { echo 'const char $(1)[] ='; sed 's/["\\]/\\&/g; s/.*/"&"/'; echo ';'; } | \
    $(COMPILE) -x c -c - -o $@

# The program knows the names of its fields from the schema, which it holds as a string.
$(BUILD)/obj/schema.o: results/schema.json $(BUILD)/compile-flags
	@mkdir -p $(@D)
	$(Q)cat $< | $(call compile_string,result_schema)

$(BUILD)/obj/cflags.o: $(BUILD)/compile-flags
	@mkdir -p $(@D)
	$(if $(IGNORED_CFLAGS),@echo $(call quoted,Ignoring $(IGNORED_CFLAGS) of the exported CFLAGS; make CFLAGS=... sets them.))
	$(Q)printf '%s\n' $(call quoted,$(strip $(CPPFLAGS) $(USED_CFLAGS) $(filter-out -W%,$(OWN_CFLAGS)))) | \
	    $(call compile_string,build_cflags)

$(BUILD)/harness.a: $(HARNESS_OBJECTS)
$(BUILD)/kernels.a: $(LIBRARY_OBJECTS)
$(BUILD)/libclll.a: $(BUILD)/obj/libclll.o
$(BUILD)/harness.a $(BUILD)/kernels.a $(BUILD)/libclll.a:
	$(Q)rm -f $@ && $(AR) rcs $@ $^

# One object in which only clll_* is global, so the static library cannot clash with its user.
OBJCOPY ?= $(shell $(CC) -print-prog-name=objcopy)
$(BUILD)/obj/libclll.o: $(PUBLIC_OBJECTS)
	$(Q)$(CC) -r -nostdlib $^ -o $@ && $(OBJCOPY) --localize-hidden $@

$(BUILD)/$(SONAME): $(PUBLIC_OBJECTS)
	$(Q)$(LINK) -shared -Wl,-soname,$(SONAME) $^ -lm -o $@

ARCHIVES := $(BUILD)/harness.a $(BUILD)/kernels.a
# The slowest objects start first, so that the many small ones fill the other cores.
SLOWEST := $(call objects,$(call for_this_cpu,$(WITH_AVX512) $(WITH_AVX2)))
$(PROGRAM): $(SLOWEST) $(call objects,$(MAIN)) $(ARCHIVES) $(BUILD)/link-flags
	$(Q)$(LINK) -fopenmp $(call objects,$(MAIN)) $(ARCHIVES) $(LIBS) -o $@
	@echo 'built $@'

-include $(shell find $(BUILD)/obj $(BUILD)/tally -name '*.d' 2>/dev/null)
