package bun

import (
	"strings"

	"github.com/ormls/ormls/internal/schema"
)

// addRelationships gives a model its relations, and the foreign keys that Bun makes of them.
func (r *reader) addRelationships(rec *record) {
	for _, k := range rec.links {
		target := r.recordOf(k.target)
		_, many := k.entry.target()
		relationship := &schema.Relationship{Collection: many}
		rec.model.Fields[k.index].Relationship = relationship
		if target == nil {
			continue
		}
		relationship.Target = target.model
		if k.kind == manyToMany {
			relationship.Join = condition(k.pairs, rec, k.junction)
		} else {
			relationship.Join = condition(k.pairs, rec, target)
		}
		if len(relationship.Join.Pairs) == 0 {
			continue
		}
		relationship.Direction = directionOf(k)
		if k.kind == manyToMany {
			relationship.Secondary = k.junction.model.Table
			relationship.SecondaryJoin = condition(k.right.pairs, k.junction, r.recordOf(k.right.target))
			for i, p := range relationship.SecondaryJoin.Pairs {
				relationship.SecondaryJoin.Pairs[i] = schema.Pair{Left: p.Right, Right: p.Left}
			}
		}
		if k.typeColumn != nil {
			relationship.TypeColumn, relationship.TypeValue = target.columnOf(k.typeColumn), k.typeValue
		}
		if rec.foreignKeys && k.needsForeignKey(rec.isJunction) {
			table := rec.model.Table
			table.ForeignKeys = append(table.ForeignKeys, foreignKeyOf(k, relationship))
		}
	}
}

// directionOf goes by the keys where they are plain, as Bun joins has-one and belongs-to alike.
func directionOf(k *link) schema.Direction {
	first := k.pairs[0]
	switch {
	case k.kind == manyToMany:
		return schema.ManyToMany
	case k.kind == hasMany:
		return schema.OneToMany
	case first.other.PrimaryKey && !first.own.PrimaryKey:
		return schema.ManyToOne
	case first.own.PrimaryKey && !first.other.PrimaryKey, k.kind == hasOne:
		return schema.OneToMany
	}
	return schema.ManyToOne
}

// condition returns pairs as columns; it is empty unless each of them is a column of a table.
func condition(pairs []pair, left, right *record) schema.Condition {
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

func foreignKeyOf(k *link, relationship *schema.Relationship) *schema.ForeignKey {
	target := relationship.Target.Table
	key := &schema.ForeignKey{Span: k.syntax.Name, Target: target, TargetSchema: target.Schema, TargetName: target.Name}
	for _, p := range relationship.Join.Pairs {
		key.Columns, key.TargetColumns = append(key.Columns, p.Left), append(key.TargetColumns, p.Right)
		key.TargetColumnNames = append(key.TargetColumnNames, p.Right.Name)
	}
	if k.kind == belongsTo {
		key.OnDelete, key.OnDeleteSpan = strings.ToUpper(k.text("on_delete")), k.tag.Span("on_delete")
		key.OnUpdate, key.OnUpdateSpan = strings.ToUpper(k.text("on_update")), k.tag.Span("on_update")
	}
	return key
}
