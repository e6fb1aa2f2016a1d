package database

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/sql/dialect"
)

// A randomType is a column type with values at its edges. Its first value also serves as a default.
type randomType struct {
	goType, sql string
	values      []string
	only        dialect.Dialect
	large       bool // MySQL takes no index or plain default on it
}

// sharedLabels are those of the enum type whose labels change.
const sharedLabels = "'a','b','c'"

var randomTypes = []*randomType{
	{goType: "int", sql: "Integer", values: []string{"-1", "0", "2147483647", "7"}},
	{goType: "int16", sql: "SmallInteger", values: []string{"3", "-32768", "0", "300"}},
	{goType: "int64", sql: "BigInteger", values: []string{"5", "9007199254740993", "-2", "0"}},
	{goType: "bool", sql: "Boolean", values: []string{"true", "false"}},
	{goType: "float32", sql: "Float", values: []string{"0.5", "1234567.75", "0.1", "-3"}},
	{goType: "float64", sql: "Double", values: []string{"-2.5", "0.30000000000000004", "1e100", "4"}},
	{goType: "string", sql: "Numeric(6,2)", values: []string{"1.50", "9999.99", "-0.01", "2"}},
	{goType: "string", sql: "Numeric(12,4)", values: []string{"2.25", "0.0001", "12345678.5", "0"}},
	{goType: "string", sql: "String(4)", values: []string{"'it''s'", "''", "'007'", "'é  '"}},
	{goType: "string", sql: "String(40)", values: []string{"'é;€'", "'1.0'", "'日本 😀'", "'four     '"}},
	{goType: "string", sql: "CHAR(6)", values: []string{"'ab'", "'12'", "'abcdef'", "'é'"}},
	{goType: "string", sql: "Text", values: []string{"'x'", "'1e3'", "' 12 '", "'2020-01-02'"}, large: true},
	{goType: "[]byte", sql: "LargeBinary", values: []string{"'ab'", "''", "'12'"}, large: true},
	{goType: "time.Time", sql: "Date", values: []string{"'2020-01-02'", "'1900-12-31'", "'2038-06-01'"}},
	{goType: "time.Time", sql: "DateTime", values: []string{"'2020-01-02 03:04:05'", "'1960-01-01 00:00:00'", "'2001-02-03 23:59:59'"}},
	{goType: "string", sql: "Enum(" + sharedLabels + ",name=three)", values: []string{"'b'", "'a'", "'c'"}},
	{goType: "string", sql: "Enum('c','a',name=two)", values: []string{"'a'", "'c'"}},
	{goType: "string", sql: "JSON", values: []string{`'{"b": 1,  "a": 1.0}'`, "'12'", `'"x"'`}, large: true},

	{only: dialect.PostgreSQL, goType: "string", sql: "JSONB", values: []string{`'{"a": 2}'`, "'1.10'"}, large: true},
	{only: dialect.PostgreSQL, goType: "string", sql: "'integer[]'", values: []string{"'{1,2}'", "'{}'", "'{NULL}'"}},
	{only: dialect.PostgreSQL, goType: "time.Time", sql: "'timestamptz(3)'", values: []string{"'2020-01-02 03:04:05.678+00'", "'1999-01-01 00:00:00+05'"}},
	{only: dialect.PostgreSQL, goType: "string", sql: "Uuid", values: []string{"'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'"}},
	{only: dialect.MySQL, goType: "uint32", sql: "'int unsigned'", values: []string{"1", "4294967295", "0"}},
	{only: dialect.MySQL, goType: "time.Time", sql: "'datetime(6)'", values: []string{"'2020-01-02 03:04:05.678901'", "'1999-12-31 23:59:59.999999'"}},
	{only: dialect.MySQL, goType: "time.Time", sql: "TIMESTAMP", values: []string{"'2020-01-02 03:04:05'", "'1999-12-31 23:59:59'"}},
	{only: dialect.MySQL, goType: "string", sql: "String(40,collation=latin1_bin)", values: []string{"'é'", "'É'", "'a'", "'A'"}},
	{only: dialect.MySQL, goType: "[]byte", sql: "VARBINARY(8)", values: []string{"'ab'", "0xff00", "''"}},
	{only: dialect.MySQL, goType: "string", sql: "LONGTEXT", values: []string{"'y'", "'😀'", "'3'"}, large: true},
}

// A randomColumn keeps its number through every change, so that its values can be followed.
type randomColumn struct {
	number        int
	name, comment string
	of            *randomType
	target        int    // the number of the table that it refers to
	computed      string // what follows the operand

	nullable, defaulted, unique, indexed, checked, cascades, stored bool
	grouped, keyed                                                  bool // it is a part of a composite unique key, or of the primary key
}

type randomTable struct {
	number           int
	name, key        string // the key's Go type
	numbered, latin1 bool
	columns          []randomColumn
}

// A randomSchema is some models, and the flags that ormls diff needs to reach them.
type randomSchema struct {
	*rand.Rand
	dialect dialect.Dialect
	tables  []randomTable
	labels  string
	flags   []string
	numbers int
}

func newRandomSchema(random *rand.Rand, d dialect.Dialect) *randomSchema {
	s := &randomSchema{Rand: random, dialect: d, labels: sharedLabels}
	for range 1 + s.IntN(3) {
		s.addTable()
	}
	return s
}

func pick[T any](s *randomSchema, from ...T) T { return from[s.IntN(len(from))] }

func (s *randomSchema) chance(percent int) bool { return s.IntN(100) < percent }

func (s *randomSchema) newName() (int, string) {
	s.numbers++
	return s.numbers, fmt.Sprint(pick(s, "a", "b", "Mixed", "two words", "é"), s.numbers)
}

func (s *randomSchema) newType() *randomType {
	for {
		if of := pick(s, randomTypes...); of.only == dialect.Unknown || of.only == s.dialect {
			return of
		}
	}
}

func (s *randomSchema) newColumn() randomColumn {
	c := randomColumn{of: s.newType(), nullable: s.chance(60), defaulted: s.chance(30), unique: s.chance(15), indexed: s.chance(15), checked: s.chance(15)}
	c.number, c.name = s.newName()
	c.grouped, c.keyed = s.chance(20), s.chance(15)
	switch {
	case s.chance(20):
		c.target, c.cascades = pick(s, s.tables...).number, s.chance(50)
	case s.chance(15):
		c.of, c.computed, c.stored, c.nullable = randomTypes[0], " % 5", s.chance(50), true
	}
	return c
}

func (s *randomSchema) addTable() {
	table := randomTable{key: pick(s, "int", "int64"), numbered: s.chance(50)}
	table.number, table.name = s.newName()
	s.tables = append(s.tables, table)
	for range 2 + s.IntN(4) {
		table.columns = append(table.columns, s.newColumn())
	}
	s.tables[len(s.tables)-1] = table
}

func (s *randomSchema) table(number int) *randomTable {
	if i := slices.IndexFunc(s.tables, func(t randomTable) bool { return t.number == number }); i >= 0 {
		return &s.tables[i]
	}
	return nil
}

func (t *randomTable) column(number int) *randomColumn {
	if i := slices.IndexFunc(t.columns, func(c randomColumn) bool { return c.number == number }); i >= 0 {
		return &t.columns[i]
	}
	return nil
}

// changed returns the schema after a few changes.
func (s *randomSchema) changed() *randomSchema {
	next := new(*s)
	next.tables = slices.Clone(s.tables)
	for i := range next.tables {
		next.tables[i].columns = slices.Clone(next.tables[i].columns)
	}
	for range 1 + s.IntN(6) {
		next.change()
	}
	for _, table := range s.tables {
		now := next.table(table.number)
		if now == nil {
			next.flags = append(next.flags, "--drop-tables")
			continue
		}
		if now.name != table.name {
			next.flags = append(next.flags, "--rename", table.name+"="+now.name)
		}
		for _, column := range table.columns {
			if c := now.column(column.number); c != nil && c.name != column.name {
				next.flags = append(next.flags, "--rename", pick(s, table.name, now.name)+"."+column.name+"="+c.name)
			}
		}
	}
	return next
}

func (s *randomSchema) change() {
	at := s.IntN(len(s.tables))
	table := &s.tables[at]
	i := s.IntN(len(table.columns))
	c := &table.columns[i]
	retype := func() { c.of, c.computed, c.target = s.newType(), "", 0 }
	pick(s, retype, retype, retype, retype,
		func() { c.nullable = !c.nullable || c.computed != "" },
		func() { c.nullable, c.defaulted = c.computed != "", true },
		func() { c.defaulted = !c.defaulted },
		func() { c.unique = !c.unique },
		func() { c.indexed = !c.indexed },
		func() { c.checked = !c.checked },
		func() { c.grouped = !c.grouped },
		func() { c.keyed = !c.keyed },
		func() { s.labels = pick(s, "'a','new','b','c'", "'c','b','a'", "'b','c'") },
		func() { c.comment = "a é" },
		func() { c.cascades = !c.cascades },
		func() { c.target, c.computed = pick(s, 0, pick(s, s.tables...).number), "" },
		func() {
			c.of, c.computed, c.stored, c.nullable, c.target = randomTypes[0], pick(s, "", " % 5", " % 3"), s.chance(50), true, 0
		},
		func() { _, c.name = s.newName() },
		func() { _, table.name = s.newName() },
		func() { table.key = pick(s, "int", "int64") },
		func() { table.numbered = !table.numbered },
		func() { table.latin1 = s.dialect == dialect.MySQL },
		func() { table.columns = append(table.columns, s.newColumn()) },
		func() { table.columns[i] = s.newColumn() },
		func() { table.columns = slices.Delete(table.columns, i, min(i+1, len(table.columns)-1)) },
		func() { s.tables = slices.Delete(s.tables, at, min(at+1, len(s.tables)-1)) },
		s.addTable,
	)()
}

// code returns the models. It leaves out the options that the rest of them rule out.
func (s *randomSchema) code() string {
	var out strings.Builder
	out.WriteString(preamble)
	field := func(name, goType, tag string) {
		fmt.Fprintf(&out, "\t%s %s %q\n", name, goType, fmt.Sprintf("orm:%q", tag))
	}
	for _, table := range s.tables {
		fmt.Fprintf(&out, "\ntype T%d struct {\n", table.number)
		field("Base", "", "table:'"+table.name+"'"+option(table.latin1, "mysql_charset:latin1"))
		field("ID", "orm.Mapped["+table.key+"]", "primary_key"+option(!table.numbered, "autoincrement:false"))
		var grouped []string
		for _, c := range table.columns {
			goType, tag := s.declare(&table, c)
			if c.nullable {
				goType = "*" + goType
			}
			if c.grouped && !c.of.large && c.computed == "" {
				grouped = append(grouped, fmt.Sprint("C", c.number))
			}
			field(fmt.Sprint("C", c.number), "orm.Mapped["+goType+"]", "column:'"+c.name+"'"+option(c.comment != "", "comment:'"+c.comment+"'")+tag)
		}
		if grouped != nil {
			field("_", "orm.Unique", "fields:"+strings.Join(grouped, ",")+",ID")
		}
		out.WriteString("}\n")
	}
	return out.String()
}

func (s *randomSchema) declare(table *randomTable, c randomColumn) (goType, tag string) {
	if target := s.table(c.target); target != nil {
		return target.key, ";foreign_key:'" + target.name + "'.id" + option(c.cascades, "on_delete:CASCADE") + option(c.indexed, "index")
	}
	if c.computed != "" {
		operand := "7"
		for _, other := range table.columns {
			if strings.HasSuffix(other.of.sql, "Integer") && other.computed == "" && other.target == 0 && !other.defaulted {
				operand = s.dialect.Quote(other.name)
			}
		}
		return "int", ";computed:" + operand + c.computed + option(c.stored, "persisted") + option(c.indexed && c.stored, "index")
	}
	name, value := s.dialect.Quote(c.name), c.of.values[0]
	plain := !c.of.large && (!table.latin1 || !strings.Contains(value, "€"))
	return c.of.goType, ";type:" + strings.Replace(c.of.sql, sharedLabels, s.labels, 1) + option(c.defaulted && plain, "server_default:"+value) +
		option(c.unique && plain, "unique") + option(c.indexed && plain, "index") +
		option(!c.nullable && plain && c.keyed && !table.numbered && !s.refersTo(table), "primary_key") +
		option(c.checked && plain, fmt.Sprintf("check:%s IS NOT NULL AND (%[1]s = %s OR %[1]s <> %[2]s)", name, value))
}

func (s *randomSchema) refersTo(table *randomTable) bool {
	return slices.ContainsFunc(s.tables, func(other randomTable) bool {
		return slices.ContainsFunc(other.columns, func(c randomColumn) bool { return c.target == table.number })
	})
}

func option(set bool, text string) string {
	if set {
		return ";" + text
	}
	return ""
}

// rows returns the statements that fill the tables. Each key refers to the first row, which every table has.
func (s *randomSchema) rows() string {
	var out strings.Builder
	for _, table := range s.tables {
		count, shift := 1+s.IntN(4), s.IntN(4)
		for _, c := range table.columns {
			if c.unique {
				count = min(count, len(c.of.values))
			}
		}
		for row := range count {
			names, values := "id", fmt.Sprint(row*row+1)
			for _, c := range table.columns {
				value := c.of.values[(row+shift)%len(c.of.values)]
				switch {
				case c.computed != "":
					continue
				case c.nullable && !c.checked && s.chance(30):
					value = "NULL"
				case c.target != 0:
					value = "1"
				}
				names, values = names+", "+s.dialect.Quote(c.name), values+", "+value
			}
			fmt.Fprintf(&out, "INSERT INTO %s (%s) VALUES (%s);\n", s.dialect.Quote(table.name), names, values)
		}
	}
	return out.String()
}
