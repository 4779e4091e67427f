PYTHON ?= python3
BIN := .venv/bin
# The checkers do not follow package-dir, so they read the package through links.
VIEW := build/view
# The tests start many processes, and each would compile the source again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test test-slow lint lint-player bench wheels view

run: .venv/.run
	$(BIN)/pentagrid $(SCENARIO)

test: lint
	$(BIN)/pytest -n auto --dist worksteal -m 'not slow'

test-slow: .venv/.dev
	$(BIN)/pytest -n auto --dist worksteal -m slow

lint: .venv/.dev view
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	MYPYPATH=$(VIEW) $(BIN)/mypy -p pentagrid -p benchmarks
	PYTHONPATH=$(VIEW) $(BIN)/lint-imports --no-cache --no-logo

# It needs Node, so it is not part of `make test`.
lint-player:
	npm ci --prefix .ci/player --silent
	.ci/player/node_modules/.bin/tsc --project .ci/player
	.ci/player/node_modules/.bin/biome ci --config-path .ci/player --error-on-warnings \
		assets/player/*.js assets/player/*.ts

bench: .venv/.run
	$(BIN)/python -m benchmarks $(BENCH)

# Asks the package index, so it is not part of `make test`.
wheels: .venv/.run
	$(BIN)/python .ci/wheels.py

view:
	@mkdir -p $(VIEW)/pentagrid
	@find -L $(VIEW)/pentagrid -maxdepth 1 -type l -exec rm {} +
	@for path in app/* geometry assets scenarios; do \
		ln -sfn "../../../$$path" "$(VIEW)/pentagrid/$${path##*/}"; done

# pip marks a whole environment: a failed `venv` can leave a python behind.
$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit( \
		"Pentagrid needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.run: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

# Compiling every module is slow, and few of them are ever imported.
.venv/.dev: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --no-compile --editable ".[dev]"
	@touch $@ .venv/.run
