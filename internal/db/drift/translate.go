package drift

import (
	"math"
	"strings"

	"ariga.io/atlas/sql/mysql"
	"ariga.io/atlas/sql/postgres"
	atlas "ariga.io/atlas/sql/schema"
	"ariga.io/atlas/sql/sqlite"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/sql/canonical"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// A translation turns the stages of one table into Atlas's tables.
type translation struct {
	*planner
	placeholders
	columns   map[*atlas.Column]*catalog.Column
	temporary string // the name under which SQLite rebuilds the table
}

func (p *planner) newTranslation(table *catalog.Table) *translation {
	return &translation{
		planner: p, placeholders: placeholders{d: p.Dialect, byKey: map[any]string{}},
		columns: map[*atlas.Column]*catalog.Column{}, temporary: "ormls_new_" + table.Name.Name,
	}
}

func (x *translation) tableNamed(name catalog.Name) *atlas.Table {
	table := atlas.NewTable(x.stand(name, x.quoted(), name.SQL(x.d), "`new_%`", x.d.Quote(x.temporary)))
	table.Schema = atlas.New("")
	if name.Schema != "" && x.d == dialect.PostgreSQL { // DROP INDEX needs it
		table.Name, table.Schema.Name = x.name(name.Name), x.name(name.Schema)
	}
	return table
}

func (x *translation) table(from *catalog.Table) *atlas.Table {
	table := x.tableNamed(from.Name)
	for _, column := range from.Columns {
		table.AddColumns(x.column(from, column))
	}
	if key := from.PrimaryKey; key != nil {
		table.PrimaryKey = x.primaryKey(from, key)
	}
	for _, index := range from.Indexes {
		if x.d == dialect.SQLite && index.Constraint { // Atlas would make an index of it
			table.AddChecks(x.clause(index.Name, "UNIQUE "+x.indexSQL(index)))
		} else {
			table.AddIndexes(x.index(index))
		}
	}
	for _, check := range from.Checks {
		if check.Column == "" {
			table.AddChecks(x.clause(check.Name, "CHECK ("+check.SQL+")"))
		}
	}
	for _, key := range from.ForeignKeys {
		table.AddForeignKeys(x.foreignKey(key))
	}
	if x.d != dialect.SQLite {
		table.SetComment(x.literal(x.d.Literal(from.Comment)))
	}
	if x.d == dialect.MySQL {
		table.AddAttrs(&mysql.Engine{V: x.word(from.Engine)}, &atlas.Charset{V: x.word(from.Charset)})
	}
	if from.WithoutRowID {
		table.AddAttrs(&sqlite.WithoutRowID{})
	}
	if from.Strict {
		table.AddAttrs(&sqlite.Strict{})
	}
	return table
}

// after returns a value behind its keyword, and nothing for no value.
func after(keyword, value string) string {
	if value == "" {
		return ""
	}
	return keyword + " " + value
}

func (x *translation) named(keyword, name string) string {
	if name == "" {
		return ""
	}
	return keyword + " " + x.d.Quote(name)
}

func (x *translation) column(table *catalog.Table, from *catalog.Column) *atlas.Column {
	column := atlas.NewColumn(x.name(from.Name))
	x.columns[column] = from
	sql, ending := from.Type, ""
	if x.d == dialect.PostgreSQL && from.Serial && from.Sequence == "" {
		sql = catalog.SerialType(x.typeOf(from).Canonical)
	} else if x.d == dialect.MySQL {
		ending = x.mysqlEnding(table, from)
	}
	sql = source.Words(sql, x.named("CHARACTER SET", from.Charset), x.named("COLLATE", from.Collation))
	// Of each database's types, these are the ones that Atlas compares and prints by name alone.
	name := x.stand([2]string{sql, ending}, "%", sql)
	column.Type = &atlas.ColumnType{Null: from.Nullable, Type: map[dialect.Dialect]atlas.Type{
		dialect.PostgreSQL: &postgres.XMLType{T: name}, dialect.MySQL: &atlas.StringType{T: name}, dialect.SQLite: &sqlite.UserDefinedType{T: name},
	}[x.d]}
	if _, constant := canonical.Constant(sqltext.Read(x.d, from.Default)); from.Default != "" && x.d == dialect.SQLite && !constant {
		column.Default = &atlas.RawExpr{X: x.stand("default "+from.Default, "(%)", from.Default)} // it takes a rebuild to add one
	} else if from.Default != "" {
		column.Default = &atlas.Literal{V: x.literal(from.Default)}
	}
	if from.Computed != "" {
		column.SetGeneratedExpr(&atlas.GeneratedExpr{Expr: x.word(from.Computed), Type: map[bool]string{true: "STORED", false: "VIRTUAL"}[from.Stored]})
	}
	if from.Comment != "" {
		column.SetComment(x.literal(x.d.Literal(from.Comment)))
	}
	if id := from.Identity; id != nil {
		// With a last value past its start, Atlas does not restart it.
		column.AddAttrs(&postgres.Identity{Generation: generation(id), Sequence: &postgres.Sequence{Start: id.Start, Increment: id.Increment, Last: math.MaxInt64}})
	}
	if ending != "" {
		column.AddAttrs(&mysql.OnUpdate{A: x.stand("ending "+ending, "ON UPDATE %", ending)})
	}
	if x.d == dialect.SQLite && from.Serial {
		column.AddAttrs(&sqlite.AutoIncrement{})
	}
	return column
}

// mysqlEnding returns the clauses of a column that Atlas does not compare. MODIFY COLUMN must repeat them.
func (x *translation) mysqlEnding(table *catalog.Table, column *catalog.Column) string {
	clauses := []string{after("ON UPDATE", column.OnUpdate)}
	if column.Serial {
		clauses = append(clauses, "AUTO_INCREMENT")
	}
	if column.Invisible {
		clauses = append(clauses, "INVISIBLE")
	}
	for _, check := range table.Checks {
		if check.Column == column.Name {
			clauses = append(clauses, "CHECK ("+check.SQL+")")
		}
	}
	return source.Words(clauses...)
}

// indexSQL returns an index's keys and all that follows them.
func (p *planner) indexSQL(index *catalog.Index) string {
	return source.Words("("+index.KeySQL(p.Dialect)+")", index.Options, after("WHERE", index.Where))
}

func expressionPart(placeholder string) *atlas.IndexPart {
	return atlas.NewExprPart(&atlas.RawExpr{X: placeholder})
}

func (x *translation) primaryKey(table *catalog.Table, from *catalog.Index) *atlas.Index {
	sql := source.Words(x.named("CONSTRAINT", from.Name), "PRIMARY KEY", x.indexSQL(from))
	key := atlas.NewIndex(x.constraint(from.Name, from)).AddParts(expressionPart(x.stand("key "+sql, "PRIMARY KEY ((%))", sql)))
	if column := x.Column(table, from.Keys[0].Column); x.d == dialect.SQLite && column != nil && column.Serial {
		key.AddAttrs(&sqlite.AutoIncrement{})
	}
	return key
}

func (x *translation) index(from *catalog.Index) *atlas.Index {
	index, sql := atlas.NewIndex(x.constraint(from.Name, from)).SetUnique(from.Unique), x.indexSQL(from)
	switch {
	case x.d == dialect.MySQL && from.Method != "":
		index.AddAttrs(&mysql.IndexType{T: strings.ToUpper(from.Method)})
	case x.d == dialect.PostgreSQL && (from.Constraint || from.Exclusion): // an exclusion is only ever dropped, and that alike
		index.AddAttrs(&postgres.Constraint{T: "u"})
	case x.d == dialect.PostgreSQL:
		sql = source.Words(x.named("USING", from.Method), sql)
	}
	return index.AddParts(expressionPart(x.stand("index "+sql, "((%))", sql)))
}

// clause returns a check that is printed as any table constraint. Its name stands for the definition
// too, so that Atlas drops and adds one that changes: MariaDB takes nothing else.
func (x *translation) clause(name, sql string) *atlas.Check {
	placeholder := x.stand([3]string{"clause", name, sql}, "CONSTRAINT "+x.quoted()+" CHECK (%)", source.Words(x.named("CONSTRAINT", name), sql), x.quoted(), x.d.Quote(name))
	return &atlas.Check{Name: placeholder, Expr: placeholder}
}

func (x *translation) foreignKey(from *catalog.ForeignKey) *atlas.ForeignKey {
	columns := func(names []string) []*atlas.Column {
		all := make([]*atlas.Column, len(names))
		for i, name := range names {
			all[i] = atlas.NewColumn(x.name(name))
		}
		return all
	}
	key := &atlas.ForeignKey{Symbol: x.constraint(from.Name, from), Columns: columns(from.Columns), RefTable: x.tableNamed(from.Target), RefColumns: columns(from.TargetColumns)}
	if ending := source.Words(after("ON DELETE", from.OnDelete), after("ON UPDATE", from.OnUpdate), from.Options); ending != "" {
		key.OnDelete = atlas.ReferenceOption(x.stand("actions "+ending, "ON DELETE %", ending))
	}
	return key
}
