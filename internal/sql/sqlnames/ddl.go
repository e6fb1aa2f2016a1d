package sqlnames

import (
	"strings"

	"github.com/ormls/ormls/internal/sql/sqltext"
)

// A Definition is what one CREATE or ALTER statement may do to a table. It errs on the side of more
// columns, so that no name which the table has is taken for a mistake.
type Definition struct {
	Table   string   // in lower case, without its schema; empty when only running could tell
	Words   []string // in lower case: every word that may name one of its columns
	Creates bool
	Unique  bool   // it may add a primary key or a unique index
	Open    bool   // it has columns that the statement does not name, as a view has
	Becomes string // the table's new name
}

var (
	createModifiers = words("or replace temp temporary unlogged global local virtual materialized foreign unique clustered nonclustered")
	nameModifiers   = words("if not exists only concurrently")
	columnCopiers   = words("select inherits execute")
	keyWords        = words("unique primary exclude")
)

// Definitions returns what the statements of a script do to tables.
func Definitions(script string) []Definition {
	r := &reader{tokens: sqltext.Tokens(script)}
	var all []Definition
	for !r.done() {
		switch token := r.next(); {
		case token.Kind == sqltext.String && token.Text[0] == '$' && len(token.Text) > 2:
			// The body of a DO block or a function.
			_, body, _ := strings.Cut(token.Text[1:], "$")
			all = append(all, Definitions(strings.ReplaceAll(body, "$", " "))...)
		case token.Is("create"), token.Is("alter"):
			if d, ok := r.definition(token.Is("create")); ok {
				all = append(all, d)
			}
		}
	}
	return all
}

func (r *reader) definition(creates bool) (d Definition, ok bool) {
	for createModifiers.has(r.peek(0)) {
		d.Unique = r.next().Is("unique") || d.Unique
	}
	switch {
	case r.take("table"):
		d.Creates = creates
	case r.take("view"):
		d.Creates, d.Open = true, true
	case d.Unique && r.take("index"):
		for !r.closes() && !r.take("on") {
			r.at++
		}
	default:
		return d, false
	}
	r.skipAny(nameModifiers)
	d.Table = r.definedName()
	d.Open = d.Open || d.Creates && (!r.peek(0).Is("(") || r.peek(1).Is("like"))
	for !r.done() && !r.peek(0).Is(";") && !r.atDefinition() {
		if r.take("rename", "to") {
			d.Becomes = r.definedName()
			continue
		}
		token := r.next()
		d.Unique = d.Unique || keyWords.has(token)
		d.Open = d.Open || columnCopiers.has(token) || isUnknown(token) && startsColumn(r.peek(-2))
		if isName(token) {
			d.Words = append(d.Words, strings.ToLower(token.Name()))
		}
	}
	return d, true
}

// atDefinition is for scripts with no semicolons.
func (r *reader) atDefinition() bool {
	return r.peek(0).Is("create") || r.peek(0).Is("alter") && r.peek(1).Is("table")
}

func (r *reader) definedName() string {
	if !isName(r.peek(0)) {
		return ""
	}
	parts := r.dotted()
	name := parts[len(parts)-1]
	if isUnknown(name) || isUnknown(r.peek(0)) && r.peek(0).Start == name.End {
		return ""
	}
	return strings.ToLower(name.Name())
}

// isUnknown reports whether a token is, or has, a placeholder of fmt, of a template or of a driver.
func isUnknown(t sqltext.Token) bool {
	return t.Kind == sqltext.Parameter || t.Kind != sqltext.String && strings.ContainsAny(t.Text, "%{"+Hole)
}

func startsColumn(t sqltext.Token) bool {
	return t.Is("add") || t.Is("column") || t.Is("exists") || t.Is("to") || t.Is(",")
}
