package sqlnames

import (
	"slices"

	"github.com/ormls/ormls/internal/sql/sqltext"
)

func (r *reader) statements() {
	for !r.done() {
		r.common = nil
		r.inner(nil, r.statement)
		if !r.done() && !r.take(";") {
			r.broken = true
			return
		}
	}
}

func (r *reader) statement() {
	if r.take("with") {
		r.commonTables()
	}
	switch {
	case r.take("select"):
		r.clauses(Select)
	case r.take("insert"), r.take("replace"):
		r.insert()
	case r.take("update"):
		r.skipAny(writeModifiers)
		r.from()
		r.markTargets()
		r.rest()
	case r.take("delete", "from"):
		r.from()
		if r.take("using") {
			r.from()
		}
		r.rest()
	default:
		r.giveUp()
	}
}

func (r *reader) markTargets() {
	for i := range r.block.Tables {
		r.block.Tables[i].Target = true
	}
}

// giveUp passes over the rest of a block.
func (r *reader) giveUp() {
	r.block.Open, r.block.Star = true, true
	for !r.closes() {
		r.skip()
	}
}

func (r *reader) commonTables() {
	r.take("recursive")
	for isName(r.peek(0)) {
		// It is opaque to its own body, and where a list renames its columns.
		index := len(r.common)
		r.common = append(r.common, Table{Name: r.next(), Opaque: true})
		renamed := r.peek(0).Is("(")
		if renamed {
			r.skip()
		}
		r.skipAny(commonModifiers)
		if !r.peek(0).Is("(") {
			r.broken = true
			return
		}
		if query := r.subquery(r.block.Outer); !renamed && query != nil {
			r.common[index].Query, r.common[index].Opaque = query, false
		}
		if !r.take(",") {
			return
		}
	}
}

// clauses reads one clause, and then all that follow it.
func (r *reader) clauses(first Clause) {
	r.read(first)
	r.rest()
}

func (r *reader) read(clause Clause) {
	r.clause = clause
	switch clause {
	case Select:
		r.selectList()
	case From:
		r.from()
	case Set:
		r.assignments()
	case Conflict:
		r.conflict()
	case Order:
		r.orderList()
	default:
		r.list()
	}
}

func (r *reader) orderList() {
	for more, unsure := true, r.unsure; more; more, r.unsure = r.take(","), unsure {
		start, first := r.at, len(r.block.Names)
		r.expression()
		for i := first; i < len(r.block.Names) && computes(r.tokens[start:r.at]); i++ {
			r.block.Names[i].Nested = true
		}
	}
}

// computes reports whether an item of ORDER BY certainly has a call, an operator or a CASE.
func computes(item []sqltext.Token) bool {
	for i, token := range item {
		switch {
		case token.Is("using"):
			return false
		case token.Is("case"), token.Is("is"), token.Is("(") && i > 0 && isName(item[i-1]):
			return true
		case token.Kind == sqltext.Symbol && !token.Is("(") && !token.Is(")") && !token.Is("."):
			return true
		}
	}
	return false
}

var clauseStarts = []struct {
	words  []string
	clause Clause
}{
	{[]string{"from"}, From}, {[]string{"where"}, Where}, {[]string{"group", "by"}, Group}, {[]string{"having"}, Having},
	{[]string{"order", "by"}, Order}, {[]string{"set"}, Set}, {[]string{"do", "update", "set"}, Set}, {[]string{"returning"}, Select},
}

func (r *reader) rest() {
	for !r.closes() {
		r.unsure = false
		switch {
		case r.nextClause():
		case r.peek(0).Is("on") && (r.peek(1).Is("conflict") || r.peek(1).Is("duplicate")):
			if !slices.ContainsFunc(r.block.Tables, func(t Table) bool { return t.Target }) {
				return // it belongs to the INSERT around this SELECT
			}
			r.at++
			r.read(Conflict)
		case r.take("do", "nothing"), r.take("do", "update"):
		case r.take("limit"), r.take("offset"), r.take("fetch"), r.take("for"), r.take("lock"), r.take("window"):
			for !r.closes() && !r.atClause() {
				r.skip()
			}
		case setOperators.has(r.peek(0)):
			r.otherArm()
		case r.atJoin():
			r.read(From)
		default:
			r.giveUp()
		}
	}
}

func (r *reader) nextClause() bool {
	for _, start := range clauseStarts {
		if r.take(start.words...) {
			r.read(start.clause)
			return true
		}
	}
	return false
}

// otherArm reads what follows UNION. An ORDER BY at its end names the outputs of the first arm.
func (r *reader) otherArm() {
	r.at++
	r.skipAny(selectModifiers)
	if r.depth == deepest {
		r.giveUp()
		return
	}
	r.depth++
	first := r.block
	arm := r.inner(first.Outer, r.statement)
	r.depth--
	arm.Aliases, arm.Open = append(arm.Aliases, first.Outputs...), arm.Open || first.Star && arm.hasOrder()
}

func (b *Block) hasOrder() bool {
	return slices.ContainsFunc(b.Names, func(name Name) bool { return name.Clause == Order })
}

func (r *reader) selectList() {
	if r.take("distinct", "on") && r.peek(0).Is("(") {
		r.clause = Order
		r.enclosed(r.list)
		r.clause = Select
	}
	r.skipAny(selectModifiers)
	if r.peek(0).Is("top") && (r.peek(1).Kind == sqltext.Number || r.peek(1).Is("(")) {
		r.at++
		r.skip()
	}
	for {
		r.selectItem()
		if !r.take(",") {
			return
		}
	}
}

func (r *reader) selectItem() {
	block, start, first := r.block, r.at, len(r.block.Names)
	r.unsure = false
	alias := r.expression()
	item := r.tokens[start:r.at]
	switch {
	case len(item) == 0:
	case HasHole(alias), alias.Kind == 0 && (r.unsure || slices.ContainsFunc(item, HasHole)):
		block.Star, block.Open = true, true
	case alias.Kind != 0:
		block.alias(alias)
	case item[len(item)-1].Is("*"):
		block.Star = true
	case len(block.Names) == first+1 && item[len(item)-1] == block.Names[first].Column:
		block.Outputs = append(block.Outputs, block.Names[first].Column.Name())
	default:
		// The database makes up a name: PostgreSQL takes the function's, or that of a column in a cast.
		block.Star = true
		if len(item) > 1 && isName(item[0]) && item[1].Is("(") || item[0].Is("case") {
			block.alias(item[0])
		}
	}
}

func (b *Block) alias(token sqltext.Token) {
	name := token.Name()
	if token.Kind == sqltext.String && len(name) > 1 {
		name = name[1 : len(name)-1]
	}
	b.Outputs, b.Aliases = append(b.Outputs, name), append(b.Aliases, name)
}
