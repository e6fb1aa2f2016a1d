package coltype

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/sql/dialect"
)

// A Rejection says why a database does not take a type.
type Rejection struct {
	Reason     string // what is wrong and what to write
	Substitute string // a whole type that it would take; empty when none is evident
	Partial    bool   // only one of MySQL and MariaDB rejects it
}

// A limit is the range of a type's first number.
type limit struct{ least, most int }

// Limit returns the range of the type's first number, if the dialect has one. A type that takes no number has an empty range.
func (t *Type) Limit(d dialect.Dialect) (least, most int, limited bool) {
	l, limited := limits[d][t.Canonical]
	return l.least, l.most, limited || t.Canonical == "text" && (d == dialect.PostgreSQL || d == dialect.MSSQL)
}

// limits go by canonical name. Where MySQL and MariaDB differ, they have the wider range.
var limits = map[dialect.Dialect]map[string]limit{
	dialect.PostgreSQL: {
		"varchar": {1, 10485760}, "char": {1, 10485760}, "nchar": {1, 10485760}, "numeric": {1, 1000}, "float": {1, 53}, "bit": {1, 83886080},
	},
	dialect.MySQL: {
		"varchar": {0, 65535}, "nvarchar": {0, 21845}, "varbinary": {0, 65535}, "char": {0, 255}, "nchar": {0, 255}, "binary": {0, 255},
		"numeric": {0, 65}, "float": {0, 53}, "bit": {0, 64}, "time": {0, 6}, "datetime": {0, 6}, "timestamp": {0, 6},
		"tinyint": {0, 255}, "smallint": {0, 255}, "mediumint": {0, 255}, "integer": {0, 255}, "bigint": {0, 255},
	},
	dialect.MSSQL: {
		"varchar": {1, 8000}, "char": {1, 8000}, "varbinary": {1, 8000}, "binary": {1, 8000}, "nvarchar": {1, 4000},
		"nchar": {1, 4000}, "numeric": {1, 38}, "float": {1, 53}, "time": {0, 7}, "datetime2": {0, 7}, "datetimeoffset": {0, 7},
	},
}

// clauses are the words after a type that only some databases have.
var clauses = []struct {
	words string
	in    databases
}{
	{"unsigned", my}, {"zerofill", my}, {"auto_increment", my}, {"character set", my}, {"charset", my},
	{"comment", my}, {"on update current_timestamp", my}, {"time zone", pg}, {"autoincrement", 0},
}

// sqliteConstraints are the words with which SQLite lets a column's definition go on after a type.
var sqliteConstraints = []string{
	"not", "null", "primary", "unique", "check", "default", "collate", "references", "constraint", "generated", "as",
	"deferrable", ",",
}

// Rejection says why a dialect does not take the type. It is silent about names that an extension
// or a user may have defined.
func (t *Type) Rejection(d dialect.Dialect) (Rejection, bool) {
	var r Rejection
	switch {
	case t.Name == "" || !d.Real():
	case d == dialect.SQLite:
		r = t.sqliteRejection()
	default:
		r = cmp.Or(t.nameRejection(d), t.clauseRejection(d), t.mysqlClauseRejection(d), t.argumentRejection(d))
	}
	return r, r.Reason != ""
}

func (t *Type) nameRejection(d dialect.Dialect) Rejection {
	k, known := kinds()[t.Name]
	switch want := databasesOf[d]; {
	case t.Family == Array && d != dialect.PostgreSQL:
		return Rejection{Reason: d.Title() + " has no array types; store the values as JSON, or in a table of their own"}
	case !known && d == dialect.MySQL:
		return Rejection{Reason: fmt.Sprintf("MySQL has no type %q", t.Name)}
	case !known || k.in&want == want:
		return Rejection{}
	case k.in&want != 0:
		return t.substituted(d, Rejection{Reason: fmt.Sprintf("MySQL has no type %s, though MariaDB has", t.Name), Partial: true})
	}
	return t.substituted(d, Rejection{Reason: fmt.Sprintf("%s has no type %s", d.Title(), t.Name)})
}

func (t *Type) substituted(d dialect.Dialect, r Rejection) Rejection {
	substitute := substitutes[d][t.Family]
	if t.Family == Integer && t.Bits < 16 {
		substitute = "smallint"
	}
	if substitute != "" {
		r.Reason += "; use " + substitute
	}
	if len(t.rest) == 0 {
		r.Substitute = substitute
	}
	return r
}

func (t *Type) clauseRejection(d dialect.Dialect) Rejection {
	for _, clause := range clauses {
		if len(t.rest) > 0 && clause.in&databasesOf[d] == 0 && t.Mentions(strings.Fields(clause.words)...) {
			return Rejection{Reason: fmt.Sprintf("%s has no %s in a column's type; remove it", d.Title(), strings.ToUpper(clause.words))}
		}
	}
	return Rejection{}
}

func (t *Type) argumentRejection(d dialect.Dialect) Rejection {
	k, known := kinds()[t.Name]
	switch {
	case !known:
		return Rejection{}
	case t.Max && d != dialect.MSSQL:
		return t.substituted(d, Rejection{Reason: d.Title() + " has no length max"})
	case len(t.Arguments) == 0 && d == dialect.MySQL && (strings.HasSuffix(t.Canonical, "varchar") || t.Canonical == "varbinary"):
		return t.rewritten("MySQL needs a length for "+t.Name, t.Name+"(255)")
	case len(t.Arguments) == 0:
		return Rejection{}
	case k.sized&databasesOf[d] == 0:
		return t.rewritten(fmt.Sprintf("%s takes no number after %s", d.Title(), t.Name), t.Name)
	}
	digits := t.Family == Float && len(t.Arguments) > 1 // MySQL's float(M,D) counts digits and not bits
	if l, ok := limits[d][t.Canonical]; ok && !digits && (t.Arguments[0] < l.least || t.Arguments[0] > l.most) {
		return Rejection{Reason: fmt.Sprintf("%s takes a number from %d to %d after %s, not %d", d.Title(), l.least, l.most, t.Name, t.Arguments[0])}
	}
	if precision, scale := t.Precision(); scale > precision && d != dialect.PostgreSQL {
		return t.rewritten(d.Title()+" takes no scale above the precision", fmt.Sprintf("%s(%d,%d)", t.Name, scale, precision))
	}
	return Rejection{}
}

func (t *Type) rewritten(problem, text string) Rejection {
	r := Rejection{Reason: problem + "; write " + text}
	if len(t.rest) == 0 {
		r.Substitute = text
	}
	return r
}

// sqliteRejection finds syntax errors: SQLite takes any words, then up to two numbers.
func (t *Type) sqliteRejection() Rejection {
	switch {
	case t.Max || len(t.Labels) > 0:
		return t.rewritten("SQLite takes only numbers in a type's parentheses", "text")
	case len(t.Arguments) > 0 && len(t.rest) > 0 && !slices.Contains(sqliteConstraints, t.rest[0]):
		return Rejection{Reason: fmt.Sprintf("SQLite takes no %s after a type's parentheses; remove it", strings.ToUpper(t.rest[0]))}
	}
	return Rejection{}
}
