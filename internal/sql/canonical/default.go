package canonical

import (
	"encoding/hex"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// Default returns what the spellings of a default have in common on a column of a type. It is
// empty for no default and for NULL.
func Default(d dialect.Dialect, t *coltype.Type, sql string) string {
	p := Uncast(sqltext.Read(d, sql))
	if p.Empty() || p.Starts("null") && len(p.Tokens) == 1 {
		return ""
	}
	if value, ok := Constant(p); ok {
		return "=" + stored(d, t, value)
	}
	expression := sequence(p)
	if expression.operator == "now" && d == dialect.MySQL { // it gets the column's precision
		expression.operands = nil
	}
	return expression.String()
}

// Uncast removes the parentheses around p, and the cast that PostgreSQL puts after a literal.
func Uncast(p sqltext.Phrase) sqltext.Phrase {
	p = p.Unwrapped()
	rest := p
	first := rest.Next()
	if first.Peek().Kind != sqltext.String && !first.Starts("null") || !rest.Take("::") {
		return p
	}
	rest.Until(func(rest sqltext.Phrase) bool {
		return rest.Peek().Kind == sqltext.Symbol && !strings.Contains("([.", rest.Peek().Text) || rest.Starts("at")
	})
	if !rest.Empty() {
		return p
	}
	return first
}

// Constant returns the value of a literal, as text.
func Constant(p sqltext.Phrase) (string, bool) {
	sign := ""
	if p.Take("-") {
		sign, p = "-", p.Unwrapped() // MySQL lists -(1)
	} else {
		p.Take("+")
	}
	if first := p.Peek(); first.Kind == sqltext.Word && first.Text[0] == '_' && p.Dialect == dialect.MySQL { // a character set
		p.Next()
	}
	binary, hexadecimal := p.Take("b"), p.Take("x")
	if len(p.Tokens) != 1 {
		return "", false
	}
	switch token := p.Peek(); {
	case token.Kind == sqltext.Number:
		return sign + token.Text, true
	case token.Kind == sqltext.String && binary:
		n, err := strconv.ParseUint(sqltext.Text(p.Dialect, token), 2, 64)
		return strconv.FormatUint(n, 10), err == nil
	case token.Kind == sqltext.String && hexadecimal:
		return "0x" + sqltext.Text(p.Dialect, token), true
	case token.Kind == sqltext.String:
		return sqltext.Text(p.Dialect, token), sign == ""
	case token.Kind == sqltext.Quoted && p.Dialect == dialect.SQLite: // a default can name no column
		return token.Name(), true
	case token.Kind == sqltext.Word && p.Dialect == dialect.SQLite && !slices.ContainsFunc(sqliteValues, token.Is):
		return token.Text, true
	case token.Is("true") && p.Dialect != dialect.PostgreSQL:
		return "1", true
	case token.Is("false") && p.Dialect != dialect.PostgreSQL:
		return "0", true
	case token.Is("true"), token.Is("false"):
		return strings.ToLower(token.Text), true
	}
	return "", false
}

// sqliteValues are the bare words that SQLite does not take for a string in a default.
var sqliteValues = []string{"null", "true", "false", "current_time", "current_date", "current_timestamp"}

var truths = map[string]string{"t": "1", "true": "1", "y": "1", "yes": "1", "on": "1", "f": "0", "false": "0", "n": "0", "no": "0", "off": "0"}

var mysqlTimes = []string{"2006-1-2 15:4:5", "2006-1-2T15:4:5", "2006-1-2 15:4", "2006-1-2", "15:4:5", "15:4"}

// stored returns a constant as a column of a type would hold it.
func stored(d dialect.Dialect, t *coltype.Type, value string) string {
	switch digits, isHex := strings.CutPrefix(strings.ToLower(value), "0x"); {
	case isHex && (t.Family == coltype.Bytes || t.Family == coltype.Text && d == dialect.MySQL):
		if decoded, err := hex.DecodeString(digits); err == nil {
			value = string(decoded)
		}
	case t.Canonical == "boolean" && d == dialect.PostgreSQL && truths[strings.ToLower(value)] != "":
		return truths[strings.ToLower(value)]
	case t.Family.Numeric(), t.Canonical == "boolean", t.Canonical == "year":
		if n, ok := decimal(value); ok {
			return rounded(d, t, n)
		}
	case d == dialect.MySQL && (strings.Contains(t.Canonical, "time") || t.Canonical == "date"):
		for _, layout := range mysqlTimes {
			if parsed, err := time.Parse(layout, value); err == nil {
				return parsed.Format(time.RFC3339Nano)
			}
		}
		return strings.TrimRight(value, "0.:- ") // the zero date
	}
	if d == dialect.MySQL && (t.Canonical == "char" || t.Canonical == "binary") {
		value = strings.TrimRight(value, " \x00")
	}
	return value
}

func rounded(d dialect.Dialect, t *coltype.Type, n *big.Rat) string {
	if _, scale := t.Digits(d); d == dialect.MySQL && (t.Family == coltype.Integer || t.Canonical == "numeric") {
		return n.FloatString(min(scale, 38))
	}
	if value, _ := n.Float64(); d == dialect.MySQL && t.Canonical == "float" {
		return strconv.FormatFloat(value, 'g', 6, 64)
	}
	return n.RatString()
}
