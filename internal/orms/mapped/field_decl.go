package mapped

import (
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source"
)

// A declKind is what a field is, judged by its type and its tag alone.
type declKind uint8

const (
	plainDecl        declKind = iota // neither Mapped nor tagged
	excludedDecl                     // orm:"-"
	valueDecl                        // a column or another attribute
	relationshipDecl                 // a Mapped that holds models
	directiveDecl                    // a constraint, a type map entry or From
	markerDecl                       // an embedded orm.Base, Table, Join, OuterJoin, Select or Extends
	baseDecl                         // an embedded struct that reaches orm.Base
	mixinDecl                        // another embedded struct
	unknownDecl                      // an embedded type that could not be resolved
)

// A fieldDecl is one field as its struct declares it.
type fieldDecl struct {
	variable *types.Var
	syntax   *program.Field
	tag      *tag.Tag
	options  options // its tag, then its templates'
	is       declKind
	kind     schema.FieldKind

	marker    string // the name of its type, if that is of package orm
	arguments *types.TypeList
	inner     *types.Named // the embedded struct, or the relationship's target

	wrapped   bool       // it is a Mapped or a template
	value     types.Type // T of Mapped[T]; nil for an orm.Column
	valueSpan source.Span
	bare      types.Type // value without its optional wrapper
	optional  bool
	snakeName string
	declared  declaredType
}

var markerPlaces = map[string]tag.Place{
	"Base": tag.OnModel, "Table": tag.OnTable, "Join": tag.OnJoin, "OuterJoin": tag.OnJoin, "Select": tag.OnSelect, "Extends": tag.OnEmbedded,
}

var directivePlaces = map[string]tag.Place{
	"TypeMap": tag.OnTypeMap, "PrimaryKey": tag.OnPrimaryKey, "Unique": tag.OnUnique, "Index": tag.OnIndex,
	"Check": tag.OnCheck, "ForeignKey": tag.OnForeignKey, "From": tag.OnEmbedded,
}

func (d *fieldDecl) read(prog *program.Program, variable *types.Var) {
	d.variable, d.syntax, d.snakeName = variable, prog.Field(variable), SnakeCase(variable.Name())
	d.tag = Grammar.Parse(d.syntax.Type, d.syntax.Tag, tag.OnColumn)
	d.options = options{d.tag}
	d.marker, d.arguments = markerOf(variable.Type())
	d.readValue(prog)

	place, embedded := tag.OnColumn, variable.Embedded()
	inner, _ := structOf(variable.Type())
	switch {
	case d.tag.Option("-") != nil:
		d.is, place = excludedDecl, tag.Anywhere
	case directivePlaces[d.marker] != 0:
		d.is, place = directiveDecl, directivePlaces[d.marker]
	case embedded && markerPlaces[d.marker] != 0:
		d.is, place = markerDecl, markerPlaces[d.marker]
	case embedded && inner == nil && program.Unknown(variable.Type()):
		d.is, place = unknownDecl, tag.OnModel
	case embedded && rooted(variable.Type()):
		d.is, place, d.inner = baseDecl, tag.OnModel, inner
	case embedded && inner != nil && !d.wrapped && d.marker == "" && !d.isTaggedValue():
		d.is, place, d.inner = mixinDecl, tag.OnEmbedded, inner
	case d.wrapped || d.tag.Present || d.marker == "Column":
		d.is = valueDecl
		place = d.readTarget()
	}
	d.tag.MoveTo(place)
	d.kind = kindOf(d)
}

func kindOf(d *fieldDecl) schema.FieldKind {
	switch d.is {
	case plainDecl, excludedDecl:
		return schema.IgnoredField
	case directiveDecl:
		return schema.DirectiveField
	case markerDecl, baseDecl, mixinDecl, unknownDecl:
		return schema.EmbeddedField
	}
	switch {
	case !d.variable.Exported():
		return schema.IgnoredField
	case d.is == relationshipDecl:
		return schema.RelationshipField
	case d.options.has("expr"):
		return schema.ExpressionField
	case d.options.has("synonym"):
		return schema.SynonymField
	case d.options.has("composite") && d.options.value("composite").S != "false":
		return schema.CompositeField
	}
	return schema.ColumnField
}

// isTaggedValue tells an embedded time.Time with column options from a mixin.
func (d *fieldDecl) isTaggedValue() bool {
	_, body := structOf(d.variable.Type())
	return !usesORM(body) && slices.ContainsFunc(d.tag.Options, func(o tag.Option) bool {
		return o.Spec != nil && o.Spec.Places&tag.OnColumn != 0
	})
}

// readValue finds the type of the field's value, and the options of its templates.
func (d *fieldDecl) readValue(prog *program.Program) {
	d.value, d.valueSpan = d.variable.Type(), d.syntax.Type
	path := templatePath(d.value)
	switch {
	case d.marker == "Column":
		d.value, d.valueSpan = nil, source.Span{}
		return
	case d.marker == "Mapped" && d.arguments.Len() == 1:
		d.wrapped, d.value = true, d.arguments.At(0)
	case path != nil && !rooted(d.value):
		for _, field := range path {
			syntax := prog.Field(field)
			d.options = append(d.options, Grammar.Parse(syntax.Type, syntax.Tag, tag.OnColumn))
		}
		if _, arguments := markerOf(path[len(path)-1].Type()); arguments.Len() == 1 {
			d.wrapped, d.value = true, arguments.At(0)
		}
	}
	if d.wrapped {
		d.valueSpan = source.Span{}
		written, ok := d.variable.Type().(interface{ TypeArgs() *types.TypeList })
		if ok && written.TypeArgs().Len() == 1 && types.Identical(written.TypeArgs().At(0), d.value) {
			d.valueSpan = argumentSpan(d.syntax.Type)
		}
	}
	d.bare, d.optional = unwrapOptional(d.value)
}

// readTarget makes the field a relationship if it holds models, and returns the place of its tag.
func (d *fieldDecl) readTarget() tag.Place {
	if d.value == nil {
		return tag.OnColumn
	}
	if undecided(d.value) {
		return tag.OnColumn | tag.OnRelationship
	}
	element, _ := elementOf(d.value)
	if !rooted(element) && !mayBeRooted(element) || d.options.has("type") || d.options.has("synonym") || d.options.has("composite") {
		return tag.OnColumn
	}
	if _, isPointer := element.(*types.Pointer); !isPointer || !d.wrapped {
		return tag.OnColumn | tag.OnRelationship // a relationship was meant; unmapped-type says how to write it
	}
	d.is = relationshipDecl
	d.inner, _ = structOf(element)
	for _, template := range d.options[1:] {
		template.MoveTo(tag.OnRelationship)
	}
	return tag.OnRelationship
}

// argument returns a marker's type argument, or an invalid type.
func (d *fieldDecl) argument() types.Type { return argumentAt(d.arguments, 0) }

func argumentAt(arguments *types.TypeList, i int) types.Type {
	if i < arguments.Len() {
		return arguments.At(i)
	}
	return types.Typ[types.Invalid]
}
