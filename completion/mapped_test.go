package completion_test

import (
	"testing"

	"github.com/ormls/ormls/internal/sql/dialect"
)

const (
	userKey   = "ID orm.Mapped[int] ~orm:\"primary_key\"~\n"
	userModel = "Base ~orm:\"table:user\"~\n" + userKey
	actions   = "CASCADE | SET NULL | SET DEFAULT | RESTRICT | NO ACTION"
)

func TestMappedOptions(t *testing.T) {
	open(t, "mapped").run(t, []tagCase{
		{name: "column", fields: userModel + `Name orm.Mapped[string] ~orm:"‸"~`, first: "primary_key | column | type | nullable | nullable:false",
			has: "foreign_key | type.mysql", lacks: "table | back_populates | fields"},
		{name: "no key, no number", fields: userModel + `Name orm.Mapped[string] ~orm:"‸"~`, lacks: "on_delete | persisted | identity | autoincrement:false"},
		{name: "with a key", fields: userModel + `CompanyID orm.Mapped[int] ~orm:"‸;foreign_key:company.id"~`, has: "on_delete | autoincrement:false"},
		{name: "a key by itself", fields: userModel + `_ orm.ForeignKey ~orm:"‸"~`, has: "on_delete"},
		{name: "one target", fields: userModel + `Company orm.Mapped[*Company] ~orm:"‸"~`, lacks: "order_by | secondaryjoin"},
		{name: "half-typed", fields: userModel + `Name orm.Mapped[string] ~orm:"index; uni‸"~`, has: "unique", lacks: "index"},
		{name: "set later, in any case", fields: userModel + `Name orm.Mapped[string] ~orm:"‸;UNIQUE"~`, has: "index", lacks: "unique"},
		{name: "after another entry", fields: userModel + `Name orm.Mapped[string] ~json:"name" orm:"‸"~`, has: "unique"},
		{name: "after a quoted separator", fields: userModel + `Name orm.Mapped[string] ~orm:"comment:'a;index';‸"~`, has: "index", lacks: "comment"},
		{name: "in a comment", fields: userModel + `Name orm.Mapped[string] ~orm:"comment:'a;‸"~`, none: true},
		{name: "another library's entry", fields: userModel + `Name orm.Mapped[string] ~json:"‸"~`, none: true},
		{name: "model", fields: `Base ~orm:"‸"~` + "\n" + userKey, first: "table", has: "polymorphic_on | abstract", lacks: "nullable | dialect"},
		{name: "child", fields: `Employee ~orm:"‸"~`, has: "table | polymorphic_identity | concrete", lacks: "type"},
		{name: "registry", fields: `orm.Base ~orm:"‸"~`, has: "dialect | schema"},
		{name: "template", fields: `orm.Mapped[int] ~orm:"‸"~`, has: "primary_key | type", lacks: "table"},
		{name: "relationship", fields: userModel + `Company orm.Mapped[*Company] ~orm:"‸"~`, first: "back_populates", has: "lazy", lacks: "type | unique"},
		{name: "index", fields: userModel + `_ orm.Index ~orm:"‸"~`, only: "unique | fields | name | expr | where | using"},
		{name: "type map", fields: "orm.Base\n" + `_ orm.TypeMap[string] ~orm:"‸"~`, has: "type | type.mysql", lacks: "nullable"},
		{name: "join", fields: `orm.Join[Company, Employee] ~orm:"‸"~`, only: "on"},
	})
}

func TestMappedValues(t *testing.T) {
	const companyID = "CompanyID orm.Mapped[int] ~orm:\"foreign_key:company.id\"~\n"
	open(t, "mapped").run(t, []tagCase{
		{name: "action", fields: userModel + `CompanyID orm.Mapped[int] ~orm:"foreign_key:company.id;on_delete:‸"~`, only: actions},
		{name: "flag", fields: userModel + `Name orm.Mapped[string] ~orm:"nullable:‸"~`, only: "true | false"},
		{name: "dialect", fields: `orm.Base ~orm:"dialect:‸"~`, first: "postgresql | mysql | sqlite | mssql"},
		{name: "tables of the registry", fields: userModel + `CompanyID orm.Mapped[int] ~orm:"foreign_key:‸"~`, first: "company",
			has: "employee | logs.audit | user", lacks: "archive"},
		{name: "columns, keys first", fields: userModel + `CompanyID orm.Mapped[int] ~orm:"foreign_key:company.‸"~`, only: "id | code | name"},
		{name: "columns in a schema", fields: userModel + `AuditID orm.Mapped[int] ~orm:"foreign_key:logs.audit.i‸"~`, only: "id"},
		{name: "the parent's table", fields: "Employee ~orm:\"table:user\"~\n" + `ID orm.Mapped[int] ~orm:"primary_key;foreign_key:‸"~`, first: "employee"},
		{name: "references", fields: userModel + `_ orm.ForeignKey ~orm:"fields:ID;references:company.id,company.‸"~`, has: "code"},
		{name: "polymorphic_on", fields: `Base ~orm:"table:user;polymorphic_on:‸"~` + "\n" + userKey + "Type orm.Mapped[string]", only: "Type | ID"},
		{name: "free identities", fields: `Employee ~orm:"polymorphic_identity:‸"~`, only: "engineer | manager"},
		{name: "fields not yet listed", fields: userModel + companyID + `_ orm.Unique ~orm:"fields:ID,‸"~`, only: "CompanyID"},
		{name: "back_populates", fields: userModel +
			"BossID orm.Mapped[*int] ~orm:\"foreign_key:user.id\"~\nBoss orm.Mapped[*User] ~orm:\"remote_side:ID\"~\n" +
			companyID + "Company orm.Mapped[*Company]\n" + `Staff orm.Mapped[[]*User] ~orm:"back_populates:‸"~`, only: "Boss"},
		{name: "foreign_keys", fields: userModel + companyID + `Company orm.Mapped[*Company] ~orm:"foreign_keys:‸"~`, first: "CompanyID"},
		{name: "order_by", fields: userModel + `Companies orm.Mapped[[]*Company] ~orm:"order_by:‸"~`, only: "Name | ID | Code"},
		{name: "direction", fields: userModel + `Companies orm.Mapped[[]*Company] ~orm:"order_by:Name ‸"~`, only: "desc | asc"},
		{name: "secondary", fields: userModel + `Companies orm.Mapped[[]*Company] ~orm:"secondary:‸"~`, has: "logs.audit", lacks: "user | company"},
		{name: "check", fields: userModel + `Age orm.Mapped[int] ~orm:"check:0 < ‸"~`, has: "id | age"},
		{name: "join condition", fields: `orm.Join[Company, Employee] ~orm:"on:company.id = ‸"~`, has: "employee.company_id | company.id"},
		{name: "source column", fields: "orm.Select[Employee]\n" + `CompanyID orm.Column ~orm:"column:‸"~`, first: "employee.company_id"},
		{name: "default of a time", fields: userModel + `At orm.Mapped[time.Time] ~orm:"server_default:‸"~`, only: "now()"},
		{name: "default of an enum", fields: userModel + `Kind orm.Mapped[Kind] ~orm:"server_default:‸"~`, only: "'employee' | 'engineer' | 'manager'"},
	})
}

func TestMappedSessionOptions(t *testing.T) {
	const companies = "Companies orm.Mapped[[]*Company] "
	open(t, "mapped").run(t, []tagCase{
		{name: "a column's", fields: userModel + `Age orm.Mapped[int] ~orm:"‸"~`, has: "default | onupdate | fetched", lacks: "deferrable"},
		{name: "not written", fields: userModel + `Age orm.Mapped[int] ~orm:"computed:1;‸"~`, lacks: "default | onupdate | fetched"},
		{name: "a key's", fields: userModel + `CompanyID orm.Mapped[int] ~orm:"foreign_key:company.id;initially:‸"~`, only: "DEFERRED | IMMEDIATE"},
		{name: "time", fields: userModel + `At orm.Mapped[time.Time] ~orm:"onupdate:‸"~`, only: "now()"},
		{name: "text", fields: userModel + `Token orm.Mapped[string] ~orm:"default:‸"~`, only: "uuid()"},
		{name: "truth", fields: userModel + `Active orm.Mapped[*bool] ~orm:"default:‸"~`, only: "true | false"},
		{name: "enum", fields: userModel + `Kind orm.Mapped[Kind] ~orm:"default:‸"~`, only: "'employee' | 'engineer' | 'manager'"},
		{name: "number", fields: userModel + `Age orm.Mapped[int] ~orm:"default:‸"~`, none: true},
		{name: "trigger", fields: userModel + `Age orm.Mapped[int] ~orm:"fetched:insert,‸"~`, only: "update"},
		{name: "a relationship's", fields: userModel + companies + `~orm:"‸"~`, has: "cascade | passive_deletes | post_update", lacks: "map_key"},
		{name: "viewonly", fields: userModel + companies + `~orm:"viewonly;‸"~`, lacks: "cascade | passive_deletes | post_update"},
		{name: "cascades", fields: userModel + companies + `~orm:"cascade:all,‸"~`, has: "delete-orphan", lacks: "all"},
		{name: "a map's key", fields: userModel + `Companies orm.Mapped[map[string]*Company] ~orm:"map_key:‸"~`, has: "Code | Name"},
		{name: "a model's order", fields: `Base ~orm:"table:user;order_by:‸"~` + "\n" + userKey, only: "ID"},
		{name: "conventions", fields: `orm.Base ~orm:"naming_convention.uq:‸"~`, only: "uq_%(table_name)s_%(column_0_name)s"},
	})
}

func TestMappedTypes(t *testing.T) {
	e := open(t, "mapped")
	e.run(t, []tagCase{
		{name: "registry's dialect", fields: userModel + `Name orm.Mapped[string] ~orm:"type:‸"~`, first: "String", has: "JSONB | Integer",
			lacks: "MEDIUMTEXT"},
		{name: "by Go type", fields: userModel + `Age orm.Mapped[*int] ~orm:"type:‸"~`, first: "Integer"},
		{name: "variant", fields: userModel + `Name orm.Mapped[string] ~orm:"type.mysql:‸"~`, has: "MEDIUMTEXT", lacks: "JSONB"},
		{name: "argument", fields: userModel + `At orm.Mapped[time.Time] ~orm:"type:DateTime(‸)"~`, has: "timezone"},
		{name: "element", fields: userModel + `Tags orm.Mapped[[]string] ~orm:"type:ARRAY(‸)"~`, has: "Text"},
		{name: "length", fields: userModel + `Name orm.Mapped[string] ~orm:"type:String(5‸"~`, none: true},
	})
	e.options.Dialect = dialect.SQLite
	e.run(t, []tagCase{{name: "editor's dialect", fields: userModel + `Name orm.Mapped[string] ~orm:"type:‸"~`, has: "TEXT", lacks: "JSONB"}})
}
