# The host demo: a charge cycle, or with LOG a real measurement, on an emulated CHIP.
.PHONY: demo

CHIP ?= bq25630
# For LOG: the generic profile at this capacity, unless PROFILE names a fitted one.
CAPACITY_MAH ?= $(if $(PROFILE),0,3000)
export CHIP LOG PROFILE CAPACITY_MAH

DEMO_CC = $(CC) $(CFLAGS) -std=c99 $(C_WARNINGS) -Iinclude c-examples/demo/board.c
DEMO_ARCHIVES = build/host/libcellkeeper.a build/host/libcellkeeper_sim.a -lm

demo:
	@$(MAKE) --no-print-directory lib sim-lib TARGET=host
ifeq ($(LOG),)
	$(DEMO_CC) c-examples/demo/cycle.c $(DEMO_ARCHIVES) -o build/host/demo
	@build/host/demo "$$CHIP"
else
ifneq ($(PROFILE),)
	$(CARGO) run --quiet --package cellkeeper-cli -- export --name cell_profile -o build/host/cell.c "$$PROFILE"
endif
	$(DEMO_CC) c-examples/demo/replay.c $(if $(PROFILE),-DEXPORTED_PROFILE=cell_profile build/host/cell.c) $(DEMO_ARCHIVES) \
		-o build/host/replay
	@build/host/replay "$$CHIP" "$$LOG" "$$CAPACITY_MAH"
endif
