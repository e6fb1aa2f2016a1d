package mapped

import (
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

// checkNumbering reports a key that is not numbered as it was meant to be.
func (r *reader) checkNumbering(m *model) {
	var numbered *column
	for _, c := range m.columns {
		switch t := sqltype.Of(c.Type, dialect.Generic); {
		case !c.options.flag("autoincrement") || c.Identity != nil || c.options.garbled() || m.Incomplete || t == nil:
		case !c.PrimaryKey:
			r.rejectOptions(c.options, []string{"autoincrement"}, "the column is not in the primary key, and so needs identity to be numbered")
		case t.Family() != sqltype.Integer && t.Family() != sqltype.Other:
			r.report(finding.Warningf(finding.AutoIncrement, c.field.optionSpan("autoincrement"),
				"the database numbers only integers, and column %q is %s; remove the option, or change the type", c.Name, t).
				WithFix("Remove autoincrement", c.options[:1].remove("autoincrement")))
		case numbered != nil:
			r.report(finding.Errorf(finding.AutoIncrement, c.field.optionSpan("autoincrement"),
				"only one column of a key can be numbered, and %q is already; remove one autoincrement", numbered.Name).
				See(numbered.field.span(), "the first").WithFix("Remove autoincrement", c.options[:1].remove("autoincrement")))
		default:
			numbered = c
		}
	}
	if numbered == nil && m.table != nil && m.table.owner == m && !m.Incomplete {
		r.checkLostNumbering(m)
	}
}

// checkLostNumbering reports a column that joins the key of an embedded struct, which is numbered only while it is alone.
func (r *reader) checkLostNumbering(m *model) {
	if m.table.PrimaryKey == nil || len(m.table.PrimaryKey.Columns) < 2 {
		return
	}
	key := m.table.PrimaryKey.Columns
	for i, candidate := range key {
		c := stateOf(candidate)
		declaredBeside := func(other *schema.Column) bool { return other != candidate && other.Field.Via == c.field.Via }
		if c.field.Via == nil || !c.options.flag("primary_key") || c.options.has("autoincrement") || c.Identity != nil ||
			!c.takesNumbers() || slices.ContainsFunc(key, declaredBeside) {
			continue
		}
		// Of two embedded keys, the one that is called ID is likelier to be the numbered one.
		if c.field.Name != "ID" && slices.ContainsFunc(key, func(other *schema.Column) bool { return other.Field.Name == "ID" }) {
			continue
		}
		added := stateOf(key[max(1-i, 0)])
		f := finding.Warningf(finding.AutoIncrement, added.field.blame(added.field.optionSpan("primary_key")),
			"%s joins %s of %s in the primary key, so the database no longer numbers %[2]s and an INSERT without it fails; "+
				"declare %[2]s here with autoincrement or autoincrement:false, or make %[1]s unique instead",
			added.field.Name, c.field.Name, c.field.Via.Name).See(c.field.span(), "the key that was numbered")
		if added.field.Via == nil {
			f = f.WithFix("Remove primary_key", added.options[:1].remove("primary_key"))
		}
		r.report(f)
		return
	}
}

// A keyWalk looks for foreign keys that lead back to their table and must all have a value.
type keyWalk struct {
	*reader
	rank     map[*schema.ForeignKey]int // in source order
	visited  map[*schema.Table]progress
	path     []*schema.ForeignKey
	reported map[*schema.ForeignKey]bool
}

// checkKeyCycles reports tables none of which can be given a first row.
func (r *reader) checkKeyCycles(models []*model) {
	w := &keyWalk{
		reader: r, rank: map[*schema.ForeignKey]int{}, visited: map[*schema.Table]progress{}, reported: map[*schema.ForeignKey]bool{},
	}
	for _, m := range models {
		for _, key := range m.keys {
			// The key to a parent cannot be made optional, so it comes last.
			if w.rank[key.ForeignKey] = len(w.rank); key.ForeignKey == m.joinKey {
				w.rank[key.ForeignKey] += 1 << 30
			}
		}
	}
	for m := range r.each(models) {
		if m.table != nil && len(m.keys) > 0 {
			w.visit(&m.table.Table)
		}
	}
}

func (w *keyWalk) visit(t *schema.Table) {
	if w.visited[t] != pending {
		return
	}
	w.visited[t] = running
	for _, key := range t.ForeignKeys {
		// A row may refer to itself.
		if _, ours := w.rank[key]; !ours || key.Target == nil || key.Target == t || key.Deferrable ||
			slices.ContainsFunc(key.Columns, func(c *schema.Column) bool { return c.Nullable || c.Type == nil || stateOf(c).options.garbled() }) {
			continue
		}
		w.path = append(w.path, key)
		if w.visited[key.Target] == running {
			start := len(w.path) - 1
			for start > 0 && w.path[start-1].Target != key.Target {
				start--
			}
			w.reportCycle(w.path[start:])
		}
		w.visit(key.Target)
		w.path = w.path[:len(w.path)-1]
	}
	w.visited[t] = done
}

func (w *keyWalk) reportCycle(cycle []*schema.ForeignKey) {
	if slices.ContainsFunc(cycle, func(key *schema.ForeignKey) bool { return w.reported[key] }) {
		return
	}
	first := slices.MinFunc(cycle, func(a, b *schema.ForeignKey) int { return w.rank[a] - w.rank[b] })
	w.reported[first] = true
	c, names := stateOf(first.Columns[0]), make([]string, len(cycle))
	f := finding.Warningf(finding.NullabilityMismatch, c.field.blame(first.Span), "")
	for i, key := range cycle {
		if names[i] = key.Target.Name; key != first {
			f = f.See(key.Span, "another key of the cycle")
		}
	}
	slices.Sort(names)
	f.Message = "the tables " + listWords(names) + " refer to each other over NOT NULL keys, so none can take a first row; " +
		"make one key optional and give its relationship post_update, or add initially:DEFERRED to it"
	if !c.PrimaryKey && !c.options.has("nullable") && c.value != nil {
		f = f.WithFix("Make the type optional", fix.MakeOptional(c.Field))
	}
	w.report(f)
}
