package bun

import (
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// Checks need the dialect or the finished table. The others run while a struct is read.
var Checks = &check.ORM{List: check.List{
	Early: []check.Func{eachColumn(checkGoPGTag)},
	Late: []check.Func{
		eachColumn(checkNumbering, checkUntyped, checkNullZero, checkSoftDelete, checkContainer, checkDerivedType, checkCodec, checkEncoding),
		check.PerPackage(checkIgnoredTableNames),
	},
}}

// eachColumn runs some checks on the columns of Bun's tables, but for those whose tag has a known mistake.
func eachColumn(checks ...func(*check.Pass, *fieldDecl, *schema.Column)) check.Func {
	return check.PerPackage(func(p *check.Pass) {
		for table := range p.OwnTables() {
			if detail, ok := table.Detail.(*tableDetail); !ok || detail.presumed {
				continue
			}
			for _, column := range table.Columns {
				for i := 0; i < len(checks) && !declOf(column).damaged; i++ {
					checks[i](p, declOf(column), column)
				}
			}
		}
	})
}

func declOf(column *schema.Column) *fieldDecl { return column.Field.Detail.(*fieldDecl) }

// nameEmbedded returns the edit that turns an embedded field into a named one.
func nameEmbedded(d *fieldDecl) finding.Edit {
	return insert(d.syntax.Type.Before(), d.variable.Name()+" ")
}

func insert(at source.Span, text string) finding.Edit { return finding.Edit{Span: at, Text: text} }
