package completion_test

import (
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/sql/dialect"
)

const (
	gormQueries = `package gorm

import (
	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

type Hive struct {
	ID     uint
	Order  int
	YardID uint
	Yard   Yard
	Frames []Frame
}

type Yard struct {
	ID   uint
	Town string ` + "`gorm:\"size:40\"`" + `
}

type Frame struct {
	ID     uint
	HiveID uint
	Hive   *Hive
}

func migrate(db *gorm.DB) { db.AutoMigrate(&Hive{}, &Frame{}) }

func find(db *gorm.DB, hives *[]Hive) {
`
	bunQueries = `package bun

import "github.com/uptrace/bun"

type Hive struct {
	bun.BaseModel ` + "`bun:\"table:hives,alias:h\"`" + `
	ID            int64 ` + "`bun:\",pk\"`" + `
	YardID        int64
	Yard          *Yard ` + "`bun:\"rel:belongs-to,join:yard_id=id\"`" + `
}

type Yard struct {
	ID   int64 ` + "`bun:\",pk\"`" + `
	Town string
}

func find(db *bun.DB, hives *[]Hive) {
`
)

// runQueries takes each case's fields for one statement.
func runQueries(t *testing.T, pkg, header string, cases []tagCase) {
	e := open(t, pkg)
	for _, c := range cases {
		t.Run(c.fields, func(t *testing.T) {
			c.check(t, e.complete(t, header+"\t"+c.fields+"\n}\n\nfunc after() {}\n").labels())
		})
	}
}

func TestGORMQueries(t *testing.T) {
	const columns = "id | order | yard_id"
	runQueries(t, "gorm", gormQueries, []tagCase{
		{fields: `db.Where("‸").Find(hives)`, only: columns + " | hives"},
		{fields: `db.Where("id = ? AND ya‸", 1).Find(hives)`, first: columns},
		{fields: "db.Where(`id = 1\n\t\tAND ‸`).Find(hives)", first: columns},
		{fields: `db.Find(hives, "‸")`, first: columns},
		{fields: `db.Model(hives).Updates(map[string]any{"‸": 1})`, first: columns},
		{fields: `db.Clauses(clause.OnConflict{Columns: []clause.Column{{Name: "‸"}}}).Create(hives)`, first: columns},
		{fields: `gorm.G[Hive](db).Order("‸")`, first: columns},
		{fields: `db.Select("count(*) AS n").Order("‸").Find(hives)`, has: "n"},
		{fields: `db.Where("y.‸").Joins("JOIN yards y ON true").Find(hives)`, only: "id | town"},
		{fields: `db.Joins("Yard").Where("‸").Find(hives)`, has: "town | Yard"},
		{fields: `db.Joins("Yard").Where("\"Yard\".‸").Find(hives)`, only: "id | town"},
		{fields: `db.Joins("JOIN ‸").Find(hives)`, has: "yards | frames", lacks: "id"},
		{fields: `db.Table("‸").Find(hives)`, has: "yards"},
		{fields: `db.Raw("SELECT ‸ FROM yards").Scan(hives)`, first: "id | town"},
		{fields: `db.Preload("‸").Find(hives)`, only: "Yard | Frames"},
		{fields: `db.Preload("Frames.‸").Find(hives)`, only: "Hive"},
		{fields: `db.Joins("‸").Find(hives)`, only: "Yard | Frames"},
		{fields: `db.Joins("Ya‸").Find(hives)`, only: "Yard | Frames"},
		{fields: `db.Preload("Yard", "‸").Find(hives)`, first: "id | town"},
		{fields: `db.Model(hives).Association("‸")`, only: "Yard | Frames"},
		{fields: `db.Omit("‸").Create(hives)`, has: "order | Frames"},

		// Half typed.
		{fields: `db.Model(hives).Where("‸`, first: columns},
		{fields: `db.Model(hives).Where("id = 1 AND ya‸`, first: columns},
		{fields: `db.Model(hives).Where("ya‸"`, first: columns},
		{fields: `db.Model(hives).Where("ya‸)`, first: columns},
		{fields: `db.Model(hives).Where("(id = 1 OR ‸")`, first: columns},
		{fields: `err := db.Model(&Hive{}).Preload("Frames.H‸`, only: "Hive"},
		{fields: `if err := db.Model(&Hive{}).Order("‸`, first: columns},
		{fields: "db.Model(hives).\n\t\tWhere(\"‸\n\t\tFind(hives)", first: columns},
		{fields: "db.Model(hives).Where(`‸", first: columns},
		{fields: `db.Where("ya‸.Find(hives)`, has: columns},
		{fields: `db.Where("‸")`, has: columns},
		{fields: `db.Preload("‸")`, has: "Yard | Frames"},

		{fields: `db.Where("id = '‸'").Find(hives)`, none: true},
		{fields: `db.Where("id = ?", "‸").Find(hives)`, none: true},
		{fields: `other.Where("‸")`, none: true},
	})
}

func TestBunQueries(t *testing.T) {
	const query, columns = "db.NewSelect().Model(hives).", "id | yard_id"
	runQueries(t, "bun", bunQueries, []tagCase{
		{fields: query + `Where("‸")`, only: columns + " | h"},
		{fields: query + `Where("?TableAlias.‸")`, only: columns},
		{fields: query + `Where("? = 1", bun.Ident("h.‸"))`, only: columns},
		{fields: query + `Relation("Yard").Order("yard.‸")`, only: "id | town"},
		{fields: query + `Relation("‸")`, only: "Yard"},
		{fields: query + `Column("id", "‸`, first: columns},
		{fields: query + `Relation("Yard", func(q *bun.SelectQuery) *bun.SelectQuery { return q.Column("‸") })`, first: "id | town"},
		{fields: `db.NewUpdate().Model(hives).Set("ya‸`, first: columns},
		{fields: `db.NewSelect().Table("‸")`, has: "hives | yards"},
	})
}

func TestHandwrittenQueries(t *testing.T) {
	const header = `package mapped

import "github.com/ormls/ormls/orm"

type Hive struct {
	orm.Base ` + "`orm:\"table:hives\"`" + `
	ID       orm.Mapped[int] ` + "`orm:\"primary_key\"`" + `
	Town     orm.Mapped[string]
}

func find(s *orm.Session) {
`
	runQueries(t, "mapped", header, []tagCase{
		{fields: `orm.Query[Hive](s).FromSQL("SELECT h.‸ FROM hives h")`, only: "id | town"},
		{fields: `orm.Query[Hive](s).FromSQL("SELECT * FROM ‸`, has: "hives"},
		{fields: `orm.Query[Hive](s).OrderBy(orm.SQL[int]("length(‸)").Desc())`, first: "id | town"},
		{fields: `_ = orm.SQL[int]("(SELECT max(‸) FROM hives)")`, first: "id | town"},
	})
}

func TestQueryNamesAreQuotedWhereTheyMustBe(t *testing.T) {
	e := open(t, "gorm")
	e.options.Dialect = dialect.PostgreSQL
	for _, c := range []struct{ typed, label, want string }{
		{`Where("id = 1 AND ya‸")`, "yard_id", `Where("id = 1 AND yard_id")`},
		{`Where("or‸")`, "order", `Where("\"order\"")`},
		{"Where(`or‸`)", "order", "Where(`\"order\"`)"},
		{`Pluck("or‸", nil)`, "order", `Pluck("order", nil)`},
		{`Joins("Yard").Where("Y‸")`, "Yard", `Where("\"Yard\"")`},
	} {
		if got := e.complete(t, gormQueries+"\tdb.Model(hives)."+c.typed+"\n}\n").accept(t, c.label); !strings.Contains(got, c.want) {
			t.Errorf("%s became %s", c.typed, got[len(gormQueries):])
		}
	}
}
