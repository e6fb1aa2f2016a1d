package bunquery

import (
	"strings"

	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/orms/chain"
	"github.com/ormls/ormls/internal/sql/sqlnames"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// readDefinition records the columns and the unique indexes that NewAddColumn, NewCreateIndex and
// NewCreateTable give a table besides its model's.
func readDefinition(b *chain.Builder, use *calls.Use) {
	d := sqlnames.Definition{Unique: use.Last("Unique") != nil}
	if model := b.ModelOf(use.Model); model != nil && model.Table != nil {
		d.Table = model.Table.Name
	}
	for _, step := range use.Steps {
		if len(step.Args) == 0 {
			continue
		}
		switch step.Method {
		case "Table", "TableExpr", "ModelTableExpr":
			d.Table = ""
			if name, _ := step.Args[0].String(); chain.IsPath(name) {
				d.Table = name[strings.LastIndexByte(name, '.')+1:]
			}
		case "ColumnExpr":
			if use.Last("NewAddColumn", "NewCreateTable") != nil {
				addColumn(&d, (&reader{Builder: b, use: use}).expand(step.Args[0], step.Args[1:], step.Spread).S)
			}
		}
	}
	if d.Unique || d.Open || len(d.Words) > 0 {
		b.Define(d)
	}
}

func addColumn(d *sqlnames.Definition, sql string) {
	for i, token := range sqltext.Tokens(sql) {
		d.Open = d.Open || i == 0 && sqlnames.HasHole(token)
		d.Unique = d.Unique || token.Is("unique")
		d.Words = append(d.Words, strings.ToLower(token.Name()))
	}
}
