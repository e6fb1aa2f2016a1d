package gorm

import (
	"go/types"
	"math"
	"strings"

	gormschema "gorm.io/gorm/schema"

	"github.com/ormls/ormls/internal/load/evaluate"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/declared"
	"github.com/ormls/ormls/internal/orms/usage"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/memo"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// A tableDecl is all that follows from one struct and the naming, without the rest of the
// workspace. It is remembered from one edit to the next.
type tableDecl struct {
	*flatStruct
	naming            naming
	marks             marks
	relationshipDecls []*relationshipDecl

	table     string // as GORM has it, perhaps with a schema
	tableSpan source.Span
	source    nameSource
	notes     []string

	indexes  []*index
	uniques  []constraint
	checks   []constraint
	keyNames []sqlName // of the foreign key of each relationshipDecl

	stored     []*types.TypeName // the structs that its own columns hold
	serialized []*field          // its own fields that name a serializer which is not built in

	findings []finding.Finding // hold only in a model
	advice   []finding.Finding // the same, and pointless in a migration's copy

	built memo.Table // a builtModel for each modelContext
}

// A nameSource says where a table's name comes from.
type nameSource uint8

const (
	byConvention nameSource = iota
	byMethod
	byPromotedMethod
	byRunning // a TableName that cannot be evaluated
)

type tableDeclKey struct {
	name   *types.TypeName
	naming naming
	how    migration
}

// tableDeclOf returns the tableDecl of a struct.
func tableDeclOf(prog *program.Program, decl *program.TypeDecl, n naming, how migration) *tableDecl {
	return program.MemoOf(prog, decl.Object, tableDeclKey{decl.Object, n, how}, func() *tableDecl {
		t := &tableDecl{flatStruct: flatStructOf(prog, decl.Object, n.noLowerCase, n.release),
			naming: n, marks: marksOf(prog, decl), table: how.table, tableSpan: decl.Name}
		if how.table == "" {
			t.nameTable(prog, decl)
		}
		if how.unnamed {
			t.source, t.notes = byRunning, []string{"the calls that migrate " + t.name + " choose its table with Table, so this is GORM's default name"}
		}
		if how.others != "" {
			t.notes = []string{t.name + " is also migrated as " + how.others + ", which is not shown"}
		}
		t.relationshipDecls = relationshipDeclsOf(prog, t.flatStruct)
		for _, rel := range t.relationshipDecls {
			t.keyNames = append(t.keyNames, t.keyName(rel.action, rel.field.name()))
		}
		t.readConstraints()
		t.findStored()
		t.check(prog)
		return t
	})
}

func (t *tableDecl) findStored() {
	for _, f := range t.fields {
		if _, plain := f.goType.(*types.Basic); !plain && f.depth == 0 && (f.initial.dataType != "" || f.valuer != nil) && f.kind != gormschema.Time {
			t.stored = append(t.stored, usage.Held(f.goType)...)
		}
	}
}

func tableNameMethod(t types.Type) *types.Func {
	if found := method(t, "TableName", 1, 1); found != nil {
		if namer := found.Signature().Params().At(0).Type(); program.Unknown(namer) || program.Is(namer, gormPath+"/schema", "Namer") {
			return found
		}
	}
	return method(t, "TableName", 0, 1)
}

func (t *tableDecl) nameTable(prog *program.Program, decl *program.TypeDecl) {
	strategy := t.naming.strategy(dialect.Unknown)
	declaring := tableNameMethod(decl.Object.Type())
	if declaring == nil {
		t.table = t.naming.tableName(t.name)
		return
	}
	t.source = byPromotedMethod
	if declares(decl.Object.Type(), declaring) {
		t.source, t.tableSpan = byMethod, declared.MethodName(prog, declaring).Or(decl.Name)
	}
	summary := evaluate.Of(prog, declaring)
	name, certain := summary.Text(func(input string, arguments []any) any {
		namers := map[string]func(string) string{"namer.TableName": t.naming.tableName, "namer.JoinTableName": strategy.JoinTableName}
		if namers[input] != nil && len(arguments) == 1 {
			if argument, ok := arguments[0].(string); ok {
				return namers[input](argument)
			}
		}
		return nil
	})
	t.checkTableName(summary, name, certain)
	if name != "" {
		t.table = name
		return
	}
	t.source, t.table = byRunning, t.naming.tableName(t.name)
	t.notes = append(t.notes, "only running could tell what "+t.name+".TableName returns, so this is GORM's default name")
}

// declares reports whether a method is t's own, and not promoted.
func declares(t types.Type, method *types.Func) bool {
	receiver, ok := program.Indirect(method.Signature().Recv().Type()).(*types.Named)
	named, isNamed := t.(*types.Named)
	return ok && isNamed && receiver.Obj() == named.Obj()
}

// An sqlName is the name of an index or a constraint. A generated one that is too long is cut
// shorter for PostgreSQL than for the others.
type sqlName struct{ postgres, others string }

// hashLength is that of what GORM puts at the end of a name that it shortens.
const hashLength = 8

func givenName(name string) sqlName { return sqlName{name, name} }

func (n sqlName) in(d dialect.Dialect) string {
	if d == dialect.PostgreSQL {
		return n.postgres
	}
	return n.others
}

func (t *tableDecl) generatedName(generate func(gormschema.NamingStrategy, string, string) string, part string) sqlName {
	strategy := t.naming.strategy(dialect.MySQL)
	name := givenName(generate(strategy, t.table, part))
	if !t.release.has(separatedLongNames) {
		strategy.IdentifierMaxLength = math.MaxInt
		if whole := generate(strategy, t.table, part); whole != name.others {
			prefix, rest, _ := strings.Cut(whole, "_")
			kept := len(name.others) - hashLength
			return givenName((prefix + t.table + rest[len(t.table)+1:])[:kept] + name.others[kept:])
		}
	}
	if dialect.PostgreSQL.NameTooLong(name.others) {
		name.postgres = generate(t.naming.strategy(dialect.PostgreSQL), t.table, part)
	}
	return name
}

func (t *tableDecl) keyName(action keyAction, relation string) sqlName {
	if action.name != "" {
		return givenName(action.name)
	}
	return t.generatedName(func(s gormschema.NamingStrategy, table, name string) string {
		return s.RelationshipFKName(gormschema.Relationship{Name: name, Schema: &gormschema.Schema{Table: table}})
	}, relation)
}
