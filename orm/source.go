package orm

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// An occurrence is one use of a model, or of a secondary table, in the FROM clause of a statement.
type occurrence struct {
	mapper  *mapper
	alias   string    // the program's name for it, which its handles carry; empty for the usual one
	joined  []*mapper // the descendants whose tables are joined outer, each after its parent
	union   *unionSource
	own     bool // its tables go by their own names where those are free
	aliases []tableAlias
}

type tableAlias struct{ table, alias string }

// newOccurrence returns a use of a model. With all set, it has the tables of all descendants, as with_polymorphic does.
func newOccurrence(m *mapper, all bool) *occurrence {
	if m.isUnion() {
		return &occurrence{mapper: m, union: newUnion(m, func(*mapper) bool { return true })}
	}
	return newBranch(m, all || m.WithPolymorphic)
}

func newBranch(m *mapper, all bool) *occurrence {
	o := &occurrence{mapper: m}
	for _, d := range m.descendants(false) {
		// Where no discriminator tells a row's model, only the tables that have the row can.
		if all || d.parent.discriminator == nil {
			o.join(d)
		}
	}
	return o
}

// join adds the table of a descendant, and those between.
func (o *occurrence) join(d *mapper) {
	if d != o.mapper && !slices.Contains(o.joined, d) {
		if o.join(d.parent); d.From != "" {
			o.joined = append(o.joined, d)
		}
	}
}

// reads reports whether the tables that hold a model's own columns are in the FROM clause.
func (o *occurrence) reads(m *mapper) bool {
	if o.union != nil {
		return slices.ContainsFunc(o.union.branches, func(b *occurrence) bool { return b.reads(m) })
	}
	if m.base != o.mapper.base || !m.isA(o.mapper) && !o.mapper.isA(m) {
		return false
	}
	for m.From == "" && m.inherits() {
		m = m.parent
	}
	return o.mapper.isA(m) || slices.Contains(o.joined, m)
}

// aliasOf returns the name by which a statement knows one of an occurrence's tables.
func (st *statement) aliasOf(o *occurrence, table string) string {
	for _, a := range o.aliases {
		if a.table == table {
			return a.alias
		}
	}
	_, name := splitName(table)
	alias, taken := name, func(name string) bool { return slices.Contains(st.aliases, strings.ToLower(name)) }
	const longest = 56 // PostgreSQL cuts a name at 63 bytes
	for len(name) > longest {
		_, size := utf8.DecodeLastRuneInString(name)
		name = name[:len(name)-size]
	}
	for n := 1; taken(alias) || n == 1 && !o.own; n++ {
		alias = name + "_" + strconv.Itoa(n)
	}
	st.aliases, o.aliases = append(st.aliases, strings.ToLower(alias)), append(o.aliases, tableAlias{table, alias})
	return alias
}

// A sides is the occurrences whose columns a template names.
type sides struct{ owner, target, secondary *occurrence }

func (st *statement) template(t template, s sides) *statement {
	for _, p := range t {
		switch p.kind {
		case textPiece:
			st.write(p.text)
		case columnPiece:
			st.reference(s.owner, p.text)
		case '>':
			st.reference(s.target, p.text)
		case '~':
			st.reference(s.secondary, p.text)
		case '@':
			st.aliasedTable(s.owner, p.text)
		case '=':
			st.name(st.aliasOf(s.owner, p.text))
		case ':':
			st.name(unescape(p.text))
		}
	}
	return st
}

func (st *statement) aliasedTable(o *occurrence, table string) *statement {
	st.tableName(table)
	if alias := st.aliasOf(o, table); alias != table {
		st.write(" AS ").name(alias)
	}
	return st
}

// reference writes a column of the database.
func (st *statement) reference(o *occurrence, name string) *statement {
	if o.union != nil {
		return st.unionColumn(o, o.union.column(name))
	}
	table, last := splitName(name)
	return st.name(st.aliasOf(o, table)).write(".").name(last)
}

// column writes a value of a model.
func (st *statement) column(o *occurrence, c *column) *statement {
	switch {
	case o.union != nil:
		return st.unionColumn(o, c)
	case c.sql != nil:
		return st.template(c.sql, sides{owner: o})
	}
	return st.reference(o, c.source)
}

// from writes an occurrence's tables. As an operand they can follow JOIN.
func (st *statement) from(o *occurrence, operand bool) *statement {
	if o.union != nil {
		return st.unionFrom(o)
	}
	levels := slices.DeleteFunc(o.mapper.lineage(), func(m *mapper) bool { return m.From == "" })
	inner := len(levels)
	levels = append(levels, o.joined...)
	nested := operand && (len(levels) > 1 || levels[0].Joins)
	st.when(nested, "(")
	for i, m := range levels {
		st.when(i >= inner, " LEFT OUTER").when(i > 0, " JOIN ")
		st.when(i > 0 && m.Joins, "(").template(m.from, sides{owner: o}).when(i > 0 && m.Joins, ")")
		if i > 0 {
			st.write(" ON ").template(m.on, sides{owner: o})
		}
	}
	return st.when(nested, ")")
}

func (st *statement) when(condition bool, text string) *statement {
	if condition {
		st.write(text)
	}
	return st
}

// ownRows returns the conditions that pick a model's rows from its tables.
func (o *occurrence) ownRows() (conditions []Condition) {
	m := o.mapper
	if o.union != nil {
		return nil
	}
	if filter := m.base.filter; filter != nil {
		conditions = append(conditions, Condition{write: func(st *statement) { st.write("(").template(filter, sides{owner: o}).write(")") }})
	}
	if !m.inherits() || m.From != "" || m.parent.discriminator == nil {
		return conditions
	}
	return append(conditions, o.hasIdentityOf(m, m.parent.discriminator))
}

// identity returns the items that tell an occurrence's objects apart.
func (o *occurrence) identity() (key selectList) {
	if o.union == nil {
		for _, c := range o.mapper.base.key {
			key.addColumn(o, c)
		}
		return key
	}
	for _, branch := range o.union.branches {
		for _, c := range branch.mapper.base.key {
			if !slices.ContainsFunc(key, func(item selectItem) bool { return o.union.slotOf[item.column] == o.union.slotOf[c] }) {
				key.addColumn(o, c)
			}
		}
	}
	key.add(func(st *statement) { st.branch(o) })
	return key
}

// tablesOf returns the aliases of an occurrence's tables and subqueries.
func (st *statement) tablesOf(o *occurrence) (aliases []string) {
	for _, m := range slices.Concat(o.mapper.lineage(), o.joined) {
		for i := 0; o.union == nil && i < len(m.from); i++ {
			if p := m.from[i]; p.kind == '@' || p.kind == '=' {
				aliases = append(aliases, st.aliasOf(o, p.text))
			}
		}
	}
	return aliases
}

const always, never = "1 = 1", "1 <> 1"

// conditions writes some conditions after a keyword, if there are any.
func (st *statement) conditions(keyword string, conditions []Condition) *statement {
	for i, condition := range conditions {
		st.when(i == 0, keyword).separator(i, " AND ").condition(condition)
	}
	return st
}

// related writes the far side of a relationship for a FROM clause, and returns the condition that joins it.
func (st *statement) related(r *relationship, s sides, operand bool) (on []Condition) {
	if r.Secondary == "" {
		st.from(s.target, operand)
	} else {
		st.when(operand, "(").aliasedTable(s.secondary, r.Secondary).write(" JOIN ").from(s.target, true)
		st.write(" ON ").template(r.secondaryJoin, s).when(operand, ")")
	}
	join := Condition{write: func(st *statement) { st.when(r.Join != "", "(").template(r.join, s).when(r.Join != "", ")") }}
	return append([]Condition{join}, s.target.ownRows()...)
}

// hasPlainTables reports whether a model's rows are those of plain tables, and not of joins or subqueries.
func hasPlainTables(m *mapper) bool {
	return !slices.ContainsFunc(m.lineage(), func(level *mapper) bool {
		return level.From != "" && (len(level.Tables) != 1 || level.From != "{@"+level.Tables[0].Name+"}")
	})
}
