package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/ormls/ormls/internal/ormtest"
)

const modelsPerFile = 10

// A shape is a way to lay out any number of correct models.
type shape struct {
	name       string
	perPackage int // 0 for one package
	imports    string
	model      func(n int, previous string) string // previous is the type of model n-1, or empty
	query      string                              // a function, with the number of the model that it asks for; orm has no query strings
}

const (
	baseImport  = `"example.com/app/base"; `
	ormImports  = baseImport + `"github.com/ormls/ormls/orm"`
	gormImports = `"gorm.io/gorm"`
	bunImports  = `"context"; "github.com/uptrace/bun"`
)

var shapes = []shape{
	{"orm-wide", 0, ormImports, ormModel, ""},
	{"orm-deep", 0, ormImports, ormDescendant, ""},
	{"orm-many-packages", 10, ormImports, ormModel, ""},
	{"gorm-wide", 0, gormImports, gormModel, gormQuery},
	{"gorm-many-packages", 10, gormImports, gormModel, gormQuery},
	{"bun-wide", 0, bunImports, bunModel, bunQuery},
	{"bun-many-packages", 10, bunImports, bunModel, bunQuery},
}

const (
	gormQuery = `func Find%[1]d(db *gorm.DB, name string) (found []M%[1]d, err error) {
	return found, db.Where("name = ? AND note IS NULL", name).Order("created_at DESC").Find(&found).Error
}`
	bunQuery = `func Find%[1]d(ctx context.Context, db *bun.DB, name string) (found []M%[1]d, err error) {
	return found, db.NewSelect().Model(&found).Where("name = ? AND note IS NULL", name).Order("created DESC").Scan(ctx)
}`
)

const registry = `package base

import "github.com/ormls/ormls/orm"

type Base struct {
	orm.Base
	_ orm.TypeMap[string] 'orm:"type:String(100)"'
}
`

func ormModel(n int, previous string) string {
	link := ""
	if previous != "" {
		link = fmt.Sprintf("ParentID orm.Mapped[*int] 'orm:\"foreign_key:t%d.id\"'\nParent orm.Mapped[*%s]", n-1, previous)
	}
	return fmt.Sprintf(`type M%[1]d struct {
	base.Base 'orm:"table:t%[1]d"'
	ID orm.Mapped[int] 'orm:"primary_key"'
	Name orm.Mapped[string] 'orm:"index"'
	Note orm.Mapped[*string]
	Rank orm.Mapped[int16] 'orm:"server_default:0"'
	Price orm.Mapped[float64]
	Created orm.Mapped[time.Time] 'orm:"server_default:now()"'
	%[2]s
}`, n, link)
}

// ormDescendant makes joined-table hierarchies that are 50 models deep.
func ormDescendant(n int, previous string) string {
	if n%50 == 0 {
		return fmt.Sprintf(`type M%[1]d struct {
	base.Base 'orm:"table:t%[1]d;polymorphic_on:Kind;polymorphic_identity:m%[1]d"'
	ID orm.Mapped[int] 'orm:"primary_key"'
	Kind orm.Mapped[string]
}`, n)
	}
	return fmt.Sprintf(`type M%[1]d struct {
	%[2]s 'orm:"table:t%[1]d;polymorphic_identity:m%[1]d"'
	ID orm.Mapped[int] 'orm:"primary_key;foreign_key:t%[3]d.id"'
	Name%[1]d orm.Mapped[string]
	Since%[1]d orm.Mapped[*time.Time]
}`, n, previous, n-1)
}

func gormModel(n int, previous string) string {
	link := ""
	if previous != "" {
		link = "ParentID *uint\nParent *" + previous + " 'gorm:\"references:ID\"'"
	}
	return fmt.Sprintf(`type M%[1]d struct {
	gorm.Model
	Name string 'gorm:"size:100;not null;index"'
	Note *string
	Rank int16 'gorm:"default:0"'
	Seen *time.Time
	%[2]s
}

func (M%[1]d) TableName() string { return "t%[1]d" }`, n, strings.ReplaceAll(link, "Parent", fmt.Sprintf("Parent%d", n)))
}

func bunModel(n int, previous string) string {
	link := ""
	if previous != "" {
		link = "ParentID *int64\nParent *" + previous + " 'bun:\"rel:belongs-to,join:parent_id=id\"'"
	}
	return fmt.Sprintf(`type M%[1]d struct {
	bun.BaseModel 'bun:"table:t%[1]d"'
	ID int64 'bun:",pk,autoincrement"'
	Name string 'bun:",notnull,unique"'
	Note *string
	Rank int16 'bun:",notnull"'
	Created time.Time 'bun:",nullzero,notnull,default:current_timestamp"'
	%[2]s
}`, n, link)
}

// generate writes a module. Each model refers to the one before it; of every ten packages, each
// but the first imports the one before it. Each file has one query.
func (s shape) generate(dir string, models int) error {
	files := map[string]string{"base/base.go": registry}
	if s.imports != ormImports {
		clear(files)
	}
	for _, name := range []string{"go.mod", "go.sum"} {
		text, err := os.ReadFile(filepath.Join(ormtest.Repository(), "testdata", "module", name))
		if err != nil {
			return err
		}
		files[name] = strings.Replace(string(text), "../../orm", fmt.Sprintf("%q", filepath.Join(ormtest.Repository(), "orm")), 1)
	}
	for name, text := range files {
		if err := write(filepath.Join(dir, name), text); err != nil {
			return err
		}
	}
	for first := 0; first < models; first += modelsPerFile {
		pkg, imports, previous := 0, s.imports, fmt.Sprintf("M%d", first-1)
		if s.perPackage > 0 {
			pkg = first / s.perPackage
		}
		if first == 0 || s.perPackage > 0 && pkg%10 == 0 {
			previous = ""
		} else if s.perPackage > 0 {
			imports, previous = fmt.Sprintf(`%s; "example.com/app/p%d"`, imports, pkg-1), fmt.Sprintf("p%d.%s", pkg-1, previous)
		}
		text := fmt.Sprintf("package p%d\n\nimport (\"time\"; %s)\n", pkg, imports)
		for n := first; n < min(first+modelsPerFile, models); n++ {
			text, previous = text+"\n"+s.model(n, previous)+"\n", fmt.Sprintf("M%d", n)
		}
		if s.query != "" {
			text += "\n" + fmt.Sprintf(s.query, first) + "\n"
		}
		if !strings.Contains(text, "base.") {
			text = strings.Replace(text, baseImport, "", 1)
		}
		if err := write(filepath.Join(dir, fmt.Sprintf("p%d/m%05d.go", pkg, first)), text); err != nil {
			return err
		}
	}
	return nil
}

// write writes a file, with backquotes for the apostrophes.
func write(path, text string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return os.WriteFile(path, []byte(strings.ReplaceAll(text, "'", "`")), 0o644)
}
