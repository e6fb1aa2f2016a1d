package gorm

import (
	"reflect"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/source/finding"
)

// checkRelationships finds the mistakes that depend on the configuration or on other relations.
func (r *reader) checkRelationships(m *model) {
	for _, rel := range m.relationships {
		if !rel.effective() || m.incomplete || rel.to.incomplete || slices.ContainsFunc(rel.findings, isMistake) {
			continue
		}
		switch {
		case rel.checkUnmigratedKey():
		case rel.kind == manyToMany:
			rel.checkJoinUniqueness()
			rel.checkJoinName()
		case rel.reversed():
			rel.reportReversed()
		case rel.typeField != nil && rel.surelyConstrains():
			m.report(rel.field.WithOption(finding.Warningf(finding.PolymorphicAssociation, rel.field.at("POLYMORPHIC", "POLYMORPHICID"),
				"on a model's relation to itself GORM makes %s a foreign key, which rejects every other kind of owner; add constraint:-",
				rel.pairs[0].foreign.name()).FromWorkspace(), "constraint:-"))
		default:
			rel.checkAction()
			rel.checkCopiedType()
			rel.checkRootRows()
			rel.checkZeroDefault()
		}
		if rel.typeField != nil && rel.mayChange(rel.to) && !m.Copy {
			r.checkOwner(rel)
		}
	}
}

// surelyConstrains reports whether the database has the relation's foreign key, as far as can be told.
func (rel *relationship) surelyConstrains() bool {
	return rel.constrains() && rel.from.setup.keyNote == "" && !rel.from.external
}

func isMistake(f finding.Finding) bool { return f.Severity >= finding.Warning }

// checkUnmigratedKey reports a foreign key on a column that AutoMigrate does not create, if there is one.
func (rel *relationship) checkUnmigratedKey() bool {
	i := slices.IndexFunc(rel.pairs, func(p pair) bool { return p.foreign.skipsMigration })
	if i < 0 || rel.kind == manyToMany || !rel.constrains() || rel.from.setup.keyNote != "" {
		return false
	}
	key := rel.pairs[i].foreign
	rel.from.report(rel.field.WithOption(finding.Warningf(finding.MissingColumn, rel.field.Syntax.Name,
		"%s is left out of the table, so its foreign key makes AutoMigrate fail; leave %s out too",
		key.name(), rel.field.name()).See(key.at("-"), "it is left out here").FromWorkspace(), "-:migration"))
	return true
}

// reportReversed reports a belongs-to that is written as a has-one. It loads the right row, so only
// its foreign key fails.
func (rel *relationship) reportReversed() {
	p, f := rel.pairs[0], rel.field
	found := finding.Warningf(finding.RelationshipJoin, f.at("FOREIGNKEY"),
		"GORM reads %s as has-one, so %s.%s refers to %s.%s and not the other way round",
		f.name(), rel.to.name, p.foreign.name(), rel.from.name, p.primary.name()).
		See(p.foreign.Syntax.Name, "GORM takes this for the foreign key").FromWorkspace()
	if !rel.surelyConstrains() {
		found.Severity = finding.Hint
	}
	key, referred := f.own.find("FOREIGNKEY"), f.own.find("REFERENCES")
	if key != nil && referred != nil {
		meant := "foreignKey:" + p.primary.name()
		if rel.target.lookup(p.primary.name()) != nil {
			meant += ";belongsTo"
		}
		found = found.WithFix("Make it a belongs-to",
			f.Tag.Replace(key.option.Span, meant), f.Tag.Replace(referred.option.Span, "references:"+p.foreign.name()))
	}
	rel.from.report(found)
}

// checkAction finds a constraint option that reaches no foreign key.
func (rel *relationship) checkAction() {
	option := rel.field.own.find("CONSTRAINT")
	if option == nil || !rel.migrates() || rel.from.setup.noForeignKeys || rel.from.setup.keyNote != "" || rel.from.external || rel.constrains() {
		return
	}
	acts := rel.action.onDelete != "" || rel.action.onUpdate != ""
	f := finding.Warningf(finding.IneffectiveOption, option.option.Span, "")
	switch inverse := rel.inverse(); {
	case rel.kind == belongsTo && inverse != nil:
		same := strings.EqualFold(inverse.action.onDelete, rel.action.onDelete) && strings.EqualFold(inverse.action.onUpdate, rel.action.onUpdate)
		if rel.action.off && !inverse.constrains() || !rel.action.off && (same || !acts) {
			return
		}
		f.Message = "GORM makes this foreign key from " + rel.to.name + "." + inverse.field.name() + " and ignores the constraint here; move it there"
		if f = f.See(inverse.field.Syntax.Name, "the relation that makes the key"); !inverse.field.own.has("CONSTRAINT") {
			f = f.WithFix("Move constraint to "+inverse.field.name(), rel.field.Tag.Remove(option.option), inverse.field.Tag.Add(option.option.Text()))
		}
	case !acts:
		return
	case rel.typeField != nil:
		f.Message = "a polymorphic relation has no foreign key, so the database does nothing to its rows; delete them with Select(clause.Associations)"
	default:
		f.Message = "GORM makes no foreign key for a has-one or has-many inside an embedded struct; declare " +
			rel.field.name() + " in " + rel.from.name + " itself"
	}
	rel.from.report(rel.field.withRemoval(f, "CONSTRAINT"))
}

// checkCopiedType finds clauses in the text of a key's type, which GORM copies along with it.
func (rel *relationship) checkCopiedType() {
	holder, _ := rel.ends()
	for _, p := range rel.pairs {
		column, written := holder.columnOf(p.foreign), p.primary.own.find("TYPE")
		if column == nil || written == nil || detailOfColumn(column).dataType != dataType(written.value) || p.foreign.own.get("TYPE") == written.value {
			continue
		}
		t := p.primary.initial
		f := finding.Warningf(finding.ForeignKeyType, written.option.Span, "GORM copies this text to %s.%s, ", holder.name, p.foreign.name()).
			See(p.foreign.Syntax.Name, "the field that holds the key")
		switch {
		case t.typeSays("not", "null") && p.foreign.holdsNull && !p.foreign.notNull:
			f.Code, f.Message = finding.NullabilityMismatch, f.Message+"which then rejects nil; write not null as an option of its own"
			f = p.primary.withReplacement(f, written, "type:"+withoutWords(written.value, "not", "null")+";not null")
		case t.typeSays("unique") && (rel.collection() || rel.kind == belongsTo) && !holder.uniqueAlone(p.foreign):
			f.Message += "so no two rows can refer to the same one; write unique as an option of its own"
			f = p.primary.withReplacement(f, written, "type:"+withoutWords(written.value, "unique")+";unique")
		case strings.Contains(strings.ToLower(written.value), "serial") || t.typeSays("identity"):
			f.Message += "which then rejects NULL and numbers itself; use autoIncrement instead"
			if !p.primary.own.has("AUTOINCREMENT") && isInteger(t.portable) {
				f = p.primary.withReplacement(f, written, "autoIncrement")
			}
		default:
			continue
		}
		if p.primary.Var.Pkg() != rel.field.Var.Pkg() {
			f = f.FromWorkspace()
		}
		rel.from.report(f)
	}
}

// withoutWords returns text without the first run of some words.
func withoutWords(text string, unwanted ...string) string {
	all := strings.Fields(text)
	for i := 0; i+len(unwanted) <= len(all); i++ {
		if slices.EqualFunc(all[i:i+len(unwanted)], unwanted, strings.EqualFold) {
			return strings.Join(slices.Delete(all, i, i+len(unwanted)), " ")
		}
	}
	return text
}

// checkRootRows finds a key to the model's own table that cannot be left empty.
func (rel *relationship) checkRootRows() {
	if !rel.self() || !rel.surelyConstrains() || rel.from.Copy {
		return
	}
	// One NULL among the columns of a key is enough.
	if slices.ContainsFunc(rel.pairs, func(p pair) bool {
		f := p.foreign
		return f.holdsNull || f.unknown || !f.creatable || f.hasDefault && f.fallback.literal == nil
	}) {
		return
	}
	key := rel.pairs[len(rel.pairs)-1].foreign
	if key.notNull || key.primaryKey {
		return
	}
	rel.from.report(key.WithPointer(finding.Warningf(finding.NullabilityMismatch, key.Syntax.Type,
		"a row with no parent is written with a zero %s, which the foreign key of %s rejects; make it a pointer", key.name(), rel.field.name()).
		See(rel.field.Syntax.Name, "the relation").FromWorkspace()))
}

// checkZeroDefault finds a key whose default stands for no row, as only NULL can.
func (rel *relationship) checkZeroDefault() {
	key := rel.pairs[0].foreign
	if given := key.fallback.literal; len(rel.pairs) == 1 && given != nil &&
		reflect.ValueOf(given).IsZero() && rel.surelyConstrains() && !rel.self() && !key.notNull {
		f := finding.Warningf(finding.DefaultValue, key.at("DEFAULT"),
			"no row has this key, so the foreign key of %s rejects each row that gets the default; use null", rel.field.name()).
			See(rel.field.Syntax.Name, "the relation").FromWorkspace()
		if option := key.own.find("DEFAULT"); option != nil {
			rel.from.report(key.withReplacement(f, option, "default:null"))
		}
	}
}
