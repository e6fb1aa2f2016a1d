version: v2.15.0
plugins:
  - module: github.com/ormls/ormls
    import: github.com/ormls/ormls/golangci
    path: ../ormls # your clone
