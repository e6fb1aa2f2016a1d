package fix

import (
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"go/types"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// imports are those of one file, and those that its edits need besides.
type imports struct {
	names   map[string]string // by path; empty when the package keeps its own
	taken   map[string]bool   // the names that the file declares
	used    map[string]bool   // the qualifiers that it used before the edits
	missing []string          // paths
}

// A syntax is a parsed file, perhaps with errors.
type syntax struct {
	*ast.File
	text   string
	broken bool
}

func parse(text string) syntax {
	file, err := parser.ParseFile(token.NewFileSet(), "", text, parser.ParseComments)
	return syntax{file, text, err != nil}
}

func (s syntax) offset(pos token.Pos) int { return min(max(int(pos-s.FileStart), 0), len(s.text)) }

// lineEnd returns the offset after the line end that follows a position.
func (s syntax) lineEnd(pos token.Pos) int {
	if i := strings.IndexByte(s.text[s.offset(pos):], '\n'); i >= 0 {
		return s.offset(pos) + i + 1
	}
	return len(s.text)
}

func (s syntax) importDecls() []*ast.GenDecl {
	var decls []*ast.GenDecl
	for _, decl := range s.Decls {
		if decl, ok := decl.(*ast.GenDecl); ok && decl.Tok == token.IMPORT {
			decls = append(decls, decl)
		}
	}
	return decls
}

// qualifiers returns each x of an x.y that the file does not declare.
func (s syntax) qualifiers() map[string]bool {
	used := map[string]bool{}
	ast.Inspect(s.File, func(node ast.Node) bool {
		if selector, ok := node.(*ast.SelectorExpr); ok {
			if name, ok := selector.X.(*ast.Ident); ok && name.Obj == nil {
				used[name.Name] = true
			}
		}
		return true
	})
	return used
}

func importPath(spec ast.Spec) string {
	path, _ := strconv.Unquote(spec.(*ast.ImportSpec).Path.Value)
	return path
}

func importName(spec ast.Spec) string {
	if name := spec.(*ast.ImportSpec).Name; name != nil {
		return name.Name
	}
	return assumedName(importPath(spec))
}

// assumedName returns the name that a package has by convention.
func assumedName(importPath string) string {
	base := path.Base(importPath)
	if _, err := strconv.Atoi(strings.TrimPrefix(base, "v")); err == nil && path.Dir(importPath) != "." {
		base = path.Base(path.Dir(importPath))
	}
	base = strings.TrimPrefix(base, "go-")
	if end := strings.IndexFunc(base, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }); end >= 0 {
		return base[:end]
	}
	return base
}

func readImports(text string) *imports {
	file := parse(text)
	im := &imports{names: map[string]string{}, taken: map[string]bool{}, used: file.qualifiers()}
	for _, spec := range file.Imports {
		switch im.taken[importName(spec)] = true; {
		case spec.Name == nil:
			im.names[importPath(spec)] = ""
		case spec.Name.Name != "_":
			im.names[importPath(spec)] = spec.Name.Name
		}
	}
	for _, decl := range file.Decls {
		ast.Inspect(decl, func(node ast.Node) bool {
			if name, ok := node.(*ast.Ident); ok && name.Obj != nil {
				im.taken[name.Name] = true
			}
			switch node.(type) {
			case *ast.FieldList, *ast.BlockStmt:
				return false
			}
			return true
		})
	}
	return im
}

// nameOf returns what the file calls a package, and imports it if it has to.
func (im *imports) nameOf(pkg *types.Package) string {
	name, ok := im.names[pkg.Path()]
	if !ok {
		name = pkg.Name()
		for n := 2; im.taken[name]; n++ {
			name = pkg.Name() + strconv.Itoa(n)
		}
		im.names[pkg.Path()], im.taken[name] = name, true
		im.missing = append(im.missing, pkg.Path())
	}
	if name == "" {
		return pkg.Name()
	}
	return name
}

// qualify rewrites code that calls packages by their own names into the file's terms.
func (im *imports) qualify(code string, packages []*types.Package) string {
	if len(packages) == 0 {
		return code
	}
	var edits []TextEdit
	var words scanner.Scanner
	file := token.NewFileSet().AddFile("", -1, len(code))
	words.Init(file, []byte(code), nil, 0)
	for start, word := 0, ""; ; {
		pos, kind, text := words.Scan()
		if kind == token.EOF {
			return splice(code, edits)
		}
		if i := slices.IndexFunc(packages, func(p *types.Package) bool { return p.Name() == word }); i >= 0 && kind == token.PERIOD {
			qualifier := strings.TrimLeft(im.nameOf(packages[i])+".", ".") // a dot import needs none
			edits = append(edits, TextEdit{start, file.Offset(pos) + 1, qualifier})
		}
		start, word = file.Offset(pos), text
	}
}

// update adds the missing imports to the edited text, and removes those that the edits left unused.
func (im *imports) update(text string) string {
	for _, path := range im.missing {
		spec := strconv.Quote(path)
		if im.names[path] != assumedName(path) {
			spec = im.names[path] + " " + spec
		}
		text = splice(text, []TextEdit{parse(text).addImport(path, spec)})
	}
	for {
		edit, ok := parse(text).unusedImport(im.used)
		if !ok {
			return text
		}
		text = splice(text, []TextEdit{edit})
	}
}

func standard(path string) bool {
	first, _, _ := strings.Cut(path, "/")
	return !strings.Contains(first, ".")
}

// addImport puts an import where goimports would: sorted, with the standard library first.
func (s syntax) addImport(path, spec string) TextEdit {
	insert := func(at int, text string) TextEdit { return TextEdit{at, at, text} }
	decls := s.importDecls()
	i := slices.IndexFunc(decls, func(d *ast.GenDecl) bool { return len(d.Specs) > 0 && importPath(d.Specs[0]) != "C" })
	if i < 0 {
		return insert(s.lineEnd(s.Name.End()), "\nimport "+spec+"\n")
	}
	decl := decls[i]
	first, last := decl.Specs[0], decl.Specs[len(decl.Specs)-1]
	if !decl.Lparen.IsValid() {
		end := s.lineEnd(decl.End())
		lines := []string{strings.TrimSpace(s.text[s.offset(first.Pos()):end]), spec}
		separator, before := "\n\t", path < importPath(first)
		if standard(path) != standard(importPath(first)) {
			separator, before = "\n\n\t", standard(path)
		}
		if before {
			slices.Reverse(lines)
		}
		return TextEdit{s.offset(first.Pos()), end, "(\n\t" + strings.Join(lines, separator) + "\n)\n"}
	}
	if s.lineEnd(decl.Lparen) == s.lineEnd(first.Pos()) || s.lineEnd(decl.Rparen) == s.lineEnd(last.End()) {
		return insert(s.lineEnd(decl.End()), "import "+spec+"\n")
	}
	kin := slices.DeleteFunc(slices.Clone(decl.Specs), func(other ast.Spec) bool { return standard(importPath(other)) != standard(path) })
	switch next := slices.IndexFunc(kin, func(other ast.Spec) bool { return importPath(other) > path }); {
	case next >= 0:
		return insert(commentStart(s.text, lineStart(s.text, s.offset(kin[next].Pos()))), "\t"+spec+"\n")
	case len(kin) > 0:
		return insert(s.lineEnd(kin[len(kin)-1].End()), "\t"+spec+"\n")
	case standard(path):
		return insert(s.lineEnd(decl.Lparen), "\t"+spec+"\n\n")
	}
	return insert(s.lineEnd(last.End()), "\n\t"+spec+"\n")
}

// unusedImport returns the edit that removes one import which was used before and no longer is.
func (s syntax) unusedImport(before map[string]bool) (TextEdit, bool) {
	if s.broken { // the use may be in the part that did not parse
		return TextEdit{}, false
	}
	now := s.qualifiers()
	for _, decl := range s.importDecls() {
		for _, spec := range decl.Specs {
			switch name := importName(spec); {
			case !before[name] || now[name]:
			case len(decl.Specs) == 1:
				return s.remove(decl), true
			default:
				return s.remove(spec), true
			}
		}
	}
	return TextEdit{}, false
}

// remove takes a node out, with its lines if it has them to itself, and leaves no stray blank line.
func (s syntax) remove(node ast.Node) TextEdit {
	from, to := s.offset(node.Pos()), s.offset(node.End())
	start, end := lineStart(s.text, from), s.lineEnd(node.End())
	rest := strings.TrimSpace(s.text[to:end])
	if strings.TrimSpace(s.text[start:from]) != "" || rest != "" && !strings.HasPrefix(rest, "//") {
		return TextEdit{Start: from, End: len(s.text) - len(strings.TrimLeft(s.text[to:], " ;"))}
	}
	above, below := s.text[:start], s.text[end:]
	switch blank := strings.HasSuffix(above, "\n\n"); {
	case strings.HasPrefix(below, "\n") && (blank || strings.HasSuffix(above, "(\n")):
		end++
	case strings.HasPrefix(below, ")") && blank:
		start--
	}
	return TextEdit{Start: start, End: end}
}
