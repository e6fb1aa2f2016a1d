version: "2"
linters:
  enable: [ormls]
  settings:
    custom:
      ormls:
        type: module
        description: Checks database models
        settings:
          hints: false
issues:
  # A tag can have two mistakes, and golangci-lint would show one.
  uniq-by-line: false
  max-same-issues: 0
