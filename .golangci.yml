version: "2"
linters:
  default: standard
  enable: [depguard, errorlint, lll, misspell, unconvert, unparam]
  exclusions:
    presets: [std-error-handling]
  settings:
    lll:
      line-length: 160
    # The layers of docs/architecture.md, lowest first. Each may import itself and those before it.
    # Tests are exempt, since they drive a layer through the engine.
    depguard:
      rules:
        source:
          files: ["**/internal/source/**", "!$test"]
          list-mode: lax
          deny: &project [{ pkg: github.com/ormls/ormls, desc: a layer imports only those below it }]
          allow: [&source github.com/ormls/ormls/internal/source]
        sql:
          files: ["**/internal/sql/**", "!$test"]
          list-mode: lax
          deny: *project
          allow: [*source, &sql github.com/ormls/ormls/internal/sql]
        load:
          files: ["**/internal/load/**", "!$test"]
          list-mode: lax
          deny: *project
          allow: [*source, *sql, &load github.com/ormls/ormls/internal/load]
        schema:
          files: ["**/internal/schema/**", "!$test"]
          list-mode: lax
          deny: *project
          allow: [*source, *sql, *load, &schema github.com/ormls/ormls/internal/schema]
        orms:
          files: ["**/internal/orms/**", "!$test"]
          list-mode: lax
          deny: *project
          allow: [*source, *sql, *load, *schema, &orms github.com/ormls/ormls/internal/orms]
        diagnostics: # holds for every ORM, so it imports no reader
          files: ["**/diagnostics/**", "!$test"]
          list-mode: lax
          deny: *project
          allow: [*source, *sql, *load, *schema, &diagnostics github.com/ormls/ormls/diagnostics]
        engine:
          files: ["**/internal/engine/**", "!$test"]
          list-mode: lax
          deny: *project
          allow: [*source, *sql, *load, *schema, *orms, *diagnostics, &engine github.com/ormls/ormls/internal/engine]
        ide:
          files: ["**/internal/ide/**", "**/completion/**", "!$test"]
          list-mode: lax
          deny: *project
          allow: [*source, *sql, *load, *schema, *orms, *diagnostics, *engine,
            &ide github.com/ormls/ormls/internal/ide, &completion github.com/ormls/ormls/completion]
        db:
          files: ["**/internal/db/**", "!$test"]
          list-mode: lax
          deny: *project
          allow: [*source, *sql, *load, *schema, *orms, *diagnostics, *engine, *ide, *completion,
            &db github.com/ormls/ormls/internal/db]
        cli:
          files: ["**/internal/cli/**", "!$test"]
          list-mode: lax
          deny: *project
          allow: [*source, *sql, *load, *schema, *orms, *diagnostics, *engine, *ide, *completion, *db,
            github.com/ormls/ormls/internal/cli]
        protocol:
          files: ["!**/internal/lsp/**", "!**/integration/**", "!$test"]
          list-mode: lax
          deny: [{ pkg: go.lsp.dev, desc: only internal/lsp knows the protocol's types }]
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
