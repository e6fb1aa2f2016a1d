package drift

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/sql/coltype"
)

// suggestRenames remarks on each addition that looks like something that goes, under another name.
func (p *planner) suggestRenames() {
	for _, t := range p.pairs {
		gone := p.missingFrom(t.want, t.have.Columns)
		added := p.missingFrom(t.have, t.want.Columns)
		for _, have := range gone {
			likeness := func(want *catalog.Column) int {
				switch {
				case want.Computed != "" || have.Computed != "":
					return 0
				case coltype.SameType(p.Dialect, p.typeOf(have), p.typeOf(want)):
					return 200 + commonLetters(have.Name, want.Name)
				case p.typeOf(have).Family == p.typeOf(want).Family && (len(gone)+len(added) == 2 || p.widens(have, want)):
					return 100 + commonLetters(have.Name, want.Name)
				}
				return 0
			}
			if want, ok := likeliest(added, likeness); ok {
				p.remark("column %q is dropped and %q is added; if that is a rename, keep its values with --rename %[1]s=%[2]s", qualified(t.have, have.Name), want.Name)
				added = without(added, []*catalog.Column{want})
			}
		}
	}
	left := slices.DeleteFunc(slices.Clone(p.tables), func(table *catalog.Table) bool { return !p.unmodelled(table) })
	for _, m := range p.models.list {
		likeness := func(table *catalog.Table) int {
			shared := len(table.Columns) - len(p.missingFrom(m.want, table.Columns))
			if !p.created[m.want] || table.Name.Schema != m.want.Name.Schema || 3*shared < 2*max(len(table.Columns), len(m.want.Columns)) {
				return 0
			}
			return 100*shared + commonLetters(table.Name.Name, m.want.Name.Name)
		}
		if table, ok := likeliest(left, likeness); ok {
			p.remark("table %q is new and looks like %q, which no model mentions; if that is a rename, keep its rows with --rename %[2]s=%[3]s",
				m.want.Name, table.Name, m.want.Name.Name)
			left = without(left, []*catalog.Table{table})
		}
	}
}

// missingFrom returns the columns that a table does not have.
func (p *planner) missingFrom(table *catalog.Table, columns []*catalog.Column) []*catalog.Column {
	return slices.DeleteFunc(slices.Clone(columns), func(column *catalog.Column) bool { return p.Column(table, column.Name) != nil })
}

// likeliest returns the first of the candidates with the highest score, if that is above zero.
func likeliest[T any](candidates []T, score func(T) int) (best T, ok bool) {
	highest := 0
	for _, candidate := range candidates {
		if s := score(candidate); s > highest {
			best, highest = candidate, s
		}
	}
	return best, highest > 0
}

// commonLetters counts the pairs of letters in one name that the other has too.
func commonLetters(a, b string) (count int) {
	for i := 1; i < len(a); i++ {
		if strings.Contains(b, a[i-1:i+1]) {
			count++
		}
	}
	return count
}
