// Package generate writes orm_gen.go, through which package orm saves and loads a package's models.
package generate

import (
	"fmt"
	"go/format"
	"go/types"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
)

// FileName is the name of the generated file in each package.
const FileName = program.GeneratedName

// formatVersion is the mapping.Format that the files are written in.
const formatVersion = 1

// A Package is one that gets a generated file.
type Package struct {
	Path  string // of the file
	Types *types.Package

	// Structs are its models, extensions, tables, selectables and registries, in source order.
	Structs []*schema.Model

	// Registries has the structs of each registry that one of Structs belongs to, whatever their package.
	Registries map[*schema.Registry][]*schema.Model

	// Declared has the declaration of each name that the program has in the package, and of each method as Type.Name.
	Declared map[string]*source.Chunk

	tables   map[*schema.Registry][]*schema.Table // of each in metadata
	metadata []*schema.Registry                   // whose DDL it holds
	names    func() []Name
	text     func() (string, error)
	program  *program.Program
}

// Packages returns those that get a file, by import path. selected says which structs count.
func Packages(prog *program.Program, s *schema.Schema, selected func(*schema.Model) bool) []*Package {
	var packages []*Package
	byTypes, members, homes := map[*types.Package]*Package{}, map[*schema.Registry][]*schema.Model{}, map[*schema.Registry]*Package{}
	for _, m := range s.Models {
		if !isGenerated(m) || !selected(m) {
			continue
		}
		p := byTypes[m.Decl.Object.Pkg()]
		if p == nil {
			p = &Package{tables: map[*schema.Registry][]*schema.Table{},
				Path: filepath.Join(filepath.Dir(m.Decl.Span.Path()), FileName), Types: m.Decl.Object.Pkg(),
				Registries: map[*schema.Registry][]*schema.Model{}, program: prog,
			}
			byTypes[p.Types], packages = p, append(packages, p)
		}
		p.Structs, members[m.Registry] = append(p.Structs, m), append(members[m.Registry], m)
		// A dependency's registry has its DDL in the first package that uses it.
		if homes[m.Registry] == nil || m.Role == schema.RoleRegistry {
			homes[m.Registry] = p
		}
	}
	for _, p := range packages {
		p.names, p.text = sync.OnceValue(p.listNames), sync.OnceValues(p.write)
		for _, m := range p.Structs {
			if p.Registries[m.Registry] = members[m.Registry]; homes[m.Registry] == p && !slices.Contains(p.metadata, m.Registry) {
				p.metadata, p.tables[m.Registry] = append(p.metadata, m.Registry), s.TablesOf(m.Registry)
			}
		}
	}
	return packages
}

var generatedRoles = []schema.Role{schema.RoleModel, schema.RoleExtension, schema.RoleTable, schema.RoleSelectable, schema.RoleRegistry}

func isGenerated(m *schema.Model) bool {
	return m.ORM == schema.Mapped && m.Registry != nil && slices.Contains(generatedRoles, m.Role) &&
		!m.Decl.Local && !m.Decl.IsGeneric() && !m.Decl.Span.Chunk.Test && m.Name() != "_"
}

// hasObjects reports whether a session holds objects of a struct.
func hasObjects(m *schema.Model) bool {
	return m.Role == schema.RoleModel || m.Extends != nil && m.Extends.Role == schema.RoleModel
}

// Text returns the file. Its structs must have no errors.
func (p *Package) Text() (string, error) { return p.text() }

// Reuse takes over what an earlier version of the package has worked out, if that still holds.
func (p *Package) Reuse(earlier *Package) {
	if slices.Equal(p.Structs, earlier.Structs) && maps.EqualFunc(p.Registries, earlier.Registries, slices.Equal) &&
		maps.EqualFunc(p.Declared, earlier.Declared, func(_, _ *source.Chunk) bool { return true }) {
		p.names, p.text = earlier.names, earlier.text
	}
}

func shapeOf(m *schema.Model) string {
	return fmt.Sprintf("{Type: (*%s)(nil), Sum: %q}", m.Name(), shapeSum(m.Decl.Object.Type()))
}

func (p *Package) write() (string, error) {
	f := newFile(p.Types)
	for name := range p.Declared {
		f.taken[name] = true // an import may not have it
	}
	for _, registry := range p.metadata {
		f.metadata(registry, p.tables[registry], p.Registries[registry])
	}
	var shapes, models []string
	for _, m := range p.Structs {
		shapes = append(shapes, shapeOf(m))
		if hasObjects(m) {
			f.declarations(m)
			models = append(models, f.model(m))
		}
	}
	var all literal
	all.add("Format", fmt.Sprint(formatVersion))
	all.text("Path", p.Types.Path())
	all.add("Shapes", lines("[]"+f.mapping("Shape"), shapes))
	all.add("Models", lines("[]"+f.mapping("Model"), models))
	all.add("StoredAs", lines("[][2]any", f.originals(p.program, p.Structs)))
	f.printf("var _ = %s(&%s)\n", f.orm("GeneratedPackage"), lines(f.mapping("Package"), all))
	if f.err != nil {
		return "", f.err
	}
	text, err := format.Source([]byte(program.GeneratedHeader + "\n\npackage " + p.Types.Name() + "\n\n" + f.importBlock() + f.body.String()))
	if err != nil {
		return "", fmt.Errorf("the code for package %s is not Go, which is a fault of ormls: %w", p.Types.Path(), err)
	}
	return string(text), nil
}

// Same reports whether a file is the generated one, apart from what Git may do to its line ends.
func Same(onDisk, generated string) bool {
	return strings.ReplaceAll(onDisk, "\r\n", "\n") == generated
}
