package query

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/ormls/ormls/internal/orms/mapped"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// A template is SQL for the runtime, which quotes and aliases the names; package orm/mapping has the syntax.
// Until it is finished, each name stands in the text as one word.
type template struct {
	names []string
	sigil string // of the side that is being built
}

var (
	standIn     = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile("\uE000[0-9]+\uE001") })
	nameEscapes = strings.NewReplacer(`\`, `\\`, `.`, `\.`, `{`, `\{`, `}`, `\}`)
	textEscapes = strings.NewReplacer(`\`, `\\`, `{`, `\{`)
)

// Escape returns one part of a name as the runtime spells it.
func Escape(name string) string {
	if name = nameEscapes.Replace(name); name != "" && strings.IndexByte(">~@=:", name[0]) >= 0 {
		return `\` + name
	}
	return name
}

// QualifiedName returns the name of a table or a type as the runtime spells it.
func QualifiedName(schemaName, name string) string {
	return join(".", Escape(schemaName), Escape(name))
}

// TableName returns a table's name as the runtime spells it.
func TableName(table *schema.Table) string { return QualifiedName(table.Schema, table.Name) }

// ColumnName returns the name of a table's or a subquery's column as the runtime spells it.
func ColumnName(column *schema.Column) string {
	if column.Table == nil {
		return QualifiedName(mapped.SnakeCase(column.Field.Model.Name()), column.Name)
	}
	return TableName(column.Table) + "." + Escape(column.Name)
}

func (t *template) name(text string) string {
	t.names = append(t.names, text)
	return "\uE000" + strconv.Itoa(len(t.names)-1) + "\uE001"
}

// columns returns what spells the columns of the side that is being built.
func (t *template) columns() func(*schema.Column) string {
	sigil := t.sigil
	return func(column *schema.Column) string { return t.name(sigil + ColumnName(column)) }
}

func (t *template) finish(sql string) string {
	return standIn().ReplaceAllStringFunc(textEscapes.Replace(sql), func(word string) string {
		if n, err := strconv.Atoi(strings.Trim(word, "\uE000\uE001")); err == nil && n < len(t.names) {
			return "{" + t.names[n] + "}"
		}
		return word
	})
}

// newTemplateBuilder writes the literals that all the runtime's databases take.
func newTemplateBuilder(model *schema.Model) *builder {
	b := newBuilder(Select, model, dialect.PostgreSQL)
	b.template = &template{}
	return b
}

// templateSide returns the tables of a model. Those of its first descendant stand for an abstract_concrete one.
func (b *builder) templateSide(model *schema.Model, sigil string) *source {
	b.template.sigil = sigil
	if s := b.hierarchy(Representative(model), false, ownNames); s != nil {
		return s
	}
	return &source{}
}

// Representative returns the model itself, or for an abstract_concrete one its first descendant with a table.
func Representative(model *schema.Model) *schema.Model {
	for model.AbstractConcrete && len(model.Children) > 0 {
		model = model.Children[0]
	}
	return model
}

// Storage is what the runtime needs to know of the tables that one model adds to its parent's.
type Storage struct {
	From, Filter, On string // templates
	Joins            bool   // From is a join
	Tables           []WrittenTable
}

// A WrittenTable is one in which a model's objects have a row.
type WrittenTable struct {
	*schema.Table
	Key       []*schema.Column
	Constants map[*schema.Column]any // the discriminators that no field holds
}

// StorageOf returns the pieces of a model's statements.
func StorageOf(model *schema.Model) Storage {
	var storage Storage
	if model.AbstractConcrete || model.Inheritance == schema.SingleTable {
		return storage
	}
	b := newTemplateBuilder(model)
	if own := b.own(model, ownNames); own != nil {
		storage.From, storage.Filter, storage.Joins = b.template.finish(strings.Join(own.from, " ")), b.template.finish(own.filter), len(own.from) > 1
	}
	if model.InheritJoin.SQL != "" {
		storage.On = b.template.finish(b.condition(model.InheritJoin, b.templateSide(model, "").scope))
	}
	var inherited []*written
	if model.Inheritance == schema.JoinedTable {
		inherited = writtenTables(model.Parent, b.d)
	}
	for _, t := range writtenTables(model, b.d) {
		if slices.ContainsFunc(inherited, func(other *written) bool { return other.table == t.table }) {
			continue
		}
		constants := map[*schema.Column]any{}
		for _, column := range t.columns {
			if t.selectors[column] == "" {
				constants[column] = literalValue(t.identities[column])
			}
		}
		storage.Tables = append(storage.Tables, WrittenTable{t.table, t.key, constants})
	}
	return storage
}

// IdentityOf returns a model's polymorphic identity as its discriminator stores it: a string, an int64, a bool or nil.
func IdentityOf(model *schema.Model) any {
	if !model.HasIdentity {
		return nil
	}
	return literalValue(identity(model, model.Discriminator, dialect.PostgreSQL))
}

func literalValue(literal string) any {
	if number, err := strconv.ParseInt(literal, 10, 64); err == nil {
		return number
	}
	if literal == "true" || literal == "false" {
		return literal == "true"
	}
	return mapped.Unquote(literal)
}

// ExpressionTemplate returns the SQL of an expression's field.
func ExpressionTemplate(field *schema.Field) string {
	b := newTemplateBuilder(ownerOf(field))
	return b.template.finish(b.value(field, b.templateSide(ownerOf(field), "").scope))
}

// JoinTemplates returns the conditions of a relationship. Each is empty when its pairs of columns say everything.
func JoinTemplates(field *schema.Field) (primary, secondary string) {
	r, b := field.Relationship, newTemplateBuilder(ownerOf(field))
	owner, target := b.templateSide(ownerOf(field), ""), b.templateSide(r.Target, ">")
	target.filter = "" // the runtime knows which descendants are linked
	l := &link{b: b, field: field, target: target, near: target.scope}
	if b.template.sigil = "~"; r.Secondary != nil {
		l.near = b.table(r.Secondary, ownNames).scope
	}
	if r.Join.SQL != "" {
		primary = l.on(func(column *schema.Column) string { return owner.reference(column, b.d) }, owner.scope)
	}
	if r.SecondaryJoin.SQL != "" {
		// A table that both sides have is the target's here.
		others := slices.DeleteFunc(slices.Clone(owner.scope), func(own *relation) bool {
			return slices.ContainsFunc(target.scope, func(theirs *relation) bool { return theirs.schema == own.schema && theirs.name == own.name })
		})
		secondary = b.condition(r.SecondaryJoin, slices.Concat(others, target.scope, l.near))
	}
	return b.template.finish(primary), b.template.finish(secondary)
}
