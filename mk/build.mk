# The library and the program.

hash := \#
has_header = $(shell echo '$(hash)include <$(1)>' | $(CC) $(CPPFLAGS) -E - >/dev/null 2>&1 && echo 1)

X86 := $(filter x86_64%,$(shell $(CC) -dumpmachine))
MPI ?= $(if $(filter-out 1,$(RANKS)),1)
ifndef MATIO
MATIO := $(and $(call has_header,matio.h),$(call has_header,zlib.h))
endif

# No contraction: results must not depend on which products a compiler chooses to fuse.
OWN_CFLAGS := -std=c11 -Wall -Wextra $(if $(WERROR),-Werror) -ffp-contract=off -fno-math-errno
OWN_CPPFLAGS := -I. -D_GNU_SOURCE
LIBS := -ljansson -lpapi -lsde -lgsl -lgslcblas -lm -pthread
ifeq ($(MATIO),1)
OWN_CPPFLAGS += -DHAVE_MATIO
LIBS += -lmatio -lz
endif
MPI_CFLAGS ?= $(patsubst -I%,-isystem %,$(shell pkg-config --cflags mpi-c))
MPI_LIBS ?= $(shell pkg-config --libs mpi-c)
ifeq ($(MPI),1)
LIBS += $(MPI_LIBS)
endif

SOURCES := $(sort $(wildcard kernels/*.c kernels/*/*.c counters/*.c harness/*/*.c analysis/*.c analysis/*/*.c))
SOURCES := $(filter-out harness/peers/% $(if $(X86),,%avx2.c %avx512.c %_fma.c),$(SOURCES))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
LIBRARY_OBJECTS := $(call objects,$(filter kernels/%,$(SOURCES)))
HARNESS_OBJECTS := $(call objects,$(filter-out kernels/% %/main.c,$(SOURCES)))

# Flags that follow from a file's name. Only these files may use more than baseline x86-64.
flags_for = $(if $(filter kernels/%,$(1)),-fPIC -fvisibility=hidden) \
    $(if $(filter %avx2.c,$(1)),-mavx2 -mfma) \
    $(if $(filter %avx512.c,$(1)),-mavx512f -mfma) \
    $(if $(filter tests/%avx2.c,$(1)),-Wno-psabi -O2 -fno-inline) \
    $(if $(filter %_fma.c,$(1)),-mfma) \
    $(if $(filter kernels/isa/reference%,$(1)),-fno-tree-vectorize -fno-tree-slp-vectorize) \
    $(if $(filter %/runner.c %/request.c,$(1)),-fopenmp) \
    $(if $(and $(filter %/cluster.c,$(1)),$(filter 1,$(MPI))),-DHAVE_MPI $(MPI_CFLAGS))

COMPILE = $(CC) $(OWN_CPPFLAGS) $(CPPFLAGS) $(CFLAGS) $(OWN_CFLAGS)
LINK = $(CC) $(CFLAGS) $(LDFLAGS)
Q := $(if $(V),,@)

# Each of these files changes when the flags do, so that nothing stale is kept.
remember = mkdir -p $(@D); echo '$(1)' | cmp -s - $@ || echo '$(1)' >$@
$(BUILD)/compile-flags: FORCE
	@$(call remember,$(COMPILE))
$(BUILD)/link-flags: FORCE
	@$(call remember,$(LINK) $(LIBS))
$(call objects,harness/run/cluster.c): $(BUILD)/link-flags

$(BUILD)/obj/%.o: %.c $(BUILD)/compile-flags mk/build.mk
	@mkdir -p $(@D)
	$(Q)$(COMPILE) $(call flags_for,$<) -MMD -MP -c $< -o $@

$(BUILD)/harness.a: $(HARNESS_OBJECTS)
$(BUILD)/kernels.a: $(LIBRARY_OBJECTS)
$(BUILD)/libclll.a: $(BUILD)/obj/libclll.o
$(BUILD)/harness.a $(BUILD)/kernels.a $(BUILD)/libclll.a:
	$(Q)rm -f $@ && $(AR) rcs $@ $^

# One object in which only clll_* is global, so the static library cannot clash with its user.
OBJCOPY ?= $(shell $(CC) -print-prog-name=objcopy)
$(BUILD)/obj/libclll.o: $(LIBRARY_OBJECTS)
	$(Q)$(CC) -r -nostdlib $^ -o $@ && $(OBJCOPY) --localize-hidden $@

$(BUILD)/$(SONAME): $(LIBRARY_OBJECTS)
	$(Q)$(LINK) -shared -Wl,-soname,$(SONAME) $^ -lm -o $@

ARCHIVES := $(BUILD)/harness.a $(BUILD)/kernels.a
$(PROGRAM): $(call objects,harness/cli/main.c) $(ARCHIVES) $(BUILD)/link-flags
	$(Q)$(LINK) -fopenmp $< $(ARCHIVES) $(LIBS) -o $@
	@echo 'built $@'

-include $(wildcard $(addprefix $(BUILD)/obj/,*/*.d */*/*.d))
