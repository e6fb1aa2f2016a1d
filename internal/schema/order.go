package schema

import "slices"

// SortTables puts each table after those that it refers to, and otherwise keeps the given order. It also
// returns the tables that lie on a cycle, whose foreign keys cannot all be created with them.
func SortTables(tables []*Table) (ordered []*Table, cyclic map[*Table]bool) {
	s := &sorter{nodes: make(map[string]*node, len(tables)), cyclic: map[*Table]bool{}}
	nodes := make([]node, len(tables))
	for i, table := range tables {
		nodes[i] = node{table: table, position: i}
		s.nodes[table.QualifiedName()] = &nodes[i]
	}
	for i := range nodes {
		if nodes[i].visit == 0 {
			s.visit(&nodes[i])
		}
	}
	return s.ordered, s.cyclic
}

type node struct {
	table    *Table
	position int // among the given tables
	visit    int // from 1
	earliest int // the first visit that it leads back to
	placed   bool
}

// A sorter runs Tarjan's algorithm, which yields each cycle after everything that it depends on.
type sorter struct {
	nodes   map[string]*node
	visits  int
	stack   []*node
	ordered []*Table
	cyclic  map[*Table]bool
}

func (s *sorter) visit(n *node) {
	s.visits++
	n.visit, n.earliest = s.visits, s.visits
	bottom := len(s.stack)
	s.stack = append(s.stack, n)
	for _, key := range n.table.ForeignKeys {
		if key.Target == nil {
			continue
		}
		target := s.nodes[key.Target.QualifiedName()]
		if target != nil && target.visit == 0 {
			s.visit(target)
		}
		if target != nil && !target.placed {
			n.earliest = min(n.earliest, target.earliest)
		}
	}
	if n.earliest != n.visit {
		return
	}
	component := s.stack[bottom:]
	s.stack = s.stack[:bottom]
	slices.SortFunc(component, func(a, b *node) int { return a.position - b.position })
	for _, member := range component {
		member.placed = true
		s.ordered = append(s.ordered, member.table)
		s.cyclic[member.table] = len(component) > 1
	}
}
