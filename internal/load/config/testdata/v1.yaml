# Every key of the format.
version: 1
dialect:
  default: postgres
  ./billing: mysql
  billing/cache: sqlite
build_tags: [enterprise, sqlite]
exclude:
  - légacy
  - "*_gen.go"
rules:
  unknown-option: error
  missing-primary-key: off
gorm:
  singular_table: true
  table_prefix: app_
  no_lower_case: false
  disable_foreign_key_constraint_when_migrating: true
  ignore_relationships_when_migrating: false
  default_string_size: 191
bun:
  foreign_keys: true
