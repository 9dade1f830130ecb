# The supervisor's long proof and its bus cost. docs/supervisor.md gives the methods.
.PHONY: campaign bench-bus

CYCLES ?= 1000
SEED ?= 0

campaign:
	$(CARGO) run --quiet --release --package cellkeeper-tests --bin campaign -- '$(CYCLES)' '$(or $(CHIP),all)' '$(SEED)'

bench-bus:
	@$(CARGO) run --quiet --package cellkeeper-tests --bin bus-cost
