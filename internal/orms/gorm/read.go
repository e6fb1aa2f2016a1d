// Package gorm reads GORM models, and writes the DDL that AutoMigrate gives them.
//
// It works in layers, each remembered until its package changes: a declaration is one field, a shape
// one struct with its embedded structs spread out, and a blueprint a shape with its table's name,
// its indexes and its links to other structs. Only what relations do to other tables is worked out
// on every reading.
package gorm

import (
	"go/types"

	"github.com/sourcegraph/conc/iter"

	"github.com/ormls/ormls/internal/load/config"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/usage"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
)

// A node is one struct in one reading.
type node struct {
	usage.Struct
	*blueprint
	home

	relations []*relation // one for each link
	connected bool        // a relation may change its table
	visited   bool
	roles     []string // the relations that SetupJoinTable has given it
	built
}

// A relation is a link between two nodes.
type relation struct {
	*link
	from, to *node // to is nil when the field's type is nothing to GORM
	keyName  sqlName
	custom   *node // the struct that SetupJoinTable names
}

// A reading is one run of Read.
type reading struct {
	prog   *program.Program
	setups *setups
	calls  *calls

	nodes   []*node // in source order, once they are all found
	byName  map[*types.TypeName]*node
	typings map[*field]typing // of the fields that hold a key
	out     *schema.Schema

	// The first polymorphic relation to use each key field, and each value of a type field.
	keyOwners  map[*field]*relation
	kindOwners map[ownerKind]*relation
}

// Read returns the schema of a program's models.
func Read(prog *program.Program, settings *config.Config) *schema.Schema {
	r := &reading{
		prog: prog, setups: newSetups(prog, settings), calls: readCalls(prog),
		byName: map[*types.TypeName]*node{}, typings: map[*field]typing{}, out: &schema.Schema{},
		keyOwners: map[*field]*relation{}, kindOwners: map[ownerKind]*relation{},
	}
	r.discover()
	structs := make([]*usage.Struct, len(r.nodes))
	for i, n := range r.nodes {
		structs[i] = &n.Struct
	}
	usage.Classify(structs)

	r.copyKeyTypes()
	iter.ForEach(r.nodes, func(n **node) { r.build(*n) })
	joins := r.joinTables()
	for _, n := range r.nodes {
		r.relate(n, joins)
	}
	r.checkSerializers()
	for _, n := range r.nodes {
		r.out.Models, r.out.Tables = append(r.out.Models, n.model), append(r.out.Tables, n.Tables...)
		r.out.Findings = append(r.out.Findings, n.aboutTags...)
		for _, f := range n.reported {
			r.out.Findings = append(r.out.Findings, n.weigh(f))
		}
	}
	r.out.Namespaces = usage.Namespaces(structs, r.calls.migrations)
	return r.out
}

func (n *node) report(f finding.Finding) { n.reported = append(n.reported, f) }

// weigh makes a hint of a finding that rests on something which is in doubt.
func (n *node) weigh(f finding.Finding) finding.Finding {
	switch {
	case f.Severity == finding.Hint:
	case n.Doubtful:
		f.Severity, f.Message = finding.Hint, "if "+n.name+" is a table: "+f.Message
	case n.external && f.Code == finding.MissingColumn:
		f.Severity = finding.Hint
	}
	return f
}

func (n *node) isModel() bool { return n.Role == schema.RoleModel }

// counterpart returns n's own copy of a field that a link found in n's struct.
func (n *node) counterpart(f *field) *field { return n.all[f.position] }

// effective reports whether a relation joins two tables.
func (rel *relation) effective() bool {
	return rel.kind != unresolved && rel.from.isModel() && rel.to != nil && rel.to.isModel()
}

// mayChange reports whether a relation has a say in n's table. That of a migration's copy, of another
// package's view or of a test leaves the live tables alone.
func (rel *relation) mayChange(n *node) bool {
	elsewhere := n.Decl.Object.Pkg() != rel.from.Decl.Object.Pkg()
	return (n.Frozen || !rel.from.Copy && (!rel.from.Frozen || !elsewhere)) && (n.Decl.Span.Chunk.Test || !rel.from.Decl.Span.Chunk.Test)
}

// ends returns the node that holds the key of a relation with no join table, and the one referred to.
func (rel *relation) ends() (holder, referred *node) {
	if rel.kind == belongsTo {
		return rel.from, rel.to
	}
	return rel.to, rel.from
}
