package calls

import (
	"slices"

	"github.com/ormls/ormls/internal/load/code"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
)

// A Set is what the calls of one program do.
type Set struct {
	// Functions has the uses of each function that has any, by package and then in source order. A
	// Body keeps its identity until its function, or a declaration that it rests on, changes.
	Functions []*Body

	Command bool // the workspace has a package main, so it is a whole program

	Evidence []Evidence
	Settings []*Setting
	Notable  []*Value // the calls into GORM's package schema and Bun's package migrate, and the look-ups in TagSettings
}

// A Body is the uses that one top-level declaration makes.
type Body struct {
	Uses []*Use
}

// CreatesNoTables reports whether a whole program leaves the creation of all its tables to something else.
func (s *Set) CreatesNoTables() bool {
	return s.Command && !slices.ContainsFunc(s.Evidence, func(e Evidence) bool { return e.Role == Created })
}

// Types returns the structs that reach an ORM as more than the destination of a query, and the project's own namers.
func (s *Set) Types() []*code.Type {
	var all []*code.Type
	for _, e := range s.Evidence {
		if e.Type != nil && e.Role > Scanned {
			all = append(all, e.Type)
		}
	}
	for _, setting := range s.Settings {
		if namer := setting.Fields["NamingStrategy"]; namer != nil && namer.Type.Indirect().Form() == code.Struct {
			all = append(all, namer.Type)
		}
	}
	return all
}

// A Reader reads the calls of a workspace as it changes. It redoes only what a change touches.
type Reader struct {
	index  *code.Index
	last   *Set
	traced cache[*code.Decl, *traced]
	filled cache[filling, []Evidence]

	mentioning batch[*code.Decl, *traced]
	searches   [maxCallDepth + 2]search // by depth
}

// traced is what following one declaration gave.
type traced struct {
	body     *Body
	evidence []Evidence
	replaces []source.Span
	settings []*Setting
	notable  []*Value

	kept *Body // body without the uses that callers replace, as last asked for
}

// NewReader returns a reader that has read nothing yet.
func NewReader() *Reader { return &Reader{index: code.NewIndex(library{})} }

// Read returns what the calls in a source do. The source must not change meanwhile.
func (r *Reader) Read(from code.Source) *Set {
	var words []string
	for _, path := range []string{gormPath, bunPath} {
		if from.Imports(path) {
			words = append(append(words, vocabulary(path)...), settingWords...)
		}
	}
	if from.Imports(program.ORMPath) {
		words = append(words, HandwrittenSQL...)
	}
	set := &Set{}
	if len(words) == 0 {
		return r.settle(set)
	}
	r.index.Update(from)
	set.Command = from.HasMain()
	if decls := from.Mentioning(code.NewWords(words)); !slices.Equal(decls, r.mentioning.keys) {
		r.mentioning = batch[*code.Decl, *traced]{keys: decls}
	}
	all := r.traced.get(r.index, &r.mentioning, traceDecl)
	if r.last != nil {
		set.Evidence = make([]Evidence, 0, len(r.last.Evidence))
	}
	replaced := map[source.Span]bool{}
	for _, t := range all {
		for i := 0; t != nil && i < len(t.replaces); i++ {
			replaced[t.replaces[i]] = true
		}
	}
	isReplaced := func(u *Use) bool { return u.Run != nil && u.Origin == Passed && u.own && replaced[u.Run.Name] }
	for _, t := range all {
		if t == nil {
			continue
		}
		if body := t.without(isReplaced); len(body.Uses) > 0 {
			set.Functions = append(set.Functions, body)
		}
		for _, e := range t.evidence {
			if !isReplaced(e.Use) || e.from != (holder{}) && e.Role > Queried {
				set.Evidence = append(set.Evidence, e)
			}
		}
		set.Settings, set.Notable = append(set.Settings, t.settings...), append(set.Notable, t.notable...)
	}
	set.Evidence = r.resolve(from, set.Evidence)
	r.traced.sweep()
	r.filled.sweep()
	return r.settle(set)
}

// settle returns the last set if a new one is the same, so that nothing that rests on it is redone.
func (r *Reader) settle(set *Set) *Set {
	if last := r.last; last == nil || last.Command != set.Command || !slices.Equal(last.Functions, set.Functions) ||
		!slices.Equal(last.Evidence, set.Evidence) || !slices.Equal(last.Settings, set.Settings) || !slices.Equal(last.Notable, set.Notable) {
		r.last = set
	}
	return r.last
}

func (t *traced) without(drop func(*Use) bool) *Body {
	if !slices.ContainsFunc(t.body.Uses, drop) {
		return t.body
	}
	if uses := slices.DeleteFunc(slices.Clone(t.body.Uses), drop); t.kept == nil || !slices.Equal(uses, t.kept.Uses) {
		t.kept = &Body{uses}
	}
	return t.kept
}

// traceDecl returns nil for a declaration that does nothing with an ORM.
func traceDecl(reader *code.Reader, decl *code.Decl) *traced {
	f := newTrace(decl).newFrame(reader.Open(decl), nil)
	f.follow()
	if len(f.made) == 0 && len(f.settings) == 0 && len(f.notable) == 0 {
		return nil
	}
	t := &traced{body: &Body{f.uses}, replaces: f.replaces, settings: f.settings, notable: f.notable}
	migration := inMigration(decl) || slices.ContainsFunc(f.uses, func(u *Use) bool { return u.Verb == Alter })
	for _, u := range f.made {
		u.Migration, u.own = migration, u.Run != nil && u.Run.Name.Chunk == decl.Chunk
		if u.Origin != Presumed && u.ORM != schema.Mapped {
			t.evidence = append(t.evidence, f.evidenceOf(u)...)
		}
	}
	return t
}
