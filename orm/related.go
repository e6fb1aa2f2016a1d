package orm

import (
	"slices"

	"github.com/ormls/ormls/orm/mapping"
)

// A loadStatus says how much of a relationship an object has.
type loadStatus uint8

const (
	unloaded loadStatus = iota
	loaded
	filtered // only the members that met a condition
)

// A relatedState is one relationship of one object, as the session last saw or left its field.
type relatedState struct {
	status    loadStatus
	replaced  bool // one-to-one: it was set while not loaded, so a row may still refer to the owner
	members   []*instance
	waiting   []*instance        // added, but not in the field: it is not loaded, or a map has no key for them yet
	index     map[*instance]bool // of members and waiting, once they are many
	committed *relatedState      // before the transaction's first change
}

// all yields the members, also those that are waiting.
func (s *relatedState) all(yield func(*instance) bool) {
	for _, list := range [...][]*instance{s.members, s.waiting} {
		for _, member := range list {
			if !yield(member) {
				return
			}
		}
	}
}

func (s *relatedState) contains(member *instance) bool {
	const few = 16
	if s.index == nil && len(s.members)+len(s.waiting) > few {
		s.index = map[*instance]bool{}
		for member := range s.all {
			s.index[member] = true
		}
	}
	if s.index != nil {
		return s.index[member]
	}
	return slices.Contains(s.members, member) || slices.Contains(s.waiting, member)
}

func (s *relatedState) first() *instance {
	if len(s.members) == 0 {
		return nil
	}
	return s.members[0]
}

// startRelated gives a new object its relationships, which are all loaded and empty.
func (in *instance) startRelated() {
	for len(in.related) < len(in.mapper.relationships) {
		in.related = append(in.related, relatedState{status: loaded})
	}
}

func (in *instance) state(r *relationship) *relatedState {
	if in.related == nil {
		in.related = make([]relatedState, len(in.mapper.relationships))
	}
	return &in.related[r.index]
}

func (in *instance) status(r *relationship) loadStatus {
	if in.related == nil {
		return unloaded
	}
	return in.related[r.index].status
}

// edit returns a relationship's state for a change that a rollback must undo.
func (in *instance) edit(r *relationship) *relatedState {
	state := in.state(r)
	if state.committed == nil && !in.isNew() {
		state.committed = &relatedState{status: state.status, members: slices.Clip(state.members)}
	}
	return state
}

// setLoaded gives a relationship the members that the database has.
func (in *instance) setLoaded(fields []any, r *relationship, members []*instance, status loadStatus) error {
	state := in.state(r)
	if in.session.wrote {
		in.edit(r) // they may be rolled back
	}
	for _, member := range state.waiting {
		if member.isNew() {
			members = append(members, member)
		}
	}
	*state = relatedState{status: status, members: members, committed: state.committed}
	return in.show(fields, r)
}

// unloadRelated has a relationship's members be loaded again when they are needed.
func (in *instance) unloadRelated(fields []any, r *relationship) {
	state := in.edit(r)
	*state = relatedState{committed: state.committed}
	_ = in.show(fields, r) // only members can fail
}

// show puts a relationship's members into its fields.
func (in *instance) show(fields []any, r *relationship) error {
	return in.showMembers(fields, r, in.state(r).members)
}

func (in *instance) showMembers(fields []any, r *relationship, members []*instance) error {
	for _, place := range in.mapper.relatedPlaces[r.index] {
		f := fields[place].(relatedField)
		if in.status(r) == unloaded {
			f.unload()
			continue
		}
		f.clear(len(members))
		for _, member := range members {
			key, _ := r.mapKey(member)
			if err := f.add(member.part(r.target), key); err != nil {
				return r.errorf("the key of a member does not fit the map: %w", err)
			}
		}
		if r.kind == holdsMap && len(f.members(nil)) < len(members) {
			return r.errorf("two members have the same %s, so the map would lose one; key it by a unique field, or use a slice", r.keyColumn(members[0]).name)
		}
	}
	return nil
}

// keyColumn returns the column by which a map holds a member.
func (r *relationship) keyColumn(member *instance) *column {
	if c := member.mapper.byName[r.MapKey]; c != nil {
		return c
	}
	return member.mapper.key[0]
}

// mapKey returns the key under which a map holds a member. It is not known before the member has a value for it.
func (r *relationship) mapKey(member *instance) (key any, known bool) {
	if r.kind != holdsMap {
		return nil, true
	}
	key, _, err := member.current(member.fields(nil), r.keyColumn(member))
	return key, err == nil && !isAbsent(key)
}

// editedField returns a field of a relationship that the program has set or changed by itself, or nil.
// It leaves that field's members in buffer.
func (in *instance) editedField(fields []any, r *relationship, buffer *[]any) relatedField {
	for _, place := range in.mapper.relatedPlaces[r.index] {
		f := fields[place].(relatedField)
		if !f.IsLoaded() {
			continue
		}
		*buffer = f.members((*buffer)[:0])
		if in.status(r) == unloaded || !in.state(r).matches(*buffer, r) {
			return f
		}
	}
	return nil
}

func (s *relatedState) matches(members []any, r *relationship) bool {
	if len(members) != len(s.members) {
		return false
	}
	for i, member := range members {
		if r.kind == holdsMap {
			if in := existingInstance(member.(Model)); in == nil || !in.includes(member) || !s.contains(in) {
				return false
			}
		} else if s.members[i].part(r.target) != member {
			return false
		}
	}
	return true
}

// A link says which parent a child is to refer to after the next flush.
type link struct {
	key     *foreignKey
	parent  *instance // nil for none, and when direct for one that the session does not have
	direct  bool      // the program set the key's columns itself
	unknown bool      // direct, and not to NULL
	orphan  bool      // it was taken from a parent whose cascade is delete-orphan
}

func (in *instance) link(key *foreignKey) *link {
	for i := 0; in.notes != nil && i < len(in.links); i++ {
		if in.links[i].key == key {
			return &in.links[i]
		}
	}
	return nil
}

// parent returns the object that a child refers to, as far as that can be told without the database.
func (in *instance) parent(key *foreignKey) *instance {
	if l := in.link(key); l != nil {
		return l.parent
	}
	for _, r := range key.references {
		if in.mapper.has(r) && in.status(r) == loaded && in.state(r).first() != nil {
			return in.state(r).first()
		}
	}
	if in.isNew() {
		return nil
	}
	return in.findParent(key, in.values)
}

// findParent returns the session's object to which a child would refer with some values.
func (in *instance) findParent(key *foreignKey, values []any) *instance {
	own := in.mapper.columnsOf(key.pairs, childSide)
	if own == nil || !in.attached() {
		return nil
	}
	for _, r := range slices.Concat(key.references, key.collections) {
		m := r.owner
		if r.Direction == mapping.ManyToOne {
			m = r.target
		}
		if parent := in.session.lookUp(m, m.columnsOf(key.pairs, parentSide), func(i int) any { return values[own[i].index] }); parent != nil {
			return parent
		}
	}
	return nil
}

// refersTo reports whether a child refers to a parent now.
func (in *instance) refersTo(key *foreignKey, parent *instance) bool {
	if l := in.link(key); l != nil {
		return l.parent == parent
	}
	if in.isNew() || parent.isNew() {
		return false
	}
	own, complete := keyOf(in.mapper.columnsOf(key.pairs, childSide), in.values)
	theirs, _ := keyOf(parent.mapper.columnsOf(key.pairs, parentSide), parent.values)
	return complete && own == theirs
}

// A pair is a row of a secondary table that the next flush is to insert or delete.
type pair struct {
	pairKey
	owner  *instance
	wanted bool
	was    presence
}

type pairKey struct {
	relationship *relationship
	member       *instance
}

// A presence is whether the database has a row.
type presence uint8

const (
	unknown presence = iota
	missing
	present
)

// pending returns the change that waits for a many-to-many membership, or nil.
func pending(owner *instance, r *relationship, member *instance) *pair {
	if r.reversed {
		owner, r, member = member, r.back, owner
	}
	if owner.notes == nil {
		return nil
	}
	return owner.pairs[pairKey{r, member}]
}
