package mapped_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/orms/mapped"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/schema"
)

// snapshotOf analyses declarations in which ~ stands for a backquote.
func snapshotOf(t testing.TB, declarations string) *engine.Snapshot {
	t.Helper()
	text := "package models\n\nimport \"github.com/ormls/ormls/orm\"\n\n" + strings.ReplaceAll(declarations, "~", "`")
	return ormtest.Snapshot(t, ormtest.Module(t, map[string]string{"models.go": text}), engine.Options{})
}

func fieldOf(t *testing.T, s *schema.Schema, title string) *schema.Field {
	t.Helper()
	modelName, fieldName, _ := strings.Cut(title, ".")
	for _, model := range s.Models {
		if field := model.Field(fieldName); model.Name() == modelName && field != nil {
			return field
		}
	}
	t.Fatalf("there is no field %s", title)
	return nil
}

const library = `
type Genre string

const (
	Prose Genre = "prose"
	Verse Genre = "verse"
)

type Title string

type Base struct {
	orm.Base
	_ orm.TypeMap[string] ~orm:"type:String(50)"~
}

type Required[T any] struct {
	orm.Mapped[T] ~orm:"nullable:false"~
}

type Shelf struct {
	Base     ~orm:"table:shelf"~
	ID       orm.Mapped[int]      ~orm:"primary_key"~
	ParentID orm.Mapped[*int]     ~orm:"foreign_key:shelf.id"~
	Parent   orm.Mapped[*Shelf]   ~orm:"remote_side:ID"~
	Parts    orm.Mapped[[]*Shelf]
	Above    orm.Mapped[*Shelf]   ~orm:"primaryjoin:shelf.id = shelf.parent_id;remote_side:ID"~
	Below    orm.Mapped[[]*Shelf] ~orm:"primaryjoin:shelf.parent_id = shelf.id"~
	Books    orm.Mapped[[]*Book]  ~orm:"back_populates:Shelf;order_by:Title desc"~
	First    orm.Mapped[*Book]
}

type Book struct {
	Base    ~orm:"table:book;version_id_col:Edition"~
	ID      orm.Mapped[int] ~orm:"primary_key"~
	ShelfID orm.Mapped[int] ~orm:"foreign_key:shelf.id"~
	Title   orm.Mapped[Title]
	Genre   orm.Mapped[Genre]
	Edition Required[*int16]
	Blurb   orm.Mapped[*string]        ~orm:"type:Text;check:length(blurb) > 0"~
	Shelf   orm.Mapped[*Shelf]         ~orm:"foreign_keys:ShelfID"~
	Cites   orm.Mapped[map[int]*Book]  ~orm:"secondary:citation;primaryjoin:book.id = citation.from_id;secondaryjoin:citation.to_id = book.id"~
	_       orm.Unique                 ~orm:"fields:Title,Genre"~
}

type Citation struct {
	orm.Table[Base] ~orm:"table:citation"~
	FromID          orm.Column ~orm:"foreign_key:book.id"~
	ToID            orm.Column ~orm:"foreign_key:book.id"~
}
`

func TestReasons(t *testing.T) {
	s := snapshotOf(t, library).Schema
	for title, want := range map[string][2]string{
		"Book.ID":         {"the default type map gives Integer for int", "it is a part of the primary key"},
		"Book.ShelfID":    {"it refers to shelf.id", "its Go type is not optional"},
		"Book.Title":      {"Title is defined as string, and the type map of Base has an entry for string", "its Go type is not optional"},
		"Book.Genre":      {"Genre is a string type with constants", "its Go type is not optional"},
		"Book.Edition":    {"the default type map gives SmallInteger for int16", "the template Required says nullable:false"},
		"Book.Blurb":      {"its tag says type:Text", "its Go type is optional"},
		"Citation.FromID": {"it refers to book.id", "an orm.Column is NULL unless an option says otherwise"},
	} {
		column := fieldOf(t, s, title).Columns[0]
		if got := [2]string{column.TypeReason.Text, column.NullReason.Text}; got != want {
			t.Errorf("%s: got %q, want %q", title, got, want)
		}
	}
}

func TestRelationshipJoins(t *testing.T) {
	s := snapshotOf(t, library).Schema
	for title, want := range map[string]struct {
		direction schema.Direction
		join      string
	}{
		"Shelf.Parent": {schema.ManyToOne, "shelf.parent_id=shelf.id"},
		"Shelf.Parts":  {schema.OneToMany, "shelf.id=shelf.parent_id"},
		"Shelf.Above":  {schema.ManyToOne, "shelf.parent_id=shelf.id"},
		"Shelf.Below":  {schema.OneToMany, "shelf.id=shelf.parent_id"},
		"Shelf.Books":  {schema.OneToMany, "shelf.id=book.shelf_id"},
		"Shelf.First":  {schema.OneToMany, "shelf.id=book.shelf_id"},
		"Book.Shelf":   {schema.ManyToOne, "book.shelf_id=shelf.id"},
		"Book.Cites":   {schema.ManyToMany, "book.id=citation.from_id book.id=citation.to_id"},
	} {
		relationship := fieldOf(t, s, title).Relationship
		var pairs []string
		for _, pair := range slices.Concat(relationship.Join.Pairs, relationship.SecondaryJoin.Pairs) {
			pairs = append(pairs, fmt.Sprintf("%s.%s=%s.%s", pair.Left.Table.Name, pair.Left.Name, pair.Right.Table.Name, pair.Right.Name))
		}
		if got := strings.Join(pairs, " "); relationship.Direction != want.direction || got != want.join {
			t.Errorf("%s: got direction %d on %s, want %d on %s", title, relationship.Direction, got, want.direction, want.join)
		}
	}
}

func TestReferences(t *testing.T) {
	s := snapshotOf(t, library).Schema
	for title, want := range map[string]string{
		"Shelf.ParentID": "shelf→Shelf id→ID",
		"Shelf.Books":    "Shelf→Shelf Title→Title",
		"Book.Blurb":     "blurb→Blurb",
		"Book.Shelf":     "ShelfID→ShelfID",
		"Book.Cites":     "citation→Citation book→Book id→ID citation→Citation from_id→FromID citation→Citation to_id→ToID book→Book id→ID",
	} {
		field := fieldOf(t, s, title)
		references := slices.DeleteFunc(slices.Collect(s.AllReferences()), func(r schema.Reference) bool { return !field.Syntax.Tag.Contains(r.From) })
		slices.SortFunc(references, func(a, b schema.Reference) int { return a.From.Start - b.From.Start })
		var got []string
		for _, reference := range references {
			got = append(got, reference.From.Text()+"→"+reference.To.Text())
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %s, want %s", title, got, want)
		}
	}
}

// repeat formats a declaration with i and i+1 for each i below count.
func repeat(count int, format string) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format+"\n", i, i+1)
	}
	return text.String()
}

// TestLimits has declarations that would take forever if they were followed naively.
func TestLimits(t *testing.T) {
	const root = "type Root struct {\n orm.Base ~orm:\"table:root\"~\n ID orm.Mapped[int] ~orm:\"primary_key\"~\n %s\n}\n"
	for name, c := range map[string]struct{ code, declarations string }{
		"doubling mixins": {"column-conflict", fmt.Sprintf(root, "*M0") + "type M60 struct{ X orm.Mapped[int] }\n" +
			repeat(60, "type M%[1]d struct{ *A%[1]d; *B%[1]d }\ntype A%[1]d struct{ *M%[2]d }\ntype B%[1]d struct{ *M%[2]d }")},
		"doubling generic mixins": {"too-complex", fmt.Sprintf(root, "*M0[int]") + "type M40[T any] struct{}\n" +
			repeat(40, "type M%[1]d[T any] struct{ *A%[1]d[T]; "+
				"*B%[1]d[T] }\ntype A%[1]d[T any] struct{ *M%[2]d[*T] }\ntype B%[1]d[T any] struct{ *M%[2]d[[]T] }")},
		"deep mixins": {"too-complex", fmt.Sprintf(root, "*M0") + "type M300 struct{}\n" + repeat(300, "type M%d struct{ *M%d }")},
		"deep inheritance": {"too-complex", fmt.Sprintf(root, "") + "type M0 = Root\n" +
			repeat(300, "type M%[2]d struct{\n *M%[1]d ~orm:\"table:t%[2]d;concrete\"~\n ID orm.Mapped[int] ~orm:\"primary_key\"~\n}")},
		"doubling joins": {"selectable-join", fmt.Sprintf(root, "") + "type J0 = Root\n" +
			repeat(60, "type J%[2]d struct{ orm.Join[*J%[1]d, *J%[1]d] ~orm:\"on:1 = 1\"~ }")},
		"doubling subqueries": {"too-complex", fmt.Sprintf(root, "") + "type J0 = Root\n" +
			repeat(60, "type A%[1]d struct{ orm.Select[*J%[1]d]; "+
				"X orm.Column ~orm:\"expr:1\"~ }\ntype B%[1]d struct{ orm.Select[*J%[1]d]; X orm.Column ~orm:\"expr:1\"~ }\n"+
				"type J%[2]d struct{ orm.Join[A%[1]d, B%[1]d] ~orm:\"on:1 = 1\"~ }")},
		"a long cycle of synonyms": {"too-complex",
			fmt.Sprintf(root, "S2000 orm.Mapped[int] ~orm:\"synonym:S0\"~\n"+repeat(2000, "S%d orm.Mapped[int] ~orm:\"synonym:S%d\"~"))},
	} {
		t.Run(name, func(t *testing.T) {
			findings := snapshotOf(t, c.declarations).Findings
			if len(findings) != 1 || string(findings[0].Code) != c.code {
				t.Errorf("got %d findings, want one %s", len(findings), c.code)
				for _, f := range findings[:min(len(findings), 3)] {
					t.Log(f.Code, f.Message)
				}
			}
		})
	}
}

// BenchmarkRead measures what each edit costs: linking models whose packages have not changed.
func BenchmarkRead(b *testing.B) {
	for _, count := range []int{400, 4000} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			program := snapshotOf(b, library+repeat(count, `type M%[1]d struct {
				Base    ~orm:"table:m%[1]d"~
				ID      orm.Mapped[int]     ~orm:"primary_key"~
				Name    orm.Mapped[string]  ~orm:"unique"~
				Note    orm.Mapped[*string] ~orm:"type:Text"~
				Genre   orm.Mapped[Genre]
				Rank    Required[int]
				ShelfID orm.Mapped[int] ~orm:"foreign_key:shelf.id;index"~
				Shelf   orm.Mapped[*Shelf]
			} // %[2]d`)).Program
			b.ReportAllocs()
			for b.Loop() {
				mapped.Read(program, nil)
			}
		})
	}
}
