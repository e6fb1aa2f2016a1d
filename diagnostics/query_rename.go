package diagnostics

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/queries"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/spell"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// mostGuesses bounds the fields that are offered as the new name of one old name.
const mostGuesses = 3

// A lostName is a name in a query that stands for nothing.
type lostName struct {
	queries.Word
	sources []*queries.Source // of a column
	model   *schema.Model     // of a relation
	dialect dialect.Dialect

	reported bool
	finding  int // its index, if it was reported
}

func (l lostName) models() []*schema.Model {
	if l.model != nil {
		return []*schema.Model{l.model}
	}
	var models []*schema.Model
	for _, s := range l.sources {
		if s.Table != nil && !s.Table.Generated && !slices.Contains(models, s.Table.Model) {
			models = append(models, s.Table.Model)
		}
	}
	return models
}

// A rename is a guess that a field had another name, which strings still use.
type rename struct {
	field *schema.Field
	old   string
}

// offerRenames adds the fixes of a rename to each finding that may follow from one. The first findings
// are about models.
func (p *queryPass) offerRenames(renamed Renamed, aboutModels int) {
	var all []rename
	add := func(r rename) {
		if !slices.ContainsFunc(all, func(other rename) bool { return other.field == r.field && spell.Alike(other.old, r.old) }) {
			all = append(all, r)
		}
	}
	for _, r := range renamed.in(p.Schema) {
		add(r)
	}
	if len(p.lost) > 0 {
		seen, named := slices.Clone(all), p.namedFields()
		for _, l := range p.lost {
			if l.reported && !slices.ContainsFunc(seen, func(r rename) bool { return r.strands(l) }) {
				for _, field := range guessFields(l, named) {
					add(rename{field, l.Text})
				}
			}
		}
	}
	for _, r := range all {
		p.offer(r, aboutModels)
	}
}

func (p *queryPass) namedFields() map[*schema.Field]bool {
	named := map[*schema.Field]bool{}
	for _, q := range p.Queries {
		for _, name := range q.Names {
			named[name.Field] = true
		}
		for _, relation := range q.Relations {
			named[relation.Field] = true
		}
	}
	return named
}

func (r rename) strands(l lostName) bool {
	return (l.model != nil) == (r.field.Relationship != nil) && slices.Contains(l.models(), r.field.Model) &&
		(spell.Alike(l.Text, r.old) || spell.Alike(prefixOf(r.field)+l.Text, r.old))
}

// guessFields returns the fields that most likely had a lost name. No query names a field that was just renamed.
func guessFields(l lostName, named map[*schema.Field]bool) (best []*schema.Field) {
	top := 1
	for _, model := range l.models() {
		for _, field := range model.Fields {
			if named[field] || (l.model != nil) != (field.Relationship != nil) || l.model == nil && !namesItsColumn(field) {
				continue
			}
			switch score := likelihood(field, l.Text); {
			case score > top:
				top, best = score, []*schema.Field{field}
			case score == top:
				best = append(best, field)
			}
		}
	}
	if len(best) > mostGuesses {
		return nil
	}
	return best
}

var tagWords = regexp.MustCompile(`\w+`)

func likelihood(field *schema.Field, old string) int {
	inTag := func(name string) bool { // as in json:"name", which a rename leaves alone
		return slices.ContainsFunc(strings.Split(field.Syntax.Tag.Text(), `:"`)[1:], func(value string) bool {
			return spell.Alike(value[:strings.IndexAny(value+`"`, `",`)], name)
		})
	}
	_, near := spell.Nearest(old, []string{field.Name})
	bare, name := strings.ToLower(strings.ReplaceAll(old, "_", "")), strings.ToLower(field.Name)
	switch {
	case spell.Alike(field.Name, old), inTag(field.Name):
		return 0
	case inTag(old):
		return 3
	case name == "id" || field.Via != nil && field.Var.Pkg() != field.Model.Decl.Object.Pkg():
		return 0
	case near || strings.Contains(name, bare) || strings.Contains(bare, name):
		return 2
	}
	return 1
}

// namesItsColumn reports whether a field's column is called after it, and could be given another name.
func namesItsColumn(field *schema.Field) bool {
	return field.Kind == schema.ColumnField && len(field.Columns) > 0 && field.Syntax.Span.Valid() && field.Tag.Option("column") == nil &&
		spell.Alike(prefixOf(field)+field.Name, field.Columns[0].Name)
}

func prefixOf(field *schema.Field) (prefix string) {
	for via := field.Via; via != nil; via = via.Via {
		prefix = cmp.Or(via.Tag.ValueOf("embeddedPrefix"), via.Tag.ValueOf("embed")) + prefix
	}
	return prefix
}

// offer adds two fixes to the findings that a rename explains.
func (p *queryPass) offer(r rename, aboutModels int) {
	var update, keep []finding.Edit
	var explained []int
	column := ""
	add := func(word queries.Word, d dialect.Dialect) {
		if slices.ContainsFunc(update, func(e finding.Edit) bool { return e.Span == word.Span }) {
			return
		}
		// What is written as a Go name follows the field, whatever becomes of the column.
		if r.field.Relationship != nil || word.Quote != 0 && word.Text != strings.ToLower(word.Text) && r.field.Model.ORM == schema.GORM {
			edit := replacement(word, r.field.Name, d)
			update, keep = append(update, edit), append(keep, edit)
		} else {
			update, column = append(update, replacement(word, r.field.Columns[0].Name, d)), word.Text
		}
	}
	for _, l := range p.lost {
		if r.strands(l) && !l.Split {
			if add(l.Word, l.dialect); l.reported {
				explained = append(explained, l.finding)
			}
		}
	}
	if r.field.Relationship == nil {
		words, findings := p.mentionsInTags(r, p.findings[:aboutModels])
		for _, word := range words {
			add(word, dialect.Unknown)
		}
		explained = append(explained, findings...)
	}
	column, prefixed := strings.CutPrefix(cmp.Or(column, snakeCase(r.old)), prefixOf(r.field))
	for _, i := range explained {
		f := &p.findings[i]
		if len(update) > 1 || !slices.ContainsFunc(f.Fixes, func(x finding.Fix) bool { return len(update) == 1 && x.Edits[0].Text == update[0].Text }) {
			*f = f.WithFix(fmt.Sprintf("Update every tag and query from %s to the field %s", r.old, r.field.Name), update...)
		}
		if r.field.Relationship == nil && prefixed && !strings.Contains(r.field.Syntax.Name.Through(r.field.Syntax.Type.Before()).Text(), ",") {
			*f = f.WithFix(fmt.Sprintf("Keep the column %s for the field %s", column, r.field.Name),
				slices.Concat(keep, []finding.Edit{r.field.Tag.Add("column:" + column)})...)
		}
	}
}

// mentionsInTags returns the old name where it stands in the SQL of the model's own tags, or in an
// option of a related model that has a finding; and the indexes of those findings.
func (p *queryPass) mentionsInTags(r rename, findings []finding.Finding) (words []queries.Word, explained []int) {
	for _, model := range p.Schema.Models {
		for _, field := range model.Fields {
			own := model == r.field.Model
			if !own && (field.Relationship == nil || field.Relationship.Target != r.field.Model) {
				continue
			}
			for _, option := range field.Tag.Options {
				for _, at := range tagWords.FindAllStringIndex(option.Value.S, -1) {
					word := option.Value.Slice(at[0], at[1])
					if !spell.Alike(word.S, r.old) {
						continue
					}
					found := findingsAt(findings, word.Span(), field)
					before := strings.ToLower(option.Key.S + ":" + option.Value.S[:at[0]])
					inSQL := own && strings.Count(before, "'")%2 == 0 &&
						(strings.HasPrefix(before, "check:") || strings.Contains(before, "where:") || strings.Contains(before, "expression:"))
					if inSQL || field.Relationship != nil && len(found) > 0 {
						words, explained = append(words, queries.Word{Text: word.S, Span: word.Span(), Quote: '`'}), append(explained, found...)
					}
				}
			}
		}
	}
	return words, explained
}

func findingsAt(findings []finding.Finding, word source.Span, field *schema.Field) (indexes []int) {
	for i, f := range findings {
		if f.Severity > finding.Hint && (f.Span.Contains(word) || f.Span == field.Span()) {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

var wordBoundary = regexp.MustCompile(`([a-z0-9])([A-Z])`)

func snakeCase(name string) string {
	return strings.ToLower(wordBoundary.ReplaceAllString(name, "${1}_$2"))
}
