PYTHON ?= python3
BIN := .venv/bin
# The checkers do not follow package-dir, so they read the package through links.
VIEW := build/view

.PHONY: run test lint bench view

run: .venv/.run
	$(BIN)/pentagrid $(SCENARIO)

test: lint
	$(BIN)/pytest -n auto

lint: .venv/.dev view
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	MYPYPATH=$(VIEW) $(BIN)/mypy -p pentagrid

view:
	@mkdir -p $(VIEW)/pentagrid
	@find -L $(VIEW)/pentagrid -maxdepth 1 -type l -exec rm {} +
	@for path in app/* geometry assets scenarios; do \
		ln -sfn "../../../$$path" "$(VIEW)/pentagrid/$${path##*/}"; done

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.run: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

.venv/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	@touch $@ .venv/.run
