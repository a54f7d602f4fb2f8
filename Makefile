PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint

demo: .venv/installed
	@$(BIN)/rfcomply evaluate examples/xkb-imp4b2.yaml

test: .venv/installed-dev
	$(BIN)/pytest -q

# mypy needs the folders under their installed name.
lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	mkdir -p build/typecheck/rfcomply
	ln -sfn ../../../engine build/typecheck/rfcomply/engine
	ln -sfn ../../../cli build/typecheck/rfcomply/cli
	$(BIN)/mypy -p rfcomply.engine -p rfcomply.cli

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	@touch $@ .venv/installed
