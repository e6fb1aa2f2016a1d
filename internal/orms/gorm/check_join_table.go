package gorm

import (
	"go/token"
	"slices"
	"strconv"
	"strings"

	"github.com/jinzhu/inflection"

	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/spell"
)

// checkJoin finds the mistakes of a many2many relation that its two structs show.
func (rel *relationshipDecl) checkJoin() {
	own, other := rel.pairs[0].foreign, rel.targetKeys[0].foreign
	switch {
	case !rel.collection():
		f := finding.Warningf(finding.RelationshipShape, rel.field.Syntax.Type,
			"many2many links any number of rows, and %s holds one; make it a slice", rel.field.name())
		rel.report(f.WithFix("Make "+rel.field.name()+" a slice", finding.Edit{Span: rel.field.Syntax.Type.Before(), Text: "[]"}))
	case len(rel.pairs) == 1 && len(rel.targetKeys) == 1 && own.column == other.column:
		rel.report(finding.Errorf(finding.RelationshipJoin, rel.field.at("JOINREFERENCES", "JOINFOREIGNKEY", "MANY2MANY"),
			"both sides of the join table are the column %s, so it cannot pair two rows; give joinForeignKey and joinReferences different names",
			own.column))
	case len(rel.field.settings.list("JOINFOREIGNKEY")) > len(rel.pairs):
		rel.report(finding.Warningf(finding.IneffectiveOption, rel.field.at("JOINFOREIGNKEY"),
			"the key of %s has %s, so GORM ignores the other names", rel.own.name, countFields(len(rel.pairs))))
	case len(rel.field.settings.list("JOINREFERENCES")) > len(rel.targetKeys):
		rel.report(finding.Warningf(finding.IneffectiveOption, rel.field.at("JOINREFERENCES"),
			"the key of %s has %s, so GORM ignores the other names", rel.target.name, countFields(len(rel.targetKeys))))
	}
}

// checkJoinName finds two sides of one relation that name its table with the words in another order.
func (rel *relationship) checkJoinName() {
	wordsOf := func(name string) []string {
		all := strings.Split(rel.own.namer.ColumnName("", name), "_")
		for i := range all {
			all[i] = inflection.Singular(all[i])
		}
		return slices.Sorted(slices.Values(all))
	}
	for _, other := range rel.to.relationships {
		if other.kind != manyToMany || other.to != rel.from || other.own.name >= rel.own.name || other.join.name == rel.join.name || rel.self() {
			continue
		}
		if option := rel.field.own.find("MANY2MANY"); option != nil && other.joinName() != rel.joinName() &&
			slices.Equal(wordsOf(other.join.name), wordsOf(rel.join.name)) {
			f := finding.Warningf(finding.RelationshipJoin, option.option.Span,
				"%s.%s goes through %s, so neither side sees the other's links; use one name", rel.to.name, other.field.name(), other.join.name)
			rel.from.report(rel.field.withReplacement(f.See(other.field.at("MANY2MANY"), "the other side"), option, "many2many:"+other.join.name))
		}
	}
}

// checkJoinUniqueness finds a key's unique option that survives in the generated join table.
func (rel *relationship) checkJoinUniqueness() {
	if rel.custom != nil || !rel.migrates() {
		return
	}
	for _, p := range slices.Concat(rel.pairs, rel.targetKeys) {
		if p.foreign.unique || p.foreign.initial.typeSays("unique") || p.foreign.initial.typeSays("primary", "key") {
			rel.from.report(finding.Warningf(finding.RelationshipJoin, rel.field.at("MANY2MANY"),
				"GORM copies the tag of %s to the join table, where %s is unique too, so each row can be linked only once",
				p.primary.name(), p.foreign.column).
				See(p.primary.Syntax.Name, "the key"))
			return
		}
	}
}

// reportJoinColumn reports a join table that lacks a column which a relation needs.
func (rel *relationship) reportJoinColumn(join *joinTable, column string) {
	if join.Incomplete || slices.ContainsFunc(rel.findings, isMistake) {
		return
	}
	f := finding.Errorf(finding.RelationshipJoin, rel.field.at("MANY2MANY"), "%s needs a column %s in %s, ", rel.field.name(), column, join.Name)
	switch {
	case rel.custom != nil:
		f.Message += "which " + rel.custom.name + " lacks, so SetupJoinTable fails"
	case join.maker != nil:
		f.Message += "which " + join.maker.from.name + "." + join.maker.field.name() + " declares with other columns"
	default:
		f.Message += "which " + join.Model.Name() + " lacks"
	}
	f.Message += "; name the columns with joinForeignKey and joinReferences"
	f = f.See(join.Span, "the join table")
	if join.maker != nil && rel.custom == nil {
		rel.from.report(f)
	} else {
		rel.from.report(f.FromWorkspace())
	}
}

// validJoinNames reports whether reflect can make a struct of the names.
func (rel *relationshipDecl) validJoinNames(own, target []string) bool {
	holder := title(rel.own.name) + rel.field.name() // GORM's own last field
	for i, name := range slices.Concat(own, target) {
		at := rel.field.at("JOINREFERENCES", "MANY2MANY")
		if i < len(own) {
			at = rel.field.at("JOINFOREIGNKEY", "MANY2MANY")
		}
		switch {
		case !token.IsIdentifier(name) || !token.IsExported(name):
			rel.report(finding.Errorf(finding.RelationshipJoin, at, "GORM makes a Go field of %q, which is no exported name, so it panics", name))
		case name == holder || i < len(own) && slices.Contains(own[:i], name):
			rel.report(finding.Errorf(finding.RelationshipJoin, at,
				"the join table would have two fields called %s, so GORM panics; choose another name", name))
		default:
			continue
		}
		return false
	}
	return true
}

func (r *reader) reportUnknownJoin(m *model, join customJoin, candidates []string) {
	at := join.fieldSpan
	f := finding.Errorf(finding.UnknownField, at, "%s has no many2many relation called %q, so SetupJoinTable fails", m.name, join.field)
	if nearest, ok := spell.Nearest(join.field, candidates); ok {
		f = f.WithFix("Change to "+nearest, finding.Edit{Span: at, Text: strconv.Quote(nearest)})
	}
	r.out.Findings = append(r.out.Findings, f)
}
