# How many of the faults that cargo-mutants plants in the supervisor its unit tests catch. It is too slow for CI.
.PHONY: mutants

# More options for cargo-mutants, such as --jobs 2 or --shard 0/4.
MUTANTS_FLAGS ?=
MUTANTS_OUT = build/mutants.out

# cargo-mutants ends with 2 if a mutant was missed and 3 if one hung. Both are results. A hang counts as caught.
mutants:
	@$(CARGO) mutants --version >/dev/null 2>&1 || { echo 'error: run cargo install --locked cargo-mutants' >&2; exit 1; }
	@mkdir -p build
	$(CARGO) mutants --package cellkeeper-core --file 'core/src/supervisor/**/*.rs' --exclude '**/*tests.rs' \
		--exclude '**/tests/**' --gitignore true --output build --cargo-arg=--lib $(MUTANTS_FLAGS) || [ $$? = 2 -o $$? = 3 ]
	@caught=$$(cat $(MUTANTS_OUT)/caught.txt $(MUTANTS_OUT)/timeout.txt | wc -l); \
	missed=$$(wc -l <$(MUTANTS_OUT)/missed.txt); \
	[ $$((caught + missed)) -gt 0 ] || { echo 'error: no mutant was viable' >&2; exit 1; }; \
	echo "caught $$caught of $$((caught + missed)) viable mutants ($$((100 * caught / (caught + missed))) %)," \
		"$$(wc -l <$(MUTANTS_OUT)/timeout.txt) of them by a hang; $(MUTANTS_OUT)/missed.txt has the rest"
