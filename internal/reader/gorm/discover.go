package gorm

import (
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/finding"
	"github.com/ormls/ormls/internal/program"
	"github.com/ormls/ormls/internal/reader/declared"
	"github.com/ormls/ormls/internal/reader/usage"
)

// discover finds the structs that bear a mark of GORM, and those that they embed or relate to.
func (r *reading) discover() {
	for _, pkg := range r.prog.Packages {
		if pkg.Workspace {
			r.addPackage(pkg)
		}
	}
	for name := range r.calls.migrated {
		r.add(name)
	}
	for i := 0; i < len(r.nodes); i++ {
		r.follow(r.nodes[i])
	}
	// Whatever order they were found in, they are listed in that of the source.
	homes := map[*types.Package]bool{}
	for _, n := range r.nodes {
		homes[n.Decl.Object.Pkg()] = true
		for _, name := range n.stored {
			if value := r.byName[name]; value != nil {
				value.Stored = true
			}
		}
	}
	r.nodes = r.nodes[:0]
	for _, pkg := range r.prog.Packages {
		for i := 0; homes[pkg.Types] && i < len(pkg.Decls); i++ {
			if n := r.byName[pkg.Decls[i].Object]; n != nil {
				r.nodes = append(r.nodes, n)
			}
		}
	}
}

func (r *reading) addPackage(pkg *program.Package) {
	marked := markedIn(r.prog, pkg)
	if len(marked) > 0 && isVersionOne(pkg) {
		r.out.Findings = append(r.out.Findings, finding.Hintf(unsupportedVersion, marked[0].Name,
			"the models of this package are for GORM version 1 (%s), so they are not checked or previewed", versionOnePath))
		return
	}
	for _, decl := range marked {
		r.add(decl.Object)
	}
}

type markedKey struct{}

// markedIn returns the structs of a package that show by themselves that they are GORM's.
func markedIn(prog *program.Program, pkg *program.Package) []*program.TypeDecl {
	return program.Memo(pkg, markedKey{}, func() []*program.TypeDecl {
		structs := slices.DeleteFunc(slices.Clone(pkg.Decls), func(decl *program.TypeDecl) bool { return !declared.IsStruct(decl) })
		inUse := usesGORM(pkg) || slices.ContainsFunc(structs, func(decl *program.TypeDecl) bool { return marksOf(prog, decl).written() })
		return slices.DeleteFunc(structs, func(decl *program.TypeDecl) bool {
			m := marksOf(prog, decl)
			return !m.written() && (!m.named || m.foreign || !inUse)
		})
	})
}

// add returns the node of a struct, which it makes if need be, or nil for a type that is not read.
func (r *reading) add(name *types.TypeName) *node {
	if n := r.byName[name]; n != nil || name == nil {
		return n
	}
	decl := r.prog.Decl(name)
	if !declared.IsStruct(decl) || program.Is(name.Type(), gormPath, "Model") || isVersionOne(r.prog.Package(name)) {
		return nil
	}
	m := marksOf(r.prog, decl)
	how, migrated := r.calls.migrated[name]
	if m.named {
		how = migration{}
	}
	n := &node{setup: r.setups.of(name.Pkg()), external: !r.calls.creates && usage.HasMigrationTool(r.prog.Package(name))}
	n.blueprint = blueprintOf(r.prog, decl, n.setup.naming, how)
	n.Struct = usage.Struct{
		Decl: decl, Tagged: m.tagged, Defines: m.defines, Based: m.based, Named: m.named, Borrows: m.borrows,
		Migrated: migrated, Keyed: len(n.keys) > 0, Columns: n.columns,
	}
	if n.source != byRunning {
		n.TableName = n.table
	}
	if named, ok := name.Type().(*types.Named); ok && named.TypeParams().Len() > 0 {
		// Only an instance can be stored.
		n.Named, n.Borrows = false, true
	}
	if n.source == byRunning && !m.written() && !n.Keyed {
		n.Named = false // it only carries a table's name
	}
	r.byName[name], r.nodes = n, append(r.nodes, n)
	return n
}

func (r *reading) follow(n *node) {
	for _, f := range n.embedders {
		if inner := r.add(usage.TypeName(f.goType)); inner != nil {
			n.Embeds = append(n.Embeds, &inner.Struct)
			n.Keyed = n.Keyed || !f.embeds && inner.Keyed
		}
	}
	for i, l := range n.links {
		rel := &relation{link: l, from: n, keyName: n.keyNames[i]}
		if l.kind != unresolved || l.field.Tag.Present || marksOf(r.prog, l.target.decl).written() || marksOf(r.prog, l.target.decl).named {
			rel.to = r.add(l.target.decl.Object)
		}
		if rel.to != nil && l.kind != unresolved {
			n.Targets, rel.to.connected = append(n.Targets, &rel.to.Struct), true
		}
		n.relations, n.connected = append(n.relations, rel), true
	}
	for _, join := range r.calls.joins[n.Decl.Object] {
		r.setUpJoin(n, join)
	}
}
