# The supervisor's long proof and its bus cost. docs/supervisor.md gives the methods.
.PHONY: campaign bench-bus

CYCLES ?= 1000
SEED ?= 0
# The demo gives CHIP a default.
CAMPAIGN_CHIP = $(if $(filter command line,$(origin CHIP)),$(CHIP),all)

campaign:
	$(CARGO) run --quiet --release --package cellkeeper-tests --bin campaign -- '$(CYCLES)' '$(CAMPAIGN_CHIP)' '$(SEED)'

bench-bus:
	@$(CARGO) run --quiet --package cellkeeper-tests --bin bus-cost
