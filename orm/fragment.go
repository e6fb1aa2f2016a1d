package orm

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
)

// SQL returns an expression whose value is a T. Each ? in the text stands for the next argument: a handle, another
// expression, a condition or an order is written in its place, and any other value is a parameter. ?? is a question mark.
//
//	var Yearly = orm.SQL[int]("? * ?", EmployeeFields.Salary, 12)
func SQL[T any](text string, arguments ...any) OrderedAttribute[T] {
	f := newFragment(text, arguments)
	a := computed[T](func(st *statement) *column {
		st.write("(").fragment(f).write(")")
		return nil
	})
	a.label = text
	return a
}

// SQLText is [SQL] for text, which also has Like.
func SQLText(text string, arguments ...any) TextAttribute[string] {
	return TextAttribute[string]{SQL[string](text, arguments...)}
}

// SQLCondition is [SQL] for a condition.
//
//	orm.SQLCondition("LOWER(?) = LOWER(?)", EmployeeFields.Name, name)
func SQLCondition(text string, arguments ...any) Condition {
	f := newFragment(text, arguments)
	return Condition{write: func(st *statement) { st.write("(").fragment(f).write(")") }}
}

// A fragment is SQL that the program wrote, with its arguments.
type fragment struct {
	text      string
	arguments []any
}

func newFragment(text string, arguments []any) *fragment {
	return &fragment{text, slices.Clone(arguments)}
}

func (st *statement) fragment(f *fragment) *statement {
	marks := 0
	for text := f.text; text != ""; {
		n := st.dialect.tokenLength(text)
		switch token := text[:n]; token {
		case "??":
			st.write("?")
		case "?":
			if marks++; marks <= len(f.arguments) {
				st.operand(f.arguments[marks-1])
			}
		default:
			st.write(token).when(n == len(text) && strings.HasPrefix(token, "--"), "\n") // or it would hide what follows
		}
		text = text[n:]
	}
	if marks != len(f.arguments) {
		st.fail(st.wrap(fmt.Errorf("the SQL %q has %d question marks and %d arguments", f.text, marks, len(f.arguments))))
	}
	return st
}

// tokenLength returns the length of the string, quoted name, comment or question marks with which some SQL begins, or else 1.
func (d Dialect) tokenLength(text string) int {
	until := func(start int, end string) int {
		if i := strings.Index(text[start:], end); i >= 0 {
			return start + i + len(end)
		}
		return len(text)
	}
	switch quote := text[0]; {
	case strings.HasPrefix(text, "??"):
		return 2
	case strings.HasPrefix(text, "--"):
		return until(2, "\n")
	case strings.HasPrefix(text, "/*"):
		return until(2, "*/")
	case strings.HasPrefix(text, "$$") && d == PostgreSQL:
		return until(2, "$$")
	case (quote == '\'' || quote == '"') && d == MySQL:
		if i := indexUnescaped(text[1:], quote); i >= 0 {
			return i + 2
		}
		return len(text)
	case quote == '\'' || quote == '"' || quote == '`':
		return until(1, text[:1])
	}
	return 1
}

// operand writes an argument of a fragment.
func (st *statement) operand(argument any) {
	switch argument := argument.(type) {
	case nil:
		st.write("NULL")
	case AnyExpression:
		st.expression(argument.asExpression())
	case Condition:
		st.write("(").condition(argument).write(")")
	case Order:
		st.order(argument)
	case Relationship, LoadOption, Output, Assignment:
		st.fail(st.wrap(fmt.Errorf("a %T cannot be an argument of SQL", argument)))
	default:
		stored, err := storeAny(argument)
		if err != nil {
			st.fail(st.wrap(err))
		}
		st.value(nil, stored).when(st.dialect == PostgreSQL, literalType(stored))
	}
}

// storeAny returns a value of any type as a driver takes it.
func storeAny(value any) (any, error) {
	addressable := reflect.New(reflect.TypeOf(value)).Elem()
	addressable.Set(reflect.ValueOf(value))
	return encode(addressable)
}

// literalType returns the cast that gives a parameter the type which PostgreSQL would give it as a literal. Without one,
// 1.5 becomes an integer beside an integer column, and a number that stands alone becomes text.
func literalType(stored any) string {
	switch stored := stored.(type) {
	case int64:
		if math.MinInt32 <= stored && stored <= math.MaxInt32 {
			return "::integer"
		}
		return "::bigint"
	case float64:
		return "::numeric"
	case bool:
		return "::boolean"
	}
	return ""
}

// Count is the number of rows in a group.
func Count() OrderedAttribute[int] { return SQL[int]("COUNT(*)") }

// CountOf is the number of rows in a group for which an expression is not NULL.
func CountOf(e AnyExpression) OrderedAttribute[int] { return SQL[int]("COUNT(?)", e) }

// Sum is the sum of an expression over a group, and 0 where there is nothing to add.
func Sum[T any](e Expression[T]) OrderedAttribute[T] {
	return computed[T](func(st *statement) *column {
		// The cast has SQLite compare the sum as a number with a decimal, which is sent as text.
		st.when(st.dialect == SQLite, "CAST(").write("COALESCE(SUM(").expression(expressionOf(e))
		st.write("), 0)").when(st.dialect == SQLite, " AS NUMERIC)")
		return nil
	})
}

// Avg is the mean of an expression over a group, and NULL where it has no value.
func Avg(e AnyExpression) OrderedAttribute[float64] { return SQL[float64]("AVG(?)", e) }

// Min is the least value of an expression in a group, and NULL where it has none.
func Min[T any](e Expression[T]) OrderedAttribute[T] { return extreme("MIN(", e) }

// Max is the greatest value of an expression in a group, and NULL where it has none.
func Max[T any](e Expression[T]) OrderedAttribute[T] { return extreme("MAX(", e) }

func extreme[T any](function string, e Expression[T]) OrderedAttribute[T] {
	return computed[T](func(st *statement) *column {
		c := st.write(function).expression(expressionOf(e))
		st.write(")")
		return c
	})
}
