package bun

import (
	"slices"

	"github.com/ormls/ormls/internal/orms/usage"
	"github.com/ormls/ormls/internal/schema"
)

// definingOptions matter only to a struct that has a table.
var definingOptions = []string{"pk", "autoincrement", "identity", "notnull", "unique", "default", "soft_delete", "rel", "m2m"}

// describe fills in what tells a table from a mixin or a scan target.
func (r *reader) describe(m *model) {
	s := &m.usage
	s.Decl, s.TableName = m.decl, m.tableName()
	r.evidence.Weigh(s, roleOf)
	for i := range m.fieldDecls {
		d := &m.fieldDecls[i]
		s.Tagged = s.Tagged || d.tag.Present
		s.Based = s.Based || d.kind == baseModelField
		s.Defines = s.Defines || slices.ContainsFunc(definingOptions, d.has) || d.kind == columnField && d.damaged
		if other := r.byDecl[r.reachedBy(d)]; other != nil && d.kind != relationshipField {
			s.Embeds = append(s.Embeds, &other.usage)
		}
	}
	for _, f := range m.live {
		if f.stored() {
			s.Columns = append(s.Columns, f.column)
			s.Keyed = s.Keyed || f.primaryKey
			if f.holds.kind == structKind || f.holds.kind == sliceKind {
				s.Stores = append(s.Stores, usage.Held(f.holds.goType)...)
			}
		}
	}
	for _, rel := range m.relationships {
		for _, target := range []*model{r.modelOf(rel.target), rel.junction} {
			if target != nil {
				s.Targets = append(s.Targets, &target.usage)
			}
		}
	}
	s.Borrows = m.extends != nil && len(m.extends.live) > 0 || m.table != "" && !m.decl.Body.Valid()
	s.Named = s.Named || !s.Borrows && m.table != "" && (len(s.Columns) > 0 || !m.certain())
	if parent := r.modelOf(m.extends); parent != nil && s.Borrows && parent.extends == nil && (!m.decl.Span.Chunk.Test || parent.decl.Span.Chunk.Test) {
		parent.usage.Named = true // only a table is extended
	}
	if !s.Borrows && !s.Named && !s.Migrated && r.forgottenExtend(m) != nil {
		s.Borrows, s.TableName = true, ""
	}
	for i := range m.fieldDecls {
		d := &m.fieldDecls[i]
		if inner := r.byDecl[r.reachedBy(d)]; s.Named && d.kind == embeddedField && inner != nil && inner.table != "" {
			// It is a view of any other struct that names its table; of the embedded one, it is an extension.
			s.Borrows, s.Named = true, inner.table != m.table || len(inner.primaryKey()) == 0
		}
	}
}

// freezeKeylessViews marks the structs without a key that read a table which a wider model declares.
func (r *reader) freezeKeylessViews() {
	for _, m := range r.models {
		s := &m.usage
		if s.Role != schema.RoleModel || s.Frozen || s.Keyed || s.Migrated {
			continue
		}
		namesakes := r.tablesByName()[s.TableName]
		wider := slices.IndexFunc(namesakes, func(other *model) bool {
			o := &other.usage
			return o.Role == schema.RoleModel && !o.Frozen && o.Keyed && !o.Decl.Span.Chunk.Test && len(o.Columns) > len(s.Columns)
		})
		if wider >= 0 {
			s.Frozen, s.Verdict.ViewOf = true, namesakes[wider].decl
		}
	}
}

// forgottenExtend returns the embedded model whose table a struct evidently means to read, though
// without extend it gets a table name of its own; or nil. Until the roles are known, only a struct
// that names its table counts as a model.
func (r *reader) forgottenExtend(m *model) *fieldDecl {
	if m.table != "" || m.extends != nil || m.usage.Migrated {
		return nil
	}
	var parent *fieldDecl
	named, scans, stores, tagged := false, false, false, false
	for i := range m.fieldDecls {
		d := &m.fieldDecls[i]
		switch inner := r.byDecl[r.reachedBy(d)]; {
		case d.kind == baseModelField && d.has("select"), d.kind == embeddedField && d.damaged, d.primaryKey:
			return nil
		case d.kind == columnField || d.kind == relationshipField:
			tagged = tagged || d.tagged()
			scans, stores = scans || d.scanOnly, stores || d.kind == columnField && !d.scanOnly
		case d.kind != embeddedField || inner == nil:
		case parent == nil && (inner.table != "" || inner.out != nil && inner.out.Table != nil):
			parent, named = d, inner.table != ""
		default:
			stores = true
		}
	}
	if named && tagged || scans && !stores {
		return parent
	}
	return nil
}
