package query

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

// The names that SQLAlchemy gives to the union of a concrete hierarchy and to its discriminator.
const (
	unionName         = "pjoin"
	discriminatorName = "type"
)

// isUnion reports whether a model is selected as the UNION ALL of a concrete hierarchy.
func isUnion(model *schema.Model) bool {
	return model.AbstractConcrete || model.WithPolymorphic && slices.ContainsFunc(descendants(model, true), isConcrete)
}

func isConcrete(model *schema.Model) bool { return model.Inheritance == schema.ConcreteTable }

// A branch is one SELECT of a union.
type branch struct {
	*source
	model  *schema.Model
	values map[*slot]string
}

// A slot is one column of a union.
type slot struct {
	output // from the first branch that has it
}

type union struct {
	*builder
	top      *schema.Model
	branches []branch
	slots    []*slot
	byName   map[string][]*slot
	labels   names
	columns  map[*schema.Column]string // the label of each
}

func (b *builder) union(top *schema.Model, naming naming) *source {
	u := &union{builder: b, top: top, byName: map[string][]*slot{}, labels: names{d: b.d}, columns: map[*schema.Column]string{}}
	tables := b.tables
	for _, model := range append([]*schema.Model{top}, descendants(top, true)...) {
		if !model.AbstractConcrete && (model == top || isConcrete(model)) {
			u.addBranch(model)
		}
	}
	if len(u.branches) == 0 {
		return nil
	}
	b.tables = tables + 1
	u.addDiscriminator()

	qualifier := b.alias(unionName, naming)
	s := &source{from: []string{nest(u.text()) + " AS " + qualifier}}
	whole := &relation{name: unionName, qualifier: qualifier, labels: u.columns}
	for _, slot := range u.slots {
		o := slot.output
		o.sql = qualifier + "." + b.d.Quote(o.label)
		s.outputs = append(s.outputs, o)
		if o.column != nil {
			whole.columns = append(whole.columns, o.column)
		}
	}
	for _, branch := range u.branches {
		for _, r := range branch.scope {
			s.scope = append(s.scope, &relation{schema: r.schema, name: r.name, columns: r.columns, qualifier: qualifier, labels: u.columns})
		}
	}
	s.scope = append(s.scope, whole)
	if u.branches[0].model == top {
		s.eager = u.branches[0].eager
	} else {
		s.addEagerLoads(top, []*schema.Model{top}, "") // a root with no table has no branch for its own
	}
	return s
}

func (u *union) addBranch(model *schema.Model) {
	s := u.hierarchy(model, true, ownNames)
	if s == nil {
		return
	}
	next := branch{s, model, map[*slot]string{}}
	for _, o := range s.outputs {
		candidates := u.byName[fold(o.label)]
		i := slices.IndexFunc(candidates, func(c *slot) bool {
			return (next.values[c] == "" || next.values[c] == o.sql) && u.compatible(c.column, o.column)
		})
		if i < 0 {
			i, candidates = len(candidates), append(candidates, u.addSlot(o, model))
			u.byName[fold(o.label)] = candidates
		}
		next.values[candidates[i]] = o.sql
		if o.column != nil {
			u.columns[o.column] = candidates[i].label
		}
	}
	u.branches = append(u.branches, next)
}

func (u *union) addSlot(o output, model *schema.Model) *slot {
	o.label = u.labels.claim(o.label)
	shared := model == u.top || slices.ContainsFunc(u.top.Fields, func(f *schema.Field) bool { return f.Name == o.field.Name })
	if !shared && !strings.HasPrefix(o.selector, "(") {
		o.selector = "(" + model.Name() + ")." + o.selector
	}
	u.slots = append(u.slots, &slot{o})
	return u.slots[len(u.slots)-1]
}

// compatible reports whether the database can put two columns in one column of a union.
func (u *union) compatible(a, b *schema.Column) bool {
	if a == nil || b == nil || u.d != dialect.PostgreSQL && u.d != dialect.MSSQL {
		return true
	}
	first, second := sqltype.Of(a.Type, u.d), sqltype.Of(b.Type, u.d)
	if first == nil || second == nil || first.SQL(u.d) == second.SQL(u.d) {
		return true
	}
	family := first.Family()
	return family == second.Family() && (family == sqltype.Integer || family == sqltype.Decimal || family == sqltype.Float || family == sqltype.Text)
}

// addDiscriminator has each branch say which model its rows are: in the hierarchy's own
// discriminator where there is one, and otherwise in a column of the union's.
func (u *union) addDiscriminator() {
	i := slices.IndexFunc(u.slots, func(s *slot) bool {
		return u.top.Discriminator != nil && s.field.Name == u.top.Discriminator.Name
	})
	if i < 0 {
		i = len(u.slots)
		u.slots = append(u.slots, &slot{output{attribute: attribute{selector: Identity}, label: u.labels.claim(discriminatorName)}})
	}
	for _, branch := range u.branches {
		switch model := branch.model; {
		case branch.values[u.slots[i]] != "":
		case model.HasIdentity && u.slots[i].field != nil:
			branch.values[u.slots[i]] = identity(model, u.top.Discriminator, u.d)
		case u.slots[i].field == nil:
			branch.values[u.slots[i]] = u.d.Literal(cmp.Or(model.Identity, model.Name()))
		}
	}
}

func (u *union) text() string {
	selects := make([]string, len(u.branches))
	for i, branch := range u.branches {
		items := make([]string, len(u.slots))
		for j, slot := range u.slots {
			items[j] = labelled(cmp.Or(branch.values[slot], u.null(slot.column)), slot.label, u.d)
		}
		selects[i] = lines(selectList(items), "FROM "+lines(branch.from...), clause("WHERE", branch.filter))
	}
	return strings.Join(selects, "\nUNION ALL\n")
}

// null returns the NULL of a branch that lacks a column. PostgreSQL would take two bare ones for
// text; MySQL needs no cast, and has none to most types.
func (u *union) null(column *schema.Column) string {
	if column == nil || u.d == dialect.MySQL {
		return "NULL"
	}
	t := sqltype.Of(column.Type, u.d)
	if t == nil || t.Unsupported(u.d) != "" {
		return "NULL"
	}
	return "CAST(NULL AS " + t.Uncollated(u.d) + ")"
}
