package orm

import (
	"cmp"
	"reflect"
	"slices"

	"github.com/ormls/ormls/orm/mapping"
)

// validations are what the validators of one flush have passed, so that none sees its own result again.
type validations map[validation][]any // as they are stored; nil for a relationship

type validation struct {
	*instance
	field string
}

// validate runs the validators of an object's changed fields, and reports whether there was one.
func (u *unitOfWork) validate(in *instance) (ran bool, err error) {
	if u.validated == nil {
		u.validated = validations{}
	}
	fields := in.fields(nil)
	for _, v := range in.mapper.Validators {
		validate := u.validateColumns
		if in.mapper.related[v.Field] != nil {
			validate = u.validateRelated
		}
		validated, err := validate(in, fields, v)
		if ran = ran || validated; err != nil {
			return false, in.mapper.fieldError(v.Field, err)
		}
	}
	return ran, nil
}

func (u *unitOfWork) validateColumns(in *instance, fields []any, v mapping.Validator) (ran bool, err error) {
	m, key := in.mapper, validation{in, v.Field}
	columns := m.columnsNamed(v.Field)
	f := fields[m.placeOf[v.Field]].(field)
	if !slices.ContainsFunc(columns, func(c *column) bool { return in.changedField(fields, c) != nil || in.isNew() && u.writesZero(m, c, f) }) {
		return false, nil
	}
	stored := func() (values []any) {
		for _, c := range columns {
			value, _, _ := in.current(fields, c) // the plan reports an error
			values = append(values, value)
		}
		return values
	}
	before := stored()
	if passed, ok := u.validated[key]; ok && slices.EqualFunc(before, passed, sameStored) {
		return false, nil
	}
	for i, c := range columns {
		// The value may have come through a synonym, or through a composite over the field.
		if in.keepGiven(fields, c); !isAbsent(before[i]) && len(m.places[c.index]) > 1 {
			if err := in.force(fields, c, before[i]); err != nil {
				return false, err
			}
		}
	}
	if err := v.Check(in.object, f.pointer()); err != nil {
		return false, err
	}
	f.markSet()
	in.spread(fields, m.placeOf[v.Field], columns)
	u.validated[key] = stored()
	return true, nil
}

// writesZero reports whether an INSERT takes a field that was never set at its zero value.
func (u *unitOfWork) writesZero(m *mapper, c *column, f field) bool {
	hasDefault := c.is(mapping.ServerDefault) || slices.ContainsFunc(m.defaults, func(g generator) bool { return slices.Contains(m.columnsNamed(g.field), c) })
	return !m.unwritten[c.index] && !c.refers && c != m.discriminator && c != m.version && !c.is(u.db.dialect.numbered()) &&
		(!hasDefault || meansZero(f))
}

// spread gives the value of the field at a place to the other fields of its columns.
func (in *instance) spread(fields []any, place int, columns []*column) {
	if !slices.Contains(in.mapper.places[columns[0].index], place) {
		place++ // a composite's members follow it
	}
	for i, c := range columns {
		if stored, err := fields[place+i].(field).store(); err == nil && len(in.mapper.places[c.index]) > 1 {
			_ = in.force(fields, c, stored) // they have one type
		}
	}
}

// invalidate has the next flush validate a relationship, if it has a validator.
func (in *instance) invalidate(r *relationship) {
	for _, v := range in.mapper.Validators {
		if in.mapper.related[v.Field] == r {
			in.note().unvalidated = union(in.note().unvalidated, []*relationship{r})
		}
	}
}

func (u *unitOfWork) validateRelated(in *instance, fields []any, v mapping.Validator) (ran bool, err error) {
	r, key := in.mapper.related[v.Field], validation{in, v.Field}
	i := slices.Index(in.note().unvalidated, r)
	if i < 0 && !in.isNew() || in.status(r) != loaded || len(in.state(r).waiting) > 0 {
		return false, nil // it is unchanged, or waits until it is whole
	}
	if i >= 0 {
		in.unvalidated = slices.Delete(in.unvalidated, i, i+1)
	}
	if _, passed := u.validated[key]; passed {
		return false, nil
	}
	u.validated[key] = nil
	return true, v.Check(in.object, fields[in.mapper.relatedPlaces[r.index][0]].(relatedField).pointer())
}

// loadUnvalidated loads the collections that were changed without being loaded, now that the database has the
// changes, so that the next round can validate them. It reports whether there was one.
func (u *unitOfWork) loadUnvalidated() (bool, error) {
	var waiting ownerSet
	for _, in := range u.touched {
		if in.notes != nil {
			// One with a member that is not in the session is validated when that is added.
			in.unvalidated = slices.DeleteFunc(in.unvalidated, func(r *relationship) bool { return in.gone || len(in.state(r).waiting) > 0 })
			for _, r := range in.unvalidated {
				waiting.add(r, in)
			}
		}
	}
	for _, r := range waiting.order {
		if err := u.newLoader(u.ctx).selectIn(waiting.owners[r], &loadPlan{relationship: r}); err != nil {
			return false, err
		}
	}
	return waiting.order != nil, nil
}

// checkMethods fails on a validator or a generator of versions that generated code does not know, and so would not run.
func (m *mapper) checkMethods() error {
	fields := (&instance{mapper: m, object: m.newObject()}).fields(nil)
	has := func(name string, place int, more ...reflect.Type) bool {
		value := reflect.TypeOf(fields[place].(interface{ pointer() any }).pointer()).Elem()
		method, ok := m.goType.MethodByName(name)
		return ok && method.Type == reflect.FuncOf([]reflect.Type{m.goType, value}, append([]reflect.Type{value}, more...), false)
	}
	check := func(name string, place int) error {
		if has("Validate"+name, place, reflect.TypeFor[error]()) && !slices.ContainsFunc(m.Validators, func(v mapping.Validator) bool {
			return m.related[v.Field] == m.related[name] && slices.Equal(m.columnsNamed(v.Field), m.columnsNamed(name))
		}) {
			return staleCode("%s has a new validator, Validate%s", m.name, name)
		}
		return nil
	}
	var err error
	for name, place := range m.placeOf {
		if m.columnsNamed(name)[0].sql == nil {
			err = cmp.Or(err, check(name, place))
		}
	}
	for name, r := range m.related {
		err = cmp.Or(err, check(name, m.relatedPlaces[r.index][0]))
	}
	if m.version != nil && m.NextVersion == nil && !m.VersionExternal && has("NextVersion", m.places[m.version.index][0]) {
		return staleCode("%s has a new method NextVersion", m.name)
	}
	return err
}
