package drift

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// findRefusals fails for what MySQL would refuse half-way and no trial can show, since a temporary
// table has neither foreign keys nor partitions.
func (p *planner) findRefusals(table *catalog.Table) {
	t := p.pairOf(table.Name)
	if t != nil && t.have.Partitioning != "" {
		p.checkPartitions(t)
	}
	for _, key := range table.ForeignKeys {
		if reason := p.actionRefusal(table, key); reason != "" {
			p.refuseKey(table, key, reason)
		}
		target := p.live[p.Key(key.Target)]
		if m := p.models.find(key.Target); m != nil {
			target = m.want
		}
		stays := t != nil && slices.Contains(t.have.ForeignKeys, key) && !p.disturbs(t, key.Columns, true) &&
			!p.disturbs(p.pairOf(key.Target), key.TargetColumns, true)
		if !stays && hasForeignKeys(table.Engine) {
			p.refuseKey(table, key, p.targetRefusal(table, key, target))
		}
	}
}

func (p *planner) refuseKey(table *catalog.Table, key *catalog.ForeignKey, reason string) {
	if reason != "" {
		p.fail(fmt.Errorf("MySQL refuses the key from %q to table %q: %s", qualified(table, strings.Join(key.Columns, ", ")), key.Target, reason))
	}
}

func (p *planner) checkPartitions(t *pair) {
	clause := sqltext.Read(p.Dialect, t.have.Partitioning)
	for _, column := range t.have.Columns {
		lacksIt := func(index *catalog.Index) bool { return index.Unique && !p.Contains(index.Columns(), column.Name) }
		if clause.Mentions(column.Name) && (p.Column(t.want, column.Name) == nil || slices.ContainsFunc(t.want.AllIndexes(), lacksIt)) {
			p.fail(fmt.Errorf("table %q is partitioned by column %q, which MySQL needs in the table and in each of its unique keys", t.have.Name, column.Name))
		}
	}
}

// actionRefusal says why a key's columns cannot take what its actions would write, if they cannot.
func (p *planner) actionRefusal(table *catalog.Table, key *catalog.ForeignKey) string {
	setsNull := key.OnDelete == "SET NULL" || key.OnUpdate == "SET NULL"
	for _, name := range key.Columns {
		mentions := func(sql string) bool { return sqltext.Read(p.Dialect, sql).Mentions(name) }
		switch column := p.Column(table, name); {
		case column == nil:
		case setsNull && (!column.Nullable || p.InKey(table, name)):
			return fmt.Sprintf("it sets column %q to NULL, which is NOT NULL", name)
		case (setsNull || key.OnUpdate == "CASCADE") && slices.ContainsFunc(table.Checks, func(check *catalog.Check) bool { return mentions(check.SQL) }):
			if t := p.pairOf(table.Name); t == nil || !slices.Contains(t.have.ForeignKeys, key) || len(without(table.Checks, t.have.Checks)) > 0 {
				return fmt.Sprintf("its action writes column %q, which a check reads", name)
			}
		case !p.MariaDB && (setsNull || key.OnUpdate == "CASCADE" || key.OnDelete == "CASCADE") &&
			slices.ContainsFunc(table.Columns, func(other *catalog.Column) bool { return other.Stored && mentions(other.Computed) }):
			return fmt.Sprintf("it has an action, and a stored column is computed from column %q", name)
		}
	}
	return ""
}

// targetRefusal says why a key's ends do not fit each other, if they do not.
func (p *planner) targetRefusal(table *catalog.Table, key *catalog.ForeignKey, target *catalog.Table) string {
	partitioned := func(table *catalog.Table) bool {
		live := p.live[p.Key(table.Name)]
		return live != nil && live.Partitioning != ""
	}
	switch {
	case target == nil && key.Target.Schema == table.Name.Schema: // the tables of other schemas have not been read
		return "there is no such table"
	case target == nil || target.Kind != catalog.BaseTable || len(key.TargetColumns) != len(key.Columns):
		return ""
	case !hasForeignKeys(target.Engine):
		return "its engine is " + target.Engine
	case partitioned(table) || partitioned(target):
		return "one of the tables is partitioned"
	case !slices.ContainsFunc(target.AllIndexes(), func(index *catalog.Index) bool {
		return p.Supports(index, &catalog.ForeignKey{Columns: key.TargetColumns}) && (!p.NeedsUniqueTargets || index.Unique && len(index.Keys) == len(key.Columns))
	}):
		return fmt.Sprintf("that has no unique key on (%s)", strings.Join(key.TargetColumns, ", "))
	}
	for i, name := range key.Columns {
		own, other := p.Column(table, name), p.Column(target, key.TargetColumns[i])
		if own != nil && other != nil && p.keyType(table, own) != p.keyType(target, other) {
			return fmt.Sprintf("column %q would be %s, and column %q %s; give both one type",
				qualified(table, name), p.keyType(table, own), qualified(target, other.Name), p.keyType(target, other))
		}
	}
	return ""
}

// keyType returns what both ends of a key must have in common. A new table has the schema's collation.
func (p *planner) keyType(table *catalog.Table, column *catalog.Column) string {
	switch t := p.typeOf(column); {
	case t.Family == coltype.Text:
		collation := cmp.Or(column.Collation, column.Charset, table.Collation, table.Charset, p.Collation)
		return "text in " + strings.Replace(strings.ToLower(cmp.Or(p.DefaultCollation(collation), collation)), "utf8_", "utf8mb3_", 1)
	case t.Bits > 0:
		return fmt.Sprintf("an %sinteger of %d bits", when(t.Unsigned, "unsigned "), t.Bits)
	case t.Family == coltype.Bytes:
		return "bytes"
	case t.Family == coltype.Temporal:
		return "a time"
	default:
		return t.Canonical
	}
}
