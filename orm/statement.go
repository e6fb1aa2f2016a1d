package orm

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/ormls/ormls/orm/mapping"
)

// A statement is SQL in the making. Its first error sticks, and keeps it from being sent.
type statement struct {
	dialect   Dialect
	text      []byte
	arguments []any
	err       error

	model       *mapper // with verb and table, for errors
	verb, table string

	aliases []string // that are taken, in lower case
	scope
	selected selectList           // that GROUP BY and ORDER BY may refer to
	labels   func([]string) error // takes the names of the result's columns, before its rows
}

func (db *DB) statement() *statement {
	return &statement{dialect: db.dialect, text: make([]byte, 0, 256)}
}

// maxAlternatives is the most conditions that are joined by OR; SQLite nests them, and stops at 1,000.
const maxAlternatives = 250

// maxParameters is the most that one statement gets. SQLite takes more, but its drivers are slow to bind them.
func (d Dialect) maxParameters() int {
	if d == SQLite {
		return 2000
	}
	return 30000
}

func (st *statement) String() string { return string(st.text) }

func (st *statement) about(model *mapper, verb, table string) *statement {
	st.model, st.verb, st.table = model, verb, table
	return st
}

// wrap says what the statement was for.
func (st *statement) wrap(err error) error {
	if st.model == nil {
		return fmt.Errorf("orm: %w", err)
	}
	return st.model.errorf("%s: %w", strings.TrimSpace(st.verb+" "+unescape(st.table)), err)
}

func (st *statement) fail(err error) {
	if st.err == nil {
		st.err = err
	}
}

func (st *statement) write(text string) *statement {
	st.text = append(st.text, text...)
	return st
}

// separator writes text before each item but the first.
func (st *statement) separator(item int, text string) *statement {
	if item > 0 {
		st.write(text)
	}
	return st
}

func (st *statement) number(n int) *statement {
	st.text = strconv.AppendInt(st.text, int64(n), 10)
	return st
}

func (st *statement) comma(item int) *statement { return st.separator(item, ", ") }

func (st *statement) name(name string) *statement {
	quote := `"`
	if st.dialect == MySQL {
		quote = "`"
	}
	return st.write(quote).write(strings.ReplaceAll(name, quote, quote+quote)).write(quote)
}

// tableName writes a name as package mapping spells it.
func (st *statement) tableName(name string) *statement {
	schema, last := splitName(name)
	if schema != "" {
		st.name(unescape(schema)).write(".")
	}
	return st.name(last)
}

func (st *statement) parameter(value any) *statement {
	st.arguments = append(st.arguments, value)
	if st.dialect != PostgreSQL {
		return st.write("?")
	}
	st.text = strconv.AppendInt(append(st.text, '$'), int64(len(st.arguments)), 10)
	return st
}

// value writes a parameter for a column. A time goes in UTC, because most columns keep no zone, and to SQLite
// as the text that its own functions make, which sorts.
func (st *statement) value(c *column, stored any) *statement {
	if c != nil && c.is(mapping.Array|mapping.Interval|mapping.SinceEpoch) {
		stored = c.native(st.dialect, stored)
	}
	if moment, ok := stored.(time.Time); ok {
		if st.dialect == SQLite || c != nil && c.is(mapping.Date|mapping.Clock) {
			return st.parameter(c.timeText(moment))
		}
		if moment.Location() != time.UTC {
			stored = moment.UTC()
		}
	}
	return st.parameter(stored)
}

func (c *column) timeText(moment time.Time) string {
	switch {
	case c != nil && c.is(mapping.Date):
		return moment.Format(time.DateOnly)
	case c != nil && c.is(mapping.Clock):
		return moment.Format("15:04:05.999999")
	}
	return moment.UTC().Format("2006-01-02 15:04:05.999999999")
}
