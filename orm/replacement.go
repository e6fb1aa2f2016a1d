package orm

import "slices"

// A replacement is what the program did to a relationship's field by itself, with Set or in place.
type replacement struct {
	ownedRelationship
	members, added, removed []*instance
}

func newReplacement(owner *instance, r *relationship, f relatedField, current []any) (*replacement, error) {
	if r.kind != holdsOne && owner.status(r) != loaded {
		return nil, r.errorf("the collection was replaced without being loaded whole, which would orphan the rows that it has; "+
			"call Load%s first, or use Add%[1]s and Remove%[1]s", r.Name)
	}
	p, state := &replacement{ownedRelationship: ownedRelationship{owner, r}}, owner.state(r)
	kept := make(map[*instance]bool, len(current))
	for _, pointer := range current {
		member, err := memberInstance(pointer, r)
		if err != nil {
			return nil, err
		}
		if kept[member] {
			continue
		}
		if p.members, kept[member] = append(p.members, member), true; !state.contains(member) {
			p.added = append(p.added, member)
		}
	}
	for _, old := range state.members {
		if !kept[old] {
			p.removed = append(p.removed, old)
		}
	}
	if keyed, ok := f.(keyedField); ok {
		if err := r.copyKeys(keyed); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// replace goes back to what the session knew, and gets from there to the program's members as the generated
// methods would. All removals come first, so that an object that moved is no orphan.
func (e *edits) replace(replacements []*replacement) error {
	for _, p := range replacements {
		if err := p.owner.show(p.owner.fields(nil), p.relationship); err != nil {
			return err
		}
	}
	for _, p := range replacements {
		if p.kind == holdsOne && len(p.members) == 0 {
			e.clear(p.owner, p.relationship)
		}
		for i := 0; p.kind != holdsOne && i < len(p.removed); i++ {
			e.remove(p.owner, p.relationship, p.removed[i])
		}
	}
	e.finish()
	for _, p := range replacements {
		for _, member := range p.added {
			if err := e.add(p.owner, p.relationship, member); err != nil {
				return err
			}
		}
	}
	e.finish()
	for _, p := range replacements {
		if p.kind == holdsSlice {
			p.keepOrder()
		}
	}
	return nil
}

// keepOrder puts the members in the program's order.
func (p *replacement) keepOrder() {
	position := make(map[*instance]int, len(p.members))
	for i, member := range p.members {
		position[member] = i - len(p.members) // before those that the other side added
	}
	state := p.owner.edit(p.relationship)
	state.members = slices.Clone(state.members)
	slices.SortStableFunc(state.members, func(a, b *instance) int { return position[a] - position[b] })
	_ = p.owner.show(p.owner.fields(nil), p.relationship) // only a map can fail
}

// copyKeys gives the members of a map that have no value for its key the key under which they were put.
func (r *relationship) copyKeys(f keyedField) (err error) {
	f.entries(func(key field, pointer any) {
		member := existingInstance(pointer.(Model))
		if _, known := r.mapKey(member); !known && err == nil {
			var stored any
			if stored, err = key.store(); err == nil {
				err = member.assign(member.fields(nil), r.keyColumn(member), stored)
			}
		}
	})
	return err
}
