package bun

import (
	"go/types"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/declared"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// A memberKind is what a struct field is to Bun.
type memberKind uint8

const (
	ignored   memberKind = iota // unexported, or embedded and no struct
	skipped                     // tagged "-"
	baseModel                   // the embedded bun.BaseModel
	anonymous                   // an embedded struct
	prefixed                    // a named struct with the embed option
	column                      // also one that is scanonly
	relation
)

// An Attribute is what the rules need to know of a column's field, beyond the shared schema.
type Attribute struct {
	Value Value

	PrimaryKey, NotNull, NullZero, AutoIncrement, Identity, ScanOnly bool

	// Damaged says that a mistake in the tag has been reported, and that what was meant is not known.
	Damaged bool

	sqlType *columnType
}

// AttributeOf returns the attribute of a field that Bun maps to a column or scans into, or nil.
func AttributeOf(field *schema.Field) *Attribute {
	if m, ok := field.Detail.(*member); ok && field.Kind == schema.ColumnField {
		return &m.Attribute
	}
	return nil
}

// Definition returns the type as CREATE TABLE has it, SERIAL and any clauses of the type option
// included. It is empty when Bun writes no type, and not known when the Go type is not.
func (a *Attribute) Definition(d dialect.Dialect) (text string, known bool) {
	if a.sqlType == nil {
		return "", false
	}
	return a.sqlType.definition(d), !a.sqlType.guessed
}

// A member is one field of a struct, apart from whatever embeds that struct.
type member struct {
	Attribute
	kind     memberKind
	variable *types.Var
	syntax   *program.Field
	tag      *tag.Tag
	leading  tag.Text // the name at the front of the tag
	name     string   // of the column or the relation's alias; the prefix of a prefixed struct
	alt      string   // the column's second name

	prototype *schema.Column // all of a column that does not depend on its model
}

func (m *member) has(option string) bool { return m.tag.Option(option) != nil }

func (m *member) text(option string) string {
	if o := m.tag.Option(option); o != nil {
		return o.Value.S
	}
	return ""
}

// all returns each use of an option that may be repeated.
func (m *member) all(option string) []*tag.Option {
	var uses []*tag.Option
	for i := range m.tag.Options {
		if m.tag.Options[i].Key.S == option {
			uses = append(uses, &m.tag.Options[i])
		}
	}
	return uses
}

// tagged reports whether the tag says anything, which makes a field win over untagged namesakes.
func (m *member) tagged() bool { return m.leading.S != "" || len(m.tag.Options) > 0 }

// A declaration is a struct's own fields, with the mistakes that they show by themselves.
type declaration struct {
	members  []member
	findings []finding.Finding
}

func (d *declaration) report(f finding.Finding) { d.findings = append(d.findings, f) }

type declarationKey struct {
	structure *types.Struct
	version   release
}

// homeOf returns the package that, with its imports, decides all there is to know of a type; or nil.
func homeOf(prog *program.Program, t types.Type) *program.Package {
	if named, ok := t.(*types.Named); ok && named.TypeArgs().Len() == 0 {
		return prog.Package(named.Obj())
	}
	return nil
}

// declarationOf reads a struct type, once for as long as its package stays the same.
func declarationOf(prog *program.Program, t types.Type, structure *types.Struct, version release) *declaration {
	return program.Memo(homeOf(prog, t), declarationKey{structure, version}, func() *declaration {
		d := &declaration{members: make([]member, structure.NumFields())}
		for i := range d.members {
			m := &d.members[i]
			m.variable = structure.Field(i)
			m.syntax = prog.Field(m.variable)
			m.read(version)
			d.check(m, version)
		}
		if version.impliedKey {
			d.implyKey()
		}
		for i := range d.members {
			if m := &d.members[i]; m.kind == column {
				m.sqlType = typeOf(m, version)
				m.prototype = prototypeOf(m)
			}
		}
		return d
	})
}

// implyKey makes a key of the column id or uuid where no other is, and numbers a lone integer key.
func (d *declaration) implyKey() {
	var key []*member
	for _, name := range []string{"", "id", "uuid"} {
		for i := range d.members {
			if m := &d.members[i]; m.kind == column && (m.PrimaryKey || m.name == name) {
				m.PrimaryKey, m.NotNull, key = true, true, append(key, m)
			}
		}
		if len(key) > 0 {
			break
		}
	}
	if len(key) == 1 && key[0].Value.Kind == Integer && !key[0].has("default") {
		key[0].AutoIncrement, key[0].NullZero = true, true
	}
}

var places = [...]tag.Place{
	ignored: tag.OnColumn, skipped: tag.OnColumn, baseModel: tag.OnModel,
	anonymous: tag.OnEmbedded, prefixed: tag.OnEmbedded, column: tag.OnColumn, relation: tag.OnRelationship,
}

func (m *member) read(version release) {
	m.Value = valueOf(m.variable.Type())
	m.tag = Grammar.Parse(m.syntax.Type, m.syntax.Tag, tag.OnColumn)
	m.leading = leadingName(m.tag.Value)
	m.kind = m.classify(version)
	m.tag.MoveTo(places[m.kind])

	switch m.kind {
	case prefixed:
		m.name = m.text("embed")
	case column, relation:
		if m.name = m.leading.S; m.has("column") && !version.noColumnOption {
			m.name = m.text("column")
		} else if m.name == "" {
			m.name = snakeCase(m.variable.Name())
		}
		m.alt = m.text("alt")
		m.PrimaryKey, m.AutoIncrement, m.Identity, m.ScanOnly = m.has("pk"), m.has("autoincrement"), m.has("identity"), m.has("scanonly")
		m.NotNull = m.has("notnull") || m.PrimaryKey || m.AutoIncrement && !version.nullableAutoincrement
		m.NullZero = m.has("nullzero") || m.AutoIncrement || m.has("default") && version.defaultIsNullZero
	}
}

func (m *member) classify(version release) memberKind {
	embedded := m.variable.Embedded()
	switch {
	case m.tag.Value.S == "-":
		return skipped
	case embedded && m.variable.Name() == "BaseModel" && !m.Value.IsPointer && (m.Value.isBaseModel() || m.unresolvedBaseModel()):
		return baseModel
	case embedded && (m.Value.structure() != nil || m.Value.Kind == Unknown):
		return anonymous
	case embedded && !version.lastFieldWins, !embedded && !m.variable.Exported():
		return ignored
	case m.has("embed"):
		return prefixed
	case m.has("rel") || m.has("m2m"):
		return relation
	}
	return column
}

// unresolvedBaseModel tells bun.BaseModel by its spelling, for when Bun has not been downloaded.
func (m *member) unresolvedBaseModel() bool {
	return m.Value.Kind == Unknown && m.syntax.Type.Text() == "bun.BaseModel"
}

// nameAndType returns the field's name and type.
func (m *member) nameAndType() source.Span {
	if m.variable.Embedded() {
		return m.syntax.Type
	}
	return m.syntax.Name.Through(m.syntax.Type)
}

// relationKind returns the value of rel, which wins over m2m.
func (m *member) relationKind() string {
	if m.has("rel") {
		return m.text("rel")
	}
	return manyToMany
}

// relationSpan returns the option that makes the field a relation, or the field's name.
func (m *member) relationSpan() source.Span {
	return m.tag.Span("rel").Or(m.tag.Span("m2m")).Or(m.syntax.Name)
}

// target returns what a relation holds, and whether it holds a slice of them.
func (m *member) target() (target Value, many bool) {
	if m.Value.Kind == Slice {
		return m.Value.Element()
	}
	return m.Value, false
}

// editable returns the field for the sake of a fix.
func (m *member) editable() declared.Field {
	return declared.Field{Var: m.variable, Syntax: m.syntax, Tag: m.tag}
}

// firstOf returns the first of some options that the tag has, or nil.
func (m *member) firstOf(names ...string) *tag.Option {
	for _, name := range names {
		if option := m.tag.Option(name); option != nil {
			return option
		}
	}
	return nil
}
