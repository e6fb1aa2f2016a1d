package mapped

import (
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
)

var unknownSources = sources{incomplete: true}

// argumentNode returns the struct that a marker's type argument names. If that has none of some
// roles, it reports what was wanted.
func (r *reader) argumentNode(m *member, t types.Type, wanted string, roles ...schema.Role) *node {
	n := r.node(t)
	if n != nil && slices.Contains(roles, n.Role) {
		return n
	}
	if !undecided(t) && (n == nil || !n.Incomplete) {
		r.report(finding.Errorf(finding.TypeArgument, m.syntax.Type, "orm.%s needs %s, and %s is none; name one",
			m.marker, wanted, program.TypeString(t, m.variable.Pkg())))
	}
	return nil
}

// selectFrom works out what a struct's rows come from, and binds its fields if they create no columns.
func (r *reader) selectFrom(n *node) {
	if n.selecting != pending {
		return
	}
	n.selecting = running
	n.sources = unknownSources
	switch {
	case n.Role == schema.RoleSelectable:
		r.resolveSelectable(n)
	case n.from != nil:
		n.From, n.sources = r.selectable(n.from.member, n.from.argument(), 0)
		r.bindFields(n)
	case n.table != nil:
		n.sources = n.table.sources()
	}
	n.own = n.sources
	if parent := n.inherits(); parent != nil {
		r.selectFrom(parent)
		r.inheritSources(n, parent)
	}
	n.selecting = done
}

// inheritSources puts the tables of a model's ancestors in front of its own.
func (r *reader) inheritSources(n, parent *node) {
	switch {
	case n.Inheritance == schema.JoinedTable && n.from != nil && parent.sources.size()+n.own.size() > maxSources:
		n.From, n.sources = r.tooLarge(n.from.member)
		n.own, n.Incomplete = n.sources, true
	case n.Inheritance == schema.JoinedTable:
		n.sources = parent.sources.with(n.own)
	case n.from != nil, n.table == parent.table && n.table != nil:
		n.sources, n.own = parent.sources, parent.own
	case n.table == nil: // the parent maps a join or a subquery
		n.sources, n.own = parent.sources, parent.own
		r.bindFields(n)
	default: // a test's copy of the parent's table
		n.sources = parent.sources
		n.sources.list = slices.Clone(n.sources.list)
		if i := slices.IndexFunc(n.sources.list, func(s rowSource) bool { return s.table == parent.table }); i >= 0 {
			n.sources.list[i].table = n.table
		}
	}
}

// selectable resolves a type argument of a marker. It is nil when a part of it is unknown.
func (r *reader) selectable(m *member, t types.Type, depth int) (*schema.Selectable, sources) {
	switch marker, arguments := markerOf(t); {
	case depth > maxDepth:
		return r.tooLarge(m)
	case marker == "Join" || marker == "OuterJoin":
		return r.join(m, nil, marker, arguments, depth)
	case marker == "Select":
		r.report(finding.Errorf(finding.TypeArgument, m.syntax.Type,
			"a subquery needs a name and columns; declare a struct that embeds orm.Select, and name that here"))
		return nil, unknownSources
	}
	n := r.argumentNode(m, t, "a table, a model or a selectable", schema.RoleTable, schema.RoleModel, schema.RoleSelectable)
	if n == nil {
		return nil, unknownSources
	}
	if n.beingSelected() {
		r.report(finding.Errorf(finding.TooComplex, m.syntax.Type, "%s is selected from itself, so it has no rows to start from; name a table here",
			n.Name()))
		return nil, unknownSources
	}
	r.selectFrom(n)
	switch n.Role {
	case schema.RoleTable:
		return &schema.Selectable{Table: n.Table}, n.sources
	case schema.RoleSelectable:
		return n.From, n.sources
	}
	if n.AbstractConcrete {
		r.report(finding.Errorf(finding.TypeArgument, m.syntax.Type, "%s is abstract_concrete and has no table to select from; name one of its children", n.Name()))
	}
	if len(n.sources.list) == 0 || n.from != nil && n.From == nil {
		return nil, unknownSources
	}
	for at := n; at != nil; at = at.inherits() {
		r.joinToParent(at)
	}
	return &schema.Selectable{Model: &n.Model}, n.joinedSources()
}

// beingSelected reports whether the rows of a struct wait for the selectable that is being resolved.
func (n *node) beingSelected() bool {
	for ; n != nil; n = n.inherits() {
		if n.selecting == running {
			return true
		}
	}
	return false
}

// joinedSources returns a model's sources with the columns that inheritance equates.
func (n *node) joinedSources() sources {
	s := n.sources
	s.equated = slices.Clip(s.equated)
	for at := n; at != nil; at = at.inherits() {
		s.equated = append(s.equated, at.InheritJoin.Pairs...)
	}
	return s
}

func (r *reader) tooLarge(m *member) (*schema.Selectable, sources) {
	r.report(finding.Errorf(finding.TooComplex, m.syntax.Type, "this selects from more than %d tables or levels, so it is not read; join fewer", maxSources))
	return nil, unknownSources
}

func (r *reader) resolveSelectable(n *node) {
	if n.home.marker == "Select" {
		r.resolveSubquery(n)
	} else {
		n.From, n.sources = r.join(n.home, n.options, n.home.marker, n.home.arguments, 0)
		for _, a := range n.attributes {
			if a.Kind.Attribute() {
				a.Kind = schema.IgnoredField
				r.report(finding.Warningf(finding.UnmappedField, a.span(),
					"a join has the columns of its sides, so %s is not mapped; declare it in a model over orm.From[%s]", a.Name, n.Name()))
			}
		}
	}
	if len(n.sources.list) > 0 && n.registry == nil {
		if first := n.sources.list[0].declaration(); first.registry != nil {
			n.setRegistry(first.registry)
		}
	}
}

// join resolves orm.Join or orm.OuterJoin. o is nil when it is written as a type argument.
func (r *reader) join(m *member, o options, marker string, arguments *types.TypeList, depth int) (*schema.Selectable, sources) {
	left, leftSources := r.selectable(m, argumentAt(arguments, 0), depth+1)
	if left == nil {
		return nil, unknownSources
	}
	right, rightSources := r.selectable(m, argumentAt(arguments, 1), depth+1)
	if right == nil {
		return nil, unknownSources
	}
	if leftSources.size()+rightSources.size() > maxSources {
		return r.tooLarge(m)
	}
	for _, s := range rightSources.list {
		if slices.ContainsFunc(leftSources.list, func(other rowSource) bool { return other.table == s.table && other.subquery == s.subquery }) {
			r.report(finding.Errorf(finding.SelectableJoin, m.syntax.Type,
				"%s is on both sides of the join, so its columns cannot be told apart; put one side in an orm.Select", s.name()))
			return nil, unknownSources
		}
	}
	join := &schema.Join{Left: left, Right: right, Outer: marker == "OuterJoin"}
	sound := false
	if o.has("on") {
		join.On, _, sound = r.condition(o, "on", leftSources, rightSources)
	} else {
		join.On.Pairs = r.joinByKey(m, o, leftSources, rightSources)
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
func (r *reader) joinByKey(m *member, o options, left, right sources) []schema.Pair {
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
	sides := listWords(sourceNames(left.list)) + " and " + listWords(sourceNames(right.list))
	advice := "add on:<condition>"
	if o == nil {
		advice = "declare a struct that embeds the join, with on:<condition> in its tag"
	}
	f := finding.Errorf(finding.SelectableJoin, m.syntax.Type, "no foreign key links %s, so there is nothing to join them on; add one, or %s", sides, advice)
	if len(links) > 1 {
		f = finding.Errorf(finding.SelectableJoin, m.syntax.Type, "%d foreign keys link %s, so the join is ambiguous; %s", len(links), sides, advice)
	}
	for _, l := range links {
		if f = f.See(l.key.Span, "one of the keys"); o != nil {
			f = f.WithFix("Join on "+conditionText(l), m.tag.Add("on:"+conditionText(l)))
		}
	}
	r.report(f)
	return nil
}
