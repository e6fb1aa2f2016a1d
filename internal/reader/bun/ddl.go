package bun

import (
	"github.com/ormls/ormls/internal/dialect"
	"github.com/ormls/ormls/internal/schema"
)

// DDL returns the statements that create tables, in an order that runs. A table that they refer to
// and that is not among them is taken to exist.
func DDL([]*schema.Table, dialect.Dialect) []schema.Statement { return nil }
