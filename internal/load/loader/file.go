package loader

import (
	"go/token"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/code"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/source"
)

// A file is one version of a Go file. Until it is opened, only its outline is kept.
type file struct {
	path       string
	test       bool
	generated  bool
	ours       bool // by ormls generate: it follows from the models, and so says nothing about them
	pkgName    string
	imports    []importSpec
	embeddings []embedding
	evident    bool   // it has an ORM's tag or import
	wanted     bool   // it may have a root or a directive, so it is worth opening
	problem    string // why it does not parse, if skimming could tell
	script     goScript
	digest     code.Digest

	layout *source.Layout // nil until it is opened
	decls  []*decl
	unused bool          // see ForgetBodies
	named  []code.Import // imports, once their names were needed
}

// A decl is a top-level declaration. It outlives the edits that leave its text alone.
type decl struct {
	chunk    *source.Chunk
	kind     token.Token
	names    []string
	receiver string
	search   bool // see DeclaresStruct
	body     int  // the offset of the last brace that opens at the top level
	above    program.Directive
	syntax   *syntax
	code     *code.Decl

	// These follow the file's current version.
	file  *file
	order int
	root  bool

	reach reach
}

// outline skims a file. It keeps no part of text.
func outline(path, text string, workspace bool) (*file, []extent) {
	f := &file{path: path, test: strings.HasSuffix(path, "_test.go"), ours: program.IsGenerated(path, text)}
	extents := skim(text)
	if f.ours { // only its interfaces are kept, which the program's types may name
		extents = slices.DeleteFunc(extents, func(e extent) bool {
			return e.kind != token.PACKAGE && e.kind != token.IMPORT && (e.kind != token.TYPE || e.broken)
		})
	}
	broken := len(extents) == 0 || extents[0].kind != token.PACKAGE
	for _, e := range extents {
		broken = broken || e.broken || e.kind == token.ILLEGAL
		switch declaration := text[e.start:e.end]; e.kind {
		case token.PACKAGE:
			broken = broken || len(strings.Fields(declaration)) != 2 // as when the lines end in CR alone
			if names, _ := declaredNames(e.kind, declaration); len(names) > 0 && f.pkgName == "" {
				f.pkgName, f.generated = strings.Clone(names[0]), isGenerated(text[:e.start])
			}
		case token.IMPORT:
			f.imports = append(f.imports, importsOf(declaration)...)
		case token.TYPE:
			if workspace && !f.ours {
				f.embeddings = append(f.embeddings, embeddingsOf(declaration)...)
			}
		}
	}
	if f.ours {
		f.generated, f.wanted = true, workspace
	} else if workspace {
		f.digest = code.DigestOf(text)
		f.evident = importsORM(f.imports) || strings.Contains(text, "struct") && hasTag(text)
		f.wanted = f.evident || strings.Contains(text, "TableName") || strings.Contains(text, "ormls:")
		if broken {
			f.problem = firstSyntaxError(path, text)
		}
	}
	return f, extents
}

func isGenerated(header string) bool {
	for line := range strings.Lines(strings.TrimPrefix(header, source.BOM)) {
		if strings.HasPrefix(line, "// Code generated ") && strings.HasSuffix(strings.TrimRight(line, "\r\n"), " DO NOT EDIT.") {
			return true
		}
	}
	return false
}

// open keeps the file's text and cuts it into declarations, reusing those of an earlier version.
func (f *file) open(text string, extents []extent, workspace bool, earlier *file) {
	f.layout = source.NewLayout(source.NewFile(f.path, text), workspace && !f.generated)
	var unchanged map[string]*decl
	if earlier != nil && earlier.layout != nil {
		unchanged = make(map[string]*decl, len(earlier.decls))
		for _, d := range earlier.decls {
			unchanged[d.chunk.Text] = d
		}
	}
	ormName := f.nameOf(ormPackage)
	var chunks []source.Chunk // in one piece, since they outlive the garbage that they would lie among
	if unchanged == nil {
		chunks = make([]source.Chunk, 0, len(extents))
	}
	f.decls = make([]*decl, 0, len(extents))
	f.layout.Chunks, f.layout.Offsets = make([]*source.Chunk, 0, len(extents)), make([]int, 0, len(extents))
	for _, e := range extents {
		if e.kind == token.PACKAGE || e.kind == token.IMPORT {
			continue
		}
		d := f.newDecl(text, e, unchanged)
		if unchanged == nil {
			chunks = append(chunks, *d.chunk)
			d.chunk = &chunks[len(chunks)-1]
		}
		d.file, d.order = f, len(f.decls)
		// A dependency's orm models share their registry's tables with the workspace's.
		d.root = !f.ours && (f.wanted || ormName != "" && d.kind == token.TYPE) && isRoot(d, ormName)
		f.decls = append(f.decls, d)
		f.layout.Chunks = append(f.layout.Chunks, d.chunk)
		f.layout.Offsets = append(f.layout.Offsets, e.start)
	}
}

func (f *file) newDecl(text string, e extent, unchanged map[string]*decl) *decl {
	declaration := text[e.start:e.end]
	names, receiver := declaredNames(e.kind, declaration)
	search := (e.kind == token.FUNC || e.kind == token.VAR) && DeclaresStruct(declaration)
	if receiver != "" && len(names) == 1 && !search && e.body > 0 && program.MethodsRead[names[0]] == program.Signature &&
		!isWorkingHook(text[e.start:e.body], text[e.body:e.end]) {
		declaration = text[e.start:e.body] // so that an edit in the body changes nothing
	}
	var above program.Directive
	if e.kind == token.TYPE && f.wanted {
		above = program.DirectiveOf(text, e.start, e.end)
	}
	if d := unchanged[declaration]; d != nil && d.above == above {
		delete(unchanged, declaration)
		return d
	}
	if unchanged != nil {
		// It may outlive this version of the file, and must not keep all of it in memory.
		declaration = strings.Clone(declaration)
		names, receiver = declaredNames(e.kind, declaration)
	}
	chunk := &source.Chunk{Path: f.path, Text: declaration, Test: f.test}
	return &decl{chunk: chunk, kind: e.kind, names: names, receiver: receiver, search: search, above: above, body: max(e.body-e.start, 0)}
}

// isWorkingHook reports whether a method looks like a hook, which as a rule gets a handle, and calls or assigns anything.
func isWorkingHook(signature, body string) bool {
	has := func(sign string) bool { return strings.Contains(signature, sign) }
	return (has(".DB") || has("Query") || has(".Session") || has(" AfterLoad(")) && strings.ContainsAny(body, "(=")
}

// nameOf returns the name under which the file imports a package whose path ends in its name.
func (f *file) nameOf(path string) string {
	i := slices.IndexFunc(f.imports, func(spec importSpec) bool { return spec.path == path })
	if i < 0 {
		return ""
	}
	return f.imports[i].likelyName()
}

// likelyName returns the name of an import, by convention unless the file gives one.
func (spec importSpec) likelyName() string {
	if spec.name != "" {
		return spec.name
	}
	dir, name := cutLast(spec.path)
	if len(name) > 1 && name[0] == 'v' && strings.Trim(name[1:], "0123456789") == "" && dir != "" {
		_, name = cutLast(dir)
	}
	return word(strings.TrimPrefix(name, "go-"), 0)
}

func cutLast(path string) (dir, name string) {
	i := strings.LastIndexByte(path, '/')
	return path[:max(i, 0)], path[i+1:]
}
