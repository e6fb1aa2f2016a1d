package gorm

import (
	"go/types"
	"slices"

	"github.com/sourcegraph/conc/iter"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/orms/declared"
	"github.com/ormls/ormls/internal/orms/usage"
)

// discover finds the structs that bear a mark of GORM or reach it, and those that they embed or relate to.
func (r *reader) discover() {
	r.addPackages()
	for _, decl := range r.evidence.Structs {
		r.add(decl.Object)
	}
	for i := 0; i < len(r.models); i++ {
		r.follow(r.models[i])
	}
	decls := make([]*program.TypeDecl, len(r.models))
	for i, m := range r.models {
		decls[i] = m.Decl
	}
	r.models = r.models[:0]
	for _, decl := range r.prog.InSourceOrder(decls) {
		r.models = append(r.models, r.byName[decl.Object])
	}
}

// addPackages adds the workspace's marked structs. Their tableDecls are most of a first reading,
// and are made side by side.
func (r *reader) addPackages() {
	type batch struct {
		pkg    *program.Package
		marked []*program.TypeDecl
		tables []*tableDecl
		home
	}
	var batches []batch
	for _, pkg := range r.prog.InFocus() {
		if !pkg.Workspace {
			continue
		}
		switch marked := markedIn(r.prog, pkg); {
		case len(marked) == 0:
		case isVersionOne(pkg):
			r.out.Findings = append(r.out.Findings, versionOneNotRead(marked[0]))
		default:
			batches = append(batches, batch{pkg: pkg, marked: marked, home: r.homeOf(pkg)})
		}
	}
	iter.ForEach(batches, func(b *batch) {
		// One look-up for the whole package is what keeps a later reading short.
		b.tables = program.Memo(b.pkg, tableDeclsKey{b.setup.naming}, func() []*tableDecl {
			return iter.Map(b.marked, func(decl **program.TypeDecl) *tableDecl {
				return tableDeclOf(r.prog, *decl, b.setup.naming, migration{})
			})
		})
	})
	for _, b := range batches {
		models := make([]model, len(b.tables))
		for i, table := range b.tables {
			models[i].home = b.home
			r.register(&models[i], table)
		}
	}
}

type (
	markedKey     struct{}
	tableDeclsKey struct{ naming naming }
)

// markedIn returns the structs of a package that show by themselves that they are GORM's.
func markedIn(prog *program.Program, pkg *program.Package) []*program.TypeDecl {
	return program.Memo(pkg, markedKey{}, func() []*program.TypeDecl {
		structs := slices.DeleteFunc(slices.Clone(pkg.Decls), func(decl *program.TypeDecl) bool { return !declared.IsStruct(decl) })
		iter.ForEach(structs, func(decl **program.TypeDecl) { marksOf(prog, *decl) }) // side by side, and remembered
		inUse := usesGORM(pkg) || slices.ContainsFunc(structs, func(decl *program.TypeDecl) bool { return marksOf(prog, decl).written() })
		return slices.DeleteFunc(structs, func(decl *program.TypeDecl) bool {
			m := marksOf(prog, decl)
			directed := decl.Directive.Includes && (decl.Directive.ORM == "gorm" || decl.Directive.ORM == "" && inUse && !m.foreign)
			return !directed && !m.written() && (!m.named || m.foreign || !inUse)
		})
	})
}

// A home is what the structs of one package have in common.
type home struct {
	setup            *setup
	hasMigrationTool bool
}

func (r *reader) homeOf(pkg *program.Package) home {
	return home{r.setups.of(pkg), usage.HasMigrationTool(pkg)}
}

// add returns the model of a struct, which it makes if need be, or nil for a type that is not read.
func (r *reader) add(name *types.TypeName) *model {
	if m := r.byName[name]; m != nil || name == nil {
		return m
	}
	decl := r.prog.Decl(name)
	if !declared.IsStruct(decl) || program.Is(name.Type(), gormPath, "Model") || isVersionOne(r.prog.Package(name)) {
		return nil
	}
	m := &model{home: r.homeOf(r.prog.Package(name))}
	r.register(m, tableDeclOf(r.prog, decl, m.setup.naming, migration{}))
	return m
}

// register fills in a model, given its struct's tableDecl as it is when no call names its table.
func (r *reader) register(n *model, table *tableDecl) {
	m, name := table.marks, table.decl.Object
	n.tableDecl, n.Struct = table, usage.Struct{
		Decl: table.decl, Tagged: m.tagged, Defines: m.defines, Based: m.based, Named: m.named, Borrows: m.borrows,
		Keyed: len(table.keys) > 0, Columns: table.columns, Stores: table.stored,
	}
	r.evidence.Weigh(&n.Struct, func(e *calls.Evidence) calls.Role { return roleOf(e, table) })
	if how := r.migrationOf(table, n.Used); how != (migration{}) && !m.named {
		n.tableDecl, n.Carries = tableDeclOf(r.prog, table.decl, table.naming, how), !n.Migrated
	}
	if n.source != byRunning {
		n.TableName = n.table
	} else if !m.written() && !n.Keyed {
		n.Named = false // it only carries a table's name
	}
	r.byName[name], r.models = n, append(r.models, n)
}

func (r *reader) follow(m *model) {
	for _, e := range m.embedded {
		if inner := r.add(e.name); inner != nil {
			m.Embeds = append(m.Embeds, &inner.Struct)
			m.Keyed = m.Keyed || e.skipped && inner.Keyed
		}
	}
	for i, l := range m.relationshipDecls {
		rel := &relationship{relationshipDecl: l, from: m, keyName: m.keyNames[i]}
		if l.kind != unresolved || l.field.Tag.Present || r.byName[l.target.decl.Object] != nil {
			rel.to = r.add(l.target.decl.Object)
		}
		if rel.to != nil && l.kind != unresolved {
			m.Targets, rel.to.connected = append(m.Targets, &rel.to.Struct), true
		}
		m.relationships, m.connected = append(m.relationships, rel), true
	}
	for _, join := range r.customJoins(m.Decl) {
		r.setUpJoin(m, join)
	}
}
