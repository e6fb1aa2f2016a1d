package mapped

import (
	"go/types"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

func (r *reader) reportTypeCycle(c, target *column) {
	r.report(finding.Errorf(finding.TooComplex, c.key.Span,
		"column %q takes its type from %s, whose foreign key leads back here, so none of them has one; add a type option to one, or remove a key",
		c.Name, target.title()).
		See(target.field.span(), "the column that it refers to"))
}

func (r *reader) reportNoLabels(c *column) {
	r.report(finding.Errorf(finding.UnmappedType, c.field.optionSpan("type"),
		"the Enum of column %q has no labels, and its Go type has no string constants to take them from; list them, as in Enum('a','b')", c.Name))
}

func (r *reader) reportUnmappedType(c *column) {
	a := c.field
	if c.options.garbled() {
		return
	}
	if c.value == nil {
		r.report(finding.Errorf(finding.UnmappedType, a.span(),
			"an orm.Column has no Go type to take its SQL type from; add a type or a foreign_key option"))
		return
	}
	name := program.TypeString(c.bare, a.Var.Pkg())
	f := finding.Errorf(finding.UnmappedType, a.span(), "there is no SQL type for %s; add a type option, or an orm.TypeMap entry to the registry", name)
	switch {
	case c.fieldDecl != a.fieldDecl:
		f.Message = "there is no SQL type for " + name + ", the type of the member " +
			c.variable.Name() + "; tag it with a type option, or add an orm.TypeMap entry to the registry"
	case c.tag.Place&tag.OnRelationship != 0:
		f.Message = "a relationship is an orm.Mapped of *Model, []*Model or map[K]*Model, and " + name + " is no column either; write it so"
		f = f.WithFix("Make it a relationship", relationshipType(a))
	case isEncodedAsJSON(c.bare):
		f = f.WithFix("Store it as JSON", c.tag.Add("type:JSON"))
	}
	r.report(f)
}

// isEncodedAsJSON reports whether Mapped writes a type as JSON.
func isEncodedAsJSON(t types.Type) bool {
	switch t.Underlying().(type) {
	case *types.Slice, *types.Map, *types.Struct:
		return unionMembers(t) != nil || program.Method(t, "Value") == nil
	}
	return false
}

// relationshipType returns the edit that gives a field that holds models the type of a relationship.
func relationshipType(a *field) finding.Edit {
	element, _ := elementOf(a.value)
	var value types.Type = types.NewPointer(program.Indirect(element))
	switch container := a.value.Underlying().(type) {
	case *types.Slice:
		value = types.NewSlice(value)
	case *types.Map:
		value = types.NewMap(container.Key(), value)
	}
	code := fix.Type(value, a.Var.Pkg())
	if !a.wrapped {
		code = fix.Mapped(code)
	}
	return fix.SetType(&a.Field, code)
}

// checkTypeOptions returns the mistakes in the SQL types of a tag.
func checkTypeOptions(t *tag.Tag) []finding.Finding {
	var findings []finding.Finding
	for _, option := range t.Options {
		if option.Spec == nil || option.Spec.Value != tag.SQLType || option.Reported || option.Value.S == "" {
			continue
		}
		_, err := sqltype.Parse(option.Value.S)
		if err == nil {
			continue
		}
		wrong := option.Value.Slice(err.Start, err.End)
		f := finding.Errorf(finding.MalformedTag, wrong.Span(), "%s", err.Message)
		if err.Unknown {
			f.Code = finding.UnknownOption
		}
		if err.Nearest != "" {
			f = f.WithFix("Change to "+err.Nearest, t.Replace(f.Span, err.Nearest))
		} else if rest, ok := strings.CutPrefix(wrong.S, ","); ok && startsWithOption(rest, t.Place) {
			f.Message = "only ; separates options, so this is read as a part of the type; write ;" + rest
			f = f.WithSafeFix("Separate the options with ;", t.Replace(wrong.Slice(0, 1).Span(), ";"))
		}
		findings = append(findings, f)
	}
	return findings
}

// startsWithOption reports whether text starts with the key of an option that is valid at a place.
func startsWithOption(text string, place tag.Place) bool {
	if end := strings.IndexAny(text, ":,"); end >= 0 {
		text = text[:end]
	}
	spec := Grammar.Find(strings.TrimSpace(text), place)
	return spec != nil && spec.Places&place != 0
}

func (r *reader) reportConstraintOfRegistry(g *registry, a *field) {
	r.report(finding.Warningf(finding.UnmappedField, a.Syntax.Type,
		"%s is a registry, whose constraints no table gets; move this one to a model or an abstract struct", g.model.Name()))
}

func (r *reader) reportSecondEntry(g *registry, a *field, earlier *typeEntry, key types.Type) {
	r.report(finding.Warningf(finding.IneffectiveOption, a.Syntax.Type, "the type map already has an entry for %s, so this one has no effect; remove one",
		program.TypeString(key, g.model.pkg())).See(earlier.Syntax.Type, "the first entry"))
}
