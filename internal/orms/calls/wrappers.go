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
func (r *Reader) resolve(source code.Source, all []Evidence) []Evidence {
	resolved, seen := make([]Evidence, 0, cap(all)), map[route]bool{}
	for depth := 0; len(all) > 0; depth++ {
		var open []Evidence
		for _, e := range all {
			if e.from.kind == 0 || depth > maxCallDepth {
				e.from = holder{}
				resolved = append(resolved, e)
				continue
			}
			key := route{e.from, e.Role, nil, e.Test, e.Table != nil}
			if e.Role >= Registered {
				key.use = e.Use
			}
			if !seen[key] {
				seen[key], open = true, append(open, e)
			}
		}
		fillings := r.fillings(source, open, &r.searches[depth])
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

// A search is the declarations that may fill some holders. Most edits leave it as it is.
type search struct {
	holders []holder
	words   *code.Words
	decls   []*code.Decl
	wanted  batch[filling, []Evidence]
}

// fillings returns what the workspace puts into the holders of some evidence.
func (r *Reader) fillings(source code.Source, open []Evidence, s *search) map[holder][]Evidence {
	if len(open) == 0 {
		return nil
	}
	if !slices.EqualFunc(open, s.holders, func(e Evidence, h holder) bool { return e.from == h }) {
		*s = search{}
		var names []string
		for _, e := range open {
			s.holders, names = append(s.holders, e.from), append(names, e.from.words()...)
		}
		s.words = code.NewWords(names)
	}
	if decls := source.Mentioning(s.words); s.wanted.keys == nil || !slices.Equal(decls, s.decls) {
		s.decls, s.wanted = decls, batch[filling, []Evidence]{keys: s.candidates(decls)}
	}
	found := map[holder][]Evidence{}
	for i, evidence := range r.filled.get(r.index, &s.wanted, func(reader *code.Reader, key filling) []Evidence {
		return newTrace(key.by).newFrame(reader.Open(key.by), nil).fill(key.into)
	}) {
		if into := s.wanted.keys[i].into; len(evidence) > 0 {
			found[into] = append(found[into], evidence...)
		}
	}
	return found
}

// candidates pairs each holder with those of some declarations that may fill it.
func (s *search) candidates(decls []*code.Decl) (wanted []filling) {
	byWord, isWanted := map[string][]holder{}, map[filling]bool{}
	want := func(key filling) {
		if !isWanted[key] {
			isWanted[key], wanted = true, append(wanted, key)
		}
	}
	for _, into := range s.holders {
		if into.kind == closureParameter {
			want(filling{into.function, into})
		}
		for _, word := range into.words() {
			if !slices.Contains(byWord[word], into) {
				byWord[word] = append(byWord[word], into)
			}
		}
	}
	for _, decl := range decls {
		for _, word := range s.words.Among(decl) {
			for _, into := range byWord[word] {
				want(filling{decl, into})
			}
		}
	}
	return wanted
}
