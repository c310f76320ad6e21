PYTHON ?= python3
BIN := .venv/bin
# Compiled now, the libraries do not make the first notebook wait.
INSTALL := $(BIN)/uv pip install --quiet --compile-bytecode --python $(BIN)/python

# Test processes side by side; 0 runs the tests one after another. A file's tests stay together, as nbval needs.
# Three keep two cores busy, since a browser's tests often wait. Reordered, the longest files would come last.
JOBS ?= 3
SHARED_OUT := --numprocesses $(JOBS) --dist loadscope --no-loadscope-reorder
# Threads of the linear algebra would only compete with the other processes. Without bytecode, each process
# and kernel would compile the library and the tests anew.
PYTEST := OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE= $(BIN)/pytest $(SHARED_OUT)
# Those that start no kernel, server or browser, and take seconds.
QUICK := tests/parallelogram tests/wear tests/hexapod tests/cam tests/dwell tests/evidence tests/workshop/files \
	tests/test_symbolic.py tests/test_folders.py tests/test_released_names.py

.PHONY: lab lint check test record site check-install check-oldest bench

lab: .venv/.lab
	$(BIN)/mechlib lab notebooks $(LAB_OPTIONS)

lint: .venv/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

check: lint
	$(PYTEST) --quiet $(QUICK)

test: lint
	$(PYTEST) --nbval --doctest-glob="*.md" --doctest-modules tests mechlib notebooks docs README.md

record: .venv/.test
	$(BIN)/python -m tools.record
	$(BIN)/python -m tools.front_picture

site: .venv/.test
	$(BIN)/python -m tools.site

check-install: .venv/.test
	tools/check_install.sh

check-oldest: | $(BIN)/uv
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python .venv-oldest
	$(BIN)/uv pip install --quiet --compile-bytecode --python .venv-oldest/bin/python --resolution lowest-direct -e ".[test]"
	.venv-oldest/bin/pytest --nbval --nbval-current-env notebooks

bench: .venv/.test
	$(INSTALL) -e ".[bench]"
	$(BIN)/python -m benchmarks

$(BIN)/uv:
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet uv

.venv/.lab: pyproject.toml | $(BIN)/uv
	$(INSTALL) -e .
	touch $@

.venv/.test: pyproject.toml | $(BIN)/uv
	$(INSTALL) -e ".[test,app,site]"
	touch $@
