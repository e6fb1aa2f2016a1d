package gorm

import (
	"slices"

	"github.com/ormls/ormls/internal/schema"
)

// relate fills in the relationships of a model, and adds the foreign keys that they ask for.
func (r *reader) relate(m *model, joins joinTables) {
	for _, rel := range m.relationships {
		field := m.out.Fields[rel.field.position]
		made := &schema.Relationship{Collection: rel.collection()}
		field.Kind, field.Relationship = schema.RelationshipField, made
		if rel.to != nil {
			made.Target = rel.to.out
		}
		r.out.References = append(r.out.References, rel.references...)
		if m.isModel() {
			m.reported = append(m.reported, rel.findings...)
		}
		switch {
		case !rel.effective():
		case rel.kind == manyToMany:
			r.relateThrough(rel, made, joins)
		default:
			r.relateDirectly(rel, made)
		}
	}
	if m.isModel() && len(m.relationships) > 0 {
		r.checkRelationships(m)
	}
}

func (m *model) columnOf(f *field) *schema.Column {
	return m.out.Table.Column(m.counterpart(f).column)
}

func (r *reader) relateDirectly(rel *relationship, made *schema.Relationship) {
	holder, referred := rel.ends()
	var foreign, primary []*schema.Column
	for _, p := range rel.pairs {
		foreign, primary = append(foreign, holder.columnOf(p.foreign)), append(primary, referred.columnOf(p.primary))
	}
	if slices.Contains(foreign, nil) || slices.Contains(primary, nil) {
		return
	}
	if rel.kind == belongsTo {
		made.Direction, made.Join = schema.ManyToOne, equate(foreign, primary)
	} else {
		made.Direction, made.Join = schema.OneToMany, equate(primary, foreign)
	}
	if rel.typeField != nil {
		made.TypeColumn, made.TypeValue = holder.columnOf(rel.typeField), rel.typeValue(rel.from.table)
	}
	if rel.constrains() && rel.mayChange(holder) {
		addForeignKey(rel, rel.keyName, foreign, primary)
	}
}

func equate(left, right []*schema.Column) schema.Condition {
	pairs := make([]schema.Pair, len(left))
	for i := range pairs {
		pairs[i] = schema.Pair{Left: left[i], Right: right[i]}
	}
	return schema.Condition{Pairs: pairs}
}

// migrates reports whether AutoMigrate looks at a relation at all.
func (rel *relationship) migrates() bool {
	return !rel.from.setup.noRelations && (!rel.field.skipsMigration || !rel.own.release.has(skipsRelationships)) && !rel.shadowed
}

// wantsKey reports whether neither the configuration nor the tag turns a relation's foreign key off.
func (rel *relationship) wantsKey() bool {
	return rel.migrates() && !rel.from.setup.noForeignKeys && !rel.action.off
}

// constrains reports whether a relation with no join table makes a foreign key. The other table
// never learns of a has relation that is polymorphic or in an embedded struct.
func (rel *relationship) constrains() bool {
	switch {
	case rel.kind == belongsTo:
		return rel.wantsKey() && rel.inverse() == nil && (!rel.self() || rel.own.release.has(selfForeignKeys))
	case rel.self():
		return rel.wantsKey()
	}
	return rel.wantsKey() && rel.typeField == nil && rel.field.owner == nil
}

// inverse returns the target's relation over the same key, to which a belongs-to leaves the foreign key.
func (rel *relationship) inverse() *relationship {
	for _, other := range rel.to.relationships {
		if other != rel && other.to == rel.from && !other.shadowed && other.typeField == nil && slices.Equal(other.pairs, rel.pairs) {
			return other
		}
	}
	return nil
}

func addForeignKey(rel *relationship, name sqlName, foreign, primary []*schema.Column) {
	table, target := foreign[0].Table, primary[0].Table
	key := &schema.ForeignKey{
		Name: name.postgres, Columns: foreign, Span: rel.field.at("FOREIGNKEY"), Doubtful: rel.from.setup.keyNote != "",
		TargetSchema: target.Schema, TargetName: target.Name, Target: target, TargetColumns: primary,
		OnDelete: rel.action.onDelete, OnDeleteSpan: rel.action.onDeleteSpan,
		OnUpdate: rel.action.onUpdate, OnUpdateSpan: rel.action.onUpdateSpan,
	}
	for _, column := range primary {
		key.TargetColumnNames = append(key.TargetColumnNames, column.Name)
	}
	detail := detailOfTable(table)
	table.ForeignKeys, detail.foreignNames = append(table.ForeignKeys, key), append(detail.foreignNames, name)
	if note := rel.from.setup.keyNote; note != "" && !slices.Contains(table.Notes, note) {
		table.Notes = append(table.Notes, note)
	}
}
