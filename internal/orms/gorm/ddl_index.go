package gorm

import (
	"strconv"
	"strings"

	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// inlineIndex writes an index as MySQL's driver does, inside CREATE TABLE.
func (w *writer) inlineIndex(x *index) string {
	name := x.name.in(w.dialect)
	if w.detail.release.has(quotedInlineIndexes) {
		name = w.quote(name)
	}
	return source.Words(x.class, "INDEX", name, w.indexParts(x), w.indexComment(x), x.option)
}

func (w *writer) createIndex(x *index) string {
	name, table, parts := w.quote(x.name.in(w.dialect)), w.quote(w.detail.table), w.indexParts(x)
	using, where := clause("USING", x.method), clause("WHERE", x.where)
	switch w.dialect {
	case dialect.SQLite:
		if qualified := strings.Split(w.detail.table, "."); len(qualified) == 2 {
			table = w.quote(qualified[1])
		}
		return source.Words("CREATE", x.class, "INDEX", name, using, "ON", table, parts, where)
	case dialect.MSSQL:
		if !w.detail.release.has(mssqlIndexes) {
			return source.Words("CREATE", x.class, "INDEX", name, "ON", table, parts, using, w.indexComment(x), x.option)
		}
		return source.Words("CREATE", x.class, "INDEX", name, "ON", table, parts, where, x.option)
	}
	r := w.detail.release
	var concurrently, unlessThere, option string
	if strings.EqualFold(strings.TrimSpace(x.option), "CONCURRENTLY") && r.has(postgresConcurrently) {
		concurrently = "CONCURRENTLY"
	}
	if r.has(postgresIfNotExists) {
		unlessThere = "IF NOT EXISTS"
	}
	if r.has(postgresIndexOption) && (concurrently == "" || !r.has(postgresLongText)) {
		option = x.option
	}
	return source.Words("CREATE", x.class, "INDEX", concurrently, unlessThere, name, "ON", table, using, parts, option, where)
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
		parts[i] = source.Words(subject, clause("COLLATE", part.settings.get("COLLATE")), part.settings.get("SORT"))
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

func (w *writer) indexComment(x *index) string {
	if x.comment == "" || !w.detail.release.has(indexComments) {
		return ""
	}
	return "COMMENT '" + x.comment + "'"
}
