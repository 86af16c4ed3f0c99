# Every target sets up its own virtual environment, and needs only Python 3.11 or later.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

# The tests use one process a core, so OpenBLAS's own threads would only compete with them.
export OPENBLAS_NUM_THREADS := 1

.PHONY: run test lint compiled wheel bench sweep

run: $(VENV)/has-base compiled
	$(BIN)/twospin verify

test: $(VENV)/has-test compiled
	$(BIN)/pytest -n auto --dist worksteal

lint: $(VENV)/has-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

# Builds the extension again if the C has changed since, as after `twospin generate`.
compiled: | $(BIN)/python
	@$(BIN)/python -c 'from twospin_sym.control.compiled import faults; exit(bool(faults()))' \
		|| $(BIN)/python -m pip install --no-deps --editable .

wheel: $(VENV)/has-dev
	$(BIN)/python -m build

bench: $(VENV)/has-bench compiled
	$(BIN)/python tests/benchmarks/run.py $(TOPICS)

sweep: $(VENV)/has-test compiled
	$(BIN)/python tests/benchmarks/sweep.py
	$(BIN)/python tests/benchmarks/sweep_exact.py
	$(BIN)/python tests/benchmarks/fuzz.py
	$(BIN)/python tests/benchmarks/fuzz_certificates.py
	$(BIN)/python tests/benchmarks/fuzz_courses.py
	$(BIN)/python tests/test_derivation_mutants.py

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

# The newest heyoka may have no wheel for this machine, and its source needs its C++ library.
$(VENV)/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --prefer-binary --editable '.$(if $(filter base,$*),,[$*])'
	touch $@ $(if $(filter dev,$*),$(VENV)/has-test)
