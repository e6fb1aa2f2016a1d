package engine

import (
	"github.com/sourcegraph/conc/iter"

	"github.com/ormls/ormls/internal/load/config"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/bun"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/orms/gorm"
	"github.com/ormls/ormls/internal/orms/mapped"
	"github.com/ormls/ormls/internal/orms/mapped/ddl"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/sql/dialect"
)

type reader struct {
	grammar  *tag.Grammar
	read     func(*program.Program, *calls.Set, *config.Config) *schema.Schema
	ddl      func([]*schema.Table, dialect.Dialect) []schema.Statement
	fallback dialect.Dialect // for previews when nobody chose one
}

var readers = []reader{
	schema.Mapped: {mapped.Grammar, readMapped, ddl.Statements, dialect.Generic},
	schema.GORM:   {gorm.Grammar, gorm.Read, gorm.DDL, dialect.PostgreSQL},
	schema.Bun:    {bun.Grammar, bun.Read, bun.DDL, dialect.PostgreSQL},
}

var ormChecks = []*check.ORM{schema.Mapped: ddl.Checks, schema.GORM: gorm.Checks, schema.Bun: bun.Checks}

// Grammar returns an ORM's tag syntax and options.
func Grammar(orm schema.ORM) *tag.Grammar { return readers[orm].grammar }

func readMapped(prog *program.Program, _ *calls.Set, settings *config.Config) *schema.Schema {
	return mapped.Read(prog, settings)
}

// read fails with nil only for a program with a focus.
func read(prog *program.Program, uses *calls.Set, settings *config.Config) *schema.Schema {
	all := &schema.Schema{}
	for _, part := range iter.Map(readers, func(r *reader) *schema.Schema { return r.read(prog, uses, settings) }) {
		if part == nil {
			return nil
		}
		all.Append(part)
	}
	return all
}
