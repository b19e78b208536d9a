PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready
INSTALL := $(BIN)/pip install --quiet --constraint constraints.txt --editable
NBVAL := $(BIN)/pytest --nbval --nbval-cell-timeout 7200 -q notebooks
PARALLEL := $(BIN)/pytest -q --numprocesses auto --dist loadgroup
SUPPORTED := -c 'import sys; sys.exit(not (3, 11) <= sys.version_info[:2] <= (3, 14))'
NEEDED := structopt needs Python 3.11 to 3.14

.PHONY: reproduce test book verify verify-elsewhere sabotage bench lint setup

reproduce: $(READY)  ## recompute every table and figure, or those of PAPER, and build the book
	$(BIN)/structopt reproduce $(PAPER) $(OPTIONS)
	$(BIN)/structopt book

test: lint  ## unit tests, the first seeds of slow notebooks, nbval on the rest, the book
	$(PARALLEL) --nbval --skip-slow structopt tests notebooks
	$(BIN)/structopt book
	$(PARALLEL) -rs tests/browser

book: $(READY)  ## the book from stored outputs
	$(BIN)/structopt book

verify: $(READY)  ## nbval on every notebook, or on those of PAPER
	$(NBVAL)/$(PAPER)

verify-elsewhere: $(READY)  ## the same with the kernels of an old x86-64 processor
	OPENBLAS_CORETYPE=Nehalem NUMBA_CPU_NAME=generic ATEN_CPU_CAPABILITY=default $(NBVAL)/$(PAPER)

sabotage: $(READY)  ## plant subtle slips, and see that the checks of 'make test' notice
	$(PARALLEL) tests/sabotage

.PHONY: pdf lite test-lite
TEST_PYODIDE := .structopt/pyodide

pdf: $(READY)  ## the book, and _build/structopt.pdf
	$(BIN)/structopt book --pdf

lite: $(READY)  ## the book, with pages that run in a browser; with no network, given PYODIDE
	$(BIN)/structopt book --lite $(if $(PYODIDE),--pyodide "$(PYODIDE)")

test-lite: $(READY)  ## run those pages, or those that match ONLY, in Chromium with no network
	$(if $(PYODIDE),,$(BIN)/python tests/lite/fetch_pyodide.py $(TEST_PYODIDE))
	$(BIN)/structopt book --pyodide "$(or $(PYODIDE),$(TEST_PYODIDE))"
	$(BIN)/pytest -q tests/lite -k "$(ONLY)"

bench: $(READY)  ## hold each speed to its limit, and rewrite the tables of the speed pages
	$(INSTALL) ".[bench]"
	$(BIN)/pytest -q -s tests/benchmarks --write-tables

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

setup: $(READY)

$(READY): pyproject.toml constraints.txt
	@test ! -d .venv || $(BIN)/python $(SUPPORTED) || { \
	  echo "$(NEEDED), and .venv has another or none. Delete .venv, and try again."; exit 1; }
	@test -d .venv || $(PYTHON) $(SUPPORTED) || { \
	  echo "$(NEEDED), which $(PYTHON) is not. Try 'make setup PYTHON=python3.13'."; exit 1; }
	test -d .venv || $(PYTHON) -m venv .venv
	test -x $(BIN)/pip || $(BIN)/python -m ensurepip --default-pip
	$(INSTALL) ".[test]" || { echo "If a pin can no longer be had, see book/running.md."; exit 1; }
	touch $@
