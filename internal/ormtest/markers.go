package ormtest

import (
	"fmt"
	"go/format"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/load/config"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// A Case is a small module whose findings are marked in its source.
type Case struct {
	Name     string
	Files    map[string]string // by slash-separated name
	Dialect  dialect.Dialect
	Isolated bool // it needs a module of its own
	Broken   bool // it is not meant to compile
}

// Markers runs the txtar cases that a glob matches. Every finding, hints too, must match a mark on
// the line where it starts, and every mark a finding:
//
//	Name string `gorm:"uniqe"` // want warning unknown-option "uniqe"
//
// A mark is "want", the severity, the code and the text that the finding covers: its first
// occurrence on the line, or the part between « and » of a longer text. Any of these may follow:
//
//	"text"       the message contains it
//	see "text"   a related place covers exactly that
//	fix "text"   the title of a fix contains it
//	safe "text"  the same, for a fix that check --fix applies
//	nofix        there is no fix
//
// Texts are Go string literals, and a comment may hold several marks. Every fix of every finding is
// applied on its own, after which the finding must be gone and the code gofmt-clean and well typed.
//
// Lines in the archive's comment set up the case: "Dialect: mysql", "Broken: true" for code that does
// not compile, and "Isolated: true". Cases share a module, each in its own directory, unless they are
// isolated or have settings that would reach the others. They are formatted first, and their packages
// import each other as example.com/app/<directory in the archive>.
func Markers(t *testing.T, glob string) {
	t.Helper()
	Run(t, Cases(t, glob)...)
}

// Cases reads the txtar cases that a glob matches.
func Cases(t *testing.T, glob string) []Case {
	t.Helper()
	paths, err := filepath.Glob(glob)
	if err != nil || len(paths) == 0 {
		t.Fatalf("no cases match %s (%v)", glob, err)
	}
	var cases []Case
	for _, path := range paths {
		cases = append(cases, ReadCase(t, path))
	}
	return cases
}

// ReadCase reads an archive, and the settings in its comment.
func ReadCase(t *testing.T, path string) Case {
	files, comment := Archive(t, path)
	c := Case{Name: strings.TrimSuffix(filepath.Base(path), ".txtar"), Files: files}
	for line := range strings.Lines(comment) {
		switch key, value, _ := strings.Cut(strings.TrimSpace(line), ": "); key {
		case "Dialect":
			var err error
			if c.Dialect, err = dialect.Parse(value); err != nil {
				t.Fatalf("%s: %v", path, err)
			}
		case "Isolated":
			c.Isolated = value == "true"
		case "Broken":
			c.Broken = value == "true"
		}
	}
	return c
}

// Run is Markers for cases that are not in files.
func Run(t *testing.T, cases ...Case) {
	t.Helper()
	Each(t, cases, func(t *testing.T, loaded *Loaded) {
		matchMarks(t, loaded)
		loaded.CheckFixes(t)
	})
}

// Loaded is a case that has been analysed.
type Loaded struct {
	Case
	Snapshot *engine.Snapshot  // of its whole module, which other cases may share
	Findings []finding.Located // its own

	prefix    string            // its directory in the module
	sources   map[string]string // its Go files, by name in the module
	workspace *engine.Workspace
	compiler  *compiler
}

// Each lays cases out as Markers does, and runs a subtest for each once it is known to compile.
func Each(t *testing.T, cases []Case, test func(*testing.T, *Loaded)) {
	t.Helper()
	shared := map[string]string{}
	var all []*Loaded
	for i, c := range cases {
		loaded := &Loaded{Case: c}
		if !c.alone() {
			loaded.prefix = fmt.Sprintf("case%d", i)
		}
		loaded.prepare()
		if !c.alone() {
			maps.Copy(shared, loaded.Files)
		}
		all = append(all, loaded)
	}
	root := Module(t, shared)
	workspace, compiler := engine.Open(root), newCompiler(t, root, all)
	for _, loaded := range all {
		t.Run(loaded.Name, func(t *testing.T) {
			loaded.workspace, loaded.compiler = workspace, compiler
			if loaded.alone() {
				loaded.workspace = engine.Open(Module(t, loaded.Files))
			}
			if err := loaded.compile(nil); err != nil {
				t.Errorf("the case does not compile, and does not say \"Broken: true\": %v", err)
			}
			loaded.Snapshot, loaded.Findings = loaded.analyze(t)
			test(t, loaded)
		})
	}
}

// alone reports whether a case has settings that hold for a whole module.
func (c Case) alone() bool {
	for name, text := range c.Files {
		if name == "go.mod" || name == config.FileName || strings.Contains(text, "gorm.Config{") ||
			strings.Contains(text, "NamingStrategy{") || strings.Contains(text, "WithForeignKeys") {
			return true
		}
	}
	return c.Isolated
}

func (l *Loaded) prepare() {
	files := map[string]string{}
	l.sources = map[string]string{}
	for name, text := range l.Files {
		name = path.Join(l.prefix, name)
		if strings.HasSuffix(name, ".go") {
			text = strings.ReplaceAll(text, `"`+ModulePath, `"`+path.Join(ModulePath, l.prefix))
			if pretty, err := format.Source([]byte(text)); err == nil && plain(text) == text {
				text = string(pretty)
			}
			l.sources[name] = text
		}
		files[name] = text
	}
	l.Files = files
}

// plain returns text without a byte-order mark and carriage returns, which gofmt would remove.
func plain(text string) string {
	return strings.ReplaceAll(strings.TrimPrefix(text, source.BOM), "\r\n", "\n")
}

func (l *Loaded) analyze(t *testing.T) (*engine.Snapshot, []finding.Located) {
	snapshot, err := l.workspace.Snapshot(t.Context(), engine.Options{Dialect: l.Dialect})
	if err != nil {
		t.Fatal(err)
	}
	if snapshot.ConfigError != nil {
		t.Fatal(snapshot.ConfigError)
	}
	dir := filepath.Join(snapshot.Root, l.prefix) + string(filepath.Separator)
	return snapshot, slices.DeleteFunc(slices.Clone(snapshot.Findings), func(f finding.Located) bool {
		return !strings.HasPrefix(f.At.File.Path, dir)
	})
}

// nameOf returns a file's name in the module.
func (l *Loaded) nameOf(file *source.File) string {
	name, _ := filepath.Rel(l.Snapshot.Root, file.Path)
	return filepath.ToSlash(name)
}

// Describe returns a finding as a failing test should print it.
func (l *Loaded) Describe(f finding.Located) string {
	line, _ := f.At.File.Position(f.At.Start)
	name := strings.TrimPrefix(l.nameOf(f.At.File), l.prefix+"/")
	return fmt.Sprintf("%s:%d: %s %s %q: %s", name, line+1, f.Severity, f.Code, f.Span.Text(), f.Message)
}

// CheckFixes applies each fix on its own. Its finding must go, and leave clean code that compiles.
func (l *Loaded) CheckFixes(t *testing.T) {
	for _, f := range l.Findings {
		for _, offered := range f.Fixes {
			if fix.Applicable(offered, l.Snapshot.Files) {
				l.checkFix(t, f, offered)
			}
		}
	}
}

func (l *Loaded) checkFix(t *testing.T, f finding.Located, offered finding.Fix) {
	edited := map[string]string{}
	fail := func(problem any) {
		t.Errorf("%s\nafter %q: %v\n%s", l.Describe(f), offered.Title, problem, strings.Join(slices.Collect(maps.Values(edited)), "\n"))
	}
	changes, err := fix.Apply(offered, l.Snapshot.Files)
	if err != nil {
		fail(err)
		return
	}
	for _, change := range changes {
		text := change.Result()
		edited[l.nameOf(change.File)] = text
		if pretty, err := format.Source([]byte(plain(text))); !l.Broken && (err != nil || string(pretty) != plain(text)) {
			fail("the code is not gofmt-clean")
		}
		l.workspace.SetOverlay(change.File.Path, text)
		defer l.workspace.RemoveOverlay(change.File.Path)
	}
	if err := l.compile(edited); err != nil {
		fail(err)
	}
	if _, after := l.analyze(t); countLike(after, f) >= countLike(l.Findings, f) {
		fail("the finding is still there")
	}
}

func countLike(findings []finding.Located, like finding.Located) (n int) {
	for _, f := range findings {
		if f.Code == like.Code && f.Message == like.Message {
			n++
		}
	}
	return n
}

func (l *Loaded) compile(edited map[string]string) error {
	if _, ownModule := l.Files["go.mod"]; l.Broken || ownModule {
		return nil
	}
	sources := maps.Clone(l.sources)
	maps.Copy(sources, edited)
	return l.compiler.check(sources)
}
