package catalog

import (
	"strings"

	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// NullsNotDistinct is the option that a unique constraint has before its keys, and an index after them.
const NullsNotDistinct = "NULLS NOT DISTINCT"

// createIndex reads what follows CREATE.
func (b *Builder) createIndex(p sqltext.Phrase) *Table {
	index := &Index{}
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
	if b.Dialect == dialect.PostgreSQL {
		p.Take("only")
	}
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
	if startsAny(*p, "fulltext", "spatial", "vector") {
		x.Method = strings.ToLower(p.Name())
	}
	return p.Take("index") || p.Take("key")
}

func (x *Index) readMethod(p *sqltext.Phrase) bool {
	found := p.Take("using")
	if found {
		x.Method = strings.TrimPrefix(strings.ToLower(p.Name()), "btree")
	}
	return found
}

// readKeys reads the list of keys and all that follows it.
func (x *Index) readKeys(p sqltext.Phrase) {
	x.readMethod(&p)
	x.Keys = keys(p.Group())
	for !p.Empty() {
		if p.Take("where") {
			x.Where = p.Unwrapped().String()
			break
		}
		if startsAny(p, "invisible", "ignored") {
			x.Off = strings.ToUpper(p.Name())
		} else if !x.readMethod(&p) {
			x.Options = source.Words(x.Options, p.Next().String())
		}
	}
}

func keys(list sqltext.Phrase) []Key {
	var all []Key
	for _, p := range list.Split(",") {
		first, last := p.TakeLast("nulls", "first"), p.TakeLast("nulls", "last")
		p.TakeLast("asc")
		key := Key{Descending: p.TakeLast("desc")}
		key.NullsMoved = first && !key.Descending || last && key.Descending
		key.setSubject(subject(&p))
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

// setSubject sets Column or Expression.
func (k *Key) setSubject(p sqltext.Phrase) {
	if p = p.Unwrapped(); len(p.Tokens) == 1 && p.Peek().Kind != sqltext.Number {
		k.Column = p.Name()
	} else {
		k.Expression = p.String()
	}
}
