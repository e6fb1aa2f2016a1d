package orm

import (
	"slices"
)

// Defer leaves fields out of a query, as the option deferred does. [Load] reads them later.
//
// Keys, the discriminator and the version are always read. So is a field that is not a [Mapped], since it
// could not show that it is not loaded.
func Defer(fields ...AnyExpression) LoadOption { return chooseFields(fields, false, false) }

// Undefer reads deferred fields with their objects.
func Undefer(fields ...AnyExpression) LoadOption { return chooseFields(fields, true, false) }

// LoadOnly reads the given fields, and defers all others.
func LoadOnly(fields ...AnyExpression) LoadOption { return chooseFields(fields, true, true) }

// UndeferGroup reads the fields of a deferred_group with their objects.
func UndeferGroup(name string) LoadOption {
	return LoadOption{choose: func(c *choice) error {
		found := false
		for _, m := range c.models() {
			for _, column := range m.columns {
				if column.group == name && name != "" {
					c.set(column, true)
					found = true
				}
			}
		}
		if !found {
			return c.mapper.errorf("no field has the deferred_group %q", name)
		}
		return nil
	}}
}

func chooseFields(fields []AnyExpression, wanted, only bool) LoadOption {
	fields = slices.Clone(fields)
	return LoadOption{choose: func(c *choice) error {
		c.only = c.only || only
		for _, f := range fields {
			owner, name, err := expressionOf(f).resolve()
			if err != nil {
				return err
			}
			found := false
			for _, m := range c.models() {
				if m.isA(owner) || owner.isA(m) && owner.base == m.base && m.hasColumnsOf(owner, name) {
					for _, column := range m.columnsNamed(name) {
						c.set(column, wanted)
						found = true
					}
				}
			}
			if !found {
				return owner.errorf("%s is not a field of %s; nest the option in the Load of a relationship that leads to it", name, c.mapper.name)
			}
		}
		return nil
	}}
}

// hasColumnsOf reports whether a field of a descendant is one that it inherits from m.
func (m *mapper) hasColumnsOf(descendant *mapper, name string) bool {
	return slices.Equal(m.columnsNamed(name), descendant.columnsNamed(name))
}

// A choice is what a query reads of one model and its descendants.
type choice struct {
	mapper      *mapper
	columns     map[*column]bool // that the options name, and whether they are read
	only        bool             // the others are not
	descendants []*mapper        // whose tables the first statement reads
}

func newChoice(m *mapper, options []LoadOption, plan *loadPlan) (choice, error) {
	if !slices.ContainsFunc(options, func(o LoadOption) bool { return o.choose != nil }) {
		return choice{mapper: m}, nil
	}
	c := &choice{mapper: m}
	for _, option := range options {
		if option.choose == nil {
			continue
		}
		if option.refined() {
			return *c, m.errorf("only the option of a relationship takes Where, OrderBy and Load")
		}
		if err := option.choose(c); err != nil {
			return *c, err
		}
	}
	for _, d := range c.models() {
		if plan != nil && d.byName[plan.MapKey] != nil {
			c.set(d.byName[plan.MapKey], true)
		}
		for _, whole := range d.composites { // it is loaded or not as one
			for i := 0; slices.ContainsFunc(whole.columns, c.wants) && i < len(whole.columns); i++ {
				c.set(whole.columns[i], true)
			}
		}
	}
	return *c, nil
}

func (c *choice) models() []*mapper {
	return append([]*mapper{c.mapper}, c.mapper.descendants(true)...)
}

func (c *choice) set(to *column, wanted bool) {
	if c.columns == nil {
		c.columns = map[*column]bool{}
	}
	c.columns[to] = wanted
}

func (c *choice) wants(column *column) bool {
	switch wanted, named := c.columns[column]; {
	case column.joins || wanted:
		return true
	case (named || c.only) && !column.unmarked:
		return false
	}
	return !column.deferred()
}

// occurrence returns a use of the model that has the chosen tables, or with all set those of every descendant.
func (c *choice) occurrence(all bool) *occurrence {
	m := c.mapper
	if !m.isUnion() && len(c.descendants) > 0 {
		chosen := func(branch *mapper) bool {
			return branch == m || slices.ContainsFunc(c.descendants, func(d *mapper) bool { return branch.isA(d) || branch == d.base })
		}
		if u := newUnion(m, chosen); len(u.branches) > 1 {
			return &occurrence{mapper: m, union: u}
		}
	}
	o := newOccurrence(m, all)
	for i := 0; o.union == nil && i < len(c.descendants); i++ {
		for _, d := range append([]*mapper{c.descendants[i]}, c.descendants[i].descendants(false)...) {
			o.join(d)
		}
	}
	return o
}
