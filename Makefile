# Each target first installs what it is missing. The build itself is CMake's.
.PHONY: run build test deb wheel test-packages test-emulated test-libcxx test-windows test-portable sanitize fuzz check format bench
.NOTPARALLEL:

JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
SEED ?= 1
compile = cmake --preset $(1) --log-level=WARNING >/dev/null && cmake --build --preset $(1) -j $(JOBS)

run: build
	build/release/occur find 'connection reset' examples/server.log
	build/release/occur count timeout examples/server.log

build:
	@scripts/setup.sh build
	@$(call compile,release)

test:
	@scripts/setup.sh build test
	@$(call compile,test)
	ctest --preset test -j $(JOBS)

deb: build
	@scripts/setup.sh deb
	cpack --config build/release/CPackConfig.cmake -B build/release

wheel:
	@scripts/setup.sh build wheel
	scripts/wheel.sh

test-packages:
	@scripts/setup.sh build test deb packages wheel
	@$(call compile,test)
	scripts/pytest.sh -q -n $(JOBS) --dist loadfile --durations 4 tests/packaging

sanitize:
	@scripts/setup.sh build test sanitizers
	@$(call compile,address)
	ctest --preset address -j $(JOBS)
	scripts/fuzz.sh address
	@$(call compile,thread)
	ctest --preset thread -j $(JOBS)

test-emulated:
	@scripts/setup.sh build test emulated
	@$(call compile,aarch64)
	ctest --preset aarch64 -j $(JOBS)
	@$(call compile,test)
	scripts/without_avx.sh

test-libcxx:
	@scripts/setup.sh build test libcxx
	@$(call compile,libcxx)
	ctest --preset libcxx -j $(JOBS)

test-windows:
	@scripts/setup.sh build test windows
	@$(call compile,windows)
	WINEDEBUG=-all WINEPREFIX=$(CURDIR)/build/wine wineboot --init
	ctest --preset windows -j $(JOBS)

test-portable: test-emulated test-libcxx test-windows
	@scripts/setup.sh portable
	@$(call compile,musl)
	ctest --preset musl -j $(JOBS)
	@$(call compile,i686)
	ctest --preset i686 -j $(JOBS)
	@$(call compile,macos)

fuzz:
	@scripts/setup.sh build test sanitizers
	@$(call compile,fuzz)
	scripts/fuzz.sh fuzz $(SECONDS)

check:
	@scripts/setup.sh build test sanitizers check
	scripts/check.sh

format:
	@scripts/setup.sh build test sanitizers check
	scripts/check.sh --format

bench:
	@scripts/setup.sh build test bench
	cargo update --quiet --manifest-path bench/peers/Cargo.toml
	@$(call compile,bench)
	@$(call compile,paths)
	build/venv/bin/python -B -m bench --seed $(SEED) $(SUITES)
