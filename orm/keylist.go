package orm

import (
	"encoding/hex"
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/ormls/ormls/orm/mapping"
)

// among writes the rest of the condition that a column is one of some values. A long list is one parameter,
// since a statement can have only so many. On PostgreSQL every list is, so that one prepared statement serves all.
func (st *statement) among(c *column, values []any) *statement {
	if len(values) == 1 {
		return st.write(" = ").value(c, values[0])
	}
	limit := [...]int{PostgreSQL: 0, MySQL: MySQL.maxParameters(), SQLite: 100}[st.dialect]
	if _, inexact := values[0].(float64); inexact && st.dialect == SQLite {
		limit = MySQL.maxParameters() // it may read the last digit of a number's text wrongly
	}
	if len(st.arguments)+len(values) > limit {
		if list, packed := st.pack(c, values); packed {
			return st.amongPacked(c, values, list)
		}
	}
	st.write(" IN (")
	for i, value := range values {
		st.comma(i).value(c, value)
	}
	return st.write(")")
}

func (st *statement) amongPacked(c *column, values []any, list string) *statement {
	_, binary := values[0].([]byte)
	switch st.dialect {
	case PostgreSQL:
		return st.write(" = ANY(").parameter(list).write(")")
	case SQLite:
		return st.write(" IN (SELECT ").when(binary, "unhex").write("(value) FROM json_each(").parameter(list).write("))")
	}
	// MariaDB indexes the list only if it has the column's type and collation, and a bounded length. Otherwise it scans it for each row.
	kind := "JSON"
	switch st.write(" IN (SELECT "); values[0].(type) {
	case int64:
		kind = "BIGINT"
	case float64:
		kind = "DOUBLE"
	case time.Time:
		if kind = "DATETIME(6)"; c != nil && c.is(mapping.Clock) {
			kind = "TIME(6)"
		}
	case []byte:
		st.write("LEFT(UNHEX(JSON_UNQUOTE(v)), ").number(longest(values)).write(")")
	case string:
		table, name := c.storedIn()
		borrows := table != "" && !strings.Contains(c.source, "*/") // the comments are code for MariaDB alone
		st.when(borrows, "/*M! COALESCE( */").write("LEFT(JSON_UNQUOTE(v), ").number(longest(values)).write(")")
		if borrows {
			st.write("/*M! , (SELECT LEFT(").name(name).write(", 0) FROM ").tableName(table).write(" WHERE " + never + ")) */")
		}
	}
	return st.when(kind != "JSON", "v").write(" FROM JSON_TABLE(").parameter(list).write(", '$[*]' COLUMNS (v " + kind + " PATH '$')) AS list)")
}

// storedIn returns the table and the name of a column, unless it is an expression's or a subquery's.
func (c *column) storedIn() (qualifier, name string) {
	if c != nil {
		if qualifier, name = splitName(c.source); slices.ContainsFunc(c.declarer.tables, func(t *table) bool { return t.Name == qualifier }) {
			return qualifier, name
		}
	}
	return "", ""
}

// longest returns the most bytes that one of some values has, and at least 1.
func longest(values []any) int {
	most := 1
	for _, value := range values {
		most = max(most, reflect.ValueOf(value).Len())
	}
	return most
}

// pack returns some values of one type as the text of an array: PostgreSQL's, or JSON's.
func (st *statement) pack(c *column, values []any) (text string, packed bool) {
	if c != nil && c.is(mapping.Array|mapping.Interval|mapping.SinceEpoch) {
		return "", false
	}
	list, kind := make([]byte, 0, 8*len(values)), reflect.TypeOf(values[0])
	for _, value := range values {
		if list = append(list, ','); reflect.TypeOf(value) != kind {
			return "", false
		}
		switch value := value.(type) {
		case int64:
			list = strconv.AppendInt(list, value, 10)
		case float64:
			if math.IsNaN(value) || math.IsInf(value, 0) {
				return "", false
			}
			list = strconv.AppendFloat(list, value, 'g', -1, 64)
		case string:
			if !utf8.ValidString(value) || strings.ContainsRune(value, 0) {
				return "", false
			}
			list = st.appendElement(list, value)
		case []byte:
			if st.dialect == PostgreSQL {
				list = st.appendElement(list, `\x`+hex.EncodeToString(value))
			} else {
				list = st.appendElement(list, hex.EncodeToString(value))
			}
		case time.Time:
			if st.dialect == PostgreSQL && (c == nil || !c.is(mapping.Date|mapping.Clock)) {
				list = st.appendElement(list, c.timeText(value.Truncate(time.Microsecond))+"+00")
			} else {
				list = st.appendElement(list, c.timeText(value))
			}
		default:
			return "", false
		}
	}
	if st.dialect == PostgreSQL {
		return "{" + string(list[1:]) + "}", true
	}
	return "[" + string(list[1:]) + "]", true
}

var arrayEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`)

func (st *statement) appendElement(list []byte, text string) []byte {
	if st.dialect == PostgreSQL {
		return append(append(append(list, '"'), arrayEscapes.Replace(text)...), '"')
	}
	quoted, _ := json.Marshal(text) // a string cannot fail
	return append(list, quoted...)
}

// amongRows writes the condition that some columns are equal to one of some rows. name writes the ith column.
func (st *statement) amongRows(columns []*column, name func(i int), rows [][]any) *statement {
	if len(columns) == 1 {
		values := make([]any, len(rows))
		for i, row := range rows {
			values[i] = columns[0].canonical(row[0])
		}
		name(0)
		return st.among(columns[0], values)
	}
	st.write("(")
	for i, row := range rows {
		st.separator(i, " OR ")
		for j, c := range columns {
			st.separator(j, " AND ")
			name(j)
			st.write(" = ").value(c, row[j])
		}
	}
	return st.write(")")
}

// keysPerStatement is how many keys of some columns one statement asks for.
func keysPerStatement(columns []*column) int {
	if len(columns) > 1 {
		return maxAlternatives
	}
	return 20000
}
