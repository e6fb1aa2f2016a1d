package loader

import (
	"go/token"
	"strconv"
	"strings"
)

// A lexer yields the words, literals and punctuation of a declaration. A line end that ends a statement
// comes as ";", and the end of the text as "".
type lexer struct {
	text  string
	at    int
	token string
}

func newLexer(text string) *lexer {
	l := &lexer{text: text}
	l.next()
	return l
}

// next returns the current token and moves on.
func (l *lexer) next() string {
	current := l.token
	number := current == "." && l.at > 1 && '0' <= l.text[l.at-2] && l.text[l.at-2] <= '9' // as in 1.
	for l.token = ""; l.at < len(l.text); {
		start := l.at
		l.at++
		switch c := l.text[start]; {
		case c == ' ' || c == '\t' || c == '\r':
			continue
		case c == '\n' && current != "" && !endsStatement(current) && !number:
			continue
		case c == '\n':
			l.token = ";"
			return current
		case isWordByte(c):
			l.at = start + len(word(l.text, start))
		case c == '"' || c == '\'' || c == '`':
			l.at = max(literalEnd(l.text, start), l.at)
		case c == '/' && commentEnd(l.text, start) > start:
			if l.at = commentEnd(l.text, start); !strings.Contains(l.text[start:l.at], "\n") || !endsStatement(current) {
				continue
			}
			l.token = ";"
			return current
		}
		l.token = l.text[start:l.at]
		break
	}
	return current
}

func (l *lexer) accept(token string) bool {
	if l.token != token {
		return false
	}
	l.next()
	return true
}

func (l *lexer) atWord() bool { return l.token != "" && isWordByte(l.token[0]) }

func (l *lexer) atString() bool { return l.token != "" && (l.token[0] == '"' || l.token[0] == '`') }

// skip moves past one token, or past a whole bracketed group.
func (l *lexer) skip() {
	for depth := 0; l.token != ""; {
		switch l.next() {
		case "(", "[", "{":
			depth++
		case ")", "]", "}":
			depth--
		}
		if depth <= 0 {
			return
		}
	}
}

// eachSpec calls visit at the start of each spec of an import, const, type or var declaration.
func eachSpec(text string, visit func(*lexer)) {
	l := newLexer(text)
	l.next()
	if !l.accept("(") {
		visit(l)
		return
	}
	for l.token != "" {
		if l.accept(";") {
			continue
		}
		visit(l)
		for l.token != ";" && l.token != "" {
			l.skip()
		}
	}
}

// An importSpec is one import. Its name is empty unless the file gives one.
type importSpec struct{ name, path string }

func importsOf(text string) []importSpec {
	var specs []importSpec
	eachSpec(text, func(l *lexer) {
		var name string
		if l.atWord() || l.token == "." {
			name = l.next()
		}
		if path, err := strconv.Unquote(l.token); err == nil && name != "_" {
			specs = append(specs, importSpec{strings.Clone(name), strings.Clone(path)})
		}
	})
	return specs
}

// declaredNames returns the names that a declaration gives, and a method's receiver type.
func declaredNames(kind token.Token, text string) (names []string, receiver string) {
	if kind != token.FUNC {
		eachSpec(text, func(l *lexer) {
			for more := true; more && l.atWord(); more = l.accept(",") {
				names = append(names, l.next())
			}
		})
		return names, ""
	}
	l := newLexer(text)
	l.next()
	if l.accept("(") {
		for depth := 1; l.token != "" && depth > 0; {
			switch {
			case l.accept("("):
				depth++
			case l.accept(")"):
				depth--
			case l.atWord():
				receiver = l.next()
			default:
				l.skip()
			}
		}
	}
	if l.atWord() {
		names = []string{l.token}
	}
	return names, receiver
}

// aliasedName returns T if a declaration has "alias = T" or "alias = *T", or else "".
func aliasedName(text, alias string) (name string) {
	eachSpec(text, func(l *lexer) {
		if l.accept(alias) && l.accept("=") {
			if qualifier, target, ok := l.loneType(); ok && qualifier == "" {
				name = target
			}
		}
	})
	return name
}

// An embedding says that a type embeds another, or is defined as one.
type embedding struct{ outer, qualifier, inner string }

// embeddingsOf lists the embeddings of a type declaration. It may list a few that are none.
func embeddingsOf(text string) []embedding {
	var found []embedding
	eachSpec(text, func(l *lexer) {
		outer := l.next()
		if l.token == "[" {
			l.skip()
		}
		l.accept("=")
		for depth := 0; l.token != ""; {
			if qualifier, inner, ok := l.loneType(); ok {
				found = append(found, embedding{strings.Clone(outer), strings.Clone(qualifier), strings.Clone(inner)})
			}
			for last := ""; last != "{" && last != ";"; last = l.next() {
				switch {
				case l.token == "" || l.token == ";" && depth <= 0:
					return
				case l.token == "{":
					depth++
				case l.token == "}":
					depth--
				}
			}
		}
	})
	return found
}

// loneType reads *pkg.T[…], and succeeds if nothing but a tag follows it.
func (l *lexer) loneType() (qualifier, name string, ok bool) {
	l.accept("*")
	if !l.atWord() {
		return "", "", false
	}
	if name = l.next(); l.accept(".") && l.atWord() {
		qualifier, name = name, l.next()
	}
	if l.token == "[" {
		l.skip()
	}
	return qualifier, name, l.token == ";" || l.token == "}" || l.token == "" || l.atString()
}

// wordsOf returns the identifiers, keywords and numbers of a declaration.
func wordsOf(text string) []string {
	var words []string
	for l := newLexer(text); l.token != ""; l.next() {
		if l.atWord() {
			words = append(words, l.token)
		}
	}
	return words
}
