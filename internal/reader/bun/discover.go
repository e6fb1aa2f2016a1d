package bun

import (
	"go/types"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/program"
	"github.com/ormls/ormls/internal/reader/declared"
	"github.com/ormls/ormls/internal/schema"
)

// marks remembers which structs were written for Bun.
type marks map[*types.Struct]bool

// on reports whether a struct, or one that it embeds, has a bun tag or embeds bun.BaseModel.
func (known marks) on(structure *types.Struct, depth int) bool {
	if structure == nil || depth > maxEmbeddingDepth {
		return false
	}
	for i := range structure.NumFields() {
		if strings.Contains(structure.Tag(i), "bun:") {
			return true
		}
	}
	for field := range structure.Fields() {
		if !field.Embedded() {
			continue
		}
		value := valueOf(field.Type())
		inner := value.structure()
		marked, seen := known[inner]
		if !seen {
			known[inner] = false // ends a cycle
			marked = known.on(inner, depth+1)
			known[inner] = marked
		}
		if marked || value.isBaseModel() {
			return true
		}
	}
	return false
}

// discover finds the structs that bear a mark of Bun or that a call hands to it, and those that
// they embed or relate to.
func (r *reader) discover() {
	var queue []*record
	add := func(decl *program.TypeDecl, version release) {
		if decl != nil && r.byDecl[decl] == nil {
			r.byDecl[decl] = &record{layout: r.layoutOf(decl.Object.Type(), version)}
			queue = append(queue, r.byDecl[decl])
		}
	}
	for _, pkg := range r.program.Packages {
		for _, decl := range pkg.Decls {
			if !declared.IsStruct(decl) {
				continue
			}
			use := r.calls.byModel[decl.Object]
			// A type defined from a model, like the usual one in MarshalJSON, counts only when it is used.
			if use.byBun || (decl.Body.Valid() || use.migrated) && r.marks.on(valueOf(decl.Object.Type()).structure(), 0) {
				add(decl, r.releaseIn(pkg))
			}
		}
	}
	for next := 0; next < len(queue); next++ {
		rec := queue[next]
		for i := range rec.members {
			add(r.reachedBy(&rec.members[i]), rec.version)
		}
	}
	for _, pkg := range r.program.Packages {
		for _, decl := range pkg.Decls {
			if rec := r.byDecl[decl]; rec != nil {
				r.records = append(r.records, rec)
			}
		}
	}
}

// reachedBy returns the declaration of the struct that a field embeds or relates to, or nil.
func (r *reader) reachedBy(m *member) *program.TypeDecl {
	value := m.Value
	switch m.kind {
	case relation:
		value, _ = m.target()
	case anonymous, prefixed:
	default:
		return nil
	}
	if named, ok := value.Type.(*types.Named); ok && value.structure() != nil && !value.isBaseModel() && value.Kind != Time {
		return r.program.Decl(named.Obj())
	}
	return nil
}

func (r *reader) releaseIn(pkg *program.Package) release {
	version, ok := r.releases[pkg]
	if !ok {
		version = releaseOf(r.program.ModuleVersion(pkg.Types, modulePath))
		r.releases[pkg] = version
	}
	return version
}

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

// presumed reports whether only the mixins that a struct embeds suggest that Bun ever gets it.
func (rec *record) presumed() bool { return rec.usage.Doubtful && !rec.usage.Tagged }

// Presumed reports whether a table's struct may well be an ordinary one that shares a model's mixins.
func Presumed(table *schema.Table) bool {
	rec, ok := table.Detail.(*record)
	return ok && rec.presumed()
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
		case m.kind == baseModel && m.has("select"), m.kind == anonymous && m.Damaged:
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
