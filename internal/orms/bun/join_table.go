package bun

import "github.com/ormls/ormls/internal/schema/tag"

// resolveJunction resolves an m2m relation through the model whose table it names.
func (r *reader) resolveJunction(rel *relationship) {
	option := rel.tag.Option("m2m")
	if !rel.needKey(rel.owner) || !rel.needKey(rel.target) || option.Value.S == "" {
		return
	}
	if rel.junction = r.junctionOf(rel, option.Value.S); rel.junction == nil {
		r.reportNoJunction(rel, option.Value)
		return
	}
	rel.refer(option.Value, rel.junction.decl.Name)
	items, ok := rel.joinItems()
	if !ok {
		return
	}
	names := joinItem{own: tag.Plain(rel.owner.typeName), other: tag.Plain(rel.target.typeName)}
	if len(items) > 0 {
		names = items[0]
	}
	if len(items) > 1 {
		rel.reportSecondJoin(items[1])
	}
	left, right := rel.junction.byGoName(names.own.S), rel.junction.byGoName(names.other.S)
	if left != nil {
		rel.refer(names.own, left.syntax.Name)
	}
	if right != nil {
		rel.refer(names.other, right.syntax.Name)
	}
	if rel.checkJunctionFields(names, left, right) {
		rel.left, rel.right = r.junctionSide(rel, left), r.junctionSide(rel, right)
		rel.pairLeft()
	}
}

// junctionSide resolves a field of a junction as belongs-to, as Bun does whatever its tag says.
func (r *reader) junctionSide(rel *relationship, f *field) *relationship {
	side := &relationship{field: f, kind: belongsTo, owner: rel.junction.flatStruct, target: r.flatStructOf(f.holds.goType, rel.owner.version)}
	if !f.damaged && side.needKey(side.target) {
		side.resolve()
	}
	if f.kind != relationshipField || f.relationKind() != belongsTo { // else the junction reports them itself
		rel.findings = append(rel.findings, side.findings...)
	}
	return side
}

// pairLeft matches the junction's columns with the owner's own, which may extend the struct that the junction names.
func (rel *relationship) pairLeft() {
	if len(rel.right.pairs) == 0 {
		return
	}
	for _, p := range rel.left.pairs {
		own := rel.owner.find(p.other.column)
		if own == nil {
			if rel.pairs = nil; rel.owner.certain() {
				rel.reportJunctionColumn(p)
			}
			return
		}
		rel.pairs = append(rel.pairs, pair{own, p.own})
	}
}

// junctionOf returns the model with a table name. Bun takes any that was registered; of several,
// this takes the one that fits the relation best.
func (r *reader) junctionOf(rel *relationship, table string) *model {
	var best *model
	bestRank := -1
	for _, candidate := range r.tablesByName()[table] {
		rank := 0
		for _, holds := range []bool{
			candidate.fieldTo(rel.owner, nil) != nil, candidate.decl.Object.Pkg() == rel.variable.Pkg(),
			!candidate.decl.Span.Chunk.Test, candidate.extends == nil,
		} {
			if rank *= 2; holds {
				rank++
			}
		}
		if rank > bestRank {
			best, bestRank = candidate, rank
		}
	}
	return best
}

func (r *reader) tablesByName() map[string][]*model {
	if r.byTable == nil {
		r.byTable = map[string][]*model{}
		for _, m := range r.models {
			r.byTable[m.tableName()] = append(r.byTable[m.tableName()], m)
		}
	}
	return r.byTable
}

// fieldTo returns the first field of a junction, other than except, that holds a struct.
func (s *flatStruct) fieldTo(model *flatStruct, except *field) *field {
	return s.first(func(f *field) bool { return f != except && f.holds.structure() != nil && model.is(f.holds.goType) })
}
