# Each target installs what it needs into .venv. It takes Python 3.10 or newer, and nothing else.
PYTHON ?= python3
BIN := .venv/bin
export PATH := $(CURDIR)/$(BIN):$(PATH)
# Many containers set this. Each kernel that a test starts would then compile every library anew.
unexport PYTHONDONTWRITEBYTECODE

# A file's tests stay in one process, in order. More than two browsers would crowd each other.
WORKERS ?= 2
PYTEST := $(BIN)/pytest -n $(WORKERS) --dist loadfile --no-loadscope-reorder
NODE := node_modules/.package-lock.json

.PHONY: demo quick test test-hosts lint screenshots

demo: .venv/.demo
	$(BIN)/roughcut demo $(ARGS)

quick: .venv/.dev
	$(PYTEST) -m "not slow" --ignore=tests/browser $(ARGS)

test: .venv/.dev $(NODE)
	$(BIN)/python -m tests.browser.install chromium tex
	$(PYTEST) $(ARGS)

test-hosts: .venv/.dev $(NODE)
	$(BIN)/python -m tests.browser.install chromium firefox
	$(PYTEST) tests/hosts $(ARGS)

lint: .venv/.dev $(NODE)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/npm run check

screenshots: .venv/.dev
	$(BIN)/python -m tests.browser.install chromium
	$(BIN)/python -m tests.browser.screenshots

$(BIN)/python:
	$(PYTHON) -m venv .venv

# An older wheel is better than a newer source that needs a compiler.
.venv/.demo: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --prefer-binary --editable ".[fast]"
	touch $@

.venv/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet uv
	$(BIN)/uv pip install --quiet --python $(BIN)/python --editable ".[dev]"
	touch $@ .venv/.demo

$(NODE): package-lock.json | .venv/.dev
	$(BIN)/npm ci --no-audit --no-fund
