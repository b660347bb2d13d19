.PHONY: bench-python

bench-python: build need-postgresql $(VENV)/bench.done ## Compare .df() with pandas.read_sql
	ROWTRACE_BINARY="$(CURDIR)/rowtrace" $(PYTHON) install/bench_python.py
