package gorm

import (
	"cmp"
	"strings"
)

// copyKeyTypes gives each field that holds a key the type of the field that it refers to. The
// order matters along a chain of keys, so it is GORM's: each target before the relation to it.
func (r *reader) copyKeyTypes() {
	for _, m := range r.models {
		if m.isModel() {
			r.visit(m)
		}
	}
}

func (r *reader) visit(m *model) {
	if m.visited {
		return
	}
	m.visited = true
	for _, rel := range m.relationships {
		if !rel.effective() {
			continue
		}
		r.visit(rel.to)
		if rel.kind == manyToMany {
			r.copyToJoin(rel, rel.from, rel.pairs)
			r.copyToJoin(rel, rel.to, rel.targetKeys)
		} else if holder, referred := rel.ends(); rel.mayChange(holder) {
			for _, p := range rel.pairs {
				r.copyType(holder.counterpart(p.foreign), referred.counterpart(p.primary))
			}
		}
	}
}

func (r *reader) copyToJoin(rel *relationship, side *model, pairs []pair) {
	for _, p := range pairs {
		r.copyType(p.foreign, side.counterpart(p.primary))
		if rel.custom != nil {
			if own := rel.custom.lookup(p.foreign.column); own != nil {
				r.copyType(own, p.foreign)
			}
		}
	}
}

func (r *reader) copyType(foreign, primary *field) {
	t, key := r.columnTypeOf(foreign), r.columnTypeOf(primary)
	if text := strings.ToLower(string(key.dataType)); !foreign.release.has(keepsKeyClauses) ||
		!strings.Contains(text, "auto_increment") && !strings.Contains(text, "primary key") {
		t.dataType, t.origin = key.dataType, cmp.Or(key.origin, primary)
	}
	t.portable, t.size = key.portable, cmp.Or(t.size, key.size)
	r.keyTypes[foreign] = t
}

func (r *reader) columnTypeOf(f *field) columnType {
	if t, ok := r.keyTypes[f]; ok {
		return t
	}
	return f.initial
}
