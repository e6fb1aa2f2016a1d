// Package check runs checks over a finished schema. Those that hold for every ORM are in diagnostics,
// and each ORM's package has its own.
package check

import (
	"iter"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// Input is what the checks look at.
type Input struct {
	Program *program.Program
	Schema  *schema.Schema

	// Dialect returns the database that was chosen for a model, which may be nil, or dialect.Unknown. It depends only
	// on the model's file and registry.
	Dialect func(*schema.Model) dialect.Dialect

	ORMs   []*ORM  // by schema.ORM
	Memory *Memory // may be nil
}

// A Func is a check.
type Func = func(*Pass)

// A List is some checks. The early ones run first, so that the others can keep quiet about what
// follows from a field that does not say what it was meant to.
type List struct{ Early, Late []Func }

// An ORM is what one ORM adds to the checks.
type ORM struct {
	List

	// How its DDL spells some parts of the schema in a dialect; each is nil where the schema says it all.
	Default   func(*schema.Column, dialect.Dialect) string
	Numbered  func(*schema.Column, dialect.Dialect) bool
	IndexName func(*schema.Table, *schema.Index, dialect.Dialect) string
}

// A Pass runs checks one after another, beside other passes. Its Schema is the component that is being checked.
type Pass struct {
	Input
	running int     // the number of the check
	result  *result // of that check

	Searches int // of the whole schema, for a check that bounds them

	whole *schema.Schema
	units []*unit // of the component
	scope []*unit // those that the running check is to look at

	types    map[typeKey]*coltype.Type         // see TypeOf
	defaults map[string]coltype.Default        // see ParsedDefault
	models   map[*source.Chunk][]*schema.Model // see FieldAt
	troubles troubles
}

func newPass(input *Input) *Pass {
	p := &Pass{Input: *input, whole: input.Schema, types: map[typeKey]*coltype.Type{}, defaults: map[string]coltype.Default{}}
	// Checks ask for each field of one model after another.
	var last *schema.Model
	var d dialect.Dialect
	p.Dialect = func(model *schema.Model) dialect.Dialect {
		if model != last && (model == nil || last == nil || model.Registry != last.Registry || model.Decl.Span.Path() != last.Decl.Span.Path()) {
			d = input.Dialect(model)
		}
		last = model
		return d
	}
	return p
}

// Report adds a finding.
func (p *Pass) Report(f finding.Finding) { p.result.findings = append(p.result.findings, f) }

// ReportIn adds a finding that holds only if a table is one.
func (p *Pass) ReportIn(table *schema.Table, f finding.Finding) {
	if table.Doubtful {
		f = IfTable(table.Model.Name(), f)
	}
	p.Report(f)
}

// IfTable makes a hint of a finding about a struct that may well be no table.
func IfTable(name string, f finding.Finding) finding.Finding {
	if f.Severity != finding.Hint {
		f.Severity, f.Message = finding.Hint, "if "+name+" is a table: "+f.Message
	}
	return f
}

// DialectOf returns the database that was chosen for a table, or dialect.Unknown.
func (p *Pass) DialectOf(table *schema.Table) dialect.Dialect { return p.Dialect(table.Model) }

// OwnFields yields the fields of the models in the user's own packages.
func (p *Pass) OwnFields() iter.Seq[*schema.Field] {
	return func(yield func(*schema.Field) bool) {
		for _, u := range p.scope {
			for _, model := range u.models {
				for _, field := range model.Fields {
					if !yield(field) {
						return
					}
				}
			}
		}
	}
}

// OwnTables yields the tables of the models in the user's own packages.
func (p *Pass) OwnTables() iter.Seq[*schema.Table] {
	return func(yield func(*schema.Table) bool) {
		for _, u := range p.scope {
			for _, table := range u.tables {
				if !yield(table) {
					return
				}
			}
		}
	}
}

// OwnColumns yields the columns of OwnTables.
func (p *Pass) OwnColumns() iter.Seq[*schema.Column] {
	return func(yield func(*schema.Column) bool) {
		for table := range p.OwnTables() {
			for _, column := range table.Columns {
				if !yield(column) {
					return
				}
			}
		}
	}
}

// IsOwn reports whether a model, which may be nil, is in the user's own packages.
func (in *Input) IsOwn(model *schema.Model) bool {
	if model == nil {
		return false
	}
	pkg := in.Program.Package(model.Decl.Object)
	return pkg != nil && pkg.Workspace
}

type typeKey struct {
	text    string
	dialect dialect.Dialect
}

// TypeOf classifies a column's type in a dialect. It is nil when the type is unknown or uncertain.
// With no dialect, it is the type that the preview shows, of which only the family may be used.
func (p *Pass) TypeOf(column *schema.Column, d dialect.Dialect) *coltype.Type {
	if column.Type == nil {
		return nil
	}
	if d == dialect.Unknown {
		d = dialect.Generic
		if column.Table != nil && column.Table.ORM != schema.Mapped {
			d = dialect.PostgreSQL
		}
	}
	text, certain := column.Type.SQL(d)
	if !certain {
		return nil
	}
	return p.Classify(text, d)
}

// Classify is coltype.Parse, remembered.
func (p *Pass) Classify(text string, d dialect.Dialect) *coltype.Type {
	key := typeKey{text, d}
	t := p.types[key]
	if t == nil {
		t = coltype.Parse(text, d)
		p.types[key] = t
	}
	return t
}

// ParsedDefault is coltype.ParseDefault, for the few texts that most defaults share.
func (p *Pass) ParsedDefault(text string) coltype.Default {
	value, ok := p.defaults[text]
	if !ok {
		value = coltype.ParseDefault(text)
		p.defaults[text] = value
	}
	return value
}

// FieldAt returns the field whose declaration holds a span, or nil.
func (p *Pass) FieldAt(span source.Span) *schema.Field {
	if p.models == nil {
		p.models = map[*source.Chunk][]*schema.Model{}
		for _, model := range p.whole.Models {
			p.models[model.Decl.Span.Chunk] = append(p.models[model.Decl.Span.Chunk], model)
		}
	}
	for _, model := range p.models[span.Chunk] {
		for _, field := range model.Fields {
			if field.Via == nil && field.Syntax.Span.Contains(span) && p.IsOwn(model) {
				return field
			}
		}
	}
	return nil
}
