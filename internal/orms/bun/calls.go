package bun

import (
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/usage"
)

// calls is what a program's calls say about its models.
type calls struct {
	all     []*program.Call
	byModel map[*types.TypeName]use
	handed  []*types.TypeName // to a method of Bun

	// Calls whose models only running could tell.
	blindRegister, blindCreate, blindForeignKeys bool

	runsMigrations bool // the program calls Migrate without a model
}

// A use is what the calls do with one struct.
type use struct {
	migrated bool // a method of Bun gets it, or a migration function of the project's own

	registers []*program.Call // every call that makes Bun parse it, outside tests
	creates   []*program.Call // the NewCreateTable chains outside tests, and in them for a test's own model
}

func (r *reader) readCalls() {
	r.calls.byModel = map[*types.TypeName]use{}
	for _, pkg := range r.program.Packages {
		for _, call := range pkg.Calls {
			r.calls.all = append(r.calls.all, call)
			r.readCall(pkg, call)
		}
	}
}

func (r *reader) readCall(pkg *program.Package, call *program.Call) {
	creates := call.Name == "Model"
	byBun := isBuns(pkg, call)
	inTest := call.Span.Chunk.Test
	if call.Name == "Migrate" && !inTest && !slices.ContainsFunc(call.Arguments, func(a program.Argument) bool { return a.Type != nil }) {
		r.calls.runsMigrations = true
	}
	for _, argument := range call.Arguments {
		name := usage.TypeName(argument.Type)
		if name == nil {
			if !inTest && argument.Value == nil {
				r.calls.blindRegister = r.calls.blindRegister || creates || call.Name == "RegisterModel"
				r.calls.blindCreate = r.calls.blindCreate || creates
				r.calls.blindForeignKeys = r.calls.blindForeignKeys || creates && chained(call, "WithForeignKeys")
			}
			continue
		}
		u := r.calls.byModel[name]
		if u.migrated = true; byBun {
			r.calls.handed = append(r.calls.handed, name)
		}
		if decl := r.program.Decl(name); !inTest || decl != nil && decl.Span.Chunk.Test {
			u.registers = append(u.registers, call)
			if creates {
				u.creates = append(u.creates, call)
			}
		}
		r.calls.byModel[name] = u
	}
}

// isBuns reports whether a call is to a method of Bun. Other ORMs have a RegisterModel too.
func isBuns(pkg *program.Package, call *program.Call) bool {
	return call.Name == "Model" || (call.Name == "RegisterModel" || call.Name == "ResetModel") && pkg.Requires[modulePath] != ""
}

func chained(call *program.Call, method string) bool {
	return slices.ContainsFunc(call.Chain, func(link program.Link) bool { return link.Name == method })
}

// unshown are the methods of a CreateTable chain that change the statement in ways which are not previewed.
var unshown = []string{"ColumnExpr", "ForeignKey", "ModelTableExpr", "PartitionBy", "TableSpace", "Temp", "Varchar"}

// creation returns whether a model's table is created with foreign keys, and what else its reader should know.
func (r *reader) creation(m *model) (foreignKeys bool, notes []string) {
	creates := r.calls.byModel[m.decl.Object].creates
	uses := func(method string) bool {
		return slices.ContainsFunc(creates, func(call *program.Call) bool { return chained(call, method) })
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
	case len(creates) == 0 && r.calls.blindForeignKeys:
		if slices.ContainsFunc(m.relationships, func(rel *relationship) bool { return rel.needsForeignKey(m.isJunction) }) {
			notes = append(notes, "foreign keys are shown because a query calls WithForeignKeys, though only running could tell on which models")
		}
		return true, notes
	}
	return uses("WithForeignKeys"), notes
}

// position returns the index of a struct among a call's arguments.
func position(call *program.Call, m *model) int {
	return slices.IndexFunc(call.Arguments, func(a program.Argument) bool { return usage.TypeName(a.Type) == m.decl.Object })
}

// createdElsewhere reports whether the project has migrations, and no call creates a model's table.
func (r *reader) createdElsewhere(m *model) bool {
	if len(r.calls.byModel[m.decl.Object].creates) > 0 || r.calls.blindCreate {
		return false
	}
	return r.calls.runsMigrations || usage.HasMigrationTool(r.program.Package(m.decl.Object))
}
