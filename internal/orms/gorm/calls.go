package gorm

import (
	"go/types"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/declared"
	"github.com/ormls/ormls/internal/orms/usage"
)

// calls are what a program's calls tell GORM.
type calls struct {
	migrations []*program.Call
	creates    bool // outside tests, one of them has GORM create tables
	migrated   map[*types.TypeName]migration
	joins      map[*types.TypeName][]customJoin

	serializers    []string // the registered names, in lower case
	anySerializers bool     // one is registered under a name that only running could tell
}

// A migration is how the calls migrate one struct.
type migration struct {
	table   string // when every call names this table with Table
	unnamed bool   // every call names a table, and not one constant
}

// A customJoin is a call of SetupJoinTable.
type customJoin struct {
	field string
	name  *types.TypeName
	call  *program.Call
}

func readCalls(prog *program.Program) *calls {
	c := &calls{migrated: map[*types.TypeName]migration{}, joins: map[*types.TypeName][]customJoin{}}
	for _, pkg := range prog.Packages {
		for _, call := range pkg.Calls {
			switch {
			case call.Name == "RegisterSerializer" && len(call.Arguments) > 0:
				name, known := goValue(call.Arguments[0].Value).(string)
				c.serializers, c.anySerializers = append(c.serializers, strings.ToLower(name)), c.anySerializers || !known
			case !pkg.Workspace || isVersionOne(pkg):
			case call.Name == "SetupJoinTable":
				c.addJoin(call)
			case call.Name == "AutoMigrate" || usesGORM(pkg) && (call.Name == "CreateTable" || strings.Contains(call.Name, "Migrate")):
				c.addMigration(prog, pkg, call)
			}
		}
	}
	return c
}

func (c *calls) addJoin(call *program.Call) {
	if len(call.Arguments) != 3 {
		return
	}
	model, join := usage.TypeName(call.Arguments[0].Type), usage.TypeName(call.Arguments[2].Type)
	if field, known := goValue(call.Arguments[1].Value).(string); known && model != nil && join != nil {
		c.joins[model] = append(c.joins[model], customJoin{field, join, call})
		c.migrated[model], c.migrated[join] = migration{}, migration{}
	}
}

func (c *calls) addMigration(prog *program.Program, pkg *program.Package, call *program.Call) {
	c.migrations = append(c.migrations, call)
	c.creates = c.creates || !call.Span.Chunk.Test && (call.Name == "AutoMigrate" || call.Name == "CreateTable")
	var this migration
	if i := slices.IndexFunc(call.Chain, func(link program.Link) bool { return link.Name == "Table" && len(link.Arguments) == 1 }); i >= 0 {
		this.table, _ = goValue(call.Chain[i].Arguments[0].Value).(string)
		this.unnamed = this.table == ""
	}
	for _, name := range migratedBy(prog, pkg)[call] {
		switch earlier, seen := c.migrated[name]; {
		case call.Span.Chunk.Test:
			c.migrated[name] = earlier
		case !seen || this == (migration{}):
			c.migrated[name] = this
		case earlier != this && earlier != (migration{}):
			c.migrated[name] = migration{unnamed: true}
		}
	}
}

type migratedKey struct{}

// migratedBy returns the models among the arguments of each call of a package.
func migratedBy(prog *program.Program, pkg *program.Package) map[*program.Call][]*types.TypeName {
	return program.Memo(pkg, migratedKey{}, func() map[*program.Call][]*types.TypeName {
		models := map[*program.Call][]*types.TypeName{}
		for _, call := range pkg.Calls {
			for _, argument := range call.Arguments {
				if name := usage.TypeName(argument.Type); name != nil && mayMigrate(prog, call, argument) {
					models[call] = append(models[call], name)
				}
			}
		}
		return models
	})
}

// mayMigrate reports whether an argument is a model, and not another ORM's or an option of the call.
func mayMigrate(prog *program.Program, call *program.Call, argument program.Argument) bool {
	decl := prog.Decl(usage.TypeName(argument.Type))
	if !declared.IsStruct(decl) {
		return false
	}
	m := marksOf(prog, decl)
	direct := call.Name == "AutoMigrate" && argument.Span.Chunk == call.Span.Chunk
	return m.written() || !m.foreign && (m.named || m.borrows || direct || len(flatStructOf(prog, decl.Object, false, 0).keys) > 0)
}
