# The TPC-H benchmark. docs/benchmarks.md describes it and its flags.
.PHONY: bench bench-server test-citus

BENCH_DATA ?= .cache/tpch
TPCHGEN_VERSION := 4.0.0
TPCHGEN_VENV := .cache/tpchgen-$(TPCHGEN_VERSION)
TPCHGEN := $(TPCHGEN_VENV)/bin/tpchgen-cli

bench-server: override FLAGS += -serve

bench bench-server: build need-postgresql $(TPCHGEN)
	@go build -o .cache/bench ./kernel/internal/bench
	@exec .cache/bench -tpchgen $(TPCHGEN) -data '$(BENCH_DATA)' $(FLAGS)

# make test-citus CITUS_URL=postgresql://... checks TPC-H on a cluster of yours, in schemas that it makes and drops.
test-citus: need-compiler $(TPCHGEN)
	go test -tags citus -v -count 1 ./kernel/internal/bench/citus -tpchgen '$(abspath $(TPCHGEN))' -url '$(CITUS_URL)' $(FLAGS)

$(TPCHGEN): | need-python
	python3 -m venv $(TPCHGEN_VENV)
	$(TPCHGEN_VENV)/bin/pip install --quiet --disable-pip-version-check tpchgen-cli==$(TPCHGEN_VERSION)
