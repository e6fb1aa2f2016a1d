# The modules whose code is linted and tested. tools/ only pins the linter.
MODULES := $(patsubst %/go.mod,%,$(wildcard ./go.mod orm/go.mod examples/go.mod integration/go.mod))
LINTER := $(CURDIR)/bin/golangci-lint

# The race detector needs a C compiler, which a user's machine may lack and CI must have.
RACE := $(if $(or $(CI),$(filter 1,$(shell go env CGO_ENABLED))),-race)

.PHONY: build test test-long lint bench bench-module bench-runtime completions

build:
	go build -o bin/ ./cmd/ormls

# The quick suite, to run before a commit. It has every conformance case, and needs no server.
test: build
	go -C testdata/module mod download
	go test -timeout 20m -skip '^(TestTyping|TestAgreesWithCheck)' ./...
	set -e; for module in orm examples; do go -C $$module test ./...; done

# The rest: the race detector, the typing replay, go vet on every case, and real databases, ORMs, editors and linters.
test-long: build
	go -C testdata/module mod download
	go test -timeout 30m $(RACE) ./internal/lsp/...
	go test -timeout 30m -run '^TestAgreesWithCheck' ./analysis
	go -C integration test -timeout 30m -p 1 ./...
	$(if $(RACE),go -C integration test -race ./runtime/race)

lint:
	@unformatted=$$(git ls-files -z '*.go' | xargs -0 gofmt -l); test -z "$$unformatted" || { echo "not gofmt-clean: $$unformatted"; exit 1; }
	go -C tools build -o $(LINTER) github.com/golangci/golangci-lint/v2/cmd/golangci-lint
	set -e; for module in $(MODULES); do (cd $$module; go vet ./...; $(LINTER) run ./...); done

completions: build
	mkdir -p bin/completions
	set -e; for shell in bash zsh fish powershell; do bin/ormls completion $$shell >bin/completions/ormls.$$shell; done

# Generated workspaces and the runtime. DIR=path adds that module, beside gofmt and gopls.
bench: build bench-runtime
	go -C testdata/module mod download
	go -C integration run ./bench -ormls $(CURDIR)/bin/ormls $(if $(DIR),-dir "$(abspath $(DIR))")

# Only the module in DIR.
bench-module: build
	go -C integration run ./bench -ormls $(CURDIR)/bin/ormls -generated=false -dir "$(abspath $(DIR))"

# Package orm beside database/sql, GORM and Bun, on a PostgreSQL that it starts.
bench-runtime:
	go -C integration test ./runtime/speed -run '^$$' -bench Table -benchtime 1x
