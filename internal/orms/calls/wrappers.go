package calls

import (
	"slices"

	"github.com/ormls/ormls/internal/load/code"
)

// A filling is what one declaration puts into one holder.
type filling struct {
	by   *code.Decl
	into holder
}

// A route is a way from a holder to an ORM. One evidence stands for all that have the same.
type route struct {
	from  holder
	role  Role
	use   *Use // for the roles whose chain decides the DDL
	test  bool
	named bool // a table's name overrides the type's own
}

// resolve replaces the evidence that comes from a holder with that of the code which fills it.
func (r *Reader) resolve(source code.Source, all []Evidence) (resolved []Evidence) {
	seen := map[route]bool{}
	for depth := 0; len(all) > 0; depth++ {
		var open []Evidence
		for _, e := range all {
			key := route{e.from, e.Role, nil, e.Test, e.Table != nil}
			if e.Role >= Registered {
				key.use = e.Use
			}
			switch {
			case e.from == holder{} || depth > maxCallDepth:
				e.from = holder{}
				resolved = append(resolved, e)
			case !seen[key]:
				seen[key], open = true, append(open, e)
			}
		}
		fillings := r.fillings(source, open)
		all = nil
		for _, e := range open {
			if len(fillings[e.from]) == 0 && e.from.kind != globalList { // it is filled where ormls does not look
				all = append(all, Evidence{Role: e.Role, Span: e.Span, Call: e.Call, Use: e.Use, Package: e.Package, Test: e.Test})
			}
			for _, given := range fillings[e.from] {
				given.Role, given.Use, given.Table, given.Test = e.Role, e.Use, e.Table, e.Test || given.Test
				all = append(all, given)
			}
		}
	}
	return resolved
}

// fillings returns what the workspace puts into the holders of some evidence.
func (r *Reader) fillings(source code.Source, open []Evidence) map[holder][]Evidence {
	if len(open) == 0 {
		return nil
	}
	byWord := map[string][]holder{}
	var names []string
	var wanted []filling
	isWanted := map[filling]bool{}
	want := func(key filling) {
		if !isWanted[key] {
			isWanted[key], wanted = true, append(wanted, key)
		}
	}
	for _, e := range open {
		if e.from.kind == closureParameter {
			want(filling{e.from.function, e.from})
		}
		for _, word := range e.from.words() {
			if !slices.Contains(byWord[word], e.from) {
				byWord[word], names = append(byWord[word], e.from), append(names, word)
			}
		}
	}
	words := code.NewWords(names)
	for _, decl := range source.Mentioning(words) {
		for _, word := range words.Among(decl) {
			for _, into := range byWord[word] {
				want(filling{decl, into})
			}
		}
	}
	found := map[holder][]Evidence{}
	for i, evidence := range r.filled.get(r.index, wanted, func(reader *code.Reader, key filling) []Evidence {
		return newTrace(key.by).newFrame(reader.Open(key.by), nil).fill(key.into)
	}) {
		found[wanted[i].into] = append(found[wanted[i].into], evidence...)
	}
	return found
}
