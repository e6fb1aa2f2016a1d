package query

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/orms/mapped"
	"github.com/ormls/ormls/internal/schema"
)

// A source is one occurrence of a model or a selectable in a FROM clause.
type source struct {
	scope
	from    []string // the first relation, and then each join
	filter  string   // keeps the rows of a single-table child
	outputs []output
	eager   []eagerLoad
}

// An output is a value that a source can give.
type output struct {
	attribute
	sql   string
	label string
}

// An eagerLoad is a relationship with lazy:joined.
type eagerLoad struct {
	selector string
	field    *schema.Field
}

// operand returns the source in a form that can follow JOIN.
func (s *source) operand() string {
	if len(s.from) > 1 {
		return "(" + strings.Join(s.from, " ") + ")"
	}
	return s.from[0]
}

func joinClause(outer bool, right, on string) string {
	if outer {
		return "LEFT OUTER JOIN " + right + " ON " + on
	}
	return "JOIN " + right + " ON " + on
}

// A naming says whether relations go by their own names or by numbered aliases.
type naming bool

const (
	ownNames naming = false
	aliased  naming = true
)

func (b *builder) table(table *schema.Table, naming naming) *source {
	if table == nil {
		return nil
	}
	b.tables++
	from := b.d.Qualify(table.Schema, table.Name)
	r := &relation{schema: table.Schema, name: table.Name, columns: table.Columns, qualifier: from}
	switch {
	case b.template != nil:
		from, r.spell = b.template.name("@"+TableName(table)), b.template.columns()
	case naming == aliased:
		r.qualifier = b.d.Quote(b.aliases.numbered(table.Name))
		from += " AS " + r.qualifier
	default:
		b.aliases.reserve(table.Name)
	}
	return &source{scope: scope{r}, from: []string{from}}
}

// alias returns the name of a subquery.
func (b *builder) alias(name string, naming naming) string {
	if naming == aliased {
		return b.d.Quote(b.aliases.numbered(name))
	}
	return b.d.Quote(b.aliases.claim(b.d.Shorten(name)))
}

// model returns everything that a SELECT of a model reads, or nil when a mistake leaves it no rows.
func (b *builder) model(model *schema.Model, naming naming) *source {
	if isUnion(model) {
		return b.union(model, naming)
	}
	return b.hierarchy(model, model.WithPolymorphic, naming)
}

// hierarchy joins a model's table to those of its ancestors, and if asked to those of its descendants.
func (b *builder) hierarchy(model *schema.Model, withDescendants bool, naming naming) *source {
	models := lineage(model)
	inherited := len(models)
	if withDescendants {
		models = append(models, descendants(model, false)...)
	}
	s := b.own(models[0], naming)
	if s == nil {
		return nil
	}
	for i, m := range models {
		if m.Incomplete {
			b.note("columns may be missing, because part of %s could not be read", m.Name())
		}
		if i == 0 || m.Inheritance != schema.JoinedTable {
			continue
		}
		child := b.own(m, naming)
		if child == nil {
			continue
		}
		s.scope = append(s.scope, child.scope...)
		s.from = append(s.from, joinClause(i >= inherited, child.operand(), b.condition(m.InheritJoin, s.scope)))
	}
	b.addOutputs(s, model, models[:inherited], "")
	for _, m := range models[inherited:] {
		b.addOutputs(s, m, []*schema.Model{m}, "("+m.Name()+").")
	}
	s.filter = and(s.filter, b.discriminate(model, s.scope))
	return s
}

// own returns what a model maps besides its parent's: a table or a selectable.
func (b *builder) own(model *schema.Model, naming naming) *source {
	if model.From != nil {
		return b.selectable(model.From, naming)
	}
	return b.table(model.Table, naming)
}

// addOutputs adds the values and the joined relationships that some models declare for one of them.
func (b *builder) addOutputs(s *source, model *schema.Model, declarers []*schema.Model, prefix string) {
	for _, a := range attributes(declarers) {
		o := output{attribute: a, label: mapped.SnakeCase(a.field.Name)}
		o.selector = prefix + a.selector
		switch {
		case a.column != nil:
			o.sql, o.label = s.reference(a.column, b.d), a.column.Name
		case !shadowed(a.field, model):
			o.sql = b.value(a.field, s.scope)
		}
		if o.sql != "" {
			s.outputs = append(s.outputs, o)
		}
	}
	s.addEagerLoads(model, declarers, prefix)
}

func (s *source) addEagerLoads(model *schema.Model, declarers []*schema.Model, prefix string) {
	for _, field := range relationships(model, declarers) {
		if field.Relationship.Lazy == "joined" {
			s.eager = append(s.eager, eagerLoad{prefix + selectorOf(field), field})
		}
	}
}

// value returns a column's or an expression's field as SQL, or nothing when it is neither.
func (b *builder) value(field *schema.Field, in scope) string {
	for field != nil && field.Synonym != nil {
		field = field.Synonym
	}
	switch {
	case field == nil:
		return ""
	case field.Expression != "":
		b.noteConcatenation(field)
		return parenthesize(in.of(ownerOf(field)).qualify(field.Expression, b.d))
	}
	for _, column := range field.Columns {
		if sql := in.reference(column, b.d); sql != "" {
			return sql
		}
	}
	return ""
}

// of returns the scope with a model's own tables last, so that they get its bare names.
func (s scope) of(model *schema.Model) scope {
	ordered := slices.Clone(s)
	for _, m := range lineage(model) {
		for _, r := range s {
			if m.Table != nil && r.name == m.Table.Name && r.schema == m.Table.Schema {
				ordered = append(ordered, r)
			}
		}
	}
	return ordered
}

// discriminate returns the condition that picks a single-table child's rows from its table.
func (b *builder) discriminate(model *schema.Model, in scope) string {
	if model.Inheritance != schema.SingleTable {
		return ""
	}
	discriminator := b.value(model.Discriminator, in)
	if discriminator == "" {
		b.note("the hierarchy of %s has no discriminator, so this takes every row of its table", model.Name())
		return ""
	}
	var identities []string
	for _, m := range append([]*schema.Model{model}, descendants(model, false)...) {
		if m.HasIdentity && !m.PolymorphicAbstract {
			identities = append(identities, identity(m, model.Discriminator, b.d))
		}
	}
	if len(identities) == 0 {
		b.note("neither %s nor a descendant has a polymorphic_identity, so no row is one", model.Name())
		return never
	}
	return list(discriminator+" IN (", identities) + ")"
}

const never = "1 <> 1"

// condition returns the ON clause of a join whose two sides have no table in common.
func (b *builder) condition(on schema.Condition, in scope) string {
	if on.SQL != "" {
		return in.qualify(on.SQL, b.d)
	}
	spell := func(column *schema.Column) string { return in.reference(column, b.d) }
	return b.equate(on.Pairs, spell, spell)
}

func (b *builder) equate(pairs []schema.Pair, left, right func(*schema.Column) string) string {
	var terms []string
	for _, pair := range pairs {
		if pair.Left == nil || pair.Right == nil {
			break
		}
		if l, r := left(pair.Left), right(pair.Right); l != "" && r != "" {
			terms = append(terms, l+" = "+r)
		}
	}
	if len(terms) == 0 || len(terms) < len(pairs) {
		b.note("a join is not known, so %s stands in for it", never)
		return never
	}
	return and(terms...)
}
