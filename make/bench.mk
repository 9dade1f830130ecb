# Footprint and speed. docs/footprint.md gives the method.
.PHONY: bench bench-mcu bench-tool size-check

bench: bench-mcu bench-bus bench-tool

# Runs these kinds of measurement on both CPUs, and prints the table.
define measure
	@mkdir -p build/bench
	@for cpu in m4f m0; do \
		for kind in $(1); do $(RUST_ENVIRONMENT) sh bench/measure.sh $$kind $$cpu || exit; done >build/bench/$$cpu.txt; \
	done
	@awk -f bench/table.awk bench/ceilings.txt build/bench/m4f.txt build/bench/m0.txt
endef

bench-mcu:
	$(call measure,size run)

# Fails when flash or RAM is over its ceiling.
size-check:
	$(call measure,size)

bench-tool:
	$(CARGO) bench --quiet --package cellkeeper-cli
