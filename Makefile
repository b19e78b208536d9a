PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready
NBVAL := $(BIN)/pytest --nbval -q notebooks

.PHONY: reproduce test book verify bench lint setup

reproduce: $(READY)  ## recompute every table and figure, or those of PAPER, and build the book
	$(BIN)/structopt reproduce $(PAPER)
	$(BIN)/structopt book

test: lint  ## unit tests, nbval on all but the slow notebooks, those with small parameters, the book
	$(BIN)/pytest -q
	$(NBVAL) --skip-slow
	$(BIN)/structopt book

book: $(READY)  ## the book from stored outputs
	$(BIN)/structopt book

verify: $(READY)  ## nbval on every notebook, or on those of PAPER
	$(NBVAL)/$(PAPER)

bench: $(READY)  ## the speed comparisons
	$(BIN)/pytest -q -s tests/benchmarks

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

setup: $(READY)

$(READY): pyproject.toml constraints.txt
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable ".[test]"
	touch $@
