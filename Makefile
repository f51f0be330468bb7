# Each target installs what it needs into .venv. It takes Python 3.10 or newer, and nothing else.
PYTHON ?= python3
BIN := .venv/bin
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: demo test lint screenshots browser

demo: .venv/.demo
	$(BIN)/roughcut demo $(ARGS)

test: browser node_modules/.package-lock.json
	$(BIN)/pytest $(ARGS)

lint: .venv/.dev node_modules/.package-lock.json
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/npm run check

screenshots: browser
	$(BIN)/python -m tests.browser.screenshots

browser: .venv/.dev
	$(BIN)/python -m tests.browser.install

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.demo: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[fast]"
	touch $@

.venv/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ .venv/.demo

node_modules/.package-lock.json: package-lock.json | .venv/.dev
	$(BIN)/npm ci --no-audit --no-fund
