package completion_test

import (
	"testing"

	"github.com/ormls/ormls/internal/sql/dialect"
)

const gormModel = "gorm.Model\n"

func TestGORM(t *testing.T) {
	e := open(t, "gorm")
	e.run(t, []tagCase{
		{name: "column", fields: gormModel + `Name string ~gorm:"‸"~`, has: "column | not null | uniqueIndex | -", lacks: "foreignKey | embeddedPrefix"},
		{name: "a text", fields: gormModel + `Name string ~gorm:"‸"~`, has: "size", lacks: "autoIncrement | autoCreateTime | scale"},
		{name: "a number", fields: gormModel + `Seen int64 ~gorm:"‸"~`, has: "autoIncrement | autoCreateTime"},
		{name: "no polymorphic", fields: gormModel + `Cards []Card ~gorm:"‸"~`, has: "polymorphic", lacks: "polymorphicValue | belongsTo"},
		{name: "the struct's first tag", fields: `Name string ~gorm:"‸"~`, has: "primaryKey", lacks: "foreignKey"},
		{name: "set under another spelling", fields: `ID uint ~gorm:"primary_key;index;‸"~`, has: "index", lacks: "primaryKey"},
		{name: "association", fields: gormModel + `Cards []Card ~gorm:"‸"~`, first: "foreignKey", has: "many2many | constraint",
			lacks: "size | embedded | joinForeignKey"},
		{name: "embedded", fields: gormModel + `Company Company ~gorm:"embedded;‸"~`, has: "embeddedPrefix", lacks: "foreignKey"},
		{name: "serialized", fields: gormModel + `Company Company ~gorm:"serializer:json;‸"~`, has: "column", lacks: "foreignKey"},
		{name: "has many", fields: gormModel + `Cards []Card ~gorm:"foreignKey:‸"~`, first: "UserID", has: "Number"},
		{name: "belongs to", fields: gormModel + "EmployerID uint\n" + `Employer Company ~gorm:"foreignKey:‸"~`, first: "EmployerID"},
		{name: "references", fields: gormModel + "EmployerID uint\n" + `Employer Company ~gorm:"foreignKey:EmployerID;references:‸"~`,
			first: "ID", has: "Name"},
		{name: "polymorphic", fields: gormModel + `Toys []Toy ~gorm:"polymorphic:‸"~`, only: "Owner"},
		{name: "many2many", fields: gormModel + `Languages []Language ~gorm:"many2many:‸"~`, only: "user_languages"},
		{name: "constraint", fields: gormModel + `Cards []Card ~gorm:"constraint:OnUpdate:CASCADE,‸"~`, only: "OnDelete"},
		{name: "action", fields: gormModel + `Cards []Card ~gorm:"constraint:OnDelete:SET N‸"~`, only: actions},
		{name: "shared index", fields: gormModel + "First string ~gorm:\"index:idx_name,priority:1\"~\n" + `Last string ~gorm:"index:‸"~`,
			first: "idx_name | ,unique"},
		{name: "index settings", fields: gormModel + `Name string ~gorm:"index:idx_name,unique,‸"~`, has: "sort | where", lacks: "unique | size"},
		{name: "index order", fields: gormModel + `Name string ~gorm:"index:,sort:‸"~`, only: "asc | desc"},
		{name: "permissions", fields: gormModel + `Name string ~gorm:"<-:create,‸"~`, has: "update", lacks: "create"},
		{name: "column name", fields: gormModel + `HTTPStatus int ~gorm:"column:‸"~`, only: "http_status"},
		{name: "type", fields: gormModel + `Name string ~gorm:"type:‸"~`, has: "varchar | jsonb | mediumtext", lacks: "String"},
	})
	e.options.Dialect = dialect.MySQL
	e.run(t, []tagCase{
		{name: "MySQL's types", fields: gormModel + `Name string ~gorm:"type:‸"~`, has: "varchar | mediumtext | json", lacks: "jsonb | timestamptz"},
	})
}
