VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null)
LDFLAGS := -X main.version=$(VERSION)

# Every Go module of the repository: the product, and the generator of its assembly.
MODULES := $(dir go.mod $(wildcard internal/solver/panel/asm/go.mod))

GOLANGCI_LINT_VERSION := 2.15.0
TOOL_DIR := $(or $(shell go env GOBIN),$(firstword $(subst :, ,$(shell go env GOPATH)))/bin)
GOLANGCI_LINT := $(TOOL_DIR)/golangci-lint

export CGO_ENABLED := 0

.DEFAULT_GOAL := help
.PHONY: help run build test lint linter bench

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z]+:.*## / { printf "  make %-7s %s\n", $$1, $$2 }' Makefile

run: build ## Serve on SPPS_ADDR, by default 127.0.0.1:8080
	exec bin/spps

build: ## Build bin/spps
	go build -trimpath -ldflags '$(LDFLAGS)' -o bin/spps ./cmd/server

test: ## Run the tests; needs only Go
	go test ./...

lint: linter ## Run go vet and golangci-lint on every module
	@set -e; for module in $(MODULES); do \
		echo "lint $$module"; \
		(cd $$module && go vet ./... && '$(GOLANGCI_LINT)' run --config '$(CURDIR)/.golangci.yml' ./...); \
	done

linter: ## Install golangci-lint, unless the right version is there
	@[ "$$('$(GOLANGCI_LINT)' version --short 2>/dev/null)" = $(GOLANGCI_LINT_VERSION) ] || \
		go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$(GOLANGCI_LINT_VERSION)

bench: ## Time the solver on one core
	go test -run '^$$' -bench . -benchmem -cpu 1 ./internal/solver/...
