package bun

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/spell"
)

// check reports the mistakes that a field shows whatever model it ends up in.
func (s *structDecl) check(d *fieldDecl, version release) {
	if d.kind == skippedField || s.checkUnread(d) {
		return
	}
	if d.tag.Value.S != "" {
		for _, step := range []func(*structDecl, *fieldDecl){(*structDecl).checkSyntax, (*structDecl).checkName, (*structDecl).checkSpaces} {
			if step(s, d); d.damaged {
				return
			}
		}
	}
	s.checkRelease(d, version)
	switch d.kind {
	case embeddedField, prefixedField:
		s.checkEmbedded(d)
	case columnField:
		s.checkColumn(d, version)
		s.checkDerivedName(d)
	case relationshipField:
		s.checkRelationKind(d)
		s.checkRelationOptions(d)
	}
	d.markUnknownOptions()
}

// markUnknownOptions notes an option that Bun ignores and that may be the key, the type or the
// relation which the checks would otherwise miss. The shared rules report it.
func (d *fieldDecl) markUnknownOptions() {
	inParentheses := false
	for i := range d.tag.Options {
		option := &d.tag.Options[i]
		if option.Spec != nil || newerOptions[option.Key.S] != "" {
			continue
		}
		// The comma of a bare decimal(10,2) makes two options of one mistake.
		option.Reported = option.Reported || inParentheses
		inParentheses = strings.Contains(option.Key.S, "(") && !strings.Contains(option.Key.S, ")")
		if other, foreign := equivalents[folded(option.Key.S)]; !foreign || other.option != "" || other.remark == keysByJoin {
			d.damaged = true
		}
	}
}

// checkUnread finds a field whose tag Bun never reads, and reports whether d is one.
func (s *structDecl) checkUnread(d *fieldDecl) bool {
	name, written := d.variable.Name(), d.tag.Value.S != ""
	var f finding.Finding
	switch {
	case d.kind != baseModelField && d.holds.isBaseModel() && (written || d.kind == columnField):
		f = finding.Warningf(finding.UnmappedField, d.syntax.Name,
			"Bun reads the table's options only from an embedded bun.BaseModel that is no pointer and keeps that name").
			WithFix("Embed bun.BaseModel", fix.Named(modulePath, "BaseModel").At(d.nameAndType()))
	case d.kind != ignoredField || !written:
		return false
	case d.variable.Embedded():
		f = finding.Warningf(finding.UnmappedField, d.syntax.Name,
			"Bun ignores an embedded type that is no struct, so %s is not stored; give the field a name", name)
		if d.variable.Exported() {
			f = f.WithFix("Give the field a name", nameEmbedded(d))
		}
	case d.holds.structure() != nil && d.holds.structure().NumFields() == 0:
		f = finding.Warningf(finding.UnmappedField, d.syntax.Name,
			"Bun ignores the unexported field %s; it takes the table's name from an embedded bun.BaseModel", name).
			WithFix("Embed bun.BaseModel", fix.Named(modulePath, "BaseModel").At(d.nameAndType()))
	default:
		f = finding.Warningf(finding.UnmappedField, d.syntax.Name, "Bun ignores the unexported field %s, so it is not stored; export it", name).
			WithFix("Mark the field as left out", d.tag.Replace(d.tag.Value.Span(), "-"))
	}
	s.report(f)
	d.silence()
	return true
}

// ineffective reports an option that does nothing where it is.
func (s *structDecl) ineffective(d *fieldDecl, option *tag.Option, why string) {
	option.Reported = true
	s.report(finding.Warningf(finding.IneffectiveOption, option.Span, "%s has no effect %s", option.Key.S, why).
		WithFix("Remove "+option.Key.S, d.tag.Remove(option)))
}

func (s *structDecl) checkEmbedded(d *fieldDecl) {
	embed, extend := d.tag.Option("embed"), d.tag.Option("extend")
	switch {
	case d.kind == embeddedField && embed != nil && embed.Value.S != "":
		embed.Reported = true
		f := finding.Warningf(finding.IneffectiveOption, embed.Span,
			"Bun ignores embed on an embedded field, so the columns get no prefix; give the field a name")
		if d.variable.Exported() {
			f = f.WithFix("Give the field a name", nameEmbedded(d))
		}
		s.report(f)
		d.damaged = true
	case d.kind == prefixedField && d.holds.kind != unknownKind && d.holds.structure() == nil:
		embed.Reported = true
		s.report(finding.Errorf(finding.UnmappedType, embed.Span,
			"Bun panics, because embed needs a struct and %s is %s", d.variable.Name(), d.typeText()).
			WithFix("Remove embed", d.tag.Remove(embed)))
	case d.kind == prefixedField && extend != nil:
		s.ineffective(d, extend, "on a named field; embed the model without a name")
	}
	for _, option := range slices.Concat(d.all("rel"), d.all("m2m")) {
		option.Reported = true
		f := finding.Warningf(finding.IneffectiveOption, option.Span,
			"Bun flattens an embedded struct into columns and ignores %s; a relation needs a named field without embed", option.Key.S)
		if d.kind == embeddedField && d.variable.Exported() {
			f = f.WithFix("Give the field a name", nameEmbedded(d))
		}
		s.report(f)
		d.silence()
	}
}

func (s *structDecl) checkColumn(d *fieldDecl, version release) {
	if join := d.tag.Option("join"); join != nil && !d.hasUnknownOption() {
		kind := belongsTo
		if d.holds.kind == sliceKind {
			kind = hasMany
		}
		f := finding.Warningf(finding.MissingRelation, join.Span, "join needs rel or m2m; without one Bun stores %s in a column", d.variable.Name())
		if target, _ := d.target(); target.structure() != nil {
			f = f.WithFix("Add rel:"+kind, d.tag.Replace(join.Span.Before(), "rel:"+kind+","))
		}
		s.report(f)
		d.silence()
		return
	}
	for i := range d.tag.Options {
		option := &d.tag.Options[i]
		switch key := option.Key.S; {
		case option.Spec != nil && option.Spec.Places == tag.OnRelationship && d.hasUnknownOption():
			option.Reported = true // the unknown one is likely a misspelled rel
		case key == "column" && version.noColumnOption:
			s.ineffective(d, option, "in this version of Bun; write the name first in the tag")
		case d.scanOnly && slices.Contains([]string{"pk", "autoincrement", "identity", "soft_delete"}, key):
			s.ineffective(d, option, "on a scanonly field, which has no column")
		case key == "unique" && d.scanOnly:
			s.reportStrayUnique(d, option)
		case key == "unique" && (option.Value.S == "true" || option.Value.S == "false"):
			option.Reported = true
			mend := d.tag.Replace(option.Span, "unique")
			if option.Value.S == "false" {
				mend = d.tag.Remove(option)
			}
			s.report(finding.Warningf(finding.MalformedTag, option.Span, "Bun takes %q for the name of a unique constraint, "+
				"which all the fields that say so share; write unique alone, or nothing", option.Value.S).
				WithFix("Drop the value", mend))
		}
	}
}

func (s *structDecl) reportStrayUnique(d *fieldDecl, option *tag.Option) {
	option.Reported = true
	s.report(finding.Errorf(finding.MissingColumn, option.Span,
		"%s has no column, yet Bun writes a unique constraint on %q, so CREATE TABLE fails", d.variable.Name(), d.name).
		WithFix("Remove unique", d.tag.Remove(option)))
}

func (d *fieldDecl) hasUnknownOption() bool {
	return slices.ContainsFunc(d.tag.Options, func(o tag.Option) bool { return o.Spec == nil })
}

// kindsMeant maps other libraries' names for relations to Bun's.
var kindsMeant = map[string]string{"manytoone": belongsTo, "onetoone": hasOne, "onetomany": hasMany}

// checkRelationKind finds what makes Bun panic before it looks at any column.
func (s *structDecl) checkRelationKind(d *fieldDecl) {
	kind, at := d.relationKind(), d.tag.Option("rel")
	if at != nil && !slices.Contains(relationKinds, kind) {
		f := finding.Errorf(finding.MalformedTag, at.Span,
			"Bun panics on the unknown relation %q; write belongs-to, has-one or has-many, or m2m:table in place of rel", kind)
		if meant, ok := spell.Nearest(kind, relationKinds); ok {
			f = f.WithSafeFix("Change to rel:"+meant, d.tag.Replace(at.Span, "rel:"+meant))
		} else if meant := kindsMeant[folded(kind)]; meant != "" {
			f = f.WithFix("Change to rel:"+meant, d.tag.Replace(at.Span, "rel:"+meant))
		} else if d.has("m2m") {
			f = f.WithFix("Remove rel", d.tag.Remove(at))
		}
		s.report(f)
		d.silence()
		return
	}
	target, many := d.target()
	wantsMany := kind == hasMany || kind == manyToMany
	switch {
	case target.kind == unknownKind && (!many || wantsMany):
		return
	case target.kind != unknownKind && target.structure() == nil:
		s.report(finding.Errorf(finding.RelationshipShape, d.syntax.Type,
			"Bun panics, because a relation holds structs and %s is %s", d.variable.Name(), d.typeText()))
	case many && !wantsMany:
		s.report(finding.Errorf(finding.RelationshipShape, at.Span,
			"Bun panics, because %s holds one struct and %s is a slice; write rel:has-many", kind, d.variable.Name()).
			WithFix("Change to rel:has-many", d.tag.Replace(at.Span, "rel:"+hasMany)))
	case !many && wantsMany:
		f := finding.Errorf(finding.RelationshipShape, d.relationSpan(),
			"Bun panics, because %s needs a slice and %s is %s", kind, d.variable.Name(), d.typeText()).
			WithFix("Make the field a slice", insert(d.syntax.Type.Before(), "[]"))
		if kind == hasMany {
			f = f.WithFix("Change to rel:has-one", d.tag.Replace(at.Span, "rel:"+hasOne))
		}
		s.report(f)
	default:
		return
	}
	d.silence()
}

func (s *structDecl) checkRelationOptions(d *fieldDecl) {
	kind := d.relationKind()
	for i := range d.tag.Options {
		option := &d.tag.Options[i]
		switch key := option.Key.S; {
		case option.Reported:
		case key == "unique":
			s.reportStrayUnique(d, option)
		case key == "m2m" && kind != manyToMany:
			s.ineffective(d, option, "beside rel, which wins; remove one of them")
			d.damaged = true
		case key != "on_delete" && key != "on_update":
		case kind != belongsTo:
			s.ineffective(d, option, "on "+kind+"; put it on the belongs-to relation of the model that holds the key")
		case option != d.all(key)[0]:
			option.Reported = true
			s.report(finding.Errorf(finding.MalformedTag, option.Span, "Bun panics when %s is given twice", key).
				WithFix("Remove the second "+key, d.tag.Remove(option)))
		}
	}
}

func (d *fieldDecl) typeText() string { return program.TypeString(d.variable.Type(), d.variable.Pkg()) }
