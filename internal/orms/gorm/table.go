package gorm

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/orms/usage"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
)

// A tableDetail is what the DDL needs of a table besides the schema's view of it.
type tableDetail struct {
	*tableDecl
	foreignNames []sqlName // one for each of the table's ForeignKeys
}

func detailOfTable(table *schema.Table) *tableDetail {
	detail, _ := table.Detail.(*tableDetail)
	return detail
}

func (r *reader) addTable(m *model, model *schema.Model) {
	table := r.newTable(m, m.tableDecl, model, func(f *field) *schema.Field { return model.Fields[f.position] })
	for _, column := range table.Columns {
		column.Field.Columns = []*schema.Column{column}
		detailOfColumn(column).describeValue(column, m.Copy)
	}
	for _, f := range m.fields {
		if m.rivals(f) {
			column, rival := table.Column(f.column), model.Fields[f.position]
			column.Rivals, rival.Columns = append(column.Rivals, rival), column.Field.Columns
		}
	}
	if model.Table = table; table.PrimaryKey != nil {
		model.PrimaryKey = table.PrimaryKey.Columns
	}
}

// newTable makes the table of a tableDecl: m's own, or that of one of its join tables.
func (r *reader) newTable(m *model, t *tableDecl, model *schema.Model, declaring func(*field) *schema.Field) *schema.Table {
	table := &schema.Table{
		ORM: schema.GORM, Span: t.tableSpan, Model: model, Frozen: m.Frozen, Test: m.Decl.Span.Chunk.Test,
		NameGuessed: t.source == byRunning || t.source == byConvention && m.setup.namingNote != "",
		Incomplete:  t.incomplete || m.setup.columnsUnknown, Notes: slices.Clone(t.notes), Detail: &tableDetail{tableDecl: t},
		External: m.external || m.Doubtful, Doubtful: m.Doubtful,
	}
	table.Schema, table.Name = splitTableName(t.table)
	if m.setup.namingNote != "" && (t.source == byConvention || m.setup.columnsUnknown) {
		table.Notes = append(table.Notes, m.setup.namingNote)
	}
	if m.Copy && t == m.tableDecl {
		table.Notes = append(table.Notes, usage.CopyNote)
	}
	if t.incomplete {
		table.Notes = append(table.Notes, "not every field of "+t.name+" could be read, so columns may be missing")
	}
	table.Columns = make([]*schema.Column, len(t.columns))
	byName := make(map[string]*schema.Column, len(t.columns))
	for i, name := range t.columns {
		f := t.byColumn[name]
		column := newColumn(&columnDetail{field: f, columnType: r.columnTypeOf(f), sizes: m.setup.stringSizes}, slices.Contains(t.keys, f))
		column.Table, column.Field = table, declaring(f)
		table.Columns[i], byName[name] = column, column
	}
	addConstraints(table, t, byName)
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
func addConstraints(table *schema.Table, t *tableDecl, columns map[string]*schema.Column) {
	if len(t.keys) > 0 {
		table.PrimaryKey = &schema.Key{Span: t.keys[0].at("PRIMARYKEY", "PRIMARY_KEY").Or(table.Span)}
		for _, key := range t.keys {
			if column := columns[key.column]; column != nil {
				table.PrimaryKey.Columns = append(table.PrimaryKey.Columns, column)
			}
		}
	}
	for _, unique := range t.uniques {
		if column := columns[unique.field.column]; column != nil {
			table.Uniques = append(table.Uniques,
				&schema.Key{Name: unique.name.postgres, Columns: []*schema.Column{column}, Span: unique.field.at("UNIQUE").Or(table.Span)})
		}
	}
	for _, column := range table.Columns {
		if f := detailOfColumn(column); f.unique && !f.release.has(namedUniques) && !column.System {
			table.Uniques = append(table.Uniques, &schema.Key{Columns: []*schema.Column{column}, Span: f.at("UNIQUE").Or(table.Span)})
		}
	}
	for _, check := range t.checks {
		table.Checks = append(table.Checks,
			&schema.Check{Name: check.name.postgres, SQL: check.sql, Span: check.field.settings.span("CHECK").Or(table.Span)})
	}
	for _, x := range t.indexes {
		if made := newIndex(x, columns, table.Span); made != nil {
			table.Indexes = append(table.Indexes, made)
		}
	}
}

func newIndex(x *index, columns map[string]*schema.Column, fallback source.Span) *schema.Index {
	made := &schema.Index{Name: x.name.postgres, Unique: x.unique(), Using: x.method, Where: x.where, Span: x.span.Or(fallback), Detail: x}
	made.NullsEqual = strings.Contains(strings.ToUpper(x.option), "NULLS NOT DISTINCT")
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
