package orm

import (
	"errors"
	"reflect"
	"slices"
)

// Model is a pointer to a model. Every struct that embeds a registry or another model has the method.
type Model interface{ base() *Base }

func (b *Base) base() *Base { return b }

// Actual returns the whole object of which m is all or a part: the *Engineer of an *Employee that is one.
func Actual(m Model) Model {
	if in := existingInstance(m); in != nil && in.includes(m) {
		return in.object
	}
	return m
}

// Extension returns the fields that the extension E adds to an object. They are loaded and saved with the
// object's own. It panics unless E extends the object's model.
func Extension[E any](m Model) *E {
	extension, err := mapperOf(reflect.TypeFor[*E]())
	if err != nil {
		panic(err)
	}
	in, err := instanceOf(m)
	if err != nil {
		panic(err)
	}
	if extension.extended == nil || !in.mapper.isA(extension.extended) {
		panic(in.mapper.errorf("%s is not an extension of it", extension.name))
	}
	return in.extension(extension).(*E)
}

// An instance is what the runtime knows of one object.
type instance struct {
	object  Model // the whole of it
	mapper  *mapper
	session *Session // nil until it is added; a closed one while it is detached
	values  []any    // the row as the database has it, by column; nil for a new object
	related []relatedState
	*notes
	deleted  bool // the next flush deletes it
	gone     bool // a flush has deleted it
	listed   bool // it is among its session's instances
	borrowed bool // Iter lets go of it unless it is changed or added
	inserted bool // by this transaction
	modified bool // during a flush: it is new, or a column has changed
}

// notes are the parts of an instance that a plain loaded row does not need.
type notes struct {
	extensions  map[*mapper]any
	links       []link
	pairs       map[pairKey]*pair
	pairOrder   []*pair
	waits       bool            // a relationship has members that are waiting, or was replaced
	unvalidated []*relationship // changed, and with a validator
	written     *change         // during a hook that comes after its statement
	problem     error           // of a method that returns no error; the next flush reports it
	committed   []any           // the values before the transaction's first write, which a rollback goes back to
}

// absent stands for a value that is not loaded, or that the database is yet to make.
type absent struct{}

func isAbsent(stored any) bool {
	_, is := stored.(absent)
	return is
}

func (in *instance) note() *notes {
	if in.notes == nil {
		in.notes = &notes{}
	}
	return in.notes
}

func (in *instance) isNew() bool { return in.values == nil }

// attached reports whether the object is in a session that is still open.
func (in *instance) attached() bool { return in.listed && !in.session.closed }

func (in *instance) fields(buffer []any) []any {
	return in.mapper.appendFields(buffer[:0], in.object, in)
}

type extender interface{ ownerPlace() *any }

func (e *Extends[Model]) ownerPlace() *any { return &e.owner }

func (in *instance) extension(m *mapper) any {
	if in.note().extensions == nil {
		in.extensions = map[*mapper]any{}
	}
	if in.extensions[m] == nil {
		extension := m.New()
		m.allocate(extension)
		*extension.(extender).ownerPlace() = in
		in.extensions[m] = extension
	}
	return in.extensions[m]
}

// part returns the pointer to one of the object's ancestors.
func (in *instance) part(ancestor *mapper) any {
	object := any(in.object)
	for m := in.mapper; m != ancestor; m = m.parent {
		object = m.Parent(object)
	}
	return object
}

// includes reports whether a pointer is to the object or to one of its ancestors, and not to a copy.
func (in *instance) includes(pointer any) bool {
	object := any(in.object)
	for m := in.mapper; object != pointer; m = m.parent {
		if m.parent == nil {
			return false
		}
		object = m.Parent(object)
	}
	return true
}

func isNil(m any) bool {
	v := reflect.ValueOf(m)
	return !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil()
}

// existingInstance returns the instance that an object points to, which may be that of its original.
func existingInstance(object Model) *instance {
	if isNil(object) {
		return nil
	}
	m, err := mapperOf(reflect.TypeOf(object))
	if err != nil {
		return nil
	}
	m.allocate(object)
	in, _ := object.base().state.(*instance)
	return in
}

// instanceOf returns the instance of an object, and takes an object that has none for a whole, new one.
func instanceOf(object Model) (*instance, error) {
	if isNil(object) {
		return nil, errors.New("orm: a nil pointer is not an object")
	}
	m, err := mapperOf(reflect.TypeOf(object))
	if err != nil {
		return nil, err
	}
	m.allocate(object)
	in, _ := object.base().state.(*instance)
	switch {
	case in == nil:
		in = &instance{object: object, mapper: m}
		in.startRelated()
		object.base().state = in
	case in.includes(object):
	case !(&instance{object: object, mapper: m}).includes(in.object):
		return nil, m.errorf("this is a copy of an object that a session or a relationship knows, and saving it would overwrite " +
			"the original; change the original through its pointer, or build a new object field by field")
	case !in.isNew() || m.base != in.mapper.base:
		return nil, m.errorf("its embedded %s was added by itself; pass the whole object to Add", in.mapper.name)
	default: // a part of it was seen first
		in.object, in.mapper = object, m
		in.startRelated()
	}
	return in, nil
}

// memberInstance returns the instance of an object that a relationship's field was set to.
func memberInstance(member any, r *relationship) (*instance, error) {
	object := member.(Model)
	if (len(r.target.children) > 0 || len(r.target.unlinked) > 0) && existingInstance(object) == nil {
		return nil, r.errorf("it holds a bare *%s, which may be a part of one of its descendants; use the generated method, "+
			"or pass the whole object to Session.Add", r.target.name)
	}
	return instanceOf(object)
}

// complain keeps an error for the next flush that meets the object.
func (in *instance) complain(err error) {
	if err != nil && in.note().problem == nil {
		in.problem = err
	}
}

// assign puts a stored value into each field of a column.
func (in *instance) assign(fields []any, c *column, stored any) error {
	for _, place := range in.mapper.places[c.index] {
		if err := fields[place].(field).load(stored); err != nil {
			return in.mapper.errorf("the value of column %s does not fit the field %s (%s): %w", c.label(), c.name, c.goType, err)
		}
	}
	return nil
}

func (c *column) label() string {
	if c.source == "" {
		return c.name
	}
	return unescape(c.source)
}

// force is assign for a value that the session holds already. A field that cannot hold NULL gets its zero.
func (in *instance) force(fields []any, c *column, stored any) error {
	for _, place := range in.mapper.places[c.index] {
		switch f := fields[place].(field); {
		case isAbsent(stored):
			f.unload()
		case f.IsLoaded() && f.isSet() && f.holds(stored):
		case stored == nil:
			if f.load(nil) != nil {
				f.reset()
			}
		default:
			if err := f.load(stored); err != nil {
				return in.mapper.fieldError(c.name, err)
			}
		}
	}
	return nil
}

// settleComposites makes an optional composite NULL when all its columns are.
func (in *instance) settleComposites(fields []any) {
	for _, c := range in.mapper.composites {
		if c.optional && !slices.ContainsFunc(c.columns, func(c *column) bool { return in.values[c.index] != nil }) {
			_ = fields[c.place].(field).load(nil) // it is optional
		}
	}
}

// changedField returns a field of a column that the program has given a value since the last flush, or nil.
func (in *instance) changedField(fields []any, c *column) field {
	for _, place := range in.mapper.places[c.index] {
		if f := fields[place].(field); in.differs(f, c) {
			return f
		}
	}
	return nil
}

func (in *instance) differs(f field, c *column) bool {
	if in.isNew() || isAbsent(in.values[c.index]) {
		return f.isSet()
	}
	return !f.holds(in.values[c.index])
}

// isModified reports whether the program has changed a column of a stored object.
func (in *instance) isModified(fields []any) bool {
	for i, places := range in.mapper.places {
		if len(places) == 1 && !in.isNew() && holdsCommon(fields[places[0]], in.values[i]) {
			continue
		}
		if in.changedField(fields, in.mapper.columns[i]) != nil {
			return true
		}
	}
	return false
}

// current returns the value that a column's fields have now, and whether the program gave it.
func (in *instance) current(fields []any, c *column) (stored any, changed bool, err error) {
	if places := in.mapper.places[c.index]; len(places) == 1 && in.isNew() {
		if stored = storeCommon(fields[places[0]]); stored != nil {
			return stored, true, nil
		}
	}
	for _, place := range in.mapper.places[c.index] {
		f := fields[place].(field)
		if !in.differs(f, c) {
			continue
		}
		if changed && !f.holds(stored) {
			return nil, false, in.mapper.fieldError(c.name, errors.New("two fields that share its column were given different values; set only one"))
		}
		if stored, err = f.store(); err != nil {
			return nil, false, in.mapper.fieldError(c.name, err)
		}
		changed = true
	}
	switch {
	case changed:
		return stored, true, nil
	case in.isNew():
		return absent{}, false, nil
	}
	return in.values[c.index], false, nil
}
