package loader

import (
	"go/token"
	"go/types"
	"slices"
)

// A work is how much of a load a change undoes.
type work uint8

const (
	nothing  work = iota
	checking      // some declarations changed, and need the same others as before
	walking
)

// refresh reads one file again.
func (l *Loader) refresh(d *directory, path string) work {
	i, known := fileIndex(d.files, path)
	earlier := fileAt(d.files, path)
	texts := newScratch()
	defer texts.release()
	next, ok := l.draft(d, texts, path, false, earlier)
	if !ok || !known || next.file.problem != earlier.problem || next.file.script != earlier.script {
		l.relist.Store(true)
	}
	switch {
	case next.file == earlier:
		return nothing
	case !ok:
		d.files = slices.Delete(d.files, i, i+1)
	case known:
		d.files[i] = next.file
	default:
		d.files = slices.Insert(d.files, i, next.file)
	}
	if ok && d.opened {
		next.open(d)
	} else if ok && next.file.wanted {
		l.open(d)
	}
	d.packages = nil
	d.version++
	if !ok || !known || l.undone == walking || !sameOutline(earlier, next.file, l.load) || !l.sameEvidence(earlier, next.file) {
		return walking
	}
	if layout := next.file.layout; layout != nil && (d.inWorkspace() || l.checked[d.importPath] != nil) {
		l.edited = append(l.edited, layout)
	}
	needed := nothing
	for i, old := range earlier.decls {
		if current := next.file.decls[i]; current != old && needed != walking {
			needed = max(needed, l.replace(old, current))
		}
	}
	return needed
}

func sameOutline(before, after *file, load int) bool {
	return before.pkgName == after.pkgName && (before.wanted == after.wanted || before.layout != nil) && before.ours == after.ours &&
		slices.Equal(before.imports, after.imports) && slices.Equal(before.embeddings, after.embeddings) &&
		slices.EqualFunc(before.decls, after.decls, func(old, current *decl) bool {
			return old == current || old.kind == current.kind && (old.root == current.root || old.reach.load == load && old.hasTableName()) &&
				old.search == current.search && old.receiver == current.receiver &&
				slices.Equal(old.names, current.names) && !mayGiveLabels(old) && !mayGiveLabels(current)
		})
}

// sameEvidence reports whether the workspace shows an ORM, or none, with either version of a file.
func (l *Loader) sameEvidence(before, after *file) bool {
	return before.evident == after.evident || l.showsORM(after)
}

// hasTableName reports whether the last walk began at a type's TableName method, and so took the type as it takes a root.
func (d *decl) hasTableName() bool {
	return d.kind == token.TYPE && len(d.names) == 1 && d.reach.unit != nil && d.reach.unit.byName[d.names[0]] != nil &&
		slices.ContainsFunc(d.reach.unit.methods[d.names[0]], func(method *decl) bool { return method.root && method.names[0] == "TableName" })
}

// replace puts a declaration's new version where the last walk put the old one, if another walk
// would come to the same.
func (l *Loader) replace(old, current *decl) work {
	if old.reach.load != l.load {
		return nothing
	}
	u := old.reach.unit
	if current.syntax != nil || !u.dir.inWorkspace() || slices.ContainsFunc(u.unresolved, func(gap unresolved) bool { return gap.decl == old }) {
		return walking
	}
	current.syntax = parse(current)
	for m, budget := range old.reach.budget {
		if budget > 0 && !sameMentions(u, old.syntax.mentionsFor(old, mode(m)), current.syntax.mentionsFor(current, mode(m))) {
			return walking
		}
	}
	if !slices.Equal(old.syntax.maybeStrings(), current.syntax.maybeStrings()) {
		return walking
	}
	current.reach, u.decls[slices.Index(u.decls, old)], u.checked = old.reach, current, nil
	return checking
}

func sameMentions(u *unit, before, after []mention) bool {
	const inBefore, inAfter = 1, 2
	where := map[mention]int{}
	for side, mentions := range [...][]mention{inBefore: before, inAfter: after} {
		for _, m := range mentions {
			if m.at = nil; m.qualifier != "" || u.byName[m.name] != nil || types.Universe.Lookup(m.name) == nil {
				where[m] |= side
			}
		}
	}
	for _, sides := range where {
		if sides != inBefore|inAfter {
			return false
		}
	}
	return true
}
