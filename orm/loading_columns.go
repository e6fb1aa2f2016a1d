package orm

import (
	"slices"

	"github.com/ormls/ormls/orm/mapping"
)

// A columnTaker gives an object a value that the database has.
type columnTaker func(in *instance, c *column, stored any) error

// fetchColumns reads some columns of stored objects through the tables of m, which they all are. It passes each
// object the values that it has among those, and returns the objects that have no row.
func (l *loader) fetchColumns(m *mapper, instances []*instance, columns []*column, take columnTaker) (missing []*instance, err error) {
	key := m.base.key
	waiting, keys := make(map[rowKey]*instance, len(instances)), make([][]any, len(instances))
	for i, in := range instances {
		waiting[in.key()], keys[i] = in, valuesOf(key, in.values)
	}
	for keys := range slices.Chunk(keys, keysPerStatement(key)) {
		err := l.query(l.ctx, l.selectColumns(m, columns, keys), func(row []any) error {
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

// selectColumns returns the SELECT of the key and some columns of a model's rows.
func (l *loader) selectColumns(m *mapper, columns []*column, keys [][]any) *statement {
	o, key := &occurrence{mapper: m}, m.base.key
	st, copies := l.db.selectOf(o), m.ownKeyFor(columns)
	alone := copies != nil && !l.lock.wanted
	writeKey := func(i int) {
		if alone {
			st.reference(o, copies[i])
		} else {
			st.column(o, key[i])
		}
	}
	st.write("SELECT ")
	for i := range key {
		st.comma(i)
		writeKey(i)
	}
	for _, c := range columns {
		st.write(", ").column(o, c)
	}
	if st.write(" FROM "); alone {
		st.template(m.from, sides{owner: o})
	} else {
		st.from(o, false)
	}
	return st.write(" WHERE ").amongRows(key, writeKey, keys).lock(lock{wanted: l.lock.wanted, shared: l.lock.shared}, o)
}

// ownKeyFor returns the copies of the key in a joined child's table, if that table has all of some columns.
func (m *mapper) ownKeyFor(columns []*column) (copies []string) {
	if !m.inherits() || m.On != "" || len(m.Tables) != 1 || !hasPlainTables(m) {
		return nil
	}
	for _, c := range columns {
		if table, _ := splitName(c.source); table != m.Tables[0].Name {
			return nil
		}
	}
	for _, c := range m.base.key {
		i := slices.IndexFunc(m.Inherits, func(pair mapping.Pair) bool { return m.byColumn[pair[1]] == c })
		if i < 0 {
			return nil
		}
		copies = append(copies, m.Inherits[i][1])
	}
	return copies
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
