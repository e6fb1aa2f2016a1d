package orm

import (
	"context"
	"slices"
)

// refresh reads again what stored objects have loaded.
func (s *Session) refresh(ctx context.Context, instances []*instance) error {
	var set columnSet
	var related ownerSet
	for _, in := range instances {
		if in.gone || in.isNew() {
			return in.mapper.errorf("the object was deleted: %w", ErrNotFound)
		}
		for i, c := range in.mapper.columns {
			if !c.deferred() || !isAbsent(in.values[i]) {
				set.add(in.mapper, in, c)
			}
		}
		for _, r := range in.mapper.relationships {
			if in.status(r) != unloaded {
				related.add(r, in)
			}
		}
	}
	l := s.newLoader(ctx)
	for _, f := range set {
		for i := 0; s.wrote && i < len(f.instances); i++ {
			f.instances[i].keepCommitted()
		}
		missing, err := l.fetchColumns(f.mapper, f.instances, f.columns, l.takeColumn)
		if err != nil {
			return err
		}
		if missing != nil {
			return missing[0].mapper.errorf("its row was deleted: %w", ErrNotFound)
		}
	}
	for _, r := range related.order {
		for _, owner := range related.owners[r] {
			owner.state(r).status = filtered // so that it is overwritten
		}
		if err := l.selectIn(related.owners[r], &loadPlan{relationship: r}); err != nil {
			return err
		}
	}
	return nil
}

// loadField loads a relationship or a deferred field of one object, unless it is loaded.
func loadField(ctx context.Context, object any, name string) error {
	if model, ok := object.(Model); ok && !isNil(model) && existingInstance(model) == nil {
		return currentCatalog().err // a new object has what the program gave it
	}
	in, name, err := ownerOf(object, name)
	if err != nil {
		return err
	}
	if in.isNew() && in.attached() {
		if err := in.session.autoflush(ctx); err != nil {
			return err
		}
	}
	r, columns := in.mapper.related[name], in.mapper.columnsNamed(name)
	lacks := func() bool {
		if r != nil {
			return in.status(r) != loaded
		}
		return slices.ContainsFunc(columns, func(c *column) bool { return isAbsent(in.values[c.index]) })
	}
	switch {
	case r == nil && columns == nil:
		return in.mapper.fieldError(name, errNotInherited)
	case in.isNew() || !lacks():
		return nil
	case in.gone:
		return in.mapper.errorf("%s is not loaded, and the row was deleted: %w", name, ErrNotFound)
	case in.session.closed:
		return in.mapper.errorf("%s is not loaded, and the object's session is closed; load it earlier, or add the object to an open session", name)
	}
	s := in.session
	if err := s.attach(in); err != nil {
		return err
	}
	if err := s.autoflush(ctx); err != nil || !lacks() {
		return err
	}
	l := s.newLoader(ctx)
	if r != nil {
		return l.selectIn([]*instance{in}, &loadPlan{relationship: r})
	}
	for _, c := range in.mapper.columns {
		if c.group != "" && c.group == columns[0].group {
			columns = union(slices.Clip(columns), []*column{c})
		}
	}
	if s.wrote {
		in.keepCommitted()
	}
	missing, err := l.fetchColumns(in.mapper, []*instance{in}, columns, l.takeAbsent)
	if missing != nil {
		return in.mapper.errorf("%s is not loaded, and the row was deleted: %w", name, ErrNotFound)
	}
	return err
}
