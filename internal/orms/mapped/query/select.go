package query

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// maxTables is the most that MySQL joins in one SELECT. It also ends the eager loads of a web of
// relationships, whose paths can be too many to count.
const maxTables = 61

// A selection is a SELECT in the making.
type selection struct {
	*builder
	items, from, orderBy []string
	labels               names
	selected             map[string]bool // the items' SQL, and the results
	deferred             []string
	keys                 []output // by which a selectin load picks its owners
}

func newSelection(kind Kind, model *schema.Model, d dialect.Dialect) *selection {
	return &selection{builder: newBuilder(kind, model, d), labels: names{d: d}, selected: map[string]bool{}}
}

func selectModel(model *schema.Model, d dialect.Dialect) (Statement, bool) {
	q := newSelection(Select, model, d)
	s := q.model(model, ownNames)
	if s == nil {
		return Statement{}, false
	}
	q.from, q.orderBy = s.from, q.order(s, model.OrderBy)
	q.load(s, "", nil)
	return q.finish(s.filter), true
}

func (q *selection) finish(where string) Statement {
	if len(q.deferred) > 0 {
		q.note("deferred, and so left out: %s", strings.Join(q.deferred, ", "))
	}
	return q.builder.finish(selectList(q.items), "FROM "+lines(q.from...), clause("WHERE", where), list("ORDER BY ", q.orderBy))
}

// load selects a source's values, and joins the relationships that come with it. path has those
// that led to it.
func (q *selection) load(s *source, prefix string, path []*schema.Field) {
	for _, o := range s.outputs {
		switch {
		case o.field == nil || !o.deferred():
			if !q.selected[o.sql] || o.column == nil {
				q.add(o.sql, o.label, prefix+o.selector)
			}
		case o.field.DeferredGroup != "":
			q.deferred = append(q.deferred, prefix+o.selector+" (group "+o.field.DeferredGroup+")")
		default:
			q.deferred = append(q.deferred, prefix+o.selector)
		}
	}
	for _, eager := range s.eager {
		q.joinEagerly(s, prefix+eager.selector, append(slices.Clip(path), eager.field))
	}
}

func (q *selection) add(sql, label, result string) {
	if q.selected[result] {
		result = Unused
	}
	q.selected[sql], q.selected[result] = true, true
	q.items = append(q.items, labelled(sql, q.labels.claim(label), q.d))
	q.Results = append(q.Results, result)
}

// labelled returns an item of a select list.
func labelled(sql, label string, d dialect.Dialect) string {
	if quoted := d.Quote(label); !strings.HasSuffix(sql, "."+quoted) {
		return sql + " AS " + quoted
	}
	return sql
}

// joinEagerly joins the last relationship of a path. As in SQLAlchemy, a path never leads back to a
// model that is on it.
func (q *selection) joinEagerly(owner *source, selector string, path []*schema.Field) {
	field := path[len(path)-1]
	r := field.Relationship
	leadsBack := slices.Contains(path[:len(path)-1], field) ||
		slices.ContainsFunc(path, func(f *schema.Field) bool { return isA(ownerOf(f), r.Target) })
	// The owner of a collection that is being loaded is at hand.
	atHand := len(path) == 1 && q.Field != nil && q.Field.Relationship.Back == field && r.Direction == schema.ManyToOne
	if !resolved(r) || leadsBack || atHand {
		return
	}
	if q.tables >= maxTables {
		q.note("some lazy:joined relationships are left out, because they would join more than %d tables", maxTables)
		return
	}
	l := q.link(field, aliased)
	if l == nil {
		return
	}
	on := l.on(func(column *schema.Column) string { return owner.reference(column, q.d) }, owner.scope)
	q.from = append(q.from, joinClause(true, l.operand(), on))
	q.orderBy = append(q.orderBy, l.order()...)
	q.load(l.target, selector+".", path)
}

// noteConcatenation warns of the one operator that runs in another dialect and means something else.
func (b *builder) noteConcatenation(field *schema.Field) {
	if b.d == dialect.MySQL && slices.ContainsFunc(sqltext.Tokens(field.Expression), func(t sqltext.Token) bool { return t.Is("||") }) {
		b.note("MySQL reads the || of %s as OR, unless sql_mode has PIPES_AS_CONCAT", field.Name)
	}
}
