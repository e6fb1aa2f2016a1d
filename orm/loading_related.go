package orm

import (
	"slices"

	"github.com/ormls/ormls/orm/mapping"
)

// fetchRelated returns the members that the database has for each of some stored owners.
func (l *loader) fetchRelated(owners []*instance, p *loadPlan) ([][]*instance, error) {
	members := make([][]*instance, len(owners))
	if len(owners) == 0 {
		return members, nil
	}
	keys := l.ownerKeys(owners, p, members)
	if keys.values == nil {
		return members, nil
	}
	t := &selectTree{}
	root, err := t.newNode(p.target, p.option.loads, p)
	if err != nil {
		return nil, err
	}
	root.repeats = t.collections > 0 || p.Direction == mapping.ManyToMany || !p.isPlain()
	s := &relatedSelect{selectTree: t, sides: sides{newBranch(p.owner, false), root.occurrence, &root.secondary}, columns: keys.columns}
	positions := s.selectKeys()
	for values := range slices.Chunk(keys.values, keysPerStatement(keys.columns)) {
		err = l.query(l.ctx, s.statement(l.db, values), func(row []any) error {
			member, first, err := l.collect(root, row)
			for _, i := range keys.ownersOf(row, positions) {
				if member != nil && (!root.repeats || root.isNewPair(owners[i], member, first)) {
					members[i] = append(members[i], member)
				}
			}
			return err
		})
		if err != nil {
			break
		}
	}
	if err := l.complete(err); err != nil {
		return nil, err
	}
	if p.option.loads != nil {
		p.selected = make(map[*instance]bool, len(root.found))
		for _, in := range root.found {
			p.selected[in] = true
		}
	}
	return members, l.loadRelated(root)
}

// ownerKeys are the values by which the members of some owners are found.
type ownerKeys struct {
	columns []*column
	values  [][]any          // each once
	owners  map[rowKey][]int // that have each
	last    rowKey
}

// ownerKeys returns the keys that need a statement. It gives the other owners the members that the session has.
func (l *loader) ownerKeys(owners []*instance, p *loadPlan, members [][]*instance) ownerKeys {
	// Plain joins compare the owners' values with the far side. A custom one joins the owner's tables, and compares their key.
	columnsOf := func(m *mapper) []*column {
		if p.Join != "" {
			return m.base.key
		}
		return m.columnsOf(p.Pairs, 0)
	}
	keys := ownerKeys{columns: columnsOf(owners[0].mapper), owners: map[rowKey][]int{}}
	var referred []*column
	if p.Direction == mapping.ManyToOne && p.isPlain() && p.option.where == nil && !p.target.isUnion() {
		referred = p.target.columnsOf(p.Pairs, 1)
	}
	for i, owner := range owners {
		own := keys.columns
		if owner.mapper.base != owners[0].mapper.base {
			own = columnsOf(owner.mapper)
		}
		key, complete := keyOf(own, owner.values)
		if !complete {
			continue
		}
		if referred != nil {
			if known := l.lookUp(p.target, referred, func(i int) any { return owner.values[own[i].index] }); known != nil {
				members[i] = []*instance{known}
				continue
			}
		}
		if keys.owners[key] == nil {
			keys.values = append(keys.values, valuesOf(own, owner.values))
		}
		keys.owners[key], keys.last = append(keys.owners[key], i), key
	}
	return keys
}

// ownersOf returns the owners of a row's member. With one key the database is trusted, whose collation may ignore case.
func (keys *ownerKeys) ownersOf(row []any, positions []int) []int {
	key := keys.last
	if len(keys.values) > 1 {
		key, _ = keyBy(keys.columns, func(i int) any { return row[positions[i]] })
	}
	return keys.owners[key]
}

// A relatedSelect is the SELECT of a relationship's members, by the keys of their owners.
type relatedSelect struct {
	*selectTree
	sides
	columns []*column // the owner's
}

// writeKey writes what is compared with one of the owner's columns.
func (s *relatedSelect) writeKey(st *statement, i int) {
	switch r := s.root.plan; {
	case r.Join != "":
		st.column(s.owner, s.columns[i])
	case r.Secondary != "":
		st.reference(s.secondary, r.Pairs[i][1])
	default:
		st.reference(s.target, r.Pairs[i][1])
	}
}

// selectKeys makes sure that each row has its owner's key, and returns where.
func (s *relatedSelect) selectKeys() []int {
	r, positions := s.root.plan, make([]int, len(s.columns))
	for i := range positions {
		selected := false
		if r.Join == "" && r.Secondary == "" && s.root.union == nil {
			positions[i], selected = s.root.at[r.target.column(r.Pairs[i][1])]
		}
		if !selected {
			positions[i] = s.items.add(func(st *statement) { s.writeKey(st, i) })
		}
	}
	return positions
}

func (s *relatedSelect) statement(db *DB, keys [][]any) *statement {
	s.forgetAliases()
	p, st := s.root.plan, db.selectOf(s.target)
	where := st.write("SELECT ").items(s.items).write(" FROM ").related(p.relationship, s.sides, false)
	if p.Join != "" {
		st.write(" JOIN ").from(s.owner, true).conditions(" ON ", where[:1])
	}
	where[0] = Condition{write: func(st *statement) { st.amongRows(s.columns, func(i int) { s.writeKey(st, i) }, keys) }}
	orders := slices.Concat(p.orders(s.target), st.joins(s.root))
	return st.conditions(" WHERE ", append(where, p.option.where...)).orderBy(orders)
}

// forgetAliases readies the occurrences for another statement.
func (s *relatedSelect) forgetAliases() {
	s.owner.aliases = nil
	for n := range s.root.all {
		n.aliases, n.secondary.aliases = nil, nil
		for i := 0; n.union != nil && i < len(n.union.branches); i++ {
			n.union.branches[i].aliases = nil
		}
	}
}
