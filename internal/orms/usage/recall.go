package usage

import (
	"go/types"
	"reflect"
	"slices"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/memo"
)

// A record is a struct as it was given to Classify, and as that left it. A role may depend on any other struct,
// but most edits change nothing that Classify looks at, so a reading of a few packages can take the earlier roles.
type record struct{ given, classified Struct }

type recordsKey struct{ orm schema.ORM }

// Classify gives each struct its role. The structs must be in source order. For a program with a focus it
// fails if the roles may have changed, since only a reading of the whole program could tell them.
func Classify(structs []*Struct, evidence *Evidence) bool {
	prog, records := evidence.program, make([]record, len(structs))
	for i, s := range structs {
		records[i].given = *s
	}
	if prog.Focus == nil {
		classify(structs, evidence)
	} else if !recall(structs, evidence) {
		return false
	}
	for i, s := range structs {
		records[i].classified = *s
	}
	for len(records) > 0 {
		pkg, n := records[0].given.Decl.Object.Pkg(), 1
		for n < len(records) && records[n].given.Decl.Object.Pkg() == pkg {
			n++
		}
		if prog.Focuses(pkg.Path()) {
			memo.Put(&prog.Package(records[0].given.Decl.Object).Memo, recordsKey{evidence.orm}, records[:n])
		}
		records = records[n:]
	}
	return true
}

// recall gives each struct the role of its record, and reports whether those in the focus are as they were.
func recall(structs []*Struct, evidence *Evidence) bool {
	prog := evidence.program
	records, successors := make([]*record, len(structs)), map[*program.TypeDecl]*program.TypeDecl{}
	var rest []record
	for i, s := range structs {
		pkg := s.Decl.Object.Pkg()
		if i == 0 || structs[i-1].Decl.Object.Pkg() != pkg {
			if rest = nil; prog.Focus.Before.PackageAt(pkg.Path()) != nil {
				rest = memo.Last[[]record](&prog.Focus.Before.PackageAt(pkg.Path()).Memo, recordsKey{evidence.orm})
			}
		}
		inFocus := prog.Focuses(pkg.Path())
		for !inFocus && len(rest) > 0 && rest[0].given.Decl != s.Decl {
			rest = rest[1:]
		}
		if len(rest) == 0 || inFocus && !rest[0].matches(s) {
			return false
		}
		records[i], successors[rest[0].given.Decl], rest = &rest[0], s.Decl, rest[1:]
	}
	for i, s := range structs {
		next := records[i].classified.withoutLinks()
		next.Decl, next.Embeds, next.Targets, next.Stores, next.Columns = s.Decl, s.Embeds, s.Targets, s.Stores, s.Columns
		next.Tagged = s.Tagged
		for _, decl := range []**program.TypeDecl{&next.Verdict.Other, &next.Verdict.ViewOf} {
			if successor := successors[*decl]; successor != nil {
				*decl = successor
			}
		}
		*s = next
	}
	return true
}

// matches reports whether Classify would see no difference between a struct and the one that it was given.
func (r *record) matches(s *Struct) bool {
	if r.given.Decl == s.Decl { // then neither it nor what it names has changed
		return true
	}
	was, is := r.given, *s
	if !r.classified.fieldsMatter {
		was.Tagged = is.Tagged
	} else if hasSubstance(was.Decl) != hasSubstance(is.Decl) {
		return false
	}
	sameName := func(a, b *types.TypeName) bool {
		return a == b || a.Name() == b.Name() && a.Pkg() == b.Pkg() || a.String() == b.String()
	}
	sameStruct := func(a, b *Struct) bool { return a.Decl == b.Decl || describe(a.Decl) == describe(b.Decl) }
	return sameStruct(&was, &is) && slices.EqualFunc(was.Embeds, is.Embeds, sameStruct) && slices.EqualFunc(was.Targets, is.Targets, sameStruct) &&
		slices.EqualFunc(was.Stores, is.Stores, sameName) && (!r.classified.hasNamesake || slices.Equal(was.Columns, is.Columns)) &&
		reflect.DeepEqual(was.withoutLinks(), is.withoutLinks())
}

func (s Struct) withoutLinks() Struct {
	s.Decl, s.Embeds, s.Targets, s.Stores, s.Columns, s.embedders, s.storedBy = nil, nil, nil, nil, nil, nil, nil
	return s
}

// A description is what Classify reads from a declaration, besides its fields.
type description struct {
	file, pkg, name string
	directive       program.Directive
	local, generic  bool
}

func describe(d *program.TypeDecl) description {
	return description{d.Span.Path(), d.Object.Pkg().Name(), d.Object.Name(), d.Directive, d.Local, d.IsGeneric()}
}
