package gorm

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// A clock is when GORM sets a field to the current time, and in which unit for an integer. It is empty for never.
type clock struct{ created, updated string }

func (d *fieldDecl) clock() clock {
	unit := func(key, conventional string) string {
		switch given := strings.ToLower(d.own.get(key)); {
		case !d.own.on(key) && (d.own.has(key) || d.name() != conventional):
			return ""
		case isInteger(d.kind) && (given == "milli" || given == "nano"):
			return given + "seconds"
		}
		return "seconds"
	}
	return clock{unit("AUTOCREATETIME", "CreatedAt"), unit("AUTOUPDATETIME", "UpdatedAt")}
}

// checkClock finds the options of a timestamp that undo each other, or its name.
func (d *fieldDecl) checkClock() {
	onCreate, onUpdate := d.own.find("AUTOCREATETIME"), d.own.find("AUTOUPDATETIME")
	if onCreate == nil && onUpdate == nil || d.Tag.Place != onColumn || d.unknown {
		return
	}
	switch c := d.clock(); {
	case c.created != "" && c.updated != "" && c.created != c.updated:
		given, meant := onCreate, "autoUpdateTime"
		if given == nil {
			given, meant = onUpdate, "autoCreateTime"
		}
		f := finding.Warningf(finding.TypeMismatch, given.option.Span,
			"GORM sets %s in %s on insert and in %s on update; give it one unit", d.name(), c.created, c.updated)
		if onCreate == nil || onUpdate == nil {
			f = d.withReplacement(f, given, meant+":"+given.value)
		}
		d.reportOnRows(f)
	case d.name() == "CreatedAt" && c.updated != "" && d.updatable:
		f := finding.Warningf(finding.TypeMismatch, onUpdate.option.Span,
			"%s makes each update overwrite CreatedAt; write autoCreateTime", onUpdate.option.Key.S)
		if onCreate != nil {
			d.reportOnRows(d.withRemoval(f, "AUTOUPDATETIME"))
		} else {
			d.reportOnRows(d.withReplacement(f, onUpdate, "autoCreateTime"+onUpdate.option.Text()[len(onUpdate.option.Key.S):]))
		}
	case d.own.has("DEFAULT") || strings.Contains(d.own.get("TYPE"), " ") || d.skipsMigration: // the database may set it
	case onUpdate != nil && c.updated != "" && !d.updatable:
		d.reportUnwritten(onUpdate, "UPDATE")
	case onCreate != nil && c.created != "" && !d.creatable:
		d.reportUnwritten(onCreate, "INSERT")
	}
}

func (d *fieldDecl) reportUnwritten(option *setting, statement string) {
	permission := cmp.Or(d.own.find("<-"), d.own.find("->"), option)
	f := finding.Warningf(finding.IneffectiveOption, option.option.Span,
		"%s keeps %s out of each %s, so %s never reaches the database; remove one of the two",
		permission.option.Text(), d.name(), statement, option.option.Key.S)
	d.reportOnRows(d.withRemoval(f, permission.key))
}

// needStorage are the options that say how a value is stored or loaded, which one that is left out never is.
var needStorage = []string{
	"SERIALIZER", "JSON", "AUTOCREATETIME", "AUTOUPDATETIME", "FOREIGNKEY", "REFERENCES", "MANY2MANY", "POLYMORPHIC", "PRIMARYKEY", "PRIMARY_KEY",
}

// checkLeftOut finds the options that contradict a "-".
func (d *fieldDecl) checkLeftOut() {
	dash := d.own.find("-")
	if dash == nil || d.unknown || d.initial.dataType != "" || strings.EqualFold(strings.TrimSpace(dash.value), "migration") {
		return
	}
	at := dash.option.Span
	switch i := slices.IndexFunc(needStorage, func(key string) bool { return d.own.on(key) }); {
	case d.embeds && d.own.has("EMBEDDED"):
		f := finding.Warningf(finding.IneffectiveOption, at,
			"embedded wins over -, so the fields of %s are stored after all; remove one of the two", d.name())
		d.reportInModel(d.withRemoval(d.withRemoval(f, "EMBEDDED"), "-"))
	case d.permitted() && !d.own.has("COLUMN") && !d.untyped() && !d.embeds:
		f := finding.Warningf(finding.IneffectiveOption, at,
			"- leaves %s without a column's name, whatever may be read or written; to keep it out of the DDL alone, write -:migration", d.name())
		if !d.creatable && !d.updatable && d.release.has(lookupByNamer) {
			f.Severity = finding.Hint // a result's column is still matched with the Go name
		}
		d.reportInModel(d.withReplacement(f, dash, "-:migration"))
	case i >= 0 && !d.permitted():
		other := d.own.find(needStorage[i])
		f := finding.Warningf(finding.IneffectiveOption, at,
			"- has GORM neither store nor load %s, so %s does nothing; to keep it out of the DDL alone, write -:migration", d.name(), other.option.Key.S)
		d.reportInModel(d.withRemoval(d.withReplacement(f, dash, "-:migration"), "-"))
	}
}

// checkEncoding finds a serializer whose output the column does not take.
func checkEncoding(p *check.Pass, column *schema.Column, t *coltype.Type, d dialect.Dialect) {
	c := detailOfColumn(column)
	at := column.OptionSpan("type", "serializer", "json")
	composite := c.kind == "" && c.valuer == nil
	switch encoding := strings.ToLower(c.serializer); {
	case d == dialect.SQLite || t.Family == coltype.Unknown:
	case encoding == "gob" && t.Family != coltype.Bytes && t.Family != coltype.Other:
		f := finding.Warningf(finding.TypeMismatch, at, "gob writes raw bytes, which %s rejects; write type:bytes", t.Text)
		p.ReportIn(column.Table, c.withType(f, "bytes"))
	case encoding == "json" && (t.Family == coltype.Array || t.Family == coltype.Temporal || t.Family == coltype.UUID || composite && t.Family.Numeric()):
		f := finding.Warningf(finding.TypeMismatch, at,
			"the serializer writes JSON, which %s rejects; write type:json, or use a type that is a driver.Valuer", t.Text)
		p.ReportIn(column.Table, c.withType(f, "json"))
	}
}

// withType adds the fix that gives the field a type option.
func (d *fieldDecl) withType(f finding.Finding, text string) finding.Finding {
	if written := d.own.find("TYPE"); written != nil {
		return d.withReplacement(f, written, "type:"+text)
	}
	return d.WithOption(f, "type:"+text)
}
