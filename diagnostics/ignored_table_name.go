package diagnostics

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/evaluate"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
)

func checkIgnoredTableNames(p *pass) {
	for table := range p.ownTables() {
		if table.ORM != schema.Bun || table.Frozen || table.Incomplete || table.Span != table.Model.Decl.Name {
			continue
		}
		model := table.Model
		method := program.Method(model.Decl.Object.Type(), "TableName")
		if method == nil || program.Indirect(method.Signature().Recv().Type()) != model.Decl.Object.Type() {
			continue
		}
		name, known := evaluate.Of(p.Program, method).Text(nil)
		forGORM := slices.ContainsFunc(model.Fields, func(f *schema.Field) bool { return strings.Contains(f.Syntax.Tag.Text(), "gorm:") })
		if !known || name == "" || name == table.QualifiedName() || forGORM {
			continue
		}
		var edit finding.Edit
		if model.Tag != nil {
			edit = model.Tag.Add("table:" + name)
		} else if len(model.Fields) > 0 {
			edit = fix.AddFieldBefore(model.Fields[0], fix.Field("", fix.Named("github.com/uptrace/bun", "BaseModel"), "bun", "table:"+name))
		}
		p.report(finding.Warningf(finding.IgnoredTableName, model.Decl.Name, "Bun does not call TableName, so the table of %s is %q and not %q; name it in the tag of bun.BaseModel", model.Name(), table.Name, name).
			WithFix("Name the table "+name, edit))
	}
}
