package gorm

import (
	"go/types"
	"slices"
	"strings"

	gormschema "gorm.io/gorm/schema"

	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/spell"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// checkGoType finds a field whose Go type GORM cannot store or load.
func (d *fieldDecl) checkGoType() {
	_, namedStruct := elementStruct(d.goType).(*types.Named)
	switch {
	case d.unknown:
	case d.serializer == "SERIALIZER" && !d.encodes && d.own.has("SERIALIZER"):
		option := d.own.find("SERIALIZER")
		option.option.Reported = true
		d.reportTag(d.withReplacement(finding.Errorf(finding.MalformedTag, option.option.Span,
			"GORM fails on a serializer with no name; write serializer:json"), option, "serializer:json"))
	case d.embeds:
		d.checkEmbedding()
	case d.untyped() && !namedStruct:
		d.reportInModel(d.unstorable())
	case d.untyped():
	case strings.EqualFold(d.serializer, "unixtime"):
		d.checkUnixTime()
	case d.serializer == "" && !d.encodes:
		d.checkConversions()
	}
}

func (d *fieldDecl) checkEmbedding() {
	switch {
	case !d.isStruct:
		f := finding.Errorf(finding.UnmappedType, d.at("EMBEDDED"), "GORM embeds only structs, so it fails on %s", d.typeName())
		if option := d.own.find("EMBEDDED"); option != nil {
			d.reportInModel(d.withReplacement(f, option, "serializer:json"))
		} else {
			d.reportInModel(d.WithOption(f, "-"))
		}
	case d.kind == gormschema.Time && d.own.has("EMBEDDED"):
		f := finding.Warningf(finding.UnmappedField, d.at("EMBEDDED"),
			"a time has no exported fields to embed, so %s gets no column; remove embedded", d.name())
		d.reportInModel(d.withRemoval(f, "EMBEDDED"))
	}
}

// unstorable returns the finding for a field that is neither a column nor a relation.
func (d *fieldDecl) unstorable() finding.Finding {
	if d.initial.portable != "" {
		return d.withReplacement(finding.Errorf(finding.UnmappedType, d.at("-"),
			"before %s, a field with - that may be read or written is taken for a relation, and GORM fails on %s; write -:migration",
			typedWithoutColumn, d.name()), d.allSettings().find("-"), "-:migration")
	}
	if d.valuer != nil {
		f := finding.Errorf(finding.UnmappedType, d.Syntax.Type,
			"the zero %s gives GORM no type for the column, so it fails on %s; add a type option, or a GormDataType method", d.typeName(), d.name())
		return d.WithOption(f, "type:text")
	}
	f := finding.Errorf(finding.UnmappedType, d.Syntax.Type, "GORM has no column type for %s and fails on %s; ", d.Syntax.Type.Text(), d.name())
	switch d.goType.Underlying().(type) {
	case *types.Chan, *types.Signature, *types.Basic:
		f.Message += "leave it out with gorm:\"-\""
	case *types.Struct:
		f.Message += "embed it, add a serializer, or implement sql.Scanner and driver.Valuer"
		f = d.WithOption(d.WithOption(f, "embedded"), "serializer:json")
	default:
		f.Message += "add a serializer, or implement sql.Scanner and driver.Valuer"
		f = d.WithOption(f, "serializer:json")
	}
	return d.WithOption(f, "-")
}

// checkConversions finds a column whose value no driver takes or returns as it is.
func (d *fieldDecl) checkConversions() {
	switch underlying := d.goType.Underlying().(type) {
	case *types.Struct, *types.Map:
	case *types.Slice:
		if sequenceType(underlying.Elem()).kind == gormschema.Bytes {
			return
		}
	default:
		return
	}
	if isPlainTime(d.goType) || d.valuer == nil && d.kind == gormschema.Time || hasUnknownEmbedded(d.goType) {
		return
	}
	writes := (d.creatable || d.updatable) && method(d.goType, "GormValue", 2, 1) == nil
	scans := method(d.goType, "Scan", 1, 1) != nil
	var f finding.Finding
	switch at := d.own.span("TYPE").Or(d.Syntax.Type); {
	case d.valuer == nil && !scans && d.meantAsRelationship() && d.own.has("TYPE"):
		d.silence()
		f = d.withRemoval(finding.Errorf(finding.UnmappedType, at,
			"type makes %s a column and not a relation, and GORM cannot store %s in one; remove it", d.name(), d.typeName()), "TYPE")
		d.reportInModel(f)
		return
	case writes && d.valuer == nil && isSlice(d.goType):
		f = finding.Errorf(finding.UnmappedType, at, "%s is no driver.Valuer, "+
			"so GORM sends it as a list of values and inserts fail; add a serializer, or use a type such as pq.StringArray", d.typeName())
	case d.readable && !scans && d.kind != gormschema.Time:
		f = finding.Errorf(finding.UnmappedType, at,
			"%s is no sql.Scanner, so reading %s fails; add a serializer, or implement Scan", d.typeName(), d.name())
	case writes && d.valuer != nil && !isPointer(d.Var.Type()) && types.NewMethodSet(d.goType).Lookup(nil, "Value") == nil:
		f = finding.Warningf(finding.UnmappedType, d.Syntax.Type,
			"Value has a pointer receiver and %s is no pointer, so GORM does not call it when it writes; give Value a value receiver", d.name())
		d.reportOnRows(d.WithPointer(f.See(d.valuerSpan, "Value is declared here")))
		return
	default:
		return
	}
	if written := d.own.find("TYPE"); written != nil && strings.Contains(written.value, "[") {
		d.reportOnRows(d.withReplacement(f, written, "type:json;serializer:json"))
	} else {
		d.reportOnRows(d.WithOption(f, "serializer:json"))
	}
}

func (d *fieldDecl) checkUnixTime() {
	switch at := d.at("SERIALIZER"); {
	case d.kind != "" && !isInteger(d.kind):
		d.reportOnRows(d.withRemoval(finding.Errorf(finding.TypeMismatch, at,
			"unixtime stores an integer field as a time, and fails on %s", d.typeName()), "SERIALIZER"))
	case isInteger(d.initial.dataType) && d.dbType == nil:
		f := finding.Warningf(finding.TypeMismatch, at, "unixtime writes a time, but the column is an integer; add type:time")
		if !d.own.has("TYPE") {
			f = d.WithOption(f, "type:time")
		}
		d.reportOnRows(f)
	}
}

// checkSerializers finds the names that nothing registers. A library may do so unseen, so only a
// slip of the pen is certain.
func (r *reader) checkSerializers() {
	known := slices.Concat(builtinSerializers, r.serializers.names)
	for _, m := range r.models {
		for _, f := range m.serialized {
			if slices.Contains(known, strings.ToLower(f.serializer)) || r.serializers.unknown {
				continue
			}
			option := f.own.find("JSON")
			if option == nil {
				option = f.own.find("SERIALIZER")
			}
			failure := finding.Errorf(finding.MalformedTag, option.option.Span, "no serializer is called %q, so GORM fails on %s", f.serializer, f.name())
			switch nearest, near := spell.Nearest(f.serializer, known); {
			case option.key == "JSON":
				failure.Message += "; inside the gorm tag, json names a serializer"
				failure = f.withRemoval(failure, "JSON")
			case near:
				failure = f.withReplacement(failure, option, "serializer:"+nearest)
			default:
				failure.Severity = finding.Hint
				failure.Message += " unless a library registers it"
			}
			m.aboutTags = append(slices.Clip(m.aboutTags), failure.FromWorkspace())
		}
	}
}

// checkDriverTypes finds a column whose type is not the one that its tag seems to give, or does not take what is written to it.
func checkDriverTypes(p *check.Pass) {
	for column := range p.OwnColumns() {
		c, table := detailOfColumn(column), column.Table
		if c == nil || c.serializer == "" && !c.own.has("TYPE") || table.Generated || table.External || column.System {
			continue
		}
		d := p.DialectOf(table)
		switch t := p.TypeOf(column, d); {
		case t == nil || c.dbType != nil || c.origin != nil || p.TroubledColumns(column):
		case c.serializer != "":
			checkEncoding(p, column, t, d)
		default:
			if f, found := c.replacedType(p, t, d); found {
				p.ReportIn(table, f)
			}
		}
	}
}

// replacedType reports a type option that the driver does not write as it stands, but as t.
func (c *columnDetail) replacedType(p *check.Pass, t *coltype.Type, d dialect.Dialect) (finding.Finding, bool) {
	written := c.own.find("TYPE")
	at, asked := written.option.Span, p.Classify(written.value, dialect.PostgreSQL)
	switch {
	case d == dialect.SQLite:
	case c.dataType == gormschema.Time:
		f := finding.Warningf(finding.TypeMismatch, at,
			"time is GORM's own name for a date with a time, so the column is %s and rejects a time of day; write type:time(0)", t.Text)
		if c.kind == gormschema.Time {
			f = finding.Hintf(finding.TypeMismatch, at, "time is GORM's own name for a date with a time, so the column is %s, as without it", t.Text)
			return c.withRemoval(f, "TYPE"), true
		}
		return c.withType(f, "time(0)"), true
	case isInteger(c.dataType) && c.size == 0 && c.kind != gormschema.Bool:
		f := finding.Warningf(finding.TypeMismatch, at,
			"%s is GORM's own name for an integer as wide as the Go type, and %s has no width, so the column is %s; write type:integer",
			written.value, c.typeName(), t.Text)
		return c.withType(f, "integer"), true
	case d == dialect.PostgreSQL && c.autoIncrement && c.release.has(postgresCustomSerial) && !isPortable(c.dataType) &&
		!strings.Contains(strings.ToLower(written.value), "serial") &&
		(asked.Family != coltype.Integer && asked.Family != coltype.Unknown || asked.Mentions("generated")):
		f := finding.Warningf(finding.TypeMismatch, at,
			"the driver puts %s in place of the type of a column that it numbers; add autoIncrement:false to keep the type", c.typeIn(d).full)
		return withoutNumbering(f, c.Tag), true
	}
	return finding.Finding{}, false
}
