package gorm

import (
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// A joinTable is the table that the many2many relations of one name go through.
type joinTable struct {
	*schema.Table
	maker *relationship // whose view of it AutoMigrate creates; nil when a migrated struct's wins
}

type joinTables map[joinTableKey]*joinTable

// Relations share a join table within one package or one function, and apart from migrations' copies and tests.
type joinTableKey struct {
	pkg          *types.Package
	function     *source.Chunk
	name         string
	copied, test bool
}

func (m *model) joinKey(table string) joinTableKey {
	key := joinTableKey{pkg: m.Decl.Object.Pkg(), name: table, copied: m.Copy, test: m.Decl.Span.Chunk.Test}
	if m.Decl.Local {
		key.function = m.Decl.Span.Chunk
	}
	return key
}

func (rel *relationship) joinName() string {
	if rel.custom != nil {
		return rel.custom.table
	}
	return rel.from.naming.strategy(dialect.Unknown).JoinTableName(rel.join.name)
}

// setUpJoin does what a call of SetupJoinTable does.
func (r *reader) setUpJoin(m *model, join customJoin) {
	var candidates []string
	for _, rel := range m.relationships {
		if !rel.field.settings.has("MANY2MANY") {
			continue
		}
		if candidates = append(candidates, rel.field.name()); rel.field.name() == join.field {
			if rel.custom = r.add(join.decl.Object); rel.custom != nil {
				rel.custom.connected = true
			}
			return
		}
	}
	if !m.incomplete {
		r.reportUnknownJoin(m, join, candidates)
	}
}

// joinTables makes the join tables. Of the structs and relations that describe one, AutoMigrate
// takes the last that it is given; a struct that nothing migrates only reads or writes its rows.
func (r *reader) joinTables() joinTables {
	joins := joinTables{}
	var order []joinTableKey
	for _, m := range r.models {
		for _, rel := range m.relationships {
			if !rel.effective() || rel.kind != manyToMany {
				continue
			}
			key := m.joinKey(rel.joinName())
			if joins[key] == nil {
				joins[key], order = &joinTable{maker: rel}, append(order, key)
			} else if join := joins[key]; rel.custom != nil || join.maker.custom == nil && r.outranks(rel, join.maker) {
				join.maker = rel
			}
		}
	}
	if len(joins) == 0 {
		return nil
	}
	structs := map[string][]*model{}
	for _, m := range r.models {
		if m.isModel() && !m.Decl.Span.Chunk.Test {
			structs[m.TableName] = append(structs[m.TableName], m)
		}
	}
	for _, key := range order {
		r.settleJoin(joins[key], key, structs[key.name])
	}
	return joins
}

// outranks reports whether a join table is made from a relation rather than from an earlier one in the source.
func (r *reader) outranks(rel, earlier *relationship) bool {
	if rel.migrates() != earlier.migrates() {
		return rel.migrates()
	}
	return r.migratedLater(earlier.from, rel.from)
}

func (r *reader) settleJoin(join *joinTable, key joinTableKey, namesakes []*model) {
	rel := join.maker
	if rel.custom != nil {
		join.Table = rel.custom.out.Table
		return
	}
	namesakes = slices.DeleteFunc(slices.Clone(namesakes), func(m *model) bool {
		pkg := m.Decl.Object.Pkg()
		return m.Copy != key.copied || key.test || pkg != key.pkg && pkg != rel.to.Decl.Object.Pkg()
	})
	if i := slices.IndexFunc(namesakes, func(m *model) bool { return m.Migrated || m.Keyed && m.Defines || !rel.migrates() }); i >= 0 {
		join.Table, join.maker = namesakes[i].out.Table, nil
		return
	}
	for _, m := range namesakes {
		m.Frozen = true
		r.build(m)
	}
	table := &tableDecl{flatStruct: rel.join, naming: rel.from.naming, table: key.name, tableSpan: rel.field.at("MANY2MANY")}
	table.readConstraints()
	declaring := rel.from.out.Fields[rel.field.position]
	join.Table = r.newTable(rel.from, table, rel.from.out, func(*field) *schema.Field { return declaring })
	if join.Generated = true; rel.migrates() {
		rel.from.Tables = append(rel.from.Tables, join.Table)
	}
}

func (r *reader) relateThrough(rel *relationship, made *schema.Relationship, joins joinTables) {
	join := joins[rel.from.joinKey(rel.joinName())]
	columns := func(side *model, pairs []pair) (foreign, primary []*schema.Column) {
		for _, p := range pairs {
			column := join.Column(p.foreign.column)
			if column == nil && rel.custom != nil && rel.custom.lookup(p.foreign.column) != nil {
				column = rel.custom.columnOf(rel.custom.lookup(p.foreign.column))
			}
			if column == nil {
				rel.reportJoinColumn(join, p.foreign.column)
			}
			foreign, primary = append(foreign, column), append(primary, side.columnOf(p.primary))
		}
		return foreign, primary
	}
	ownForeign, ownPrimary := columns(rel.from, rel.pairs)
	targetForeign, targetPrimary := columns(rel.to, rel.targetKeys)
	if slices.Contains(slices.Concat(ownForeign, ownPrimary, targetForeign, targetPrimary), nil) {
		return
	}
	made.Direction, made.Secondary = schema.ManyToMany, join.Table
	made.Join, made.SecondaryJoin = equate(ownPrimary, ownForeign), equate(targetPrimary, targetForeign)

	// Every relation that SetupJoinTable names adds the keys that the struct does not have yet.
	if !rel.wantsKey() || rel != join.maker && rel.custom == nil {
		return
	}
	targetRole := rel.to.name
	if targetRole == rel.from.name {
		targetRole = rel.field.name()
	}
	for _, side := range []struct {
		role             string
		foreign, primary []*schema.Column
	}{{rel.from.name, ownForeign, ownPrimary}, {targetRole, targetForeign, targetPrimary}} {
		if rel.custom == nil || rel.custom.claimRole(side.role) {
			addForeignKey(rel, detailOfTable(join.Table).keyName(rel.action, side.role), side.foreign, side.primary)
		}
	}
}

// claimRole reports whether a join struct has no relation of a name yet, and gives it one.
func (m *model) claimRole(name string) bool {
	if slices.Contains(m.roles, name) || slices.ContainsFunc(m.relationshipDecls, func(rel *relationshipDecl) bool { return rel.field.name() == name }) {
		return false
	}
	m.roles = append(m.roles, name)
	return true
}
