# Every check that needs no Zephyr, and the quick ones alone.
.PHONY: test check tools lint

test: tools
	$(MAKE) lint
	$(CARGO) clippy --package cellkeeper-ffi --features standalone --profile firmware --locked -- -D warnings
	$(CARGO) clippy --quiet --package cellkeeper-core --features defmt --locked -- -D warnings
	RUSTDOCFLAGS='-D warnings' $(CARGO) doc --package cellkeeper-core --no-deps --locked
	$(CARGO) test --workspace --locked
	$(MAKE) embassy bench-mcu

check: lint
	$(CARGO) test --quiet --workspace --locked --lib --bins

tools:
	@sh make/install-tools.sh

lint:
	$(CARGO) fmt --all --check
	$(CARGO) fmt --manifest-path ports/embassy/Cargo.toml --check
	$(CARGO) clippy --quiet --workspace --all-targets --locked -- -D warnings

# Adds today's interfaces to the promises that every later release must keep.
.PHONY: abi-snapshot
abi-snapshot:
	RECORD_ABI=1 $(CARGO) test --quiet --workspace --test snapshot
	rm -rf $(CARGO_TARGET_DIR)/doc
	$(CARGO) doc --quiet --no-deps --package cellkeeper-core --package cellkeeper-sim --features cellkeeper-core/describe
	$(CARGO) run --quiet --package cellkeeper-abi-tests --bin record-rust-api -- \
		$(CARGO_TARGET_DIR)/doc/cellkeeper_core $(CARGO_TARGET_DIR)/doc/cellkeeper_sim
	$(CARGO) test --quiet --workspace --test rust_snapshot
