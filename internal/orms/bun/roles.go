package bun

import (
	"slices"

	"github.com/ormls/ormls/internal/schema"
)

// definingOptions matter only to a struct that has a table.
var definingOptions = []string{"pk", "autoincrement", "identity", "notnull", "unique", "default", "soft_delete", "rel", "m2m"}

// describe fills in what tells a table from a mixin or a scan target.
func (r *reader) describe(rec *record) {
	s := &rec.usage
	s.Decl, s.Migrated, s.TableName = rec.decl, r.calls.byModel[rec.decl.Object].migrated, rec.tableName()
	for i := range rec.members {
		m := &rec.members[i]
		s.Tagged = s.Tagged || m.tag.Present
		s.Based = s.Based || m.kind == baseModel
		s.Defines = s.Defines || slices.ContainsFunc(definingOptions, m.has) || m.kind == column && m.Damaged
		if other := r.byDecl[r.reachedBy(m)]; other != nil && m.kind != relation {
			s.Embeds = append(s.Embeds, &other.usage)
		}
	}
	for _, e := range rec.live {
		if e.stored() {
			s.Columns = append(s.Columns, e.column)
			s.Keyed = s.Keyed || e.PrimaryKey
			if e.Value.Kind == Struct || e.Value.Kind == Slice {
				value, _ := e.target()
				if held := r.recordOfType(value.Type); held != nil {
					held.usage.Stored = true
				}
			}
		}
	}
	for _, k := range rec.links {
		for _, target := range []*record{r.recordOf(k.target), k.junction} {
			if target != nil {
				s.Targets = append(s.Targets, &target.usage)
			}
		}
	}
	s.Borrows = rec.extends != nil && len(rec.extends.live) > 0 || rec.table != "" && !rec.decl.Body.Valid()
	s.Named = s.Named || !s.Borrows && rec.table != "" && (len(s.Columns) > 0 || !rec.certain())
	if parent := r.recordOf(rec.extends); parent != nil && s.Borrows && parent.extends == nil {
		parent.usage.Named = true // only a table is extended
	}
	if !s.Borrows && !s.Named && !s.Migrated && r.forgottenExtend(rec) != nil {
		s.Borrows, s.TableName = true, ""
	}
	for i := range rec.members {
		m := &rec.members[i]
		if inner := r.byDecl[r.reachedBy(m)]; s.Named && m.kind == anonymous && inner != nil && inner.table != "" {
			// It is a view of any other struct that names its table; of the embedded one, it is an extension.
			s.Borrows, s.Named = true, inner.table != rec.table || len(inner.primaryKey()) == 0
		}
	}
}

// freezeKeylessViews marks the structs without a key that read a table which a wider model declares.
func (r *reader) freezeKeylessViews() {
	for _, rec := range r.records {
		s := &rec.usage
		if s.Role != schema.RoleModel || s.Frozen || s.Keyed || s.Migrated {
			continue
		}
		s.Frozen = slices.ContainsFunc(r.tablesByName()[s.TableName], func(other *record) bool {
			o := &other.usage
			return o.Role == schema.RoleModel && !o.Frozen && o.Keyed && !o.Decl.Span.Chunk.Test && len(o.Columns) > len(s.Columns)
		})
	}
}

// Presumed reports whether a table's struct may well be an ordinary one that shares a model's mixins.
func Presumed(table *schema.Table) bool {
	p, ok := table.Detail.(*plan)
	return ok && p.presumed
}

// forgottenExtend returns the embedded model whose table a struct evidently means to read, though
// without extend it gets a table name of its own; or nil. Until the roles are known, only a struct
// that names its table counts as a model.
func (r *reader) forgottenExtend(rec *record) *member {
	if rec.table != "" || rec.extends != nil || r.calls.byModel[rec.decl.Object].migrated {
		return nil
	}
	var parent *member
	named, scans, stores, tagged := false, false, false, false
	for i := range rec.members {
		m := &rec.members[i]
		switch inner := r.byDecl[r.reachedBy(m)]; {
		case m.kind == baseModel && m.has("select"), m.kind == anonymous && m.Damaged, m.PrimaryKey:
			return nil
		case m.kind == column || m.kind == relation:
			tagged = tagged || m.tagged()
			scans, stores = scans || m.ScanOnly, stores || m.kind == column && !m.ScanOnly
		case m.kind != anonymous || inner == nil:
		case parent == nil && (inner.table != "" || inner.model != nil && inner.model.Table != nil):
			parent, named = m, inner.table != ""
		default:
			stores = true
		}
	}
	if named && tagged || scans && !stores {
		return parent
	}
	return nil
}
