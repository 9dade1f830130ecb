# The package that needs no Rust: build/dist/cellkeeper-<version>, and a tarball of it.
.PHONY: dist

DIST_TARGETS ?= host thumbv6m-none-eabi thumbv7m-none-eabi thumbv7em-none-eabi thumbv7em-none-eabihf \
	thumbv8m.main-none-eabi thumbv8m.main-none-eabihf riscv32imc-unknown-none-elf riscv32imac-unknown-none-elf
DIST_DIR ?= build/dist

dist:
	@$(RUST_ENVIRONMENT) sh cmake/package/assemble.sh '$(DIST_DIR)' $(DIST_TARGETS)
