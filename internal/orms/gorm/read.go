// Package gorm reads GORM models, and writes the DDL that AutoMigrate gives them.
//
// It works in layers, each remembered until its package changes: a fieldDecl is one field, a flatStruct
// one struct with its embedded structs spread out, and a tableDecl adds the table's name, its indexes and
// its relationships. Only what relationships do to other tables is worked out on every reading.
package gorm

import (
	"go/types"
	"slices"

	"github.com/sourcegraph/conc/iter"

	"github.com/ormls/ormls/internal/load/config"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/orms/usage"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/source/finding"
)

// A model is one struct in one reading.
type model struct {
	usage.Struct
	*tableDecl
	home

	relationships []*relationship // one for each relationshipDecl
	connected     bool            // a relation may change its table
	external      bool            // see schema.Table.External
	visited       bool
	roles         []string // the relations that SetupJoinTable has given it
	builtModel
}

// A relationship joins two models.
type relationship struct {
	*relationshipDecl
	from, to *model // to is nil when the field's type is nothing to GORM
	keyName  sqlName
	custom   *model // the struct that SetupJoinTable names
}

// A reader is one run of Read.
type reader struct {
	prog         *program.Program
	setups       *setups
	evidence     *usage.Evidence
	serializers  registeredSerializers
	createdBySQL func(table string) bool

	models   []*model // in source order, once they are all found
	byName   map[*types.TypeName]*model
	keyTypes map[*field]columnType // of the fields that hold a key
	out      *schema.Schema

	// The first polymorphic relation to use each key field, and each value of a type field.
	keyOwners  map[*field]*relationship
	kindOwners map[ownerKind]*relationship
}

// Read returns the schema of a program's models, or nil if the program's focus is too narrow to tell it.
func Read(prog *program.Program, uses *calls.Set, settings *config.Config) *schema.Schema {
	r := &reader{
		prog: prog, setups: newSetups(prog, uses, settings), evidence: usage.Gather(prog, uses, schema.GORM),
		serializers: readSerializers(uses), createdBySQL: usage.CreatedBySQL(prog),
		byName: map[*types.TypeName]*model{}, keyTypes: map[*field]columnType{}, out: &schema.Schema{},
		keyOwners: map[*field]*relationship{}, kindOwners: map[ownerKind]*relationship{},
	}
	r.discover()
	structs := make([]*usage.Struct, len(r.models))
	for i, m := range r.models {
		structs[i] = &m.Struct
	}
	if !usage.Classify(structs, r.evidence) {
		return nil
	}
	for _, m := range r.models {
		m.external = r.comesFromSQL(m)
	}

	r.copyKeyTypes()
	iter.ForEach(r.models, func(m **model) { r.build(*m) })
	joins := r.joinTables()
	for m := range schema.Each(r.out, r.models, declOfModel) {
		r.relate(m, joins)
	}
	r.checkSerializers()
	r.out.Verdicts = make(map[*schema.Model]schema.Verdict, len(r.models))
	for m := range schema.Each(r.out, r.models, declOfModel) {
		r.out.Verdicts[m.out] = m.Verdict
		r.out.Models, r.out.Tables = append(r.out.Models, m.out), append(r.out.Tables, m.Tables...)
		r.out.Findings = append(r.out.Findings, m.aboutTags...)
		for _, f := range m.reported {
			if !m.setup.columnsUnknown || !slices.Contains(restOnColumnNames, f.Code) {
				r.out.Findings = append(r.out.Findings, m.weigh(f))
			}
		}
	}
	r.out.Namespaces = usage.Namespaces(structs, r.evidence)
	return r.out
}

// restOnColumnNames are the findings that the names of columns can make untrue.
var restOnColumnNames = []finding.Code{finding.UnknownField, finding.MissingColumn, finding.RelationshipJoin}

func declOfModel(m *model) *program.TypeDecl { return m.Decl }

func (m *model) report(f finding.Finding) { m.reported = append(m.reported, f) }

// weigh makes a hint of a finding that rests on something which is in doubt.
func (m *model) weigh(f finding.Finding) finding.Finding {
	switch {
	case m.Doubtful:
		f = check.IfTable(m.name, f)
	case m.external && f.Code == finding.MissingColumn:
		f.Severity = finding.Hint
	}
	return f
}

func (m *model) isModel() bool { return m.Role == schema.RoleModel }

// counterpart returns m's own copy of a field that a relationshipDecl found in m's struct.
func (m *model) counterpart(f *field) *field { return m.all[f.position] }

// effective reports whether a relation joins two tables.
func (rel *relationship) effective() bool {
	return rel.kind != unresolved && rel.from.isModel() && rel.to != nil && rel.to.isModel()
}

// mayChange reports whether a relation has a say in m's table. That of a migration's copy, of another
// package's view or of a test leaves the live tables alone.
func (rel *relationship) mayChange(m *model) bool {
	elsewhere := m.Decl.Object.Pkg() != rel.from.Decl.Object.Pkg()
	return (m.Frozen || !rel.from.Copy && (!rel.from.Frozen || !elsewhere)) && (m.Decl.Span.Chunk.Test || !rel.from.Decl.Span.Chunk.Test)
}

// ends returns the model that holds the key of a relation with no join table, and the one referred to.
func (rel *relationship) ends() (holder, referred *model) {
	if rel.kind == belongsTo {
		return rel.from, rel.to
	}
	return rel.to, rel.from
}
