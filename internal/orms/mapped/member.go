package mapped

import (
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source"
)

// A form is what a field is, judged by its type and its tag alone.
type form uint8

const (
	plainForm        form = iota // neither Mapped nor tagged
	excludedForm                 // orm:"-"
	valueForm                    // a column or another attribute
	relationshipForm             // a Mapped that holds models
	directiveForm                // a constraint, a type map entry or From
	markerForm                   // an embedded orm.Base, Table, Join, OuterJoin, Select or Extends
	baseForm                     // an embedded struct that reaches orm.Base
	mixinForm                    // another embedded struct
	unknownForm                  // an embedded type that could not be resolved
)

// A member is one field of a layout.
type member struct {
	variable *types.Var
	syntax   *program.Field
	tag      *tag.Tag
	options  options // its tag, then its templates'
	form     form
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

func (m *member) read(prog *program.Program, variable *types.Var) {
	m.variable, m.syntax, m.snakeName = variable, prog.Field(variable), SnakeCase(variable.Name())
	m.tag = Grammar.Parse(m.syntax.Type, m.syntax.Tag, tag.OnColumn)
	m.options = options{m.tag}
	m.marker, m.arguments = markerOf(variable.Type())
	m.readValue(prog)

	place, embedded := tag.OnColumn, variable.Embedded()
	inner, _ := structOf(variable.Type())
	switch {
	case m.tag.Option("-") != nil:
		m.form, place = excludedForm, tag.Anywhere
	case directivePlaces[m.marker] != 0:
		m.form, place = directiveForm, directivePlaces[m.marker]
	case embedded && markerPlaces[m.marker] != 0:
		m.form, place = markerForm, markerPlaces[m.marker]
	case embedded && inner == nil && program.Unknown(variable.Type()):
		m.form, place = unknownForm, tag.OnModel
	case embedded && rooted(variable.Type()):
		m.form, place, m.inner = baseForm, tag.OnModel, inner
	case embedded && inner != nil && !m.wrapped && m.marker == "" && !m.isTaggedValue():
		m.form, place, m.inner = mixinForm, tag.OnEmbedded, inner
	case m.wrapped || m.tag.Present || m.marker == "Column":
		m.form = valueForm
		place = m.readTarget()
	}
	m.tag.MoveTo(place)
	m.kind = kindOf(m)
}

func kindOf(m *member) schema.FieldKind {
	switch m.form {
	case plainForm, excludedForm:
		return schema.IgnoredField
	case directiveForm:
		return schema.DirectiveField
	case markerForm, baseForm, mixinForm, unknownForm:
		return schema.EmbeddedField
	}
	switch {
	case !m.variable.Exported():
		return schema.IgnoredField
	case m.form == relationshipForm:
		return schema.RelationshipField
	case m.options.has("expr"):
		return schema.ExpressionField
	case m.options.has("synonym"):
		return schema.SynonymField
	case m.options.has("composite") && m.options.value("composite").S != "false":
		return schema.CompositeField
	}
	return schema.ColumnField
}

// isTaggedValue tells an embedded time.Time with column options from a mixin.
func (m *member) isTaggedValue() bool {
	_, body := structOf(m.variable.Type())
	return !usesORM(body) && slices.ContainsFunc(m.tag.Options, func(o tag.Option) bool {
		return o.Spec != nil && o.Spec.Places&tag.OnColumn != 0
	})
}

// readValue finds the type of the field's value, and the options of its templates.
func (m *member) readValue(prog *program.Program) {
	m.value, m.valueSpan = m.variable.Type(), m.syntax.Type
	path := templatePath(m.value)
	switch {
	case m.marker == "Column":
		m.value, m.valueSpan = nil, source.Span{}
		return
	case m.marker == "Mapped" && m.arguments.Len() == 1:
		m.wrapped, m.value = true, m.arguments.At(0)
	case path != nil && !rooted(m.value):
		for _, field := range path {
			syntax := prog.Field(field)
			m.options = append(m.options, Grammar.Parse(syntax.Type, syntax.Tag, tag.OnColumn))
		}
		if _, arguments := markerOf(path[len(path)-1].Type()); arguments.Len() == 1 {
			m.wrapped, m.value = true, arguments.At(0)
		}
	}
	if m.wrapped {
		m.valueSpan = source.Span{}
		written, ok := m.variable.Type().(interface{ TypeArgs() *types.TypeList })
		if ok && written.TypeArgs().Len() == 1 && types.Identical(written.TypeArgs().At(0), m.value) {
			m.valueSpan = argumentSpan(m.syntax.Type)
		}
	}
	m.bare, m.optional = unwrapOptional(m.value)
}

// readTarget makes the field a relationship if it holds models, and returns the place of its tag.
func (m *member) readTarget() tag.Place {
	if m.value == nil {
		return tag.OnColumn
	}
	if undecided(m.value) {
		return tag.OnColumn | tag.OnRelationship
	}
	element, _ := elementOf(m.value)
	if !rooted(element) && !mayBeRooted(element) || m.options.has("type") || m.options.has("synonym") || m.options.has("composite") {
		return tag.OnColumn
	}
	if _, isPointer := element.(*types.Pointer); !isPointer || !m.wrapped {
		return tag.OnColumn | tag.OnRelationship // a relationship was meant; unmapped-type says how to write it
	}
	m.form = relationshipForm
	m.inner, _ = structOf(element)
	for _, template := range m.options[1:] {
		template.MoveTo(tag.OnRelationship)
	}
	return tag.OnRelationship
}

// argument returns a marker's type argument, or an invalid type.
func (m *member) argument() types.Type { return argumentAt(m.arguments, 0) }

func argumentAt(arguments *types.TypeList, i int) types.Type {
	if i < arguments.Len() {
		return arguments.At(i)
	}
	return types.Typ[types.Invalid]
}
