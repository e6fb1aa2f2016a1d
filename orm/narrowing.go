package orm

import (
	"fmt"
	"reflect"
	"slices"
)

// Is is true of an object that is a D or one of its descendants, and meets all the conditions. Those can use D's handles.
//
//	orm.Query[Employee](s).Where(orm.Or(orm.Is[Manager](), orm.Is[Engineer](EngineerFields.Level.Eq(Senior))))
//	DepartmentFields.Staff.Any(orm.Is[Engineer]())
func Is[D any](conditions ...Condition) Condition {
	conditions = slices.Clone(conditions)
	return Condition{write: func(st *statement) {
		d, err := mapperOf(reflect.TypeFor[*D]())
		if err != nil {
			st.fail(err)
			return
		}
		switch o := st.first(nil, func(o *occurrence) bool { return d.isA(o.mapper) || o.mapper.isA(d) }); {
		case o == nil:
			st.fail(d.errorf("the query has no model of its hierarchy for Is to narrow"))
		case o.mapper.isA(d):
			st.within(o, func() { st.condition(And(conditions...)) })
		case len(conditions) == 0:
			st.condition(o.is(d))
		case d.isUnion() && o.union != nil:
			st.aliasOf(o, unionName)
			narrowed := *o
			narrowed.mapper = d
			st.within(&narrowed, func() { st.condition(And(append([]Condition{o.is(d)}, conditions...)...)) })
		default:
			st.condition(And(o.is(d), o.hasPart(d, conditions)))
		}
	}}
}

// OfType narrows a relationship to those of its objects that are a D, for [Selection.Join].
func OfType[D any](r Relationship) Relationship {
	h := r.path()
	h.ofType = reflect.TypeFor[*D]()
	return h
}

// WithPolymorphic reads the tables of D and of its descendants in the statement that reads their ancestor, as the
// option with_polymorphic does for all. That saves a statement for each, and lets the query use D's handles.
func WithPolymorphic[D any]() LoadOption {
	return LoadOption{choose: func(c *choice) error {
		d, err := c.mapper.descendant(reflect.TypeFor[*D]())
		c.descendants = append(c.descendants, d)
		return err
	}}
}

// descendant returns the model of a type, which must be m or below it.
func (m *mapper) descendant(t reflect.Type) (*mapper, error) {
	d, err := mapperOf(t)
	if err == nil && !d.isA(m) {
		return nil, fmt.Errorf("orm: %s is not a descendant of %s", d.name, m.name)
	}
	return d, err
}

// is returns the condition that an occurrence's row is of a model or of one of its descendants.
func (o *occurrence) is(d *mapper) Condition {
	if o.mapper.isA(d) {
		return And()
	}
	if o.union == nil {
		return o.isInBranch(o.mapper, d)
	}
	var branches []Condition
	for i, b := range o.union.branches {
		inBranch := Condition{write: func(st *statement) { st.branch(o).write(" = ").number(i) }}
		if b.mapper.isA(d) {
			branches = append(branches, inBranch)
		} else if b.mapper.base == d.base {
			branches = append(branches, And(inBranch, o.isInBranch(b.mapper, d)))
		}
	}
	return Or(branches...)
}

// isInBranch is is, for a row that is known to be of d's ancestor m.
func (o *occurrence) isInBranch(m, d *mapper) Condition {
	switch {
	case m.base != d.base:
		return Condition{write: func(st *statement) {
			st.fail(d.errorf("it is concrete, and a query of %s does not read its table; load orm.WithPolymorphic[%s]", m.name, d.name))
		}}
	case m.discriminator != nil && m.discriminator == d.parent.discriminator:
		return o.hasIdentityOf(d, m.discriminator)
	}
	return o.hasPart(d, nil)
}

// hasPart returns the condition that the tables of a descendant have an occurrence's row, and that it meets some conditions there.
func (o *occurrence) hasPart(d *mapper, conditions []Condition) Condition {
	return Condition{write: func(st *statement) {
		part := newBranch(d, d.WithPolymorphic)
		part.alias = o.alias
		st.write("EXISTS (SELECT 1 FROM ").from(part, false).write(" WHERE ")
		for i, c := range d.base.key {
			st.separator(i, " AND ").column(part, c).write(" = ").column(o, c)
		}
		st.within(part, func() { st.conditions(" AND ", append(part.ownRows(), conditions...)).write(")") })
	}}
}

// hasIdentityOf returns the condition that a discriminator is that of a model or of one of its descendants.
func (o *occurrence) hasIdentityOf(m *mapper, discriminator *column) Condition {
	return Condition{write: func(st *statement) {
		var identities []any
		for _, d := range append([]*mapper{m}, m.descendants(false)...) {
			if d.Identity != nil && !d.Abstract && d.discriminator == discriminator {
				identities = append(identities, d.Identity)
			}
		}
		for _, d := range m.unlinked {
			if d.Identity != nil && !d.Concrete {
				identities = append(identities, d.Identity) // such a row is an error, and must not be overlooked
			}
		}
		if len(identities) == 0 {
			st.write(never)
			return
		}
		st.column(o, discriminator).write(" IN (")
		for i, identity := range identities {
			st.comma(i).parameter(identity)
		}
		st.write(")")
	}}
}
