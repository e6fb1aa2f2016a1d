package bun

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// A relationship is one relation of one struct, as Bun resolves it.
type relationship struct {
	*field
	kind          string
	owner, target *flatStruct
	pairs         []pair // empty when it is unresolved

	typeColumn *field // of a polymorphic relation
	typeValue  string

	junction    *model
	left, right *relationship // of the junction, to the owner and to the target

	findings   []finding.Finding
	references []schema.Reference
}

// A pair is a column of the owner and the target's that it equals.
type pair struct{ own, other *field }

// A joinItem is one own=other of the join options.
type joinItem struct {
	own, other tag.Text
	span       source.Span
}

func (rel *relationship) report(f finding.Finding) { rel.findings = append(rel.findings, f) }

func (rel *relationship) refer(name tag.Text, to source.Span) {
	if name.Span().Valid() && to.Valid() {
		rel.references = append(rel.references, schema.Reference{From: name.Span(), To: to})
	}
}

// relationshipOf resolves a relation of a struct.
func (r *reader) relationshipOf(owner *flatStruct, f *field) *relationship {
	rel := &relationship{field: f, kind: f.relationKind(), owner: owner}
	target, _ := f.target()
	if target.structure() == nil {
		return rel
	}
	rel.target = r.flatStructOf(target.goType, owner.version)
	switch {
	case f.damaged:
	case rel.kind == manyToMany:
		r.resolveJunction(rel)
	case rel.kind == belongsTo && rel.needKey(rel.target), rel.kind != belongsTo && rel.needKey(owner):
		rel.resolve()
	}
	return rel
}

func (rel *relationship) resolve() {
	items, ok := rel.joinItems()
	polymorphic := rel.kind == hasMany && rel.has("polymorphic")
	switch {
	case !ok:
		return
	case len(items) > 0:
		rel.pairs = rel.pairsOf(items, polymorphic)
	default:
		rel.pairs = rel.derivePairs()
	}
	if polymorphic && rel.pairs != nil {
		rel.resolveType(items)
	}
}

// joinItems parses the join options. A single one may hold several pairs if it is in double quotes.
func (rel *relationship) joinItems() (items []joinItem, ok bool) {
	options := rel.all("join")
	for _, option := range options {
		texts := []tag.Text{option.Value}
		if len(options) == 1 {
			texts = option.Value.Split(",")
		}
		for _, text := range texts {
			text = text.TrimSpace()
			own, other, found := text.Cut("=")
			if !found || strings.Contains(other.S, "=") {
				if option.Value.S != "" { // else the tag rules say that it needs a value
					rel.report(rel.malformedJoin(option, text))
				}
				return nil, false
			}
			items = append(items, joinItem{own, other, text.Span()})
		}
	}
	return items, true
}

// pairsOf looks up the columns that join names; it returns nil unless all of them exist.
func (rel *relationship) pairsOf(items []joinItem, polymorphic bool) []pair {
	pairs, whole := []pair{}, true
	for _, item := range items {
		if polymorphic && item.own.S == "type" {
			continue
		}
		p := pair{rel.owner.find(item.own.S), rel.target.find(item.other.S)}
		if p.own != nil {
			rel.refer(item.own, p.own.syntax.Name)
		}
		if p.other != nil {
			rel.refer(item.other, p.other.syntax.Name)
		}
		if p.own == nil || p.other == nil {
			whole = false
			rel.reportJoinItem(item, p)
		}
		pairs = append(pairs, p)
	}
	if !whole {
		return nil
	}
	return pairs
}

// derivePairs finds the columns of a relation without join: for each column of the key, one with a
// prefix, else one with the key column's own name.
func (rel *relationship) derivePairs() []pair {
	keyed, holder, prefix := rel.sides()
	var pairs []pair
	for _, key := range keyed.primaryKey() {
		foreign := holder.find(prefix + key.column)
		if foreign == nil {
			foreign = holder.find(key.column)
		}
		if foreign == nil {
			rel.reportMissingKey(key, "Bun panics")
			return nil
		}
		if rel.kind == belongsTo {
			pairs = append(pairs, pair{foreign, key})
		} else {
			pairs = append(pairs, pair{key, foreign})
		}
	}
	return pairs
}

// sides returns the struct that is referred to, the one that refers, and the usual prefix of its columns.
func (rel *relationship) sides() (keyed, holder *flatStruct, prefix string) {
	if rel.kind == belongsTo {
		return rel.target, rel.owner, snakeCase(rel.variable.Name()) + "_"
	}
	return rel.owner, rel.target, rel.owner.modelName + "_"
}

// ends returns a pair's column in the struct that is referred to, and the one that refers to it.
func (rel *relationship) ends(p pair) (key, foreign *field) {
	if rel.kind == belongsTo {
		return p.other, p.own
	}
	return p.own, p.other
}

// resolveType finds the column that tells which model a polymorphic row belongs to.
func (rel *relationship) resolveType(items []joinItem) {
	name := tag.Plain(rel.owner.modelName + "_type")
	for _, item := range items {
		if item.own.S == "type" {
			name = item.other
		}
	}
	named := name.Span().Valid()
	if named || len(items) == 0 {
		rel.typeColumn = rel.target.find(name.S)
	}
	if rel.typeColumn == nil {
		rel.pairs = nil
		rel.reportTypeColumn(name, len(items) > 0 && !named)
		return
	}
	rel.refer(name, rel.typeColumn.syntax.Name)
	if rel.typeValue = rel.tag.ValueOf("polymorphic"); rel.typeValue == "" {
		rel.typeValue = rel.owner.modelName
	}
	if len(rel.pairs) == 0 {
		rel.reportOnlyTypeColumn()
	}
}

// needsForeignKey reports whether WithForeignKeys writes a constraint for the relation. Bun writes
// none from a primary key, unless the struct is the junction of an m2m relation.
func (rel *relationship) needsForeignKey(junction bool) bool {
	if len(rel.pairs) == 0 || rel.kind != belongsTo && rel.kind != hasOne {
		return false
	}
	some := slices.ContainsFunc(rel.pairs, func(p pair) bool { return p.own.primaryKey })
	all := !slices.ContainsFunc(rel.pairs, func(p pair) bool { return !p.own.primaryKey })
	return !some || all && junction && rel.via < 0 || rel.owner.version.keysFromKeys
}

// joinSpan returns the join option, or the one that makes the field a relation.
func (rel *relationship) joinSpan() source.Span {
	if options := rel.all("join"); len(options) > 0 {
		return options[0].Span
	}
	return rel.relationSpan()
}
