package bun

import (
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// checkEncoding finds options that ask for two encodings, or for one that the column does not take.
func checkEncoding(p *check.Pass, d *fieldDecl, column *schema.Column) {
	msgpack := d.tag.Option("msgpack")
	if msgpack == nil {
		return
	}
	in := p.DialectOf(column.Table)
	if other := d.firstOf("array", "hstore"); other != nil && (in == dialect.Unknown || in == dialect.PostgreSQL) {
		f := finding.Warningf(finding.IneffectiveOption, msgpack.Span, "%s wins over msgpack; remove one of the two", other.Key.S)
		p.Report(fix.WithRemoval(f, d.tag, msgpack))
		return
	}
	if t := p.TypeOf(column, in); t != nil && t.Family == coltype.JSON && !column.Table.External && in != dialect.SQLite {
		binary := "bytea"
		if in == dialect.MySQL {
			binary = "blob"
		}
		f := finding.Warningf(finding.TypeMismatch, d.tag.Span("type").Or(msgpack.Span),
			"msgpack writes raw bytes, which %s rejects; write type:%s", t.Text, binary)
		if d.has("type") {
			p.Report(fix.WithRewrite(f, d.tag, d.tag.Span("type"), "type:"+binary, false))
		} else {
			p.Report(d.editable().WithOption(f, "type:"+binary))
		}
	}
}
