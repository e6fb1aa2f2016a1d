package coltype

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// timestampClocks are the only clocks that MySQL takes without parentheses, and only for a datetime or a timestamp.
var timestampClocks = []string{"current_timestamp", "now", "localtime", "localtimestamp"}

// mysqlRejection says why MySQL does not take a default that MariaDB may.
func (t *Type) mysqlRejection(v Default, d dialect.Dialect) Rejection {
	if d != dialect.MySQL || t.Family == Unknown {
		return Rejection{}
	}
	bare, _, _ := strings.Cut(strings.ToLower(v.Text), " on ")
	bare = v.Text[:min(len(bare), len(v.Text))]
	switch {
	case v.parenthesized && v.Form == Number && t.Family == JSON:
		return Rejection{Partial: true, Reason: "MySQL makes no JSON of a number, though MariaDB does", Substitute: "('" + v.Value + "')"}
	case v.parenthesized:
	case v.Form == Clock && (!slices.Contains(timestampClocks, strings.ToLower(v.tokens[0].Text)) || !t.stamps()):
		r := Rejection{Partial: true, Reason: "MySQL takes " + bare + " as the default of " + t.Text + " only in parentheses, though MariaDB needs none"}
		if bare == v.Text {
			r.Substitute = "(" + bare + ")"
		}
		return r
	case v.Form == Truth && t.Large:
		return Rejection{Partial: true, Reason: "MySQL takes no literal as the default of " + t.Name + ", though MariaDB does; set the value in Go"}
	case t.Family == Temporal && t.Canonical != "time" && (v.Form == Number || v.Form == String) && zeroInDate(v.Value):
		return Rejection{Partial: true,
			Reason: "MySQL takes no date with a zero month or day in its default mode, though MariaDB does; use NULL, or a real date"}
	case t.Canonical == "timestamp" && v.Form == String && isoDate(v.Value) != "" && (v.Value < "1970-01-01 00:00:01" || v.Value > "2038-01-19 03:14:08"):
		return Rejection{Partial: true, Reason: "a timestamp of MySQL holds only the times from 1970-01-01 00:00:01 to January 2038; use datetime"}
	}
	return t.onUpdateRejection(v.tokens)
}

func (t *Type) stamps() bool { return t.Canonical == "datetime" || t.Canonical == "timestamp" }

func zeroInDate(text string) bool {
	date := isoDate(text)
	return text == "0" || date != "" && (strings.Contains(date, "-00-") || strings.HasSuffix(date, "-00"))
}

// onUpdateRejection checks the ON UPDATE clause among the tokens of a default or a type, if there is one.
func (t *Type) onUpdateRejection(tokens []sqltext.Token) Rejection {
	return t.clockClauseRejection(tokens, "update", "ON UPDATE")
}

// clockClauseRejection checks the clock that follows a keyword.
func (t *Type) clockClauseRejection(tokens []sqltext.Token, keyword, clause string) Rejection {
	i := slices.IndexFunc(tokens, func(token sqltext.Token) bool { return token.Is(keyword) })
	if i < 0 || i+1 == len(tokens) || !slices.Contains(timestampClocks, strings.ToLower(tokens[i+1].Text)) {
		return Rejection{}
	}
	given, needed := "0", "0"
	if i+3 < len(tokens) && tokens[i+2].Is("(") && tokens[i+3].Kind == sqltext.Number {
		given = tokens[i+3].Text
	}
	if len(t.Arguments) > 0 {
		needed = strconv.Itoa(t.Arguments[0])
	}
	switch {
	case !t.stamps():
		return Rejection{Partial: keyword != "update",
			Reason: "MySQL takes " + clause + " CURRENT_TIMESTAMP only for datetime and timestamp, not " + t.Name}
	case given != needed:
		return Rejection{Partial: true, Reason: "MySQL needs " + clause + " to have the precision of the column, though MariaDB does not; write " +
			clause + " " + strings.TrimSuffix("CURRENT_TIMESTAMP("+needed+")", "(0)")}
	}
	return Rejection{}
}

// mysqlClauseRejection checks the labels of a type, and a default or an ON UPDATE that is written in it.
func (t *Type) mysqlClauseRejection(d dialect.Dialect) Rejection {
	if d != dialect.MySQL || t.Family == Unknown || len(t.rest) == 0 && len(t.Labels) == 0 {
		return Rejection{}
	}
	for i, label := range t.Labels {
		if slices.Contains(t.Labels[:i], label) {
			return Rejection{Reason: "MySQL takes the label '" + label + "' only once; remove one"}
		}
	}
	tokens := sqltext.Tokens(t.Text)
	return cmp.Or(t.clockClauseRejection(tokens, "default", "DEFAULT"), t.onUpdateRejection(tokens))
}

// changing are the other functions whose result does not follow from their arguments.
var changing = []string{
	"now", "sysdate", "curdate", "curtime", "rand", "uuid", "uuid_short", "user", "current_user", "session_user", "connection_id",
	"last_insert_id", "database", "random", "clock_timestamp", "gen_random_uuid", "getdate", "newid",
}

// ChangingCall returns the first function in some SQL that may give another result each time, or "".
func ChangingCall(sql string) string {
	v := Default{tokens: sqltext.Tokens(sql)}
	for i, token := range v.tokens {
		word, called := strings.ToLower(token.Text), v.call(i)
		noArguments := i+2 < len(v.tokens) && v.tokens[i+2].Is(")")
		if token.Kind == sqltext.Word && (slices.Contains(clocks, word) || word == "current_user") ||
			slices.Contains(changing, called) || called == "unix_timestamp" && noArguments {
			return token.Text
		}
	}
	return ""
}
