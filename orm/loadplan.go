package orm

import (
	"slices"

	"github.com/ormls/ormls/orm/mapping"
)

// A LoadOption says how a query loads a relationship. A handle's Joined and SelectIn make one.
type LoadOption struct {
	handle
	joined bool
	where  []Condition
	order  []Order
	loads  []LoadOption
}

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

// Load loads relationships of the members too.
func (o LoadOption) Load(options ...LoadOption) LoadOption {
	o.loads = slices.Concat(o.loads, options)
	return o
}

// A loadPlan is how one relationship is loaded, at one place in a query.
type loadPlan struct {
	*relationship
	option   LoadOption
	above    *loadPlan
	selected map[*instance]bool // the members that its statement found, and loaded the rest of
	asked    bool               // by the program, and not by a lazy option
	bare     bool               // the members' own eager relationships are left out
}

// status returns what the relationship is once the plan has loaded it.
func (p *loadPlan) status() loadStatus {
	if p.option.where != nil {
		return filtered
	}
	return loaded
}

// overwrites reports whether the plan loads a relationship again that an object has already.
func (p *loadPlan) overwrites(owner *instance) bool {
	return owner.status(p.relationship) != loaded || p.option.where != nil || p.option.order != nil
}

// plansOf returns what is loaded with the objects of a model: what the options ask for, and its eager relationships.
func plansOf(m *mapper, options []LoadOption, above *loadPlan) ([]*loadPlan, error) {
	var plans []*loadPlan
	planOf := func(r *relationship) int {
		return slices.IndexFunc(plans, func(p *loadPlan) bool { return p.relationship == r })
	}
	for _, option := range options {
		_, r, err := option.relationship()
		if err != nil {
			return nil, err
		}
		if !m.has(r) && !r.owner.isA(m) {
			return nil, r.errorf("it is not a relationship of %s, so it cannot be loaded with it; nest it in the Load of one that is", m.name)
		}
		if i := planOf(r); i >= 0 {
			option.loads = slices.Concat(plans[i].option.loads, option.loads)
			plans[i].option = option
			continue
		}
		plans = append(plans, &loadPlan{relationship: r, option: option, above: above, asked: true})
	}
	if !m.eager || above != nil && above.bare {
		return plans, nil
	}
	for _, d := range append([]*mapper{m}, m.descendants(m.isUnion())...) {
		for _, r := range d.relationships {
			if r.isEager() && planOf(r) < 0 && !above.leadsBack(r) {
				joined := r.is(mapping.LoadJoined) && !r.owner.isA(r.target)
				plans = append(plans, &loadPlan{relationship: r, option: LoadOption{joined: joined}, above: above})
			}
		}
	}
	return plans, nil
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
		return declaredOrder(o, o.mapper.OrderBy)
	}
	orders := make([]Order, len(p.option.order))
	for i, order := range p.option.order {
		orders[i] = Order{func(st *statement) { st.within(o, func() { st.order(order) }) }}
	}
	return orders
}

func declaredOrder(o *occurrence, declared []mapping.Order) (orders []Order) {
	for _, item := range declared {
		for _, c := range o.mapper.columnsNamed(item.Field) {
			orders = append(orders, Order{func(st *statement) { st.column(o, c).when(item.Descending, " DESC") }})
		}
	}
	return orders
}
