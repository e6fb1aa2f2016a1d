package modelgen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/db/catalog"
)

// print returns the file, yet to be formatted.
func (g *generator) print() string {
	var out strings.Builder
	fmt.Fprintf(&out, "// Written by ormls reflect from a %s database, and yours to edit.\n", g.Dialect.Title())
	for _, note := range g.notes {
		fmt.Fprintf(&out, "//\n// %s\n", note)
	}
	fmt.Fprintf(&out, "\npackage %s\n\nimport (\n", g.Package)
	for _, path := range []string{"encoding/json", "time"} {
		if g.uses(strings.TrimPrefix(path, "encoding/")) {
			fmt.Fprintf(&out, "%q\n", path)
		}
	}
	fmt.Fprintf(&out, "\n%q\n)\n\n", "github.com/ormls/ormls/orm")
	fmt.Fprintf(&out, "// %[1]s is the registry of the database's tables.\ntype %[1]s struct {\norm.Base %s\n}\n",
		registry, options{"dialect:" + g.Dialect.String()}.literal())
	for _, enum := range g.enums {
		enum.print(&out)
	}
	for _, e := range g.entities {
		e.print(&out)
	}
	return out.String()
}

func (g *generator) uses(pkg string) bool {
	return slices.ContainsFunc(g.entities, func(e *entity) bool {
		return e.model && slices.ContainsFunc(e.columns, func(f *field) bool { return strings.HasPrefix(f.typing.goType, pkg+".") })
	})
}

func (e *enum) print(out *strings.Builder) {
	fmt.Fprintf(out, "\n// %s\ntype %s string\n\n// The labels of %[2]s.\nconst (\n", e.doc, e.name)
	for i, label := range e.labels {
		fmt.Fprintf(out, "%s %s = %q\n", e.constants[i], e.name, label)
	}
	out.WriteString(")\n")
}

func (e *entity) print(out *strings.Builder) {
	fmt.Fprintf(out, "\n// %s %s.\n", e.name, e.summary())
	if len(e.notes) > 0 {
		out.WriteString("//\n// Not declared here, and left alone by ormls diff:\n")
	}
	for _, note := range e.notes {
		fmt.Fprintf(out, "//   - %s\n", note)
	}
	embedded := "orm.Table[" + registry + "]"
	if e.model {
		embedded = registry
	}
	fmt.Fprintf(out, "type %s struct {\n%s %s\n", e.name, embedded, e.options.literal())
	for _, fields := range [][]*field{e.columns, e.relationships, e.constraints} {
		out.WriteString("\n")
		for _, f := range fields {
			fmt.Fprintf(out, "%s %s %s\n", f.name, f.goType, f.options.literal())
		}
	}
	out.WriteString("}\n")
}

func (e *entity) summary() string {
	name := mention(e.Name.String())
	switch {
	case e.model:
		return "is a row of table " + name
	case e.link:
		return "is table " + name + ", which links two models"
	case e.Kind != catalog.BaseTable:
		return fmt.Sprintf("is the %s %s. Only its columns are declared, and ormls diff leaves it alone", e.Kind, name)
	case e.PrimaryKey == nil:
		return "is table " + name + ". It has no primary key, so a model over orm.From must name one"
	}
	return "is table " + name
}
