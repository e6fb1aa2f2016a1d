package gorm

import (
	"slices"
	"strings"

	"github.com/jinzhu/inflection"

	"github.com/ormls/ormls/internal/source/finding"
)

// checkJoin finds the mistakes of a many2many relation that its two structs show.
func (l *link) checkJoin() {
	own, other := l.pairs[0].foreign, l.targetKeys[0].foreign
	switch {
	case !l.collection():
		f := finding.Warningf(finding.RelationshipShape, l.field.Syntax.Type, "many2many links any number of rows, and %s holds one; make it a slice", l.field.name())
		l.report(f.WithFix("Make "+l.field.name()+" a slice", finding.Edit{Span: l.field.Syntax.Type.Before(), Text: "[]"}))
	case len(l.pairs) == 1 && len(l.targetKeys) == 1 && own.column == other.column:
		l.report(finding.Errorf(finding.RelationshipJoin, l.field.at("JOINREFERENCES", "JOINFOREIGNKEY", "MANY2MANY"),
			"both sides of the join table are the column %s, so it cannot pair two rows; give joinForeignKey and joinReferences different names", own.column))
	case len(l.field.settings.list("JOINFOREIGNKEY")) > len(l.pairs):
		l.report(finding.Warningf(finding.IneffectiveOption, l.field.at("JOINFOREIGNKEY"), "the key of %s has %s, so GORM ignores the other names", l.own.name, countFields(len(l.pairs))))
	case len(l.field.settings.list("JOINREFERENCES")) > len(l.targetKeys):
		l.report(finding.Warningf(finding.IneffectiveOption, l.field.at("JOINREFERENCES"), "the key of %s has %s, so GORM ignores the other names", l.target.name, countFields(len(l.targetKeys))))
	}
}

// checkJoinName finds two sides of one relation that name its table with the words in another order.
func (rel *relation) checkJoinName() {
	wordsOf := func(name string) []string {
		all := strings.Split(rel.own.namer.ColumnName("", name), "_")
		for i := range all {
			all[i] = inflection.Singular(all[i])
		}
		return slices.Sorted(slices.Values(all))
	}
	for _, other := range rel.to.relations {
		if other.kind != manyToMany || other.to != rel.from || other.own.name >= rel.own.name || other.join.name == rel.join.name || rel.self() {
			continue
		}
		if option := rel.field.own.find("MANY2MANY"); option != nil && other.joinName() != rel.joinName() && slices.Equal(wordsOf(other.join.name), wordsOf(rel.join.name)) {
			f := finding.Warningf(finding.RelationshipJoin, option.option.Span, "%s.%s goes through %s, so neither side sees the other's links; use one name", rel.to.name, other.field.name(), other.join.name)
			rel.from.report(rel.field.withReplacement(f.See(other.field.at("MANY2MANY"), "the other side"), option, "many2many:"+other.join.name))
		}
	}
}

// checkJoinUniqueness finds a key's unique option that survives in the generated join table.
func (rel *relation) checkJoinUniqueness() {
	if rel.custom != nil || !rel.migrates() {
		return
	}
	for _, p := range slices.Concat(rel.pairs, rel.targetKeys) {
		if p.foreign.unique || p.foreign.initial.typeSays("unique") || p.foreign.initial.typeSays("primary", "key") {
			rel.from.report(finding.Warningf(finding.RelationshipJoin, rel.field.at("MANY2MANY"),
				"GORM copies the tag of %s to the join table, where %s is unique too, so each row can be linked only once", p.primary.name(), p.foreign.column).
				See(p.primary.Syntax.Name, "the key"))
			return
		}
	}
}

// reportJoinColumn reports a join table that lacks a column which a relation needs.
func (rel *relation) reportJoinColumn(join *joinTable, column string) {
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
