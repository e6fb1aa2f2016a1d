package modelgen

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/db/catalog"
)

// onlyLinks reports whether a table is nothing but two foreign keys to models.
func (g *generator) onlyLinks(e *entity) bool {
	return len(e.ForeignKeys) == 2 && len(e.keys) == 2 && g.target(e.keys[0]).model && g.target(e.keys[1]).model &&
		!g.SameNames(e.keys[0].Columns, e.keys[1].Columns) &&
		!slices.ContainsFunc(e.Columns, func(column *catalog.Column) bool { return !g.Refers(e.Table, column.Name) })
}

// addRelationships gives each foreign key between models a pair of relationships, and each link table too.
func (g *generator) addRelationships() {
	// The many-to-one sides have the best claim to their names.
	var reverse []func()
	for _, e := range g.entities {
		for _, key := range e.keys {
			if target := g.target(key); e.model && target.model && g.directed(e, key) {
				one := e.relate("*"+target.name, g.role(key), g.role(key)+"Ref")
				reverse = append(reverse, func() { g.addOneToMany(e, key, one) })
			}
		}
	}
	for _, add := range reverse {
		add()
	}
	for _, e := range g.entities {
		if e.link {
			g.addManyToMany(e)
		}
	}
}

// directed is false for a key whose columns are referred to by the very columns that they refer to.
// Neither side of it is the many.
func (g *generator) directed(e *entity, key *catalog.ForeignKey) bool {
	target := g.target(key)
	if target == e && !slices.ContainsFunc(key.Columns, func(column string) bool { return !g.Contains(key.TargetColumns, column) }) {
		return false
	}
	return !slices.ContainsFunc(g.rivals(e, key), func(rival *catalog.ForeignKey) bool {
		for i, column := range key.Columns {
			for j, other := range rival.TargetColumns {
				if g.target(rival) == e && g.SameName(column, other) && g.SameName(key.TargetColumns[i], rival.Columns[j]) &&
					(target != e || !g.SameName(column, key.TargetColumns[i])) {
					return true
				}
			}
		}
		return false
	})
}

func (e *entity) relate(goType string, names ...string) *field {
	f := &field{name: e.fields.claim(names...), goType: "orm.Mapped[" + goType + "]"}
	e.relationships = append(e.relationships, f)
	return f
}

func pair(a, b *field) {
	a.options.add("back_populates", b.name)
	b.options.add("back_populates", a.name)
}

// role names what a key refers to after its column: Author for author_id, and ReportsToEmployee for reports_to.
func (g *generator) role(key *catalog.ForeignKey) string {
	target := g.target(key).name
	for i, name := range slices.Backward(key.Columns) {
		column, referred := exported(name), exported(key.TargetColumns[i])
		if column == referred && len(key.Columns) > 1 { // as a tenant's is, in every table
			continue
		}
		for _, suffix := range []string{"ID", referred} {
			if stem, ok := strings.CutSuffix(column, suffix); ok && stem != "" {
				return stem
			}
		}
		if column != referred && column != "ID" && len(key.Columns) == 1 {
			return strings.TrimSuffix(column, target) + target
		}
	}
	return target
}

func (g *generator) addOneToMany(e *entity, key *catalog.ForeignKey, one *field) {
	target := g.target(key)
	rivals := g.rivals(e, key)
	name := plural(e.name)
	switch {
	case target == e && one.name == "Parent":
		name = "Children"
	case (target == e || len(rivals) > 0) && one.name != target.name:
		name = plural(strings.TrimSuffix(one.name, e.name) + e.name)
	}
	many := target.relate("[]*"+e.name, name, name+"List")
	pair(one, many)
	// Keys with a field's name in common cannot be told apart by their fields.
	overlaps := slices.ContainsFunc(rivals, func(rival *catalog.ForeignKey) bool {
		return slices.ContainsFunc(key.Columns, func(column string) bool {
			return slices.ContainsFunc(rival.Columns, func(other string) bool { return exported(other) == exported(column) })
		})
	})
	for _, f := range []*field{one, many} {
		if overlaps {
			f.options.sql("primaryjoin", g.join(e, key))
		} else if len(rivals) > 0 {
			f.options.add("foreign_keys", g.fieldList(e, key.Columns))
		}
	}
	if target == e {
		one.options.add("remote_side", g.fieldList(e, key.TargetColumns))
	}
}

// rivals returns the other foreign keys between the same two tables, in either direction.
func (g *generator) rivals(e *entity, key *catalog.ForeignKey) []*catalog.ForeignKey {
	var rivals []*catalog.ForeignKey
	target := g.target(key)
	for _, other := range e.keys {
		if other != key && g.target(other) == target {
			rivals = append(rivals, other)
		}
	}
	for _, other := range target.keys {
		if target != e && g.target(other) == e {
			rivals = append(rivals, other)
		}
	}
	return rivals
}

func (g *generator) join(e *entity, key *catalog.ForeignKey) string {
	column := func(e *entity, name string) string {
		return e.Name.SQL(g.Dialect) + "." + g.Dialect.Quote(g.field(e, name).column.Name)
	}
	equalities := make([]string, len(key.Columns))
	for i := range key.Columns {
		equalities[i] = column(g.target(key), key.TargetColumns[i]) + " = " + column(e, key.Columns[i])
	}
	return strings.Join(equalities, " AND ")
}

func (g *generator) addManyToMany(link *entity) {
	var sides [2]*field
	for i, near := range link.keys {
		far := link.keys[1-i]
		name := plural(g.role(far))
		sides[i] = g.target(near).relate("[]*"+g.target(far).name, name, singular(link.name)+name)
		sides[i].options.add("secondary", path(link.Name))
		if g.target(near) == g.target(far) {
			sides[i].options.sql("primaryjoin", g.join(link, near))
			sides[i].options.sql("secondaryjoin", g.join(link, far))
		}
	}
	pair(sides[0], sides[1])
}
