package mapped

import (
	"cmp"
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

// typeColumns gives a struct's columns their types.
func (r *reader) typeColumns(m *model) {
	for _, c := range m.columns {
		r.typeColumn(c)
		if c.AutoIncrement = c.numbered(); c.AutoIncrement {
			c.makeRowID()
		}
	}
	for _, again := range m.shared {
		if again.options.has("foreign_key") && again.declared.empty() {
			continue // it has the type of the key that it shares
		}
		r.typeColumn(again)
	}
}

func (r *reader) typeColumn(c *column) {
	if c.typing != pending {
		return
	}
	c.typing = running
	chosen := r.chooseType(c)
	c.typing, c.TypeReason = done, chosen.reason
	if chosen.uncertain {
		return
	}
	if chosen.whole != nil {
		c.Type = chosen.whole
		return
	}
	if chosen.base == nil && chosen.variants == nil {
		r.reportUnmappedType(c)
		return
	}
	result := &sqltype.Column{Default: r.completeEnum(c, chosen.base, c.bare)}
	for in, variant := range chosen.variants {
		if result.Variants == nil {
			result.Variants = map[dialect.Dialect]*sqltype.Type{}
		}
		result.Variants[in] = r.completeEnum(c, variant, c.bare)
	}
	c.Type = result
}

func (r *reader) chooseType(c *column) chosenType {
	if c.declared.base != nil {
		return chosenType{c.declared, schema.Reason{Text: c.describeOption("type"), Span: c.options.span("type")}}
	}
	fallback := chosenType{declaredType: declaredType{uncertain: c.options.has("foreign_key")}}
	if c.key != nil {
		fallback = r.referredType(c)
	} else if c.value != nil && !fallback.uncertain {
		g, goType := c.field.owner.registry, c.bare
		if wrapper := program.Indirect(c.value); wrapper != c.bare && g.entry(wrapper) != nil {
			goType = wrapper
		}
		fallback = r.mapType(g, goType)
	}
	if c.declared.variants != nil {
		fallback.reason.Text += "; a type.<dialect> option overrides that for its dialect"
	}
	fallback.declaredType = c.declared.over(fallback.declaredType)
	return fallback
}

// referredType returns the type of the column that c's foreign key refers to.
func (r *reader) referredType(c *column) chosenType {
	unknown := chosenType{declaredType: declaredType{uncertain: true}}
	target := stateOf(c.key.TargetColumns[slices.Index(c.key.Columns, &c.Column)])
	if target == nil {
		return unknown
	}
	if target.typing == running {
		r.reportTypeCycle(c, target)
		return unknown
	}
	r.typeColumn(target)
	referred, _ := target.Type.(*sqltype.Column)
	if referred = cmp.Or(target.inheritedType, referred); referred == nil {
		return unknown
	}
	return chosenType{declaredType{base: referred.Default, variants: referred.Variants, whole: referred},
		schema.Reason{Text: "it refers to " + target.title(), Span: c.key.Span}}
}

// completeEnum returns t with the labels, the name and the schema that an enum takes from its column.
func (r *reader) completeEnum(c *column, t *sqltype.Type, goType types.Type) *sqltype.Type {
	if t == nil || t.Enum == nil && t.Element == nil || c.key != nil && c.declared.empty() {
		return t
	}
	completed := *t
	if t.Element != nil {
		if goType != nil {
			goType, _ = elementOf(goType)
			goType, _ = unwrapOptional(goType)
		}
		completed.Element = r.completeEnum(c, t.Element, goType)
		return &completed
	}
	enum := *t.Enum
	completed.Enum = &enum
	if enum.InheritSchema && c.Table != nil {
		enum.Schema = c.Table.Schema
	}
	if len(enum.Labels) > 0 {
		return &completed
	}
	for _, label := range r.labelsOf(goType) {
		enum.Labels = append(enum.Labels, label.Value)
	}
	if named, ok := goType.(*types.Named); ok && enum.Labels != nil {
		enum.Name = cmp.Or(enum.Name, SnakeCase(named.Obj().Name()))
		return &completed
	}
	if goType == nil || !undecided(goType) {
		r.reportNoLabels(c)
	}
	return nil
}
