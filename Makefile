# The modules whose code is linted and tested. tools/ only pins the linter.
MODULES := $(patsubst %/go.mod,%,$(wildcard ./go.mod orm/go.mod examples/go.mod integration/go.mod))
LINTER := $(CURDIR)/bin/golangci-lint

# The race detector needs a C compiler, which a user's machine may lack and CI must have.
RACE := $(if $(or $(CI),$(filter 1,$(shell go env CGO_ENABLED))),-race)
CONCURRENT := ./internal/lsp/...

.PHONY: build test lint bench completions

build:
	go build -o bin/ ./cmd/ormls

test: build
	go -C testdata/module mod download
	go test -timeout 20m $$(go list ./... | grep -vxF "$$(go list $(CONCURRENT))")
	go test -timeout 30m $(RACE) $(CONCURRENT)
	set -e; for module in $(filter-out .,$(MODULES)); do go -C $$module test -timeout 30m -p 1 ./...; done

lint:
	@unformatted=$$(git ls-files -z '*.go' | xargs -0 gofmt -l); test -z "$$unformatted" || { echo "not gofmt-clean: $$unformatted"; exit 1; }
	go -C tools build -o $(LINTER) github.com/golangci/golangci-lint/v2/cmd/golangci-lint
	set -e; for module in $(MODULES); do (cd $$module; go vet ./...; $(LINTER) run ./...); done

completions: build
	mkdir -p bin/completions
	set -e; for shell in bash zsh fish powershell; do bin/ormls completion $$shell >bin/completions/ormls.$$shell; done

# DIR=path measures that module beside gofmt and gopls, instead of generated workspaces.
bench: build
	go -C testdata/module mod download
	go -C integration run ./bench -ormls $(CURDIR)/bin/ormls $(if $(DIR),-dir "$(abspath $(DIR))")
