package bun

import (
	"go/types"
	"slices"
	"strings"

	"github.com/sourcegraph/conc/iter"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/declared"
)

type markedKey struct{}

// markedIn returns the structs of a package that show by themselves that they are Bun's.
func markedIn(pkg *program.Package) []*program.TypeDecl {
	return program.Memo(pkg, markedKey{}, func() []*program.TypeDecl {
		known := marks{}
		onlyBun := pkg.Requires[modulePath] != "" && pkg.Requires["gorm.io/gorm"] == ""
		return slices.DeleteFunc(slices.Clone(pkg.Decls), func(decl *program.TypeDecl) bool {
			directed := decl.Directive.Includes && (decl.Directive.ORM == "bun" || decl.Directive.ORM == "" && onlyBun)
			return !declared.IsStruct(decl) || !directed && !known.on(decl.Object.Type())
		})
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
	var queue []*program.TypeDecl
	add := func(decl *program.TypeDecl, version release) {
		if decl != nil && r.byDecl[decl] == nil {
			r.byDecl[decl] = &model{flatStruct: r.flatStructOf(decl.Object.Type(), version), decl: decl}
			queue = append(queue, decl)
		}
	}
	for _, pkg := range r.program.InFocus() {
		r.prepare(pkg)
		for _, decl := range markedIn(pkg) {
			// A type defined from a model, like the usual one in MarshalJSON, counts only when it is used.
			if decl.Body.Valid() || decl.Directive.Includes {
				add(decl, r.releaseIn(pkg))
			}
		}
	}
	for _, decl := range r.evidence.Structs {
		add(decl, r.releaseIn(r.program.Package(decl.Object)))
	}
	for next := 0; next < len(queue); next++ {
		m := r.byDecl[queue[next]]
		for i := range m.fieldDecls {
			add(r.reachedBy(&m.fieldDecls[i]), m.version)
		}
	}
	for _, decl := range r.program.InSourceOrder(queue) {
		r.models = append(r.models, r.byDecl[decl])
	}
}

type preparedKey struct{}

// prepare makes the structDecls of a package side by side, since they are much of a reading.
func (r *reader) prepare(pkg *program.Package) {
	if marked := markedIn(pkg); len(marked) > 0 {
		version := r.releaseIn(pkg)
		program.Memo(pkg, preparedKey{}, func() []*structDecl {
			return iter.Map(marked, func(decl **program.TypeDecl) *structDecl {
				t := (*decl).Object.Type()
				return structDeclOf(r.program, t, t.Underlying().(*types.Struct), version)
			})
		})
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
		if d.kind == relationshipField {
			return r.program.DeclOfNamed(named)
		}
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
