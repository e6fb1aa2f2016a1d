package orm

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/orm/mapping"
)

// order sorts the changes into batches: rows of one hierarchy and one kind, none of which waits for another.
func (u *unitOfWork) order() error {
	if slices.ContainsFunc(u.changes, func(c *change) bool { return c.notes != nil && len(c.links) > 0 }) {
		u.changeOf = make(map[*instance]*change, len(u.changes))
		for _, c := range u.changes {
			u.changeOf[c.instance] = c
		}
	}
	if len(u.changes) > 1 && slices.ContainsFunc(u.changes, (*change).mayDepend) {
		u.findDependencies()
	}
	ready := map[stage][]*change{}
	for _, c := range u.changes {
		if c.waitsFor == 0 {
			ready[c.stage()] = push(ready[c.stage()], c)
		}
	}
	placed := 0
	for len(ready) > 0 {
		first := stage{turn: 1 << 30}
		for s := range ready {
			if s.turn < first.turn || s.turn == first.turn && s.kind < first.kind {
				first = s
			}
		}
		batch := ready[first]
		delete(ready, first)
		slices.SortFunc(batch, func(a, b *change) int { return a.number - b.number })
		u.batches, placed = append(u.batches, batch), placed+len(batch)
		for _, c := range batch {
			for _, later := range c.before {
				if later.waitsFor--; later.waitsFor == 0 {
					ready[later.stage()] = append(ready[later.stage()], later)
				}
			}
		}
	}
	if placed < len(u.changes) {
		return u.cycleError()
	}
	return nil
}

// A stage is when a change runs unless it has to wait. As in SQLAlchemy, tables go parents first, each with its
// updates before its inserts, and the deletes come last, children first.
type stage struct {
	turn int
	kind changeKind
}

func (c *change) stage() stage {
	if c.kind == deletion {
		return stage{1<<29 - c.mapper.base.rank, deletion}
	}
	return stage{c.mapper.base.rank, c.kind}
}

// mayDepend reports whether a change may have to wait for another, or another for it, because of what it is.
func (c *change) mayDepend() bool {
	return c.kind == deletion || c.notes != nil && len(c.links) > 0 ||
		slices.ContainsFunc(c.mapper.tables, func(t *table) bool { return len(t.ForeignKeys) > 0 })
}

func (c *change) after(earlier *change) {
	if earlier != nil && earlier != c {
		c.waitsFor, earlier.before = c.waitsFor+1, append(earlier.before, c)
	}
}

// A rowIndex finds the change of a row by the values of some of its columns. It is filled as it is asked.
type rowIndex struct {
	byTable map[string][]*change
	row     func(*change) []any
	byKey   map[*mapping.ForeignKey]map[rowKey]*change
}

func (x *rowIndex) add(c *change) {
	if x.byTable == nil {
		x.byTable, x.byKey = map[string][]*change{}, map[*mapping.ForeignKey]map[rowKey]*change{}
	}
	for _, t := range c.mapper.tables {
		x.byTable[t.Name] = append(x.byTable[t.Name], c)
	}
}

// parent returns the change of the row that a child's values refer to, or nil.
func (x *rowIndex) parent(key *mapping.ForeignKey, child *mapper, values []any) *change {
	if x.byTable == nil {
		return nil
	}
	rows, ok := x.byKey[key]
	if !ok {
		rows = map[rowKey]*change{}
		target, _ := splitName(key.Pairs[0][parentSide])
		for _, c := range x.byTable[target] {
			if id, complete := keyOf(c.mapper.columnsOf(key.Pairs, parentSide), x.row(c)); complete {
				rows[id] = c
			}
		}
		x.byKey[key] = rows
	}
	if len(rows) == 0 {
		return nil
	}
	if id, complete := keyOf(child.columnsOf(key.Pairs, childSide), values); complete {
		return rows[id]
	}
	return nil
}

// findDependencies has each row wait for the new rows that it refers to, by a link or by the values of a foreign
// key, and each deleted row wait for those that referred to it.
func (u *unitOfWork) findDependencies() {
	inserted := rowIndex{row: func(c *change) []any { return c.next }}
	deleted := rowIndex{row: func(c *change) []any { return c.old }}
	for _, c := range u.changes {
		if c.kind == insertion || c.changesKey() {
			inserted.add(c)
		} else if c.kind == deletion {
			deleted.add(c)
		}
	}
	for _, c := range u.changes {
		for i := 0; c.notes != nil && c.kind != deletion && i < len(c.links); i++ {
			if l := c.links[i]; l.parent != nil && !u.isLate(l) && !u.isPutOff(c, l) {
				if parent := u.changeOf[l.parent]; parent != nil && (parent.kind == insertion || parent.changesKey()) {
					c.after(parent)
				}
			}
		}
		for _, t := range c.mapper.tables {
			for i := range t.ForeignKeys {
				key := &t.ForeignKeys[i]
				if key.Deferred {
					continue
				}
				if c.kind != deletion {
					c.after(inserted.parent(key, c.mapper, c.next))
				}
				if c.kind == insertion {
					continue
				}
				if parent := deleted.parent(key, c.mapper, c.old); parent != nil && !u.detachFirst(c, key) {
					parent.after(c)
				}
			}
		}
	}
	if deleted.byTable != nil && (inserted.byTable != nil || u.changeOf != nil) {
		u.makeRoom()
	}
}

// isPutOff reports whether a row need not wait for a link's parent: the commit checks the key, whose values are known.
func (u *unitOfWork) isPutOff(c *change, l link) bool {
	for _, t := range c.mapper.tables {
		for _, key := range t.ForeignKeys {
			if key.Deferred && slices.Contains(key.Pairs, l.key.pairs[0]) && u.row(l.parent) != nil {
				_, known := keyOf(l.parent.mapper.columnsOf(l.key.pairs, parentSide), u.row(l.parent))
				return known
			}
		}
	}
	return false
}

func (c *change) changesKey() bool {
	return c.kind == update && slices.ContainsFunc(c.mapper.key, func(key *column) bool { return c.dirty[key.index] })
}

// detachFirst has a deleted row's post_update key set to NULL before any DELETE, and reports whether it is one.
func (u *unitOfWork) detachFirst(c *change, key *mapping.ForeignKey) bool {
	columns := c.mapper.columnsOf(key.Pairs, childSide)
	for _, k := range c.mapper.foreignKeys {
		own := c.mapper.columnsOf(k.pairs, childSide)
		if c.kind != deletion || !k.postUpdate || slices.ContainsFunc(own, func(c *column) bool { return !slices.Contains(columns, c) }) {
			continue
		}
		detached := &change{instance: c.instance, old: c.old, next: slices.Clone(c.old), dirty: make([]bool, len(c.old))}
		for _, column := range own {
			detached.next[column.index], detached.dirty[column.index] = nil, column.is(mapping.Nullable)
		}
		u.detached = append(u.detached, detached)
		return true
	}
	return false
}

// makeRoom has a deleted row go before one that takes its place: under its key, or as the one child of its parent.
func (u *unitOfWork) makeRoom() {
	type place struct {
		owner any // a *mapper or a *foreignKey
		rowKey
	}
	isOne := func(r *relationship) bool { return r.kind == holdsOne }
	freed := map[place]*change{}
	for _, c := range u.changes {
		if c.kind != deletion {
			continue
		}
		freed[place{c.mapper.base, c.key()}] = c
		for _, key := range c.mapper.foreignKeys {
			if id, complete := keyOf(c.mapper.columnsOf(key.pairs, childSide), c.old); complete && slices.ContainsFunc(key.collections, isOne) {
				freed[place{key, id}] = c
			}
		}
	}
	for _, c := range u.changes {
		if c.kind == deletion {
			continue
		}
		next := slices.Clone(c.next)
		for i := 0; c.notes != nil && i < len(c.links); i++ {
			if l := c.links[i]; l.parent != nil && !l.parent.isNew() {
				own := c.mapper.columnsOf(l.key.pairs, childSide)
				for j, theirs := range l.parent.mapper.columnsOf(l.key.pairs, parentSide) {
					next[own[j].index] = l.parent.values[theirs.index]
				}
				id, _ := keyOf(own, next)
				c.after(freed[place{l.key, id}])
			}
		}
		if id, complete := keyOf(c.mapper.base.key, next); complete {
			c.after(freed[place{c.mapper.base, id}])
		}
	}
}

// cycleError names the models of one cycle among the changes that still wait.
func (u *unitOfWork) cycleError() error {
	earlier := map[*change]*change{}
	var c *change
	for _, waiting := range u.changes {
		for i := 0; waiting.waitsFor > 0 && i < len(waiting.before); i++ {
			earlier[waiting.before[i]], c = waiting, cmp.Or(c, waiting)
		}
	}
	for seen := map[*change]bool{}; !seen[c]; c = earlier[c] {
		seen[c] = true
	}
	names := []string{c.mapper.name}
	for other := earlier[c]; other != c; other = earlier[other] {
		names = union(names, []string{other.mapper.name})
	}
	rows, remedy := "new rows", "inserted"
	if c.kind == deletion {
		rows, remedy = "deleted rows", "deleted"
	}
	return fmt.Errorf("orm: %s: %s refer to each other in a cycle, so none can be %s first; tag one of the relationships post_update",
		strings.Join(names, ", "), rows, remedy)
}
