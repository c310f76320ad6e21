PYTHON ?= python3
BIN := .venv/bin
# Compiled now, the libraries do not make the first notebook wait.
INSTALL := $(BIN)/uv pip install --quiet --compile-bytecode --python $(BIN)/python

.PHONY: lab test record site check-install check-oldest bench

lab: .venv/.lab
	$(BIN)/mechlib lab notebooks $(LAB_OPTIONS)

test: .venv/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest --nbval --nbval-current-env --doctest-glob="*.md" --doctest-modules tests mechlib notebooks docs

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
