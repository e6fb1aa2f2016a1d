package orm

import (
	"reflect"
	"slices"
	"strings"
)

// FromSQL takes the query's objects from a SELECT that the program wrote. The arguments are as for [SQL].
//
// A field is read from the result column that is labelled "table.column", or else just "column". The key and the discriminator
// must be there; one more statement reads whatever else is missing. A relationship that Load names as Joined is one that the
// SQL has joined: its labels are "table.column", or "name.column" after As, and it counts as filtered. [Columns] writes such labels.
//
//	orm.Query[Department](s).
//		FromSQL("SELECT d.*, ? FROM department d JOIN employee e ON e.department_id = d.id", orm.Columns[Employee]("e")).
//		Load(DepartmentFields.Staff.As("e").Joined())
func (q Selection[M]) FromSQL(text string, arguments ...any) Selection[M] {
	q.text = newFragment(text, arguments)
	return q
}

// Columns is an argument for [Selection.FromSQL]: the columns of a model, each with its label. alias is the name that
// the SQL gives the model's table or subquery. It is empty when the tables go by their own names.
func Columns[M any](alias string) AnyExpression {
	return expression{write: func(st *statement) *column {
		m, err := mapperOf(reflect.TypeFor[*M]())
		if err != nil {
			st.fail(err)
			return nil
		}
		o := &occurrence{mapper: m, alias: alias}
		for i, c := range o.columns(func(c *column) bool { return c.source != "" && !c.deferred() }) {
			prefix, name := o.labelOf(c)
			st.comma(i).name(prefix).write(".").name(name).write(" AS ").name(prefix + "." + name)
		}
		return nil
	}}
}

// labelOf returns the two parts of the label by which hand-written SQL returns a column.
func (o *occurrence) labelOf(c *column) (prefix, name string) {
	table, name := splitName(c.source)
	if _, prefix = splitName(table); c.source == "" {
		name = c.name
	}
	if o.alias != "" {
		prefix = o.alias
	}
	return prefix, name
}

// handwritten returns the statement of a query that has FromSQL. It calls plan once the result's labels are known.
func (db *DB) handwritten(m *mapper, c *criteria, plan func(*labels) error) *statement {
	st := db.statement().about(m, "select", "").fragment(c.text)
	if c.where != nil || c.joins != nil || c.order != nil || c.limited || c.offset > 0 || c.lock.wanted {
		st.fail(m.errorf("a query with FromSQL takes only Load; write its conditions, joins, order, limit and lock in the SQL"))
	}
	st.labels = func(names []string) error { return plan(&labels{names}) }
	return st
}

// labels are the names of a result's columns.
type labels struct{ names []string }

// find returns the first position of a label, or -1, and how many columns have it.
func (l *labels) find(label string) (position, count int) {
	position = -1
	for i, name := range slices.Backward(l.names) {
		if strings.EqualFold(name, label) {
			position, count = i, count+1
		}
	}
	return position, count
}

// reader finds an occurrence's columns. With bare set, a column's name alone will do.
func (l *labels) reader(o *occurrence, bare bool) (rowReader, error) {
	m, r := o.mapper, rowReader{at: map[*column]int{}}
	if m.AbstractConcrete {
		return r, m.errorf("it has no table for hand-written SQL to select from; query one of its descendants")
	}
	own, all := &occurrence{mapper: m}, newBranch(m, true).columns(func(*column) bool { return true })
	o.union, o.joined = nil, nil
	for _, c := range all {
		prefix, name := o.labelOf(c)
		// A label that fits two of the hierarchy's columns is taken for neither.
		rivals := slices.DeleteFunc(slices.Clone(all), func(other *column) bool { _, theirs := o.labelOf(other); return other == c || theirs != name })
		position, count := -1, 0
		if o.alias == "" || len(rivals) == 0 || m.hasColumn(c) && !slices.ContainsFunc(rivals, m.hasColumn) {
			position, count = l.find(prefix + "." + name)
		}
		if count == 0 && bare && own.reads(c.declarer) && !slices.ContainsFunc(rivals, func(other *column) bool { return own.reads(other.declarer) }) {
			position, count = l.find(name)
		}
		switch {
		case count > m.copiesOf(c):
			return r, m.errorf("the result has %d columns named %q; label its own %q", count, name, prefix+"."+name)
		case count > 0:
			r.at[c] = position
		case slices.Contains(m.base.key, c) || c == m.discriminator:
			return r, m.errorf("the result has no column for %s; select one labelled %q", c.name, prefix+"."+name)
		}
	}
	if m.discriminator == nil && len(m.descendants(false)) > 0 && len(newBranch(m, false).joined) > 0 {
		return r, m.errorf("it has descendants and no discriminator, so hand-written SQL cannot tell a row's model; add polymorphic_on")
	}
	return r, nil
}

// copiesOf returns how many tables of a hierarchy store a value, and at least 1.
func (m *mapper) copiesOf(c *column) int {
	names := map[string]bool{c.source: true}
	for _, d := range append([]*mapper{m}, m.descendants(false)...) {
		for name, other := range d.byColumn {
			if other == c {
				names[name] = true
			}
		}
	}
	return len(names)
}
