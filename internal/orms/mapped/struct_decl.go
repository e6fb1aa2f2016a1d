package mapped

import (
	"go/types"
	"strings"

	"github.com/sourcegraph/conc/iter"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/source/finding"
)

// A structDecl is what a struct's own declaration says. It never changes once made.
type structDecl struct {
	fields   []fieldDecl
	evident  bool // it uses package orm, so its orm tags are not another library's
	broken   bool // it has a syntax error, so members may be missing
	findings []finding.Finding
}

type candidatesKey struct{}

// candidates returns the structs of a package that use package orm.
func candidates(prog *program.Program, pkg *program.Package) []*program.TypeDecl {
	return program.Memo(pkg, candidatesKey{}, func() []*program.TypeDecl {
		var decls []*program.TypeDecl
		for _, decl := range pkg.Decls {
			named, body := structOf(decl.Object.Type())
			if named != nil && !decl.Object.IsAlias() && decl.Body.Valid() && usesORM(body) {
				decls = append(decls, decl)
			}
		}
		// Their declarations are much of a reading, and are made side by side.
		iter.ForEach(decls, func(decl **program.TypeDecl) {
			if named, _ := structOf((*decl).Object.Type()); named.TypeArgs().Len() == 0 {
				definedStructDecl(prog, named)
			}
		})
		return decls
	})
}

func usesORM(body *types.Struct) bool {
	for field := range body.Fields() {
		if marker, _ := markerOf(field.Type()); marker != "" && !strings.HasPrefix(marker, "Union") ||
			field.Embedded() && rooted(field.Type()) || templatePath(field.Type()) != nil {
			return true
		}
	}
	return false
}

type structKey struct{ name *types.TypeName }

// structDeclOf returns the declaration of a defined struct type.
func (r *reader) structDeclOf(named *types.Named) *structDecl {
	if named.TypeArgs().Len() == 0 {
		return definedStructDecl(r.program, named)
	}
	if r.instances[named] == nil {
		r.instances[named] = newStructDecl(r.program, named)
	}
	return r.instances[named]
}

func definedStructDecl(prog *program.Program, named *types.Named) *structDecl {
	return program.MemoOf(prog, named.Obj(), structKey{named.Obj()}, func() *structDecl { return newStructDecl(prog, named) })
}

func newStructDecl(prog *program.Program, named *types.Named) *structDecl {
	_, body := structOf(named)
	s := readStruct(prog, body)
	if decl := prog.Decl(named.Obj()); decl != nil {
		s.broken, s.evident = decl.Broken, s.evident && decl.Body.Valid()
	}
	return s
}

func readStruct(prog *program.Program, body *types.Struct) *structDecl {
	s := &structDecl{fields: make([]fieldDecl, body.NumFields()), evident: usesORM(body)}
	for i := range s.fields {
		d := &s.fields[i]
		d.read(prog, body.Field(i))
		if d.is == valueDecl || d.marker == "TypeMap" {
			d.declared = parseDeclaredType(d.options)
			s.findings = append(s.findings, checkTypeOptions(d.tag)...)
		}
	}
	return s
}
