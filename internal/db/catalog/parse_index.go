package catalog

import (
	"strings"

	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// createIndex reads what follows CREATE.
func (b *Builder) createIndex(p sqltext.Phrase, statement string) *Table {
	index := &Index{SQL: statement}
	if !index.readClass(&p) {
		return nil
	}
	p.Take("concurrently")
	p.Take("if", "not", "exists")
	if !p.Starts("on") {
		_, index.Name = p.QualifiedName()
	}
	index.readMethod(&p)
	p.Take("on")
	table := b.Table(b.Name(p.QualifiedName()))
	if table != nil {
		index.readKeys(p)
		table.Indexes = append(table.Indexes, index)
	}
	return table
}

// readClass reads the words up to an index's name, and reports whether INDEX or KEY was among them.
func (x *Index) readClass(p *sqltext.Phrase) bool {
	x.Unique = p.Take("unique")
	if startsAny(*p, "fulltext", "spatial") {
		x.Method = strings.ToLower(p.Name())
	}
	return p.Take("index") || p.Take("key")
}

func (x *Index) readMethod(p *sqltext.Phrase) bool {
	found := p.Take("using")
	if found {
		x.SetMethod(p.Name())
	}
	return found
}

// SetMethod sets Method from any spelling.
func (x *Index) SetMethod(method string) {
	if method = strings.ToLower(method); method != "btree" {
		x.Method = method
	}
}

// readKeys reads the list of keys and all that follows it.
func (x *Index) readKeys(p sqltext.Phrase) {
	x.readMethod(&p)
	x.Keys = keys(p.Group())
	var options []string
	for !p.Empty() {
		if p.Take("where") {
			x.Where = p.Unwrapped().String()
			break
		}
		if !x.readMethod(&p) {
			options = append(options, p.Next().String())
		}
	}
	x.Options = strings.Join(options, " ")
}

func keys(list sqltext.Phrase) []Key {
	var all []Key
	for _, p := range list.Split(",") {
		first, last := p.TakeLast("nulls", "first"), p.TakeLast("nulls", "last")
		p.TakeLast("asc")
		key := Key{Descending: p.TakeLast("desc")}
		key.NullsMoved = first && !key.Descending || last && key.Descending
		key.SetSubject(subject(&p))
		key.Modifier = p.String()
		all = append(all, key)
	}
	return all
}

// subject removes a key's column or expression, and leaves its modifiers.
func subject(p *sqltext.Phrase) sqltext.Phrase {
	if p.Dialect == dialect.SQLite {
		return p.Until(func(rest sqltext.Phrase) bool { return rest.Starts("collate") && len(rest.Tokens) == 2 })
	}
	start := *p
	if p.Starts("(") {
		return p.Next()
	}
	p.QualifiedName()
	if rest := *p; p.Dialect == dialect.PostgreSQL || rest.Group().Peek().Kind != sqltext.Number { // else a prefix length
		p.Group()
	}
	return start.Before(*p)
}

// SetSubject sets Column or Expression.
func (k *Key) SetSubject(p sqltext.Phrase) {
	if p = p.Unwrapped(); len(p.Tokens) == 1 && p.Peek().Kind != sqltext.Number {
		k.Column = p.Name()
	} else {
		k.Expression = p.String()
	}
}
