PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check

OLD := .venv-oldest
# The hosts (3.5 GB) and the wheels for their zips, kept between checkouts.
FIADA_CACHE ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/fiada/hosts
export FIADA_CACHE

.PHONY: demo test lint bench validation dist hosts oldest clean

demo: $(VENV)/.run
	$(BIN)/fiada design samples/walk-up.ifc -o out/walk-up

test: $(VENV)/.test
	$(BIN)/python -m pytest -n auto

# mypy and import-linter cannot follow an editable install, so they read a tree of links.
lint: $(VENV)/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	@tree=$$(mktemp -d) && trap 'rm -rf "$$tree"' EXIT && mkdir "$$tree/fiada" && \
	ln -s "$(CURDIR)"/plugin/* "$(CURDIR)/core" "$(CURDIR)/importers" "$(CURDIR)/exporters" "$$tree/fiada" && \
	cd "$$tree" && \
	"$(CURDIR)/$(BIN)/mypy" --config-file "$(CURDIR)/pyproject.toml" --cache-dir "$(CURDIR)/.mypy_cache" -p fiada && \
	"$(CURDIR)/$(BIN)/lint-imports" --no-cache --no-logo "$(CURDIR)/pyproject.toml"

bench: $(VENV)/.test
	$(BIN)/python tools/bench

validation: $(VENV)/.test
	$(BIN)/python tools/validation_page.py

dist: $(VENV)/.run
	$(BIN)/python tools/hosts/dist.py "$(FIADA_CACHE)"

# Needs root on Debian. The files are named check_*, so that `make test` passes them by.
hosts: $(VENV)/.test dist
	bash tools/hosts/install.sh "$(FIADA_CACHE)"
	$(BIN)/python -m pytest -n 2 -o 'python_files=check_*.py' tests/hosts/real

oldest: $(OLD)/.test
	$(OLD)/bin/python -m pytest -n auto @tools/hosts/oldest_tests.txt

clean:
	rm -rf $(VENV) $(OLD) out build dist *.egg-info .mypy_cache .ruff_cache .pytest_cache .hypothesis

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml | $(BIN)/python
	$(INSTALL) -e .
	@touch $@

$(VENV)/.test $(VENV)/.lint: $(VENV)/.%: pyproject.toml | $(BIN)/python
	$(INSTALL) -e '.[$*]'
	@touch $@ $(VENV)/.run

$(OLD)/.test: pyproject.toml tools/hosts/oldest.txt
	$(PYTHON) -m venv $(OLD)
	$(OLD)/bin/python -m pip install --quiet --disable-pip-version-check -r tools/hosts/oldest.txt -e .
	@touch $@
