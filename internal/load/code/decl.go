package code

import (
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"strings"
	"sync"
	"weak"

	"github.com/ormls/ormls/internal/source"
)

// A Decl is a top-level declaration. It keeps its identity while its text and its file's imports do.
type Decl struct {
	Chunk     *source.Chunk
	Package   string // the import path
	Imports   []Import
	Receiver  string // the type of which it is a method
	Name      string // the first that it declares
	Body      int    // the offset of a function's opening brace; 0 when it has none or is broken
	Workspace bool

	mutex  sync.Mutex
	header *syntax
	whole  weak.Pointer[syntax] // bodies are many, and are seldom needed again

	digest   Digest
	digested bool
}

// An Import is a file's name for a package.
type Import struct{ Name, Path string }

// syntax is a parsed declaration.
type syntax struct {
	tree ast.Decl // nil when nothing could be made of it

	// So many bytes were inserted at an offset to close a half-typed string.
	insertedAt, inserted int

	once   sync.Once
	locals map[string][]*Local
}

const packageClause = "package p;"

// signature returns the declaration without its body.
func (d *Decl) signature() *syntax {
	if d.Body == 0 && strings.HasPrefix(d.Chunk.Text, "func") {
		return d.parsed()
	}
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.header == nil && d.Body > 0 {
		d.header = parse(d.Chunk.Text[:d.Body])
	} else if d.header == nil {
		d.header = parse(d.Chunk.Text)
	}
	return d.header
}

func (d *Decl) parsed() *syntax {
	if !strings.HasPrefix(d.Chunk.Text, "func") {
		return d.signature()
	}
	d.mutex.Lock()
	defer d.mutex.Unlock()
	s := d.whole.Value()
	if s == nil {
		s = parse(d.Chunk.Text)
		d.whole = weak.Make(s)
	}
	return s
}

func parse(text string) *syntax {
	tree, broken := parseText(text)
	s := &syntax{tree: tree}
	if broken {
		if at, closing := unfinishedString(text); closing != "" {
			s.tree, _ = parseText(text[:at] + closing + text[at:])
			s.insertedAt, s.inserted = at, len(closing)
		}
	}
	return s
}

func parseText(text string) (tree ast.Decl, broken bool) {
	whole := append(append(make([]byte, 0, len(packageClause)+len(text)), packageClause...), text...) // the parser would copy a string
	file, err := parser.ParseFile(token.NewFileSet(), "", whole, parser.SkipObjectResolution|parser.AllErrors)
	if file == nil || len(file.Decls) == 0 {
		return nil, true
	}
	return file.Decls[0], err != nil
}

// unfinishedString finds a string that its line does not close. It returns its end, and what closes it
// and the brackets that its line opened.
func unfinishedString(text string) (at int, closing string) {
	var lexer scanner.Scanner
	file := token.NewFileSet().AddFile("", 1, len(text))
	lexer.Init(file, []byte(text), nil, 0)
	for line := 0; ; {
		pos, kind, literal := lexer.Scan()
		if current := file.Line(pos); current != line {
			line, closing = current, ""
		}
		switch kind {
		case token.EOF:
			return 0, ""
		case token.LPAREN:
			closing = ")" + closing
		case token.LBRACE:
			closing = "}" + closing
		case token.RPAREN, token.RBRACE:
			closing = closing[min(1, len(closing)):]
		case token.STRING:
			if literal[0] == '"' && (len(literal) == 1 || !strings.HasSuffix(literal, `"`)) {
				return file.Offset(pos) + len(strings.TrimSuffix(literal, "\r")), `"` + closing
			}
		}
	}
}

// offset returns where a position lies in the declaration's text.
func (s *syntax) offset(pos token.Pos) int {
	at := int(pos) - 1 - len(packageClause)
	if at > s.insertedAt {
		return max(at-s.inserted, s.insertedAt)
	}
	return max(at, 0)
}
