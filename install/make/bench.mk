# The TPC-H benchmark. docs/benchmarks.md describes it and its flags.
.PHONY: bench bench-server

BENCH_DATA ?= .cache/tpch
TPCHGEN_VERSION := 4.0.0
TPCHGEN_VENV := .cache/tpchgen-$(TPCHGEN_VERSION)
TPCHGEN := $(TPCHGEN_VENV)/bin/tpchgen-cli

bench-server: override FLAGS += -serve

bench bench-server: build need-postgresql $(TPCHGEN)
	@go build -o .cache/bench ./kernel/internal/bench
	@exec .cache/bench -tpchgen $(TPCHGEN) -data '$(BENCH_DATA)' $(FLAGS)

$(TPCHGEN): | need-python
	python3 -m venv $(TPCHGEN_VENV)
	$(TPCHGEN_VENV)/bin/pip install --quiet --disable-pip-version-check tpchgen-cli==$(TPCHGEN_VERSION)
