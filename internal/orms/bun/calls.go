package bun

import (
	"slices"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/orms/usage"
)

// roleOf returns what some evidence tells about a struct. Under ModelTableExpr it only carries the columns
// of some table, unless the query creates that.
func roleOf(e *calls.Evidence) calls.Role {
	if e.Table != nil && e.Role < calls.Registered {
		return calls.Scanned
	}
	return e.Role
}

// registers returns the calls that make Bun parse a struct before any query.
func (r *reader) registers(m *model) []*calls.Evidence {
	return slices.DeleteFunc(slices.Clone(r.evidence.Of(m.decl)), func(e *calls.Evidence) bool { return e.Role < calls.Registered })
}

// creates returns the NewCreateTable chains of a struct.
func (r *reader) creates(m *model) []*calls.Evidence {
	return slices.DeleteFunc(r.registers(m), func(e *calls.Evidence) bool { return !chained(e, "NewCreateTable") })
}

// createsBlindly reports whether a NewCreateTable chain that calls a method gets models which only running could tell.
func (r *reader) createsBlindly(method string) bool {
	return slices.ContainsFunc(r.evidence.Blind, func(e *calls.Evidence) bool { return e.Role == calls.Created && chained(e, method) })
}

func chained(e *calls.Evidence, method string) bool { return e.Use.Last(method) != nil }

// runsMigrations reports whether a program uses Bun's package migrate.
func runsMigrations(uses *calls.Set) bool {
	return slices.ContainsFunc(uses.Notable, func(call *calls.Value) bool { return call.Path == modulePath+"/migrate" })
}

// unshown are the methods of a CreateTable chain that change the statement in ways which are not previewed.
var unshown = []string{"ColumnExpr", "ForeignKey", "ModelTableExpr", "PartitionBy", "TableSpace", "Temp", "Varchar"}

// creation returns whether a model's table is created with foreign keys, and what else its reader should know.
func (r *reader) creation(m *model) (foreignKeys bool, notes []string) {
	creates := r.creates(m)
	uses := func(method string) bool {
		return slices.ContainsFunc(creates, func(e *calls.Evidence) bool { return chained(e, method) })
	}
	for _, method := range unshown {
		if uses(method) {
			notes = append(notes, "the query that creates this table also calls "+method+", which is not shown")
		}
	}
	if program.Method(m.goType, "BeforeCreateTable") != nil {
		notes = append(notes, "the hook BeforeCreateTable may change this statement")
	}
	switch configured := r.configuredKeys(m); {
	case configured != nil:
		return *configured, notes
	case len(creates) == 0 && r.createsBlindly("WithForeignKeys"):
		if slices.ContainsFunc(m.relationships, func(rel *relationship) bool { return rel.needsForeignKey(m.isJunction) }) {
			notes = append(notes, "foreign keys are shown because a query calls WithForeignKeys, though only running could tell on which models")
		}
		return true, notes
	}
	return uses("WithForeignKeys"), notes
}

// createdElsewhere reports whether no call creates a model's table, and migrations or SQL evidently do.
func (r *reader) createdElsewhere(m *model) bool {
	if len(r.creates(m)) > 0 || r.createsBlindly("NewCreateTable") {
		return false
	}
	return r.runsMigrations || usage.HasMigrationTool(r.program.Package(m.decl.Object)) || r.createdBySQL(m.usage.TableName)
}
