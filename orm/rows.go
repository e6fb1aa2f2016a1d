package orm

import (
	"slices"
)

// A rowReader finds the objects of one occurrence in the rows of a result.
type rowReader struct {
	at       map[*column]int // the position of each value
	branch   int             // of a union: the position of the branch's number
	presence map[*mapper]int // of a descendant that no discriminator tells: the position of its table's key
	layouts  []*rowLayout
}

// A rowLayout is where a result has the values of one model.
type rowLayout struct {
	mapper    *mapper
	positions []int // by column; -1 when it is not there
	complete  bool  // only deferred columns are not there
	objects   *identityMap
}

func newRowReader(o *occurrence, items *selectList, wanted func(*column) bool) rowReader {
	r := rowReader{at: map[*column]int{}}
	slots := map[int]int{}
	for _, c := range o.columns(wanted) {
		if o.union != nil {
			if position, shared := slots[o.union.slotOf[c]]; shared {
				r.at[c] = position
				continue
			}
			slots[o.union.slotOf[c]] = len(*items)
		}
		r.at[c] = items.add(func(st *statement) { st.column(o, c) })
	}
	if o.union != nil {
		r.branch = items.add(func(st *statement) { st.name(st.aliasOf(o, unionName)).write(".").name(branchLabel) })
	}
	for _, d := range o.joined {
		if d.parent.discriminator == nil && len(d.Inherits) > 0 {
			if r.presence == nil {
				r.presence = map[*mapper]int{}
			}
			r.presence[d] = items.add(func(st *statement) { st.reference(o, d.Inherits[0][1]) })
		}
	}
	return r
}

func (r *rowReader) layout(s *Session, m *mapper) *rowLayout {
	for _, l := range r.layouts {
		if l.mapper == m {
			return l
		}
	}
	l := &rowLayout{mapper: m, positions: make([]int, len(m.columns)), complete: true, objects: s.identityMap(m)}
	for i, c := range m.columns {
		position, selected := r.at[c]
		if l.positions[i] = position; !selected {
			l.positions[i], l.complete = -1, l.complete && c.deferred()
		}
	}
	r.layouts = append(r.layouts, l)
	return l
}

// modelOf returns the model of a row that was selected as an m.
func (r *rowReader) modelOf(s *Session, m *mapper, row []any) (*mapper, error) {
	if c := m.discriminator; c != nil && (m.Identity != nil || len(m.identities) > 0 || len(m.unlinked) > 0) && (m.inherits() || m.parent == nil || len(m.children) > 0) {
		if position := r.layout(s, m).positions[c.index]; position >= 0 {
			return m.identified(row[position])
		}
	}
	for _, child := range m.children {
		if position, tells := r.presence[child]; tells && row[position] != nil {
			return r.modelOf(s, child, row)
		}
	}
	return m, nil
}

// identified returns the model whose identity a discriminator has.
func (m *mapper) identified(stored any) (*mapper, error) {
	text := identityText(stored)
	if found := m.identities[text]; found != nil && stored != nil {
		return found, nil
	}
	for _, d := range m.unlinked {
		if d.Identity != nil && identityText(d.Identity) == text {
			return nil, m.notLinked(d)
		}
	}
	if stored == nil {
		return nil, m.errorf("a row's discriminator %s is NULL, so its model is not known; set the column", m.discriminator.name)
	}
	return nil, m.errorf("a row's discriminator %s is %q, and neither %s nor a descendant has that polymorphic_identity; "+
		"declare one and run ormls generate, or correct the row", m.discriminator.name, text, m.name)
}

// read returns the object that a row has for a node, or nil where an outer join found none.
func (l *loader) read(n *node, row []any) (*instance, error) {
	m := n.mapper
	if n.union != nil {
		var number int
		if row[n.branch] == nil {
			return nil, nil
		} else if err := loadValue(&number, row[n.branch]); err != nil {
			return nil, m.errorf("%w", err)
		}
		m = n.union.branches[number].mapper
	}
	layout, columns := n.layout(l.Session, m), m.base.key
	key, complete := keyBy(columns, func(i int) any { return row[layout.positions[columns[i].index]] })
	if !complete && !slices.ContainsFunc(columns, func(c *column) bool { return row[layout.positions[c.index]] != nil }) {
		return nil, nil
	}
	if in := layout.objects.get(key); in != nil {
		if !in.mapper.isA(m) {
			return nil, m.errorf("the session has this row as a %s, which is not one; was its discriminator changed?", in.mapper.name)
		}
		return in, nil
	}
	actual, err := n.modelOf(l.Session, m, row)
	if err != nil {
		return nil, err
	}
	if actual != m {
		layout = n.layout(l.Session, actual)
	}
	in, err := l.newInstance(layout, row)
	if err == nil {
		layout.objects.put(key, in)
	}
	return in, err
}

// newInstance makes the object of a row, and puts it into the session.
func (l *loader) newInstance(layout *rowLayout, row []any) (*instance, error) {
	m, width := layout.mapper, len(layout.positions)
	// Instances and their values come in blocks, which grow with the result.
	if len(l.spareInstances) == 0 {
		l.spareInstances = make([]instance, l.blockSize())
	}
	if len(l.spareValues) < width {
		l.spareValues = make([]any, width*l.blockSize())
	}
	in := &l.spareInstances[0]
	*in = instance{object: m.newObject(), mapper: m, session: l.Session, values: l.spareValues[:width:width], listed: true}
	l.spareInstances, l.spareValues = l.spareInstances[1:], l.spareValues[width:]
	in.object.base().state = in

	l.fields = in.fields(l.fields)
	for i, position := range layout.positions {
		if position < 0 {
			in.values[i] = absent{}
			for _, place := range m.places[i] {
				l.fields[place].(field).unload()
			}
		} else if err := in.assign(l.fields, m.columns[i], row[position]); err != nil {
			return nil, err
		} else {
			in.values[i] = row[position]
		}
	}
	in.settleComposites(l.fields)
	for _, places := range m.relatedPlaces {
		for _, place := range places {
			l.fields[place].(relatedField).unload()
		}
	}
	l.instances, l.fresh = append(l.instances, in), append(l.fresh, in)
	if !layout.complete {
		l.partial = append(l.partial, in)
	}
	return in, nil
}

func (l *loader) blockSize() int { return min(max(len(l.fresh), 1), 64) }

// collect reads the objects that a row has for a node and for those joined to it.
func (l *loader) collect(t *selectTree, n *node, row []any) (*instance, error) {
	in, err := l.read(n, row)
	if in == nil || err != nil {
		return nil, err
	}
	if n == t.root && !t.multiplies {
		n.found = append(n.found, in)
	} else if !n.seen[in] {
		if n.seen == nil {
			n.seen = map[*instance]bool{}
		}
		n.found, n.seen[in] = append(n.found, in), true
	}
	for _, joined := range n.joins {
		if !in.mapper.has(joined.plan.relationship) {
			continue
		}
		member, err := l.collect(t, joined, row)
		if err != nil {
			return nil, err
		}
		if joined.members == nil {
			joined.members, joined.pairs = map[*instance][]*instance{}, map[[2]*instance]bool{}
		}
		if pair := [2]*instance{in, member}; member != nil && !joined.pairs[pair] {
			joined.members[in], joined.pairs[pair] = append(joined.members[in], member), true
		}
	}
	return in, nil
}
