# Tests that are slow by nature. docs/testing.md describes them.
.PHONY: test-install test-race

# The packages that start goroutines, or run many sessions at once.
RACE ?= ./kernel ./kernel/database/... ./magics ./magics/internal/load

test-install: need-compiler need-postgresql $(VENV)/test.done
	$(PYTHON) -m pytest -q $(CLIENTS) -m install

test-race: need-compiler need-postgresql need-pgbouncer
	go test -race -timeout 30m $(RACE)
