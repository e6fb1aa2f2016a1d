package gorm

import (
	"go/types"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/spell"
)

// explainFailure reports why none of GORM's guesses found a key.
func (l *link) explainFailure(prog *program.Program, keys, references []tag.Text) {
	if l.explainTag() {
		return
	}
	for _, name := range slices.Concat(keys, references) {
		if l.own.lookup(name.S) == nil && l.target.lookup(name.S) == nil {
			l.reportMissing(name, "", l.likelySides(slices.Contains(keys, name))...)
			return
		}
	}
	marks := marksOf(prog, l.target.decl)
	switch {
	case l.field.own.has("EMBEDDEDPREFIX") && !l.collection() && !l.field.meantAsRelation(): // see checkStrayPrefix
	case len(keys)+len(references) > 0:
		l.explainNames(keys, references)
	case l.field.valuer != nil || len(l.target.keys) == 0 && !marks.written() && !marks.named && !l.field.meantAsRelation():
		l.report(l.field.unstorable())
	default:
		l.reportNoKey()
	}
}

// explainTag reports a slip in the tag that hides the option which the relation needs. The finding
// has the code and the place of the tag rules' warning, and so replaces it.
func (l *link) explainTag() bool {
	f := l.field
	for i := range f.own {
		option := &f.own[i]
		if nearest, evident := spell.Evident(option.option.Key.S, []string{"foreignKey", "references", "many2many", "polymorphic"}); evident && option.option.Spec == nil && findOldOption(option.key) == nil {
			at := option.option.Key.Span()
			l.report(finding.Errorf(finding.UnknownOption, at, "GORM has no option %q, and fails on %s without it; did you mean %q?", option.option.Key.S, f.name(), nearest).
				WithSafeFix("Change to "+nearest, f.Tag.Replace(at, nearest)))
			return true
		}
		if option.key != "FOREIGNKEY" && option.key != "REFERENCES" {
			continue
		}
		for _, name := range f.own.list(option.key) {
			key, _, hasValue := strings.Cut(name.S, ":")
			if comma := strings.LastIndexByte(option.text()[:max(strings.Index(option.text(), name.S), 0)], ','); hasValue && comma >= 0 && Grammar.Find(key, onRelation) != nil {
				repaired := option.text()[:comma] + ";" + strings.TrimSpace(option.text()[comma+1:])
				l.report(finding.Errorf(finding.MalformedTag, option.option.Span, `only ";" separates options, so GORM looks for a field called %q and fails; write %s`, name.S, repaired).
					WithSafeFix("Change to "+repaired, f.Tag.Replace(option.option.Span, repaired)))
				return true
			}
		}
	}
	return false
}

// likelySides returns the structs in which a name of foreignKey or of references may be.
func (l *link) likelySides(isKey bool) []*shape {
	switch {
	case l.self():
		return []*shape{l.own}
	case !l.collection():
		return []*shape{l.own, l.target}
	case isKey:
		return []*shape{l.target}
	}
	return []*shape{l.own}
}

// reportMissing reports a name that is no field of some structs.
func (l *link) reportMissing(name tag.Text, remark string, sides ...*shape) {
	var candidates, where []string
	for _, side := range sides {
		candidates, where = append(candidates, side.columnFields()...), append(where, side.name)
	}
	f := finding.Errorf(finding.UnknownField, name.Span().Or(l.field.Syntax.Name), "%q is no field of %s, so GORM fails on %s%s", name.S, strings.Join(where, " or "), l.field.name(), remark)
	nearest, evident := spell.Evident(name.S, candidates)
	if conventional := l.own.lookup(l.field.name() + "ID"); nearest == "" && conventional != nil && !l.collection() && l.field.own.span("FOREIGNKEY").Contains(f.Span) {
		nearest = conventional.name()
	}
	if nearest != "" {
		f.Message += "; did you mean " + nearest + "?"
		f = f.WithFix("Change to "+nearest, l.field.Tag.Replace(name.Span(), nearest))
		if len(f.Fixes) > 0 {
			// One letter may be all that tells two real keys apart.
			f.Fixes[0].Safe = evident && strings.EqualFold(nearest, strings.ReplaceAll(name.S, "_", ""))
		}
	}
	l.report(f)
}

// explainNames reports names that all exist, but not where GORM looks for them.
func (l *link) explainNames(keys, references []tag.Text) {
	at := l.field.at("FOREIGNKEY", "REFERENCES")
	_, missingInOwn := l.own.lookupAll(keys)
	_, missingInTarget := l.target.lookupAll(keys)
	swapped := slices.ContainsFunc(l.guesses(), func(g guess) bool { foreign, _ := l.try(g, references, keys); return foreign != nil })
	keyOption, referenceOption := l.field.own.find("FOREIGNKEY"), l.field.own.find("REFERENCES")
	referred := l.own
	if missingInTarget != nil {
		referred = l.target
	}
	switch {
	case len(keys) == 0:
		f := finding.Errorf(finding.RelationshipJoin, at, "GORM finds no field that holds the key of %s, and fails; name it with foreignKey", l.field.name())
		if swapped && referenceOption != nil {
			f = l.field.withReplacement(f, referenceOption, "foreignKey:"+referenceOption.value)
		}
		l.report(f)
	case swapped && keyOption != nil && referenceOption != nil && len(keys) == len(references):
		l.report(finding.Errorf(finding.RelationshipJoin, at, "foreignKey names the field that holds the key, and references the one referred to; these are the wrong way round, so GORM fails").
			WithFix("Swap foreignKey and references", l.field.Tag.Replace(keyOption.option.Value.Span(), referenceOption.value), l.field.Tag.Replace(referenceOption.option.Value.Span(), keyOption.value)))
	case l.collection() && missingInTarget != nil && missingInOwn == nil:
		l.report(finding.Errorf(finding.RelationshipShape, at, "for a slice GORM looks for %s in %s, and fails; a key in %s refers to one row, so drop the slice or move the key",
			keys[0].S, l.target.name, l.own.name))
	case missingInOwn != nil && missingInTarget != nil:
		l.report(finding.Errorf(finding.RelationshipJoin, at, "the fields of foreignKey must all be in one struct, so GORM fails on %s", l.field.name()))
	case len(references) > 0:
		if _, missing := referred.lookupAll(references); missing != nil {
			l.reportMissing(*missing, "; references names a field of the struct that does not hold the key", referred)
		}
	case len(referred.keys) == 0:
		l.reportKeyless(referred, "references")
	default:
		l.report(finding.Errorf(finding.RelationshipJoin, at, "foreignKey names %s and the primary key of %s has %s, so GORM fails; name as many, or add references",
			countFields(len(keys)), referred.name, countFields(len(referred.keys))).See(referred.keys[0].Syntax.Name, "the primary key"))
	}
}

// reportNoKey reports a relation with no options, for which neither struct has the usual field.
func (l *link) reportNoKey() {
	f := l.field
	if len(l.own.keys) == 0 && (l.collection() || len(l.target.keys) == 0) {
		l.reportKeyless(l.own, "references")
		return
	}
	if len(l.target.keys) == 0 && l.own.lookup(f.name()+"ID") != nil {
		l.reportKeyless(l.target, "references")
		return
	}
	var expected []string
	failure := finding.Errorf(finding.RelationshipJoin, f.Syntax.Name, "")
	offer := func(holder, referred *shape, stem string) {
		if len(referred.keys) == 0 {
			return
		}
		var names []string
		var additions []fix.Code
		for _, key := range referred.keys {
			names, additions = append(names, stem+key.name()), append(additions, holder.newField(stem+key.name(), key.goType))
			if l.self() {
				additions[len(additions)-1] = holder.newField(stem+key.name(), types.NewPointer(key.goType))
			}
		}
		wanted := strings.Join(names, " and ") + " to " + holder.name
		expected = append(expected, wanted)
		if near, ok := holder.likelyKey(stem, referred); ok {
			failure = f.WithOption(failure, "foreignKey:"+near)
		}
		failure = failure.WithFix("Add "+wanted, fix.AddField(holder.decl, additions...))
	}
	if !l.collection() {
		offer(l.own, l.target, f.name())
	}
	if l.collection() || !l.self() {
		offer(l.target, l.own, l.own.name)
	}
	failure.Message = "GORM finds no key that joins " + f.name() + ", and fails; add " + strings.Join(expected, ", or ") + ", or name the key with foreignKey"
	if l.collection() {
		failure = f.WithOption(failure, "many2many:"+l.own.namer.ColumnName("", l.own.name+f.name()))
	}
	l.report(failure.See(l.target.decl.Name, "%s is declared here", l.target.name))
}

// likelyKey returns the field of s that was probably meant to refer to another struct.
func (s *shape) likelyKey(stem string, referred *shape) (string, bool) {
	if len(referred.keys) != 1 {
		return "", false
	}
	if f := s.lookup(referred.name + "ID"); f != nil && f.column != "" {
		return f.name(), true
	}
	if f := s.lookup("ParentID"); f != nil && s == referred {
		return f.name(), true
	}
	return spell.Nearest(stem+"ID", slices.DeleteFunc(s.columnFields(), func(name string) bool { return name == "ID" }))
}

func (l *link) reportKeyless(side *shape, option string) {
	l.report(finding.Errorf(finding.MissingPrimaryKey, l.field.Syntax.Name, "%s has no primary key for %s to refer to; add one, or name a field with %s", side.name, l.field.name(), option).
		See(side.decl.Name, "%s is declared here", side.name))
}

func (l *link) reportMissingJoinKey(name tag.Text, side *shape, key, option string) {
	other := "joinForeignKey"
	if key == "REFERENCES" {
		other = "joinReferences"
	}
	l.reportMissing(name, "; with many2many, "+option+" names a field of "+side.name+", and "+other+" the join table's", side)
	if written := l.field.own.find(key); written != nil && !l.field.settings.has(strings.ToUpper(other)) {
		last := &l.findings[len(l.findings)-1]
		*last = l.field.withReplacement(*last, written, other+":"+written.value)
	}
}
