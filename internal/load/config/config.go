// Package config reads .ormls.yaml.
package config

import (
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// A Config is a project's settings. The zero Config is a project with none.
type Config struct {
	Path      string // of the file; empty when there is none
	Dialect   dialect.Dialect
	Dialects  []PathDialect // the first that matches wins over Dialect
	BuildTags []string
	Exclude   []Pattern
	Rules     map[finding.Code]finding.Severity
	GORM      GORM
	Bun       Bun

	modules []module // see For; deepest first
}

// A PathDialect is the dialect of the models below some paths.
type PathDialect struct {
	Pattern Pattern
	Dialect dialect.Dialect
}

// GORM overrides what the source's gorm.Config says. A nil field leaves that to the source.
type GORM struct {
	SingularTable       *bool
	TablePrefix         *string
	NoLowerCase         *bool
	DisableForeignKeys  *bool // DisableForeignKeyConstraintWhenMigrating
	IgnoreRelationships *bool // IgnoreRelationshipsWhenMigrating
	DefaultStringSize   *int  // of the MySQL and SQL Server drivers
}

// Bun overrides what the source's calls say. A nil field leaves that to the source.
type Bun struct {
	ForeignKeys *bool // WithForeignKeys
}
