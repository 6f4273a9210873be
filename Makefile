# Everything builds in the release profile, since HiGHS is compiled once for each profile.
CARGO := cargo
FLAGS := --release --locked
# These two crates set features of HiGHS's build script, which would otherwise run a second time.
LIBRARY_ONLY := --no-default-features --features askama/default,calamine/default
VENV := target/venv
BENCH_VENV := target/bench-venv
# packingsolver has no wheel for a Python before 3.12.
BENCH_PYTHON := python3
NODE := target/node
PYTHON_SOURCES := python tests/e2e benches/baselines

.PHONY: run wheel test lint test-rust test-e2e test-install test-slurm test-kills bench bench-baselines build-tools test-tools

run: build-tools
	$(CARGO) run $(FLAGS) -- --config configs/sp1_a05_s25.toml

wheel: build-tools $(VENV)/installed
	rm -rf target/wheels
	$(VENV)/bin/pip wheel --quiet --no-deps --wheel-dir target/wheels .

test: lint test-rust test-e2e

lint: test-tools $(VENV)/installed $(NODE)/installed
	$(CARGO) fmt --all --check
	rustfmt --check --edition 2024 fuzz/fuzz_targets/*.rs
	$(CARGO) clippy $(FLAGS) --workspace --all-features --all-targets -- -D warnings
	$(CARGO) clippy $(FLAGS) $(LIBRARY_ONLY) -- -D warnings
	RUSTDOCFLAGS="-D warnings" $(CARGO) doc $(FLAGS) --no-deps
	shellcheck .ci/run scripts/*.sh slurm/*.sbatch
	$(VENV)/bin/ruff check --no-cache $(PYTHON_SOURCES)
	$(VENV)/bin/ruff format --no-cache --check $(PYTHON_SOURCES)
	$(VENV)/bin/mypy --strict --ignore-missing-imports --allow-untyped-calls --cache-dir target/mypy benches/baselines
	$(VENV)/bin/mypy --strict --cache-dir target/mypy python/stochpack
	$(NODE)/node_modules/.bin/tsc --noEmit --allowJs --checkJs --strict --target es2022 --module es2022 \
		--typeRoots templates/page templates/loads.js templates/page/*.js
	$(NODE)/node_modules/.bin/prettier --check --print-width 100 templates/*.js templates/page/*.js
	NODE_PATH=$(NODE)/node_modules $(NODE)/node_modules/.bin/eslint --config scripts/eslint.config.cjs templates

test-rust: build-tools
	$(CARGO) test $(FLAGS)
	$(CARGO) run $(FLAGS) --quiet --example book
	$(CARGO) run $(FLAGS) --quiet --example analyse

test-e2e: test-tools wheel
	$(CARGO) build $(FLAGS)
	$(CARGO) build $(FLAGS) --package stochpack-check
	$(VENV)/bin/pip install --quiet --force-reinstall --no-deps target/wheels/*.whl
	$(VENV)/bin/python -B -m pytest -q -p no:cacheprovider tests/e2e

test-install: build-tools
	@scripts/require.sh python3-venv git
	scripts/try-install.sh

test-slurm: build-tools
	@scripts/require.sh slurmctld slurmd slurm-client munge
	$(CARGO) build $(FLAGS)
	scripts/try-slurm.sh

test-kills: build-tools
	$(CARGO) test $(FLAGS) --test suite kills:: -- --ignored --nocapture

bench: bench-baselines
	$(CARGO) bench --locked --features criterion --bench solver --bench ignored_terms --bench ablation --bench tender --bench waiting

bench-baselines: build-tools $(BENCH_VENV)/installed
	$(CARGO) bench --locked --bench baselines -- $(ARGS)
	$(BENCH_VENV)/bin/python benches/baselines/plot.py target/tmp/baselines.csv target/tmp/baselines.svg

build-tools:
	@scripts/require.sh g++ cmake libclang-dev

test-tools: build-tools
	@scripts/require.sh rustfmt clippy chromium shellcheck python3-venv npm git

$(VENV)/installed: tests/e2e/requirements.txt | test-tools
	@echo "Installing the tests' Python packages into $(VENV)"
	python3 -m venv --clear $(VENV)
	$(VENV)/bin/pip install --quiet --requirement $<
	touch $@

$(BENCH_VENV)/installed: benches/baselines/requirements.txt
	@scripts/require.sh python3-venv
	@echo "Installing the other solvers and Matplotlib into $(BENCH_VENV)"
	$(BENCH_PYTHON) -m venv --clear $(BENCH_VENV)
	$(BENCH_VENV)/bin/pip install --quiet --requirement $<
	@# Only its graphs are used, and one of its dependencies no longer builds.
	$(BENCH_VENV)/bin/pip install --quiet --no-deps pyvpsolver==3.1.4
	touch $@

$(NODE)/installed: Makefile | test-tools
	@echo "Installing the JavaScript checkers into $(NODE)"
	npm install --silent --no-save --prefix $(NODE) typescript@5.9.3 eslint@9.39.1 @eslint/js@9.39.1 globals@16.5.0 prettier@3.6.2
	touch $@
