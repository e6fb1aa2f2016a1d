package drift

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/db/catalog"
)

// An enumChange is a difference in one of PostgreSQL's enum types.
type enumChange struct {
	have, want *catalog.Enum // have is nil for a new one

	// A type cannot lose or reorder labels, or use a new one at once. It is then renamed to this,
	// and its columns move to a new one.
	retired catalog.Name
	moved   int
}

// compareEnums gives the columns of each type that is to be replaced that type's later name.
func (p *planner) compareEnums() []*enumChange {
	existing, err := p.Enums()
	p.fail(err)
	var changes []*enumChange
	for _, want := range p.models.enums {
		change := &enumChange{have: existing[want.Name], want: want}
		if change.have != nil && slices.Equal(change.have.Labels, want.Labels) || !p.usesEnum(want) {
			continue
		}
		changes = append(changes, change)
		if change.have == nil || slices.Equal(change.have.Labels, labelsOf(want, change.have)) && !p.needsNewLabels(change) {
			continue
		}
		for change.retired = want.Name; existing[change.retired] != nil; {
			change.retired.Name = "old_" + change.retired.Name
		}
		p.retire(change)
	}
	return changes
}

// labelsOf returns the labels of an enum that another has too.
func labelsOf(enum, other *catalog.Enum) []string {
	return slices.DeleteFunc(slices.Clone(enum.Labels), func(label string) bool { return !slices.Contains(other.Labels, label) })
}

// enumOf returns the models' enum type that a column has, or nil.
func (p *planner) enumOf(column *catalog.Column) *catalog.Enum {
	for _, enum := range p.models.enums {
		if p.typeOf(&catalog.Column{Type: enum.Name.SQL(p.Dialect)}).Canonical == p.typeOf(column).Canonical {
			return enum
		}
	}
	return nil
}

// usesEnum is false for the type of a table that is excluded.
func (p *planner) usesEnum(enum *catalog.Enum) bool {
	return slices.ContainsFunc(p.models.list, func(m *model) bool {
		return slices.ContainsFunc(m.want.Columns, func(column *catalog.Column) bool { return p.enumOf(column) == enum })
	})
}

// needsNewLabels reports whether the script may use a label that it adds, which PostgreSQL refuses within one transaction.
func (p *planner) needsNewLabels(change *enumChange) bool {
	for _, m := range p.models.list {
		var texts []string
		for _, column := range m.want.Columns {
			if p.enumOf(column) != change.want {
				continue
			}
			if t := p.pairOf(m.want.Name); t != nil && p.Column(t.have, column.Name) != nil && p.Column(t.have, column.Name).Enum != change.have {
				return true
			}
			texts = append(texts, column.Default)
		}
		if texts == nil {
			continue
		}
		for _, column := range m.want.Columns {
			texts = append(texts, column.Computed)
		}
		for _, check := range m.want.Checks {
			texts = append(texts, check.SQL)
		}
		for _, index := range m.want.Indexes {
			texts = append(texts, p.indexSQL(index))
		}
		if all := strings.Join(texts, " "); slices.ContainsFunc(change.want.Labels, func(label string) bool {
			return !slices.Contains(change.have.Labels, label) && strings.Contains(all, strings.ReplaceAll(label, "'", "''"))
		}) {
			return true
		}
	}
	return false
}

func (p *planner) retire(change *enumChange) {
	tables := slices.Clone(p.dropped)
	for _, t := range p.pairs {
		tables = append(tables, t.have)
	}
	for _, table := range tables {
		for _, column := range table.Columns {
			if column.Enum != change.have || column.Base != "" {
				continue
			}
			array := p.typeOf(column).Array()
			if column.Type = change.retired.SQL(p.Dialect); array {
				column.Type += "[]"
			}
			change.moved++
		}
	}
}

func (p *planner) prepareEnums(changes []*enumChange) {
	d := p.Dialect
	for _, change := range changes {
		name, labels := change.want.Name.SQL(d), change.want.Labels
		if change.retired.Name != "" {
			p.add("ALTER TYPE "+name+" RENAME TO "+d.Quote(change.retired.Name),
				"an enum type cannot lose or reorder labels, or use a new one at once, so it is replaced")
		}
		if change.have == nil || change.retired.Name != "" {
			p.add("CREATE TYPE " + name + " AS ENUM " + list(labels, d.Literal))
			continue
		}
		for i, label := range slices.Backward(labels) {
			switch add := "ALTER TYPE " + name + " ADD VALUE " + d.Literal(label); {
			case slices.Contains(change.have.Labels, label):
			case i == len(labels)-1:
				p.add(add)
			default:
				p.add(add + " BEFORE " + d.Literal(labels[i+1]))
			}
		}
	}
}

func (p *planner) dropReplacedEnums(changes []*enumChange) {
	for _, change := range changes {
		switch {
		case change.retired.Name == "":
		case change.moved < change.have.Uses:
			p.remark("the enum type %q stays as %q, since columns without a model use it", change.want.Name, change.retired)
		default:
			p.add("DROP TYPE " + change.retired.SQL(p.Dialect))
		}
	}
}
