package gorm

import (
	"go/types"
	"slices"

	"github.com/sourcegraph/conc/iter"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/declared"
	"github.com/ormls/ormls/internal/orms/usage"
	"github.com/ormls/ormls/internal/source/finding"
)

// discover finds the structs that bear a mark of GORM, and those that they embed or relate to.
func (r *reading) discover() {
	r.addPackages()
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

// addPackages adds the workspace's marked structs. Their blueprints are most of a first reading,
// and are made side by side.
func (r *reading) addPackages() {
	type batch struct {
		pkg    *program.Package
		marked []*program.TypeDecl
		plans  []*blueprint
		home
	}
	var batches []batch
	for _, pkg := range r.prog.Packages {
		if !pkg.Workspace {
			continue
		}
		switch marked := markedIn(r.prog, pkg); {
		case len(marked) == 0:
		case isVersionOne(pkg):
			r.out.Findings = append(r.out.Findings, finding.Hintf(finding.UnsupportedVersion, marked[0].Name,
				"the models of this package are for GORM version 1 (%s), so they are not checked or previewed", versionOnePath))
		default:
			batches = append(batches, batch{pkg: pkg, marked: marked, home: r.homeOf(pkg)})
		}
	}
	iter.ForEach(batches, func(b *batch) {
		// One look-up for the whole package is what keeps a later reading short.
		b.plans = program.Memo(b.pkg, plansKey{b.setup.naming}, func() []*blueprint {
			return iter.Map(b.marked, func(decl **program.TypeDecl) *blueprint {
				return blueprintOf(r.prog, *decl, b.setup.naming, migration{})
			})
		})
	})
	for _, b := range batches {
		nodes := make([]node, len(b.plans))
		for i, plan := range b.plans {
			nodes[i].home = b.home
			r.register(&nodes[i], plan)
		}
	}
}

type (
	markedKey struct{}
	plansKey  struct{ naming naming }
)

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

// A home is what the structs of one package have in common.
type home struct {
	setup    *setup
	external bool // see CreatedElsewhere
}

func (r *reading) homeOf(pkg *program.Package) home {
	return home{r.setups.of(pkg), !r.calls.creates && usage.HasMigrationTool(pkg)}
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
	n := &node{home: r.homeOf(r.prog.Package(name))}
	r.register(n, blueprintOf(r.prog, decl, n.setup.naming, migration{}))
	return n
}

// register fills in a node, given its struct's blueprint as it is when no call names its table.
func (r *reading) register(n *node, plan *blueprint) {
	m, name := plan.marks, plan.decl.Object
	how, migrated := r.calls.migrated[name]
	if how != (migration{}) && !m.named {
		plan = blueprintOf(r.prog, plan.decl, plan.naming, how)
	}
	n.blueprint, n.Struct = plan, usage.Struct{
		Decl: plan.decl, Tagged: m.tagged, Defines: m.defines, Based: m.based, Named: m.named, Borrows: m.borrows,
		Migrated: migrated, Keyed: len(plan.keys) > 0, Columns: plan.columns,
	}
	if n.source != byRunning {
		n.TableName = n.table
	} else if !m.written() && !n.Keyed {
		n.Named = false // it only carries a table's name
	}
	r.byName[name], r.nodes = n, append(r.nodes, n)
}

func (r *reading) follow(n *node) {
	for _, e := range n.embedded {
		if inner := r.add(e.name); inner != nil {
			n.Embeds = append(n.Embeds, &inner.Struct)
			n.Keyed = n.Keyed || e.skipped && inner.Keyed
		}
	}
	for i, l := range n.links {
		rel := &relation{link: l, from: n, keyName: n.keyNames[i]}
		if l.kind != unresolved || l.field.Tag.Present || r.byName[l.target.decl.Object] != nil {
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
