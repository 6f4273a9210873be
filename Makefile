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
CROSS_VENV := target/cross-venv
CARGO_ABOUT := target/cargo-about/bin/cargo-about
WINDOWS := x86_64-pc-windows-gnu
MACOS := aarch64-apple-darwin
PYTHON_SOURCES := python tests/e2e benches/baselines

.PHONY: run wheel windows macos release test lint test-rust test-e2e test-install test-slurm test-kills test-windows test-firefox bench bench-baselines build-tools test-tools

run: build-tools
	$(CARGO) run $(FLAGS) -- --config configs/sp1_a05_s25.toml

# For any Linux with glibc 2.17 or later. maturin refuses a wheel that needs more, and auditwheel checks it again.
wheel: LICENSE-THIRD-PARTY
	rm -rf target/wheels
	scripts/with-zig.sh x86_64-linux-gnu.2.17 maturin build --release --zig --compatibility manylinux2014 --out target/wheels
	$(CROSS_VENV)/bin/auditwheel show target/wheels/*.whl | tr '\n' ' ' | grep -o 'consistent with the following platform tag: *"manylinux_2_17_x86_64"'

windows: $(CROSS_VENV)/installed
	rustup target add $(WINDOWS)
	scripts/with-zig.sh x86_64-windows-gnu $(CARGO) zigbuild $(FLAGS) --target $(WINDOWS)

macos: $(CROSS_VENV)/installed
	rustup target add $(MACOS)
	scripts/with-zig.sh aarch64-macos $(CARGO) zigbuild $(FLAGS) --target $(MACOS)

release: wheel windows
	scripts/release.sh

LICENSE-THIRD-PARTY: Cargo.lock $(wildcard scripts/notices.*) $(CROSS_VENV)/installed $(CARGO_ABOUT)
	$(CARGO) fetch --locked
	scripts/notices.sh > target/$@
	mv target/$@ $@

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

test-e2e: test-tools $(VENV)/installed
	$(CARGO) build $(FLAGS)
	$(CARGO) build $(FLAGS) --package stochpack-check
	@# A wheel for this machine alone, which shares the build of the library.
	rm -rf target/test-wheel
	$(VENV)/bin/pip wheel --quiet --no-deps --wheel-dir target/test-wheel .
	$(VENV)/bin/pip install --quiet --force-reinstall --no-deps target/test-wheel/*.whl
	$(VENV)/bin/python -B -m pytest -q -p no:cacheprovider tests/e2e

test-install: build-tools
	@scripts/require.sh python3-venv git
	scripts/try-install.sh

test-slurm: build-tools
	@scripts/require.sh slurmctld slurmd slurm-client munge
	$(CARGO) build $(FLAGS)
	scripts/try-slurm.sh

test-windows: test-tools $(VENV)/installed $(CROSS_VENV)/installed
	rustup target add $(WINDOWS)
	@scripts/require.sh wine wine64
	scripts/try-windows.sh

test-firefox: test-tools $(VENV)/installed
	@scripts/require.sh firefox-esr
	$(CARGO) build $(FLAGS)
	STOCHPACK_FIREFOX=firefox-esr $(VENV)/bin/python -B -m pytest -q -p no:cacheprovider tests/e2e/test_page*.py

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

$(CROSS_VENV)/installed: scripts/cross-requirements.txt | build-tools
	@scripts/require.sh python3-venv
	@echo "Installing Zig and the tools for a release into $(CROSS_VENV)"
	python3 -m venv --clear $(CROSS_VENV)
	$(CROSS_VENV)/bin/pip install --quiet --requirement $<
	touch $@

$(CARGO_ABOUT):
	$(CARGO) install --debug --locked --features cli --root target/cargo-about cargo-about@0.9.3

$(NODE)/installed: Makefile | test-tools
	@echo "Installing the JavaScript checkers into $(NODE)"
	npm install --silent --no-save --prefix $(NODE) typescript@5.9.3 eslint@9.39.1 @eslint/js@9.39.1 globals@16.5.0 prettier@3.6.2
	touch $@
