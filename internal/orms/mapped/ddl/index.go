package ddl

import (
	"fmt"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// IndexName returns the name that an index gets in a database. One that was generated from the
// table and the first column is shortened to fit; one that the user chose is never changed.
func IndexName(table *schema.Table, index *schema.Index, d dialect.Dialect) string {
	if !d.NameTooLong(index.Name) {
		return index.Name
	}
	prefix := "ix_" + when(table.Schema != "", strings.ReplaceAll(table.Schema, ".", "_")+"_") + table.Name + "_"
	if len(index.Parts) > 0 && index.Parts[0].Column != nil && index.Name == prefix+index.Parts[0].Column.Name {
		return d.Shorten(index.Name)
	}
	return index.Name
}

func createIndex(table *schema.Table, index *schema.Index, d dialect.Dialect) schema.Statement {
	w := &writer{d: d, table: table}
	name := IndexName(table, index, d)
	subject := d.Quote(name) + " ON " + w.tableName()
	if d == dialect.SQLite {
		subject = d.Qualify(table.Schema, name) + " ON " + d.Quote(table.Name)
	}
	before, after := w.indexMethod(strings.ToLower(index.Using))
	where := when(index.Where != "", "WHERE "+sqltext.Embed(index.Where))
	if where != "" && d == dialect.MySQL {
		where = ""
		w.note("MySQL has no partial indexes, so this one covers every row")
	}
	return w.statement(source.Words("CREATE", when(index.Unique, "UNIQUE"), "INDEX", subject, before, list(index.Parts, w.indexPart), after, where))
}

// indexMethod returns the USING clause that goes before or after the list of keys.
func (w *writer) indexMethod(method string) (before, after string) {
	switch {
	case method == "":
	case w.d == dialect.PostgreSQL || !w.d.Real():
		return "USING " + w.d.Quote(method), ""
	case w.d == dialect.MySQL && (method == "btree" || method == "hash"):
		return "", "USING " + method
	case method != "btree":
		w.note(fmt.Sprintf("%s has no index method %q, so this is an ordinary index", w.d.Title(), method))
	}
	return "", ""
}

func (w *writer) indexPart(part schema.IndexPart) string {
	text := sqltext.Embed(part.Expression)
	if text == "" && part.Column != nil {
		text = w.d.Quote(part.Column.Name)
	}
	if part.Length > 0 && w.d == dialect.MySQL {
		text += fmt.Sprintf("(%d)", part.Length)
	}
	return source.Words(text, when(part.Descending, "DESC"))
}
