package gorm

import (
	"reflect"
	"slices"
	"strings"

	gormschema "gorm.io/gorm/schema"

	"github.com/ormls/ormls/internal/source/finding"
)

// checkDefault finds a default that GORM cannot parse, or that loses values.
func (d *declaration) checkDefault() {
	option := d.own.find("DEFAULT")
	if option == nil || !option.option.HasValue && !d.fallback.invalid || d.unknown || d.guessed != "" {
		return
	}
	at, given := option.option.Span, d.fallback
	plain := d.creatable && !d.holdsNull && d.valuer == nil && d.serializer == ""
	switch text, _ := given.literal.(string); {
	case given.invalid:
		option.option.Reported = true
		d.reportTag(d.unparsedDefault(option))
	case given.changing:
		d.reportInModel(d.withRemoval(finding.Warningf(finding.DefaultValue, at,
			"GORM reads %q as a time, and takes the rest of it from the clock when the program starts; write a whole date, or CURRENT_TIMESTAMP", given.text), "DEFAULT"))
	case text == given.text && slices.Contains([]string{"CURRENT_TIMESTAMP", "CURRENT_DATE", "CURRENT_TIME"}, strings.ToUpper(text)):
		f := finding.Warningf(finding.DefaultValue, at, "%s is a string, so GORM quotes the default and stores the word %s", d.name(), text)
		d.reportInModel(d.withReplacement(f, option, "default:("+text+")"))
	case given.literal == nil && (strings.HasPrefix(given.text, "{") || strings.HasPrefix(given.text, "[")):
		f := finding.Errorf(finding.DefaultValue, at, "GORM quotes a default only for a string field, so %s reaches the database as SQL and AutoMigrate fails; quote it", given.text)
		d.reportInModel(d.withReplacement(f, option, "default:'"+strings.ReplaceAll(given.text, "'", "''")+"'"))
	case plain && d.kind == gormschema.Bool && (given.literal == true || strings.EqualFold(given.text, "(true)") || given.text == "(1)"):
		d.reportOnRows(d.WithPointer(finding.Warningf(finding.DefaultValue, at,
			"GORM puts the default in place of a zero value, so a row created with false is stored as true; make %s a pointer", d.name())))
	case plain && d.bits > 0 && given.literal != nil && !reflect.ValueOf(given.literal).IsZero() && !d.taggedKey() && d.name() != "ID":
		// Most numbers with a default are never meant to be 0.
		d.reportOnRows(d.WithPointer(finding.Hintf(finding.DefaultValue, at,
			"a row created with 0 is stored with %s; if 0 is a valid value, make %s a pointer", given.text, d.name())))
	}
}

func (d *declaration) unparsedDefault(option *setting) finding.Finding {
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
