# make lab     sets up what is needed and opens the tour in JupyterLab
# make test    sets up what is needed and runs the tests
# make lint    runs the formatters' checks and the linters
# More targets, the slow tests among them, are in install/make/.

.DEFAULT_GOAL := build
.PHONY: build kernelspec lab test test-go test-clients linter lint notebooks screenshots fuzz clean

VENV := .venv
PYTHON := $(VENV)/bin/python
LINTER_VERSION := v2.15.0
LINTER := .cache/$(LINTER_VERSION)/golangci-lint
CLIENTS := kernel/clienttests
FUZZTIME ?= 20s

ifeq ($(shell uname),Darwin)
# The SQL parser's C code declares strchrnul, which macOS has had since 15.4.
ifneq ($(shell grep -s strchrnul "$$(xcrun --show-sdk-path)/usr/include/_string.h"),)
export CGO_CFLAGS += -O2 -DHAVE_STRCHRNUL
endif
endif

NEEDS := $(addprefix need-,compiler postgresql pgbouncer python chromium micromamba)
.PHONY: $(NEEDS)
$(NEEDS):
	@sh install/need.sh $(@:need-%=%)

$(PYTHON): | need-python
	python3 -m venv $(VENV)

# One stamp for each list of Python packages: $(VENV)/lab.done, $(VENV)/test.done.
$(VENV)/%.done: install/requirements-%.txt | $(PYTHON)
	$(PYTHON) -m pip install --quiet --disable-pip-version-check -r $<
	@touch "$@"

# Two pips must not write to the environment at once.
$(VENV)/test.done: | $(VENV)/lab.done

$(LINTER): | need-compiler
	GOBIN="$(CURDIR)/$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINTER_VERSION)

linter: $(LINTER)

build: need-compiler
	go build -o rowtrace .

kernelspec: build need-postgresql $(VENV)/lab.done
	./rowtrace install --prefix $(VENV)

lab: kernelspec
	$(VENV)/bin/jupyter-lab --allow-root --ServerApp.root_dir=. notebooks/tour.ipynb

# Each half often waits for a server or a browser, so they run side by side. What both need comes first.
test: need-compiler need-postgresql need-pgbouncer need-python need-chromium
	@$(MAKE) --no-print-directory -j2 build $(VENV)/test.done
	@$(MAKE) --no-print-directory -j2 -k test-go test-clients

# The race detector needs all that it watches compiled again. The protocol has most of the goroutines and little to compile;
# test-race has the rest.
test-go: need-compiler need-postgresql need-pgbouncer
	go test -timeout 30m $$(go list ./... | grep -v /kernel/jupyter)
	go test -race ./kernel/jupyter/...

test-clients: kernelspec need-chromium $(VENV)/test.done
	$(PYTHON) -m pytest -q $(CLIENTS) -m 'not install'

lint: $(LINTER) $(VENV)/test.done
	@unformatted=$$(gofmt -l $$(go list -f '{{.Dir}}/*.go' ./...)); test -z "$$unformatted" || { echo "gofmt would change: $$unformatted"; exit 1; }
	go vet ./...
	$(LINTER) run ./...
	$(PYTHON) -m ruff check .
	$(PYTHON) -m ruff format --check .
	$(PYTHON) -m mypy --strict $$(find install notebooks -name '*.py' ! -name 'test_*' ! -name conftest.py)

# Runs the notebooks and stores their outputs, which make test compares against.
notebooks: kernelspec $(VENV)/test.done
	$(PYTHON) install/run_notebooks.py $(or $(NOTEBOOKS),notebooks/*.ipynb notebooks/*/*.ipynb)

screenshots: kernelspec need-chromium $(VENV)/test.done
	ROWTRACE_SCREENSHOTS="$(CURDIR)/docs/images" $(PYTHON) -m pytest -q $(CLIENTS) -k screenshot

fuzz: need-compiler need-postgresql
	@set -e; for package in $$(go list ./...); do for target in $$(go test -list '^Fuzz' $$package | grep '^Fuzz'); do \
		echo "$$package $$target"; go test -run '^$$' -fuzz "^$$target$$" -fuzztime $(FUZZTIME) $$package; done; done

clean:
	rm -rf rowtrace .venv .cache build dist

include $(wildcard install/make/*.mk)
