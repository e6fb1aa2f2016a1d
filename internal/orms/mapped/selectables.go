package mapped

import (
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/schema"
)

var unknownSources = sources{incomplete: true}

// argumentModel returns the struct that a marker's type argument names. If that has none of some
// roles, it reports what was wanted.
func (r *reader) argumentModel(d *fieldDecl, t types.Type, wanted string, roles ...schema.Role) *model {
	m := r.model(t)
	if m != nil && slices.Contains(roles, m.Role) {
		return m
	}
	if !undecided(t) && (m == nil || !m.Incomplete) {
		r.reportTypeArgument(d, t, wanted)
	}
	return nil
}

// selectFrom works out what a struct's rows come from, and binds its fields if they create no columns.
func (r *reader) selectFrom(m *model) {
	if m.selecting != pending {
		return
	}
	m.selecting = running
	m.sources = unknownSources
	switch {
	case m.Role == schema.RoleSelectable:
		r.resolveSelectable(m)
	case m.from != nil:
		m.From, m.sources = r.selectable(m.from.fieldDecl, m.from.argument(), 0)
		r.bindFields(m)
	case m.table != nil:
		m.sources = m.table.sources()
	}
	m.own = m.sources
	if parent := m.inherits(); parent != nil {
		r.selectFrom(parent)
		r.inheritSources(m, parent)
	}
	m.selecting = done
}

// inheritSources puts the tables of a model's ancestors in front of its own.
func (r *reader) inheritSources(m, parent *model) {
	switch {
	case m.Inheritance == schema.JoinedTable && m.from != nil && parent.sources.size()+m.own.size() > maxSources:
		m.From, m.sources = r.tooLarge(m.from.fieldDecl)
		m.own, m.Incomplete = m.sources, true
	case m.Inheritance == schema.JoinedTable:
		m.sources = parent.sources.with(m.own)
	case m.from != nil, m.table == parent.table && m.table != nil:
		m.sources, m.own = parent.sources, parent.own
	case m.table == nil: // the parent maps a join or a subquery
		m.sources, m.own = parent.sources, parent.own
		r.bindFields(m)
	default: // a test's copy of the parent's table
		m.sources = parent.sources
		m.sources.list = slices.Clone(m.sources.list)
		if i := slices.IndexFunc(m.sources.list, func(s rowSource) bool { return s.table == parent.table }); i >= 0 {
			m.sources.list[i].table = m.table
		}
	}
}

// selectable resolves a type argument of a marker. It is nil when a part of it is unknown.
func (r *reader) selectable(d *fieldDecl, t types.Type, depth int) (*schema.Selectable, sources) {
	switch marker, arguments := markerOf(t); {
	case depth > maxDepth:
		return r.tooLarge(d)
	case marker == "Join" || marker == "OuterJoin":
		return r.join(d, nil, marker, arguments, depth)
	case marker == "Select":
		r.reportUnnamedSubquery(d)
		return nil, unknownSources
	}
	m := r.argumentModel(d, t, "a table, a model or a selectable", schema.RoleTable, schema.RoleModel, schema.RoleSelectable)
	if m == nil {
		return nil, unknownSources
	}
	if m.beingSelected() {
		r.reportSelectedFromItself(m, d)
		return nil, unknownSources
	}
	r.selectFrom(m)
	switch m.Role {
	case schema.RoleTable:
		return &schema.Selectable{Table: m.Table}, m.sources
	case schema.RoleSelectable:
		return m.From, m.sources
	}
	if m.AbstractConcrete {
		r.reportNothingToSelect(m, d)
	}
	if len(m.sources.list) == 0 || m.from != nil && m.From == nil {
		return nil, unknownSources
	}
	for at := m; at != nil; at = at.inherits() {
		r.joinToParent(at)
	}
	return &schema.Selectable{Model: &m.Model}, m.joinedSources()
}

// beingSelected reports whether the rows of a struct wait for the selectable that is being resolved.
func (m *model) beingSelected() bool {
	for ; m != nil; m = m.inherits() {
		if m.selecting == running {
			return true
		}
	}
	return false
}

// joinedSources returns a model's sources with the columns that inheritance equates.
func (m *model) joinedSources() sources {
	s := m.sources
	s.equated = slices.Clip(s.equated)
	for at := m; at != nil; at = at.inherits() {
		s.equated = append(s.equated, at.InheritJoin.Pairs...)
	}
	return s
}

func (r *reader) resolveSelectable(m *model) {
	if m.home.marker == "Select" {
		r.resolveSubquery(m)
	} else {
		m.From, m.sources = r.join(m.home, m.options, m.home.marker, m.home.arguments, 0)
		for _, a := range m.fields {
			if a.Kind.Attribute() {
				a.Kind = schema.IgnoredField
				r.reportFieldOfJoin(m, a)
			}
		}
	}
	if len(m.sources.list) > 0 && m.registry == nil {
		if first := m.sources.list[0].declaration(); first.registry != nil {
			m.setRegistry(first.registry)
		}
	}
}

// join resolves orm.Join or orm.OuterJoin. o is nil when it is written as a type argument.
func (r *reader) join(d *fieldDecl, o options, marker string, arguments *types.TypeList, depth int) (*schema.Selectable, sources) {
	left, leftSources := r.selectable(d, argumentAt(arguments, 0), depth+1)
	if left == nil {
		return nil, unknownSources
	}
	right, rightSources := r.selectable(d, argumentAt(arguments, 1), depth+1)
	if right == nil {
		return nil, unknownSources
	}
	if leftSources.size()+rightSources.size() > maxSources {
		return r.tooLarge(d)
	}
	for _, s := range rightSources.list {
		if slices.ContainsFunc(leftSources.list, func(other rowSource) bool { return other.table == s.table && other.subquery == s.subquery }) {
			r.reportOnBothSides(d, s)
			return nil, unknownSources
		}
	}
	join := &schema.Join{Left: left, Right: right, Outer: marker == "OuterJoin"}
	sound := false
	if o.has("on") {
		join.On, sound = r.condition(o, "on", leftSources, rightSources)
	} else {
		join.On.Pairs = r.joinByKey(d, o, leftSources, rightSources)
		sound = join.On.Pairs != nil
	}
	all := leftSources.with(rightSources)
	all.equated, all.unjoined = append(all.equated, join.On.Pairs...), all.unjoined || !sound
	for i := len(leftSources.list); i < len(all.list); i++ {
		all.list[i].outer = all.list[i].outer || join.Outer
	}
	return &schema.Selectable{Join: join}, all
}

// joinByKey returns the columns of the one foreign key between two sides.
func (r *reader) joinByKey(d *fieldDecl, o options, left, right sources) []schema.Pair {
	// As in SQLAlchemy, the table that was joined last is tried first.
	last := sources{list: left.list[len(left.list)-1:]}
	forward, backward := last.linksTo(right), right.linksTo(last)
	if len(forward)+len(backward) == 0 {
		forward, backward = left.linksTo(right), right.linksTo(left)
	}
	links := slices.Concat(forward, backward)
	if len(links) == 1 {
		return links[0].pairs(len(forward) == 1)
	}
	if len(links) == 0 && (left.unsure() || right.unsure()) || o.garbled() {
		return nil
	}
	r.reportUnjoined(d, o, left, right, links)
	return nil
}
