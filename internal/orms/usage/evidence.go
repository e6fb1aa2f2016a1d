package usage

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/code"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/orms/declared"
	"github.com/ormls/ormls/internal/schema"
)

// Evidence is what the calls of a program do with the structs of one ORM. What a test does counts only
// for the structs of test files.
type Evidence struct {
	Structs []*program.TypeDecl // that reach the ORM as models, in the order of the calls
	Creates bool                // outside tests, a call creates tables

	// Blind has the calls outside tests whose models only running could tell.
	Blind []*calls.Evidence

	of      map[*program.TypeDecl][]*calls.Evidence
	numbers map[*program.TypeDecl][]int // the position of each in the set, from 1
	program *program.Program
	orm     schema.ORM
	groups  [][]*program.TypeDecl // the structs of each call that creates or registers
}

// Gather sorts the evidence about one ORM by struct.
func Gather(prog *program.Program, set *calls.Set, orm schema.ORM) *Evidence {
	all := &Evidence{of: map[*program.TypeDecl][]*calls.Evidence{}, numbers: map[*program.TypeDecl][]int{}, program: prog, orm: orm}
	var last *calls.Evidence
	for i := range set.Evidence {
		e := &set.Evidence[i]
		if e.Use.ORM != orm || e.Type != nil && e.Role < calls.Registered && !prog.Focuses(e.Type.Path) {
			continue
		}
		all.Creates = all.Creates || e.Role == calls.Created && !e.Test
		if prog.Focus != nil && e.Type.Form() == code.Struct && e.Type.Path != "" && !prog.Focuses(e.Type.Path) {
			continue // it has a declaration, which is all that matters outside the focus
		}
		decl := prog.DeclOf(e.Type)
		if decl == nil && !e.Test && (e.Type == nil || e.Role >= calls.Registered) {
			all.Blind = append(all.Blind, e)
		}
		if !declared.IsStruct(decl) || decl.IsGeneric() || e.Test && !decl.Span.Chunk.Test || !isModelPackage(prog, decl) ||
			!prog.Focuses(decl.Object.Pkg().Path()) {
			continue
		}
		if e.Role > calls.Scanned && !slices.ContainsFunc(all.of[decl], func(e *calls.Evidence) bool { return e.Role > calls.Scanned }) {
			all.Structs = append(all.Structs, decl)
		}
		all.of[decl], all.numbers[decl] = append(all.of[decl], e), append(all.numbers[decl], i+1)
		if e.Role >= calls.Registered && !e.Test {
			if last == nil || last.Call != e.Call {
				all.groups = append(all.groups, nil)
			}
			all.groups[len(all.groups)-1], last = append(all.groups[len(all.groups)-1], decl), e
		}
	}
	return all
}

// isModelPackage rules out the standard library, whose structs are only ever values.
func isModelPackage(prog *program.Program, decl *program.TypeDecl) bool {
	first, _, _ := strings.Cut(decl.Object.Pkg().Path(), "/")
	return strings.Contains(first, ".") || prog.Package(decl.Object).Workspace
}

// Of returns the evidence about a struct, in the order of the calls.
func (all *Evidence) Of(decl *program.TypeDecl) []*calls.Evidence { return all.of[decl] }

// Hides reports whether a struct may have a role, or a stronger one, that no call shows.
func (all *Evidence) Hides(role calls.Role) bool {
	return all.program.Partial || slices.ContainsFunc(all.Blind, func(e *calls.Evidence) bool { return e.Role >= role })
}

// Place returns the first call that creates or registers a struct, and its last position there, both
// counted from 1. They are 0 when there is no such call.
func (all *Evidence) Place(decl *program.TypeDecl) (call, position int) {
	for i, group := range all.groups {
		if at := slices.Index(group, decl); at >= 0 {
			return i + 1, at + 1
		}
	}
	return 0, 0
}

// Weigh gives a struct its strongest evidence. A reader's own rule may lower the role of one.
func (all *Evidence) Weigh(s *Struct, role func(*calls.Evidence) calls.Role) {
	for i, e := range all.of[s.Decl] {
		given := role(e)
		if given > s.Used {
			s.Used, s.proof = given, all.numbers[s.Decl][i]
		}
		s.live = s.live || given > calls.Scanned && !e.Migration
		s.versioned = s.versioned || calls.Versioned(e.Call.Path())
	}
	s.Migrated = s.Used >= calls.Registered
}
