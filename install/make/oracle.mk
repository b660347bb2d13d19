# Long test runs. docs/testing.md describes them and their flags.
.PHONY: soak tpcds

SOAK_CASES ?= 50000
TPCDS_SCALE ?= 0.1
TPCDS_VERSION := 1.5.5
TPCDS_VENV := .cache/tpcds/venv
TPCDS_DATA := .cache/tpcds/scale-$(TPCDS_SCALE)
TPCDS_PACKAGE := provenance/internal/oracle/tpcds

soak: need-compiler need-postgresql
	go test ./provenance -v -timeout 0 -count 1 -run '^TestGenerated(Queries|Why|WhyNot|Impact|Diff)$$' -cases $(SOAK_CASES) -keep-going 5 $(FLAGS)

tpcds: need-compiler need-postgresql $(TPCDS_DATA)/tables.sql
	go test -tags tpcds ./$(TPCDS_PACKAGE) -v -timeout 0 -count 1 -data '$(abspath $(TPCDS_DATA))' $(FLAGS)

$(TPCDS_DATA)/tables.sql: $(TPCDS_PACKAGE)/export.py | need-python
	python3 -m venv $(TPCDS_VENV)
	$(TPCDS_VENV)/bin/pip install --quiet duckdb==$(TPCDS_VERSION) duckdb-extension-tpcds==$(TPCDS_VERSION)
	$(TPCDS_VENV)/bin/python $< $(TPCDS_SCALE) $(TPCDS_DATA)
