package mapped

import (
	"go/types"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/source/finding"
)

// A layout is what a struct's own declaration says. It never changes once made.
type layout struct {
	members  []member
	evident  bool // it uses package orm, so its orm tags are not another library's
	broken   bool // it has a syntax error, so members may be missing
	findings []finding.Finding
}

type candidatesKey struct{}

// candidates returns the structs of a package that use package orm.
func candidates(pkg *program.Package) []*program.TypeDecl {
	return program.Memo(pkg, candidatesKey{}, func() []*program.TypeDecl {
		var decls []*program.TypeDecl
		for _, decl := range pkg.Decls {
			named, body := structOf(decl.Object.Type())
			if named != nil && !decl.Object.IsAlias() && decl.Body.Valid() && usesORM(body) {
				decls = append(decls, decl)
			}
		}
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

type layoutKey struct{ name *types.TypeName }

// layoutOf returns the layout of a defined struct type.
func (r *reader) layoutOf(named *types.Named) *layout {
	if named.TypeArgs().Len() == 0 {
		return program.Memo(r.program.Package(named.Obj()), layoutKey{named.Obj()}, func() *layout { return newLayout(r.program, named) })
	}
	if r.instances[named] == nil {
		r.instances[named] = newLayout(r.program, named)
	}
	return r.instances[named]
}

func newLayout(prog *program.Program, named *types.Named) *layout {
	_, body := structOf(named)
	l := layoutOfStruct(prog, body)
	if decl := prog.Decl(named.Obj()); decl != nil {
		l.broken, l.evident = decl.Broken, l.evident && decl.Body.Valid()
	}
	return l
}

func layoutOfStruct(prog *program.Program, body *types.Struct) *layout {
	l := &layout{members: make([]member, body.NumFields()), evident: usesORM(body)}
	for i := range l.members {
		m := &l.members[i]
		m.read(prog, body.Field(i))
		if m.form == valueForm || m.marker == "TypeMap" {
			m.declared = parseDeclaredType(m.options)
			l.findings = append(l.findings, checkTypeOptions(m.tag)...)
		}
	}
	return l
}
