package mapped

import (
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

func (r *reader) reportTooDeep(m *model, d *fieldDecl) {
	r.report(finding.Errorf(finding.TooComplex, d.syntax.Name, "%s inherits through more than %d structs, so it is not read; flatten the hierarchy",
		m.Name(), maxDepth))
}

func (r *reader) reportWrapper(m, base *model, d *fieldDecl) {
	r.report(finding.Warningf(finding.UnmappedField, d.syntax.Name,
		"%s only wraps a model, so embedding it does not make %s one and this tag is ignored; embed the model itself, or give %[1]s an orm tag",
		base.Name(), m.Name()).See(base.Decl.Name, "the wrapper"))
}

func (r *reader) reportCycle(d *fieldDecl, outer string) {
	r.report(finding.Errorf(finding.TooComplex, d.syntax.Name,
		"embedding %s makes %s a part of itself, so its fields never end; remove it, or tag it orm:\"-\"",
		d.variable.Name(), outer).WithFix(`Leave it out with orm:"-"`, exclude(d.tag)))
}

const (
	secondParent   = "%s embeds both %s and %s, but a model has one parent; make one of them a mixin or a relationship"
	secondRegistry = "%s embeds both %s and %s, which belong to different registries, but a model has one; remove one of them"
)

func (r *reader) reportSecondBase(m *model, first, second *fieldDecl, format string) {
	m.Incomplete = true
	r.report(finding.Errorf(finding.MultipleParents, m.Decl.Name, format, m.Name(), first.variable.Name(), second.variable.Name()).
		See(first.syntax.Name, "the first").See(second.syntax.Name, "the second").
		WithFix("Leave "+second.variable.Name()+` out with orm:"-"`, exclude(second.tag)))
}

// exclude returns the edit that makes a tag orm:"-".
func exclude(t *tag.Tag) finding.Edit {
	if t.Present {
		return t.Replace(t.Value.Span(), "-")
	}
	return t.Add("-")
}

func (r *reader) reportNothingToExtend(m, target *model) {
	r.report(finding.Errorf(finding.TypeArgument, m.home.syntax.Type, "%s has no table of its own to append columns to; extend a model that has one",
		target.Name()))
}

func (r *reader) reportMissingTable(m *model, name string) {
	option := "table:" + Quote(name)
	f := finding.Errorf(finding.MissingTable, m.Decl.Name, "%s names no table, so its rows have nowhere to go; add %s to the tag of %s",
		m.Name(), option, m.home.variable.Name())
	f = f.WithFix("Add "+option, m.Tag.Add(option))
	if m.Role == schema.RoleModel && m.parent == nil {
		f.Message += ", or abstract if it is only there to be embedded"
		f = f.WithFix("Make it abstract", m.Tag.Add("abstract"))
	}
	r.report(f)
}

// rejectOptions reports those of some options in the first tag that have no effect, and says why.
func (r *reader) rejectOptions(o options, names []string, because string) {
	own := o[:1]
	for _, name := range names {
		if own.has(name) {
			r.report(finding.Warningf(finding.IneffectiveOption, own.span(name), "%s has no effect, because %s; remove it", name, because).
				WithFix("Remove "+name, own.remove(name)))
		}
	}
}

func (r *reader) checkVersion(m *model, a *field, c *schema.Column) {
	t := sqltype.Of(c.Type, dialect.Generic)
	if m.VersionExternal || slices.Contains(m.methods, nextVersion) || m.options.garbled() || t == nil || t.Family() == sqltype.Integer || t.Name == "" {
		return
	}
	r.report(finding.Errorf(finding.VersionCounter, m.options.span("version_id_col"),
		"column %q is %s, so it cannot be counted up; make it an integer, give %s a method NextVersion, or add version_id_generator:false",
		c.Name, t, m.Name()).See(a.span(), "the counter").
		WithFix("Add version_id_generator:false", setOption(m.home, "version_id_generator", "version_id_generator:false")))
}

func (r *reader) reportSecondVersion(m *model) {
	r.report(finding.Errorf(finding.VersionCounter, m.options.span("version_id_col"),
		"%s inherits the counter %s, which guards all its tables, and a row has only one; remove this version_id_col", m.Name(), m.Version.Name).
		See(m.Version.Span(), "the inherited counter").WithFix("Remove version_id_col", m.options.remove("version_id_col")))
}
