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
func (rel *relationshipDecl) explainFailure(prog *program.Program, keys, references []tag.Text) {
	if rel.explainTag() {
		return
	}
	for _, name := range slices.Concat(keys, references) {
		if rel.own.lookup(name.S) == nil && rel.target.lookup(name.S) == nil {
			rel.reportMissing(name, "", rel.likelySides(slices.Contains(keys, name))...)
			return
		}
	}
	marks := marksOf(prog, rel.target.decl)
	switch {
	case rel.field.own.has("EMBEDDEDPREFIX") && !rel.collection() && !rel.field.meantAsRelationship(): // see checkStrayPrefix
	case len(keys)+len(references) > 0:
		rel.explainNames(keys, references)
	case rel.field.valuer != nil || len(rel.target.keys) == 0 && !marks.written() && !marks.named && !rel.field.meantAsRelationship():
		rel.report(rel.field.unstorable())
	default:
		rel.reportNoKey()
	}
}

// explainTag reports a slip in the tag that hides the option which the relation needs. The finding
// has the code and the place of the tag rules' warning, and so replaces it.
func (rel *relationshipDecl) explainTag() bool {
	f := rel.field
	for i := range f.own {
		option := &f.own[i]
		if nearest, evident := spell.Evident(option.option.Key.S, []string{"foreignKey", "references", "many2many", "polymorphic"}); evident &&
			option.option.Spec == nil && findOldOption(option.key) == nil {
			at := option.option.Key.Span()
			rel.report(finding.Errorf(finding.UnknownOption, at,
				"GORM has no option %q, and fails on %s without it; did you mean %q?", option.option.Key.S, f.name(), nearest).
				WithSafeFix("Change to "+nearest, f.Tag.Replace(at, nearest)))
			return true
		}
		if option.key != "FOREIGNKEY" && option.key != "REFERENCES" {
			continue
		}
		for _, name := range f.own.list(option.key) {
			key, _, hasValue := strings.Cut(name.S, ":")
			if comma := strings.LastIndexByte(option.option.Text()[:max(strings.Index(option.option.Text(), name.S), 0)], ','); hasValue &&
				comma >= 0 && Grammar.Find(key, onRelationship) != nil {
				repaired := option.option.Text()[:comma] + ";" + strings.TrimSpace(option.option.Text()[comma+1:])
				rel.report(finding.Errorf(finding.MalformedTag, option.option.Span,
					`only ";" separates options, so GORM looks for a field called %q and fails; write %s`, name.S, repaired).
					WithSafeFix("Change to "+repaired, f.Tag.Replace(option.option.Span, repaired)))
				return true
			}
		}
	}
	return false
}

// likelySides returns the structs in which a name of foreignKey or of references may be.
func (rel *relationshipDecl) likelySides(isKey bool) []*flatStruct {
	switch {
	case rel.self():
		return []*flatStruct{rel.own}
	case !rel.collection():
		return []*flatStruct{rel.own, rel.target}
	case isKey:
		return []*flatStruct{rel.target}
	}
	return []*flatStruct{rel.own}
}

// reportMissing reports a name that is no field of some structs.
func (rel *relationshipDecl) reportMissing(name tag.Text, remark string, sides ...*flatStruct) {
	var candidates, where []string
	for _, side := range sides {
		candidates, where = append(candidates, side.columnFields()...), append(where, side.name)
	}
	f := finding.Errorf(finding.UnknownField, name.Span().Or(rel.field.Syntax.Name),
		"%q is no field of %s, so GORM fails on %s%s", name.S, strings.Join(where, " or "), rel.field.name(), remark)
	nearest, evident := spell.Evident(name.S, candidates)
	for _, side := range sides { // as a later release would find it
		if meant := side.byColumn[side.namer.ColumnName("", name.S)]; meant != nil {
			nearest, evident = meant.name(), true
		}
	}
	if conventional := rel.own.lookup(rel.field.name() + "ID"); nearest == "" &&
		conventional != nil && !rel.collection() && rel.field.own.span("FOREIGNKEY").Contains(f.Span) {
		nearest = conventional.name()
	}
	if nearest != "" {
		f.Message += "; did you mean " + nearest + "?"
		f = f.WithFix("Change to "+nearest, rel.field.Tag.Replace(name.Span(), nearest))
		if len(f.Fixes) > 0 {
			// One letter may be all that tells two real keys apart.
			f.Fixes[0].Safe = evident && strings.EqualFold(nearest, strings.ReplaceAll(name.S, "_", ""))
		}
	}
	rel.report(f)
}

// explainNames reports names that all exist, but not where GORM looks for them.
func (rel *relationshipDecl) explainNames(keys, references []tag.Text) {
	at := rel.field.at("FOREIGNKEY", "REFERENCES")
	_, missingInOwn := rel.own.lookupAll(keys)
	_, missingInTarget := rel.target.lookupAll(keys)
	swapped := slices.ContainsFunc(rel.guesses(), func(g guess) bool { foreign, _ := rel.try(g, references, keys); return foreign != nil })
	keyOption, referenceOption := rel.field.own.find("FOREIGNKEY"), rel.field.own.find("REFERENCES")
	referred := rel.own
	if missingInTarget != nil {
		referred = rel.target
	}
	switch {
	case len(keys) == 0:
		f := finding.Errorf(finding.RelationshipJoin, at,
			"GORM finds no field that holds the key of %s, and fails; name it with foreignKey", rel.field.name())
		if swapped && referenceOption != nil {
			f = rel.field.withReplacement(f, referenceOption, "foreignKey:"+referenceOption.value)
		}
		rel.report(f)
	case swapped && keyOption != nil && referenceOption != nil && len(keys) == len(references):
		rel.report(finding.Errorf(finding.RelationshipJoin, at,
			"foreignKey names the field that holds the key, and references the one referred to; these are the wrong way round, so GORM fails").
			WithFix("Swap foreignKey and references", rel.field.Tag.Replace(keyOption.option.Value.Span(), referenceOption.value),
				rel.field.Tag.Replace(referenceOption.option.Value.Span(), keyOption.value)))
	case rel.collection() && missingInTarget != nil && missingInOwn == nil:
		rel.report(finding.Errorf(finding.RelationshipShape, at,
			"for a slice GORM looks for %s in %s, and fails; a key in %s refers to one row, so drop the slice or move the key",
			keys[0].S, rel.target.name, rel.own.name))
	case missingInOwn != nil && missingInTarget != nil:
		rel.report(finding.Errorf(finding.RelationshipJoin, at,
			"the fields of foreignKey must all be in one struct, so GORM fails on %s", rel.field.name()))
	case len(references) > 0:
		if _, missing := referred.lookupAll(references); missing != nil {
			rel.reportMissing(*missing, "; references names a field of the struct that does not hold the key", referred)
		}
	case len(referred.keys) == 0:
		rel.reportKeyless(referred, "references")
	default:
		rel.report(finding.Errorf(finding.RelationshipJoin, at,
			"foreignKey names %s and the primary key of %s has %s, so GORM fails; name as many, or add references",
			countFields(len(keys)), referred.name, countFields(len(referred.keys))).See(referred.keys[0].Syntax.Name, "the primary key"))
	}
}

// reportNoKey reports a relation with no options, for which neither struct has the usual field.
func (rel *relationshipDecl) reportNoKey() {
	f := rel.field
	if len(rel.own.keys) == 0 && (rel.collection() || len(rel.target.keys) == 0) {
		rel.reportKeyless(rel.own, "references")
		return
	}
	if len(rel.target.keys) == 0 && rel.own.lookup(f.name()+"ID") != nil {
		rel.reportKeyless(rel.target, "references")
		return
	}
	var expected []string
	failure := finding.Errorf(finding.RelationshipJoin, f.Syntax.Name, "")
	offer := func(holder, referred *flatStruct, stem string) {
		if len(referred.keys) == 0 {
			return
		}
		var names []string
		var additions []fix.Code
		for _, key := range referred.keys {
			names, additions = append(names, stem+key.name()), append(additions, holder.newField(stem+key.name(), key.goType))
			if rel.self() {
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
	if !rel.collection() {
		offer(rel.own, rel.target, f.name())
	}
	if rel.collection() || !rel.self() {
		offer(rel.target, rel.own, rel.own.name)
	}
	failure.Message = "GORM finds no key that joins " + f.name() + ", and fails; add " + strings.Join(expected,
		", or ") + ", or name the key with foreignKey"
	if rel.collection() {
		failure = f.WithOption(failure, "many2many:"+rel.own.namer.ColumnName("", rel.own.name+f.name()))
	}
	rel.report(failure.See(rel.target.decl.Name, "%s is declared here", rel.target.name))
}

// likelyKey returns the field of s that was probably meant to refer to another struct.
func (s *flatStruct) likelyKey(stem string, referred *flatStruct) (string, bool) {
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

func (rel *relationshipDecl) reportKeyless(side *flatStruct, option string) {
	rel.report(finding.Errorf(finding.MissingPrimaryKey, rel.field.Syntax.Name,
		"%s has no primary key for %s to refer to; add one, or name a field with %s", side.name, rel.field.name(), option).
		See(side.decl.Name, "%s is declared here", side.name))
}

func (rel *relationshipDecl) reportMissingJoinKey(name tag.Text, side *flatStruct, key, option string) {
	other := "joinForeignKey"
	if key == "REFERENCES" {
		other = "joinReferences"
	}
	rel.reportMissing(name, "; with many2many, "+option+" names a field of "+side.name+", and "+other+" the join table's", side)
	if written := rel.field.own.find(key); written != nil && !rel.field.settings.has(strings.ToUpper(other)) {
		last := &rel.findings[len(rel.findings)-1]
		*last = rel.field.withReplacement(*last, written, other+":"+written.value)
	}
}

func (rel *relationshipDecl) reportArray() {
	rel.report(finding.Errorf(finding.RelationshipShape, rel.field.Syntax.Type, "GORM fails on an array of models; use a slice"))
}

func (rel *relationshipDecl) reportSurplusKeys(foreign, primary []*field) {
	rel.report(finding.Errorf(finding.RelationshipJoin, rel.field.at("REFERENCES"),
		"foreignKey names %d fields and references %d, so GORM panics; name as many in each", len(foreign), len(primary)))
}
