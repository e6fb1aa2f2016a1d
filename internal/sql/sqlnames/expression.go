package sqlnames

import "github.com/ormls/ormls/internal/sql/sqltext"

// list reads expressions with commas between them.
func (r *reader) list() {
	for unsure := r.unsure; ; r.unsure = unsure {
		if r.expression(); !r.take(",") {
			return
		}
	}
}

// expression reads operands and operators in turn, up to a comma or the next clause. It returns the
// alias that ends it, if there is one.
func (r *reader) expression() (alias sqltext.Token) {
	for wantsOperand := true; !r.closes() && !r.peek(0).Is(","); {
		switch {
		case wantsOperand && !r.misplacedKeyword() && (r.atClause() || r.atJoin()):
			return alias
		case wantsOperand:
			wantsOperand = !r.operand()
		case r.atClause() || r.atJoin():
			return alias
		case r.clause == Select && r.atAlias():
			r.take("as")
			alias = r.next()
		default:
			wantsOperand = r.operator()
		}
	}
	return alias
}

func (r *reader) atAlias() bool {
	token, after := r.peek(0), r.peek(1)
	if token.Is("as") {
		return true
	}
	ends := after.Kind == 0 || after.Is(",") || after.Is(")") || after.Is(";") || clauseWords.has(after)
	return ends && (isName(token) && !suffixes.has(token) || token.Kind == sqltext.String)
}

// atClause reports whether the words that come next start a clause.
func (r *reader) atClause() bool {
	switch token, after := r.peek(0), r.peek(1); {
	case token.Is("group"), token.Is("order"):
		return after.Is("by")
	case token.Is("on"):
		return after.Is("conflict") || after.Is("duplicate")
	default:
		return clauseWords.has(token)
	}
}

// misplacedKeyword reports whether the word that comes next is used as a column, whatever it is.
func (r *reader) misplacedKeyword() bool {
	token, after := r.peek(0), r.peek(1)
	if token.Kind != sqltext.Word {
		return false
	}
	switch {
	case comparesNext(after), after.Is("."), after.Is("not") && comparisons.has(r.peek(2)):
		return true
	case token.Is("default"):
		return r.clause == Order || r.clause == Group || r.clause == Select // elsewhere it may be the value
	case after.Is("+"), after.Is("-"), after.Is("*"), after.Is("/"), after.Is("||"), after.Is("::"):
		return !prefixes.has(token) && !token.Is("interval") && !token.Is("select")
	}
	ends := after.Kind == 0 || after.Is(",") || after.Is(")") || after.Is("asc") || after.Is("desc") || after.Is("and") || after.Is("or")
	return ends || after.Is("from") && r.clause == Select
}

// operand reads what stands where a value is due. It reports false after a prefix, which leaves one due.
func (r *reader) operand() (complete bool) {
	switch token, after := r.peek(0), r.peek(1); {
	case r.opensQuery():
		r.subquery(r.block)
	case token.Is("("), token.Is("["):
		r.enclosed(r.arguments)
	case token.Kind == sqltext.Symbol:
		// @@name is a setting in MySQL, and {name} a placeholder of some library.
		r.unsure = r.unsure || !token.Is("-") && !token.Is("+") && !token.Is("*") && !token.Is("!")
		return r.next().Is("*")
	case !isName(token):
		// Bun's ?name, and a field of a parameter.
		if r.at++; token.Kind == sqltext.Parameter && after.Start == token.End && (isName(after) || after.Is(".")) {
			r.take(".")
			r.next()
		}
	case token.Is("interval") && !r.misplacedKeyword():
		r.interval()
	case token.Is("case") && after.Is("when"):
		r.at += 2
		return false
	case prefixes.has(token) && (!r.misplacedKeyword() || token.Is("not")):
		r.at++
		return false
	case token.Kind == sqltext.Word && after.Kind == sqltext.String && (r.clause != Select || !r.peek(2).Is(",")):
		r.at += 2 // DATE '2001-01-01'
	case token.Is("array") && (after.Is("[") || after.Kind == sqltext.Quoted):
		r.at++
		return false
	default:
		r.name()
	}
	return true
}

func (r *reader) interval() {
	if r.at++; r.closes() {
		return
	}
	r.unsure = true
	for r.take("-") || r.take("+") {
	}
	if r.peek(0).Is("(") {
		r.enclosed(r.arguments)
	} else {
		r.next()
	}
	if timeUnits.has(r.peek(0)) {
		r.skipAny(timeUnits)
		r.unsure = false
	} else if r.peek(-1).Kind == sqltext.String {
		r.unsure = false
	}
}

// name reads a column, a keyword that is a value, or a call.
func (r *reader) name() {
	misplaced, parts := r.misplacedKeyword(), r.dotted()
	last := parts[len(parts)-1]
	if r.peek(0).Is("(") {
		r.call(last)
		return
	}
	name := Name{Column: last, Clause: r.clause, Certain: !r.unsure && !r.peek(0).Is("=>") && !r.peek(0).Is(":")}
	switch {
	case len(parts) > 3:
		return
	case len(parts) > 2:
		name.Schema, name.Table = parts[len(parts)-3], parts[len(parts)-2]
	case len(parts) > 1:
		name.Table = parts[0]
	case HasHole(last):
		// It may open a subquery, or end with half of a name.
		r.unsure = r.unsure || isName(r.peek(0)) && !infixes.has(r.peek(0)) && !suffixes.has(r.peek(0))
		return
	case values.has(last):
		return
	case keywords.has(last) || clauseWords.has(last) || prefixes.has(last):
		name.Certain, name.Keyword = false, name.Certain && misplaced
	case r.clause != Select && r.peek(0).Kind == sqltext.Word && !followsOperand(r.peek(0)):
		name.Certain = false
	}
	r.block.Names = append(r.block.Names, name)
}

func followsOperand(t sqltext.Token) bool {
	return HasHole(t) || infixes.has(t) || suffixes.has(t) || clauseWords.has(t) || joinWords.has(t) || otherOperators.has(t)
}

func (r *reader) call(function sqltext.Token) {
	if r.opensQuery() {
		r.subquery(r.block)
		return
	}
	r.enclosed(func() {
		switch {
		case function.Is("extract") && r.peek(1).Is("from"), unitTakers.has(function) && r.peek(1).Is(",") && isUnit(r.peek(0)):
			r.at += 2
		case typeTakers.has(function), HasHole(function):
			r.unsure = true
		}
		r.arguments()
	})
}

func isUnit(t sqltext.Token) bool { return timeUnits.has(t) || len(t.Text) <= len("isowk") }

// arguments reads what is between parentheses, where FROM, FOR and ORDER BY only separate values.
func (r *reader) arguments() {
	if r.clause == Select {
		r.clause = Where // it has no aliases
		defer r.relabel(len(r.block.Names), Select)
	}
	r.take("partition", "by")
	for r.list(); !r.closes(); r.list() {
		if !r.take("order", "by") && !r.take("where") && !r.take("from") && !r.take("for") {
			// A query that starts with a parenthesis or a hole.
			r.inner(r.block, r.giveUp)
			return
		}
		r.unsure = r.unsure || HasHole(r.peek(-2))
	}
}

func (r *reader) relabel(first int, clause Clause) {
	for i := first; i < len(r.block.Names); i++ {
		r.block.Names[i].Clause = clause
	}
}

// operator reads what follows an operand, and reports whether another is due.
func (r *reader) operator() (wantsOperand bool) {
	switch token := r.peek(0); {
	case token.Is("("), token.Is("["):
		r.enclosed(r.arguments)
	case r.take("::"), r.take("as"):
		r.typeName()
	case r.take("."):
		r.next() // a field of a composite value
	case token.Kind == sqltext.Symbol, token.Kind == sqltext.Parameter:
		// PostgreSQL's ?| and ?& come as two tokens.
		if r.at++; token.Kind == sqltext.Parameter && r.peek(0).Kind == sqltext.Symbol && r.peek(0).Start == token.End && !r.closes() {
			r.at++
		}
		r.unsure = r.unsure || token.Is("#") || token.Is(":")
		return true
	case r.take("is"):
		r.take("not")
		if r.take("distinct", "from") || !predicates.has(r.peek(0)) {
			return true
		}
		r.skipAny(predicates)
	case r.take("collate"):
		r.dotted()
	case r.take("over"):
		r.window()
	case r.take("at", "time", "zone"), r.take("similar", "to"), r.take("member", "of"), r.take("sounds", "like"):
		return true
	case r.take("within", "group"), r.take("with", "rollup"), r.take("filter"), r.take("not"):
	case r.take("in", "boolean", "mode"), r.take("in", "natural", "language", "mode"):
	case suffixes.has(token):
		r.at++
	case infixes.has(token):
		r.at++
		return true
	default:
		r.at++
		r.unsure = true
		return HasHole(token)
	}
	return false
}

func (r *reader) typeName() {
	if isName(r.peek(0)) {
		r.dotted()
	}
	for r.skipAny(typeWords); r.peek(0).Is("(") || r.take("[", "]"); r.skipAny(typeWords) {
		if r.peek(0).Is("(") {
			r.skip()
		}
	}
}

func (r *reader) window() {
	if !r.peek(0).Is("(") {
		r.next()
		return
	}
	r.enclosed(func() {
		// It may start with the name of another window, or with a frame.
		r.unsure = r.unsure || !r.peek(1).Is("by")
		r.arguments()
	})
}

// comparesNext reports whether a token is an operator that compares what precedes it.
func comparesNext(t sqltext.Token) bool {
	if t.Kind == sqltext.Symbol {
		return t.Text[0] == '=' || t.Text[0] == '<' || t.Text[0] == '>' || t.Text == "!="
	}
	return comparisons.has(t)
}
