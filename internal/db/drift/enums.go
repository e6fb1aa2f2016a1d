package drift

import (
	"slices"

	atlas "ariga.io/atlas/sql/schema"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/sql/coltype"
)

// An enumChange is a difference in one of PostgreSQL's enum types.
type enumChange struct {
	have, want *catalog.Enum // have is nil for a new one

	// A type cannot lose or reorder labels, so it is then renamed to this, and its columns move to a new one.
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
		if change.have == nil || slices.Equal(change.have.Labels, labelsOf(want, change.have)) {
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

// usesEnum is false for the type of a table that is excluded.
func (p *planner) usesEnum(enum *catalog.Enum) bool {
	name := coltype.Resolve(enum.Name.SQL(p.Dialect), p.Dialect).Canonical
	return slices.ContainsFunc(p.models.list, func(m *model) bool {
		return slices.ContainsFunc(m.want.Columns, func(column *catalog.Column) bool { return p.typeOf(column).Canonical == name })
	})
}

func (p *planner) retire(change *enumChange) {
	tables := slices.Clone(p.dropped)
	for _, t := range p.pairs {
		tables = append(tables, t.have)
	}
	for _, table := range tables {
		for _, column := range table.Columns {
			if column.Enum != change.have {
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
	for _, change := range changes {
		x := p.newTranslation(&catalog.Table{})
		var planned atlas.Change = &atlas.AddObject{O: x.enum(change.want)}
		var notes []string
		if change.retired.Name != "" {
			p.add("ALTER TYPE "+change.want.Name.SQL(p.Dialect)+" RENAME TO "+p.Dialect.Quote(change.retired.Name),
				"an enum type cannot lose or reorder labels, so it is replaced")
		} else if change.have != nil {
			planned = &atlas.ModifyObject{From: x.enum(change.have), To: x.enum(change.want)}
			notes = []string{"a new label cannot be used until its transaction has ended"}
		}
		for _, statement := range p.planChange(&catalog.Table{Name: change.want.Name}, planned) {
			p.add(x.restore(statement.Cmd), notes...)
			notes = nil
		}
	}
}

func (x *translation) enum(from *catalog.Enum) *atlas.EnumType {
	enum := &atlas.EnumType{T: x.stand(from.Name, x.quoted(), from.Name.SQL(x.d))}
	for _, label := range from.Labels {
		enum.Values = append(enum.Values, x.literal(x.d.Literal(label)))
	}
	return enum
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
