package generate

import (
	"fmt"
	"slices"

	"github.com/ormls/ormls/internal/orms/mapped/ddl"
	"github.com/ormls/ormls/internal/orms/mapped/query"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// runtimeDialects are those that package orm runs on. Package mapping spells each by its title.
var runtimeDialects = []dialect.Dialect{dialect.PostgreSQL, dialect.MySQL, dialect.SQLite}

// metadata declares the DDL of a registry's structs.
func (f *file) metadata(registry *schema.Registry, tables []*schema.Table, structs []*schema.Model) {
	selected := map[*schema.Table]bool{}
	var elsewhere []string
	for _, m := range structs {
		if selected[m.Table] = true; m.Package() != f.pkg.Path() {
			elsewhere = append(elsewhere, fmt.Sprintf("%q: %q", m.ID(), shapeSum(m.Decl.Object.Type())))
		}
	}
	tables = slices.DeleteFunc(tables, func(t *schema.Table) bool { return !selected[t] })
	var all literal
	all.text("Name", registry.Name)
	for _, d := range runtimeDialects {
		all.add(d.Title(), lines("[]"+f.mapping("Statement"), each(ddl.Statements(tables, d), statement)))
	}
	all.add("Elsewhere", lines("map[string]string", elsewhere))
	f.printf("// %s is the tables of a registry, for CreateAll and DropAll.\n", metadataName(registry))
	f.printf("var %s = %s(&%s)\n\n", metadataName(registry), f.orm("GeneratedMetadata"), lines(f.mapping("Metadata"), all))
}

func statement(s schema.Statement) string {
	var l literal
	if s.TypeName != "" {
		l.text("Type", query.QualifiedName(s.TypeSchema, s.TypeName))
	} else {
		l.text("Table", query.TableName(s.Table))
	}
	l.text("SQL", s.SQL)
	return inline("", l)
}
