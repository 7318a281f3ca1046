PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test lint benchmark clean

demo: $(VENV)/installed
	@mkdir -p build
	$(BIN)/clarkpy annotate corpora/letter-bg.xml -o build/letter-bg.xml
	@echo; echo "What was found:"
	@for kind in persName placeName orgName date time measure; do \
	  printf '  %-10s ' $$kind; \
	  $(BIN)/clarkpy query "//text//$$kind" build/letter-bg.xml | paste -s -d '|' - | sed 's/|/ | /g'; \
	done
	@echo; echo "The first paragraph, with nothing changed but the new tags:"
	@grep -m 1 '<p n="1"' build/letter-bg.xml | sed 's/^ */  /'
	@$(BIN)/clarkpy export html build/letter-bg.xml -o build/letter-bg.html
	@echo; echo "Open build/letter-bg.html to see it in colour."

test: $(VENV)/installed
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile

lint: $(VENV)/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: $(VENV)/installed
	$(BIN)/python benchmarks/compare.py "$$CLARKPY_DATA" --plot docs/benchmarks.png

$(VENV)/installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[all,dev]'
	@touch $@

clean:
	rm -rf $(VENV) build dist
