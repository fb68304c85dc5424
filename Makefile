PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
# A file's tests share labs, so they stay in one worker. Left to itself, xdist would start with the
# files that have the most tests, and end with the slowest.
PYTEST := $(BIN)/pytest -n 2 --dist loadfile --no-loadscope-reorder
# Without its cache of rewritten modules, pytest takes twice as long to collect.
unexport PYTHONDONTWRITEBYTECODE

# These test mocks and users' handlers, and are left out of the PostgreSQL and Granian runs.
EXTENSIONS := tests/server/mocks tests/server/operations/test_user_handlers.py
CORE := tests/runtime tests/server $(addprefix --ignore ,$(EXTENSIONS))

# The rules are the same on every store. These tests use each kind of storage: documents and their
# index terms, timers, the outbox and the NWDAF's samples.
ON_POSTGRES := $(CORE) --ignore tests/server/security \
	tests/network/test_lab_api.py \
	tests/nrf/discovery/test_naive_filter.py \
	tests/nrf/discovery/test_scp_domains.py \
	tests/nrf/discovery/test_search.py \
	tests/nrf/discovery/test_stored_searches.py \
	tests/nrf/management \
	tests/nrf/subscriptions/test_notifications.py \
	tests/nrf/test_conditional_requests.py \
	tests/nwdaf/events/test_load.py \
	tests/nwdaf/history \
	tests/nwdaf/subscriptions/test_reporting.py \
	tests/nwdaf/transfers/test_source.py \
	tests/scef/monitoring/monitors \
	tests/scef/monitoring/test_operations.py \
	tests/scef/test_callbacks.py \
	tests/scef/test_network_status.py

# An engine changes only the transport. Of the functions' tests, these have the call flows with
# notifications, or depend on headers, encodings, certificates, WebSockets or concurrent requests.
ON_GRANIAN := $(CORE) tests/lab tests/testing \
	tests/nrf/discovery/test_long_searches.py \
	tests/nrf/management/test_registration.py \
	tests/nrf/subscriptions/test_notifications.py \
	tests/nrf/test_conditional_requests.py \
	tests/nrf/test_field_cases.py \
	tests/nrf/test_identity.py \
	tests/nrf/test_open5gs.py \
	tests/nrf/test_peers.py \
	tests/nwdaf/subscriptions/test_operations.py \
	tests/nwdaf/subscriptions/test_reporting.py \
	tests/nwdaf/test_registration.py \
	tests/nwdaf/transfers/test_source.py \
	tests/scef/monitoring/test_operations.py \
	tests/scef/test_callbacks.py \
	tests/scef/test_field_cases.py \
	tests/scef/test_network_status.py

.PHONY: run test test-slow test-postgres test-granian test-installs lint generate coverage-page \
	surface fuzz fuzz-captures bench lock

run: $(READY)
	$(BIN)/sbilab serve $(ARGS)

test: $(READY)
	$(PYTEST) -m "not slow" $(ARGS)

test-slow: $(READY)
	$(PYTEST) -m slow $(ARGS)

test-postgres: $(READY)
	SBILAB_TEST_STORE=postgresql $(PYTEST) -m "not slow" $(ON_POSTGRES) $(ARGS)

test-granian: $(READY)
	SBILAB_TEST_ENGINE=granian $(PYTEST) -m "not slow" $(ON_GRANIAN) $(ARGS)

test-installs: $(READY)
	bash .ci/installs

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/deptry sbilab handlers generated
	$(BIN)/deptry tests benchmarks --ignore DEP002,DEP004 --per-rule-ignores "DEP001=atheris,DEP003=atheris"
	$(BIN)/sbilab generate --out generated --check

generate: $(READY)
	$(BIN)/sbilab generate --out generated

coverage-page: $(READY)
	$(BIN)/python -m tests.openapi.coverage_page

surface: $(READY)
	$(BIN)/python -m tests.surface.collect

fuzz: $(READY) $(if $(ARGS),,fuzz-captures)
	SBILAB_TEST_FUZZ=long $(BIN)/pytest -n 2 tests/fuzz $(ARGS)

# atheris has wheels for only some platforms, so it is not among the usual dependencies.
FUZZ_SECONDS ?= 120
fuzz-captures: $(READY)
	$(BIN)/uv pip install --quiet --python $(BIN)/python 'atheris>=3,<4'
	for target in files streams; do \
		$(BIN)/python -m tests.fuzz.captures $$target build/fuzz/$$target -seed=1 -timeout=20 \
			-max_len=8192 -max_total_time=$(FUZZ_SECONDS) -verbosity=0 -print_final_stats=1 || exit; \
	done

bench: $(READY)
	$(BIN)/python -m benchmarks $(ARGS)

lock: $(READY)
	$(BIN)/uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file requirements.lock

$(READY): requirements.lock pyproject.toml
	test -x $(BIN)/uv || { $(PYTHON) -m venv .venv && $(BIN)/python -m pip install --quiet 'uv>=0.9'; }
	$(BIN)/uv pip install --quiet --python $(BIN)/python --requirement requirements.lock --editable .
	@# Where Python may not write bytecode, as in many containers, each start would compile it all.
	-$(BIN)/python -m compileall -qq -j 0 .venv/lib sbilab handlers generated
	touch $@
