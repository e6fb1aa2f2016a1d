package drift

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/canonical"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// alignConstraints puts each of the database's constraints that stays into the model's table, in
// place of its equal there.
func (p *planner) alignConstraints(t *pair) {
	have, want, bun := t.have, t.want, t.declared.ORM == schema.Bun
	if have.PrimaryKey != nil && want.PrimaryKey != nil && p.SameNames(have.PrimaryKey.Columns(), want.PrimaryKey.Columns()) {
		want.PrimaryKey = have.PrimaryKey
	}
	if bun && len(have.ForeignKeys) == 0 { // Bun makes them only on request
		want.ForeignKeys = nil
	}
	want.ForeignKeys = adopt(p, have.ForeignKeys, want.ForeignKeys, func(key *catalog.ForeignKey) (string, *string) { return key.Name, &key.Off },
		p.sameKey, func(key *catalog.ForeignKey) bool { return p.keepsKey(t, key) })
	want.Checks = adopt(p, have.Checks, want.Checks, func(check *catalog.Check) (string, *string) { return check.Name, &check.Off },
		func(a, b *catalog.Check) bool { return p.sameExpression(t, a.SQL, b.SQL) },
		func(check *catalog.Check) bool { return (bun || check.Off != "") && !p.losesColumn(t, check.SQL) })
	want.Indexes = adopt(p, have.Indexes, want.Indexes, func(index *catalog.Index) (string, *string) { return index.Name, &index.Off },
		func(a, b *catalog.Index) bool { return p.sameIndex(t, a, b) },
		func(index *catalog.Index) bool { return p.keepsIndex(t, index) })
	p.keepSupport(t)
	p.dropRepeats(t)
}

// dropRepeats leaves out a new unique constraint that repeats another key, as PostgreSQL's CREATE TABLE does.
func (p *planner) dropRepeats(t *pair) {
	if p.Dialect != dialect.PostgreSQL {
		return
	}
	for _, index := range slices.Backward(slices.Clone(t.want.Indexes)) {
		repeats := func(other *catalog.Index) bool {
			return other != nil && other != index && (other.Constraint || other == t.want.PrimaryKey) && slices.Equal(other.Keys, index.Keys)
		}
		if index.Constraint && !slices.Contains(t.have.Indexes, index) && (repeats(t.want.PrimaryKey) || slices.ContainsFunc(t.want.Indexes, repeats)) {
			t.want.Indexes = slices.DeleteFunc(t.want.Indexes, func(other *catalog.Index) bool { return other == index })
		}
	}
}

// adopt returns the wanted items, with an existing one in place of each that it equals, and then the
// other existing ones that are to be kept. An item without a name equals one of any name. An existing one
// that is not in force gives way to a copy that is. The function about gives an item's name, and why it is off.
func adopt[T any](p *planner, have, want []*T, about func(*T) (string, *string), same func(have, want *T) bool, keep func(*T) bool) []*T {
	name := func(item *T) string { name, _ := about(item); return name }
	off := func(item *T) *string { _, off := about(item); return off }
	result, left := slices.Clone(want), slices.Clone(have)
	for _, byName := range []bool{true, false} {
		for i, wanted := range want {
			at := slices.IndexFunc(left, func(existing *T) bool {
				a, b := name(existing), name(wanted)
				return result[i] == wanted && (byName && p.SameName(a, b) || !byName && (a == "" || b == "")) && same(existing, wanted)
			})
			if at >= 0 {
				if result[i] = left[at]; *off(left[at]) != *off(wanted) {
					result[i] = new(*left[at])
					*off(result[i]) = *off(wanted)
				}
				left = slices.Delete(left, at, at+1)
			}
		}
	}
	for _, existing := range left {
		replaced := name(existing) != "" && slices.ContainsFunc(want, func(wanted *T) bool { return p.SameName(name(wanted), name(existing)) })
		if !replaced && keep(existing) {
			result = append(result, existing)
		}
	}
	return result
}

// losesColumn reports whether SQL names a column that the model does not have.
func (p *planner) losesColumn(t *pair, sql string) bool {
	phrase := sqltext.Read(p.Dialect, sql)
	return slices.ContainsFunc(t.have.Columns, func(column *catalog.Column) bool {
		return phrase.Mentions(column.Name) && p.Column(t.want, column.Name) == nil
	})
}

func (p *planner) sameKey(have, want *catalog.ForeignKey) bool {
	return p.Key(have.Target) == p.Key(want.Target) && p.SameNames(have.Columns, want.Columns) &&
		(want.TargetColumns == nil || p.SameNames(have.TargetColumns, want.TargetColumns)) &&
		strings.Split(have.OnDelete, " (")[0] == want.OnDelete && have.OnUpdate == want.OnUpdate && (want.Deferral == "" || have.Deferral == want.Deferral)
}

// keepsKey reports whether a foreign key that the model lacks is one that it could not have.
func (p *planner) keepsKey(t *pair, key *catalog.ForeignKey) bool {
	if slices.ContainsFunc(key.Columns, func(name string) bool { return p.Column(t.want, name) == nil }) {
		return false
	}
	target := p.models.find(key.Target)
	replaced := slices.ContainsFunc(t.want.ForeignKeys, func(wanted *catalog.ForeignKey) bool { return p.SameNames(wanted.Columns, key.Columns) })
	switch from := qualified(t.have, strings.Join(key.Columns, ", ")); {
	case target != nil:
	case slices.Contains(p.dropped, p.live[p.Key(key.Target)]):
		return false
	case p.Matches(p.Exclude, key.Target):
		return true
	case replaced:
		p.remark("the key from %q to table %q, which no model mentions, gives way to the model's; that table and its rows stay", from, key.Target)
		return false
	default:
		p.remark("the key from %q to table %q, which no model mentions, stays in force; --exclude %[2]s says that this is meant", from, key.Target)
		return true
	}
	lacksTarget := func(table *catalog.Table) bool {
		return table == nil || slices.ContainsFunc(key.TargetColumns, func(name string) bool { return p.Column(table, name) == nil })
	}
	if lacksTarget(target.want) { // SQLite lets a key dangle
		return lacksTarget(p.live[p.Key(key.Target)])
	}
	return key.Undeclarable() != "" || t.declared.ORM == schema.Bun && !replaced
}

func (p *planner) keepsIndex(t *pair, index *catalog.Index) bool {
	switch orm := t.declared.ORM; {
	case p.losesColumn(t, p.indexSQL(index)):
		return false
	case orm == schema.Bun && (!index.Constraint || p.Dialect == dialect.MySQL): // it declares only unique constraints
		return true
	case orm == schema.GORM && !index.Exclusion && index.Off == "":
	case index.Undeclarable() != "":
		return true
	}
	return p.Implicit(index, t.want.ForeignKeys)
}

// keepSupport keeps an index that a foreign key of MySQL's cannot do without.
func (p *planner) keepSupport(t *pair) {
	if p.Dialect != dialect.MySQL {
		return
	}
	for _, key := range t.want.ForeignKeys {
		supports := func(index *catalog.Index) bool { return p.Supports(index, key) }
		if supports(t.want.PrimaryKey) || slices.ContainsFunc(t.want.Indexes, supports) {
			continue
		}
		if i := slices.IndexFunc(t.have.Indexes, func(index *catalog.Index) bool {
			return !index.Unique && supports(index) && len(index.Keys) == len(key.Columns) &&
				!slices.ContainsFunc(t.want.Indexes, func(other *catalog.Index) bool { return p.SameName(other.Name, index.Name) })
		}); i >= 0 {
			t.want.Indexes = append(t.want.Indexes, t.have.Indexes[i])
		}
	}
}

// sameIndex leaves out the options after the keys, which databases do not all report.
func (p *planner) sameIndex(t *pair, have, want *catalog.Index) bool {
	method := func(index *catalog.Index) string {
		if p.Dialect == dialect.MySQL && index.Method == "hash" { // its engines choose for themselves
			return ""
		}
		return index.Method
	}
	switch {
	case have.Unique != want.Unique || have.Exclusion || method(have) != method(want):
		return false
	case p.Dialect != dialect.MySQL && have.Constraint && want.Plain() && want.Where == "": // whatever else it says, no model can
		return p.SameNames(have.Columns(), want.Columns())
	}
	return slices.EqualFunc(have.Keys, want.Keys, func(a, b catalog.Key) bool { return p.sameIndexKey(t, a, b) }) &&
		p.sameExpression(t, have.Where, want.Where)
}

func (p *planner) sameIndexKey(t *pair, have, want catalog.Key) bool {
	return have.Descending == want.Descending && have.NullsMoved == want.NullsMoved && p.SameName(have.Column, want.Column) &&
		p.sameModifier(t, have, want) && p.sameExpression(t, have.Expression, want.Expression)
}

func (p *planner) sameModifier(t *pair, have, want catalog.Key) bool {
	a, b := sqltext.Read(p.Dialect, have.Modifier), sqltext.Read(p.Dialect, want.Modifier)
	if p.Dialect == dialect.PostgreSQL && a.Starts("collate") != b.Starts("collate") { // it lists none that the column has anyway
		for _, side := range []*sqltext.Phrase{&a, &b} {
			if side.Take("collate") {
				side.QualifiedName()
			}
		}
	}
	if p.Dialect == dialect.PostgreSQL && a.Empty() && len(b.Tokens) == 1 { // nor an operator class that is the default
		return p.IsDefaultClass(b.Name())
	}
	if column := p.Column(t.have, have.Column); p.Dialect == dialect.MySQL && column != nil {
		// MySQL forgets a prefix that is the whole column, and MariaDB gives a long column one unasked.
		const longest = 768
		switch length := p.typeOf(column).Arguments; {
		case len(length) == 1 && a.Empty():
			return b.Empty() || b.Group().String() == strconv.Itoa(length[0])
		case b.Empty():
			return a.Empty() || len(length) == 0 || length[0] > longest
		}
	}
	return strings.EqualFold(canonical.Expression(p.Dialect, a.String()), canonical.Expression(p.Dialect, b.String()))
}
