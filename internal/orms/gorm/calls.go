package gorm

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
)

// A migration is the table that the calls give a struct with Table, if they all do.
type migration struct {
	table   string
	others  string // the further tables that they name, for a note
	unnamed bool   // they do not all name a constant
}

// A customJoin is a call of SetupJoinTable.
type customJoin struct {
	field     string
	fieldSpan source.Span
	decl      *program.TypeDecl
}

// registeredSerializers are the names that RegisterSerializer is given, in lower case.
type registeredSerializers struct {
	names   []string
	unknown bool // only running could tell one
}

func readSerializers(set *calls.Set) (all registeredSerializers) {
	for _, call := range set.Notable {
		if call.Calls(gormPath+"/schema", "RegisterSerializer") && len(call.Parts) > 0 {
			name, known := call.Parts[0].String()
			all.names, all.unknown = append(all.names, strings.ToLower(name)), all.unknown || !known
		}
	}
	return all
}

// customJoins returns the calls of SetupJoinTable that name a relation of a struct.
func (r *reader) customJoins(decl *program.TypeDecl) (joins []customJoin) {
	for _, e := range r.evidence.Of(decl) {
		if e.Role != calls.Registered || len(e.Use.Run.Args) != 3 {
			continue
		}
		args := e.Use.Run.Args
		if field, known := args[1].String(); known && r.prog.DeclOf(args[0].Type) == decl && r.prog.DeclOf(args[2].Type) != nil {
			joins = append(joins, customJoin{field, args[1].Span, r.prog.DeclOf(args[2].Type)})
		}
	}
	return joins
}

// roleOf returns what some evidence tells about a struct whose own table has a name.
func roleOf(e *calls.Evidence, table *tableDecl) calls.Role {
	implied := e.Use.Model == e.Use.Destination && e.Role < calls.Registered
	switch name, _ := e.Table.String(); {
	case !implied || e.Role == calls.Scanned:
	case e.Table != nil && name != table.table && e.Use.Verb != calls.Insert && e.Use.Verb != calls.Save:
		return calls.Scanned // it only carries some columns of that table
	case e.Use.Origin != calls.Fresh && e.Role == calls.Queried && len(table.keys) == 0 && table.marks == marks{}:
		return calls.NoRole // more likely the handle came with a model
	}
	return e.Role
}

// migrationOf returns the table that the calls with a struct's strongest role give it.
func (r *reader) migrationOf(table *tableDecl, strongest calls.Role) (how migration) {
	for _, e := range r.evidence.Of(table.decl) {
		if role := roleOf(e, table); role <= calls.Scanned || role < strongest && strongest >= calls.Registered {
			continue
		}
		name, _ := e.Table.String()
		if e.Table == nil || name == table.table {
			return migration{}
		}
		if words := strings.Fields(name); len(words) > 1 && e.Role < calls.Registered { // it has an alias
			name = words[0]
		}
		switch differs := how.table != "" && how.table != name; {
		case how.unnamed || name == "" || strings.HasPrefix(name, "(") || differs && e.Role != calls.Created:
			how = migration{unnamed: true}
		case !differs:
			how.table = name
		case !slices.Contains(strings.Split(how.others, ", "), name):
			how.others = strings.TrimPrefix(how.others+", "+name, ", ")
		}
	}
	return how
}

// migratedLater reports whether the join table of two relations is made from the second. AutoMigrate takes
// the last model that describes one, and a later call finds it there already.
func (r *reader) migratedLater(first, second *model) bool {
	call, position := r.evidence.Place(first.Decl)
	otherCall, otherPosition := r.evidence.Place(second.Decl)
	if call == otherCall {
		return otherPosition >= position
	}
	return call == 0 || otherCall != 0 && otherCall < call
}

// comesFromSQL reports whether a model's table evidently comes from SQL, so that its own DDL never runs.
func (r *reader) comesFromSQL(m *model) bool {
	if m.Role != schema.RoleModel || m.Reached {
		return false
	}
	blind := slices.ContainsFunc(r.evidence.Blind, func(e *calls.Evidence) bool { return e.Role == calls.Created })
	return !r.evidence.Creates && m.hasMigrationTool || !blind && r.createdBySQL(m.TableName)
}
