package coltype

import (
	"strings"
	"sync"

	"github.com/ormls/ormls/internal/sql/dialect"
)

// A databases is a set of databases.
type databases uint8

const (
	pg databases = 1 << iota
	mysql
	mariadb
	ms
	lite

	my  = mysql | mariadb
	all = pg | my | ms // that have a closed list of type names; SQLite takes any
)

var databasesOf = map[dialect.Dialect]databases{dialect.PostgreSQL: pg, dialect.MySQL: my, dialect.MSSQL: ms, dialect.SQLite: lite}

// A kind is one name of a type.
type kind struct {
	canonical string
	family    Family
	in        databases
	sized     databases // those that take a number after it
	bits      int
	large     bool
}

// kinds has the built-in types, by name.
var kinds = sync.OnceValue(func() map[string]kind { return index(kindRows()) })

// kindRows lists the built-in types. A row's names share everything but their spelling.
func kindRows() map[string]kind {
	return map[string]kind{
		"tinyint":                        {"tinyint", Integer, my | ms, my, 8, false},
		"int1":                           {"tinyint", Integer, my, my, 8, false},
		"smallint":                       {"smallint", Integer, all, my, 16, false},
		"int2":                           {"smallint", Integer, pg | my, my, 16, false},
		"smallserial, serial2":           {"smallint", Integer, pg, 0, 16, false},
		"mediumint, middleint, int3":     {"mediumint", Integer, my, my, 24, false},
		"integer, int":                   {"integer", Integer, all, my, 32, false},
		"int4":                           {"integer", Integer, pg | my, my, 32, false},
		"serial4":                        {"integer", Integer, pg, 0, 32, false},
		"serial":                         {"serial", Other, pg | my, 0, 0, false}, // of 32 bits, or of 64 and unsigned
		"bigint":                         {"bigint", Integer, all, my, 64, false},
		"int8":                           {"bigint", Integer, pg | my, my, 64, false},
		"bigserial, serial8":             {"bigint", Integer, pg, 0, 64, false},
		"numeric, decimal, dec":          {"numeric", Decimal, all, all, 0, false},
		"fixed":                          {"numeric", Decimal, my, my, 0, false},
		"money":                          {"money", Other, pg | ms, 0, 0, false},
		"smallmoney":                     {"smallmoney", Decimal, ms, 0, 0, false},
		"float":                          {"float", Float, all, all, 0, false},
		"real":                           {"real", Float, all, my, 0, false},
		"float4":                         {"real", Float, pg | my, my, 0, false},
		"double":                         {"double precision", Float, my, my, 0, false},
		"double precision":               {"double precision", Float, all, my, 0, false},
		"float8":                         {"double precision", Float, pg | my, my, 0, false},
		"boolean, bool":                  {"boolean", Boolean, pg | my, 0, 0, false},
		"bit":                            {"bit", Other, all, pg | my, 0, false},
		"bit varying, varbit":            {"varbit", Other, pg, pg, 0, false},
		"char, character":                {"char", Text, all, all, 0, false},
		"bpchar":                         {"char", Text, pg, pg, 0, false},
		"nchar, national char":           {"nchar", Text, all, all, 0, false},
		"national character":             {"nchar", Text, all, all, 0, false},
		"varchar, char varying":          {"varchar", Text, all, all, 0, false},
		"character varying":              {"varchar", Text, all, all, 0, false},
		"varcharacter":                   {"varchar", Text, my, my, 0, false},
		"nvarchar":                       {"nvarchar", Text, my | ms, all, 0, false},
		"national varchar":               {"nvarchar", Text, my, my, 0, false},
		"nchar varchar":                  {"nvarchar", Text, my, my, 0, false},
		"nchar varying":                  {"nvarchar", Text, pg | my, all, 0, false},
		"national char varying":          {"nvarchar", Text, all, all, 0, false},
		"national character varying":     {"nvarchar", Text, all, all, 0, false},
		"text":                           {"text", Text, all, my, 0, true},
		"tinytext":                       {"tinytext", Text, my, 0, 0, true},
		"mediumtext, long, long varchar": {"mediumtext", Text, my, 0, 0, true},
		"longtext":                       {"longtext", Text, my, 0, 0, true},
		"ntext":                          {"ntext", Text, ms, 0, 0, true},
		"citext":                         {"citext", Text, pg, 0, 0, true},
		"clob":                           {"clob", Text, 0, 0, 0, true},
		"binary":                         {"binary", Bytes, my | ms, all, 0, false},
		"varbinary":                      {"varbinary", Bytes, my | ms, all, 0, false},
		"bytea":                          {"bytea", Bytes, pg, 0, 0, true},
		"blob":                           {"blob", Bytes, my, my, 0, true},
		"tinyblob":                       {"tinyblob", Bytes, my, 0, 0, true},
		"mediumblob, long varbinary":     {"mediumblob", Bytes, my, 0, 0, true},
		"longblob":                       {"longblob", Bytes, my, 0, 0, true},
		"image":                          {"image", Bytes, ms, 0, 0, true},
		"date":                           {"date", Temporal, all, 0, 0, false},
		"time":                           {"time", Temporal, all, all, 0, false},
		"timetz":                         {"timetz", Temporal, pg, pg, 0, false},
		"timestamp":                      {"timestamp", Temporal, all, pg | my, 0, false},
		"timestamptz":                    {"timestamptz", Temporal, pg, pg, 0, false},
		"datetime":                       {"datetime", Temporal, my | ms, my, 0, false},
		"datetime2":                      {"datetime2", Temporal, ms, ms, 0, false},
		"datetimeoffset":                 {"datetimeoffset", Temporal, ms, ms, 0, false},
		"smalldatetime":                  {"smalldatetime", Temporal, ms, 0, 0, false},
		"year":                           {"year", Other, my, my, 0, false},
		"interval":                       {"interval", Other, pg, pg, 0, false},
		"uuid":                           {"uuid", UUID, pg | mariadb, 0, 0, false},
		"uniqueidentifier":               {"uuid", UUID, ms, 0, 0, false},
		"json":                           {"json", JSON, all, 0, 0, true},
		"jsonb":                          {"jsonb", JSON, pg, 0, 0, true},
		"xml":                            {"xml", Other, pg | ms, 0, 0, true},
		"enum":                           {"enum", Enum, my, 0, 0, false},
		"set":                            {"set", Other, my, 0, 0, false},

		"inet4, inet6":            {family: Other, in: mariadb},
		"rowversion, sql_variant": {family: Other, in: ms},
		"point, polygon":          {family: Other, in: pg | my},
		"geography":               {family: Other, in: pg | ms, sized: pg},
		"geometry, vector":        {family: Other, in: all, sized: all},

		"inet, cidr, macaddr, macaddr8, hstore, ltree, tsvector, tsquery, oid":                      {family: Other, in: pg},
		"int4range, int8range, numrange, daterange, tsrange, tstzrange":                             {family: Other, in: pg},
		"linestring, multipoint, multilinestring, multipolygon, geometrycollection, geomcollection": {family: Other, in: my},
	}
}

func index(rows map[string]kind) map[string]kind {
	byName := map[string]kind{}
	for names, row := range rows {
		for name := range strings.SplitSeq(names, ", ") {
			k := row
			if k.canonical == "" {
				k.canonical = name
			}
			byName[name] = k
		}
	}
	return byName
}

// substitutes has each database's usual type for a family.
var substitutes = map[dialect.Dialect]map[Family]string{
	dialect.PostgreSQL: {
		Integer: "bigint", Decimal: "numeric", Float: "double precision", Text: "text", Bytes: "bytea",
		Temporal: "timestamptz", UUID: "uuid", Enum: "text",
	},
	dialect.MySQL: {
		Integer: "bigint", Text: "longtext", Bytes: "longblob", Temporal: "datetime(6)", UUID: "char(36)", JSON: "json",
	},
	dialect.MSSQL: {
		Integer: "bigint", Decimal: "numeric", Float: "float", Boolean: "bit", Text: "nvarchar(max)", Bytes: "varbinary(max)",
		Temporal: "datetimeoffset", UUID: "uniqueidentifier", JSON: "nvarchar(max)", Enum: "nvarchar(255)",
	},
}
