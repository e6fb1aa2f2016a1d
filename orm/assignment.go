package orm

import (
	"errors"
	"slices"
)

// An Assignment gives a field a value in [Selection.Update]. A handle's Set, SetTo and SetNull make one.
type Assignment struct {
	handle
	values     func(*statement) []any // as they are stored; nil for NULL
	expression *expression
}

// Set assigns a value.
func (a Attribute[T]) Set(value T) Assignment {
	return assignment(a.handle, &value)
}

// SetTo assigns what an expression gives for the row as it was.
func (a Attribute[T]) SetTo(value Expression[T]) Assignment {
	e := expressionOf(value)
	return Assignment{handle: a.handle, expression: &e}
}

// SetNull assigns NULL.
func (a Attribute[T]) SetNull() Assignment { return Assignment{handle: a.handle} }

// Set assigns a value to each member.
func (a CompositeAttribute[T]) Set(value T) Assignment {
	return Assignment{handle: a.handle, values: func(st *statement) []any { return a.stored(st, value) }}
}

// SetNull assigns NULL to each member.
func (a CompositeAttribute[T]) SetNull() Assignment { return Assignment{handle: a.handle} }

// A setting is what an update puts into one column.
type setting struct {
	name       string  // of the column's field, by which each concrete model has its own
	only       *mapper // whose onupdate it is
	value      any
	expression *expression
	position   int // of the expression's value, in the rows that pick the keys
}

func (b *bulk) resolve(assignments []Assignment) error {
	st := b.db.selectOf(b.choice.occurrence(false)).about(b.model, "update", "")
	if len(assignments) == 0 {
		return st.wrap(errors.New("there is nothing to set; pass an assignment, such as EmployeeFields.Name.Set"))
	}
	for _, a := range assignments {
		_, columns := st.locate(a.handle)
		values := make([]any, len(columns))
		if a.values != nil {
			values = a.values(st)
		}
		for i := 0; st.err == nil && i < len(columns); i++ {
			st.fail(b.checkSettable(columns[i]))
			b.settings = append(b.settings, setting{name: columns[i].name, value: values[i], expression: a.expression})
		}
	}
	for _, m := range b.choice.writers() {
		st.fail(b.stamp(m))
	}
	return st.err
}

// writers returns the models through which an update writes: the query's, and the concrete ones that it selects.
func (c *choice) writers() []*mapper {
	o := c.occurrence(false)
	if o.union == nil {
		return []*mapper{c.mapper}
	}
	models := make([]*mapper, len(o.union.branches))
	for i, branch := range o.union.branches {
		models[i] = branch.mapper
	}
	return models
}

// stamp adds a model's onupdate values, which all its rows share.
func (b *bulk) stamp(m *mapper) error {
	if m.NextVersion != nil && b.setting(m, m.version) == nil {
		return m.errorf("a method makes its versions, and Update has no object to call it on; set %s too", m.version.name)
	}
	for _, g := range slices.Backward(m.onUpdates) {
		probe, columns := &instance{mapper: m, object: m.newObject()}, m.columnsNamed(g.field)
		if b.setting(m, columns[0]) != nil {
			continue
		}
		fields := probe.fields(nil)
		if err := probe.generate(fields, g); err != nil {
			return err
		}
		for _, c := range columns {
			value, _, err := probe.current(fields, c)
			if err != nil {
				return err
			}
			b.settings = append(b.settings, setting{name: c.name, value: value, only: m})
		}
	}
	return nil
}

// setting returns what the update puts into a column of a model, or nil.
func (b *bulk) setting(m *mapper, c *column) *setting {
	for i, s := range b.settings {
		if m.byName[s.name] == c && (s.only == nil || s.only == m) {
			return &b.settings[i]
		}
	}
	return nil
}

func (b *bulk) checkSettable(c *column) error {
	m := b.model
	switch {
	case !m.hasColumn(c):
		return c.declarer.errorf("%s is not a field of %s; update through a query of the model that has it", c.name, m.name)
	case slices.Contains(m.base.key, c) || c == m.discriminator:
		return m.errorf("Update cannot set %s, which tells the session what object a row is; change the loaded objects", c.name)
	case !m.AbstractConcrete && m.unwritten[c.index]:
		return m.errorf("Update cannot set %s, which only the database works out", c.name)
	case slices.ContainsFunc(b.settings, func(s setting) bool { return s.name == c.name }):
		return m.errorf("Update sets %s twice", c.name)
	}
	return nil
}
