package coltype

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// A purpose is what some functions give, so that one database's can stand in for another's.
type purpose uint8

const (
	givesTime purpose = iota + 1
	givesUUID
)

// functions has those that are common in defaults and that some databases lack. Any other may be a user's.
var functions = map[string]struct {
	in    databases
	gives purpose
}{
	"now": {pg | my, givesTime}, "clock_timestamp": {pg, givesTime}, "statement_timestamp": {pg, givesTime},
	"transaction_timestamp": {pg, givesTime}, "timezone": {pg, 0}, "utc_timestamp": {my, 0}, "sysdate": {my, givesTime},
	"curdate": {my, 0}, "curtime": {my, 0}, "unix_timestamp": {my, 0}, "getdate": {ms, givesTime}, "getutcdate": {ms, 0},
	"sysdatetime": {ms, givesTime}, "sysutcdatetime": {ms, 0}, "sysdatetimeoffset": {ms, givesTime},
	"strftime": {lite, 0}, "unixepoch": {lite, 0}, "julianday": {lite, 0}, "randomblob": {lite, 0},
	"gen_random_uuid": {pg, givesUUID}, "uuid_generate_v4": {pg, givesUUID}, "uuid_generate_v1": {pg, givesUUID},
	"uuid": {my, givesUUID}, "uuid_to_bin": {my, 0}, "newid": {ms, givesUUID}, "newsequentialid": {ms, givesUUID},
	"nextval": {pg | my, 0}, "random": {pg | lite, 0}, "rand": {my | ms, 0},
}

var uuidFunctions = map[dialect.Dialect]string{
	dialect.PostgreSQL: "gen_random_uuid()", dialect.MySQL: "(uuid())", dialect.MSSQL: "newid()",
}

// DefaultRejection says why a dialect does not take a default, as the DDL has it, for a column of
// the type. The Substitute is a whole default.
func (t *Type) DefaultRejection(v Default, d dialect.Dialect) (Rejection, bool) {
	if !d.Real() || len(v.tokens) == 0 {
		return Rejection{}, false
	}
	r := cmp.Or(v.functionRejection(d), v.syntaxRejection(d), t.mysqlRejection(v, d), t.literalRejection(v, d))
	if r.Substitute != "" {
		r.Reason += "; write " + r.Substitute
	}
	return r, r.Reason != ""
}

// call returns the name of the function that is called at a token, in lower case, or nothing.
func (v Default) call(at int) string {
	if v.tokens[at].Kind != sqltext.Word || at+1 == len(v.tokens) || !v.tokens[at+1].Is("(") || at > 0 && v.tokens[at-1].Is(".") {
		return ""
	}
	return strings.ToLower(v.tokens[at].Text)
}

func (v Default) functionRejection(d dialect.Dialect) Rejection {
	for i := range v.tokens {
		name := v.call(i)
		function, listed := functions[name]
		if slices.Contains(clocks, name) && !listed { // which only MySQL lets have empty parentheses
			function.in, function.gives, listed = my, givesTime, true
			if i+2 < len(v.tokens) && v.tokens[i+2].Kind == sqltext.Number {
				function.in |= pg
			}
		}
		if !listed || function.in&databasesOf[d] != 0 {
			continue
		}
		r := Rejection{Reason: fmt.Sprintf("%s has no function %s()", d.Title(), name)}
		switch whole := i == 0 && sqltext.Closing(v.tokens[1:]) == len(v.tokens)-2; {
		case whole && slices.Contains(clocks[:3], name):
			r.Substitute = strings.ToUpper(name)
		case whole && function.gives == givesTime:
			r.Substitute = "CURRENT_TIMESTAMP"
		case whole && function.gives == givesUUID && d != dialect.SQLite:
			r.Substitute = uuidFunctions[d]
		default:
			r.Reason += "; use one of its own, or set the value in Go"
		}
		return r
	}
	return Rejection{}
}

func (v Default) syntaxRejection(d dialect.Dialect) Rejection {
	for i, token := range v.tokens {
		switch {
		case token.Is("::") && d != dialect.PostgreSQL:
			return Rejection{Reason: d.Title() + " has no :: casts; remove it, or use CAST"}
		case token.Is("update") && i > 0 && v.tokens[i-1].Is("on") && d != dialect.MySQL:
			return Rejection{Reason: d.Title() + " has no ON UPDATE in a column's default; remove it, and set the time in Go or in a trigger"}
		}
	}
	switch first, bare := v.tokens[0], !v.parenthesized && v.call(0) != ""; {
	case v.calculates() && !v.parenthesized && (d == dialect.SQLite || d == dialect.MySQL):
		return Rejection{Reason: d.Title() + " takes an expression as a default only in parentheses", Substitute: "(" + v.Text + ")"}
	case v.Form == Clock && strings.HasPrefix(strings.ToLower(first.Text), "utc_") && d == dialect.PostgreSQL:
		return Rejection{Reason: "PostgreSQL has no " + first.Text, Substitute: "CURRENT_TIMESTAMP"}
	case bare && d == dialect.SQLite:
		return Rejection{Reason: "SQLite takes an expression as a default only in parentheses", Substitute: "(" + v.Text + ")"}
	case bare && d == dialect.MySQL && v.Form != Clock:
		return Rejection{
			Reason: "MySQL takes an expression as a default only in parentheses, though MariaDB needs none", Substitute: "(" + v.Text + ")", Partial: true,
		}
	case len(v.tokens) == 1 && first.Text[0] == '"' && (d == dialect.PostgreSQL || d == dialect.MSSQL):
		return Rejection{Reason: d.Title() + " reads double quotes as a column's name", Substitute: d.Literal(Unquote(first.Text))}
	}
	return Rejection{}
}

func (t *Type) literalRejection(v Default, d dialect.Dialect) Rejection {
	literal := v.Form == String || v.Form == Number
	truth, notTruth := strconv.ParseBool(v.Value)
	switch {
	case d == dialect.PostgreSQL && t.Family == Boolean && v.Form == Number && notTruth == nil:
		return Rejection{Reason: "PostgreSQL takes no number as the default of a boolean", Substitute: d.Bool(truth)}
	case d == dialect.PostgreSQL && t.Family.Numeric() && v.Form == Truth, d == dialect.MSSQL && v.Form == Truth:
		return Rejection{Reason: d.Title() + " takes no " + v.Value + " as the default of " + t.Text, Substitute: dialect.SQLite.Bool(truth)}
	case d == dialect.PostgreSQL && v.Form == Number && slices.Contains([]Family{Temporal, UUID, JSON, Bytes, Array}, t.Family):
		return Rejection{Reason: "PostgreSQL takes no number as the default of " + t.Text + "; write a value of that type, or remove the default"}
	case d == dialect.PostgreSQL && v.Form == Truth && (t.Family == JSON || t.Family == Text && t.Length() > 0 && t.Length() < len(v.Value)):
		return Rejection{Reason: "PostgreSQL cannot make " + t.Text + " of " + v.Value + "; write the value in quotes"}
	case d == dialect.PostgreSQL && v.Form == Cast && Parse(v.Value, d).Family == Text && t.Family != Text && t.Family != Unknown && t.Family != Other:
		return Rejection{Reason: "PostgreSQL takes no " + v.Value + " as the default of " + t.Text + "; remove the cast"}
	case d == dialect.PostgreSQL && v.Form == Clock && t.Family == Temporal && t.Canonical != "interval" &&
		(v.tokens[0].Is("current_time") && t.Dated() || v.tokens[0].Is("current_date") && !t.Dated()):
		return Rejection{Reason: "PostgreSQL cannot make " + t.Text + " of " + v.Text, Substitute: "CURRENT_TIMESTAMP"}
	case d != dialect.MySQL:
	case v.Form == Clock && t.Family != Temporal && t.Family != Unknown && strings.Contains(strings.ToLower(v.Text), "update"):
		return Rejection{Reason: "MySQL takes ON UPDATE only for datetime and timestamp, not " + t.Text + "; change the type"}
	case t.Family == Boolean && v.Form == String && notTruth == nil && v.Value != "0" && v.Value != "1":
		return Rejection{Reason: "MySQL takes no text as the default of a boolean", Substitute: d.Bool(truth)}
	case t.Large && literal && !v.parenthesized:
		return Rejection{Partial: true, Reason: "MySQL takes no literal as the default of " + t.Name +
			", though MariaDB does; give the column a length, or set the value in Go"}
	case v.Form == Clock && !v.parenthesized && (t.Canonical == "datetime" || t.Canonical == "timestamp"):
		digits := "0"
		if len(t.Arguments) > 0 {
			digits = strconv.Itoa(t.Arguments[0])
		}
		if cmp.Or(v.Value, "0") == digits {
			break
		}
		r := Rejection{Reason: "MySQL needs the default of " + t.Text + " to have the same precision, though MariaDB does not", Partial: true}
		if !strings.Contains(strings.ToLower(v.Text), "update") {
			r.Substitute = strings.TrimSuffix("CURRENT_TIMESTAMP("+digits+")", "(0)")
		}
		return r
	}
	return Rejection{}
}
