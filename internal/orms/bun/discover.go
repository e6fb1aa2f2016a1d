package bun

import (
	"go/types"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/declared"
)

// signs are what shows that a package has to do with Bun.
type signs struct {
	marked []*program.TypeDecl
	any    bool // a call does too
}

type signsKey struct{}

func signsIn(pkg *program.Package) signs {
	return program.Memo(pkg, signsKey{}, func() signs {
		known := marks{}
		marked := slices.DeleteFunc(slices.Clone(pkg.Decls), func(decl *program.TypeDecl) bool {
			return !declared.IsStruct(decl) || !known.on(decl.Object.Type())
		})
		return signs{marked, len(marked) > 0 || slices.ContainsFunc(pkg.Calls, func(call *program.Call) bool { return isBuns(pkg, call) })}
	})
}

// marks remembers which structs were written for Bun.
type marks map[*types.Struct]bool

// on reports whether a struct, or one that it embeds, has a bun tag or embeds bun.BaseModel.
func (known marks) on(t types.Type) bool {
	if named, ok := t.(*types.Named); ok {
		t = named.Origin() // its instances have the same tags, and may be without number
	}
	structure, ok := t.Underlying().(*types.Struct)
	if marked, seen := known[structure]; seen || !ok {
		return marked
	}
	known[structure] = false // ends a cycle
	for i := range structure.NumFields() {
		field := structure.Field(i)
		marked := strings.Contains(structure.Tag(i), "bun:")
		if !marked && field.Embedded() {
			value := fieldTypeOf(field.Type())
			marked = value.isBaseModel() || known.on(value.goType)
		}
		if marked {
			known[structure] = true
			return true
		}
	}
	return false
}

// discover finds the structs that bear a mark of Bun or that a call hands to it, and those that
// they embed or relate to.
func (r *reader) discover() {
	var queue []*model
	add := func(decl *program.TypeDecl, version release) {
		if decl != nil && r.byDecl[decl] == nil {
			r.byDecl[decl] = &model{flatStruct: r.flatStructOf(decl.Object.Type(), version)}
			queue = append(queue, r.byDecl[decl])
		}
	}
	for _, pkg := range r.program.Packages {
		for _, decl := range signsIn(pkg).marked {
			// A type defined from a model, like the usual one in MarshalJSON, counts only when it is used.
			if decl.Body.Valid() || r.calls.byModel[decl.Object].migrated {
				add(decl, r.releaseIn(pkg))
			}
		}
	}
	for _, name := range r.calls.handed {
		if decl := r.program.Decl(name); declared.IsStruct(decl) {
			add(decl, r.releaseIn(r.program.Package(name)))
		}
	}
	for next := 0; next < len(queue); next++ {
		m := queue[next]
		for i := range m.fieldDecls {
			add(r.reachedBy(&m.fieldDecls[i]), m.version)
		}
	}
	homes := map[*types.Package]bool{}
	for _, m := range queue {
		homes[m.decl.Object.Pkg()] = true
	}
	for _, pkg := range r.program.Packages {
		if !homes[pkg.Types] {
			continue
		}
		for _, decl := range pkg.Decls {
			if m := r.byDecl[decl]; m != nil {
				r.models = append(r.models, m)
			}
		}
	}
}

// reachedBy returns the declaration of the struct that a field embeds or relates to, or nil.
func (r *reader) reachedBy(d *fieldDecl) *program.TypeDecl {
	value := d.holds
	switch d.kind {
	case relationshipField:
		value, _ = d.target()
	case embeddedField, prefixedField:
	default:
		return nil
	}
	if named, ok := value.goType.(*types.Named); ok && value.structure() != nil && !value.isBaseModel() && value.kind != timeKind {
		return r.program.Decl(named.Obj())
	}
	return nil
}

func (r *reader) releaseIn(pkg *program.Package) release {
	version, ok := r.releases[pkg]
	if !ok {
		version = releaseOf(r.program.ModuleVersion(pkg.Types, modulePath))
		r.releases[pkg] = version
	}
	return version
}
