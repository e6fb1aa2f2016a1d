package loader

import (
	"go/token"
	"strings"
)

// An extent is where one top-level declaration lies in a file.
type extent struct {
	kind       token.Token // PACKAGE, IMPORT, CONST, TYPE, VAR or FUNC; ILLEGAL for anything else
	start, end int
	body       int  // the last brace that opens at the top level; 0 when there is none
	broken     bool // its brackets or quotes do not close
}

// maxRecoveries bounds the scans that run to the end of a broken file.
const maxRecoveries = 16

// skim cuts a file into its top-level declarations. It is several times faster than parsing, and
// it keeps a half-typed declaration from swallowing the ones after it.
func skim(text string) []extent {
	var extents []extent
	recoveries := 0
	for at := skipBlank(text, len(text)-len(strings.TrimPrefix(text, "\uFEFF"))); at < len(text); {
		e := extent{kind: declarationKind(word(text, at)), start: at, broken: true}
		if recoveries < maxRecoveries {
			e.end, e.body, e.broken = declarationEnd(text, at)
		}
		if e.broken {
			recoveries++
			e.end, e.body = nextDeclaration(text, at), 0
		}
		extents = append(extents, e)
		at = skipBlank(text, max(e.end, at+1))
	}
	return extents
}

func declarationKind(keyword string) token.Token {
	switch kind := token.Lookup(keyword); kind {
	case token.PACKAGE, token.IMPORT, token.CONST, token.TYPE, token.VAR, token.FUNC:
		return kind
	}
	return token.ILLEGAL
}

// significant has the bytes that matter inside brackets.
var significant = func() (table [256]bool) {
	for _, c := range "(){}[]\"'`/" {
		table[c] = true
	}
	return table
}()

// declarationEnd finds where Go would put the semicolon that ends a declaration.
func declarationEnd(text string, at int) (end, body int, broken bool) {
	depth, outermost := 0, byte(0)
	for end = at; at < len(text); {
		for depth > 0 && at < len(text)-1 && !significant[text[at]] {
			at++
		}
		c := text[at]
		next := at + 1
		switch c {
		case '(', '[', '{':
			if depth == 0 {
				if outermost = c; c == '{' {
					body = at
				}
			}
			depth++
		case ')', ']', '}':
			if depth--; depth < 0 || depth == 0 && c-outermost > 2 { // a closing bracket is one or two after its opening one
				return 0, 0, true
			}
		case '"', '\'', '`':
			if next = literalEnd(text, at); next < 0 {
				return 0, 0, true
			}
		case '/':
			if after := commentEnd(text, at); after > at {
				if depth == 0 && strings.Contains(text[at:after], "\n") && endsStatement(text[:end]) {
					return end, body, false
				}
				at = after
				continue
			}
		case ';', '\n':
			if depth == 0 && (c == ';' || endsStatement(text[:end]) || startsDeclaration(text, next)) {
				return end, body, false
			}
			fallthrough
		case ' ', '\t', '\r':
			at++
			continue
		}
		at, end = next, next
	}
	return end, body, depth > 0
}

// endsStatement reports whether a line end after some code is a semicolon. No declaration ends in a keyword.
func endsStatement(code string) bool {
	start := len(code)
	for start > 0 && isWordByte(code[start-1]) {
		start--
	}
	if start < len(code) {
		return !token.IsKeyword(code[start:])
	}
	return code != "" && strings.IndexByte(")]}\"'`", code[len(code)-1]) >= 0
}

// literalEnd returns the offset after a string or rune literal. Only a raw string can fail to end.
func literalEnd(text string, at int) int {
	quote := text[at]
	if quote == '`' {
		if i := strings.IndexByte(text[at+1:], '`'); i >= 0 {
			return at + i + 2
		}
		return -1
	}
	for at++; at < len(text) && text[at] != '\n'; at++ {
		if text[at] == quote {
			return at + 1
		}
		if text[at] == '\\' && at+1 < len(text) {
			at++
		}
	}
	return at
}

// commentEnd returns the offset after the comment that starts at an offset, or that offset.
func commentEnd(text string, at int) int {
	switch rest := text[at:]; {
	case strings.HasPrefix(rest, "//"):
		if i := strings.IndexByte(rest, '\n'); i >= 0 {
			return at + i
		}
		return len(text)
	case strings.HasPrefix(rest, "/*"):
		if i := strings.Index(rest[2:], "*/"); i >= 0 {
			return at + i + 4
		}
		return len(text)
	}
	return at
}

// nextDeclaration goes by layout alone: a declaration lasts until a line starts with a keyword.
func nextDeclaration(text string, at int) int {
	for start := at; ; {
		i := strings.IndexByte(text[at:], '\n')
		if i < 0 {
			return len(text)
		}
		if at += i + 1; startsDeclaration(text, at) {
			return start + len(strings.TrimRight(text[start:at], "\r\n"))
		}
	}
}

func startsDeclaration(text string, at int) bool {
	return declarationKind(word(text, at)) != token.ILLEGAL
}

func skipBlank(text string, at int) int {
	for at < len(text) {
		switch text[at] {
		case ' ', '\t', '\r', '\n', ';':
			at++
		default:
			after := commentEnd(text, at)
			if after == at {
				return at
			}
			at = after
		}
	}
	return at
}

func isWordByte(c byte) bool {
	return 'a' <= c|0x20 && c|0x20 <= 'z' || '0' <= c && c <= '9' || c == '_' || c >= 0x80
}

func word(text string, at int) string {
	end := at
	for end < len(text) && isWordByte(text[end]) {
		end++
	}
	return text[at:end]
}
