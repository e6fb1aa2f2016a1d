package orm

import (
	"context"
	"slices"
)

// fetchColumns reads some columns of stored objects through the tables of m, which they all are. It passes each
// object the values that it has among those, and returns the objects that have no row.
func (l *loader) fetchColumns(m *mapper, instances []*instance, columns []*column, take func(in *instance, c *column, stored any) error) (missing []*instance, err error) {
	key := m.base.key
	waiting, keys := make(map[rowKey]*instance, len(instances)), make([][]any, len(instances))
	for i, in := range instances {
		waiting[in.key()], keys[i] = in, valuesOf(key, in.values)
	}
	for keys := range slices.Chunk(keys, keysPerStatement(key)) {
		o := &occurrence{mapper: m}
		var items selectList
		for _, c := range slices.Concat(key, columns) {
			items.addColumn(o, c)
		}
		st := l.db.selectOf(o).write("SELECT ").items(items).write(" FROM ").from(o, false).write(" WHERE ")
		st.amongRows(key, func(i int) { st.column(o, key[i]) }, keys).lock(lock{wanted: l.lock.wanted, shared: l.lock.shared}, o)
		err := l.query(l.ctx, st, func(row []any) error {
			id, _ := keyBy(key, func(i int) any { return row[i] })
			in := waiting[id]
			if in == nil {
				return nil
			}
			delete(waiting, id)
			l.fields = in.fields(l.fields)
			for i, c := range columns {
				if !in.mapper.hasColumn(c) {
					continue
				}
				if err := take(in, c, row[len(key)+i]); err != nil {
					return err
				}
			}
			in.settleComposites(l.fields)
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	for _, in := range instances {
		if len(waiting) > 0 && waiting[in.key()] != nil {
			missing = append(missing, in)
		}
	}
	return missing, nil
}

// takeColumn makes a value that the database has the object's.
func (l *loader) takeColumn(in *instance, c *column, stored any) error {
	if err := in.assign(l.fields, c, stored); err != nil {
		return err
	}
	in.values[c.index] = stored
	return nil
}

// takeAgain is takeColumn for an object that was loaded earlier. A reference whose key has changed is no longer loaded.
func (l *loader) takeAgain(in *instance, c *column, stored any) error {
	before := in.values[c.index]
	if sameStored(before, stored) {
		return nil
	}
	if l.wrote {
		in.keepCommitted()
	}
	for i := 0; c.joins && i < len(in.related); i++ {
		r := in.mapper.relationships[i]
		if in.status(r) != unloaded && slices.Contains(in.mapper.columnsOf(r.Pairs, 0), c) && !sameStored(c.canonical(before), c.canonical(stored)) {
			in.unloadRelated(l.fields, r)
		}
	}
	return l.takeColumn(in, c, stored)
}

// takeAbsent is takeColumn for a value that the object lacks.
func (l *loader) takeAbsent(in *instance, c *column, stored any) error {
	if !isAbsent(in.values[c.index]) {
		return nil
	}
	return l.takeColumn(in, c, stored)
}

// A columnSet gathers the objects and the columns that one statement is to read, by the model of its last table.
type columnSet []*columnFetch

type columnFetch struct {
	mapper    *mapper
	instances []*instance
	columns   []*column
}

func (set *columnSet) add(m *mapper, in *instance, c *column) {
	for m.From == "" && m.inherits() {
		m = m.parent
	}
	i := slices.IndexFunc(*set, func(f *columnFetch) bool { return f.mapper == m })
	if i < 0 {
		i, *set = len(*set), append(*set, &columnFetch{mapper: m})
	}
	f := (*set)[i]
	if len(f.instances) == 0 || f.instances[len(f.instances)-1] != in {
		f.instances = append(f.instances, in)
	}
	if !slices.Contains(f.columns, c) {
		f.columns = append(f.columns, c)
	}
}

// fetchRest reads the columns that a statement left out, such as those of descendants, with one statement for each table.
func (l *loader) fetchRest(objects []partialObject) error {
	var set columnSet
	take := l.takeAbsent
	for _, p := range objects {
		for i, c := range p.mapper.columns {
			if absent := isAbsent(p.values[i]); absent && p.choice.wants(c) || !absent && p.stale {
				set.add(c.declarer, p.instance, c)
			}
		}
		if p.stale {
			take = l.takeAgain
		}
	}
	for _, f := range set {
		missing, err := l.fetchColumns(f.mapper, f.instances, f.columns, take)
		if err != nil {
			return err
		}
		if missing != nil {
			in := missing[0]
			return in.mapper.errorf("the row with key %v has no part in the table of %s; it was deleted, or its discriminator is wrong",
				valuesOf(in.mapper.base.key, in.values), f.mapper.name)
		}
	}
	return nil
}

// fetchMade reads the values that the database worked out during a flush.
func (l *loader) fetchMade(instances []*instance) error {
	var set columnSet
	for _, in := range instances {
		for i, c := range in.mapper.columns {
			if isAbsent(in.values[i]) && !c.deferred() {
				set.add(in.mapper, in, c)
			}
		}
	}
	for _, f := range set {
		missing, err := l.fetchColumns(f.mapper, f.instances, f.columns, func(in *instance, c *column, stored any) error {
			if !isAbsent(in.values[c.index]) {
				return nil
			}
			in.values[c.index] = stored
			return in.give(l.fields, c, stored)
		})
		if err != nil {
			return err
		}
		for _, in := range missing { // a join or a subquery that it maps may not have the row yet
			for _, c := range f.columns {
				if in.mapper.hasColumn(c) && isAbsent(in.values[c.index]) {
					_ = in.give(in.fields(nil), c, absent{}) // unloading cannot fail
				}
			}
		}
	}
	return nil
}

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
