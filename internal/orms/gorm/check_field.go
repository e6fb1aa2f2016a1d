package gorm

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"
	"strings"

	gormschema "gorm.io/gorm/schema"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/source/finding"
)

// checkFields finds the mistakes that the fields of one struct show by themselves.
func checkFields(all []*fieldDecl) {
	for _, d := range all {
		if !d.Var.Exported() {
			d.checkUnexported(all)
			continue
		}
		d.checkRelease()
		d.checkOldTag()
		d.checkParts()
		d.checkColumnless()
		d.checkUnreadable()
		d.checkLeftOut()
		if d.permitted() {
			d.checkStrayConstraint(all)
			d.checkStrayComment()
			d.checkBareWord()
			d.checkSpaces()
			d.checkStrayPrefix()
			d.checkGoType()
			d.checkDefault()
			d.checkSizes()
			d.checkTimestamps()
			d.checkClock()
		}
	}
}

func (d *fieldDecl) silence() {
	for i := range d.Tag.Options {
		d.Tag.Options[i].Reported = true
	}
}

func (d *fieldDecl) checkUnexported(siblings []*fieldDecl) {
	d.silence()
	written := readSettings(d.Tag.Options, ";")
	if written.has("-") || d.name() == "_" && len(written) == 0 {
		return
	}
	if d.Var.Embedded() {
		fields, ok := d.goType.Underlying().(*types.Struct)
		if ok && (len(written) > 0 || readMarks(fields, map[*types.Struct]bool{}).written()) {
			d.reportInModel(finding.Warningf(finding.UnmappedField, d.Syntax.Name,
				"GORM skips an embedded struct whose type is unexported, so no field of %s gets a column; export the type", d.name()))
		}
		return
	}
	if len(written) == 0 {
		return
	}
	f := finding.Warningf(finding.UnmappedField, d.Syntax.Name, "%s is unexported, so GORM ignores it and its tag; export it", d.name())
	exported := title(d.name())
	if exported == "Id" {
		exported = "ID"
	}
	if token.IsExported(exported) && !slices.ContainsFunc(siblings, func(other *fieldDecl) bool { return other.name() == exported }) {
		f = f.WithFix("Rename to "+exported, finding.Edit{Span: d.Syntax.Name, Text: exported})
	}
	d.reportTag(f)
}

// checkColumnless finds options that put a column in the DDL for a field that has none.
func (d *fieldDecl) checkColumnless() {
	keys, state := []string{"INDEX", "UNIQUEINDEX", "UNIQUE"}, "is left out of the table"
	switch {
	case d.unknown || d.embeds:
		return
	case d.skipsMigration:
		if d.permitted() || d.own.has("COLUMN") {
			keys = append(keys, "PRIMARYKEY", "PRIMARY_KEY")
		}
	case d.initial.dataType == "" && !d.permitted():
		keys = append(keys, "COLUMN")
	case d.untyped() && elementStruct(d.goType) != nil && d.valuer == nil:
		keys, state = append(keys, "COLUMN"), "is a relation"
	default:
		return
	}
	for _, key := range keys {
		option := d.own.find(key)
		if option == nil || !d.own.on(key) {
			continue
		}
		option.option.Reported = true
		problem := "names a column that does not exist"
		if key == "COLUMN" {
			problem = "adds a column with no type"
		}
		f := d.withRemoval(finding.Warningf(finding.MissingColumn, option.option.Span,
			"%s %s, so %s %s and AutoMigrate fails; remove it", d.name(), state, option.option.Key.S, problem), key)
		if state == "is a relation" {
			// If no key joins it, that is the mistake.
			d.ownFindings().relationshipFindings = append(d.relationshipFindings, f)
		} else {
			d.reportInModel(f)
		}
	}
}

// checkSizes finds a size, a precision or a scale that does not do what it seems to.
func (d *fieldDecl) checkSizes() {
	if d.dbType != nil || d.unknown || d.guessed != "" || d.Tag.Place != onColumn {
		return
	}
	t := d.initial.dataType
	size, precision, scale := d.own.find("SIZE"), d.own.find("PRECISION"), d.own.find("SCALE")
	switch written := d.own.find("TYPE"); {
	case written != nil && d.initial.size > 0 && size != nil &&
		slices.Contains([]string{"varchar", "char", "nvarchar", "varbinary"}, strings.ToLower(string(t))):
		d.reportIgnoredArguments(written, sized(string(t), d.initial.size, 0), size)
	case written != nil && d.precision > 0 && precision != nil && slices.Contains([]string{"decimal", "numeric"}, strings.ToLower(string(t))):
		d.reportIgnoredArguments(written, strings.ReplaceAll(sized(string(t), d.precision, d.scale), " ", ""), precision)
	case t == gormschema.String && d.valuer != nil && precision != nil && d.precision > 0 && written == nil:
		typed := "type:" + strings.ReplaceAll(sized("decimal", d.precision, d.scale), " ", "")
		f := finding.Warningf(finding.IneffectiveOption, precision.option.Span,
			"GORM stores %s as text and ignores precision; write %s", d.typeName(), typed)
		d.reportTag(d.WithOption(f, typed))
	case t == gormschema.Float && scale != nil && d.scale > 0 && precision == nil:
		d.reportTag(d.withRemoval(finding.Warningf(finding.IneffectiveOption, scale.option.Span,
			"GORM ignores scale without precision; give both"), "SCALE"))
	case t == gormschema.Float && precision != nil && d.precision > 0 && scale == nil:
		f := finding.Warningf(finding.TypeMismatch, precision.option.Span,
			"precision counts all the digits, and without scale none is after the point, so each value is rounded to a whole number; add scale")
		d.reportInModel(d.withReplacement(f, precision, fmt.Sprintf("precision:%d;scale:%d", max(d.precision, 18), min(d.precision, 6))))
	case isInteger(t) && size != nil && slices.Contains([]int{10, 11, 19, 20}, d.initial.size) && d.bits > 16:
		f := finding.Warningf(finding.TypeMismatch, size.option.Span,
			"an integer's size counts bits and not digits, so except on SQLite this makes a smallint; remove it")
		if d.initial.size > 16 {
			f = finding.Hintf(finding.TypeMismatch, size.option.Span,
				"an integer's size counts bits and not digits, so on MySQL this makes a mediumint; remove it")
		}
		d.reportInModel(d.withRemoval(f, "SIZE"))
	}
}

func (d *fieldDecl) reportIgnoredArguments(written *setting, meant string, ignored *setting) {
	f := finding.Warningf(finding.IneffectiveOption, ignored.option.Span,
		"GORM writes the type as it is given and ignores %s; write type:%s", ignored.option.Key.S, meant)
	d.reportTag(d.withReplacement(f, written, "type:"+meant))
}

// checkTimestamps finds times that GORM sets, and that the field cannot hold.
func (d *fieldDecl) checkTimestamps() {
	if d.unknown || d.guessed != "" {
		return
	}
	for _, key := range []string{"AUTOCREATETIME", "AUTOUPDATETIME"} {
		unit := strings.ToLower(d.own.get(key))
		if (unit == "milli" || unit == "nano") && isInteger(d.kind) && d.bits < 64 {
			d.reportInModel(finding.Warningf(finding.TypeMismatch, d.at(key), "the time in %sseconds overflows %s; use int64", unit, d.typeName()))
		} else if d.own.on(key) && d.valuer == nil && !d.declares && (d.kind == gormschema.String || d.kind == gormschema.Bool) {
			d.reportInModel(finding.Warningf(finding.TypeMismatch, d.at(key),
				"GORM sets a field that is no time to a count of seconds, and %s is %s; use time.Time or int64", d.name(), d.typeName()))
		}
	}
}

func isPlainTime(t types.Type) bool {
	return program.Is(t, "time", "Time") || program.Is(t, "database/sql", "NullTime")
}

// checkDefault finds a default that GORM cannot parse, or writes in another way than was meant.
func (d *fieldDecl) checkDefault() {
	option := d.own.find("DEFAULT")
	if option == nil || !option.option.HasValue && !d.fallback.invalid || d.unknown || d.guessed != "" {
		return
	}
	at, given := option.option.Span, d.fallback
	switch text, _ := given.literal.(string); {
	case given.invalid:
		option.option.Reported = true
		d.reportTag(d.unparsedDefault(option))
	case given.changing:
		d.reportInModel(d.withRemoval(finding.Warningf(finding.DefaultValue, at,
			"GORM reads %q as a time, and takes the rest of it from the clock when the program starts; write a whole date, or CURRENT_TIMESTAMP",
			given.text), "DEFAULT"))
	case text == given.text && slices.Contains([]string{"CURRENT_TIMESTAMP", "CURRENT_DATE", "CURRENT_TIME"}, strings.ToUpper(text)):
		f := finding.Warningf(finding.DefaultValue, at, "%s is a string, so GORM quotes the default and stores the word %s", d.name(), text)
		d.reportInModel(d.withReplacement(f, option, "default:("+text+")"))
	case given.literal == nil && (strings.HasPrefix(given.text, "{") || strings.HasPrefix(given.text, "[")):
		f := finding.Errorf(finding.DefaultValue, at,
			"GORM quotes a default only for a string field, so %s reaches the database as SQL and AutoMigrate fails; quote it", given.text)
		d.reportInModel(d.withReplacement(f, option, "default:'"+strings.ReplaceAll(given.text, "'", "''")+"'"))
	}
}

func (d *fieldDecl) unparsedDefault(option *setting) finding.Finding {
	text := d.fallback.text
	f := finding.Errorf(finding.DefaultValue, option.option.Span, "GORM cannot parse %q as %s, so it fails on every use of the model", text, d.kind)
	if value, rest, cut := strings.Cut(strings.Replace(text, ",", " ", 1), " "); cut && !readDefault(value, d.kind).invalid {
		key, _, _ := strings.Cut(strings.TrimSpace(rest), ":")
		if Grammar.Find(key, onColumn) != nil {
			f.Message += `; only ";" separates options`
			return d.withReplacement(f, option, "default:"+value+";"+strings.TrimSpace(rest))
		}
	}
	if bare := strings.Trim(text, `'"`); bare != "" && !readDefault(bare, d.kind).invalid {
		f.Message += "; remove the quotes"
		return f.WithSafeFix("Change to default:"+bare, d.Tag.Replace(option.option.Span, "default:"+bare))
	}
	f.Message += "; write a literal, or put SQL in parentheses"
	return d.withRemoval(f, "DEFAULT")
}
