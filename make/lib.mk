# The archives.
.PHONY: lib sim-lib

# One object after link-time optimisation, so the archive brings no copy of memcpy or the compiler's runtime.
define archive
	@mkdir -p build/host
	$(CARGO) rustc --quiet --package $(1) --profile firmware --features standalone --crate-type staticlib \
		-- --emit=obj=$(CURDIR)/build/host/$(2).o
	objcopy --wildcard --keep-global-symbol='ck_*' build/host/$(2).o
	rm -f build/host/lib$(2).a
	$(AR) rcs build/host/lib$(2).a build/host/$(2).o
endef

lib:
	$(call archive,cellkeeper-ffi,cellkeeper)

sim-lib:
	$(call archive,cellkeeper-sim-ffi,cellkeeper_sim)
