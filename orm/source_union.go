package orm

import (
	"slices"
	"strconv"
)

// A unionSource is the UNION ALL by which a concrete hierarchy is selected.
type unionSource struct {
	top      *mapper
	branches []*occurrence
	slots    [][]*column // for each of its columns, that of each branch or nil
	slotOf   map[*column]int
}

const unionName, branchLabel = "pjoin", "branch"

// newUnion gives each value a column of the union. The branches share one for a field of the top model, a key
// and a column that a relationship joins by.
func newUnion(top *mapper, chosen func(branch *mapper) bool) *unionSource {
	u := &unionSource{top: top, slotOf: map[*column]int{}}
	for _, m := range append([]*mapper{top}, top.descendants(true)...) {
		if !m.AbstractConcrete && (m == top || !m.inherits()) && chosen(m) {
			u.branches = append(u.branches, newBranch(m, true))
		}
	}
	shared := map[string]int{}
	for i, branch := range u.branches {
		for _, c := range branch.columns(func(c *column) bool { return !c.deferred() || top.byName[c.name] != nil }) {
			name, common := "", top.byName[c.name]
			if _, last := splitName(c.source); common != nil {
				name = c.name
			} else if c.joins {
				name = last + " " + c.goType.String()
			}
			slot, known := shared[name]
			if !known || name == "" || u.slots[slot][i] != nil {
				slot, u.slots = len(u.slots), append(u.slots, make([]*column, len(u.branches)))
				shared[name] = slot
			}
			if u.slots[slot][i], u.slotOf[c] = c, slot; common != nil {
				u.slotOf[common] = slot
			}
		}
	}
	return u
}

// columns returns the values of an occurrence's model, and those of the descendants whose tables it reads.
func (o *occurrence) columns(wanted func(*column) bool) []*column {
	var columns []*column
	if o.union != nil {
		for _, branch := range o.union.branches {
			columns = append(columns, branch.columns(func(c *column) bool {
				_, has := o.union.slotOf[c]
				return has && wanted(c)
			})...)
		}
		return columns
	}
	for _, m := range append([]*mapper{o.mapper}, o.mapper.descendants(false)...) {
		for _, c := range m.columns {
			if (m == o.mapper || c.declarer == m && o.reads(m)) && wanted(c) {
				columns = append(columns, c)
			}
		}
	}
	return columns
}

// column returns the value that a column of the database holds in some branch.
func (u *unionSource) column(name string) *column {
	for _, branch := range u.branches {
		if c := branch.mapper.byColumn[name]; c != nil {
			return c
		}
	}
	return u.top.byColumn[name]
}

func (st *statement) unionColumn(o *occurrence, c *column) *statement {
	slot, has := o.union.slotOf[c]
	if !has {
		st.fail(o.mapper.errorf("the union of its hierarchy lacks a column that the query needs; query one of its descendants"))
	}
	return st.name(st.aliasOf(o, unionName)).write(".").name("c" + strconv.Itoa(slot))
}

// branch writes the number of the branch that a row of a union comes from.
func (st *statement) branch(o *occurrence) *statement {
	return st.name(st.aliasOf(o, unionName)).write(".").name(branchLabel)
}

func (st *statement) unionFrom(o *occurrence) *statement {
	u := o.union
	if i := slices.IndexFunc(u.top.unlinked, func(d descendant) bool { return d.Concrete }); i >= 0 {
		st.fail(u.top.notLinked(u.top.unlinked[i]))
	} else if len(u.branches) == 0 {
		st.fail(u.top.errorf("the model is abstract, and has no descendant with a table"))
	}
	st.write("(")
	for i, branch := range u.branches {
		st.separator(i, " UNION ALL ").write("SELECT ")
		for n, slot := range u.slots {
			other := slices.IndexFunc(slot, func(c *column) bool { return c != nil })
			switch {
			case slot[i] != nil:
				st.column(branch, slot[i])
			case i == 0 && st.dialect == PostgreSQL: // it would take two bare NULLs for text
				st.write("(SELECT ").column(u.branches[other], slot[other]).write(" FROM ").from(u.branches[other], false).write(" WHERE " + never + ")")
			default:
				st.write("NULL")
			}
			st.write(" AS ").name("c" + strconv.Itoa(n)).write(", ")
		}
		st.write(strconv.Itoa(i)+" AS ").name(branchLabel).write(" FROM ").from(branch, false).conditions(" WHERE ", branch.ownRows())
	}
	return st.write(") AS ").name(st.aliasOf(o, unionName))
}
