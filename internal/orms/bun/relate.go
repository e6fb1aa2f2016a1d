package bun

import (
	"strings"

	"github.com/ormls/ormls/internal/schema"
)

// addRelationships gives a model its relations, and the foreign keys that Bun makes of them.
func (r *reader) addRelationships(m *model) {
	for _, rel := range m.relationships {
		target := r.modelOf(rel.target)
		_, many := rel.field.target()
		relationship := &schema.Relationship{Collection: many}
		m.out.Fields[rel.index].Relationship = relationship
		if target == nil {
			continue
		}
		relationship.Target = target.out
		if rel.kind == manyToMany {
			relationship.Join = condition(rel.pairs, m, rel.junction)
		} else {
			relationship.Join = condition(rel.pairs, m, target)
		}
		if len(relationship.Join.Pairs) == 0 {
			continue
		}
		relationship.Direction = directionOf(rel)
		if rel.kind == manyToMany {
			relationship.Secondary = rel.junction.out.Table
			relationship.SecondaryJoin = condition(rel.right.pairs, rel.junction, r.modelOf(rel.right.target))
			for i, p := range relationship.SecondaryJoin.Pairs {
				relationship.SecondaryJoin.Pairs[i] = schema.Pair{Left: p.Right, Right: p.Left}
			}
		}
		if rel.typeColumn != nil {
			relationship.TypeColumn, relationship.TypeValue = target.columnOf(rel.typeColumn), rel.typeValue
		}
		if m.foreignKeys && rel.needsForeignKey(m.isJunction) {
			table := m.out.Table
			table.ForeignKeys = append(table.ForeignKeys, foreignKeyOf(rel, relationship))
		}
	}
}

// directionOf goes by the keys where they are plain, as Bun joins has-one and belongs-to alike.
func directionOf(rel *relationship) schema.Direction {
	first := rel.pairs[0]
	switch {
	case rel.kind == manyToMany:
		return schema.ManyToMany
	case rel.kind == hasMany:
		return schema.OneToMany
	case first.other.primaryKey && !first.own.primaryKey:
		return schema.ManyToOne
	case first.own.primaryKey && !first.other.primaryKey, rel.kind == hasOne:
		return schema.OneToMany
	}
	return schema.ManyToOne
}

// condition returns pairs as columns; it is empty unless each of them is a column of a table.
func condition(pairs []pair, left, right *model) schema.Condition {
	var c schema.Condition
	for _, p := range pairs {
		columns := schema.Pair{Left: left.columnOf(p.own), Right: right.columnOf(p.other)}
		if columns.Left == nil || columns.Right == nil {
			return schema.Condition{}
		}
		c.Pairs = append(c.Pairs, columns)
	}
	return c
}

func foreignKeyOf(rel *relationship, relationship *schema.Relationship) *schema.ForeignKey {
	target := relationship.Target.Table
	key := &schema.ForeignKey{Span: rel.syntax.Name, Target: target, TargetSchema: target.Schema, TargetName: target.Name}
	for _, p := range relationship.Join.Pairs {
		key.Columns, key.TargetColumns = append(key.Columns, p.Left), append(key.TargetColumns, p.Right)
		key.TargetColumnNames = append(key.TargetColumnNames, p.Right.Name)
	}
	if rel.kind == belongsTo {
		key.OnDelete, key.OnDeleteSpan = strings.ToUpper(rel.tag.ValueOf("on_delete")), rel.tag.Span("on_delete")
		key.OnUpdate, key.OnUpdateSpan = strings.ToUpper(rel.tag.ValueOf("on_update")), rel.tag.Span("on_update")
	}
	return key
}
