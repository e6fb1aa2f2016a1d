package gorm

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/jinzhu/now"
	"gorm.io/gorm/logger"
	gormschema "gorm.io/gorm/schema"

	"github.com/ormls/ormls/internal/sql/dialect"
)

// A columnDefault is the default option. GORM parses a literal, writes it in the dialect's way and
// puts it in place of a zero value; it passes anything else to the database as SQL.
type columnDefault struct {
	text     string
	literal  any
	invalid  bool // GORM cannot parse it, and fails
	changing bool // a time with parts left out, which GORM takes from the clock
}

func readDefault(text string, kind dataType) columnDefault {
	d := columnDefault{text: strings.TrimSpace(text)}
	if d.text == "" || d.isNull() || strings.Contains(d.text, "(") && strings.Contains(d.text, ")") {
		return d
	}
	var err error
	switch kind {
	case gormschema.Bool:
		d.literal, err = strconv.ParseBool(d.text)
	case gormschema.Int:
		d.literal, err = strconv.ParseInt(d.text, 0, 64)
	case gormschema.Uint:
		d.literal, err = strconv.ParseUint(d.text, 0, 64)
	case gormschema.Float:
		d.literal, err = strconv.ParseFloat(d.text, 64)
	case gormschema.String:
		d.literal = strings.Trim(strings.Trim(d.text, "'"), `"`)
	case gormschema.Time:
		if moment, err := now.With(time.Unix(0, 0).UTC()).Parse(d.text); err == nil {
			later, _ := now.With(moment.AddDate(1, 1, 1)).Parse(d.text)
			d.literal, d.changing = moment, !later.Equal(moment)
		}
	}
	if err != nil {
		d.literal, d.invalid = nil, true
	}
	return d
}

func (d columnDefault) isNull() bool { return strings.EqualFold(d.text, "null") }

// sql returns what follows DEFAULT, or "" when there is no such clause.
func (d columnDefault) sql(in dialect.Dialect, r release) string {
	switch {
	case d.invalid || d.text == "(-)":
		return ""
	case d.literal == nil:
		return d.text
	case in == dialect.MSSQL && d.literal == true:
		return "1"
	case in == dialect.MSSQL && d.literal == false:
		return "0"
	}
	return sqlLiteral(d.literal, in, r)
}

func sqlLiteral(value any, in dialect.Dialect, r release) string {
	quote := literalQuote(in)
	if text, ok := value.(string); ok && !r.has(doubledQuotes) {
		return quote + strings.ReplaceAll(text, quote, `\`+quote) + quote
	}
	if number, ok := value.(float64); ok && !r.has(shortFloats) {
		return fmt.Sprintf("%.6f", number)
	}
	return logger.ExplainSQL("?", nil, quote, value)
}

func literalQuote(in dialect.Dialect) string {
	if in == dialect.SQLite {
		return `"`
	}
	return "'"
}
