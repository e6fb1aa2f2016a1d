version: 2
project_name: ormls

before:
  hooks:
    - make completions

builds:
  - main: ./cmd/ormls
    env: [CGO_ENABLED=0]
    goos: [linux, darwin, windows]
    goarch: [amd64, arm64]
    flags: [-trimpath]
    ldflags: ["-s -w -X github.com/ormls/ormls/internal/version.release=v{{ .Version }}"]
    mod_timestamp: "{{ .CommitTimestamp }}"

archives:
  - formats: [tar.gz]
    format_overrides:
      - goos: windows
        formats: [zip]
    files:
      - LICENSE
      - README.md
      - docs/ormls.schema.json
      - src: bin/completions/*
        dst: completions

checksum:
  name_template: checksums.txt
