# The supervisor's long proof, its bus cost and its standby current. docs/proof.md and docs/power.md give the methods.
.PHONY: campaign bench-bus bench-power

CYCLES ?= 1000
SEED ?= 0
TRIAL ?= all
# The demo gives CHIP a default.
CAMPAIGN_CHIP = $(if $(filter command line,$(origin CHIP)),$(CHIP),all)

campaign:
	$(CARGO) run --quiet --profile checked --package cellkeeper-tests --bin campaign -- '$(CYCLES)' '$(CAMPAIGN_CHIP)' '$(SEED)' '$(TRIAL)'

bench-bus:
	@$(CARGO) run --quiet --package cellkeeper-tests --bin bus-cost

bench-power:
	@$(CARGO) run --quiet --package cellkeeper-tests --bin power
