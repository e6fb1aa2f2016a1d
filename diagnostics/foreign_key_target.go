package diagnostics

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/spell"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// suggestionsPerPass bounds the searches for a table's spelling, each of which reads a whole registry.
const suggestionsPerPass = 100

func checkKeyTargets(p *check.Pass) {
	var unnamed map[*schema.Registry]bool
	for _, table := range p.Schema.Tables {
		for _, key := range table.CertainForeignKeys() {
			switch missing := slices.Index(key.TargetColumns, nil); {
			case p.Troubled(key.Span) || p.TroubledColumns(key.Columns...):
			case key.Target == nil:
				if unnamed == nil {
					unnamed = registriesLackingTables(p)
				}
				if table.Registry == nil || key.TargetName == "" {
					break
				}
				var candidates []*schema.Table
				if p.Searches++; p.Searches <= suggestionsPerPass {
					candidates = p.Whole().TablesOf(table.Registry)
				}
				if f := noSuchTable(table, key, candidates); len(f.Related) > 0 || !unnamed[table.Registry] {
					p.Report(f)
				}
			case key.Target.Incomplete:
			case missing >= 0:
				if missing < len(key.TargetColumnNames) && !p.Troubled(key.Target.Model.Decl.Span,
					finding.MalformedTag, finding.UnknownOption, finding.UnmappedField, finding.ColumnConflict) {
					p.Report(noSuchColumn(key, key.TargetColumnNames[missing]))
				}
			case len(key.TargetColumns) > 0 && !isUnique(p, key.Target, key.TargetColumns):
				checkNotUnique(p, table, key)
			}
		}
	}
}

// registriesLackingTables returns the registries in which a model has no table through a mistake
// of its own. A key whose target resembles no other table may be meant for that one.
func registriesLackingTables(p *check.Pass) map[*schema.Registry]bool {
	lacking := map[*schema.Registry]bool{}
	for _, model := range p.Whole().Models {
		unnamed := model.Table == nil || model.Table.Name == "" || model.Table.NameGuessed
		if unnamed && (model.Role == schema.RoleModel || model.Role == schema.RoleTable) && model.From == nil && !model.AbstractConcrete {
			lacking[model.Registry] = true
		}
	}
	return lacking
}

func noSuchTable(table *schema.Table, key *schema.ForeignKey, candidates []*schema.Table) finding.Finding {
	name := strings.TrimPrefix(key.TargetSchema+"."+key.TargetName, ".")
	written := spanOfTarget(key.Span, name, true)
	if !written.Valid() { // the registry gave it the schema
		written = spanOfTarget(key.Span, key.TargetName, true)
	}
	f := finding.Errorf(finding.ForeignKeyTarget, written.Or(key.Span), "the registry has no table %q, so the foreign key cannot be created", name)
	if table.Registry.Name != table.Model.Package() { // any package may add to a registry with a name
		f = f.FromWorkspace()
	}
	if meant, evident := meantTable(candidates, name, key.TargetName); meant != nil && !meant.NameGuessed {
		return withNearestName(f, written, meant.QualifiedName(), evident).See(meant.Span, "%q is declared here", meant.QualifiedName())
	}
	f.Message += "; name one of its tables, or declare this one with orm.Table"
	return f
}

// meantTable returns the table whose model or whose name in another schema was written, or else
// the one with the nearest name.
func meantTable(tables []*schema.Table, qualified, bare string) (meant *schema.Table, evident bool) {
	names := make([]string, len(tables))
	for i, table := range tables {
		if names[i] = table.QualifiedName(); table.Name == bare || table.Model.Name() == bare {
			return table, false
		}
	}
	nearest, evident := spell.Evident(qualified, names)
	if i := slices.Index(names, nearest); i >= 0 && nearest != "" {
		// A table that is yet to be written may well have a name close to another's.
		return tables[i], evident && strings.EqualFold(strings.TrimSuffix(nearest, "s"), strings.TrimSuffix(qualified, "s"))
	}
	return nil, false
}

func noSuchColumn(key *schema.ForeignKey, name string) finding.Finding {
	target, written := key.Target, spanOfTarget(key.Span, name, false)
	f := finding.Errorf(finding.ForeignKeyTarget, written.Or(key.Span), "table %q has no column %q, so the foreign key cannot be created",
		target.QualifiedName(), name).See(target.Span, "the table is declared here").FromWorkspace() // an extension may add it
	names := make([]string, len(target.Columns))
	for i, column := range target.Columns {
		if names[i] = column.Name; column.Field != nil && column.Field.Name == name {
			return withNearestName(f, written, column.Name, true)
		}
	}
	if nearest, ok := spell.Nearest(name, names); ok {
		return withNearestName(f, written, nearest, strings.EqualFold(nearest, name))
	}
	if primary := target.PrimaryKey; primary != nil && len(primary.Columns) == 1 && len(key.Columns) == 1 {
		return withNearestName(f, written, primary.Columns[0].Name, false)
	}
	f.Message += "; name one of its columns"
	return f
}

// spanOfTarget returns where a key's declaration has a name: in front of a dot for a table, after
// one for a column.
func spanOfTarget(within source.Span, name string, isTable bool) source.Span {
	return spanBetween(within, name, func(before, after string) bool {
		if before = strings.TrimRight(before, " "); isTable {
			return strings.HasPrefix(after, ".") && (before == "" || strings.HasSuffix(before, ":") || strings.HasSuffix(before, ","))
		}
		return strings.HasSuffix(before, ".") && endsName(after)
	})
}

// withNearestName suggests a name, and adds the fix that writes it if it needs no quotes.
func withNearestName(f finding.Finding, written source.Span, name string, safe bool) finding.Finding {
	f.Message += fmt.Sprintf("; did you mean %q?", name)
	edit := finding.Edit{Span: written, Text: name}
	switch {
	case needsQuotes(name):
		return f
	case safe:
		return f.WithSafeFix("Change to "+name, edit)
	}
	return f.WithFix("Change to "+name, edit)
}

func checkNotUnique(p *check.Pass, table *schema.Table, key *schema.ForeignKey) {
	target, columns := key.Target, key.TargetColumns
	if table.External || target.External || p.TroubledColumns(columns...) || target.ORM == schema.Mapped &&
		(lacksKey(target.Model) || p.Troubled(target.Model.Decl.Span, finding.MalformedTag, finding.UnknownOption, finding.UnknownField)) {
		return
	}
	problem, advice := "is not unique", "make it unique, or refer to the primary key"
	partial := target.PrimaryKey != nil && !slices.ContainsFunc(columns, func(c *schema.Column) bool { return !c.PrimaryKey })
	if partial {
		problem, advice = "is only a part of the primary key "+schema.ColumnNames(target.PrimaryKey.Columns), "refer to all of its columns"
	}
	severity, outcome := finding.Error, "the database rejects"
	if table.ORM != schema.Mapped && p.DialectOf(table) == dialect.MySQL && leadsIndex(target, columns) {
		severity, outcome = finding.Warning, "MySQL 8.4 rejects and MariaDB matches several rows with"
	}
	f := finding.Errorf(finding.ForeignKeyTarget, key.Span, "%s.%s %s, so %s the foreign key from %s; %s",
		target.Name, schema.ColumnNames(columns), problem, outcome, schema.ColumnNames(key.Columns), advice).See(columns[0].Span(), "the column referred to")
	f.Severity = severity
	if field := columns[0].Field; len(columns) == 1 && !partial && field != nil && field.Kind == schema.ColumnField && field.Tag.Option("unique") == nil {
		f = f.WithFix("Make "+columns[0].Name+" unique", field.Tag.Add("unique"))
	}
	p.Report(f)
}
