package bun

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// A link is one relation of one struct, as Bun resolves it.
type link struct {
	*entry
	kind          string
	owner, target *layout
	pairs         []pair // empty when it is unresolved

	typeColumn *entry // of a polymorphic relation
	typeValue  string

	junction    *record
	left, right *link // of the junction, to the owner and to the target

	findings   []finding.Finding
	references []schema.Reference
}

// A pair is a column of the owner and the target's that it equals.
type pair struct{ own, other *entry }

// A joinItem is one own=other of the join options.
type joinItem struct {
	own, other tag.Text
	span       source.Span
}

func (k *link) report(f finding.Finding) { k.findings = append(k.findings, f) }

func (k *link) refer(name tag.Text, to source.Span) {
	if name.Span().Valid() && to.Valid() {
		k.references = append(k.references, schema.Reference{From: name.Span(), To: to})
	}
}

// linkOf resolves a relation of a struct.
func (r *reader) linkOf(owner *layout, e *entry) *link {
	k := &link{entry: e, kind: e.relationKind(), owner: owner}
	target, _ := e.target()
	if target.structure() == nil {
		return k
	}
	k.target = r.layoutOf(target.Type, owner.version)
	switch {
	case e.Damaged:
	case k.kind == manyToMany:
		r.resolveJunction(k)
	case k.kind == belongsTo && k.needKey(k.target), k.kind != belongsTo && k.needKey(owner):
		k.resolve()
	}
	return k
}

func (k *link) resolve() {
	items, ok := k.joinItems()
	polymorphic := k.kind == hasMany && k.has("polymorphic")
	switch {
	case !ok:
		return
	case len(items) > 0:
		k.pairs = k.pairsOf(items, polymorphic)
	default:
		k.pairs = k.derivePairs()
	}
	if polymorphic && k.pairs != nil {
		k.resolveType(items)
	}
}

// joinItems parses the join options. A single one may hold several pairs if it is in double quotes.
func (k *link) joinItems() (items []joinItem, ok bool) {
	options := k.all("join")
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
					k.report(k.malformedJoin(option, text))
				}
				return nil, false
			}
			items = append(items, joinItem{own, other, text.Span()})
		}
	}
	return items, true
}

// pairsOf looks up the columns that join names; it returns nil unless all of them exist.
func (k *link) pairsOf(items []joinItem, polymorphic bool) []pair {
	pairs, whole := []pair{}, true
	for _, item := range items {
		if polymorphic && item.own.S == "type" {
			continue
		}
		p := pair{k.owner.find(item.own.S), k.target.find(item.other.S)}
		if p.own != nil {
			k.refer(item.own, p.own.syntax.Name)
		}
		if p.other != nil {
			k.refer(item.other, p.other.syntax.Name)
		}
		if p.own == nil || p.other == nil {
			whole = false
			k.reportJoinItem(item, p)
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
func (k *link) derivePairs() []pair {
	keyed, holder, prefix := k.sides()
	var pairs []pair
	for _, key := range keyed.primaryKey() {
		foreign := holder.find(prefix + key.column)
		if foreign == nil {
			foreign = holder.find(key.column)
		}
		if foreign == nil {
			k.reportMissingKey(key, "Bun panics")
			return nil
		}
		if k.kind == belongsTo {
			pairs = append(pairs, pair{foreign, key})
		} else {
			pairs = append(pairs, pair{key, foreign})
		}
	}
	return pairs
}

// sides returns the struct that is referred to, the one that refers, and the usual prefix of its columns.
func (k *link) sides() (keyed, holder *layout, prefix string) {
	if k.kind == belongsTo {
		return k.target, k.owner, snakeCase(k.variable.Name()) + "_"
	}
	return k.owner, k.target, k.owner.modelName + "_"
}

// ends returns a pair's column in the struct that is referred to, and the one that refers to it.
func (k *link) ends(p pair) (key, foreign *entry) {
	if k.kind == belongsTo {
		return p.other, p.own
	}
	return p.own, p.other
}

// resolveType finds the column that tells which model a polymorphic row belongs to.
func (k *link) resolveType(items []joinItem) {
	name := tag.Plain(k.owner.modelName + "_type")
	for _, item := range items {
		if item.own.S == "type" {
			name = item.other
		}
	}
	named := name.Span().Valid()
	if named || len(items) == 0 {
		k.typeColumn = k.target.find(name.S)
	}
	if k.typeColumn == nil {
		k.pairs = nil
		k.reportTypeColumn(name, len(items) > 0 && !named)
		return
	}
	k.refer(name, k.typeColumn.syntax.Name)
	if k.typeValue = k.text("polymorphic"); k.typeValue == "" {
		k.typeValue = k.owner.modelName
	}
	if len(k.pairs) == 0 {
		k.report(finding.Errorf(finding.RelationshipJoin, k.tag.Span("join"), "the join names only the type column, so the query has no key to match; add join:own_column=other_column"))
	}
}

// needsForeignKey reports whether WithForeignKeys writes a constraint for the relation. Bun writes
// none from a primary key, unless the struct is the junction of an m2m relation.
func (k *link) needsForeignKey(junction bool) bool {
	if len(k.pairs) == 0 || k.kind != belongsTo && k.kind != hasOne {
		return false
	}
	some := slices.ContainsFunc(k.pairs, func(p pair) bool { return p.own.PrimaryKey })
	all := !slices.ContainsFunc(k.pairs, func(p pair) bool { return !p.own.PrimaryKey })
	return !some || all && junction && k.via < 0 || k.owner.version.keysFromKeys
}

// joinSpan returns the join option, or the one that makes the field a relation.
func (k *link) joinSpan() source.Span {
	if options := k.all("join"); len(options) > 0 {
		return options[0].Span
	}
	return k.relationSpan()
}
