# The entry points. README.md describes them.
CARGO ?= cargo
CFLAGS ?= -O2
C_WARNINGS := -Wall -Wextra -Werror

include make/*.mk

.DEFAULT_GOAL := lib
.PHONY: headers clean

headers:
	$(CARGO) run --quiet --package cellkeeper-headers

clean:
	rm -rf build target
