package coltype

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/sql/sqltext"
)

// A Form is the shape of a column's default.
type Form uint8

// The forms.
const (
	Expression Form = iota // anything else
	Null
	Number
	String
	Truth
	Clock    // the current date or time
	NewUUID  // a call of a function that makes one
	Cast     // a string with PostgreSQL's :: and a type
	Unquoted // text that is no SQL, and was evidently meant as a string
)

// A Default is what the SQL text of a column's default says.
type Default struct {
	Text  string
	Form  Form
	Value string // of a literal, without quotes; for a Clock, its digits of precision; for a Cast, the type

	tokens        []sqltext.Token // without enclosing parentheses
	parenthesized bool
}

var (
	clocks = []string{
		"current_timestamp", "current_date", "current_time", "localtime", "localtimestamp", "utc_timestamp", "utc_date", "utc_time",
	}
	clockFunctions = []string{"now", "getdate", "getutcdate", "sysdatetime", "clock_timestamp"}

	// startsExpression has the other words that may open a default which has no punctuation.
	startsExpression = []string{
		"current_user", "session_user", "system_user", "user", "current_role", "current_schema", "current_catalog", "sysdate",
		"null", "true", "false", "not", "case", "next", "default", "interval",
	}
)

// ParseDefault classifies the SQL that follows DEFAULT.
func ParseDefault(text string) Default {
	v := Default{Text: strings.TrimSpace(text), tokens: sqltext.Tokens(text)}
	for len(v.tokens) > 2 && v.tokens[0].Is("(") && sqltext.Closing(v.tokens) == len(v.tokens)-1 {
		v.tokens, v.parenthesized = v.tokens[1:len(v.tokens)-1], true
	}
	if len(v.tokens) == 0 {
		return v
	}
	first, rest := v.tokens[0], v.tokens[1:]
	word := strings.ToLower(first.Text)
	switch {
	case len(rest) == 0 && first.Kind == sqltext.String && len(first.Text) > 1 && first.Text[0] == '\'' && strings.HasSuffix(first.Text, "'"):
		v.Form, v.Value = String, Unquote(first.Text)
	case len(rest) == 0 && first.Kind == sqltext.Number:
		v.Form, v.Value = Number, first.Text
	case len(rest) == 1 && (first.Is("-") || first.Is("+")) && rest[0].Kind == sqltext.Number:
		v.Form, v.Value = Number, first.Text+rest[0].Text
	case len(rest) == 0 && first.Is("null"):
		v.Form = Null
	case len(rest) == 0 && (first.Is("true") || first.Is("false")):
		v.Form, v.Value = Truth, word
	case slices.Contains(clocks, word) || slices.Contains(clockFunctions, word) && len(rest) > 0:
		v.readClock(rest)
	case functions[v.call(0)].gives == givesUUID && len(rest) == 2:
		v.Form = NewUUID
	case first.Kind == sqltext.String && len(rest) > 1 && rest[0].Is("::") && !slices.ContainsFunc(rest[1:], isSymbol):
		v.Form, v.Value = Cast, text[rest[1].Start:rest[len(rest)-1].End]
	case v.unquoted(word):
		v.Form, v.Value = Unquoted, v.Text
	}
	return v
}

func isSymbol(t sqltext.Token) bool { return t.Kind == sqltext.Symbol }

func (v *Default) readClock(rest []sqltext.Token) {
	digits := ""
	if end := sqltext.Closing(rest); end > 0 {
		if end == 2 {
			digits = rest[1].Text
		}
		rest = rest[end+1:]
	}
	if len(rest) == 0 || rest[0].Is("on") { // ON UPDATE
		v.Form, v.Value = Clock, digits
	}
}

func (v *Default) unquoted(firstWord string) bool {
	if v.parenthesized {
		return false
	}
	words := !slices.ContainsFunc(v.tokens, func(t sqltext.Token) bool { return t.Kind != sqltext.Word })
	return words && !slices.Contains(startsExpression, firstWord) || v.Text[0] == '{' || v.Text[0] == '[' || isoDate(v.Text) != ""
}

// isoDate returns the start of text if it has the shape 2006-01-02.
func isoDate(text string) string {
	const shape = "0000-00-00"
	if len(text) < len(shape) {
		return ""
	}
	for i := range len(shape) {
		if digit := '0' <= text[i] && text[i] <= '9'; shape[i] == '0' && !digit || shape[i] == '-' && text[i] != '-' {
			return ""
		}
	}
	return text[:len(shape)]
}

// calculates reports whether a default is a calculation with numbers alone.
func (v Default) calculates() bool {
	return v.Form == Expression && len(v.tokens) > 2 && !slices.ContainsFunc(v.tokens, func(t sqltext.Token) bool {
		return t.Kind != sqltext.Number && !strings.Contains("+-*/%()", t.Text)
	})
}
