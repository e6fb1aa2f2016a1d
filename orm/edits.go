package orm

import (
	"slices"

	"github.com/ormls/ormls/orm/mapping"
)

// edits changes relationships in memory, on both sides, and leaves links and pairs for the flush. Removals from
// collections wait for finish, so that many cost one pass.
type edits struct {
	removed map[ownedRelationship]map[*instance]bool
	buffer  []any
}

type ownedRelationship struct {
	owner *instance
	*relationship
}

// add makes member one of owner's.
func (e *edits) add(owner *instance, r *relationship, member *instance) error {
	holder := member
	if r.Direction == mapping.ManyToOne {
		holder = owner
	}
	switch {
	case member.gone:
		return r.errorf("the row of this %s was deleted", member.mapper.name)
	case member.mapper.base != r.target.base && !r.target.isUnion(),
		r.key != nil && (holder.mapper.columnsOf(r.key.pairs, childSide) == nil || r.Direction == mapping.ManyToOne &&
			member.mapper.columnsOf(r.key.pairs, parentSide) == nil):
		return r.errorf("%s is concrete, so its rows are not in the table of %s; give it a relationship of its own", member.mapper.name, r.target.name)
	case r.key == nil && r.Direction != mapping.ManyToMany:
		return r.errorf("its join equates no columns, so it cannot be changed; tag it viewonly")
	case owner.attached() && member.attached() && owner.session != member.session:
		return r.errorf("the %s belongs to another session; load it in this one", member.mapper.name)
	}
	switch r.Direction {
	case mapping.ManyToOne:
		e.link(owner, link{key: r.key, parent: member}, r)
	case mapping.OneToMany:
		e.link(member, link{key: r.key, parent: owner}, r)
	default:
		e.pair(owner, r, member, true)
	}
	if owner.attached() && r.is(mapping.SaveUpdate) && !owner.session.holds(member) {
		return owner.session.cascadeAdd(member)
	}
	return nil
}

// remove makes member no longer one of owner's, if it is.
func (e *edits) remove(owner *instance, r *relationship, member *instance) {
	switch {
	case r.Direction == mapping.ManyToMany:
		e.pair(owner, r, member, false)
	case r.key == nil:
	case r.Direction == mapping.ManyToOne:
		e.link(owner, link{key: r.key}, r)
	case member.refersTo(r.key, owner):
		e.link(member, link{key: r.key}, r)
		fallthrough
	default:
		e.take(owner, r, member)
	}
}

// clear empties a relationship that holds one object.
func (e *edits) clear(owner *instance, r *relationship) {
	if r.Direction == mapping.ManyToOne {
		e.remove(owner, r, nil)
		return
	}
	if old := owner.state(r).first(); old != nil {
		e.remove(owner, r, old)
	}
	e.setOne(owner, r, nil)
}

// link gives a child another parent or none. via is the relationship that the program changed, if any.
func (e *edits) link(child *instance, l link, via *relationship) {
	old, earlier := child.parent(l.key), child.link(l.key)
	hadParent := old != nil || earlier != nil && earlier.orphan
	if !hadParent && !child.isNew() {
		_, hadParent = keyOf(child.mapper.columnsOf(l.key.pairs, childSide), child.values)
	}
	if earlier == nil {
		child.note().links = append(child.note().links, l)
		earlier = &child.links[len(child.links)-1]
	}
	for _, r := range l.key.collections {
		if l.parent == nil && hadParent && via != nil && r.is(mapping.DeleteOrphan) && r.follows(via) && child.mapper.isA(r.target) {
			l.orphan = true
		}
	}
	*earlier = l
	for _, r := range l.key.references {
		switch {
		case !child.mapper.has(r):
		case r.follows(via) && l.parent != nil && l.parent.mapper.isA(r.target):
			e.setOne(child, r, l.parent)
		case l.unknown || l.parent != nil && l.parent.mapper.isA(r.target):
			if !child.isNew() || l.direct {
				e.buffer = child.fields(e.buffer)
				child.unloadRelated(e.buffer, r) // only the database can tell
			}
		default:
			e.setOne(child, r, nil)
		}
	}
	for _, r := range l.key.collections {
		if old != nil && old != l.parent && old.mapper.has(r) {
			e.take(old, r, child)
		}
		if l.parent != nil && l.parent.mapper.has(r) && child.mapper.isA(r.target) && r.follows(via) {
			e.put(l.parent, r, child)
		}
	}
}

// pair adds or removes a member of a many-to-many relationship.
func (e *edits) pair(owner *instance, r *relationship, member *instance, wanted bool) {
	if r.reversed {
		owner, r, member = member, r.back, owner
	}
	hasBack := r.back != nil && member.mapper.has(r.back) && owner.mapper.isA(r.back.target)
	p := pending(owner, r, member)
	if p == nil {
		p = &pair{pairKey: pairKey{r, member}, owner: owner}
		switch {
		case owner.isNew() || member.isNew():
			p.was = missing
		case !owner.mapper.has(r):
		case owner.state(r).contains(member), hasBack && member.state(r.back).contains(owner):
			p.was = present
		case r.isPlain() && (owner.status(r) == loaded || hasBack && member.status(r.back) == loaded):
			p.was = missing
		}
		if owner.note().pairs == nil {
			owner.pairs = map[pairKey]*pair{}
		}
		owner.pairs[p.pairKey], owner.pairOrder = p, append(owner.pairOrder, p)
	}
	p.wanted = wanted
	change := e.take
	if wanted {
		change = e.put
	}
	if owner.mapper.has(r) && member.mapper.isA(r.target) {
		change(owner, r, member)
	}
	if hasBack {
		change(member, r.back, owner)
	}
}

// setOne puts an object or nil into a relationship that holds one, on that side alone.
func (e *edits) setOne(owner *instance, r *relationship, member *instance) {
	state := owner.edit(r)
	owner.invalidate(r)
	if state.status != loaded && r.Direction != mapping.ManyToOne {
		state.replaced, owner.note().waits = true, true
	}
	state.status, state.members, state.waiting = loaded, nil, nil
	if member != nil {
		state.members = []*instance{member}
	}
	e.buffer = owner.fields(e.buffer)
	owner.complain(owner.show(e.buffer, r))
}

// put adds a member on one side alone. A member that it displaces is removed on both.
func (e *edits) put(owner *instance, r *relationship, member *instance) {
	if r.kind == holdsOne {
		if old := owner.state(r).first(); old != nil && old != member {
			e.remove(owner, r, old)
		}
		e.setOne(owner, r, member)
		return
	}
	delete(e.removed[ownedRelationship{owner, r}], member)
	if owner.state(r).contains(member) {
		return
	}
	state := owner.edit(r)
	owner.invalidate(r)
	if state.index != nil {
		state.index[member] = true
	}
	key, known := r.mapKey(member)
	if state.status == unloaded || !known {
		state.waiting, owner.note().waits = append(state.waiting, member), true
		return
	}
	state.members = append(state.members, member)
	var displaced any
	e.buffer = owner.fields(e.buffer)
	for _, place := range owner.mapper.relatedPlaces[r.index] {
		f := e.buffer[place].(relatedField)
		if keyed, ok := f.(keyedField); ok {
			displaced = keyed.at(key)
		}
		if err := f.add(member.part(r.target), key); err != nil {
			owner.complain(r.errorf("the key of a member does not fit the map: %w", err))
		}
	}
	if displaced != nil {
		if old := existingInstance(displaced.(Model)); old != nil && old != member {
			e.remove(owner, r, old)
		}
	}
}

// take removes a member on one side alone.
func (e *edits) take(owner *instance, r *relationship, member *instance) {
	if r.kind == holdsOne {
		if owner.state(r).first() == member {
			e.setOne(owner, r, nil)
		}
		return
	}
	owner.invalidate(r)
	if e.removed == nil {
		e.removed = map[ownedRelationship]map[*instance]bool{}
	}
	key := ownedRelationship{owner, r}
	if e.removed[key] == nil {
		e.removed[key] = map[*instance]bool{}
	}
	e.removed[key][member] = true
}

// finish carries out the removals. What the program has put into a field by itself stays there.
func (e *edits) finish() {
	for r, removed := range e.removed {
		state := r.owner.edit(r.relationship)
		isRemoved := func(member *instance) bool { return removed[member] }
		state.members = slices.DeleteFunc(slices.Clone(state.members), isRemoved)
		state.waiting = slices.DeleteFunc(state.waiting, isRemoved)
		for member := range removed {
			delete(state.index, member)
		}
		e.buffer = r.owner.fields(e.buffer)
		for _, place := range r.owner.mapper.relatedPlaces[r.index] {
			if f := e.buffer[place].(relatedField); f.IsLoaded() {
				f.remove(func(member any) bool { return removed[existingInstance(member.(Model))] })
			}
		}
	}
	e.removed = nil
}
