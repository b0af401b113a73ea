# SPDX-License-Identifier: GPL-2.0
# Builds the tests for a guest. KSOURCE is a kernel source tree, for its harness.

CFLAGS = -std=gnu11 -O1 -g -Wall -Werror -D_GNU_SOURCE -I../uapi -I../tools/lib \
	 -isystem $(KSOURCE)/tools/testing/selftests

PROGRAMS = $(patsubst %.c,$(OUT)/%,$(wildcard *_test.c))
COPIES = $(addprefix $(OUT)/,$(wildcard *.sh samples/*))

.PHONY: all
all: $(PROGRAMS) $(COPIES)

$(OUT)/%_test: %_test.c station.c station.h harness.h $(wildcard ../uapi/linux/*.h) $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) -o $@ $< station.c $(LIBRARY)

$(COPIES): $(OUT)/%: %
	install -D $< $@
