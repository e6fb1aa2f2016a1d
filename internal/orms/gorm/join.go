package gorm

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/jinzhu/inflection"
	"golang.org/x/text/cases"
	"golang.org/x/text/language"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
)

// resolveJoin makes the struct that GORM generates for a many2many relation: one field for each
// key field of either side, with that field's type and most of its tag.
func (l *link) resolveJoin(prog *program.Program) {
	ownKeys := l.joinedKeys(l.own, "FOREIGNKEY", "foreignKey")
	if ownKeys == nil {
		return
	}
	targetKeys := l.joinedKeys(l.target, "REFERENCES", "references")
	if targetKeys == nil {
		return
	}
	ownNames := l.joinNames(l.own, ownKeys, "JOINFOREIGNKEY", nil)
	targetNames := l.joinNames(l.target, targetKeys, "JOINREFERENCES", ownNames)
	if !l.validJoinNames(ownNames, targetNames) {
		return
	}

	l.join = &shape{name: l.field.settings.get("MANY2MANY"), namer: l.own.namer}
	add := func(names []string, keys []*field) (pairs []pair) {
		for i, name := range names {
			at := slices.IndexFunc(l.join.all, func(f *field) bool { return f.name() == name })
			if at < 0 {
				at, l.join.all = len(l.join.all), append(l.join.all, joinField(prog, name, keys[i]))
			}
			pairs = append(pairs, pair{l.join.all[at], keys[i]})
		}
		return pairs
	}
	l.kind, l.pairs, l.targetKeys = manyToMany, add(ownNames, ownKeys), add(targetNames, targetKeys)
	l.join.fields = l.join.all
	l.join.settle()
	l.join.keys = l.join.all
	slices.SortStableFunc(l.targetKeys, func(a, b pair) int { return a.foreign.position - b.foreign.position })
	l.checkJoin()
}

// joinedKeys returns the fields of one side that the join table refers to, or nil after a finding.
func (l *link) joinedKeys(side *shape, key, option string) []*field {
	names := l.field.settings.list(key)
	keys, missing := side.lookupAll(names)
	switch {
	case missing != nil:
		l.reportMissingJoinKey(*missing, side, key, option)
	case len(names) > 0:
		for i, name := range names {
			l.refer(name, keys[i])
		}
	case len(side.keys) == 0:
		l.reportKeyless(side, option)
	default:
		keys = side.keys
	}
	return keys
}

func title(name string) string { return cases.Title(language.Und, cases.NoLower).String(name) }

func (l *link) joinNames(side *shape, keys []*field, option string, taken []string) []string {
	given := l.field.settings.list(option)
	names := make([]string, len(keys))
	for i, key := range keys {
		names[i] = title(side.name) + key.name()
		switch {
		case i < len(given):
			names[i] = title(given[i].S)
		case !slices.Contains(taken, names[i]):
		case l.field.name() == side.name:
			names[i] += "Reference"
		default:
			names[i] = inflection.Singular(l.field.name()) + key.name()
		}
	}
	return names
}

// validJoinNames reports whether reflect can make a struct of the names.
func (l *link) validJoinNames(own, target []string) bool {
	holder := title(l.own.name) + l.field.name() // GORM's own last field
	for i, name := range slices.Concat(own, target) {
		at := l.field.at("JOINREFERENCES", "MANY2MANY")
		if i < len(own) {
			at = l.field.at("JOINFOREIGNKEY", "MANY2MANY")
		}
		switch {
		case !token.IsIdentifier(name) || !token.IsExported(name):
			l.report(finding.Errorf(finding.RelationshipJoin, at, "GORM makes a Go field of %q, which is no exported name, so it panics", name))
		case name == holder || i < len(own) && slices.Contains(own[:i], name):
			l.report(finding.Errorf(finding.RelationshipJoin, at, "the join table would have two fields called %s, so GORM panics; choose another name", name))
		default:
			continue
		}
		return false
	}
	return true
}

func joinField(prog *program.Program, name string, key *field) *field {
	text := key.rawTag
	if !strings.Contains(text, "primaryKey") {
		text = "primaryKey;" + text
	}
	for _, option := range []string{"column", "autoincrement", "index", "unique", "uniqueindex"} {
		text = strike(text, option)
	}
	written := &tag.Tag{Grammar: Grammar, Present: true, Value: tag.Plain(text)}
	written.Options = splitOptions(written.Value, ';')
	variable := types.NewField(token.NoPos, key.Var.Pkg(), name, key.Var.Type(), false)
	return newField(declare(prog, variable, &program.Field{}, written))
}

// strike removes an option from a key's tag as GORM does: only the first time, and also where the
// word merely ends another option's name.
func strike(text, word string) string {
	for start := 0; start+len(word) <= len(text); start++ {
		rest := text[start+len(word):]
		if strings.EqualFold(text[start:start+len(word)], word) && (rest == "" || rest[0] == ':' || rest[0] == ';') {
			_, after, _ := strings.Cut(rest, ";")
			return text[:start] + after
		}
	}
	return text
}
