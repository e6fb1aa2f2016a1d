package loader

import (
	"go/scanner"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/sql/sqlnames"
)

// definitionWords are in every statement that creates or alters a table, a view or a unique index.
var definitionWords = []string{"TABLE", "VIEW", "UNIQUE", "te table", "er table", "e view", "que index"}

// mayDefine reports whether text has one of them other than in a constant's name, such as RAW_TABLE.
func mayDefine(text string) bool {
	return slices.ContainsFunc(definitionWords, func(word string) bool {
		for before, after, found := strings.Cut(text, word); found; before, after, found = strings.Cut(after, word) {
			if !strings.HasSuffix(before, "_") && !strings.HasPrefix(after, "_") {
				return true
			}
		}
		return false
	})
}

func isSQLFile(name string) bool { return strings.HasSuffix(name, ".sql") }

// sqlFiles returns the scripts among a directory's entries.
func sqlFiles(dir string, entries []fs.DirEntry) (scripts []*program.Script) {
	for _, entry := range entries {
		if !entry.IsDir() && isSQLFile(entry.Name()) {
			path := filepath.Join(dir, entry.Name())
			scripts = append(scripts, &program.Script{Definitions: sync.OnceValue(func() []sqlnames.Definition {
				text, _ := readFile(path) // one that cannot be read defines nothing
				return sqlnames.Definitions(text)
			})})
		}
	}
	return scripts
}

// A goScript is the SQL in the strings of one Go file.
type goScript struct {
	*program.Script
	sql string
}

// scriptIn returns the script of a Go file, which is that of its earlier version while the SQL is the same.
func scriptIn(text string, extents []extent, earlier *file) goScript {
	if !mayDefine(text) {
		return goScript{}
	}
	var statements []string
	for _, e := range extents {
		if declaration := text[e.start:e.end]; mayDefine(declaration) {
			statements = append(statements, slices.DeleteFunc(joinedStrings(declaration), func(s string) bool { return !mayDefine(s) })...)
		}
	}
	sql := strings.Join(statements, "\n;")
	switch {
	case sql == "":
		return goScript{}
	case earlier != nil && earlier.script.sql == sql:
		return earlier.script
	}
	return goScript{&program.Script{Definitions: sync.OnceValue(func() (all []sqlnames.Definition) {
		for _, statement := range statements {
			all = append(all, sqlnames.Definitions(statement)...)
		}
		return all
	})}, sql}
}

// joinedStrings returns the string literals of Go source, with those that + joins as one and a hole
// for any other operand.
func joinedStrings(text string) (all []string) {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(text)), []byte(text), nil, 0)
	var joined strings.Builder
	for depth, last := 0, token.ILLEGAL; last != token.EOF; {
		_, kind, literal := s.Scan()
		switch {
		case kind == token.STRING && depth == 0:
			value, _ := strconv.Unquote(literal)
			joined.WriteString(value)
		case joined.Len() == 0:
		case kind == token.LPAREN || kind == token.LBRACK:
			depth++
		case depth > 0 && kind != token.EOF:
			if kind == token.RPAREN || kind == token.RBRACK {
				depth--
			}
		case kind == token.IDENT && last == token.ADD:
			joined.WriteString(sqlnames.Hole)
		case kind != token.ADD && kind != token.IDENT && kind != token.PERIOD:
			all = append(all, joined.String())
			joined.Reset()
		}
		last = kind
	}
	return all
}

// attachScripts gives the program the workspace's scripts, and keeps it if it has them.
func (l *Loader) attachScripts() {
	var scripts []*program.Script
	for _, d := range l.workspace {
		scripts = append(scripts, d.scripts...)
		for _, f := range d.files {
			if f.script.Script != nil {
				scripts = append(scripts, f.script.Script)
			}
		}
	}
	if !slices.Equal(scripts, l.program.Scripts) {
		l.program = l.program.WithScripts(scripts)
	}
}
