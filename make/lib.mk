# The archives, in build/host or build/<triple>.
.PHONY: lib sim-lib

TARGET ?= host
CARGO_TARGET_DIR ?= target
RUST_ENVIRONMENT = CARGO='$(CARGO)' CARGO_TARGET_DIR='$(CARGO_TARGET_DIR)'
BUILD_ARCHIVE = $(RUST_ENVIRONMENT) sh cmake/build-archive.sh

lib:
	@$(BUILD_ARCHIVE) cellkeeper '$(TARGET)' 'build/$(TARGET)'

sim-lib:
	@$(BUILD_ARCHIVE) cellkeeper_sim '$(TARGET)' 'build/$(TARGET)'

# The Embassy example, for an nRF52840.
.PHONY: embassy
embassy:
	@$(RUST_ENVIRONMENT) sh ports/embassy/build.sh
