package gorm

import (
	"go/types"
	"slices"
	"strconv"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/spell"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// A joinTable is the table that the many2many relations of one name go through.
type joinTable struct {
	*schema.Table
	maker *relation // whose view of it AutoMigrate creates; nil when a migrated struct's wins
}

type joinTables map[joinTableKey]*joinTable

// Relations share a join table within one package or one function, and apart from migrations' copies and tests.
type joinTableKey struct {
	pkg          *types.Package
	function     *source.Chunk
	name         string
	copied, test bool
}

func (n *node) joinKey(table string) joinTableKey {
	key := joinTableKey{pkg: n.Decl.Object.Pkg(), name: table, copied: n.Copy, test: n.Decl.Span.Chunk.Test}
	if n.Decl.Local {
		key.function = n.Decl.Span.Chunk
	}
	return key
}

func (rel *relation) joinName() string {
	if rel.custom != nil {
		return rel.custom.table
	}
	return rel.from.naming.strategy(dialect.Unknown).JoinTableName(rel.join.name)
}

// setUpJoin does what a call of SetupJoinTable does.
func (r *reading) setUpJoin(n *node, join customJoin) {
	var candidates []string
	for _, rel := range n.relations {
		if !rel.field.settings.has("MANY2MANY") {
			continue
		}
		if candidates = append(candidates, rel.field.name()); rel.field.name() == join.field {
			if rel.custom = r.add(join.name); rel.custom != nil {
				rel.custom.connected = true
			}
			return
		}
	}
	if n.incomplete {
		return
	}
	at := join.call.Arguments[1].Span
	f := finding.Errorf(finding.UnknownField, at, "%s has no many2many relation called %q, so SetupJoinTable fails", n.name, join.field)
	if nearest, ok := spell.Nearest(join.field, candidates); ok {
		f = f.WithFix("Change to "+nearest, finding.Edit{Span: at, Text: strconv.Quote(nearest)})
	}
	r.out.Findings = append(r.out.Findings, f)
}

// joinTables makes the join tables. Of the structs and relations that describe one, AutoMigrate
// takes the last that it is given; a struct that nothing migrates only reads or writes its rows.
func (r *reading) joinTables() joinTables {
	joins := joinTables{}
	var order []joinTableKey
	for _, n := range r.nodes {
		for _, rel := range n.relations {
			if !rel.effective() || rel.kind != manyToMany {
				continue
			}
			key := n.joinKey(rel.joinName())
			if joins[key] == nil {
				joins[key], order = &joinTable{maker: rel}, append(order, key)
			} else if join := joins[key]; rel.custom != nil || join.maker.custom == nil && (rel.migrates() || !join.maker.migrates()) {
				join.maker = rel
			}
		}
	}
	if len(joins) == 0 {
		return nil
	}
	structs := map[string][]*node{}
	for _, n := range r.nodes {
		if n.isModel() && !n.Decl.Span.Chunk.Test {
			structs[n.TableName] = append(structs[n.TableName], n)
		}
	}
	for _, key := range order {
		r.settleJoin(joins[key], key, structs[key.name])
	}
	return joins
}

func (r *reading) settleJoin(join *joinTable, key joinTableKey, namesakes []*node) {
	rel := join.maker
	if rel.custom != nil {
		join.Table = rel.custom.model.Table
		return
	}
	namesakes = slices.DeleteFunc(slices.Clone(namesakes), func(n *node) bool {
		pkg := n.Decl.Object.Pkg()
		return n.Copy != key.copied || key.test || pkg != key.pkg && pkg != rel.to.Decl.Object.Pkg()
	})
	if i := slices.IndexFunc(namesakes, func(n *node) bool { return n.Migrated || n.Keyed && n.Defines || !rel.migrates() }); i >= 0 {
		join.Table, join.maker = namesakes[i].model.Table, nil
		return
	}
	for _, n := range namesakes {
		n.Frozen = true
		r.build(n)
	}
	plan := &blueprint{shape: rel.join, naming: rel.from.naming, table: key.name, tableSpan: rel.field.at("MANY2MANY")}
	plan.readConstraints()
	declaring := rel.from.model.Fields[rel.field.position]
	join.Table = r.newTable(rel.from, plan, rel.from.model, func(*field) *schema.Field { return declaring })
	if join.Generated = true; rel.migrates() {
		rel.from.Tables = append(rel.from.Tables, join.Table)
	}
}

func (r *reading) relateThrough(rel *relation, made *schema.Relationship, joins joinTables) {
	join := joins[rel.from.joinKey(rel.joinName())]
	columns := func(side *node, pairs []pair) (foreign, primary []*schema.Column) {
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
			addForeignKey(rel, layoutOf(join.Table).keyName(rel.action, side.role), side.foreign, side.primary)
		}
	}
}

// claimRole reports whether a join struct has no relation of a name yet, and gives it one.
func (n *node) claimRole(name string) bool {
	if slices.Contains(n.roles, name) || slices.ContainsFunc(n.links, func(l *link) bool { return l.field.name() == name }) {
		return false
	}
	n.roles = append(n.roles, name)
	return true
}
