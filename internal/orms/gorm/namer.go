package gorm

import (
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/load/evaluate"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/orms/declared"
)

// otherNames are the methods of schema.Namer that reach the DDL, besides TableName and ColumnName.
var otherNames = []string{"JoinTableName", "RelationshipFKName", "CheckerName", "IndexName", "UniqueName"}

// readNamer follows a namer of the project's own as far as it can: one that embeds GORM's, and has a
// TableName that can be evaluated.
func (u *setup) readNamer(prog *program.Program, namer *calls.Value) {
	u.wrapped = true
	decl := prog.DeclOf(namer.Type)
	known, tablesKnown := declared.IsStruct(decl) && embedsStrategy(decl.Object.Type()), true
	own := func(name string) *types.Func {
		if found := program.Method(decl.Object.Type(), name); found != nil && found.Pkg().Path() != gormPath+"/schema" {
			return found
		}
		return nil
	}
	if known && own("TableName") != nil {
		u.ownTableName = evaluate.OfNamer(prog, own("TableName"))
		_, tablesKnown = u.ownName("Model")
	}
	u.columnsUnknown = u.columnsUnknown || !known || own("ColumnName") != nil
	if u.columnsUnknown || !tablesKnown || slices.ContainsFunc(otherNames, func(name string) bool { return own(name) != nil }) {
		u.namingNote = "gorm.Config has a namer of the project's own, " + namer.Type.Indirect().Name + ", so only running could tell the names"
	}
}

func embedsStrategy(t types.Type) bool {
	return slices.ContainsFunc(slices.Collect(t.Underlying().(*types.Struct).Fields()), func(field *types.Var) bool {
		return field.Embedded() && program.Is(program.Indirect(field.Type()), gormPath+"/schema", "NamingStrategy")
	})
}

// ownName returns what the project's namer calls a struct's table, if there is one and that can be told.
func (n naming) ownName(structName string) (string, bool) {
	if n.ownTableName == nil {
		return "", false
	}
	return n.ownTableName.Text(func(input string, arguments []any) any {
		if input == evaluate.InputStruct {
			return structName
		}
		if input == "namer.TableName" && len(arguments) == 1 {
			if name, ok := arguments[0].(string); ok {
				return n.conventionalName(name)
			}
		}
		return nil
	})
}
