package gorm

import (
	"strconv"
	"strings"

	"github.com/ormls/ormls/internal/sql/dialect"
)

// inlineIndex writes an index as MySQL's driver does, inside CREATE TABLE.
func (w *writer) inlineIndex(x *index) string {
	comment := ""
	if x.comment != "" {
		comment = "COMMENT '" + x.comment + "'"
	}
	return words(x.class, "INDEX", w.quote(x.name.in(w.dialect)), w.indexParts(x), comment, x.option)
}

func (w *writer) createIndex(x *index) string {
	name, table, parts := w.quote(x.name.in(w.dialect)), w.quote(w.detail.table), w.indexParts(x)
	using, where := clause("USING", x.method), clause("WHERE", x.where)
	switch w.dialect {
	case dialect.SQLite:
		if qualified := strings.Split(w.detail.table, "."); len(qualified) == 2 {
			table = w.quote(qualified[1])
		}
		return words("CREATE", x.class, "INDEX", name, using, "ON", table, parts, where)
	case dialect.MSSQL:
		return words("CREATE", x.class, "INDEX", name, "ON", table, parts, where, x.option)
	}
	concurrently, option := "", x.option
	if strings.EqualFold(strings.TrimSpace(option), "CONCURRENTLY") {
		concurrently, option = "CONCURRENTLY", ""
	}
	return words("CREATE", x.class, "INDEX", concurrently, "IF NOT EXISTS", name, "ON", table, using, parts, option, where)
}

func (w *writer) indexParts(x *index) string {
	parts := make([]string, len(x.parts))
	for i, part := range x.parts {
		subject := w.quote(part.field.column)
		if part.field.column == "" && part.expression() == "" {
			w.notes = append(w.notes, part.field.name()+" has an index and no column, so AutoMigrate fails")
		}
		if part.expression() != "" {
			subject = part.expression()
		} else if part.length() > 0 && (w.dialect == dialect.MySQL || w.dialect == dialect.MSSQL) {
			subject += "(" + strconv.Itoa(part.length()) + ")"
		}
		parts[i] = words(subject, clause("COLLATE", part.settings.get("COLLATE")), part.settings.get("SORT"))
	}
	return "(" + strings.Join(parts, ", ") + ")"
}
