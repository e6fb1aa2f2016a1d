package mapped

import (
	"go/token"
	"go/types"
	"unicode"
	"unicode/utf8"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
)

func (r *reader) reportTooManyFields(m *model, a *field) {
	r.report(finding.Errorf(finding.TooComplex, a.Outermost().Span(),
		"%s gets more than %d fields, %d mixins or %d levels of embedding from here, so the rest is not read; flatten the mixins",
		m.Name(), maxFields, maxMixins, maxDepth))
}

func (r *reader) reportAmbiguousName(m *model, a, rival *field) {
	r.report(finding.Errorf(finding.ColumnConflict, partingField(&a.Field, &rival.Field).Span(),
		"%s gets two fields named %s at one depth of embedding, so Go can select neither; declare %[2]s in %[1]s itself, or rename one",
		m.Name(), a.Name).See(rival.span(), "the first").See(a.span(), "the second"))
}

func (r *reader) reportTwoPaths(m *model, a *field) {
	r.report(finding.Errorf(finding.ColumnConflict, a.Outermost().Span(),
		"%s gets the field %s by two paths of one length, so Go cannot select it; embed its struct only once", m.Name(), a.Name).
		See(a.Span(), "the field"))
}

// partingField returns the field at which the way to a field leaves the way to another of its depth.
func partingField(field, other *schema.Field) *schema.Field {
	for field.Via != nil && field.Via != other.Via {
		if field = field.Via; other.Via != nil {
			other = other.Via
		}
	}
	return field
}

// checkMapped reports a field that looks mapped and is not, or is mapped in a harmful way.
func (r *reader) checkMapped(m *model, a *field) {
	looksMapped := a.is == valueDecl || a.is == relationshipDecl
	switch {
	case looksMapped && a.wrapped && a.Var.Embedded():
		m.Incomplete, a.Kind = true, schema.IgnoredField
		r.report(finding.Errorf(finding.EmbeddedColumn, a.span(),
			"embedding %s makes %s take over its Scan, Value and JSON methods; give the field a name", a.Name, m.Name()).
			WithFix("Give the field a name", finding.Edit{Span: a.Syntax.Type.Before(), Text: m.freeName(a) + " "}))
	case looksMapped && !a.Var.Exported():
		r.report(finding.Warningf(finding.UnmappedField, a.span(), `%s is unexported, so it is not mapped; export it, or tag it orm:"-"`, a.Name).
			WithFix(`Leave it out with orm:"-"`, exclude(a.Tag)))
	case a.is == plainDecl && a.Var.Exported() && !undecided(a.Var.Type()) && !a.options.garbled():
		f := finding.Warningf(finding.UnmappedField, a.span(),
			`%s is neither an orm.Mapped nor tagged, so it is not stored; make it an orm.Mapped, or tag it orm:"-"`, a.Name)
		if !a.Var.Embedded() && m.Role != schema.RoleTable && m.Role != schema.RoleSelectable {
			f = f.WithFix("Make it an orm.Mapped", fix.SetType(&a.Field, fix.Mapped(fix.Code{Text: a.Syntax.Type.Text()})))
		}
		r.report(f.WithFix(`Leave it out with orm:"-"`, exclude(a.Tag)))
	case a.is == directiveDecl && a.marker == "TypeMap":
		r.report(finding.Warningf(finding.UnmappedField, a.Syntax.Type,
			"%s is not a registry, so its type map entry has no effect; move it to a struct that embeds orm.Base and has no column", m.Name()))
	}
}

// freeName returns a name for an embedded column.
func (m *model) freeName(a *field) string {
	if a.options.flag("primary_key") && m.byName["ID"] == nil {
		return "ID"
	}
	if token.IsExported(a.Name) {
		return a.Name
	}
	first, size := utf8.DecodeRuneInString(a.Name)
	return string(unicode.ToUpper(first)) + a.Name[size:]
}

func (r *reader) reportSynonymCycle(a *field, name tag.Text) {
	r.report(finding.Errorf(finding.TooComplex, name.Span(),
		"the synonym %s leads back to itself, so it stands for nothing; name a field that is stored", a.Name))
}

func (r *reader) reportNoMembers(a *field) {
	r.report(finding.Errorf(finding.Composite, a.optionSpan("composite"),
		"a composite needs a struct with exported members, and %s has no such type; change the type, or remove composite", a.Name).
		WithFix("Remove composite", a.options[:1].remove("composite")))
}

func (r *reader) reportNotAColumn(a, part *field, name tag.Text) {
	r.report(finding.Errorf(finding.Composite, name.Span(), "%s is not a column, so it cannot store a member of %s; name a field that is one",
		part.Name, a.Name).See(part.span(), "the field"))
}

// fitsMembers checks the fields that a composite lists, and reports whether there is one for each member.
func (r *reader) fitsMembers(a *field, members []*fieldDecl, parts []*field, names []tag.Text) bool {
	structName := program.TypeString(a.bare, a.Var.Pkg())
	if len(members) != len(parts) {
		memberNames := make([]string, len(members))
		for i, d := range members {
			memberNames[i] = d.variable.Name()
		}
		r.report(finding.Errorf(finding.Composite, a.optionSpan("composite"),
			"the members of %s and the listed fields differ in number, %d against %d; list one field for each of %s",
			structName, len(members), len(parts), listWords(memberNames)))
		return false
	}
	for i, d := range members {
		if part := parts[i]; !a.canStore(d, part) {
			r.report(finding.Errorf(finding.Composite, names[i].Span(),
				"%s is %s, so it cannot store %s.%s, which is %s; give both one type, or list the fields in the order of the members",
				part.Name, program.TypeString(part.value, a.Var.Pkg()), structName, d.variable.Name(), program.TypeString(d.value, a.Var.Pkg())).
				See(d.syntax.Name, "the member"))
			break
		}
	}
	return true
}

// canStore reports whether a field has the type of a composite's member. An optional composite
// stands for NULL in all its fields, so they may be optional where its members are not.
func (a *field) canStore(d *fieldDecl, part *field) bool {
	if d.bare == nil || part.bare == nil || undecided(d.bare) || undecided(part.bare) {
		return true
	}
	return types.Identical(d.bare, part.bare) && (d.optional == part.optional || a.optional && part.optional)
}
