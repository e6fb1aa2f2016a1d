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
)

// resolveJoin makes the struct that GORM generates for a many2many relation: one field for each
// key field of either side, with that field's type and most of its tag.
func (rel *relationshipDecl) resolveJoin(prog *program.Program) {
	ownKeys := rel.joinedKeys(rel.own, "FOREIGNKEY", "foreignKey")
	if ownKeys == nil {
		return
	}
	targetKeys := rel.joinedKeys(rel.target, "REFERENCES", "references")
	if targetKeys == nil {
		return
	}
	ownNames := rel.joinNames(rel.own, ownKeys, "JOINFOREIGNKEY", nil)
	targetNames := rel.joinNames(rel.target, targetKeys, "JOINREFERENCES", ownNames)
	if !rel.validJoinNames(ownNames, targetNames) {
		return
	}

	rel.join = &flatStruct{name: rel.field.settings.get("MANY2MANY"), namer: rel.own.namer, release: rel.own.release}
	add := func(names []string, keys []*field) (pairs []pair) {
		for i, name := range names {
			at := slices.IndexFunc(rel.join.all, func(f *field) bool { return f.name() == name })
			if at < 0 {
				at, rel.join.all = len(rel.join.all), append(rel.join.all, joinField(prog, name, keys[i]))
			}
			pairs = append(pairs, pair{rel.join.all[at], keys[i]})
		}
		return pairs
	}
	rel.kind, rel.pairs, rel.targetKeys = manyToMany, add(ownNames, ownKeys), add(targetNames, targetKeys)
	rel.join.fields = rel.join.all
	rel.join.settle()
	rel.join.keys = rel.join.all
	slices.SortStableFunc(rel.targetKeys, func(a, b pair) int { return a.foreign.position - b.foreign.position })
	rel.checkJoin()
}

// joinedKeys returns the fields of one side that the join table refers to, or nil after a finding.
func (rel *relationshipDecl) joinedKeys(side *flatStruct, key, option string) []*field {
	names := rel.field.settings.list(key)
	keys, missing := side.lookupAll(names)
	switch {
	case missing != nil:
		rel.reportMissingJoinKey(*missing, side, key, option)
	case len(names) > 0:
		for i, name := range names {
			rel.refer(name, keys[i])
		}
	case len(side.keys) == 0:
		rel.reportKeyless(side, option)
	default:
		keys = side.keys
	}
	return keys
}

func title(name string) string { return cases.Title(language.Und, cases.NoLower).String(name) }

func (rel *relationshipDecl) joinNames(side *flatStruct, keys []*field, option string, taken []string) []string {
	given := rel.field.settings.list(option)
	names := make([]string, len(keys))
	for i, key := range keys {
		names[i] = title(side.name) + key.name()
		switch {
		case i < len(given):
			names[i] = title(given[i].S)
		case !slices.Contains(taken, names[i]):
		case rel.field.name() == side.name:
			names[i] += "Reference"
		default:
			names[i] = inflection.Singular(rel.field.name()) + key.name()
		}
	}
	return names
}

func joinField(prog *program.Program, name string, key *field) *field {
	text := key.Tag.Value.S
	if !strings.Contains(text, "primaryKey") && key.release.has(keyedJoinFields) {
		text = "primaryKey;" + text
	}
	for _, option := range []string{"column", "autoincrement", "index", "unique", "uniqueindex"} {
		text = strike(text, option)
	}
	written := &tag.Tag{Grammar: Grammar, Present: true, Value: tag.Plain(text)}
	written.Options = splitOptions(written.Value, ';')
	variable := types.NewField(token.NoPos, key.Var.Pkg(), name, key.Var.Type(), false)
	return newField(declare(prog, variable, &program.Field{}, written, key.release))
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
