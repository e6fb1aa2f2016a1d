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
func (rel *relationship) needKey(s *flatStruct) bool {
	if len(s.primaryKey()) > 0 {
		return true
	}
	if s.certain() {
		f := finding.Errorf(finding.MissingPrimaryKey, rel.relationSpan(),
			"Bun panics, because this relation needs the primary key of %s, which has no field tagged pk", s.title())
		if id := s.find("id"); id != nil && id.stored() {
			f = f.See(id.syntax.Name, "%s is not a key by its name alone", id.variable.Name()).
				WithFix("Make "+s.title()+"."+id.variable.Name()+" the primary key", id.editable().AddOption("pk"))
		}
		rel.report(f)
	}
	return false
}

func (rel *relationship) malformedJoin(option *tag.Option, text tag.Text) finding.Finding {
	f := finding.Errorf(finding.MalformedTag, option.Span, "Bun panics, because join needs a pair of the form own=other")
	keyed, holder, _ := rel.sides()
	meant := strings.NewReplacer("==", "=", ":", "=").Replace(text.S)
	if key := keyed.primaryKey(); len(key) == 1 && rel.kind != manyToMany && holder.find(text.S) != nil {
		meant = rel.spellPair(key[0].column, text.S)
	}
	if strings.Count(meant, "=") == 1 {
		f = f.WithFix("Change to join:"+meant, rel.tag.Replace(text.Span(), meant))
	}
	return f
}

// spellPair puts a key and the column that refers to it in the order that join wants.
func (rel *relationship) spellPair(key, foreign string) string {
	if rel.kind == belongsTo {
		return foreign + "=" + key
	}
	return key + "=" + foreign
}

// reportJoinItem explains a pair of which a column does not exist.
func (rel *relationship) reportJoinItem(item joinItem, p pair) {
	switch typed := item.own.S == "type" && p.own == nil && p.other != nil; {
	case p.own == nil && !rel.owner.certain() || p.other == nil && !rel.target.certain():
	case typed && rel.has("polymorphic"):
		rel.report(rel.polymorphicOnOne(finding.Errorf(finding.PolymorphicAssociation, rel.tag.Span("polymorphic"),
			"only has-many can be polymorphic, so Bun looks for a column \"type\" in %s and panics", rel.owner.title())))
	case typed && rel.kind == hasMany:
		rel.report(finding.Errorf(finding.PolymorphicAssociation, item.own.Span(),
			"Bun panics, because %s has no column \"type\"; add polymorphic to match the model's name instead", rel.owner.title()).
			WithFix("Add polymorphic", rel.tag.Add("polymorphic")))
	case rel.owner.find(item.other.S) != nil && rel.target.find(item.own.S) != nil:
		swapped := item.other.S + "=" + item.own.S
		rel.report(finding.Errorf(finding.RelationshipJoin, item.span,
			"Bun panics, because join takes the column of %s first and that of %s second; write join:%s", rel.owner.title(), rel.target.title(), swapped).
			WithSafeFix("Swap the columns", rel.tag.Replace(item.span, swapped)))
	default:
		if p.own == nil {
			rel.report(rel.unknownColumn(rel.owner, item.own, p.other))
		}
		if p.other == nil {
			rel.report(rel.unknownColumn(rel.target, item.other, p.own))
		}
	}
}

// unknownColumn reports a name in a join; partner is the column at the other end, if that exists.
func (rel *relationship) unknownColumn(s *flatStruct, name tag.Text, partner *field) finding.Finding {
	at := name.Span()
	if name.S == "" {
		at = rel.joinSpan()
	}
	if field := s.byGoName(name.S); field != nil && field.kind == columnField {
		return finding.Errorf(finding.UnknownField, at, "Bun panics, because join takes the names of columns, not of fields; write %s", field.column).
			WithSafeFix("Change to "+field.column, rel.tag.Replace(at, field.column))
	}
	if nearest, ok := spell.Nearest(name.S, s.columnNames()); ok {
		return finding.Errorf(finding.UnknownField, at, "Bun panics, because %s has no column %q; did you mean %s?", s.title(), name.S, nearest).
			WithFix("Change to "+nearest, rel.tag.Replace(at, nearest))
	}
	f := finding.Errorf(finding.UnknownField, at, "Bun panics, because %s has no column %q", s.title(), name.S)
	if partner != nil && partner.primaryKey {
		return rel.withNewField(f, s, name.S, partner.holds.goType)
	}
	if key := s.primaryKey(); len(key) == 1 && name.S != "" {
		f = f.WithFix("Change to "+key[0].column, rel.tag.Replace(at, key[0].column))
	}
	return f
}

// reportMissingKey tells that a relation without join finds no column that refers to a key.
func (rel *relationship) reportMissingKey(key *field, outcome string) {
	keyed, holder, prefix := rel.sides()
	if !holder.certain() {
		return
	}
	severe := finding.Warningf
	if holder.find(key.column) == nil {
		severe = finding.Errorf
	}
	remedy, other := "add it, or name the columns with join:own=other", rel.otherDirection(key)
	if other != "" {
		remedy = "the reference is in " + keyed.title() + ", so write rel:" + other
	}
	f := severe(finding.RelationshipJoin, rel.relationSpan(), "%s, because %s has no column %q; %s", outcome, holder.title(), prefix+key.column, remedy)
	if other != "" {
		f = f.WithFix("Change to rel:"+other, rel.tag.Replace(rel.tag.Span("rel"), "rel:"+other))
	}
	if likely := rel.likelyForeignKey(prefix + key.column); likely != nil && len(keyed.primaryKey()) == 1 {
		option := "join:" + rel.spellPair(key.column, likely.column)
		f = rel.editable().WithOption(f, option)
	}
	rel.report(rel.withNewField(f, holder, prefix+key.column, key.holds.goType))
}

// likelyForeignKey returns the column that a relation without join was probably meant to use.
func (rel *relationship) likelyForeignKey(expected string) *field {
	keyed, holder, _ := rel.sides()
	if rel.kind != belongsTo {
		back := holder.first(func(f *field) bool {
			return f.kind == relationshipField && f.relationKind() == belongsTo && types.Identical(f.holds.goType, keyed.goType)
		})
		if back != nil {
			name, _, named := strings.Cut(back.tag.ValueOf("join"), "=")
			if !named {
				name = snakeCase(back.variable.Name()) + "_id"
			}
			return holder.find(name)
		}
	}
	if f := holder.find(keyed.modelName + "_id"); f != nil {
		return f
	}
	if nearest, ok := spell.Nearest(expected, holder.columnNames()); ok {
		return holder.find(nearest)
	}
	return nil
}

// otherDirection returns the kind of single relation whose usual column does exist, or "".
func (rel *relationship) otherDirection(key *field) string {
	switch {
	case rel.kind == hasOne && rel.owner.find(snakeCase(rel.variable.Name())+"_"+key.column) != nil:
		return belongsTo
	case rel.kind == belongsTo && rel.has("rel") && rel.target.find(rel.owner.modelName+"_"+key.column) != nil:
		return hasOne
	}
	return ""
}

// withNewField offers to add the field for a column to a struct.
func (rel *relationship) withNewField(f finding.Finding, s *flatStruct, column string, t types.Type) finding.Finding {
	if s.decl == nil {
		return f
	}
	name := goName(column)
	if snakeCase(name) == column {
		column = ""
	}
	field := declared.NewField(s.decl, name, t, Grammar.Key, column)
	return f.WithFix("Add the field "+name+" to "+s.title(), fix.AddField(s.decl, field))
}

func (s *flatStruct) columnNames() []string {
	var names []string
	for _, f := range s.live {
		if f.kind == columnField {
			names = append(names, f.column)
		}
	}
	return names
}
