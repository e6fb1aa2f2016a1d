package gorm

import (
	"slices"
	"strings"

	gormschema "gorm.io/gorm/schema"

	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/spell"
)

// checkOldTag finds GORM's options under the key sql, which version 1 read too.
func (d *fieldDecl) checkOldTag() {
	if !strings.Contains(d.Syntax.Tag.Text(), "sql:") || d.own.has("-") {
		return
	}
	for _, entry := range tag.ParseLiteral(d.Syntax.Tag).Entries {
		old := readSettings(splitOptions(entry.Value, ';'), ";")
		// A bare name is more likely a column's, for another library.
		foreign := slices.ContainsFunc(old, func(s setting) bool {
			spec := Grammar.Find(s.key, onAnyField)
			return findOldOption(s.key) == nil && (spec == nil || !s.option.HasValue && strings.EqualFold(s.key, d.name()))
		})
		lost := slices.DeleteFunc(old, func(s setting) bool { return d.own.has(s.key) })
		if entry.Key.S != "sql" || foreign || len(lost) == 0 {
			continue
		}
		texts := make([]string, len(lost))
		for i := range lost {
			texts[i] = lost[i].option.Text()
		}
		moved := strings.Join(texts, ";")
		f := finding.Warningf(finding.UnknownOption, entry.Key.Span(),
			"only GORM version 1 read the sql tag, so %q has no effect; put it in the gorm tag", moved)
		if d.Tag.Present {
			d.reportInModel(d.WithOption(f, moved))
		} else {
			d.reportInModel(f.WithFix("Change sql to gorm", finding.Edit{Span: entry.Key.Span(), Text: Grammar.Key}))
		}
	}
}

// checkStrayConstraint finds constraint on the field that holds a key, and not on its relation.
func (d *fieldDecl) checkStrayConstraint(siblings []*fieldDecl) {
	option := d.own.find("CONSTRAINT")
	if option == nil || d.Tag.Place != onColumn || d.kind == "" {
		return
	}
	option.option.Reported = true
	f := finding.Warningf(finding.UnknownOption, option.option.Span,
		"GORM reads constraint only on a relation's field, so it does nothing on the column %s", d.name())
	i := slices.IndexFunc(siblings, func(other *fieldDecl) bool {
		named := other.own.get("FOREIGNKEY")
		return other.Tag.Place == onRelationship && (named == d.name() || named == "" && strings.EqualFold(other.name()+"ID", d.name()))
	})
	if i >= 0 && !siblings[i].own.has("CONSTRAINT") {
		relation := siblings[i]
		f.Message += "; move it to " + relation.name()
		f = f.See(relation.Syntax.Name, "the relation").
			WithFix("Move constraint to "+relation.name(), d.Tag.Remove(option.option), relation.Tag.Add(option.option.Text()))
	}
	d.reportTag(d.withRemoval(f, "CONSTRAINT"))
}

// checkStrayComment finds a comment on a relation, where it still serves those who read the code.
func (d *fieldDecl) checkStrayComment() {
	if option := d.own.find("COMMENT"); option != nil && d.Tag.Place == onRelationship {
		option.option.Reported = true
		d.reportTag(d.withRemoval(finding.Hintf(finding.UnknownOption, option.option.Span,
			"a relation has no column, so this comment does not reach the database"), "COMMENT"))
	}
}

// checkStrayPrefix finds a struct that was meant to be embedded, and that GORM takes for a relation.
func (d *fieldDecl) checkStrayPrefix() {
	if option := d.own.find("EMBEDDEDPREFIX"); option != nil && d.Tag.Place == onRelationship && d.isStruct && !d.meantAsRelationship() {
		option.option.Reported = true
		d.reportTag(d.WithOption(finding.Errorf(finding.UnmappedType, option.option.Span,
			"without embedded, GORM takes %s for a relation and ignores the prefix; add embedded", d.name()), "embedded"))
	}
}

// checkBareWord finds a column's name with no "column:", and a bare type that changes nothing.
func (d *fieldDecl) checkBareWord() {
	if len(d.own) == 0 || d.Tag.Place != onColumn {
		return
	}
	first := &d.own[0]
	word := first.option.Key.S
	if first.option.Spec != nil || first.option.HasValue || first.option.Reported ||
		strings.ContainsFunc(word, func(r rune) bool { return !isWordCharacter(r) }) {
		return
	}
	f := finding.Hintf(finding.UnknownOption, first.option.Span, "GORM has no option %q; the column is the same without it", word)
	_, advised := advise(*first.option)
	_, misspelled := spell.Nearest(word, Grammar.Names(onColumn))
	switch jsonName, _ := tag.Lookup(d.Syntax.Tag, "json"); {
	case first.key == "BIGINT" && d.initial == columnType{dataType: gormschema.Int, portable: gormschema.Int, size: 64}:
	case advised || misspelled || d.own.has("COLUMN"):
		return
	case word == gormschema.NamingStrategy{}.ColumnName("", d.name()):
	case strings.Contains(word, "_") || word == strings.Split(jsonName.S, ",")[0]:
		f = finding.Warningf(finding.UnknownOption, first.option.Span, "GORM ignores a name with no \"column:\" before it; write column:%s", word)
		f = d.withReplacement(f, first, "column:"+word)
	default:
		return
	}
	first.option.Reported = true
	d.reportTag(d.withRemoval(f, first.key))
}

// checkSpaces finds a name with a space around it, which GORM takes for a part of the name.
func (d *fieldDecl) checkSpaces() {
	for _, key := range []string{"COLUMN", "EMBEDDEDPREFIX", "MANY2MANY", "SERIALIZER"} {
		option := d.own.find(key)
		if option == nil || option.option.Spec == nil || option.option.Spec.Places&d.Tag.Place == 0 {
			continue
		}
		name := strings.TrimSpace(option.value)
		if name == option.value || name == "" || strings.ContainsAny(name, ", ") {
			continue
		}
		f := finding.Warningf(finding.MalformedTag, option.option.Value.Span(),
			"GORM keeps the spaces, and takes %q for the name; remove them", option.value)
		if key == "SERIALIZER" {
			f.Severity = finding.Error
		}
		d.reportTag(f.WithFix("Remove the spaces", d.Tag.Replace(f.Span, name)))
	}
}

// checkUnreadable finds ->:false with no <-, which stops writing too.
func (d *fieldDecl) checkUnreadable() {
	if !d.permitted() && d.initial.dataType != "" && !d.own.has("<-") && !d.skipsMigration {
		f := finding.Warningf(finding.UnmappedField, d.at("->"),
			"->:false alone stops GORM from writing %s too, so its column stays empty; add <-", d.name())
		d.reportInModel(d.WithOption(f, "<-"))
	}
}
