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
	complete  bool  // it has all the columns that the query wants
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
		r.at[c] = items.addColumn(o, c)
	}
	if o.union != nil {
		r.branch = items.add(func(st *statement) { st.branch(o) })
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

func (n *node) layout(s *Session, m *mapper) *rowLayout {
	for _, l := range n.layouts {
		if l.mapper == m {
			return l
		}
	}
	l := &rowLayout{mapper: m, positions: make([]int, len(m.columns)), complete: true, objects: s.identityMap(m)}
	for i, c := range m.columns {
		position, selected := n.at[c]
		if l.positions[i] = position; !selected {
			l.positions[i], l.complete = -1, l.complete && !n.choice.wants(c)
		}
	}
	n.layouts = append(n.layouts, l)
	return l
}

// modelOf returns the model of a row that was selected as an m.
func (n *node) modelOf(s *Session, m *mapper, row []any) (*mapper, error) {
	if m.isDiscriminated() {
		if position := n.layout(s, m).positions[m.discriminator.index]; position >= 0 {
			return m.identified(row[position])
		}
	}
	for _, child := range m.children {
		if position, tells := n.presence[child]; tells && row[position] != nil {
			return n.modelOf(s, child, row)
		}
	}
	return m, nil
}

// isDiscriminated reports whether a discriminator tells the model of each row that is selected as an m.
func (m *mapper) isDiscriminated() bool {
	hasIdentities := m.Identity != nil || len(m.identities) > 0 || len(m.unlinked) > 0
	concreteLeaf := m.parent != nil && !m.inherits() && len(m.children) == 0
	return m.discriminator != nil && hasIdentities && !concreteLeaf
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

// branchOf returns the model as which a row was selected. For a union it is nil where an outer join found none.
func (n *node) branchOf(row []any) (*mapper, error) {
	if n.union == nil {
		return n.mapper, nil
	}
	if row[n.branch] == nil {
		return nil, nil
	}
	var number int
	if err := loadValue(&number, row[n.branch]); err != nil {
		return nil, n.mapper.errorf("%w", err)
	}
	return n.union.branches[number].mapper, nil
}

// read returns the object that a row has for a node, or nil where an outer join found none.
func (l *loader) read(n *node, row []any) (*instance, error) {
	m, err := n.branchOf(row)
	if m == nil {
		return nil, err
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
		if _, again := n.index[in]; again {
			return in, nil
		}
		return in, l.revisit(n, in, row)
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
		if layout.objects.put(key, in); !layout.complete {
			l.partial = push(l.partial, partialObject{in, &n.choice, false})
		}
	}
	return in, err
}

// revisit gives an object that the session has the values that it lacks, and after a lock all the values of its row.
func (l *loader) revisit(n *node, in *instance, row []any) error {
	locked := l.lock.wanted && n.locked
	if l.flushing || !locked && !slices.ContainsFunc(in.values, isAbsent) {
		return nil
	}
	l.fields = in.fields(l.fields)
	lacks := false
	for i, position := range n.layout(l.Session, in.mapper).positions {
		switch c, absent := in.mapper.columns[i], isAbsent(in.values[i]); {
		case position < 0:
			lacks = lacks || absent && n.choice.wants(c) || !absent && locked
		case absent || locked:
			if err := l.takeAgain(in, c, row[position]); err != nil {
				return err
			}
		}
	}
	if in.settleComposites(l.fields); lacks {
		l.partial = append(l.partial, partialObject{in, &n.choice, locked})
	}
	return nil
}

// newInstance makes the object of a row. It joins the session's list once the statement is complete.
func (l *loader) newInstance(layout *rowLayout, row []any) (*instance, error) {
	m, width := layout.mapper, len(layout.positions)
	// Instances and their values come in blocks, which grow with the result.
	if len(l.spareInstances) == 0 {
		l.spareInstances = block[instance](l.blockSize())
	}
	if len(l.spareValues) < width {
		l.spareValues = block[any](width * l.blockSize())
	}
	in := &l.spareInstances[0]
	in.object, in.mapper, in.session, in.values, in.listed = m.newObject(), m, l.Session, l.spareValues[:width:width], true
	l.spareInstances, l.spareValues = l.spareInstances[1:], l.spareValues[width:]
	in.object.base().state = in

	l.fields = in.fields(l.fields)
	for i, position := range layout.positions {
		if position < 0 {
			in.values[i] = absent{}
			for _, place := range m.places[i] {
				l.fields[place].(field).unload()
			}
			continue
		}
		in.values[i] = row[position]
		if places := m.places[i]; len(places) == 1 && loadCommon(l.fields[places[0]], row[position]) {
			continue
		}
		if err := in.assign(l.fields, m.columns[i], row[position]); err != nil {
			return nil, err
		}
	}
	in.settleComposites(l.fields)
	for _, places := range m.relatedPlaces {
		for _, place := range places {
			l.fields[place].(relatedField).unload()
		}
	}
	l.fresh = push(l.fresh, in)
	return in, nil
}

// block returns at least n items: all that the allocator's size class has room for.
func block[T any](n int) []T {
	items := slices.Grow([]T(nil), n)
	return items[:cap(items)]
}

// maxBlock is about the most objects whose bookkeeping is allocated together. One that is kept keeps its block.
const maxBlock = 64

func (l *loader) blockSize() int { return min(max(len(l.fresh), 1), maxBlock) }

// collect reads the objects that a row has for a node and for those joined to it. It returns the node's, and whether
// this is its first row.
func (l *loader) collect(n *node, row []any) (in *instance, first bool, err error) {
	if in, err = l.read(n, row); in == nil || err != nil {
		return nil, false, err
	}
	place, known := n.index[in]
	if !known {
		if place, n.found = len(n.found), push(n.found, in); n.repeats {
			if n.index == nil {
				n.index = map[*instance]int{}
			}
			n.index[in] = place
		}
	}
	for _, joined := range n.joins {
		if !known {
			joined.members = append(joined.members, nil)
		}
		if joined.plan.of(in.mapper) == nil {
			continue
		}
		member, first, err := l.collect(joined, row)
		if err != nil {
			return nil, false, err
		}
		if member != nil && joined.isNewPair(in, member, first) {
			joined.members[place] = append(joined.members[place], member)
		}
	}
	return in, !known, nil
}

// isNewPair reports whether a row is the first to have an owner with a member. first says that it is the member's first.
func (n *node) isNewPair(owner, member *instance, first bool) bool {
	if n.plan.hasOneOwner() {
		return first // a member has only one owner
	}
	pair := [2]*instance{owner, member}
	if n.pairs[pair] {
		return false
	}
	if n.pairs == nil {
		n.pairs = map[[2]*instance]bool{}
	}
	n.pairs[pair] = true
	return true
}
