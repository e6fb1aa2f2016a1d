package catalog

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// A Builder makes a catalog from the statements that would create it.
type Builder struct {
	Catalog
	byName map[Name]*Table
}

// NewBuilder returns a builder with no tables.
func NewBuilder(server Server) *Builder {
	return &Builder{Catalog: Catalog{Server: server}, byName: map[Name]*Table{}}
}

// Table returns the table with a name, or nil.
func (b *Builder) Table(name Name) *Table { return b.byName[b.Key(name)] }

// Put adds a table, to which later statements may add.
func (b *Builder) Put(table *Table) {
	b.Tables, b.byName[b.Key(table.Name)] = append(b.Tables, table), table
}

// Add reads one statement, and returns the table that it creates or adds to. It reads CREATE TABLE,
// CREATE INDEX, CREATE TYPE, ALTER TABLE … ADD and COMMENT ON, and passes over any other.
func (b *Builder) Add(statement string) *Table {
	p := sqltext.Read(b.Dialect, statement)
	switch {
	case p.Take("create", "table"):
		return b.createTable(p)
	case p.Take("create", "type"):
		b.createType(p)
	case p.Take("create"):
		return b.createIndex(p)
	case p.Take("comment", "on"):
		return b.comment(p)
	case p.Take("alter", "table"):
		table := b.Table(b.Name(p.QualifiedName()))
		if table != nil && p.Take("add") {
			b.element(table, p)
		}
		return table
	}
	return nil
}

func (b *Builder) createTable(p sqltext.Phrase) *Table {
	p.Take("if", "not", "exists")
	table := &Table{Name: b.Name(p.QualifiedName()), Kind: BaseTable}
	b.Put(table)
	for _, element := range p.Group().Split(",") {
		b.element(table, element)
	}
	setting := func() string { p.Take("="); return p.Name() }
	for !p.Empty() {
		switch start := p; {
		case p.Take("comment"):
			table.Comment = setting()
		case p.Take("engine"):
			table.Engine = setting()
		case p.Take("charset"), p.Take("character", "set"):
			table.Charset = setting()
		case p.Take("collate"):
			table.Collation = setting()
		case p.Take("without", "rowid"):
			table.WithoutRowID = true
		case p.Take("strict"):
			table.Strict = true
		case p.Take("with", "system", "versioning"):
			table.Notes = append(table.Notes, "the system versioning")
		case p.Starts("partition"):
			p.Until(func(rest sqltext.Phrase) bool { return rest.Starts("(", "partition") })
			table.Partitioning, table.Notes = start.Before(p).String(), append(table.Notes, "the partitioning")
			return table
		case p.Take("default"), p.Take(","):
		case p.Take("auto_increment"), p.Take("tablespace"): // how far it has counted, and where it lies
			setting()
		default:
			if p.Next(); p.Take("=") {
				p.Next()
				table.Notes = append(table.Notes, "the option "+start.Before(p).String())
			}
		}
	}
	return table
}

func (b *Builder) createType(p sqltext.Phrase) {
	enum := &Enum{Name: b.Name(p.QualifiedName())}
	if !p.Take("as", "enum") || slices.ContainsFunc(b.Enums, func(other *Enum) bool { return other.Name == enum.Name }) {
		return
	}
	for _, label := range p.Group().Split(",") {
		enum.Labels = append(enum.Labels, label.Name())
	}
	b.Enums = append(b.Enums, enum)
}

func (b *Builder) comment(p sqltext.Phrase) *Table {
	onColumn, column := p.Next().Starts("column"), ""
	path := p.Until(func(rest sqltext.Phrase) bool { return rest.Starts("is") })
	if last := len(path.Tokens) - 2; onColumn && last > 0 {
		column = (&sqltext.Phrase{Dialect: b.Dialect, Tokens: path.Tokens[last+1:]}).Name()
		path.Tokens = path.Tokens[:last]
	}
	table := b.Table(b.Name(path.QualifiedName()))
	if table == nil || !p.Take("is") {
		return nil
	}
	if !onColumn {
		table.Comment = p.Name()
	} else if target := b.Column(table, column); target != nil {
		target.Comment = p.Name()
	}
	return table
}

// element reads one item of a table's definition.
func (b *Builder) element(table *Table, p sqltext.Phrase) {
	if b.MariaDB && p.Starts("period", "for") {
		table.Notes = append(table.Notes, "the "+p.String())
		return
	}
	if p.Empty() || !b.startsConstraint(p) {
		b.column(table, p)
		return
	}
	for !p.Empty() { // SQLite needs no comma between two constraints
		name := ""
		if p.Take("constraint") && !b.startsConstraint(p) {
			name = p.Name()
		}
		start := p
		p.Next()
		p.Until(func(rest sqltext.Phrase) bool { return b.Dialect == dialect.SQLite && b.startsConstraint(rest) })
		b.constraint(table, name, start.Before(p))
	}
}

func (b *Builder) startsConstraint(p sqltext.Phrase) bool {
	return startsAny(p, "constraint", "primary", "unique", "check", "foreign") ||
		b.Dialect == dialect.MySQL && startsAny(p, "index", "key", "fulltext", "spatial") || p.Starts("vector", "key") ||
		b.Dialect == dialect.PostgreSQL && p.Starts("exclude", "using")
}

func startsAny(p sqltext.Phrase, words ...string) bool {
	return slices.ContainsFunc(words, p.Peek().Is)
}

func (b *Builder) constraint(table *Table, name string, p sqltext.Phrase) {
	switch {
	case p.Take("check"):
		table.Checks = append(table.Checks, readCheck(name, &p))
	case p.Take("foreign", "key"):
		columns, period := names(p.Group())
		p.Take("references")
		key := b.reference(name, columns, &p)
		key.Period, table.ForeignKeys = period, append(table.ForeignKeys, key)
	case p.Take("primary", "key"):
		table.PrimaryKey = &Index{Name: name, Unique: true, Constraint: true}
		list := p.Group()
		serial := list.TakeLast("autoincrement")
		table.PrimaryKey.Keys, table.PrimaryKey.Options = keys(list), p.String()
		if column := b.Column(table, strings.Join(table.PrimaryKey.Columns(), ",")); serial && column != nil {
			column.Serial = true
		}
	default:
		index := &Index{Name: name, Exclusion: p.Take("exclude")}
		index.readClass(&p)
		index.Constraint = index.Unique
		if p.Take("nulls", "not", "distinct") {
			index.Options = NullsNotDistinct
		}
		if !p.Starts("(") && !p.Starts("using") {
			index.Name = p.Name()
		}
		index.readKeys(p)
		table.Indexes = append(table.Indexes, index)
	}
}

// names reads the columns of a foreign key.
func names(list sqltext.Phrase) (all []string, period bool) {
	for _, item := range list.Split(",") {
		period = len(item.Tokens) > 1 && item.Take("period")
		all = append(all, item.Name())
	}
	return all, period
}

// takeOff reads a clause that puts a constraint out of force.
func takeOff(p *sqltext.Phrase, off *string) bool {
	start := *p
	found := p.Take("not", "valid") || p.Take("not", "enforced")
	if found && *off == "" {
		*off = strings.ToUpper(start.Before(*p).String())
	}
	return found
}

// readCheck reads what follows CHECK.
func readCheck(name string, p *sqltext.Phrase) *Check {
	check := &Check{Name: name, SQL: p.Group().Unwrapped().String()}
	if p.Take("no", "inherit") {
		check.Options = "NO INHERIT"
	}
	takeOff(p, &check.Off)
	return check
}

// reference reads what follows REFERENCES.
func (b *Builder) reference(name string, columns []string, p *sqltext.Phrase) *ForeignKey {
	key := &ForeignKey{Name: name, Columns: columns, Target: b.Name(p.QualifiedName())}
	key.TargetColumns, _ = names(p.Group())
	action := func() string {
		start := *p
		if p.Next().Starts("set") || start.Starts("no") {
			p.Next()
		}
		action := b.Action(start.Before(*p).String())
		if p.Starts("(") { // PostgreSQL's SET NULL of only some columns
			action += " " + p.Next().String()
		}
		return action
	}
	for {
		switch {
		case p.Take("on", "delete"):
			key.OnDelete = action()
		case p.Take("on", "update"):
			key.OnUpdate = action()
		case p.Take("match"):
			key.Match = strings.TrimSuffix(strings.ToUpper(p.Name()), "SIMPLE")
		case p.Take("not", "deferrable"):
			p.Take("initially", "deferred") // which SQLite takes, and ignores
		case p.Take("initially", "immediate"), takeOff(p, &key.Off):
		case p.Take("deferrable"):
			key.Deferral = "DEFERRABLE"
		case p.Take("initially", "deferred"):
			key.Deferral = "DEFERRABLE INITIALLY DEFERRED"
		default:
			return key
		}
	}
}
