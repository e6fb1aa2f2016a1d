package bun

import (
	"go/types"
	"strings"

	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
)

func (rel *relationship) checkPolymorphic() {
	switch option := rel.tag.Option("polymorphic"); {
	case option == nil:
	case rel.kind != hasMany:
		rel.report(finding.Warningf(finding.PolymorphicAssociation, option.Span,
			"only has-many can be polymorphic, so Bun ignores this and loads the rows of any model that has the same key").
			WithFix("Remove polymorphic", rel.tag.Remove(option)))
	case rel.typeColumn.holds.kind == integerKind && !rel.typeColumn.holds.writes() && strings.Trim(rel.typeValue, "-0123456789") != "":
		rel.report(finding.Warningf(finding.PolymorphicAssociation, option.Span,
			"Bun compares the integer column %q with the text %q; give the number, as in polymorphic:1", rel.typeColumn.column, rel.typeValue).
			See(rel.typeColumn.syntax.Name, "%s is declared here", rel.typeColumn.variable.Name()))
	}
}

// checkPolymorphicValues finds polymorphic relations that cannot tell their rows apart.
func (r *reader) checkPolymorphicValues() {
	type slot struct {
		key, typeColumn *field
		value           string
	}
	taken := map[slot]*relationship{}
	for _, m := range r.models {
		for _, rel := range m.relationships {
			if rel.typeColumn == nil || len(rel.pairs) == 0 || rel.has("join_on") || m.out.Table == nil || m.out.Table.Frozen {
				continue
			}
			at := slot{rel.pairs[0].other, rel.typeColumn, rel.typeValue}
			switch first := taken[at]; {
			case first == nil:
				taken[at] = rel
			case first.owner == rel.owner || first.owner.tableName() != rel.owner.tableName():
				r.report(finding.Warningf(finding.PolymorphicAssociation, rel.tag.Span("polymorphic"),
					"%s.%s has the value %q too, so each relation loads the other's rows; give this one another with polymorphic:value",
					first.owner.title(), first.variable.Name(), rel.typeValue).See(first.syntax.Name, "%s is declared here", first.variable.Name()))
			}
		}
	}
}

// polymorphicOnOne adds the fix for polymorphic on a relation that holds one struct.
func (rel *relationship) polymorphicOnOne(f finding.Finding) finding.Finding {
	if rel.kind != hasOne {
		return f
	}
	return f.WithFix("Make it a has-many relation", insert(rel.syntax.Type.Before(), "[]"), rel.tag.Replace(rel.tag.Span("rel"), "rel:"+hasMany))
}

// reportTypeColumn tells that a polymorphic relation has no column for the owner's type.
func (rel *relationship) reportTypeColumn(name tag.Text, unnamed bool) {
	if !rel.target.certain() {
		return
	}
	if name.Span().Valid() {
		rel.report(rel.unknownColumn(rel.target, name, nil))
		return
	}
	at := rel.tag.Span("polymorphic")
	if !unnamed {
		f := finding.Errorf(finding.PolymorphicAssociation, at,
			"Bun panics, because %s has no column %q; add it, or name the columns with join:id=…,join:type=…", rel.target.title(), name.S)
		rel.report(rel.withNewField(f, rel.target, name.S, types.Typ[types.String]))
		return
	}
	f := finding.Errorf(finding.PolymorphicAssociation, at,
		"Bun panics, because no join names the type column; add join:type=<column of %s>", rel.target.title())
	if likely := rel.target.first(func(f *field) bool { return f.kind == columnField && strings.HasSuffix(f.column, "_type") }); likely != nil {
		option := "join:type=" + likely.column
		f = rel.editable().WithOption(f, option)
	}
	rel.report(f)
}

func (rel *relationship) reportOnlyTypeColumn() {
	rel.report(finding.Errorf(finding.RelationshipJoin, rel.tag.Span("join"),
		"the join names only the type column, so the query has no key to match; add join:own_column=other_column"))
}
