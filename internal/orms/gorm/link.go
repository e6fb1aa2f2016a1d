package gorm

import (
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
)

// A linkKind is one of GORM's kinds of relation.
type linkKind uint8

const (
	unresolved linkKind = iota
	belongsTo
	has // one or many
	manyToMany
)

// A link is a relation, as the two structs alone decide it.
type link struct {
	field  *field
	own    *shape
	target *shape

	kind       linkKind
	pairs      []pair    // for manyToMany, from the join table to own
	targetKeys []pair    // from the join table to the target
	join       *shape    // of the generated join table
	typeField  *field    // of a polymorphic relation
	action     keyAction // the constraint option

	// shadowed says that GORM keeps another relation under the field's name.
	shadowed bool

	findings   []finding.Finding
	references []schema.Reference
}

// A pair is a field that holds a key, and the field that it refers to.
type pair struct{ foreign, primary *field }

// linksOf resolves the relations of a shape.
func linksOf(prog *program.Program, own *shape) []*link {
	var links []*link
	for _, f := range own.fields {
		if !f.untyped() || f.unknown {
			continue
		}
		named, ok := elementStruct(f.goType).(*types.Named)
		if !ok || prog.Decl(named.Obj()) == nil {
			continue
		}
		l := &link{field: f, own: own, target: shapeOf(prog, named.Obj(), own.namer.NoLowerCase)}
		l.action = readAction(f.settings.find("CONSTRAINT"))
		l.resolve(prog)
		if own.incomplete || l.target.incomplete {
			l.findings = nil
		}
		links = append(links, l)
	}
	byName := map[string]*link{}
	for _, l := range links {
		switch earlier := byName[l.field.name()]; {
		case earlier == nil:
		case earlier.field.depth == 0:
			l.shadowed = true
			continue
		default:
			earlier.shadowed = true
		}
		byName[l.field.name()] = l
	}
	return links
}

func (l *link) resolve(prog *program.Program) {
	options := l.field.settings
	switch _, isArray := l.field.goType.Underlying().(*types.Array); {
	case options.has("POLYMORPHIC") || options.has("POLYMORPHICTYPE") && options.has("POLYMORPHICID"):
		l.resolvePolymorphic()
	case options.get("MANY2MANY") != "":
		l.resolveJoin(prog)
	case isArray:
		l.report(finding.Errorf(finding.RelationshipShape, l.field.Syntax.Type, "GORM fails on an array of models; use a slice"))
	default:
		l.resolveByGuessing(prog)
	}
	if l.kind != unresolved && len(l.findings) == 0 {
		l.checkKeyFields()
		l.checkOptions()
	}
}

func (l *link) report(f finding.Finding) { l.findings = append(l.findings, f) }

func (l *link) refer(name tag.Text, to *field) {
	if name.Span().Valid() && to.Syntax.Name.Valid() {
		l.references = append(l.references, schema.Reference{From: name.Span(), To: to.Syntax.Name})
	}
}

func (l *link) collection() bool { return isSlice(l.field.goType) }

func (l *link) self() bool { return l.own == l.target }

// A guess is one place in which GORM looks for the key.
type guess struct {
	kind             linkKind
	foreign, primary *shape
	stem             string // what the key's name starts with
}

// guesses returns the places in GORM's order. For a single struct it tries has-one before
// belongs-to, unless the struct is the model itself.
func (l *link) guesses() []guess {
	f := l.field
	belonging := []guess{{belongsTo, l.own, l.target, f.name()}}
	having := []guess{{has, l.target, l.own, l.own.name}}
	if f.owner != nil {
		belonging = append(belonging, guess{belongsTo, f.owner, l.target, l.target.name})
		having = append(having, guess{has, l.target, f.owner, f.owner.name})
		if f.owner.name == "" {
			having[1].stem = l.target.name
		}
	}
	switch {
	case f.settings.get("BELONGSTO") != "" || l.self() && !l.collection():
		return slices.Concat(belonging, having)
	case l.collection():
		return having
	}
	return slices.Concat(having[:1], belonging, having[1:])
}

func (l *link) resolveByGuessing(prog *program.Program) {
	keys, references := l.field.settings.list("FOREIGNKEY"), l.field.settings.list("REFERENCES")
	for _, g := range l.guesses() {
		foreign, primary := l.try(g, keys, references)
		if foreign == nil {
			continue
		}
		for i, name := range keys {
			l.refer(name, foreign[i])
		}
		for i, name := range references {
			l.refer(name, primary[i])
		}
		if len(foreign) > len(primary) {
			l.report(finding.Errorf(finding.RelationshipJoin, l.field.at("REFERENCES"),
				"foreignKey names %d fields and references %d, so GORM panics; name as many in each", len(foreign), len(primary)))
			return
		}
		l.kind, l.pairs = g.kind, pairsOf(foreign, primary)
		l.checkGuess(g, primary, keys, references)
		return
	}
	l.explainFailure(prog, keys, references)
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
func (l *link) try(g guess, keys, references []tag.Text) (foreign, primary []*field) {
	foreign, missingKey := g.foreign.lookupAll(keys)
	primary, missingReference := g.primary.lookupAll(references)
	switch {
	case missingKey != nil || missingReference != nil:
		return nil, nil
	case len(keys) == 0:
		if len(references) == 0 {
			primary = g.primary.keys
		}
		for _, key := range primary {
			if found := l.conventionalKey(g, key, len(primary) == 1); found != nil {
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

func (l *link) conventionalKey(g guess, key *field, only bool) *field {
	names := []string{g.stem + key.name()}
	if only {
		names = append(names, g.stem+"ID", g.stem+"Id", g.foreign.namer.ColumnName("", g.stem+"ID"))
	}
	for _, name := range names {
		if found := g.foreign.lookupBeside(l.field.path, name); found != nil {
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
func (s *shape) lookupAll(names []tag.Text) (found []*field, missing *tag.Text) {
	for i, name := range names {
		f := s.lookup(name.S)
		if f == nil {
			return nil, &names[i]
		}
		found = append(found, f)
	}
	return found, nil
}
