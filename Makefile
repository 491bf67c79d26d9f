VERSION ?= $(or $(shell git describe --tags --always --dirty 2>/dev/null),devel)
BUILD = go build -trimpath -ldflags '-X main.version=$(VERSION)'

sources = $(shell find . -name node_modules -prune -o -name '$(1)' -print)
# Tools and tests that need other libraries than the product have modules of their own. That of
# e2e/browser holds no Go code.
MODULES ?= $(filter-out ./e2e/browser/,$(sort $(dir $(call sources,go.mod))))
SCRIPTS = .ci/run $(call sources,*.sh)

GOLANGCI_LINT_VERSION := 2.15.0
TOOL_DIR := $(or $(shell go env GOBIN),$(firstword $(subst :, ,$(shell go env GOPATH)))/bin)
GOLANGCI_LINT := $(TOOL_DIR)/golangci-lint
# Most of its code is linters that are switched off, which compile faster unoptimised. The type
# checker and staticcheck, where it spends its time, lie outside this pattern.
LINTER_FLAGS := -ldflags='-s -w' -gcflags='github.com/...=-N -l -dwarf=false'

BINDIR ?= $(if $(PREFIX),$(PREFIX)/bin,$(TOOL_DIR))
DISTDIR ?= dist
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64
# The folders of e2e/ that make e2e runs.
SUITES ?= ...

export CGO_ENABLED := 0

.DEFAULT_GOAL := help
.PHONY: help run build install dist test test-arm64 race e2e python lint linter shellcheck bench

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z0-9-]+:.*## / { printf "  make %-11s %s\n", $$1, $$2 }' Makefile

run: build ## Serve on SPPS_ADDR, by default 127.0.0.1:8080
	exec bin/spps

build: ## Build bin/spps
	$(BUILD) -o bin/spps ./cmd/server

install: ## Install spps in Go's bin folder, or in PREFIX/bin
	$(BUILD) -o '$(DESTDIR)$(BINDIR)/spps' ./cmd/server

dist: ## Write an archive and a wheel for each of PLATFORMS to dist/; needs Python 3.11
	deploy/dist.sh '$(VERSION)' '$(DISTDIR)' $(PLATFORMS)

test: ## Run the tests; needs only Go
	go test ./...

# The acceptance tests that turn on a sign or a count; all of them would take minutes under emulation.
ARM64_TESTS = Rounding|Condition|Interface|Coupl|Mass|Polynomial|Weightless|Multiple|Endless

test-arm64: ## Run a quick part of the tests on arm64; needs qemu-user
	GOARCH=arm64 go test -exec qemu-aarch64 -short ./internal/num \
		./internal/solver ./internal/solver/chain ./internal/solver/prufer ./internal/solver/spectrum
	GOARCH=arm64 go test -exec qemu-aarch64 -short -run '$(ARM64_TESTS)' -skip InTheOpen ./internal/solver/acceptance

race: ## Run the concurrent packages under the race detector; needs a C compiler
	CGO_ENABLED=1 go test -race ./internal/jobs/... ./internal/handlers/... ./cmd/...

# Go's test cache cannot see what the programs started by a test read, hence -count=1.
e2e: ## Test the gateway, image, manifests and archives; needs nginx, buildah, zip and unzip
	go -C e2e test -count=1 $(addprefix ./,$(SUITES))

python: ## Lint the Python package, install its wheel, and test that and the notebook; needs micromamba
	.ci/python.sh install
	.ci/python.sh check

lint: linter ## Run go vet and golangci-lint on every module
	@set -e; for module in $(MODULES); do \
		echo "lint $$module"; \
		(cd $$module && go vet ./... && '$(GOLANGCI_LINT)' run --config '$(CURDIR)/.golangci.yml' ./...); \
	done

linter: ## Install golangci-lint, unless the right version is there
	@[ "$$('$(GOLANGCI_LINT)' version --short 2>/dev/null)" = $(GOLANGCI_LINT_VERSION) ] || \
		go install $(LINTER_FLAGS) github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$(GOLANGCI_LINT_VERSION)

shellcheck: ## Check the shell scripts
	shellcheck --external-sources $(SCRIPTS)

bench: ## Run every benchmark on one core, and the sweep's on two
	go test -run '^$$' -bench . -skip '^BenchmarkSweep' -benchmem -cpu 1 ./...
	go test -run '^$$' -bench '^BenchmarkSweep' -benchmem -cpu 2 ./...
