package diagnostics

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/check"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

const useExistingColumn = "use_existing_column"

func checkRivals(p *check.Pass) {
	for table := range p.OwnTables() {
		for _, column := range table.Columns {
			for _, rival := range column.Rivals {
				switch owner := column.Field; {
				case owner == nil || p.Troubled(rival.Syntax.Span, finding.MalformedTag, finding.UnknownOption, finding.ColumnConflict):
				case rival.Model != owner.Model && rival.Model.Inheritance == schema.SingleTable:
					p.Report(siblingConflict(column, rival))
				default:
					p.Report(fieldConflict(column, rival))
				}
			}
		}
	}
}

// siblingConflict is for a single-table child whose column another model of the table has declared.
func siblingConflict(column *schema.Column, rival *schema.Field) finding.Finding {
	owner := column.Field
	first, second := divergence(owner, rival)
	where, both := "here", !sharesColumn(owner) && owner.Model.Inheritance == schema.SingleTable
	if both {
		where = "to both"
	}
	f := finding.Errorf(finding.ColumnConflict, second.Span(), "column %q is already declared by %s; add use_existing_column %s to share it",
		column.Name, owner.Model.Name(), where).See(first.Span(), "%s declares it here", owner.Model.Name())
	sameType := fix.Type(owner.Type, nil).Text == fix.Type(rival.Type, nil).Text
	if sharesColumn(rival) {
		f = finding.Errorf(finding.ColumnConflict, second.Span(),
			"column %q has another type in %s%s, and the table has only that one; use the same type, or another column with column:name",
			column.Name, owner.Model.Name(), shownType(column)).See(first.Span(), "%s declares it here", owner.Model.Name())
		if !sameType && owner.Tag.ValueOf("type") == rival.Tag.ValueOf("type") {
			f = f.WithFix("Use the type of "+describeField(owner), fix.SetType(rival, fix.Type(owner.Type, rival.Model.Decl.Object.Pkg())))
		}
		return withOwnColumn(f, column, rival)
	}
	if sameType && owner.Tag.ValueOf("type") == rival.Tag.ValueOf("type") {
		edits := []finding.Edit{rival.Tag.Add(useExistingColumn)}
		if both && owner.Syntax != rival.Syntax {
			edits = append(edits, owner.Tag.Add(useExistingColumn))
		}
		f = f.WithFix("Add use_existing_column "+where, edits...)
	}
	return withOwnColumn(f, column, rival)
}

func sharesColumn(field *schema.Field) bool { return field.Tag.Option(useExistingColumn) != nil }

func shownType(column *schema.Column) string {
	if column.Type == nil {
		return ""
	}
	text, _ := column.Type.SQL(dialect.Generic)
	return " (" + text + ")"
}

// divergence returns the fields at which the paths of two fields through embedded structs part.
// That is where the user can tell them apart: for one struct embedded twice, the two embeddings.
func divergence(a, b *schema.Field) (first, second *schema.Field) {
	if a.Model != b.Model {
		return a.Outermost(), b.Outermost()
	}
	left, right := embeddingPath(a), embeddingPath(b)
	for len(left) > 1 && len(right) > 1 && left[0] == right[0] {
		left, right = left[1:], right[1:]
	}
	return left[0], right[0]
}

func embeddingPath(field *schema.Field) []*schema.Field {
	var path []*schema.Field
	for ; field != nil; field = field.Via {
		path = append(path, field)
	}
	slices.Reverse(path)
	return path
}

func fieldConflict(column *schema.Column, rival *schema.Field) finding.Finding {
	owner, orm := column.Field, rival.Model.ORM
	first, second := divergence(owner, rival)
	if second != rival && orm != schema.Mapped {
		prefix := [...]string{schema.GORM: "embeddedPrefix", schema.Bun: "embed"}[orm]
		f := finding.Errorf(finding.ColumnConflict, second.Span(),
			"column %q of %s is already taken by %s, so only one of them is stored; give the columns of %s a prefix with %s",
			column.Name, second.Name, describeField(owner), second.Name, prefix).See(first.Span(), "first declared here")
		value := strings.ToLower(second.Name) + "_"
		if option := second.Tag.Option(prefix); option != nil {
			return f.WithFix("Prefix the columns with "+value, second.Tag.Replace(option.Span, prefix+":"+value))
		}
		return f.WithFix("Prefix the columns with "+value, second.Tag.Add(prefix+":"+value))
	}
	f := finding.Errorf(finding.ColumnConflict, spanOfColumnName(second, column.Name),
		"column %q is already declared by %s, so only one of the fields is stored; give %s another column",
		column.Name, describeField(owner), rival.Name).See(spanOfColumnName(first, column.Name), "first declared here")
	if option := rival.Tag.Option("column"); option != nil && second == rival && rival.Name != owner.Name && !sameWords(rival.Name, column.Name) {
		return fix.WithRemoval(f, rival.Tag, option)
	}
	return f
}

// sameWords reports whether a field would get a column's name without being told to.
func sameWords(field, column string) bool {
	return strings.EqualFold(strings.ReplaceAll(field, "_", ""), strings.ReplaceAll(column, "_", ""))
}

// spanOfColumnName returns where a field's tag names its column, or else the field's name.
func spanOfColumnName(field *schema.Field, name string) source.Span {
	if t := field.Tag; t.Present && t.Grammar.NameFirst {
		if given, _, _ := t.Value.Cut(t.Grammar.Separator); given.S == name {
			return given.Span()
		}
	}
	return field.Tag.Span("column").Or(field.Span())
}

// withOwnColumn adds the fix that gives a sibling's field a column of its own.
func withOwnColumn(f finding.Finding, column *schema.Column, rival *schema.Field) finding.Finding {
	name := strings.ToLower(rival.Model.Name()) + "_" + column.Name
	if rival.Via != nil || rival.Tag.Option("column") != nil || column.Table.Column(name) != nil {
		return f
	}
	return f.WithFix("Store it in its own column "+name, rival.Tag.Add("column:"+name))
}

// checkColumnCase finds the columns that only PostgreSQL tells apart.
func checkColumnCase(p *check.Pass) {
	hasUpper := func(column *schema.Column) bool { return column.Name != strings.ToLower(column.Name) }
	for table := range p.OwnTables() {
		d := p.DialectOf(table)
		if d == dialect.Unknown || d == dialect.PostgreSQL || !slices.ContainsFunc(table.Columns, hasUpper) {
			continue
		}
		first := map[string]*schema.Column{}
		for _, column := range table.Columns {
			name := strings.ToLower(column.Name)
			if earlier := first[name]; earlier == nil {
				first[name] = column
			} else if !p.TroubledColumns(column, earlier) {
				p.Report(finding.Errorf(finding.ColumnConflict, column.OptionSpan("column"),
					"%s takes %q and %q for one column, and rejects the table; rename one",
					d.Title(), earlier.Name, column.Name).See(earlier.OptionSpan("column"), "first declared here"))
			}
		}
	}
}
