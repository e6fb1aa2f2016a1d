package loader

import (
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ormls/ormls/internal/load/program"
)

// maxRevisions is how often a package is checked in part before it is checked whole again. A kept
// declaration holds on to the objects of the version that it was checked in.
const maxRevisions = 64

// A revision is how a package differs from an earlier check of it.
type revision struct {
	earlier *checked
	changed []*decl        // that are new or gone, or for which something outside the package has changed
	kept    map[*decl]bool // that name none of those, directly or not, so that their objects still stand
}

// revise returns nil if the package must be checked whole.
func (earlier *checked) revise(in inputs) *revision {
	if earlier == nil || earlier.revisions >= maxRevisions || earlier.name != in.name || !slices.Equal(earlier.imported(), in.imported()) {
		return nil
	}
	kept := make(map[*decl]bool, len(earlier.decls))
	for _, d := range earlier.decls {
		kept[d] = false
	}
	var outdated []*decl
	for _, d := range in.decls {
		if _, known := kept[d]; known {
			kept[d] = true
		} else {
			outdated = append(outdated, d)
		}
	}
	isNew := func(d *decl) bool { return !kept[d] }
	if !slices.Equal(slices.DeleteFunc(slices.Clone(earlier.decls), isNew), slices.DeleteFunc(slices.Clone(in.decls), isNew)) {
		return nil // they were reordered, and so may be an enum's labels
	}
	maps.DeleteFunc(kept, func(_ *decl, still bool) bool { return !still })
	for _, d := range earlier.decls {
		if !kept[d] {
			outdated = append(outdated, d)
		}
	}
	outdated = append(outdated, outdatedFromOutside(earlier.inputs, in)...)
	spread(slices.Clip(outdated), in.decls, kept)
	return &revision{earlier, outdated, kept}
}

// imported returns the packages that a unit uses, each once. Their identity lasts until they are checked whole.
func (in inputs) imported() []*types.Package {
	var all []*types.Package
	for _, l := range in.links {
		if l.target != nil && !slices.Contains(all, l.target.Types) {
			all = append(all, l.target.Types)
		}
	}
	slices.SortFunc(all, func(a, b *types.Package) int { return strings.Compare(a.Path(), b.Path()) })
	return all
}

// outdatedFromOutside returns the declarations for which an import, or a name that is missing, has changed.
func outdatedFromOutside(before, after inputs) (outdated []*decl) {
	oldLinks, newLinks := groupBy(before.links, link.fileOf), groupBy(after.links, link.fileOf)
	oldGaps, newGaps := groupBy(before.unresolved, gap.declOf), groupBy(after.unresolved, gap.declOf)
	for rest := after.decls; len(rest) > 0; {
		f := rest[0].file
		decls := takeWhile(&rest, func(d *decl) bool { return d.file == f })
		var revised [][2]*program.Package
		same := slices.Equal(before.imports[f.path], f.imports) && slices.EqualFunc(oldLinks[f.path], newLinks[f.path], func(old, current link) bool {
			if old.target != current.target && old.target != nil && current.target != nil {
				revised = append(revised, [2]*program.Package{old.target, current.target})
				old.target = current.target
			}
			return old == current
		})
		for _, d := range decls {
			if !same || !slices.Equal(oldGaps[d], newGaps[d]) || slices.ContainsFunc(revised, d.namesChangeIn) {
				outdated = append(outdated, d)
			}
		}
	}
	return outdated
}

func (l link) fileOf() string { return l.file }
func (g gap) declOf() *decl   { return g.decl }

func groupBy[T any, K comparable](list []T, key func(T) K) map[K][]T {
	groups := map[K][]T{}
	for _, element := range list {
		groups[key(element)] = append(groups[key(element)], element)
	}
	return groups
}

// namesChangeIn reports whether a word of the declaration means another object in one version of a package than in another.
func (d *decl) namesChangeIn(versions [2]*program.Package) bool {
	return slices.ContainsFunc(d.words(), func(word string) bool {
		return token.IsExported(word) && versions[0].Names.Scope().Lookup(word) != versions[1].Names.Scope().Lookup(word)
	})
}

// spread takes out of kept the outdated declarations, and every one that names what they declare.
func spread(outdated, all []*decl, kept map[*decl]bool) {
	if len(outdated) == 0 {
		return
	}
	users := make(map[string][]*decl, len(all))
	for _, d := range slices.Concat(all, outdated) {
		for _, name := range d.declares() {
			users[name] = nil
		}
	}
	for _, d := range all {
		for _, word := range d.words() {
			if others, declared := users[word]; declared {
				users[word] = append(others, d)
			}
		}
	}
	for ; len(outdated) > 0; outdated = outdated[1:] {
		d := outdated[0]
		delete(kept, d)
		names := d.declares()
		if mayGiveLabels(d) { // a constant is a part of its type, and so is a method of an alias
			names = d.words()
		}
		for _, name := range names {
			if name != "_" {
				outdated = append(outdated, users[name]...)
				delete(users, name)
			}
		}
	}
}

// declares returns the package-level names that a declaration makes or, as a method, adds to.
func (d *decl) declares() []string {
	if d.receiver != "" {
		return []string{d.receiver}
	}
	return d.names
}

// words returns the identifiers of a declaration that has been parsed, each once.
func (d *decl) words() []string {
	if d.syntax.words == nil {
		words := wordsOf(d.chunk.Text)
		if d.syntax.problem != nil { // its repair may make code of what looks like a string
			words = strings.FieldsFunc(d.chunk.Text, func(r rune) bool { return r < utf8.RuneSelf && !isWordByte(byte(r)) })
		}
		slices.Sort(words)
		d.syntax.words = slices.Clone(slices.Compact(words))
	}
	return d.syntax.words
}
