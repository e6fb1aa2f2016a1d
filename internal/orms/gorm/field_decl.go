package gorm

import (
	"cmp"
	"go/types"
	"slices"
	"strconv"
	"strings"

	gormschema "gorm.io/gorm/schema"

	"github.com/ormls/ormls/internal/load/evaluate"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/declared"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// A fieldDecl is one struct field as GORM reads it, wherever its struct may be embedded.
type fieldDecl struct {
	declared.Field
	own     settings // but for those that the release lacks
	release release

	goType types.Type // without pointers
	fieldType
	valuer     *types.Func
	valuerSpan source.Span
	dbType     *evaluate.Summary // of GormDBDataType
	holdsNull  bool

	initial          columnType
	precision, scale int
	notNull, unique  bool
	comment          string
	serializer       string
	fallback         columnDefault

	creatable, updatable, readable bool
	skipsMigration                 bool
	embeds                         bool // its struct's fields take its place

	*fieldFindings
}

type fieldFindings struct {
	tagFindings          []finding.Finding // hold in any struct
	modelFindings        []finding.Finding // hold only in a model
	rowFindings          []finding.Finding // hold only in a model whose rows are read or written
	relationshipFindings []finding.Finding // hold only when it resolves to a relation
}

// noFindings is shared by the many fields that have none, and is never changed.
var noFindings = &fieldFindings{}

// A columnType is the part of a field's type that relations copy from the key that it refers to.
type columnType struct {
	dataType dataType // with the type option applied
	portable dataType // without it
	size     int
	origin   *field // the key that dataType was copied from; nil for the field's own
}

type fieldDeclsKey struct {
	fields  *types.Struct
	release release
}

// fieldDeclsOf reads the fields of a struct.
func fieldDeclsOf(prog *program.Program, fields *types.Struct, r release) []*fieldDecl {
	var home types.Object
	for field := range fields.Fields() {
		if home = field; field.Origin() != field {
			home = nil // an instance depends on its type arguments too
			break
		}
	}
	return program.MemoOf(prog, home, fieldDeclsKey{fields, r}, func() []*fieldDecl {
		all := make([]*fieldDecl, fields.NumFields())
		for i := range all {
			variable := fields.Field(i)
			syntax := prog.Field(variable)
			written := Grammar.Parse(syntax.Type, syntax.Tag, onAnyField)
			all[i] = declare(prog, variable, syntax, written, r)
		}
		checkFields(all)
		return all
	})
}

func declare(prog *program.Program, variable *types.Var, syntax *program.Field, written *tag.Tag, r release) *fieldDecl {
	d := &fieldDecl{Field: declared.Field{Var: variable, Syntax: syntax, Tag: written}, goType: program.Indirect(variable.Type())}
	if d.release, d.fieldFindings = r, noFindings; !variable.Exported() {
		return d
	}
	d.own = slices.DeleteFunc(readSettings(written.Options, ";"), r.lacksOption)
	d.notNull, d.unique, d.comment = d.own.on("NOT NULL", "NOTNULL"), d.own.on("UNIQUE"), d.own.get("COMMENT")

	if d.valuer = valueMethod(prog, d.goType); d.valuer != nil {
		d.valuerSpan = declared.MethodName(prog, d.valuer)
	}
	d.fieldType = fieldTypeOf(prog, d.goType, d.valuer)
	if declaring := method(d.goType, "GormDBDataType", 2, 1); declaring != nil {
		d.dbType = new(evaluate.Of(prog, declaring))
		for _, s := range d.own {
			s.option.Reported = s.option.Reported || s.option.Spec == nil && d.dbType.ReadsSetting(s.key)
		}
	}
	all := d.allSettings()
	d.readType(all)
	d.readPermissions(all)
	d.holdsNull = d.optional(prog)
	if d.fallback = readDefault(all.get("DEFAULT"), d.kind); d.kind == gormschema.Time && !r.has(timeDefaults) {
		d.fallback = columnDefault{text: d.fallback.text}
	}

	promoted := variable.Embedded() && d.valuer == nil && d.permitted() &&
		(d.initial.portable != gormschema.Time || !r.has(embeddedTimes)) && d.initial.portable != gormschema.Bytes
	d.embeds = (promoted || all.has("EMBEDDED")) && (d.kind == "" || d.isStruct || d.kind == gormschema.Bytes)
	written.MoveTo(d.place())
	return d
}

func (d *fieldDecl) allSettings() settings {
	if len(d.inherited) == 0 {
		return d.own
	}
	return slices.Concat(d.inherited, d.own)
}

func (d *fieldDecl) readType(all settings) {
	t := d.kind
	d.serializer = cmp.Or(all.get("JSON"), all.get("SERIALIZER"))
	if (d.encodes || d.serializer != "") && (t == "" || t == gormschema.Bytes) {
		t = gormschema.String
	}
	if d.declares {
		t = d.ownType
	}
	d.initial = columnType{dataType: t, portable: t}
	if written := all.find("TYPE"); written != nil {
		d.initial.dataType = dataType(written.value)
		if lower := dataType(strings.ToLower(written.value)); isPortable(lower) {
			d.initial.dataType = lower
		}
	}
	if written := all.find("SIZE"); written != nil {
		var err error
		if d.initial.size, err = strconv.Atoi(written.value); err != nil {
			d.initial.size = -1
		}
	}
	d.initial.size = cmp.Or(d.initial.size, d.bits)
	d.precision, d.scale = number(all.get("PRECISION"), 0), number(all.get("SCALE"), 0)
}

func number(text string, otherwise int) int {
	if text == "" {
		return otherwise
	}
	if n, err := strconv.Atoi(text); err == nil {
		return n
	}
	return otherwise
}

func (d *fieldDecl) readPermissions(all settings) {
	ignore := strings.ToLower(strings.TrimSpace(all.get("-")))
	used := ignore != "-" && ignore != "all"
	d.creatable, d.updatable, d.readable = used, used, used
	d.skipsMigration = ignore == "all" || ignore == "migration"
	if !used {
		d.initial.dataType = ""
	}
	if read := all.find("->"); read != nil {
		d.creatable, d.updatable, d.readable = false, false, !strings.EqualFold(read.value, "false")
	}
	if write := all.find("<-"); write != nil {
		always := write.value == "<-"
		d.creatable, d.updatable = always || strings.Contains(write.value, "create"), always || strings.Contains(write.value, "update")
	}
}

func (d *fieldDecl) name() string { return d.Var.Name() }

func (d *fieldDecl) permitted() bool { return d.creatable || d.updatable || d.readable }

func (d *fieldDecl) taggedKey() bool { return d.own.on("PRIMARYKEY", "PRIMARY_KEY") }

// untyped reports whether GORM has no column type for the field, and so takes it for a relation.
func (d *fieldDecl) untyped() bool {
	return d.initial.dataType == "" && (d.initial.portable == "" || !d.release.has(typedWithoutColumn)) && d.permitted() && !d.embeds
}

// relationshipOptions show that a field was meant to be a relation.
var relationshipOptions = []string{"FOREIGNKEY", "REFERENCES", "MANY2MANY", "POLYMORPHIC", "POLYMORPHICID", "BELONGSTO", "CONSTRAINT"}

func (d *fieldDecl) meantAsRelationship() bool {
	return slices.ContainsFunc(relationshipOptions, d.own.has)
}

// mayBeColumn reports whether a field of an unknown type is best shown as a column.
func (d *fieldDecl) mayBeColumn() bool {
	return d.unknown && d.untyped() && !isSlice(d.goType) && !d.meantAsRelationship()
}

func (d *fieldDecl) place() tag.Place {
	switch {
	case !d.permitted() || d.unknown:
		return onAnyField
	case d.embeds:
		return onEmbedded
	case d.untyped() && elementStruct(d.goType) != nil:
		return onRelationship
	}
	return onColumn
}

// optional reports whether the field can be written as NULL.
func (d *fieldDecl) optional(prog *program.Program) bool {
	switch d.Var.Type().Underlying().(type) {
	case *types.Pointer, *types.Interface:
		return true
	case *types.Slice, *types.Map:
		if d.valuer == nil {
			return true
		}
	}
	if d.valuer == nil {
		return false
	}
	kinds, complete := evaluate.Of(prog, d.valuer).Kinds()
	return !complete || slices.Contains(kinds, evaluate.KindNil)
}

// at returns the first of some options that the field has, or else its name.
func (d *fieldDecl) at(keys ...string) source.Span { return d.own.span(keys...).Or(d.Syntax.Name) }

// typeName spells the field's type as it was written.
func (d *fieldDecl) typeName() string {
	return program.TypeString(d.Var.Type(), d.Var.Pkg())
}
