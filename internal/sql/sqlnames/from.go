package sqlnames

import "github.com/ormls/ormls/internal/sql/sqltext"

// from reads tables and joins. A fragment may start with a join.
func (r *reader) from() {
	r.clause = From
	if !r.atJoin() && !r.peek(0).Is(",") {
		r.table()
	}
	for {
		switch {
		case r.take(","):
			r.table()
		case r.atJoin():
			for joinWords.has(r.peek(0)) {
				r.block.Merged = r.next().Is("natural") || r.block.Merged
			}
			r.table()
		case r.peek(0).Is("on") && !r.atClause():
			r.at++
			r.clause, r.unsure = Where, false
			first := len(r.block.Names)
			r.expression()
			for r.clause = From; first < len(r.block.Names); first++ {
				r.block.Names[first].Joined = len(r.block.Tables)
			}
		case r.peek(0).Is("using") && r.peek(1).Is("("):
			r.at++
			r.block.Merged = true
			r.enclosed(r.list)
		case indexHints.has(r.peek(0)) && (r.peek(1).Is("index") || r.peek(1).Is("key")), r.peek(0).Is("with") && r.peek(1).Is("("):
			for !r.closes() && !r.peek(0).Is("(") {
				r.at++
			}
			r.skip()
		default:
			return
		}
	}
}

// atJoin reports whether a join starts here, and not a function such as LEFT(name, 1).
func (r *reader) atJoin() bool {
	for i := 0; joinWords.has(r.peek(i)); i++ {
		if word := r.peek(i); word.Is("join") || word.Is("straight_join") || word.Is("apply") && i > 0 {
			return true
		}
	}
	return false
}

func (r *reader) table() {
	var table Table
	r.take("only")
	outer := r.block.Outer
	if r.peek(-1).Is("apply") || r.take("lateral") {
		outer = r.block
	}
	switch token := r.peek(0); {
	case r.closes():
		return
	case r.opensQuery():
		table.Query = r.subquery(outer)
		table.Opaque = table.Query == nil
	case token.Is("("):
		r.skip()
		table.Opaque = true
		// Anything but (?) may be joins in parentheses.
		r.block.Open = r.block.Open || !r.peek(-3).Is("(")
	case isName(token):
		if table = r.tableName(r.dotted()); r.peek(0).Is("(") {
			r.skip()
			r.take("with", "ordinality")
			table.Alias, table.Name, table.Opaque = table.Name, sqltext.Token{}, true
		}
	default:
		r.next()
		table.Opaque = true
	}
	if r.take("as") || isName(r.peek(0)) && !afterTable.has(r.peek(0)) && !r.atClause() && !r.atJoin() {
		if table.Alias = r.next(); r.peek(0).Is("(") {
			r.skip()
			table.Opaque = true
		}
	}
	unnamed := table.Opaque && table.Alias.Kind == 0
	r.block.Open = r.block.Open || unnamed || HasHole(table.Alias) || table.Alias.Kind != 0 && !isName(table.Alias)
	r.block.Tables = append(r.block.Tables, table)
}

func (r *reader) tableName(parts []sqltext.Token) Table {
	table := Table{Name: parts[len(parts)-1]}
	if len(parts) > 1 {
		table.Schema = parts[len(parts)-2]
	} else if common, ok := r.commonTable(table.Name); ok {
		table.Query, table.Opaque = common.Query, common.Opaque
		table.Alias, table.Name = table.Name, sqltext.Token{}
	}
	table.Opaque = table.Opaque || HasHole(table.Name) || HasHole(table.Schema)
	return table
}
