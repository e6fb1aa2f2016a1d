package rules_test

import (
	"fmt"
	"strings"

	"github.com/ormls/ormls/internal/schema"
)

func list(text string) []string { return strings.Split(strings.Join(strings.Fields(text), " "), " | ") }

var (
	writtenTypes = list(`tinyint | tinyint(1) | smallint | mediumint | int | int(11) | int unsigned | int(11) unsigned | integer | int4 | bigint |
		bigint(20) | decimal(10,2) | decimal(2,10) | decimal(70,2) | numeric | float | float(60) | double | double precision | real | money |
		bool | boolean | bit(1) | char(2) | char(300) | varchar | varchar(50) | varchar(768) | varchar(769) | varchar(20000) |
		varchar(max) | nvarchar(50) | character varying(50) | varchar(50) character set latin1 | varchar(3000) character set latin1 | text |
		text(100) | tinytext | mediumtext | longtext | ntext | clob | binary(16) | varbinary(16) | varbinary | bytea | blob | longblob | date |
		time(3) | timestamp | timestamp(7) | timestamp with time zone | timestamptz | datetime | datetime(3) | datetime2 | year | interval | uuid |
		uniqueidentifier | json | jsonb | xml | inet | text[] | enum('a','b') | set('a','b') | tsvector`)
	declaredTypes = list(`Integer | Boolean | Numeric(10,2) | Numeric(2,10) | Numeric(70) | Float(60) | String | String(50) | String(769) |
		String(20000) | Unicode | Unicode(50) | Text | LargeBinary | DateTime(timezone) | Interval | Uuid | JSON | JSONB | INET | ARRAY(Integer) |
		CHAR(300) | TINYINT | LONGTEXT | BYTEA | Enum('a','b') | 'varchar(max)' | 'jsonb'`)

	defaults = list(`0 | 1 | 2 | -1 | 1.5 | 99999 | true | null | '' | 'a' | 'abcdef' | '1' | 'true' | '{}' | '2020-01-02' | '2020-13-45' | abc |
		{} | now() | CURRENT_TIMESTAMP | CURRENT_TIMESTAMP(3) | current_timestamp() | CURRENT_TIMESTAMP ON UPDATE CURRENT_TIMESTAMP | getdate() |
		gen_random_uuid() | uuid() | 'a'::text | CURRENT_DATE | CURRENT_TIME | UTC_TIMESTAMP | '0000-00-00 00:00:00' |
		'1970-01-01 00:00:00' | 1+1 | CURRENT_TIMESTAMP(3) ON UPDATE CURRENT_TIMESTAMP | null ON UPDATE CURRENT_TIMESTAMP`)
)

func typeSamples() (samples []sample) {
	add := func(orm schema.ORM, format, columnType string, options ...string) {
		for _, option := range options {
			samples = append(samples, sample{orm: orm, fields: fmt.Sprintf(format, columnType, option)})
		}
	}
	for _, t := range writtenTypes {
		add(schema.GORM, `A string ´gorm:"type:%s%s"´`, t, "", ";index", ";unique")
		add(schema.Bun, `A string ´bun:"type:%s%s"´`, t, "", ",pk")
	}
	for _, t := range declaredTypes {
		add(schema.Mapped, `A orm.Mapped[string] ´orm:"type:%s%s"´`, t, "", ";index", ";unique", ";primary_key")
	}
	return samples
}

func defaultSamples() (samples []sample) {
	add := func(orm schema.ORM, format string, columnTypes ...string) {
		for _, t := range columnTypes {
			for _, value := range defaults {
				samples = append(samples, sample{orm, fmt.Sprintf(format, t, value), true})
			}
		}
	}
	add(schema.Mapped, `A orm.Mapped[*string] ´orm:"type:%s;server_default:%s"´`,
		"SmallInteger", "Numeric(4,2)", "Boolean", "String(3)", "Text", "DateTime", "JSON", "Uuid")
	add(schema.Bun, `A *string ´bun:"type:%s,default:%s"´`, "smallint", "boolean", "varchar(50)", "timestamp", "date", "time")
	add(schema.GORM, `A *%s ´gorm:"default:%s"´`, "int16", "bool", "string", "time.Time")
	return samples
}

func structureSamples() (samples []sample) {
	add := func(orm schema.ORM, fields ...string) {
		for _, f := range fields {
			samples = append(samples, sample{orm: orm, fields: strings.ReplaceAll(f, " & ", "\n")})
		}
	}
	long := strings.Repeat("n", 65)
	add(schema.Mapped,
		`A orm.Mapped[int] ´orm:"server_default:1 + 1"´`,
		`Xmin orm.Mapped[int]`,
		`A orm.Mapped[int] ´orm:"column:`+long+`"´`,
		`A orm.Mapped[int] ´orm:"column:`+long[:63]+`;index"´`,
		`A orm.Mapped[int] ´orm:"column:'a '"´`,
		`A orm.Mapped[int] ´orm:"comment:`+strings.Repeat("c", 1025)+`"´`,
		`A orm.Mapped[int] & B orm.Mapped[int] ´orm:"column:A"´`,
		`A orm.Mapped[int] & _ orm.Index ´orm:"fields:A;name:SELF_`+long+`"´`,
		`A orm.Mapped[int] & _ orm.Index ´orm:"fields:A;name:primary"´`,
		`A orm.Mapped[int] & _ orm.Index ´orm:"fields:A;name:sqlite_a"´`,
		`A orm.Mapped[int] & _ orm.Index ´orm:"fields:A;name:SELF"´`,
		`A orm.Mapped[int] & _ orm.Index ´orm:"fields:A;name:SELF_a"´ & _ orm.Index ´orm:"fields:ID;name:SELF_a"´`,
		`A orm.Mapped[int] & _ orm.Index ´orm:"fields:A;name:SELF_a"´ & _ orm.Unique ´orm:"fields:A;name:SELF_a"´`,
		`A orm.Mapped[int] & _ orm.Check ´orm:"sql:a > 0;name:SELF_a"´ & _ orm.Check ´orm:"sql:a < 9;name:SELF_a"´`,
		`A orm.Mapped[int] & _ orm.Check ´orm:"sql:a > 0;name:SELF_a"´ & _ orm.Unique ´orm:"fields:A;name:SELF_a"´`,
		`A orm.Mapped[int] & _ orm.Check ´orm:"sql:a IN (SELECT 1)"´`,
		`_ orm.Check ´orm:"sql:id > 0"´`,
		`A orm.Mapped[int] & _ orm.Index ´orm:"fields:A;unique;using:hash"´`,
		`A orm.Mapped[int] & _ orm.Index ´orm:"fields:A,ID;using:hash"´`,
		`A orm.Mapped[int] & _ orm.Index ´orm:"fields:A;unique;where:a > 0"´`,
		`A orm.Mapped[int] & _ orm.Index ´orm:"expr:(a + 1);name:SELF_a"´`,
		`A orm.Mapped[string] ´orm:"type:String(400)"´ & B orm.Mapped[string] ´orm:"type:String(400)"´ & _ orm.Index ´orm:"fields:A,B"´`,
		`A orm.Mapped[string] ´orm:"type:String(383)"´ & B orm.Mapped[string] ´orm:"type:String(383)"´ & _ orm.Index ´orm:"fields:A,B"´`,
		`A orm.Mapped[string] ´orm:"type:Text"´ & _ orm.Index ´orm:"fields:A,ID"´`,
		`A orm.Mapped[string] ´orm:"type:String(9000)"´ & B orm.Mapped[string] ´orm:"type:String(9000)"´`,
		`A orm.Mapped[string] ´orm:"type:String(8000)"´ & B orm.Mapped[string] ´orm:"type:String(8000)"´`,
		`A orm.Mapped[int] & B orm.Mapped[int] ´orm:"computed:a + 1"´`,
		`A orm.Mapped[int] & B orm.Mapped[int] ´orm:"computed:a + 1;persisted:false"´`,
		`A orm.Mapped[int] & B orm.Mapped[int] ´orm:"computed:a + 1;server_default:1"´`,
		`A orm.Mapped[int] & B orm.Mapped[int] ´orm:"computed:a + 1;persisted;primary_key"´`,
		`A orm.Mapped[int] ´orm:"identity"´`,
		`A orm.Mapped[int] & B orm.Mapped[int] ´orm:"check:b > a"´`,
		`A orm.Mapped[time.Time] ´orm:"check:a < CURRENT_TIMESTAMP"´`,
		`A orm.Mapped[bool] ´orm:"check:a"´`,
		`A orm.Mapped[time.Time] ´orm:"computed:CURRENT_TIMESTAMP"´`,
		`A orm.Mapped[time.Time] ´orm:"computed:CURRENT_TIMESTAMP;persisted"´`,
		`A orm.Mapped[int] ´orm:"computed:id + 1"´`,
		`A orm.Mapped[*int] ´orm:"foreign_key:SELF.id;on_delete:SET NULL;check:a > 0"´`,
		`A orm.Mapped[*int] ´orm:"foreign_key:SELF.id;on_delete:CASCADE;check:a > 0"´`,
		`A orm.Mapped[*int] ´orm:"foreign_key:SELF.id;on_update:CASCADE;check:a > 0"´`,
		`A orm.Mapped[*int] ´orm:"foreign_key:SELF.id;on_delete:CASCADE"´ & B orm.Mapped[*int] ´orm:"computed:a + 1;persisted"´`,
		`A orm.Mapped[int] ´orm:"foreign_key:SELF.id;on_delete:SET NULL"´`,
		`A orm.Mapped[*int] ´orm:"foreign_key:SELF.id;on_delete:SET DEFAULT"´`,
		`A orm.Mapped[int] & B orm.Mapped[int] ´orm:"foreign_key:SELF.a"´`,
		`A orm.Mapped[int] ´orm:"type:BigInteger;foreign_key:SELF.id"´`,
		`A orm.Mapped[float64] ´orm:"type:Numeric(9);foreign_key:SELF.id"´`,
		`A orm.Mapped[string] ´orm:"type:String(9);foreign_key:SELF.id"´`,
		`A orm.Mapped[string] ´orm:"type:String(9);unique"´ & B orm.Mapped[string] ´orm:"type:String(20);foreign_key:SELF.a"´`,
		`A orm.Mapped[string] ´orm:"type:String(9);unique"´ & B orm.Mapped[string] ´orm:"type:Text;foreign_key:SELF.a"´`,
		`A orm.Mapped[int] ´orm:"primary_key"´ & B orm.Mapped[int] & C orm.Mapped[int] & _ orm.ForeignKey ´orm:"fields:B,C;references:SELF.a,SELF.id"´`,
	)
	add(schema.GORM,
		`A int ´gorm:"autoIncrement"´`,
		`A int ´gorm:"autoIncrement;unique"´`,
		`A string ´gorm:"size:20;autoIncrement"´`,
		`A string ´gorm:"size:20;index:,class:FULLTEXT"´`,
		`A string ´gorm:"size:20;index:,length:30"´`,
		`A string ´gorm:"type:text;index:,length:30"´`,
		`A int ´gorm:"index:,length:3"´`,
		`A string ´gorm:"size:20;index:,expression:lower(a)"´`,
		`A string ´gorm:"size:20;index:,where:a <> ''"´`,
		`A string ´gorm:"size:20;uniqueIndex:,type:hash"´`,
		`A string ´gorm:"size:20;index:,type:gin"´`,
		`A string ´gorm:"size:20;index:SELF_`+long+`"´`,
		`A int ´gorm:"column:`+long[:60]+`;index;unique;check:1 = 1"´`,
		`A string ´gorm:"not null;default:null"´`,
		`A string ´gorm:"size:20;primaryKey;default:null"´`,
		`A int ´gorm:"index:,class:FULLTEXT"´`,
		`A string ´gorm:"size:20;index:,class:FULLTEXT,sort:desc"´`,
		`A string ´gorm:"size:20;index:,class:SPATIAL"´`,
		`A string ´gorm:"type:point;index:,class:SPATIAL"´`,
		`A string ´gorm:"type:point;not null;index:,class:SPATIAL"´`,
		`A string ´gorm:"type:enum('a','a')"´`,
		`A time.Time ´gorm:"type:datetime(3) DEFAULT CURRENT_TIMESTAMP"´`,
		`A time.Time ´gorm:"type:datetime(3) ON UPDATE CURRENT_TIMESTAMP"´`,
		`A time.Time ´gorm:"type:datetime DEFAULT CURRENT_TIMESTAMP ON UPDATE CURRENT_TIMESTAMP"´`,
		`A string ´gorm:"size:1000;index:SELF_a"´ & B string ´gorm:"size:10;index:SELF_a"´`,
	)
	add(schema.Bun,
		`A int64 ´bun:",autoincrement"´`,
		`A int64 ´bun:",pk,autoincrement"´`,
		`A int64 ´bun:",autoincrement,unique,default:1"´`,
		`A string ´bun:",autoincrement,unique"´`,
		`A int64 ´bun:",identity"´`,
		`A []string ´bun:",array"´`,
		`A map[string]any ´bun:",unique"´`,
	)
	return samples
}
