package orm

import (
	"slices"

	"github.com/ormls/ormls/orm/mapping"
)

// A LoadOption says how a query loads a relationship, a field or a descendant. A relationship's Joined, SelectIn and Lazy
// make one, and so do [Defer], [Undefer], [UndeferGroup], [LoadOnly] and [WithPolymorphic].
type LoadOption struct {
	path         relationshipHandle
	joined, lazy bool
	where        []Condition
	order        []Order
	loads        []LoadOption

	choose func(*choice) error // of an option that is not a relationship's
}

func (o LoadOption) refined() bool { return o.where != nil || o.order != nil || o.loads != nil }

// Where loads only the members that meet the conditions. Such a collection cannot be replaced, and its
// Load method loads all of it.
func (o LoadOption) Where(conditions ...Condition) LoadOption {
	o.where = slices.Concat(o.where, conditions)
	return o
}

// OrderBy sorts the members, in place of the relationship's order_by.
func (o LoadOption) OrderBy(orders ...Order) LoadOption {
	o.order = slices.Concat(o.order, orders)
	return o
}

// Load says what is loaded with the members.
func (o LoadOption) Load(options ...LoadOption) LoadOption {
	o.loads = slices.Concat(o.loads, options)
	return o
}

// A loadPlan is how one relationship is loaded, at one place in a query.
type loadPlan struct {
	*relationship
	option   LoadOption
	alike    []*loadPlan // of the concrete descendants of its owner, which its join serves too
	above    *loadPlan
	selected map[*instance]bool // the members that its statement found, and loaded the rest of
	asked    bool               // by the program, and not by a lazy option
	partial  bool               // hand-written SQL has joined it, and may have left members out
	bare     bool               // the members' own eager relationships are left out
}

// status returns what the relationship is once the plan has loaded it.
func (p *loadPlan) status() loadStatus {
	if p.option.where != nil || p.partial {
		return filtered
	}
	return loaded
}

// overwrites reports whether the plan loads a relationship again that an object has already.
func (p *loadPlan) overwrites(owner *instance) bool {
	return owner.status(p.relationship) != loaded || p.status() == filtered || p.option.order != nil
}

// plansOf returns what is loaded with the objects of a model: what the options ask for, and its eager relationships.
// With concrete set, the objects may be of its concrete descendants.
func plansOf(m *mapper, concrete bool, options []LoadOption, above *loadPlan) ([]*loadPlan, error) {
	var plans []*loadPlan
	planOf := func(r *relationship) int {
		return slices.IndexFunc(plans, func(p *loadPlan) bool { return p.relationship == r })
	}
	for _, option := range options {
		if option.choose != nil {
			continue
		}
		named, err := option.relationshipsOf(m, concrete)
		if err != nil {
			return nil, err
		}
		for _, r := range named {
			if i := planOf(r); i >= 0 {
				plans[i].option = plans[i].option.followedBy(option)
			} else {
				plans = append(plans, &loadPlan{relationship: r, option: option, above: above, asked: true})
			}
		}
	}
	if m.eager && (above == nil || !above.bare) {
		for _, d := range append([]*mapper{m}, m.descendants(concrete)...) {
			for _, r := range d.relationships {
				if r.isEager() && planOf(r) < 0 && !above.leadsBack(r) {
					joined := r.is(mapping.LoadJoined) && !r.owner.isA(r.target)
					plans = append(plans, &loadPlan{relationship: r, option: LoadOption{joined: joined}, above: above})
				}
			}
		}
	}
	return slices.DeleteFunc(plans, func(p *loadPlan) bool { return p.option.lazy }), nil
}

// followedBy merges two options of one relationship. The later has its way, but drops nothing that the earlier asked for.
func (o LoadOption) followedBy(later LoadOption) LoadOption {
	later.where, later.order, later.loads = slices.Concat(o.where, later.where), slices.Concat(o.order, later.order), slices.Concat(o.loads, later.loads)
	return later
}

// relationshipsOf returns the relationship that an option names, and those that concrete models declare again by that name.
func (o LoadOption) relationshipsOf(m *mapper, concrete bool) ([]*relationship, error) {
	owner, r, err := o.path.relationship()
	switch {
	case err != nil:
		return nil, err
	case o.lazy && o.refined():
		return nil, r.errorf("Lazy takes no Where, OrderBy or Load; use SelectIn, or orm.Load once the objects are at hand")
	case m.isA(owner) && m.related[r.name] != nil:
		r = m.related[r.name]
	case !m.has(r) && !r.owner.isA(m):
		return nil, r.errorf("it is not a relationship of %s, so it cannot be loaded with it; nest it in the Load of one that is", m.name)
	}
	named := []*relationship{r}
	if concrete {
		for _, d := range m.descendants(true) {
			if again := d.related[r.name]; again != nil && d.isA(owner) {
				named = union(named, []*relationship{again})
			}
		}
	}
	return named, nil
}

// leadsBack reports whether a relationship leads to a model that is on the path. As in SQLAlchemy, lazy options stop there.
func (p *loadPlan) leadsBack(r *relationship) bool {
	for ; p != nil; p = p.above {
		if p.relationship == r || p.owner.isA(r.target) {
			return true
		}
	}
	return false
}

// orders returns how the members are sorted, where o is their occurrence.
func (p *loadPlan) orders(o *occurrence) []Order {
	if p.option.order == nil && p.OrderBy != nil {
		return declaredOrder(o, p.OrderBy)
	}
	if p.option.order == nil && p.kind != holdsOne {
		return declaredOrder(o, o.mapper.defaultOrder())
	}
	orders := make([]Order, len(p.option.order))
	for i, order := range p.option.order {
		orders[i] = Order{func(st *statement) { st.within(o, func() { st.order(order) }) }}
	}
	return orders
}

// defaultOrder returns the order_by of a model, or of the nearest ancestor that has one.
func (m *mapper) defaultOrder() []mapping.Order {
	for m.OrderBy == nil && m.parent != nil {
		m = m.parent
	}
	return m.OrderBy
}

func declaredOrder(o *occurrence, declared []mapping.Order) (orders []Order) {
	for _, item := range declared {
		for _, c := range o.mapper.columnsNamed(item.Field) {
			orders = append(orders, Order{func(st *statement) { st.column(o, c).when(item.Descending, " DESC") }})
		}
	}
	return orders
}

// hasOneOwner reports whether an object can be the member of no more than one owner.
func (p *loadPlan) hasOneOwner() bool {
	return p.Direction == mapping.OneToMany && p.isPlain() && !p.partial && !p.owner.AbstractConcrete &&
		slices.Equal(p.owner.columnsOf(p.Pairs, 0), p.owner.base.key)
}

// standsFor reports whether another plan is that of the same relationship in a concrete descendant, and if so takes it on.
func (p *loadPlan) standsFor(other *loadPlan) bool {
	same := other.name == p.name && other.target == p.target && other.owner.isA(p.owner)
	if same {
		p.alike = append(p.alike, other)
	}
	return same
}

// of returns the plan by which the objects of a model get the members, or nil if they have no such relationship.
func (p *loadPlan) of(m *mapper) *loadPlan {
	if m.has(p.relationship) {
		return p
	}
	for _, other := range p.alike {
		if m.has(other.relationship) {
			return other
		}
	}
	return nil
}
