package bun_test

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/load/config"
	"github.com/ormls/ormls/internal/orms/bun"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

func TestFindings(t *testing.T) { ormtest.Markers(t, "testdata/*.txtar") }

// reportedMarks pins each reported mistake, whose own mark is prose.
var reportedMarks = map[string]string{
	"array-of-structs":     `error type-mismatch "array" fix "JSON"`,
	"ambiguous-embedded":   `warning column-conflict "Recipient" see "Postcode" fix "embed:recipient_"`,
	"embed-without-extend": `warning missing-extend "Cabin" "cabin_with_nights" fix "Add extend"`,
	"go-pg-fk-option":      `warning unknown-option "fk:choir_id" "rel:"`,
	"m2m-table-mismatch":   `error missing-table "film_mood" see "FilmMood" fix "m2m:film_moods"`,
	"nullzero-notnull":     `warning nullability-mismatch "nullzero" fix "Remove nullzero"`,
	"pk-as-column-name":    `warning option-as-name "pk" fix ",pk"`,
	"polymorphic-has-one":  `error polymorphic-association "polymorphic" fix "has-many"`,
	"rel-without-pk":       `error missing-primary-key "rel:has-many" see "ID" fix "Hive.ID"`,
}

func TestReported(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(ormtest.Repository(), "testdata", "conformance", "reported", "bun-*.txtar"))
	if len(paths) != len(reportedMarks) {
		t.Fatalf("there are %d cases and %d marks", len(paths), len(reportedMarks))
	}
	var cases []ormtest.Case
	for _, path := range paths {
		name := strings.TrimSuffix(strings.TrimPrefix(filepath.Base(path), "bun-"), ".txtar")
		files, _ := ormtest.Archive(t, path)
		files["models.go"] = regexp.MustCompile(`// want: .*`).ReplaceAllLiteralString(files["models.go"], "// want "+reportedMarks[name])
		cases = append(cases, ormtest.Case{Name: name, Files: files})
	}
	ormtest.Run(t, cases...)
}

func load(t *testing.T, archive string) *engine.Snapshot {
	files, _ := ormtest.Archive(t, "testdata/schema/"+archive+".txtar")
	return ormtest.Snapshot(t, ormtest.Module(t, files), engine.Options{})
}

func model(t *testing.T, s *engine.Snapshot, name string) *schema.Model {
	t.Helper()
	i := slices.IndexFunc(s.Schema.Models, func(m *schema.Model) bool { return m.Name() == name })
	if i < 0 {
		t.Fatalf("there is no model %s", name)
	}
	return s.Schema.Models[i]
}

func TestRoles(t *testing.T) {
	s := load(t, "roles")
	var got []string
	for _, m := range s.Schema.Models {
		role := map[schema.Role]string{schema.RoleModel: "model", schema.RoleMixin: "mixin", schema.RoleValue: "value"}[m.Role]
		if m.Table != nil && m.Table.Frozen {
			role = "copy"
		}
		got = append(got, m.Name()+" "+role)
	}
	want := []string{"Stamps mixin", "Order model", "Note model", "Plain model", "OrderWithTotal value", "SalesRow value", "OrderName copy", "Order copy"}
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
	for _, f := range s.Findings {
		t.Errorf("unwanted %s: %s", f.Code, f.Message)
	}
}

func pairs(condition schema.Condition) (text string) {
	for _, p := range condition.Pairs {
		text += fmt.Sprintf(" %s.%s=%s.%s", p.Left.Table.Name, p.Left.Name, p.Right.Table.Name, p.Right.Name)
	}
	return text
}

func TestRelationships(t *testing.T) {
	s := load(t, "library")
	directions := map[schema.Direction]string{schema.ManyToOne: "n:1", schema.OneToMany: "1:n", schema.ManyToMany: "n:n"}
	for name, want := range map[string]string{
		"Author":  "n:1 books.author_id=authors.id",
		"Cover":   "1:n books.id=covers.book_id",
		"Genres":  "n:n books.id=book_genres.book_id genres.id=book_genres.genre_id",
		"Remarks": "1:n books.id=remarks.subject_id subject_type=book",
	} {
		r := model(t, s, "Book").Field(name).Relationship
		got := directions[r.Direction] + pairs(r.Join) + pairs(r.SecondaryJoin)
		if r.TypeColumn != nil {
			got += " " + r.TypeColumn.Name + "=" + r.TypeValue
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
	var references []string
	for reference := range s.Schema.AllReferences() {
		references = append(references, reference.From.Text()+" "+reference.To.Text())
	}
	want := []string{"author_id AuthorID", "id ID", "book_genres BookGenre", "Book Book",
		"Genre Genre", "id ID", "subject_id SubjectID", "subject_type SubjectType"}
	if !slices.Equal(references, want) {
		t.Errorf("got  %q\nwant %q", references, want)
	}
}

func TestColumnTypesComeWithoutClauses(t *testing.T) {
	table := model(t, load(t, "library"), "Author").Table
	for _, c := range []struct {
		column   string
		dialect  dialect.Dialect
		want     string
		nullable bool
	}{
		{"id", dialect.PostgreSQL, "BIGINT", false},
		{"id", dialect.SQLite, "INTEGER", false},
		{"name", dialect.MySQL, "VARCHAR(255)", true},
		{"code", dialect.PostgreSQL, "char(2)", false},
		{"rank", dialect.PostgreSQL, "INTEGER", false},
		{"mood", dialect.MySQL, "enum('a default b','c')", true},
	} {
		column := table.Column(c.column)
		if got, certain := column.Type.SQL(c.dialect); got != c.want || !certain || column.Nullable != c.nullable {
			t.Errorf("%s in %s: got %q, certain %t, nullable %t", c.column, c.dialect, got, certain, column.Nullable)
		}
	}
}

func TestPreview(t *testing.T) {
	files, _ := ormtest.Archive(t, "testdata/schema/preview.txtar")
	var got strings.Builder
	for _, group := range load(t, "preview").Select(engine.Filter{}) {
		for _, statement := range group.DDL() {
			for _, note := range statement.Notes {
				got.WriteString("-- " + note + "\n")
			}
			got.WriteString(statement.SQL + ";\n")
		}
	}
	if got.String() != files["postgresql.sql"] {
		t.Errorf("got\n%s\nwant\n%s", &got, files["postgresql.sql"])
	}
}

func TestDoublingGenericsEnd(t *testing.T) {
	for _, tag := range []string{"", "`bun:\",notnull\"`"} {
		text := "package models\n\ntype M40[T any] struct{ A int " + tag + " }\n"
		for i := range 40 {
			text += fmt.Sprintf("type M%d[T any] struct{ *A%[1]d[T]; *B%[1]d[T] }\n"+
				"type A%[1]d[T any] struct{ *M%[2]d[*T] }\ntype B%[1]d[T any] struct{ *M%[2]d[[]T] }\n", i, i+1)
		}
		s := ormtest.Snapshot(t, ormtest.Module(t, map[string]string{"models.go": text}), engine.Options{})
		if stopped := slices.ContainsFunc(s.Findings, func(f finding.Located) bool { return f.Code == "too-complex" }); stopped != (tag != "") {
			t.Errorf("with the tag %q, got %d findings", tag, len(s.Findings))
		}
	}
}

func TestModelsLastUntilTheirCircumstancesChange(t *testing.T) {
	s := load(t, "library")
	if again := bun.Read(s.Program, s.Calls, &config.Config{}); !slices.Equal(again.Models, s.Schema.Models) {
		t.Error("an unchanged program got new models")
	}
	foreignKeys := true
	keyed := bun.Read(s.Program, s.Calls, &config.Config{Bun: config.Bun{ForeignKeys: &foreignKeys}})
	keys := 0
	for _, table := range keyed.Tables {
		for _, key := range table.ForeignKeys {
			if keys++; !slices.Contains(keyed.Tables, key.Target) {
				t.Errorf("%s refers to a table of the earlier reading", table.Name)
			}
		}
	}
	if keys != 3 || len(model(t, s, "Book").Table.ForeignKeys) > 0 {
		t.Errorf("got %d foreign keys, and %d in the earlier schema", keys, len(model(t, s, "Book").Table.ForeignKeys))
	}
}

func TestRunawayEmbeddingEnds(t *testing.T) {
	var text strings.Builder
	text.WriteString("package models\n\ntype Twice0 struct{ A int `bun:\",notnull\"` }\ntype Deep0 struct{ A int `bun:\",notnull\"` }\n")
	for i := range 80 {
		fmt.Fprintf(&text, "type Twice%d struct {\nL *Twice%d `bun:\"embed:l\"`\nR *Twice%[2]d `bun:\"embed:r\"`\n}\n"+
			"type Deep%[1]d struct{ Deep%[2]d }\n", i+1, i)
	}
	s := ormtest.Snapshot(t, ormtest.Module(t, map[string]string{"models.go": text.String()}), engine.Options{})
	var messages []string
	for _, f := range s.Findings {
		if f.Code == "too-complex" {
			messages = append(messages, f.Message)
		}
	}
	if len(messages) != 2 || !strings.Contains(messages[0], "too many fields") || !strings.Contains(messages[1], "too deeply") {
		t.Errorf("got %q", messages)
	}
}
