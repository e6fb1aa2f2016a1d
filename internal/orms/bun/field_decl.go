package bun

import (
	"go/types"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/declared"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// A fieldKind is what a struct field is to Bun.
type fieldKind uint8

const (
	ignoredField   fieldKind = iota // unexported, or embedded and no struct
	skippedField                    // tagged "-"
	baseModelField                  // the embedded bun.BaseModel
	embeddedField                   // an embedded struct
	prefixedField                   // a named struct with the embed option
	columnField                     // also one that is scanonly
	relationshipField
)

// A fieldDecl is one field of a struct, apart from whatever embeds that struct.
type fieldDecl struct {
	kind     fieldKind
	variable *types.Var
	syntax   *program.Field
	tag      *tag.Tag
	leading  tag.Text // the name at the front of the tag
	name     string   // of the column or the relation's alias; the prefix of a prefixed struct
	alt      string   // the column's second name

	holds   fieldType
	sqlType *columnType

	primaryKey, notNull, nullZero, autoIncrement, identity, scanOnly bool

	// damaged says that a mistake in the tag has been reported, and that what was meant is not known.
	damaged bool

	prototype *schema.Column // all of a column that does not depend on its model
}

func (d *fieldDecl) has(option string) bool { return d.tag.Option(option) != nil }

// all returns each use of an option that may be repeated.
func (d *fieldDecl) all(option string) []*tag.Option {
	var uses []*tag.Option
	for i := range d.tag.Options {
		if d.tag.Options[i].Key.S == option {
			uses = append(uses, &d.tag.Options[i])
		}
	}
	return uses
}

// tagged reports whether the tag says anything, which makes a field win over untagged namesakes.
func (d *fieldDecl) tagged() bool { return d.leading.S != "" || len(d.tag.Options) > 0 }

// A structDecl is a struct's own fields, with the mistakes that they show by themselves.
type structDecl struct {
	fieldDecls []fieldDecl
	findings   []finding.Finding
}

func (s *structDecl) report(f finding.Finding) { s.findings = append(s.findings, f) }

type structDeclKey struct {
	structure *types.Struct
	version   release
}

// homeOf returns the declaration with which results about a type are remembered, or nil: an instance
// depends on its type arguments too.
func homeOf(t types.Type) types.Object {
	if named, ok := t.(*types.Named); ok && named.TypeArgs().Len() == 0 {
		return named.Obj()
	}
	return nil
}

// structDeclOf reads a struct type, once for as long as its declaration stays the same.
func structDeclOf(prog *program.Program, t types.Type, structure *types.Struct, version release) *structDecl {
	return program.MemoOf(prog, homeOf(t), structDeclKey{structure, version}, func() *structDecl {
		s := &structDecl{fieldDecls: make([]fieldDecl, structure.NumFields())}
		for i := range s.fieldDecls {
			d := &s.fieldDecls[i]
			d.variable = structure.Field(i)
			d.syntax = prog.Field(d.variable)
			d.read(version)
			s.check(d, version)
		}
		if version.impliedKey {
			s.implyKey()
		}
		for i := range s.fieldDecls {
			if d := &s.fieldDecls[i]; d.kind == columnField {
				d.sqlType = typeOf(d, version)
				d.prototype = prototypeOf(d)
			}
		}
		return s
	})
}

// implyKey makes a key of the column id or uuid where no other is, and numbers a lone integer key.
func (s *structDecl) implyKey() {
	var key []*fieldDecl
	for _, name := range []string{"", "id", "uuid"} {
		for i := range s.fieldDecls {
			if d := &s.fieldDecls[i]; d.kind == columnField && (d.primaryKey || d.name == name) {
				d.primaryKey, d.notNull, key = true, true, append(key, d)
			}
		}
		if len(key) > 0 {
			break
		}
	}
	if len(key) == 1 && key[0].holds.kind == integerKind && !key[0].has("default") {
		key[0].autoIncrement, key[0].nullZero = true, true
	}
}

var places = [...]tag.Place{
	ignoredField: tag.OnColumn, skippedField: tag.OnColumn, baseModelField: tag.OnModel,
	embeddedField: tag.OnEmbedded, prefixedField: tag.OnEmbedded, columnField: tag.OnColumn, relationshipField: tag.OnRelationship,
}

func (d *fieldDecl) read(version release) {
	d.holds = fieldTypeOf(d.variable.Type())
	d.tag = Grammar.Parse(d.syntax.Type, d.syntax.Tag, tag.OnColumn)
	d.leading = leadingName(d.tag.Value)
	d.kind = d.classify(version)
	d.tag.MoveTo(places[d.kind])
	for i := range d.tag.Options {
		if option := &d.tag.Options[i]; version.lacks(option.Key.S) {
			option.Spec = nil
		}
	}

	switch d.kind {
	case prefixedField:
		d.name = d.tag.ValueOf("embed")
	case columnField, relationshipField:
		if d.name = d.leading.S; d.has("column") && !version.noColumnOption {
			d.name = d.tag.ValueOf("column")
		} else if d.name == "" {
			d.name = snakeCase(d.variable.Name())
		}
		d.alt = d.tag.ValueOf("alt")
		d.primaryKey, d.autoIncrement, d.identity, d.scanOnly = d.has("pk"), d.has("autoincrement"), d.has("identity"), d.has("scanonly")
		d.notNull = d.has("notnull") || d.primaryKey || d.autoIncrement && !version.nullableAutoincrement
		d.nullZero = d.has("nullzero") || d.autoIncrement || d.has("default") && version.defaultIsNullZero
	}
}

func (d *fieldDecl) classify(version release) fieldKind {
	embedded := d.variable.Embedded()
	switch {
	case d.tag.Value.S == "-":
		return skippedField
	case embedded && d.variable.Name() == "BaseModel" && !d.holds.isPointer && (d.holds.isBaseModel() || d.unresolvedBaseModel()):
		return baseModelField
	case embedded && (d.holds.structure() != nil || d.holds.kind == unknownKind):
		return embeddedField
	case embedded && !version.lastFieldWins, !embedded && !d.variable.Exported():
		return ignoredField
	case d.has("embed"):
		return prefixedField
	case d.has("rel") || d.has("m2m"):
		return relationshipField
	}
	return columnField
}

// unresolvedBaseModel tells bun.BaseModel by its spelling, for when Bun has not been downloaded.
func (d *fieldDecl) unresolvedBaseModel() bool {
	return d.holds.kind == unknownKind && d.syntax.Type.Text() == "bun.BaseModel"
}

// nameAndType returns the field's name and type.
func (d *fieldDecl) nameAndType() source.Span {
	if d.variable.Embedded() {
		return d.syntax.Type
	}
	return d.syntax.Name.Through(d.syntax.Type)
}

// relationKind returns the value of rel, which wins over m2m.
func (d *fieldDecl) relationKind() string {
	if d.has("rel") {
		return d.tag.ValueOf("rel")
	}
	return manyToMany
}

// relationSpan returns the option that makes the field a relation, or the field's name.
func (d *fieldDecl) relationSpan() source.Span {
	return d.tag.Span("rel").Or(d.tag.Span("m2m")).Or(d.syntax.Name)
}

// target returns what a relation holds, and whether it holds a slice of them.
func (d *fieldDecl) target() (target fieldType, many bool) {
	if d.holds.kind == sliceKind {
		return d.holds.element()
	}
	return d.holds, false
}

// editable returns the field for the sake of a fix.
func (d *fieldDecl) editable() declared.Field {
	return declared.Field{Var: d.variable, Syntax: d.syntax, Tag: d.tag}
}

// firstOf returns the first of some options that the tag has, or nil.
func (d *fieldDecl) firstOf(names ...string) *tag.Option {
	for _, name := range names {
		if option := d.tag.Option(name); option != nil {
			return option
		}
	}
	return nil
}
