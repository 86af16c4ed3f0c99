# Every target sets up its own virtual environment, and needs only Python 3.11 or later.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

# The tests use one process a core, so OpenBLAS's own threads would only compete with them.
export OPENBLAS_NUM_THREADS := 1

.PHONY: run test lint wheel bench sweep

run: $(VENV)/has-base
	$(BIN)/twospin verify

test: $(VENV)/has-test
	$(BIN)/pytest -n auto --dist worksteal

lint: $(VENV)/has-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

wheel: $(VENV)/has-dev
	$(BIN)/python -m build

bench: $(VENV)/has-bench
	$(BIN)/python tests/benchmarks/run.py $(TOPICS)

sweep: $(VENV)/has-base
	$(BIN)/python tests/benchmarks/sweep.py
	$(BIN)/python tests/benchmarks/fuzz.py

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

# The newest heyoka may have no wheel for this machine, and its source needs its C++ library.
$(VENV)/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --prefer-binary --editable '.$(if $(filter base,$*),,[$*])'
	touch $@
