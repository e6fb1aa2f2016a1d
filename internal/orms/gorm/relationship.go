package gorm

import (
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
)

// A relationshipKind is one of GORM's kinds of relation.
type relationshipKind uint8

const (
	unresolved relationshipKind = iota
	belongsTo
	has // one or many
	manyToMany
)

// A relationshipDecl is a relation, as the two structs alone decide it.
type relationshipDecl struct {
	field  *field
	own    *flatStruct
	target *flatStruct

	kind       relationshipKind
	pairs      []pair      // for manyToMany, from the join table to own
	targetKeys []pair      // from the join table to the target
	join       *flatStruct // of the generated join table
	typeField  *field      // of a polymorphic relation
	action     keyAction   // the constraint option

	// shadowed says that GORM keeps another relation under the field's name.
	shadowed bool

	findings   []finding.Finding
	references []schema.Reference
}

// A pair is a field that holds a key, and the field that it refers to.
type pair struct{ foreign, primary *field }

// relationshipDeclsOf resolves the relations of a flatStruct.
func relationshipDeclsOf(prog *program.Program, own *flatStruct) []*relationshipDecl {
	var all []*relationshipDecl
	for _, f := range own.fields {
		if !f.untyped() || f.unknown {
			continue
		}
		named, ok := elementStruct(f.goType).(*types.Named)
		if !ok || prog.Decl(named.Obj()) == nil {
			continue
		}
		rel := &relationshipDecl{field: f, own: own, target: flatStructOf(prog, prog.DeclOfNamed(named).Object, own.namer.NoLowerCase, own.release)}
		rel.action = readAction(f.settings.find("CONSTRAINT"), own.release)
		rel.resolve(prog)
		if own.incomplete || rel.target.incomplete {
			rel.findings = nil
		}
		all = append(all, rel)
	}
	byName := map[string]*relationshipDecl{}
	for _, rel := range all {
		switch earlier := byName[rel.field.name()]; {
		case earlier == nil:
		case earlier.field.depth == 0:
			rel.shadowed = true
			continue
		default:
			earlier.shadowed = true
		}
		byName[rel.field.name()] = rel
	}
	return all
}

func (rel *relationshipDecl) resolve(prog *program.Program) {
	options := rel.field.settings
	switch _, isArray := rel.field.goType.Underlying().(*types.Array); {
	case options.has("POLYMORPHIC") || options.has("POLYMORPHICTYPE") && options.has("POLYMORPHICID"):
		rel.resolvePolymorphic()
	case options.get("MANY2MANY") != "":
		rel.resolveJoin(prog)
	case isArray:
		rel.reportArray()
	default:
		rel.resolveByGuessing(prog)
	}
	if rel.kind != unresolved && len(rel.findings) == 0 {
		rel.checkKeyFields()
		rel.checkOptions()
	}
}

func (rel *relationshipDecl) report(f finding.Finding) {
	rel.findings = append(rel.findings, rel.field.blameRelease(f))
}

func (rel *relationshipDecl) refer(name tag.Text, to *field) {
	if name.Span().Valid() && to.Syntax.Name.Valid() {
		rel.references = append(rel.references, schema.Reference{From: name.Span(), To: to.Syntax.Name})
	}
}

func (rel *relationshipDecl) collection() bool { return isSlice(rel.field.goType) }

func (rel *relationshipDecl) self() bool { return rel.own == rel.target }

// A guess is one place in which GORM looks for the key.
type guess struct {
	kind             relationshipKind
	foreign, primary *flatStruct
	stem             string // what the key's name starts with
}

// guesses returns the places in GORM's order. For a single struct it tries has-one before
// belongs-to, unless the struct is the model itself.
func (rel *relationshipDecl) guesses() []guess {
	f := rel.field
	belonging := []guess{{belongsTo, rel.own, rel.target, f.name()}}
	having := []guess{{has, rel.target, rel.own, rel.own.name}}
	if f.owner != nil {
		belonging = append(belonging, guess{belongsTo, f.owner, rel.target, rel.target.name})
		having = append(having, guess{has, rel.target, f.owner, f.owner.name})
		if f.owner.name == "" {
			having[1].stem = rel.target.name
		}
	}
	switch {
	case f.settings.get("BELONGSTO") != "" || rel.self() && !rel.collection():
		return slices.Concat(belonging, having)
	case rel.collection():
		return having
	}
	return slices.Concat(having[:1], belonging, having[1:])
}

func (rel *relationshipDecl) resolveByGuessing(prog *program.Program) {
	keys, references := rel.field.settings.list("FOREIGNKEY"), rel.field.settings.list("REFERENCES")
	for _, g := range rel.guesses() {
		foreign, primary := rel.try(g, keys, references)
		if foreign == nil {
			continue
		}
		for i, name := range keys {
			rel.refer(name, foreign[i])
		}
		for i, name := range references {
			rel.refer(name, primary[i])
		}
		if len(foreign) > len(primary) {
			rel.reportSurplusKeys(foreign, primary)
			return
		}
		rel.kind, rel.pairs = g.kind, pairsOf(foreign, primary)
		rel.checkGuess(g, primary, keys, references)
		return
	}
	rel.explainFailure(prog, keys, references)
}

func pairsOf(foreign, primary []*field) []pair {
	pairs := make([]pair, len(foreign))
	for i := range foreign {
		pairs[i] = pair{foreign[i], primary[i]}
	}
	return pairs
}

// try returns the fields that hold the key and those referred to, or nil if the guess fails.
// Where only some fields of a composite key are found, GORM still pairs them from the start.
func (rel *relationshipDecl) try(g guess, keys, references []tag.Text) (foreign, primary []*field) {
	foreign, missingKey := g.foreign.lookupAll(keys)
	primary, missingReference := g.primary.lookupAll(references)
	switch {
	case missingKey != nil || missingReference != nil || rel.yieldsToBelongsTo(g, keys, references):
		return nil, nil
	case len(keys) == 0:
		if len(references) == 0 {
			primary = g.primary.keys
		}
		for _, key := range primary {
			if found := rel.conventionalKey(g, key, len(primary) == 1); found != nil {
				foreign = append(foreign, found)
			}
		}
	case len(references) > 0:
	case len(foreign) == 1 && g.primary.mainKey != nil:
		primary = []*field{g.primary.mainKey}
	case len(foreign) == len(g.primary.keys):
		primary = g.primary.keys
	default:
		return nil, nil
	}
	return foreign, primary
}

// yieldsToBelongsTo reports whether a has-one is given up because this struct has a field of the key's name too.
func (rel *relationshipDecl) yieldsToBelongsTo(g guess, keys, references []tag.Text) bool {
	if r := rel.own.release; r.has(belongsToOption) || !r.has(guessesBySharedName) || g.primary != rel.own || rel.self() || rel.collection() {
		return false
	}
	return slices.ContainsFunc(keys, func(key tag.Text) bool {
		return rel.own.lookup(key.S) != nil && !slices.ContainsFunc(references, func(name tag.Text) bool { return name.S == key.S })
	})
}

func (rel *relationshipDecl) conventionalKey(g guess, key *field, only bool) *field {
	names := []string{g.stem + key.name()}
	if only {
		names = append(names, g.stem+"ID", g.stem+"Id", g.foreign.namer.ColumnName("", g.stem+"ID"))
	}
	for _, name := range names {
		if found := g.foreign.lookupBeside(rel.field.path, name); found != nil {
			return found
		}
	}
	for _, name := range names {
		if found := g.foreign.lookup(name); found != nil {
			return found
		}
	}
	return nil
}

// lookupAll returns the fields with some names, or the first name that is none.
func (s *flatStruct) lookupAll(names []tag.Text) (found []*field, missing *tag.Text) {
	for i, name := range names {
		f := s.lookup(name.S)
		if f == nil {
			return nil, &names[i]
		}
		found = append(found, f)
	}
	return found, nil
}
