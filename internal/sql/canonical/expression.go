// Package canonical tells when two expressions or defaults say the same. A database rewrites those that it is
// given, so their text alone would show drift where there is none.
package canonical

import (
	"cmp"
	"math/big"
	"strconv"
	"strings"

	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// Expression returns what the spellings of an expression have in common: letter case, quotes, white
// space, needless parentheses and synonyms make no difference to it. It is not SQL.
func Expression(d dialect.Dialect, sql string) string {
	return sequence(sqltext.Read(d, sql)).String()
}

// A node is an operator or a function with its operands, or a leaf with none.
type node struct {
	operator string
	operands []node
}

func (n node) String() string {
	if len(n.operands) == 0 {
		return n.operator
	}
	parts := []string{n.operator}
	for _, operand := range n.operands {
		parts = append(parts, operand.String())
	}
	return "(" + strings.Join(parts, " ") + ")"
}

// Precedences.
const (
	disjunction = iota + 1
	exclusion
	conjunction
	negation
	comparison
	bitwise
	sum
	product
	power
	unary
)

var precedences = map[string]int{
	"or": disjunction, "xor": exclusion, "and": conjunction,
	"=": comparison, "<>": comparison, "<": comparison, "<=": comparison, ">": comparison, ">=": comparison, "<=>": comparison,
	"is": comparison, "in": comparison, "between": comparison, "like": comparison, "ilike": comparison, "regexp": comparison, "glob": comparison,
	"+": sum, "-": sum, "*": product, "/": product, "%": product, "div": product, "^": power, "collate": unary, "::": unary + 1, ".": unary + 2,
}

var (
	synonyms = map[string]string{"!=": "<>", "==": "=", "mod": "%", "rlike": "regexp"}

	mysqlSynonyms = map[string]string{
		"||": "or", "&&": "and", "lcase": "lower", "ucase": "upper", "octet_length": "length", "substr": "substring", "mid": "substring",
		"character_length": "char_length", "ceil": "ceiling", "power": "pow", "day": "dayofmonth", "regexp_like": "regexp",
		"curdate": "current_date", "curtime": "current_time", "localtime": "now", "localtimestamp": "now",
		"date_add": "+", "date_sub": "-", "->": "json_extract", "isnull": "is null",
	}

	opposites = map[string]string{"=": "<>", "<>": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">", "and": "or", "or": "and"}

	// connectives part the operands of CASE, CAST and the like, so a parenthesis after one is no call.
	connectives = map[string]bool{"when": true, "then": true, "else": true, "as": true, "from": true, "for": true, "escape": true}
)

func word(d dialect.Dialect, token sqltext.Token) string {
	text := strings.ToLower(token.Text)
	if d == dialect.MySQL && mysqlSynonyms[text] != "" {
		return mysqlSynonyms[text]
	}
	return cmp.Or(synonyms[text], text)
}

// sequence reads expressions to the end of p. Whatever it does not understand becomes a leaf.
func sequence(p sqltext.Phrase) node {
	var items []node
	for !p.Empty() {
		if p.Take("charset") && len(items) > 0 { // MySQL adds the connection's to each CAST
			p.Next()
			continue
		}
		items = append(items, expression(&p, 0))
	}
	if len(items) == 1 {
		return items[0]
	}
	return node{"", items}
}

func list(p sqltext.Phrase) []node {
	var items []node
	for _, item := range p.Split(",") {
		items = append(items, sequence(item))
	}
	return items
}

// expression reads an operand and the operators after it that bind more tightly than above.
func expression(p *sqltext.Phrase, above int) node {
	if token := p.Peek(); token.Kind == sqltext.Word && connectives[strings.ToLower(token.Text)] {
		return node{operator: word(p.Dialect, p.Next().Peek())}
	}
	left := operand(p)
	for {
		rest := *p
		negated := rest.Take("not")
		token := rest.Next().Peek()
		operator := word(p.Dialect, token)
		precedence := precedences[operator]
		if precedence == 0 && token.Kind == sqltext.Symbol && !strings.ContainsAny(operator, "()[],;") {
			precedence = bitwise
		}
		if operator == "||" && p.Dialect == dialect.SQLite || strings.HasPrefix(token.Text, "->") && p.Dialect != dialect.PostgreSQL {
			precedence = power
		}
		if precedence <= above {
			return left
		}
		*p = rest
		if left = operation(p, operator, left, precedence); negated {
			left = negate(left)
		}
	}
}

func operation(p *sqltext.Phrase, operator string, left node, precedence int) node {
	switch {
	case operator == "is" && p.Take("null"):
		return node{"is null", []node{left}}
	case operator == "is" && p.Take("not"):
		return negate(operation(p, operator, left, precedence))
	case operator == "in" && p.Starts("("):
		members := list(p.Group())
		if len(members) == 1 {
			operator = "="
		}
		return node{operator, append([]node{left}, members...)}
	case operator == "between":
		low := expression(p, precedence)
		p.Take("and")
		return join("and", node{">=", []node{left, low}}, node{"<=", []node{left, expression(p, precedence)}})
	case operator == "and", operator == "or":
		return join(operator, left, expression(p, precedence))
	case operator == "<>" && left.String() == "0" && p.Dialect == dialect.MySQL: // its spelling of a value as a condition
		return expression(p, precedence)
	case operator == "->>" && p.Dialect == dialect.MySQL:
		return node{"json_unquote", []node{operation(p, "json_extract", left, precedence)}}
	}
	return node{operator, []node{left, expression(p, precedence)}}
}

func operand(p *sqltext.Phrase) node {
	switch {
	case p.Starts("("):
		items := list(p.Group())
		if len(items) == 1 {
			return items[0]
		}
		return node{"row", items}
	case p.Take("not"):
		return negate(expression(p, negation))
	case p.Take("!"):
		return negate(expression(p, unary))
	case p.Take("-"):
		return node{"-", []node{expression(p, unary)}}
	case p.Take("+"):
		return expression(p, unary)
	case p.Take("case"):
		var items []node
		for !p.Empty() && !p.Take("end") {
			items = append(items, expression(p, 0))
		}
		return node{"case", items}
	case p.Dialect == dialect.MySQL && p.Take("interval"):
		return node{"interval", []node{expression(p, 0), operand(p)}}
	}
	return term(p)
}

// term reads a literal, a name or a call.
func term(p *sqltext.Phrase) node {
	d, start := p.Dialect, *p
	next := p.Next()
	switch token := next.Peek(); {
	case token.Kind == sqltext.String:
		return node{operator: "'" + strconv.Quote(sqltext.Text(d, token))}
	case token.Kind == sqltext.Number:
		return node{operator: number(token.Text)}
	case token.Kind != sqltext.Word && token.Kind != sqltext.Quoted:
		return node{operator: next.String()}
	case token.Text[0] == '_' && p.Peek().Kind == sqltext.String: // _utf8mb4'text'
		return term(p)
	case token.Kind == sqltext.Word && (p.Starts("(") || strings.HasPrefix(strings.ToLower(token.Text), "current_")):
		name := word(d, token)
		if name == "current_timestamp" {
			name = "now"
		}
		inner := p.Group()
		if name == "convert" && len(inner.Tokens) > 2 && inner.Tokens[len(inner.Tokens)-2].Is("using") { // which MySQL adds
			return sequence(sqltext.Phrase{Dialect: d, Tokens: inner.Tokens[:len(inner.Tokens)-2]})
		}
		return node{name, list(inner)}
	case token.Is("true") && d != dialect.PostgreSQL:
		return node{operator: "1"}
	case token.Is("false") && d != dialect.PostgreSQL:
		return node{operator: "0"}
	case token.Is("null"):
		return node{operator: "null"}
	}
	return node{operator: strconv.Quote(sqltext.Fold(d, start.Name()))}
}

func number(text string) string {
	if value, ok := decimal(text); ok {
		return value.RatString()
	}
	return strings.ToLower(text)
}

func decimal(text string) (*big.Rat, bool) {
	if _, err := strconv.ParseFloat(text, 64); err != nil {
		return nil, false
	}
	return new(big.Rat).SetString(text)
}

// join flattens a chain of AND or of OR.
func join(operator string, operands ...node) node {
	joined := node{operator: operator}
	for _, operand := range operands {
		if operand.operator == operator {
			joined.operands = append(joined.operands, operand.operands...)
		} else {
			joined.operands = append(joined.operands, operand)
		}
	}
	return joined
}

// negate moves a NOT inwards, as MySQL does before it stores a condition.
func negate(n node) node {
	switch opposite := opposites[n.operator]; {
	case n.operator == "not" && len(n.operands) == 1:
		return n.operands[0]
	case opposite == "and", opposite == "or":
		var operands []node
		for _, operand := range n.operands {
			operands = append(operands, negate(operand))
		}
		return join(opposite, operands...)
	case opposite != "":
		return node{opposite, n.operands}
	}
	return node{"not", []node{n}}
}
