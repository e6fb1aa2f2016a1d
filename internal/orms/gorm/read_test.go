package gorm_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// read analyses files, in which ' stands for a backquote.
func read(t *testing.T, files map[string]string) *engine.Snapshot {
	t.Helper()
	for name, text := range files {
		files[name] = strings.ReplaceAll(text, "'", "`")
	}
	return ormtest.Snapshot(t, ormtest.Module(t, files), engine.Options{})
}

func preview(snapshot *engine.Snapshot, d dialect.Dialect) string {
	var text strings.Builder
	for _, group := range snapshot.Select(engine.Filter{Dialect: d}) {
		for _, statement := range group.DDL() {
			fmt.Fprintf(&text, "%s\n%s\n", strings.Join(statement.Notes, "\n"), statement.SQL)
		}
	}
	return text.String()
}

func expectLines(t *testing.T, got []string, want string) {
	t.Helper()
	if text := strings.Join(got, "\n"); text != strings.TrimSpace(want) {
		t.Errorf("got\n%s\nwant%s", text, want)
	}
}

func joinText(join schema.Condition) (text string) {
	for _, p := range join.Pairs {
		text += fmt.Sprintf(" %s.%s=%s.%s", p.Left.Table.Name, p.Left.Name, p.Right.Table.Name, p.Right.Name)
	}
	return text
}

const library = `package models

type Author struct {
	ID     string 'gorm:"size:8"'
	Books  []Book 'gorm:"foreignKey:Writer"'
	Photos []Photo 'gorm:"polymorphic:Of"'
}

type Book struct {
	ID     uint
	Writer string 'gorm:"not null"'
	Author *Author 'gorm:"foreignKey:Writer;references:ID"'
	Fans   []Author 'gorm:"many2many:likes"'
}

type Photo struct {
	ID     uint
	OfID   string
	OfType string
}
`

func TestRelationshipsAndReferences(t *testing.T) {
	s := read(t, map[string]string{"models.go": library}).Schema
	var lines []string
	for _, model := range s.Models {
		for _, field := range model.Fields {
			if r := field.Relationship; r != nil {
				direction := map[schema.Direction]string{schema.OneToMany: "1:n", schema.ManyToOne: "n:1", schema.ManyToMany: "n:n"}[r.Direction]
				lines = append(lines, strings.TrimSpace(fmt.Sprint(field.Name, " ", direction, " ",
					r.Target.Name(), joinText(r.Join), joinText(r.SecondaryJoin), " ", r.TypeValue)))
			}
		}
	}
	for reference := range s.AllReferences() {
		lines = append(lines, reference.From.Text()+" is "+strings.Fields(reference.To.Chunk.Text)[1]+"."+reference.To.Text())
	}
	expectLines(t, lines, `
Books 1:n Book authors.id=books.writer
Photos 1:n Photo authors.id=photos.of_id authors
Author n:1 Author books.writer=authors.id
Fans n:n Author books.id=likes.book_id authors.id=likes.author_id
Writer is Book.Writer
Of is Photo.OfID
Writer is Book.Writer
ID is Author.ID`)
}

func TestColumnsSayWhy(t *testing.T) {
	var lines []string
	for _, column := range read(t, map[string]string{"models.go": library}).Schema.Tables[1].Columns {
		text, _ := column.Type.SQL(dialect.PostgreSQL)
		lines = append(lines, fmt.Sprintf("%s %s: %s; %s", column.Name, text, column.TypeReason.Text, column.NullReason.Text))
	}
	expectLines(t, lines, `
id bigint: the driver chooses it for uint; it is in the primary key
writer varchar(8): GORM copies the type of the key ID that it refers to; the tag says not null`)
}

func TestRoles(t *testing.T) {
	s := read(t, map[string]string{
		"migrations/first.go": "package migrations\n\ntype User struct { ID uint 'gorm:\"primaryKey\"' }",
		"models.go": `package models

type Base struct { ID uint 'gorm:"primaryKey"' }
type User struct { Base; Name string; Home Address 'gorm:"serializer:json"'; Groups []Group 'gorm:"many2many:memberships"' }
type Address struct { Town string 'gorm:"size:20"' }
type Group struct { ID uint }
type Membership struct { UserID, GroupID uint }
type UserResponse struct { User; Token string }
type UserName struct { Name string }
type Totals struct { Sum int 'gorm:"column:total"' }
type Other struct { ID uint 'db:"id"' }
type Plain struct { ID uint }

func (Membership) TableName() string { return "memberships" }
func (UserName) TableName() string { return "users" }
func (Other) TableName() string { return "others" }
`}).Schema
	var lines []string
	for _, model := range s.Models {
		line := model.Name() + " " + map[schema.Role]string{schema.RoleModel: "table", schema.RoleMixin: "mixin", schema.RoleValue: "value"}[model.Role]
		if model.Table != nil && model.Table.Frozen {
			line += " of another"
		}
		lines = append(lines, line)
	}
	expectLines(t, lines, `
Base mixin
User table
Address value
Group table
Membership table of another
UserResponse value
UserName table of another
Totals value
User table of another`)
}

func TestConfigurationAndNotes(t *testing.T) {
	const models = `package models

import (
	"os"

	"gorm.io/driver/mysql"
	"gorm.io/gorm"
	"gorm.io/gorm/schema"
)

type Team struct { gorm.Model; Name string; Players []Player }
type Player struct { ID, TeamID uint }

var _, _, _ = os.Args, mysql.Open, schema.Bool
`
	singular := "var _ = gorm.Config{NamingStrategy: schema.NamingStrategy{SingularTable: true}, DisableForeignKeyConstraintWhenMigrating: true}"
	for name, c := range map[string]struct{ code, test, yaml, has, lacks string }{
		"defaults":            {has: "REFERENCES `teams`"},
		"a literal":           {code: singular, has: "TABLE `team`", lacks: "REFERENCES"},
		"a test's":            {test: singular, has: "REFERENCES `teams`"},
		"overridden":          {code: singular, yaml: "gorm: {singular_table: false, table_prefix: x_}", has: "TABLE `x_teams`"},
		"a variable":          {code: `var _ = schema.NamingStrategy{TablePrefix: os.Args[0]}`, has: "only running could tell TablePrefix"},
		"a run-time name":     {code: `func (Team) TableName() string { return os.Args[0] }`, has: "what Team.TableName returns"},
		"a string size":       {code: "var _ = mysql.Config{DefaultStringSize: 99}", has: "`name` varchar(99)", lacks: "running"},
		"a size from outside": {code: "var _ = mysql.Config{DefaultStringSize: uint(len(os.Args))}", has: "name: only running could tell the driver's"},
		"an assignment":       {code: "func f(c *gorm.Config) { c.NamingStrategy = &schema.NamingStrategy{SingularTable: true} }", has: "TABLE `team`"},
		"a later field":       {code: `func f() { n := schema.NamingStrategy{}; n.TablePrefix = "x_" }`, has: "TABLE `x_teams`"},
		"in a branch": {code: "func f(db *gorm.DB) { if len(os.Args) > 1 { db.Config.DisableForeignKeyConstraintWhenMigrating = true } }",
			has: "only running could tell DisableForeignKey"},
		"a settled size": {code: "var _ = mysql.Config{DefaultStringSize: 50}",
			yaml: "gorm: {default_string_size: 99}", has: "`name` varchar(99)", lacks: "connection"},
		"an unknown type": {code: "type Cup struct { gorm.Model; Prize Money }", has: "`prize` /* unknown type */"},
	} {
		t.Run(name, func(t *testing.T) {
			got := preview(read(t, map[string]string{
				"models.go": models + c.code, ".ormls.yaml": c.yaml,
				"models_test.go": "package models\n\nimport (\n\"gorm.io/gorm\"\n\"gorm.io/gorm/schema\"\n)\n\n" + c.test,
			}), dialect.MySQL)
			if !strings.Contains(got, c.has) || c.lacks != "" && strings.Contains(got, c.lacks) {
				t.Errorf("want %q and not %q in%s", c.has, c.lacks, got)
			}
		})
	}
}

func TestModelWithoutGORMInTheModule(t *testing.T) {
	got := preview(read(t, map[string]string{
		"go.mod":    "module m\n\ngo 1.26\n",
		"models.go": "package m\n\nimport \"gorm.io/gorm\"\n\ntype Memo struct{ gorm.Model }",
	}), dialect.PostgreSQL)
	if !strings.Contains(got, "\n\t\"deleted_at\" timestamptz,\n") {
		t.Errorf("no deleted_at in%s", got)
	}
}

func TestDoublingMixinsEndWithAFinding(t *testing.T) {
	text := "package models\n\ntype M0 struct { A int 'gorm:\"index\"' }\n"
	for i := 1; i <= 40; i++ {
		text += fmt.Sprintf("type M%d struct { L *M%d 'gorm:\"embedded;embeddedPrefix:l\"'; R *M%[2]d 'gorm:\"embedded;embeddedPrefix:r\"' }\n", i, i-1)
	}
	snapshot := read(t, map[string]string{"models.go": text + "type Top struct { ID uint 'gorm:\"primaryKey\"'; M40 }"})
	var codes []string
	for _, f := range snapshot.Findings {
		codes = append(codes, string(f.Code))
	}
	if !slices.Contains(codes, "too-complex") {
		t.Errorf("the findings are %v", codes)
	}
}
