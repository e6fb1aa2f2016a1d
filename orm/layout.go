package orm

import (
	"database/sql"
	"maps"
	"reflect"
	"slices"

	"github.com/ormls/ormls/orm/mapping"
)

// layOut gives a model its columns, relationships and tables, and finds the fields that hold them.
func (c *catalog) layOut(m *mapper) error {
	m.base, m.byName, m.byColumn, m.related = m, map[string]*column{}, map[string]*column{}, map[string]*relationship{}
	m.placeOf = map[string]int{}
	m.from, m.filter, m.on = parseTemplate(m.From), parseTemplate(m.Filter), parseTemplate(m.On)
	if m.On == "" {
		m.on = equalities(m.Inherits, columnPiece, columnPiece)
	}
	if p := m.parent; p != nil {
		m.fieldCount = p.fieldCount
		if m.Inheritance != mapping.Concrete && !p.AbstractConcrete {
			m.inherit(p)
		}
	}
	probe := &instance{mapper: m, object: m.newObject()}
	fields := probe.fields(nil)
	m.hooked = hookedEvents(probe.object)
	for _, part := range append([]*mapper{m}, m.extensions...) {
		m.addValues(part, fields)
		if err := c.addRelationships(m, part, fields); err != nil {
			return err
		}
	}
	if m.parent != nil && !m.inherits() {
		m.mirrorAncestors(fields)
	}
	return m.addTables()
}

func (m *mapper) inherit(p *mapper) {
	clip := func(places [][]int) [][]int {
		places = slices.Clone(places)
		for i := range places {
			places[i] = slices.Clip(places[i])
		}
		return places
	}
	m.base, m.key, m.version, m.discriminator = p.base, p.key, p.version, p.discriminator
	m.columns, m.relationships, m.composites = slices.Clip(p.columns), slices.Clip(p.relationships), slices.Clip(p.composites)
	m.placeOf, m.defaults, m.onUpdates = maps.Clone(p.placeOf), slices.Clip(p.defaults), slices.Clip(p.onUpdates)
	m.places, m.relatedPlaces = clip(p.places), clip(p.relatedPlaces)
	m.byName, m.byColumn, m.related = maps.Clone(p.byName), maps.Clone(p.byColumn), maps.Clone(p.related)
	for _, pair := range m.Inherits {
		if c := m.byColumn[pair[0]]; c != nil {
			m.byColumn[pair[1]] = c
		}
	}
}

// qualified returns the name by which a model knows a field of its own or of an extension.
func (m *mapper) qualified(name string) string {
	if m.extended != nil {
		return "(" + m.name + ")." + name
	}
	return name
}

func (m *mapper) addValues(part *mapper, fields []any) {
	var open *composite
	members := 0
	for _, v := range part.Values {
		place, f := m.fieldCount, fields[m.fieldCount].(field)
		m.fieldCount++
		m.placeOf[part.qualified(v.Name)] = place
		if v.Default != nil {
			m.defaults = append(m.defaults, generator{part.qualified(v.Name), place, v.Default})
		}
		if v.OnUpdate != nil {
			m.onUpdates = append(m.onUpdates, generator{part.qualified(v.Name), place, v.OnUpdate})
		}
		if v.Members > 0 {
			t := reflect.TypeOf(f.pointer()).Elem()
			open, members = &composite{name: part.qualified(v.Name), place: place, optional: t.Kind() == reflect.Pointer || isNull(t)}, v.Members
			m.composites = append(m.composites, open)
			continue
		}
		c := m.columnFor(v, part.qualified(v.Name), f)
		if f.unload(); f.IsLoaded() {
			c.unmarked = true
		}
		m.places[c.index], m.byName[part.qualified(v.Name)] = append(m.places[c.index], place), c
		if members > 0 {
			open.columns, members = append(open.columns, c), members-1
		}
	}
}

// columnFor returns the column of a field, which is new unless another field has it already.
func (m *mapper) columnFor(v mapping.Value, name string, f field) *column {
	var c *column
	for _, stored := range v.Columns {
		if c == nil {
			c = m.byColumn[stored]
		}
	}
	if c == nil {
		c = &column{Flags: v.Flags, name: name, index: len(m.columns), declarer: m, sql: parseTemplate(v.SQL), group: v.Group, blank: f.blank}
		if len(v.Columns) > 0 {
			c.source = v.Columns[0]
		}
		c.goType = indirect(reflect.TypeOf(f.pointer()).Elem())
		switch zero := reflect.New(c.goType); {
		case zero.Type().Implements(reflect.TypeFor[sql.Scanner]()):
		case zero.Elem().CanInt(), zero.Elem().CanUint():
			c.natural = reflect.Int64
		case c.goType.Kind() == reflect.String:
			c.natural = reflect.String
		}
		m.columns, m.places = append(m.columns, c), append(m.places, nil)
	}
	for _, stored := range v.Columns {
		m.byColumn[stored] = c
	}
	return c
}

func (c *catalog) addRelationships(m, part *mapper, fields []any) error {
	for i := range part.Relationships {
		spec := &part.Relationships[i]
		place, f, name := m.fieldCount, fields[m.fieldCount].(relatedField), part.qualified(spec.Name)
		m.fieldCount++
		if original := m.related[spec.Synonym]; original != nil {
			m.related[name], m.relatedPlaces[original.index] = original, append(m.relatedPlaces[original.index], place)
			continue
		}
		r := &relationship{Relationship: spec, name: name, index: len(m.relationships), owner: m, target: c.byType[f.target()], kind: f.kind()}
		if r.target == nil {
			return staleCode("%s.%s leads to %s, which has no generated code", m.name, spec.Name, fullName(f.target()))
		}
		m.related[name], m.relationships, m.relatedPlaces = r, append(m.relationships, r), append(m.relatedPlaces, []int{place})
	}
	return nil
}

// mirrorAncestors lets a pointer to a concrete model's ancestor see the fields that the model declares again.
func (m *mapper) mirrorAncestors(fields []any) {
	for p := m.parent; p != nil; p = p.base.parent {
		for _, theirs := range p.columns {
			if own := m.byName[theirs.name]; own != nil && own.goType == theirs.goType {
				m.places[own.index] = union(m.places[own.index], p.places[theirs.index])
			}
		}
		for _, theirs := range p.relationships {
			own, places := m.related[theirs.name], p.relatedPlaces[theirs.index]
			if own != nil && reflect.TypeOf(fields[m.relatedPlaces[own.index][0]]) == reflect.TypeOf(fields[places[0]]) {
				m.relatedPlaces[own.index] = union(m.relatedPlaces[own.index], places)
			}
		}
	}
}

func union[T comparable](items, more []T) []T {
	for _, item := range more {
		if !slices.Contains(items, item) {
			items = append(items, item)
		}
	}
	return items
}

func (m *mapper) addTables() error {
	if m.Key != nil {
		m.key = nil
	}
	for _, name := range m.Key {
		if m.byColumn[name] == nil {
			return m.errorf("no field holds %s, a column of its key; declare one", name)
		}
		m.key = append(m.key, m.byColumn[name])
	}
	if m.Version != "" {
		m.version = m.byName[m.Version]
	}
	if m.Discriminator != "" {
		m.discriminator = m.byName[m.Discriminator]
	}
	for _, c := range append([]*column{m.version, m.discriminator}, m.key...) {
		if c != nil {
			c.joins = true
		}
	}
	names := slices.SortedFunc(maps.Keys(m.byColumn), func(a, b string) int {
		if d := m.byColumn[a].index - m.byColumn[b].index; d != 0 {
			return d
		}
		return slices.Compare([]byte(a), []byte(b))
	})
	written := map[*column]bool{}
	for _, level := range m.lineage() {
		for i := range level.Tables {
			m.tables = append(m.tables, m.newTable(&level.Tables[i], names, written))
		}
	}
	for _, c := range m.columns {
		m.unwritten = append(m.unwritten, !written[c] || c.is(mapping.Computed))
	}
	return nil
}

func (m *mapper) newTable(spec *mapping.Table, names []string, written map[*column]bool) *table {
	t := &table{Table: spec}
	for _, name := range names {
		if qualifier, last := splitName(name); qualifier == t.Name {
			c := tableColumn{m.byColumn[name], last, written[m.byColumn[name]]}
			t.columns = append(t.columns, c)
			if slices.Contains(t.Key, name) {
				t.key, c.joins = append(t.key, c), true
			}
		}
	}
	for _, c := range t.columns {
		written[c.column] = true
	}
	for _, key := range t.ForeignKeys {
		for _, c := range m.columnsOf(key.Pairs, 0) {
			c.joins, c.refers = true, true
		}
	}
	return t
}

// equalities returns the condition that each pair is equal.
func equalities(pairs []mapping.Pair, left, right byte) template {
	var t template
	for i, pair := range pairs {
		if i > 0 {
			t = append(t, piece{textPiece, " AND "})
		}
		t = append(t, piece{left, pair[0]}, piece{textPiece, " = "}, piece{right, pair[1]})
	}
	return t
}
