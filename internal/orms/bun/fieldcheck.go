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
func (d *declaration) check(m *member, version release) {
	if m.kind == skipped || d.checkUnread(m) {
		return
	}
	if m.tag.Value.S != "" {
		for _, step := range []func(*declaration, *member){(*declaration).checkSyntax, (*declaration).checkName, (*declaration).checkSpaces} {
			if step(d, m); m.Damaged {
				return
			}
		}
	}
	switch m.kind {
	case anonymous, prefixed:
		d.checkEmbedded(m)
	case column:
		d.checkColumn(m, version)
		d.checkDerivedName(m)
	case relation:
		d.checkRelationKind(m)
		d.checkRelationOptions(m)
	}
	m.markUnknownOptions()
}

// markUnknownOptions notes an option that Bun ignores and that may be the key, the type or the
// relation which the checks would otherwise miss. The shared rules report it.
func (m *member) markUnknownOptions() {
	inParentheses := false
	for i := range m.tag.Options {
		option := &m.tag.Options[i]
		if option.Spec != nil {
			continue
		}
		// The comma of a bare decimal(10,2) makes two options of one mistake.
		option.Reported = option.Reported || inParentheses
		inParentheses = strings.Contains(option.Key.S, "(") && !strings.Contains(option.Key.S, ")")
		if other, foreign := equivalents[folded(option.Key.S)]; !foreign || other.option != "" || other.remark == keysByJoin {
			m.Damaged = true
		}
	}
}

// checkUnread finds a field whose tag Bun never reads, and reports whether m is one.
func (d *declaration) checkUnread(m *member) bool {
	name, written := m.variable.Name(), m.tag.Value.S != ""
	var f finding.Finding
	switch {
	case m.kind != baseModel && m.Value.isBaseModel() && (written || m.kind == column):
		f = finding.Warningf(finding.UnmappedField, m.syntax.Name, "Bun reads the table's options only from an embedded bun.BaseModel that is no pointer and keeps that name").
			WithFix("Embed bun.BaseModel", fix.Named(modulePath, "BaseModel").At(m.nameAndType()))
	case m.kind != ignored || !written:
		return false
	case m.variable.Embedded():
		f = finding.Warningf(finding.UnmappedField, m.syntax.Name, "Bun ignores an embedded type that is no struct, so %s is not stored; give the field a name", name)
		if m.variable.Exported() {
			f = f.WithFix("Give the field a name", nameEmbedded(m))
		}
	case m.Value.structure() != nil && m.Value.structure().NumFields() == 0:
		f = finding.Warningf(finding.UnmappedField, m.syntax.Name, "Bun ignores the unexported field %s; it takes the table's name from an embedded bun.BaseModel", name).
			WithFix("Embed bun.BaseModel", fix.Named(modulePath, "BaseModel").At(m.nameAndType()))
	default:
		f = finding.Warningf(finding.UnmappedField, m.syntax.Name, "Bun ignores the unexported field %s, so it is not stored; export it", name).
			WithFix("Mark the field as left out", m.tag.Replace(m.tag.Value.Span(), "-"))
	}
	d.report(f)
	m.silence()
	return true
}

// ineffective reports an option that does nothing where it is.
func (d *declaration) ineffective(m *member, option *tag.Option, why string) {
	option.Reported = true
	d.report(finding.Warningf(finding.IneffectiveOption, option.Span, "%s has no effect %s", option.Key.S, why).
		WithFix("Remove "+option.Key.S, m.tag.Remove(option)))
}

func (d *declaration) checkEmbedded(m *member) {
	embed, extend := m.tag.Option("embed"), m.tag.Option("extend")
	switch {
	case m.kind == anonymous && embed != nil && embed.Value.S != "":
		embed.Reported = true
		f := finding.Warningf(finding.IneffectiveOption, embed.Span, "Bun ignores embed on an embedded field, so the columns get no prefix; give the field a name")
		if m.variable.Exported() {
			f = f.WithFix("Give the field a name", nameEmbedded(m))
		}
		d.report(f)
		m.Damaged = true
	case m.kind == prefixed && m.Value.Kind != Unknown && m.Value.structure() == nil:
		embed.Reported = true
		d.report(finding.Errorf(finding.UnmappedType, embed.Span, "Bun panics, because embed needs a struct and %s is %s", m.variable.Name(), m.typeText()).
			WithFix("Remove embed", m.tag.Remove(embed)))
	case m.kind == prefixed && extend != nil:
		d.ineffective(m, extend, "on a named field; embed the model without a name")
	}
	for _, option := range slices.Concat(m.all("rel"), m.all("m2m")) {
		option.Reported = true
		f := finding.Warningf(finding.IneffectiveOption, option.Span, "Bun flattens an embedded struct into columns and ignores %s; a relation needs a named field without embed", option.Key.S)
		if m.kind == anonymous && m.variable.Exported() {
			f = f.WithFix("Give the field a name", nameEmbedded(m))
		}
		d.report(f)
		m.silence()
	}
}

func (d *declaration) checkColumn(m *member, version release) {
	if join := m.tag.Option("join"); join != nil && !m.hasUnknownOption() {
		kind := belongsTo
		if m.Value.Kind == Slice {
			kind = hasMany
		}
		f := finding.Warningf(finding.MissingRelation, join.Span, "join needs rel or m2m; without one Bun stores %s in a column", m.variable.Name())
		if target, _ := m.target(); target.structure() != nil {
			f = f.WithFix("Add rel:"+kind, m.tag.Replace(join.Span.Before(), "rel:"+kind+","))
		}
		d.report(f)
		m.silence()
		return
	}
	for i := range m.tag.Options {
		option := &m.tag.Options[i]
		switch key := option.Key.S; {
		case option.Spec != nil && option.Spec.Places == tag.OnRelationship && m.hasUnknownOption():
			option.Reported = true // the unknown one is likely a misspelled rel
		case key == "column" && version.noColumnOption:
			d.ineffective(m, option, "in this version of Bun; write the name first in the tag")
		case m.ScanOnly && slices.Contains([]string{"pk", "autoincrement", "identity", "soft_delete"}, key):
			d.ineffective(m, option, "on a scanonly field, which has no column")
		case key == "unique" && m.ScanOnly:
			d.reportStrayUnique(m, option)
		case key == "unique" && (option.Value.S == "true" || option.Value.S == "false"):
			option.Reported = true
			mend := m.tag.Replace(option.Span, "unique")
			if option.Value.S == "false" {
				mend = m.tag.Remove(option)
			}
			d.report(finding.Warningf(finding.MalformedTag, option.Span, "Bun takes %q for the name of a unique constraint, which all the fields that say so share; write unique alone, or nothing", option.Value.S).
				WithFix("Drop the value", mend))
		}
	}
}

func (d *declaration) reportStrayUnique(m *member, option *tag.Option) {
	option.Reported = true
	d.report(finding.Errorf(finding.MissingColumn, option.Span, "%s has no column, yet Bun writes a unique constraint on %q, so CREATE TABLE fails", m.variable.Name(), m.name).
		WithFix("Remove unique", m.tag.Remove(option)))
}

func (m *member) hasUnknownOption() bool {
	return slices.ContainsFunc(m.tag.Options, func(o tag.Option) bool { return o.Spec == nil })
}

// kindsMeant maps other libraries' names for relations to Bun's.
var kindsMeant = map[string]string{"manytoone": belongsTo, "onetoone": hasOne, "onetomany": hasMany}

// checkRelationKind finds what makes Bun panic before it looks at any column.
func (d *declaration) checkRelationKind(m *member) {
	kind, at := m.relationKind(), m.tag.Option("rel")
	if at != nil && !slices.Contains(relationKinds, kind) {
		f := finding.Errorf(finding.MalformedTag, at.Span, "Bun panics on the unknown relation %q; write belongs-to, has-one or has-many, or m2m:table in place of rel", kind)
		if meant, ok := spell.Nearest(kind, relationKinds); ok {
			f = f.WithSafeFix("Change to rel:"+meant, m.tag.Replace(at.Span, "rel:"+meant))
		} else if meant := kindsMeant[folded(kind)]; meant != "" {
			f = f.WithFix("Change to rel:"+meant, m.tag.Replace(at.Span, "rel:"+meant))
		} else if m.has("m2m") {
			f = f.WithFix("Remove rel", m.tag.Remove(at))
		}
		d.report(f)
		m.silence()
		return
	}
	target, many := m.target()
	wantsMany := kind == hasMany || kind == manyToMany
	switch {
	case target.Kind == Unknown && (!many || wantsMany):
		return
	case target.Kind != Unknown && target.structure() == nil:
		d.report(finding.Errorf(finding.RelationshipShape, m.syntax.Type, "Bun panics, because a relation holds structs and %s is %s", m.variable.Name(), m.typeText()))
	case many && !wantsMany:
		d.report(finding.Errorf(finding.RelationshipShape, at.Span, "Bun panics, because %s holds one struct and %s is a slice; write rel:has-many", kind, m.variable.Name()).
			WithFix("Change to rel:has-many", m.tag.Replace(at.Span, "rel:"+hasMany)))
	case !many && wantsMany:
		f := finding.Errorf(finding.RelationshipShape, m.relationSpan(), "Bun panics, because %s needs a slice and %s is %s", kind, m.variable.Name(), m.typeText()).
			WithFix("Make the field a slice", insert(m.syntax.Type.Before(), "[]"))
		if kind == hasMany {
			f = f.WithFix("Change to rel:has-one", m.tag.Replace(at.Span, "rel:"+hasOne))
		}
		d.report(f)
	default:
		return
	}
	m.silence()
}

func (d *declaration) checkRelationOptions(m *member) {
	kind := m.relationKind()
	for i := range m.tag.Options {
		option := &m.tag.Options[i]
		switch key := option.Key.S; {
		case option.Reported:
		case key == "unique":
			d.reportStrayUnique(m, option)
		case key == "m2m" && kind != manyToMany:
			d.ineffective(m, option, "beside rel, which wins; remove one of them")
			m.Damaged = true
		case key != "on_delete" && key != "on_update":
		case kind != belongsTo:
			d.ineffective(m, option, "on "+kind+"; put it on the belongs-to relation of the model that holds the key")
		case option != m.all(key)[0]:
			option.Reported = true
			d.report(finding.Errorf(finding.MalformedTag, option.Span, "Bun panics when %s is given twice", key).
				WithFix("Remove the second "+key, m.tag.Remove(option)))
		}
	}
}

func (m *member) typeText() string { return program.TypeString(m.variable.Type(), m.variable.Pkg()) }
