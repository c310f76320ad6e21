PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/uv pip install --quiet --python $(BIN)/python

.PHONY: lab test record

lab: .venv/.lab
	$(BIN)/jupyter lab notebooks

test: .venv/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest -n 2 --dist loadfile --nbval --nbval-current-env tests notebooks

record: .venv/.test
	$(BIN)/python -m tools.record

$(BIN)/uv:
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet uv

.venv/.lab: pyproject.toml | $(BIN)/uv
	$(INSTALL) -e .
	touch $@

.venv/.test: pyproject.toml | $(BIN)/uv
	$(INSTALL) -e ".[test,app]"
	touch $@
