# Every check that needs no Zephyr.
.PHONY: test tools lint

test: tools
	$(MAKE) lint
	$(CARGO) test --workspace --locked
	$(MAKE) bench-mcu

tools:
	@sh make/install-tools.sh

lint:
	$(CARGO) fmt --all --check
	$(CARGO) clippy --workspace --all-targets --locked -- -D warnings
	$(CARGO) clippy --package cellkeeper-ffi --features standalone --profile firmware --locked -- -D warnings
	RUSTDOCFLAGS='-D warnings' $(CARGO) doc --package cellkeeper-core --no-deps --locked

# Adds today's interfaces to the promises that every later release must keep.
.PHONY: abi-snapshot
abi-snapshot:
	RECORD_ABI=1 $(CARGO) test --quiet --package cellkeeper-abi-tests --test snapshot
