# Each target first installs whatever is missing.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint validation setup system-packages

demo: setup
	$(BIN)/hullproof run configs/deck_panel.toml --out runs/demo --overwrite

test: setup
	@sh .ci/system-packages $(PYTHON) calculix-ccx
	$(BIN)/pytest -n 2 --dist loadgroup

validation: setup
	$(BIN)/hullproof validate issc sze macneal belytschko drilling --markdown docs/validation.md
	$(BIN)/hullproof validate girders --out runs/validation_girders --markdown docs/validation-girders.md
	$(BIN)/hullproof validate passenger naar ahmed --out runs/validation_ships --markdown docs/validation-ships.md
	$(BIN)/hullproof validate hudik pillar --out runs/validation_pillars --markdown docs/validation-pillars.md

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

setup: .venv/installed

.venv/installed: pyproject.toml | system-packages
	$(PYTHON) -m venv .venv
	@echo "Installing hullproof and its Python libraries into .venv"
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@

system-packages:
	@sh .ci/system-packages $(PYTHON)
