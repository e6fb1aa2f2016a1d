package query_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/orms/mapped/query"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/dialect"
)

func load(t *testing.T, files map[string]string) map[string]*schema.Model {
	t.Helper()
	models := map[string]*schema.Model{}
	for _, model := range ormtest.Snapshot(t, ormtest.Module(t, files), engine.Options{}).Schema.Models {
		models[model.Name()] = model
	}
	return models
}

// TestStatements reads sections called dialect/Model, each with some of the statements that the model must have.
func TestStatements(t *testing.T) {
	sections, _ := ormtest.Archive(t, "testdata/statements.txtar")
	models := load(t, map[string]string{"models.go": sections["models.go"]})
	delete(sections, "models.go")
	for section, text := range sections {
		t.Run(section, func(t *testing.T) {
			dialectName, name, _ := strings.Cut(section, "/")
			d, err := dialect.Parse(dialectName)
			if err != nil {
				t.Fatal(err)
			}
			got := "\n" + engine.SQLText(query.Annotated([]*schema.Model{models[name]}, d))
			if want, ok := missingParagraph(got, text); ok {
				t.Errorf("no statement\n%s\n\namong%s", want, got)
			}
		})
	}
}

// missingParagraph returns the first paragraph of want that is not whole lines of got.
func missingParagraph(got, want string) (string, bool) {
	for paragraph := range strings.SplitSeq(strings.TrimSpace(want), "\n\n") {
		if paragraph == "" || !strings.Contains(got, "\n"+paragraph+"\n") {
			return paragraph, true
		}
	}
	return "", false
}

func TestResults(t *testing.T) {
	sections, _ := ormtest.Archive(t, "testdata/statements.txtar")
	models := load(t, map[string]string{"models.go": sections["models.go"]})
	for title, want := range map[string]string{
		"Writer: select":             "ID _ Name Total",
		"Ticket: select":             "ID (TicketOwner).TagName (TicketOwner).Tag.Name",
		"Pet: select":                "(Cat).ID Name (Cat).Type (Cat).OwnerID (Dog).Type (identity)",
		"User.Follows: many-to-many": "ID Name Label Posts (owner).ID",
		"Owner: insert into owner":   "ID Xmin",
	} {
		var got []string
		for _, s := range query.Statements(models[title[:strings.IndexAny(title, ".:")]], dialect.PostgreSQL) {
			if s.Title() == title {
				got = s.Results
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s gives %q, want %s", title, got, want)
		}
	}
}

func TestJoinText(t *testing.T) {
	sections, _ := ormtest.Archive(t, "testdata/joins.txtar")
	want := sections["joins"]
	delete(sections, "joins")
	var got strings.Builder
	for _, model := range ormtest.Snapshot(t, ormtest.Module(t, sections), engine.Options{}).Schema.Models {
		for _, field := range model.Fields {
			if r := field.Relationship; r != nil {
				join := strings.ReplaceAll(query.JoinText(field, dialect.PostgreSQL), "\n", " ")
				fmt.Fprintf(&got, "%s.%s [%s] [%s]\n", model.Name(), field.Name, query.Direction(r), join)
			}
		}
	}
	if got.String() != want {
		t.Errorf("got:\n%s\nwant:\n%s", &got, want)
	}
}

func TestAWebOfEagerLoadsEnds(t *testing.T) {
	const size = 30
	source := "package models\nimport \"github.com/ormls/ormls/orm\"\n"
	for i := range size {
		source += fmt.Sprintf("type M%d struct {\norm.Base `orm:\"table:t%[1]d\"`\nID orm.Mapped[int] `orm:\"primary_key\"`\n", i)
		for j := range size {
			source += fmt.Sprintf("K%d orm.Mapped[int] `orm:\"foreign_key:t%[1]d.id\"`\n"+
				"R%[1]d orm.Mapped[*M%[1]d] `orm:\"primaryjoin:t%d.k%[1]d = t%[1]d.id;lazy:joined\"`\n", j, i)
		}
		source += "}\n"
	}
	s := query.Statements(load(t, map[string]string{"models.go": source})["M0"], dialect.MySQL)[0]
	if joins := strings.Count(s.SQL, "JOIN"); joins != 60 || !strings.Contains(strings.Join(s.Notes, ""), "more than 61 tables") {
		t.Errorf("%d joins, and the notes %q", joins, s.Notes)
	}
}

// TestBrokenModels takes each line out of each conformance case in turn, those with mistakes included.
func TestBrokenModels(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join(ormtest.Repository(), "testdata", "conformance", "mapped", "*.txtar"))
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	for i, path := range append(paths, "testdata/statements.txtar") {
		if strings.HasPrefix(filepath.Base(path), "random") {
			continue
		}
		sections, _ := ormtest.Archive(t, path)
		lines := strings.SplitAfter(sections["models.go"], "\n")
		for j, line := range lines {
			if strings.Contains(line, "`orm:") {
				files[fmt.Sprintf("case%d/line%d/models.go", i, j)] = strings.Join(lines[:j], "") + strings.Join(lines[j+1:], "")
			}
		}
	}
	checked := 0
	for _, model := range ormtest.Snapshot(t, ormtest.Module(t, files), engine.Options{}).Schema.Models {
		for _, s := range query.Statements(model, dialect.MSSQL) {
			checked++
			if strings.Count(s.SQL, "@p") != len(s.Parameters) || strings.Count(s.SQL, "(") != strings.Count(s.SQL, ")") ||
				s.Kind == query.Select && len(s.Parameters) > 0 || slices.Contains(s.Parameters, "") {
				t.Errorf("%s, with the parameters %q:\n%s", model.ID(), s.Parameters, s.SQL)
			}
			if s.Field != nil && query.JoinText(s.Field, dialect.MSSQL) == "" {
				t.Errorf("%s.%s has a query and no join", model.ID(), s.Field.Name)
			}
		}
	}
	if checked < len(files) {
		t.Errorf("only %d statements in %d files", checked, len(files))
	}
}
