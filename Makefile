# A thin front for CMake. See docs/installing.md.
BUILD ?= build
CMAKE_FLAGS ?=
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
# SETUP=no installs no packages: for clusters, where MPI and BLAS come from modules.
SETUP ?= yes
# The tests that `make coverage` runs, as a regular expression.
COVERAGE_TESTS ?= ^(layouts|planner|properties|threads_|capi_|engine_|drop_in_)

MAKEFLAGS += --no-print-directory
.NOTPARALLEL:
.PHONY: help demo check coverage

help:
	@echo "make demo      build, then run a checked multiply on several ranks"
	@echo "make check     build, then run the tests"
	@echo "make coverage  measure which lines the C and C++ tests reach; needs GCC and gcovr"

demo:
	@[ "$(SETUP)" = no ] || packaging/prerequisites demo
	cmake -S . -B "$(BUILD)" -DCOSMA_WITH_CLI=ON $(CMAKE_FLAGS)
	cmake --build "$(BUILD)" --parallel $(JOBS) --target demo

check:
	@[ "$(SETUP)" = no ] || packaging/prerequisites check
	cmake -S . -B "$(BUILD)" -DBUILD_TESTING=ON $(CMAKE_FLAGS)
	cmake --build "$(BUILD)" --parallel $(JOBS)
	ctest --test-dir "$(BUILD)" --parallel $(JOBS) --output-on-failure --no-tests=error --label-exclude slow

# A failed test still leaves a report. Threads race on the counters, which spoils how often a line ran, but seldom whether.
coverage:
	@command -v gcovr >/dev/null || { echo "make coverage needs a recent gcovr: pip install gcovr" >&2; exit 1; }
	cmake -S . -B "$(BUILD)-coverage" -DBUILD_TESTING=ON -DCOSMA_WITH_CLI=OFF -DCOSMA_WITH_FORTRAN=OFF -DCOSMA_WITH_R=OFF \
	    -DCMAKE_PROJECT_cosma_INCLUDE="$(CURDIR)/cmake/Coverage.cmake" $(CMAKE_FLAGS)
	cmake --build "$(BUILD)-coverage" --parallel $(JOBS)
	find "$(BUILD)-coverage" -name '*.gcda' -delete
	mkdir -p "$(BUILD)-coverage/html"
	ctest --test-dir "$(BUILD)-coverage" --parallel $(JOBS) --output-on-failure --no-tests=error --label-exclude slow \
	    --tests-regex '$(COVERAGE_TESTS)'; status=$$?; \
	gcovr -j $(JOBS) --filter src/ --filter capi/ --gcov-ignore-parse-errors all --merge-mode-functions merge-use-line-min \
	    --merge-lines --txt - --html-details "$(BUILD)-coverage/html/index.html" "$(BUILD)-coverage" && exit $$status
