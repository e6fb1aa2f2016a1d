package drift

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/sql/canonical"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// losses says how a change to a table can change or lose values.
func (p *planner) losses(t *pair, next *catalog.Table) []string {
	var losses []string
	for _, have := range t.have.Columns {
		if loss := p.loss(t, have, next); loss != "" {
			losses, t.risky = append(losses, loss), t.risky || p.Column(next, have.Name) != nil
		}
	}
	durable := []string{"innodb", "myisam", "aria"}
	if p.Dialect == dialect.MySQL && next.Engine != t.have.Engine && !slices.Contains(durable, strings.ToLower(next.Engine)) {
		losses = append(losses, fmt.Sprintf("table %q gets the engine %s, which may not keep its rows", t.have.Name, next.Engine))
	}
	return losses
}

// loss is empty only for the changes that are known to keep every value of a column.
func (p *planner) loss(t *pair, have *catalog.Column, next *catalog.Table) string {
	name, want, final := qualified(t.have, have.Name), p.Column(next, have.Name), p.Column(t.want, have.Name)
	switch {
	case have.Computed != "" && final != nil && final.Computed != "":
		return when(p.recomputes(t, have, next), recomputeLoss(t, have))
	case want == nil && final != nil && final.Computed != "", want != nil && want.Computed != "" && have.Computed == "":
		return fmt.Sprintf("replaces the values of column %q by computed ones", name)
	case want == nil:
		return fmt.Sprintf("drops column %q and its values", name)
	case have.Type != want.Type && !p.widens(have, want):
		return fmt.Sprintf("converts column %q from %s to %s, which may not keep every value", name, have.Type, want.Type)
	case p.Dialect == dialect.MySQL && !p.keepsCharacters(t.have, have, next, want):
		return fmt.Sprintf("converts column %q to %s, which may not keep every character", name, charsetOf(next, want))
	case p.garbled(want.Type) && p.columnSQL(t.have, have) != p.columnSQL(next, want):
		return fmt.Sprintf("redefines column %q with a ? in a label, which is also how MySQL lists an emoji", name)
	case p.Dialect == dialect.SQLite && p.replacesNull(t, have, want):
		return nullLoss(t, want)
	case have.Nullable && (p.Dialect == dialect.MySQL && want.Serial || p.isRowID(next, want) && !p.wasRowID(t.have, have)):
		return fmt.Sprintf("numbers the rows that have NULL in column %q", name)
	case have.Nullable && !want.Nullable && p.Dialect == dialect.MySQL && p.typeOf(want).Canonical == "timestamp" && want.Default == "":
		return fmt.Sprintf("may put the present time in place of NULL in column %q", name)
	}
	return ""
}

// recomputes reports whether a step gives a computed column other values: the column is replaced, or its
// definition or that of a column which it reads changes.
func (p *planner) recomputes(t *pair, computed *catalog.Column, next *catalog.Table) bool {
	reads := sqltext.Read(p.Dialect, computed.Computed)
	return slices.ContainsFunc(t.have.Columns, func(have *catalog.Column) bool {
		want := p.Column(next, have.Name)
		return (have == computed || reads.Mentions(have.Name)) && (want == nil || want.Type != have.Type || want.Computed != have.Computed ||
			want.Collation != have.Collation || p.Dialect == dialect.SQLite && p.replacesNull(t, have, want))
	})
}

func recomputeLoss(t *pair, column *catalog.Column) string {
	return fmt.Sprintf("computes the values of column %q anew", qualified(t.have, column.Name))
}

func nullLoss(t *pair, column *catalog.Column) string {
	return fmt.Sprintf("replaces each NULL in column %q by its default", qualified(t.have, column.Name))
}

func (p *planner) widens(have, want *catalog.Column) bool {
	from, to := p.typeOf(have), p.typeOf(want)
	if enum := p.enumOf(want); have.Enum != nil && from.Array() == to.Array() {
		return enum != nil && len(without(have.Enum.Labels, enum.Labels)) == 0 || to.Canonical == "text"
	}
	return coltype.Widens(p.Dialect, from, to)
}

// charsetOf returns the character set of a string column of MySQL's.
func charsetOf(table *catalog.Table, column *catalog.Column) string {
	fromCollation, _, _ := strings.Cut(column.Collation, "_")
	return cmp.Or(column.Charset, fromCollation, table.Charset)
}

func (p *planner) keepsCharacters(table *catalog.Table, have *catalog.Column, next *catalog.Table, want *catalog.Column) bool {
	from, to, wanted := charsetOf(table, have), charsetOf(next, want), p.typeOf(want)
	switch family := p.typeOf(have).Family; {
	case family == coltype.JSON:
		from = "utf8mb4"
	case !p.holdsText(have):
		return true
	}
	// A TEXT counts bytes, and text may have more of those in UTF-8.
	grows := wanted.Large && wanted.Canonical != "longtext" && p.typeOf(have).Large && !sameSetting(from, "utf8mb3") && !sameSetting(from, "ascii")
	return !p.holdsText(want) || sameSetting(from, to) || sameSetting(to, "utf8mb4") && !sameSetting(from, "binary") && !grows
}

// notes says what a change to a table does to its rows, which rows make it fail, and what else it affects.
func (p *planner) notes(t *pair, next *catalog.Table) []string {
	var notes, obstacles []string
	for _, have := range t.have.Columns {
		want := p.Column(next, have.Name)
		if want == nil || p.Dialect == dialect.PostgreSQL && want.Type != have.Type {
			notes = append(notes, p.users(t.have, have.Name)...)
		}
		if want != nil && have.Base != "" && want.Type != have.Type {
			notes = append(notes, fmt.Sprintf("column %q leaves the domain %s and its rules", have.Name, have.Type))
		}
	}
	if len(p.missingFrom(next, t.have.Columns))+len(p.missingFrom(t.have, next.Columns)) > 0 {
		notes = append(notes, p.positionalWriters(t.have)...)
	}
	for _, want := range next.Columns {
		have, final := p.Column(t.have, want.Name), cmp.Or(p.Column(t.want, want.Name), want)
		switch {
		case want.Computed != "":
			t.risky = t.risky || have == nil || have.Computed != want.Computed || have.Type != want.Type
		case have == nil && p.zero(t, final) != "":
			notes = append(notes, fmt.Sprintf("the existing rows get %s in column %q", p.zero(t, final), want.Name))
		case have == nil && !needsNoValue(want) && !p.isRowID(next, want):
			obstacles = append(obstacles, fmt.Sprintf("this fails if the table has rows: give column %q a default, or make it nullable", want.Name))
		case have == nil:
		case have.Nullable && !want.Nullable && !p.replacesNull(t, have, want):
			obstacles = append(obstacles, fmt.Sprintf("this fails if a row has NULL in column %q", want.Name))
		case have.Collation != want.Collation && p.inUniqueKey(next, want.Name):
			obstacles = append(obstacles, fmt.Sprintf("this fails if two values of column %q are equal in its new collation", want.Name))
		}
	}
	for _, index := range without(next.AllIndexes(), t.have.AllIndexes()) {
		if p.inTable(index) {
			obstacles = append(obstacles, p.indexObstacles(t, index)...)
		}
	}
	for _, check := range without(next.Checks, slices.Concat(t.have.Checks, t.before.Checks)) {
		obstacles = append(obstacles, "this fails if a row does not satisfy "+check.SQL)
	}
	for _, key := range without(next.ForeignKeys, slices.Concat(t.have.ForeignKeys, t.before.ForeignKeys)) {
		obstacles = append(obstacles, p.keyObstacles(t, key)...)
	}
	t.risky = t.risky || obstacles != nil || slices.ContainsFunc(next.Columns, func(want *catalog.Column) bool {
		return p.replacesNull(t, p.Column(t.before, want.Name), want)
	})
	return append(notes, obstacles...)
}

func (p *planner) inUniqueKey(table *catalog.Table, column string) bool {
	return p.InKey(table, column) || slices.ContainsFunc(table.Indexes, func(index *catalog.Index) bool {
		return index.Unique && p.Contains(index.Columns(), column)
	})
}

// newColumns returns the model's columns of some names that the table does not have yet.
func (p *planner) newColumns(t *pair, names []string) []*catalog.Column {
	return slices.DeleteFunc(slices.Clone(t.want.Columns), func(column *catalog.Column) bool {
		return !p.Contains(names, column.Name) || p.Column(t.before, column.Name) != nil
	})
}

func startsNull(column *catalog.Column) bool {
	return column.Nullable && column.Default == "" && column.Computed == ""
}

func (p *planner) indexObstacles(t *pair, index *catalog.Index) []string {
	added := p.newColumns(t, index.Columns())
	varies := func(column *catalog.Column) bool {
		_, constant := canonical.Constant(sqltext.Read(p.Dialect, column.Default).Unwrapped())
		return column.Computed != "" || column.Default != "" && !constant
	}
	switch keys := index.KeySQL(p.Dialect); {
	case !index.Unique || slices.Contains(t.before.Indexes, index) || slices.ContainsFunc(added, func(column *catalog.Column) bool {
		return startsNull(column) || column.Serial || column.Identity != nil || p.isRowID(t.want, column)
	}):
		return nil
	case len(added) == len(index.Keys) && index.Where == "" && !slices.ContainsFunc(added, varies):
		return []string{fmt.Sprintf("this fails if the table has two rows or more, which would be equal in the unique (%s); add it as nullable first", keys)}
	default:
		return []string{fmt.Sprintf("this fails if two rows are equal in (%s)", keys)}
	}
}

func (p *planner) keyObstacles(t *pair, key *catalog.ForeignKey) []string {
	columns := strings.Join(key.Columns, ", ")
	switch target := p.models.find(key.Target); {
	case slices.ContainsFunc(p.newColumns(t, key.Columns), startsNull):
		return nil
	case target != nil && p.created[target.want]:
		return []string{fmt.Sprintf("this fails if a row has a value in %q, since table %q is new and empty", columns, key.Target)}
	}
	return []string{fmt.Sprintf("this fails if %q of a row refers to no row of table %q", columns, key.Target)}
}

// keysAtRisk returns the foreign keys of a table that its rows may break: the new ones, and those with an end that changes.
func (p *planner) keysAtRisk(t *pair) []*catalog.ForeignKey {
	return slices.DeleteFunc(slices.Clone(t.want.ForeignKeys), func(key *catalog.ForeignKey) bool {
		if !slices.Contains(t.before.ForeignKeys, key) {
			return p.keyObstacles(t, key) == nil
		}
		return !p.changesValues(t, key.Columns) && !p.changesValues(p.pairOf(key.Target), key.TargetColumns)
	})
}

// changesValues reports whether some columns of a table may get other values, or compare them in another way.
func (p *planner) changesValues(t *pair, columns []string) bool {
	return t != nil && slices.ContainsFunc(columns, func(name string) bool {
		have, want := p.Column(t.before, name), p.Column(t.want, name)
		return have != nil && want != nil && (have.Type != want.Type || have.Computed != want.Computed || p.replacesNull(t, have, want) ||
			want.Collation != have.Collation && want.Collation != t.before.Collation)
	})
}
