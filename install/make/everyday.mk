# The wheel, and the measurements in docs/files.md and docs/editing.md.
.PHONY: wheel bench-load bench-completion

LOAD_MEGABYTES ?= 1000

wheel: need-compiler $(PYTHON) ## Build dist/rowtrace-*.whl for this platform
	rm -f dist/rowtrace-*.whl
	$(PYTHON) -m pip wheel --quiet --disable-pip-version-check --no-deps --wheel-dir dist .
	@ls dist/rowtrace-*.whl

bench-load: need-compiler need-postgresql ## Compare %load with psql's \copy
	go test ./magics/internal/load -timeout 0 -run '^$$' -bench Load -benchtime 1x -megabytes $(LOAD_MEGABYTES)

bench-completion: need-compiler need-postgresql ## Time Tab among 5,000 tables
	go test ./magics -run '^$$' -bench Completion -benchtime 50x
