// Package suppress reads //ormls:ignore comments, and drops the findings that they name.
package suppress

import (
	"go/scanner"
	"go/token"
	"iter"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/source"
)

const prefix = namespace + "ignore"

// A directive is one //ormls:ignore comment.
type directive struct {
	start, end int // offsets in the file
	codes      []code
	line       int // the one that it is about, from 0
	lastLine   int // of the type that starts there, or of a raw string that does; else line
	reach      int // the greatest lastLine up to this directive
}

type code struct {
	name       string
	start, end int
}

// A lexeme is a token with its place.
type lexeme struct {
	kind   token.Token
	text   string
	offset int
	line   int
}

// lexemes yields a file's tokens and comments, whether or not it parses.
func lexemes(file *source.File) iter.Seq[lexeme] {
	return func(yield func(lexeme) bool) {
		var s scanner.Scanner
		positions := token.NewFileSet().AddFile("", -1, len(file.Text))
		s.Init(positions, []byte(file.Text), nil, scanner.ScanComments)
		for {
			pos, kind, text := s.Scan()
			line, _ := file.Position(positions.Offset(pos))
			if kind == token.EOF || !yield(lexeme{kind, text, positions.Offset(pos), line}) {
				return
			}
		}
	}
}

// scan finds the directives of a file. One after code is about its own line, and one on a line of
// its own is about the next line of code, unless a blank line comes first.
func scan(file *source.File) []directive {
	var directives []directive
	var types typeLines
	stringEnds := map[int]int{} // the last line of each raw string that has several, by its first
	waiting, codeLine, commentLine := 0, -1, -1
	for w := range lexemes(file) {
		if w.kind == token.SEMICOLON && w.text == "\n" {
			types.see(w)
			continue
		}
		if w.line > commentLine+1 {
			waiting = len(directives)
		}
		if w.kind != token.COMMENT {
			types.see(w)
			for ; waiting < len(directives); waiting++ {
				directives[waiting].line = w.line
			}
			if codeLine = w.line + strings.Count(w.text, "\n"); codeLine > w.line {
				stringEnds[w.line] = codeLine
			}
			continue
		}
		commentLine = w.line + strings.Count(w.text, "\n")
		if d, ok := parse(w); ok {
			if directives = append(directives, d); w.line == codeLine {
				waiting = len(directives)
			}
		}
	}
	slices.SortStableFunc(directives, func(a, b directive) int { return a.line - b.line })
	reach := 0
	for i := range directives {
		d := &directives[i]
		d.lastLine = max(d.line, types.last[d.line], stringEnds[d.line])
		reach = max(reach, d.lastLine)
		d.reach = reach
	}
	return directives
}

// parse reads a directive that is a whole comment, or that follows other text in one.
func parse(comment lexeme) (directive, bool) {
	at := strings.Index(comment.text, prefix)
	// Documentation shows examples after a tab.
	if at < 0 || !strings.HasPrefix(comment.text, "//") || at > 0 && (comment.text[at-1] != ' ' || comment.text[2] == '\t') {
		return directive{}, false
	}
	text, at, start := comment.text, at+len(prefix), comment.offset+at
	if at < len(text) && text[at] != ' ' && text[at] != '\t' {
		return directive{}, false
	}
	d := directive{start: start, end: comment.offset + len(strings.TrimRight(text, " \t")), line: comment.line}
	for more := true; more; at++ {
		at = len(text) - len(strings.TrimLeft(text[at:], " \t"))
		name := text[at:]
		if end := strings.IndexAny(name, ", \t"); end >= 0 {
			name = name[:end]
		}
		if name == "" || strings.HasPrefix(name, "//") {
			break
		}
		d.codes = append(d.codes, code{name, comment.offset + at, comment.offset + at + len(name)})
		at += len(name)
		more = strings.HasPrefix(text[at:], ",")
	}
	return d, true
}

// typeLines follows the tokens of a file to learn on which line each type declaration ends.
type typeLines struct {
	last     map[int]int // by first line
	depth    int
	previous token.Token
	open     []openType
}

type openType struct {
	line, depth int
	group       bool // type ( … )
}

func (t *typeLines) see(w lexeme) {
	switch w.kind {
	case token.LPAREN, token.LBRACE, token.LBRACK:
		if t.previous == token.TYPE {
			t.open[len(t.open)-1].group = true
		}
		t.depth++
	case token.RPAREN, token.RBRACE, token.RBRACK:
		t.depth--
		t.close(t.depth+1, w.line)
	case token.SEMICOLON:
		t.close(t.depth, w.line)
	case token.TYPE:
		t.open = append(t.open, openType{line: w.line, depth: t.depth})
	case token.IDENT:
		if n := len(t.open); n > 0 && t.open[n-1].group && t.open[n-1].depth+1 == t.depth {
			t.open = append(t.open, openType{line: w.line, depth: t.depth})
		}
	}
	t.previous = w.kind
}

// close ends the declarations that started at a depth or deeper.
func (t *typeLines) close(depth, line int) {
	for n := len(t.open); n > 0 && t.open[n-1].depth >= depth; n-- {
		if t.last == nil {
			t.last = map[int]int{}
		}
		t.last[t.open[n-1].line], t.open = line, t.open[:n-1]
	}
}

// commentableLine returns the line of an offset, or the first line of the raw string that holds it.
func commentableLine(file *source.File, offset int) int {
	line, _ := file.Position(offset)
	for w := range lexemes(file) {
		if w.line >= line {
			break
		}
		if w.line+strings.Count(w.text, "\n") >= line && w.kind != token.SEMICOLON {
			return w.line
		}
	}
	return line
}
