package loader

import (
	"bytes"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"

	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// syntax is a parsed declaration.
type syntax struct {
	decl     ast.Decl   // nil when nothing could be made of it
	checked  []ast.Decl // what the type checker gets in its place
	problem  *finding.Finding
	mentions [modes][]mention
	listed   [modes]bool
	words    []string // see decl.words
}

const (
	packageClause = "package p;"
	chunkBase     = token.Pos(1 + len(packageClause)) // each declaration is parsed as a file of its own

	maxRepairs = 8
	maxNesting = 200 // of brackets and pointers in one declaration
)

func parse(d *decl) *syntax {
	if at := tooDeep(d.chunk.Text); at >= 0 {
		problem := finding.Errorf(finding.TooComplex, source.Span{Chunk: d.chunk, Start: at, End: at + 1},
			"this declaration nests more than %d levels deep, so ormls does not read it; name some of its inner types", maxNesting)
		return &syntax{problem: &problem}
	}
	text := append(append(make([]byte, 0, len(packageClause)+len(d.chunk.Text)+4), packageClause...), d.chunk.Text...)
	tree, failure := parseText(text)
	s := &syntax{}
	if failure != nil {
		s.problem = syntaxError(d.chunk, failure)
		tree = repair(text, tree)
	}
	if tree != nil {
		s.decl, s.checked = tree, forChecker(tree, d.search)
	}
	return s
}

func parseText(text []byte) (ast.Decl, *scanner.Error) {
	tree, err := parser.ParseFile(token.NewFileSet(), "", text, parser.SkipObjectResolution)
	var failure *scanner.Error
	if list := (scanner.ErrorList{}); errors.As(err, &list) && len(list) > 0 {
		failure = list[0]
	}
	if tree == nil || len(tree.Decls) == 0 {
		return nil, failure
	}
	if _, bad := tree.Decls[0].(*ast.BadDecl); bad {
		return nil, failure
	}
	return tree.Decls[0], failure
}

func syntaxError(chunk *source.Chunk, failure *scanner.Error) *finding.Finding {
	start, message := failure.Pos.Offset-len(packageClause), failure.Msg
	if at := openBackquote([]byte(chunk.Text), 0); at >= 0 && at < start {
		start, message = at, "raw string literal not terminated"
	}
	start = max(min(start, len(chunk.Text)-1), 0)
	at := source.Span{Chunk: chunk, Start: start, End: min(start+max(len(word(chunk.Text, start)), 1), len(chunk.Text))}
	problem := finding.Errorf(finding.SyntaxError, at, "this declaration does not parse (%s), so its model may be incomplete", message)
	return &problem
}

// repair blanks what is half typed, keeping every offset, until the declaration parses. The
// parser's own recovery loses the fields after a mistake.
func repair(text []byte, fallback ast.Decl) ast.Decl {
	for at := openBackquote(text, 0); at >= 0; at = openBackquote(text, at) {
		blankLine(text, at)
	}
	for range maxRepairs {
		tree, failure := parseText(text)
		if failure == nil {
			return tree
		}
		at := failure.Pos.Offset
		start := bytes.LastIndexByte(text[:min(at, len(text))], '\n') + 1
		// A line that stops at a dot or a bracket makes the parser stumble on the next one.
		if before := bytes.TrimRight(text[:start], " \t\r\n"); len(before) > 0 && bytes.IndexByte([]byte(".[(*,]"), before[len(before)-1]) >= 0 {
			if last := bytes.LastIndexByte(before, '\n') + 1; last > 0 && (before[len(before)-1] != ']' || bytes.HasSuffix(before, []byte("[]"))) {
				blankLine(text, last)
				continue
			}
		}
		switch {
		case at >= len(text):
			text = append(text, "\n}"...)
		case start == 0:
			return fallback
		default:
			blankLine(text, start)
		}
	}
	return fallback
}

// openBackquote returns the last backquote of the first line with an odd number of them, or -1.
func openBackquote(text []byte, from int) int {
	for line := range bytes.Lines(text[from:]) {
		if bytes.Count(line, []byte("`"))%2 == 1 {
			return from + bytes.LastIndexByte(line, '`')
		}
		from += len(line)
	}
	return -1
}

func blankLine(text []byte, at int) {
	for ; at < len(text) && text[at] != '\n'; at++ {
		text[at] = ' '
	}
}

// tooDeep returns the offset at which a declaration passes maxNesting, or -1.
func tooDeep(text string) int {
	if len(text) <= maxNesting {
		return -1
	}
	depth, run := 0, 0
	for l := newLexer(text); l.token != ""; l.next() {
		switch l.token {
		case "(", "{":
			depth++
		case "[":
			depth, run = depth+1, run+1
		case ")", "}", "]":
			depth--
		case "*", "chan":
			run++
		case ";", ",":
			run = 0
		}
		if depth > maxNesting || run > maxNesting {
			return l.at - 1
		}
	}
	return -1
}

// firstSyntaxError returns line:column: message, or "" when the file parses after all.
func firstSyntaxError(path, text string) string {
	_, err := parser.ParseFile(token.NewFileSet(), path, text, parser.SkipObjectResolution)
	if list := (scanner.ErrorList{}); errors.As(err, &list) && len(list) > 0 {
		return fmt.Sprintf("%d:%d: %s", list[0].Pos.Line, list[0].Pos.Column, list[0].Msg)
	}
	return ""
}
