package orm

import (
	"errors"
	"reflect"
	"slices"
)

// A Relationship is a [Collection] or a [Reference], or what [OfType] makes of one.
type Relationship interface{ path() relationshipHandle }

// relationshipHandle is what the handles of all relationships can do.
type relationshipHandle struct {
	handle
	as     string       // the alias of the target
	ofType reflect.Type // a descendant that takes the target's place
}

func (h relationshipHandle) path() relationshipHandle { return h }

func (h handle) relationship() (*mapper, *relationship, error) {
	m, name, err := h.resolve()
	if err != nil {
		return nil, nil, err
	}
	if m.related[name] == nil {
		return nil, nil, staleCode("%s has no relationship %s", m.name, name)
	}
	return m, m.related[name], nil
}

// A step is a relationship from an occurrence in a statement to a new one.
type step struct {
	*relationship
	sides
}

// follow returns the step that a handle names. After an error it has no relationship.
func (st *statement) follow(h relationshipHandle) step {
	m, r, err := h.relationship()
	if err != nil {
		st.fail(err)
		return step{}
	}
	// A concrete model has the relationships of its ancestors only by name.
	if o := st.first(m, func(o *occurrence) bool { return o.alias == h.alias && o.mapper.isA(m) }); o != nil && o.mapper.related[r.name] != nil {
		m, r = o.mapper, o.mapper.related[r.name]
	}
	owner, target := st.find(h.handle, m, r.owner), r.target
	if h.ofType != nil {
		target, err = r.target.descendant(h.ofType)
		st.fail(err)
	}
	if owner == nil || err != nil {
		return step{}
	}
	s := step{r, sides{owner, newOccurrence(target, false), &occurrence{}}}
	s.sides.target.alias = h.as
	return s
}

// stepFrom writes the far side of a step for a FROM clause, and returns the conditions that join it.
func (st *statement) stepFrom(s step, operand bool) []Condition {
	on := st.related(s.relationship, s.sides, operand)
	if owner := s.sides.owner; !owner.mapper.isA(s.relationship.owner) {
		on = append(on, owner.is(s.relationship.owner))
	}
	return on
}

func (h relationshipHandle) exists(conditions []Condition) Condition {
	conditions = slices.Clone(conditions)
	return Condition{write: func(st *statement) {
		if s := st.follow(h); s.relationship != nil {
			on := st.write("EXISTS (SELECT 1 FROM ").stepFrom(s, false)
			st.within(s.sides.target, func() { st.conditions(" WHERE ", append(on, conditions...)).write(")") })
		}
	}}
}

// Of is true of the objects that are in this relationship of an owner. It queries a collection without loading it.
//
//	orm.Query[Employee](s).Where(DepartmentFields.Staff.Of(research)).Count(ctx)
func (h relationshipHandle) Of(owner Model) Condition {
	return Condition{write: func(st *statement) {
		_, r, err := h.relationship()
		if err != nil {
			st.fail(err)
			return
		}
		in := st.storedInstance(owner)
		if in == nil {
			return
		}
		if r = in.mapper.related[r.name]; r == nil || !in.mapper.isA(r.owner) {
			st.fail(in.mapper.errorf("it has no relationship %s", h.name))
			return
		}
		s := sides{newBranch(in.mapper, false), st.find(handle{name: h.name, alias: h.as}, r.target, r.target), &occurrence{}}
		if s.target == nil {
			return
		}
		st.write("EXISTS (SELECT 1 FROM ").from(s.owner, false)
		if r.Secondary != "" {
			st.write(", ").aliasedTable(s.secondary, r.Secondary)
		}
		st.write(" WHERE ").identifies(s.owner, in).write(" AND (").template(r.join, s).write(")")
		if r.Secondary != "" {
			st.write(" AND (").template(r.secondaryJoin, s).write(")")
		}
		st.write(" AND ").condition(s.target.is(r.target)).write(")")
	}}
}

// holds is true when the relationship leads to an object.
func (h relationshipHandle) holds(object any) Condition {
	return h.exists([]Condition{{write: func(st *statement) {
		model, _ := object.(Model)
		if in := st.storedInstance(model); in != nil {
			st.identifies(st.nested[len(st.nested)-1], in)
		}
	}}})
}

// storedInstance returns the instance of an object that a condition compares with, or nil after an error.
func (st *statement) storedInstance(object Model) *instance {
	switch in := existingInstance(object); {
	case isNil(object):
		st.fail(errors.New("orm: a condition compares with a nil object"))
	case in == nil || in.isNew():
		st.fail(errors.New("orm: " + reflect.TypeOf(object).Elem().Name() + ": the object has no row to compare with; add it to the session first"))
	default:
		return in
	}
	return nil
}

// identifies writes the condition that an occurrence's row is that of an object.
func (st *statement) identifies(o *occurrence, in *instance) *statement {
	base := in.mapper.base
	if o.union == nil && o.mapper.base != base {
		return st.write(never) // it is of a concrete descendant
	}
	for i, c := range base.key {
		st.separator(i, " AND ").column(o, c).write(" = ").value(c, c.canonical(in.values[c.index]))
	}
	if o.union != nil {
		st.write(" AND ").branch(o).write(" = ").number(slices.IndexFunc(o.union.branches, func(b *occurrence) bool { return b.mapper.base == base }))
	}
	return st
}

// Joined loads the relationship in the query's own statement, by an outer join.
func (h relationshipHandle) Joined() LoadOption { return LoadOption{path: h, joined: true} }

// SelectIn loads the relationship with one more statement for all the query's objects.
func (h relationshipHandle) SelectIn() LoadOption { return LoadOption{path: h} }

// Lazy leaves the relationship to its Load method, whatever its lazy option says.
func (h relationshipHandle) Lazy() LoadOption { return LoadOption{path: h, lazy: true} }

// A Collection is the handle of a relationship that is a slice or a map of *M.
type Collection[M any] struct{ relationshipHandle }

// As names the members, for the handles that [Alias] returns.
func (c Collection[M]) As(name string) Collection[M] {
	c.as = name
	return c
}

// Any is true when some member meets all the conditions.
func (c Collection[M]) Any(conditions ...Condition) Condition { return c.exists(conditions) }

// Contains is true when an object is a member. It must have been saved or added.
func (c Collection[M]) Contains(object *M) Condition { return c.holds(object) }

// A Reference is the handle of a relationship that holds one *M.
type Reference[M any] struct{ relationshipHandle }

// As names the related object, for the handles that [Alias] returns.
func (r Reference[M]) As(name string) Reference[M] {
	r.as = name
	return r
}

// Has is true when there is a related object, and it meets all the conditions.
func (r Reference[M]) Has(conditions ...Condition) Condition { return r.exists(conditions) }

// IsNull is true when there is no related object.
func (r Reference[M]) IsNull() Condition { return Not(r.Has()) }

// Eq is true when the related object is the given one, which must have been saved or added.
func (r Reference[M]) Eq(object *M) Condition {
	if object == nil {
		return r.IsNull()
	}
	return r.holds(object)
}
