package gorm

import (
	"cmp"
	"strings"
)

// copyKeyTypes gives each field that holds a key the type of the field that it refers to. The
// order matters along a chain of keys, so it is GORM's: each target before the relation to it.
func (r *reading) copyKeyTypes() {
	for _, n := range r.nodes {
		if n.isModel() {
			r.visit(n)
		}
	}
}

func (r *reading) visit(n *node) {
	if n.visited {
		return
	}
	n.visited = true
	for _, rel := range n.relations {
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

func (r *reading) copyToJoin(rel *relation, side *node, pairs []pair) {
	for _, p := range pairs {
		r.copyType(p.foreign, side.counterpart(p.primary))
		if rel.custom != nil {
			if own := rel.custom.lookup(p.foreign.column); own != nil {
				r.copyType(own, p.foreign)
			}
		}
	}
}

func (r *reading) copyType(foreign, primary *field) {
	t, key := r.typingOf(foreign), r.typingOf(primary)
	if text := strings.ToLower(string(key.dataType)); !strings.Contains(text, "auto_increment") && !strings.Contains(text, "primary key") {
		t.dataType, t.origin = key.dataType, cmp.Or(key.origin, primary)
	}
	t.portable, t.size = key.portable, cmp.Or(t.size, key.size)
	r.typings[foreign] = t
}

func (r *reading) typingOf(f *field) typing {
	if t, ok := r.typings[f]; ok {
		return t
	}
	return f.initial
}
