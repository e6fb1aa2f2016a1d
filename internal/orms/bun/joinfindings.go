package bun

import (
	"go/types"
	"strings"

	"github.com/ormls/ormls/internal/orms/declared"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/spell"
)

// needKey reports whether a struct has the primary key without which Bun resolves no relation.
func (k *link) needKey(l *layout) bool {
	if len(l.primaryKey()) > 0 {
		return true
	}
	if l.certain() {
		f := finding.Errorf(finding.MissingPrimaryKey, k.relationSpan(), "Bun panics, because this relation needs the primary key of %s, which has no field tagged pk", l.title())
		if id := l.find("id"); id != nil && id.stored() {
			f = f.See(id.syntax.Name, "%s is not a key by its name alone", id.variable.Name()).
				WithFix("Make "+l.title()+"."+id.variable.Name()+" the primary key", id.editable().AddOption("pk"))
		}
		k.report(f)
	}
	return false
}

func (k *link) malformedJoin(option *tag.Option, text tag.Text) finding.Finding {
	f := finding.Errorf(finding.MalformedTag, option.Span, "Bun panics, because join needs a pair of the form own=other")
	keyed, holder, _ := k.sides()
	meant := strings.NewReplacer("==", "=", ":", "=").Replace(text.S)
	if key := keyed.primaryKey(); len(key) == 1 && k.kind != manyToMany && holder.find(text.S) != nil {
		meant = k.spellPair(key[0].column, text.S)
	}
	if strings.Count(meant, "=") == 1 {
		f = f.WithFix("Change to join:"+meant, k.tag.Replace(text.Span(), meant))
	}
	return f
}

// spellPair puts a key and the column that refers to it in the order that join wants.
func (k *link) spellPair(key, foreign string) string {
	if k.kind == belongsTo {
		return foreign + "=" + key
	}
	return key + "=" + foreign
}

// reportJoinItem explains a pair of which a column does not exist.
func (k *link) reportJoinItem(item joinItem, p pair) {
	switch typed := item.own.S == "type" && p.own == nil && p.other != nil; {
	case p.own == nil && !k.owner.certain() || p.other == nil && !k.target.certain():
	case typed && k.has("polymorphic"):
		k.report(k.polymorphicOnOne(finding.Errorf(finding.PolymorphicAssociation, k.tag.Span("polymorphic"),
			"only has-many can be polymorphic, so Bun looks for a column \"type\" in %s and panics", k.owner.title())))
	case typed && k.kind == hasMany:
		k.report(finding.Errorf(finding.PolymorphicAssociation, item.own.Span(), "Bun panics, because %s has no column \"type\"; add polymorphic to match the model's name instead", k.owner.title()).
			WithFix("Add polymorphic", k.tag.Add("polymorphic")))
	case k.owner.find(item.other.S) != nil && k.target.find(item.own.S) != nil:
		swapped := item.other.S + "=" + item.own.S
		k.report(finding.Errorf(finding.RelationshipJoin, item.span, "Bun panics, because join takes the column of %s first and that of %s second; write join:%s", k.owner.title(), k.target.title(), swapped).
			WithSafeFix("Swap the columns", k.tag.Replace(item.span, swapped)))
	default:
		if p.own == nil {
			k.report(k.unknownColumn(k.owner, item.own, p.other))
		}
		if p.other == nil {
			k.report(k.unknownColumn(k.target, item.other, p.own))
		}
	}
}

// polymorphicOnOne adds the fix for polymorphic on a relation that holds one struct.
func (k *link) polymorphicOnOne(f finding.Finding) finding.Finding {
	if k.kind != hasOne {
		return f
	}
	return f.WithFix("Make it a has-many relation", insert(k.syntax.Type.Before(), "[]"), k.tag.Replace(k.tag.Span("rel"), "rel:"+hasMany))
}

// unknownColumn reports a name in a join; partner is the column at the other end, if that exists.
func (k *link) unknownColumn(l *layout, name tag.Text, partner *entry) finding.Finding {
	at := name.Span()
	if name.S == "" {
		at = k.joinSpan()
	}
	if field := l.field(name.S); field != nil && field.kind == column {
		return finding.Errorf(finding.UnknownField, at, "Bun panics, because join takes the names of columns, not of fields; write %s", field.column).
			WithSafeFix("Change to "+field.column, k.tag.Replace(at, field.column))
	}
	if nearest, ok := spell.Nearest(name.S, l.columnNames()); ok {
		return finding.Errorf(finding.UnknownField, at, "Bun panics, because %s has no column %q; did you mean %s?", l.title(), name.S, nearest).
			WithFix("Change to "+nearest, k.tag.Replace(at, nearest))
	}
	f := finding.Errorf(finding.UnknownField, at, "Bun panics, because %s has no column %q", l.title(), name.S)
	if partner != nil && partner.PrimaryKey {
		return k.withNewField(f, l, name.S, partner.Value.Type)
	}
	if key := l.primaryKey(); len(key) == 1 && name.S != "" {
		f = f.WithFix("Change to "+key[0].column, k.tag.Replace(at, key[0].column))
	}
	return f
}

// reportMissingKey tells that a relation without join finds no column that refers to a key.
func (k *link) reportMissingKey(key *entry, outcome string) {
	keyed, holder, prefix := k.sides()
	if !holder.certain() {
		return
	}
	severe := finding.Warningf
	if holder.find(key.column) == nil {
		severe = finding.Errorf
	}
	remedy, other := "add it, or name the columns with join:own=other", k.otherDirection(key)
	if other != "" {
		remedy = "the reference is in " + keyed.title() + ", so write rel:" + other
	}
	f := severe(finding.RelationshipJoin, k.relationSpan(), "%s, because %s has no column %q; %s", outcome, holder.title(), prefix+key.column, remedy)
	if other != "" {
		f = f.WithFix("Change to rel:"+other, k.tag.Replace(k.tag.Span("rel"), "rel:"+other))
	}
	if likely := k.likelyForeignKey(prefix + key.column); likely != nil && len(keyed.primaryKey()) == 1 {
		option := "join:" + k.spellPair(key.column, likely.column)
		f = k.editable().WithOption(f, option)
	}
	k.report(k.withNewField(f, holder, prefix+key.column, key.Value.Type))
}

// likelyForeignKey returns the column that a relation without join was probably meant to use.
func (k *link) likelyForeignKey(expected string) *entry {
	keyed, holder, _ := k.sides()
	if k.kind != belongsTo {
		back := holder.first(func(e *entry) bool {
			return e.kind == relation && e.relationKind() == belongsTo && types.Identical(e.Value.Type, keyed.goType)
		})
		if back != nil {
			name, _, named := strings.Cut(back.text("join"), "=")
			if !named {
				name = snakeCase(back.variable.Name()) + "_id"
			}
			return holder.find(name)
		}
	}
	if e := holder.find(keyed.modelName + "_id"); e != nil {
		return e
	}
	if nearest, ok := spell.Nearest(expected, holder.columnNames()); ok {
		return holder.find(nearest)
	}
	return nil
}

// otherDirection returns the kind of single relation whose usual column does exist, or "".
func (k *link) otherDirection(key *entry) string {
	switch {
	case k.kind == hasOne && k.owner.find(snakeCase(k.variable.Name())+"_"+key.column) != nil:
		return belongsTo
	case k.kind == belongsTo && k.has("rel") && k.target.find(k.owner.modelName+"_"+key.column) != nil:
		return hasOne
	}
	return ""
}

// reportTypeColumn tells that a polymorphic relation has no column for the owner's type.
func (k *link) reportTypeColumn(name tag.Text, unnamed bool) {
	if !k.target.certain() {
		return
	}
	if name.Span().Valid() {
		k.report(k.unknownColumn(k.target, name, nil))
		return
	}
	at := k.tag.Span("polymorphic")
	if !unnamed {
		f := finding.Errorf(finding.PolymorphicAssociation, at, "Bun panics, because %s has no column %q; add it, or name the columns with join:id=…,join:type=…", k.target.title(), name.S)
		k.report(k.withNewField(f, k.target, name.S, types.Typ[types.String]))
		return
	}
	f := finding.Errorf(finding.PolymorphicAssociation, at, "Bun panics, because no join names the type column; add join:type=<column of %s>", k.target.title())
	if likely := k.target.first(func(e *entry) bool { return e.kind == column && strings.HasSuffix(e.column, "_type") }); likely != nil {
		option := "join:type=" + likely.column
		f = k.editable().WithOption(f, option)
	}
	k.report(f)
}

// withNewField offers to add the field for a column to a struct.
func (k *link) withNewField(f finding.Finding, l *layout, column string, t types.Type) finding.Finding {
	if l.decl == nil {
		return f
	}
	name := goName(column)
	if snakeCase(name) == column {
		column = ""
	}
	field := declared.NewField(l.decl, name, t, Grammar.Key, column)
	return f.WithFix("Add the field "+name+" to "+l.title(), fix.AddField(l.decl, field))
}

func (l *layout) columnNames() []string {
	var names []string
	for _, e := range l.live {
		if e.kind == column {
			names = append(names, e.column)
		}
	}
	return names
}
