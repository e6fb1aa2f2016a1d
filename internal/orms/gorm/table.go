package gorm

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
)

// A layout is what the DDL needs of a table besides the schema's view of it.
type layout struct {
	*blueprint
	external     bool
	foreignNames []sqlName // one for each of the table's ForeignKeys
}

func layoutOf(table *schema.Table) *layout {
	l, _ := table.Detail.(*layout)
	return l
}

// CreatedElsewhere reports whether a table evidently does not come from AutoMigrate, so that what
// its DDL would do does not matter.
func CreatedElsewhere(table *schema.Table) bool {
	l := layoutOf(table)
	return l != nil && l.external
}

func (r *reading) addTable(n *node, model *schema.Model) {
	table := r.newTable(n, n.blueprint, model, func(f *field) *schema.Field { return model.Fields[f.position] })
	for _, column := range table.Columns {
		column.Field.Columns = []*schema.Column{column}
	}
	for _, f := range n.fields {
		if n.rivals(f) {
			column, rival := table.Column(f.column), model.Fields[f.position]
			column.Rivals, rival.Columns = append(column.Rivals, rival), column.Field.Columns
		}
	}
	if model.Table = table; table.PrimaryKey != nil {
		model.PrimaryKey = table.PrimaryKey.Columns
	}
}

// newTable makes the table of a blueprint: n's own, or that of one of its join tables.
func (r *reading) newTable(n *node, b *blueprint, model *schema.Model, declaring func(*field) *schema.Field) *schema.Table {
	table := &schema.Table{
		ORM: schema.GORM, Span: b.tableSpan, Model: model, Frozen: n.Frozen, Test: n.Decl.Span.Chunk.Test,
		NameGuessed: b.source == byRunning, Incomplete: b.incomplete, Notes: slices.Clone(b.notes), Detail: &layout{blueprint: b, external: n.external || n.Doubtful},
	}
	table.Schema, table.Name = splitTableName(b.table)
	if n.setup.namingNote != "" && b.source == byConvention {
		table.Notes = append(table.Notes, n.setup.namingNote)
	}
	if b.incomplete {
		table.Notes = append(table.Notes, "not every field of "+b.name+" could be read, so columns may be missing")
	}
	table.Columns = make([]*schema.Column, len(b.columns))
	byName := make(map[string]*schema.Column, len(b.columns))
	for i, name := range b.columns {
		f := b.byColumn[name]
		column := newColumn(&storage{field: f, typing: r.typingOf(f), sizes: n.setup.stringSizes}, slices.Contains(b.keys, f))
		column.Table, column.Field = table, declaring(f)
		table.Columns[i], byName[name] = column, column
	}
	addConstraints(table, b, byName)
	return table
}

// splitTableName returns the parts of a name as the database knows them.
func splitTableName(name string) (schemaName, bare string) {
	name = strings.Map(func(r rune) rune {
		if r == '"' || r == '`' {
			return -1
		}
		return r
	}, name)
	if dot := strings.LastIndexByte(name, '.'); dot >= 0 {
		return name[:dot], name[dot+1:]
	}
	return "", name
}

// addConstraints adds those whose columns exist; the others have a finding. Generated names are
// PostgreSQL's, which fit every database.
func addConstraints(table *schema.Table, b *blueprint, columns map[string]*schema.Column) {
	if len(b.keys) > 0 {
		table.PrimaryKey = &schema.Key{Span: b.keys[0].at("PRIMARYKEY", "PRIMARY_KEY").Or(table.Span)}
		for _, key := range b.keys {
			if column := columns[key.column]; column != nil {
				table.PrimaryKey.Columns = append(table.PrimaryKey.Columns, column)
			}
		}
	}
	for _, unique := range b.uniques {
		if column := columns[unique.field.column]; column != nil {
			table.Uniques = append(table.Uniques, &schema.Key{Name: unique.name.postgres, Columns: []*schema.Column{column}, Span: unique.field.at("UNIQUE").Or(table.Span)})
		}
	}
	for _, check := range b.checks {
		table.Checks = append(table.Checks, &schema.Check{Name: check.name.postgres, SQL: check.sql, Span: check.field.settings.span("CHECK").Or(table.Span)})
	}
	for _, x := range b.indexes {
		if made := newIndex(x, columns, table.Span); made != nil {
			table.Indexes = append(table.Indexes, made)
		}
	}
}

func newIndex(x *index, columns map[string]*schema.Column, fallback source.Span) *schema.Index {
	made := &schema.Index{Name: x.name.postgres, Unique: x.unique(), Using: x.method, Where: x.where, Span: x.span.Or(fallback), Detail: x}
	if !made.Unique {
		made.Class = strings.ToUpper(strings.TrimSpace(x.class))
	}
	for _, part := range x.parts {
		column := columns[part.field.column]
		if column == nil && part.expression() == "" {
			return nil
		}
		// A column that comes twice is the mistake of the model that embeds it twice, not of the mixin.
		if column != nil && slices.ContainsFunc(made.Parts, func(p schema.IndexPart) bool { return p.Column == column }) {
			if made.Span = part.span; part.field.via != nil {
				made.Span = part.field.outermost().Syntax.Name
			}
		}
		made.Parts = append(made.Parts, schema.IndexPart{
			Column: column, Expression: part.expression(), Length: part.length(),
			Descending: strings.HasPrefix(strings.ToLower(strings.TrimSpace(part.settings.get("SORT"))), "desc"),
		})
	}
	return made
}
