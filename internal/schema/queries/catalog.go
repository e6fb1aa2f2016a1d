package queries

import (
	"slices"
	"strings"
	"sync"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/sqlnames"
)

// A Catalog knows the tables of a workspace by name: what their models say, and what SQL does to them.
type Catalog struct {
	tables  []*schema.Table
	byName  map[string][]int // the positions of tables, by their names in lower case
	scripts []*program.Script
	added   []sqlnames.Definition

	defined func() map[string]*Defined
	columns func() map[string]bool
}

// Defined is what SQL, or a call that stands for SQL, does to a table.
type Defined struct {
	Words   map[string]bool // in lower case: the names that its columns may have
	Created bool
	Unique  bool // it may have keys that its model lacks
	Open    bool // it may have any column
}

// NewCatalog returns the catalog of a schema. It shares what it can with an earlier one, which may be nil.
func NewCatalog(prog *program.Program, s *schema.Schema, earlier *Catalog) *Catalog {
	c := &Catalog{tables: s.Tables, scripts: prog.Scripts}
	c.defined, c.columns = sync.OnceValue(c.define), sync.OnceValue(c.allColumns)
	if earlier != nil && slices.EqualFunc(earlier.tables, c.tables, func(a, b *schema.Table) bool { return a == b || a.Name == b.Name }) {
		c.byName = earlier.byName
		return c
	}
	c.byName = make(map[string][]int, len(s.Tables))
	for i, table := range s.Tables {
		name := strings.ToLower(table.Name)
		c.byName[name] = append(c.byName[name], i)
	}
	return c
}

func (c *Catalog) named(name string) (tables []*schema.Table) {
	for _, i := range c.byName[strings.ToLower(name)] {
		tables = append(tables, c.tables[i])
	}
	return tables
}

// Add records a statement that calls make. It must come before any call of Defined.
func (c *Catalog) Add(d sqlnames.Definition) { c.added = append(c.added, d) }

// Table returns today's table of a name, or nil. Of several, it prefers one of the package that asks.
func (c *Catalog) Table(schemaName, name, from string) *schema.Table {
	var found *schema.Table
	for _, table := range c.named(name) {
		own := table.Model.Package() == from
		if table.NameGuessed || table.Test && !own || !sameSchema(schemaName, table.Schema) {
			continue
		}
		if found == nil || found.Frozen && !table.Frozen || own && !table.Frozen && found.Model.Package() != from {
			found = table
		}
	}
	return found
}

func sameSchema(written, declared string) bool {
	return written == "" || strings.EqualFold(written, declared) || declared == "" && Has([]string{"public", "main", "dbo"}, written)
}

// Namesakes returns every struct's reading of a table, its own included.
func (c *Catalog) Namesakes(table *schema.Table) []*schema.Table {
	if table.NameGuessed {
		return []*schema.Table{table}
	}
	return c.named(table.Name)
}

// Defined returns what SQL does to a table; it is never nil.
func (c *Catalog) Defined(table *schema.Table) *Defined {
	if d := c.defined()[strings.ToLower(table.Name)]; d != nil {
		return d
	}
	return &Defined{}
}

// MayHave reports whether a table may have a column that its model lacks, since another struct or SQL names it.
func (c *Catalog) MayHave(table *schema.Table, name string) bool {
	lower := strings.ToLower(name)
	unnamed := c.defined()[""]
	return c.Defined(table).Words[lower] || unnamed != nil && unnamed.Words[lower] ||
		slices.ContainsFunc(c.Namesakes(table), func(other *schema.Table) bool { return Column(other, name) != nil })
}

// KnowsColumn reports whether any table has a column of some name.
func (c *Catalog) KnowsColumn(name string) bool { return c.columns()[strings.ToLower(name)] }

func (c *Catalog) allColumns() map[string]bool {
	all := map[string]bool{}
	for _, table := range c.tables {
		for _, column := range table.Columns {
			all[strings.ToLower(column.Name)] = true
		}
	}
	for _, d := range c.defined() {
		for word := range d.Words {
			all[word] = true
		}
	}
	return all
}

func (c *Catalog) define() map[string]*Defined {
	all := slices.Clone(c.added)
	for _, script := range c.scripts {
		all = append(all, script.Definitions()...)
	}
	renamed := map[string][]string{}
	for _, d := range all {
		if d.Becomes != "" && d.Table != "" {
			renamed[d.Table] = append(renamed[d.Table], d.Becomes)
		}
	}
	tables := map[string]*Defined{}
	for _, d := range all {
		for _, name := range append([]string{d.Table}, renamed[d.Table]...) {
			if tables[name] == nil {
				tables[name] = &Defined{Words: map[string]bool{}}
			}
			tables[name].add(d)
		}
	}
	return tables
}

func (t *Defined) add(d sqlnames.Definition) {
	t.Created, t.Unique, t.Open = t.Created || d.Creates, t.Unique || d.Unique, t.Open || d.Open
	for _, word := range d.Words {
		t.Words[word] = true
	}
}

// MayHaveKeys reports whether SQL may give a table a unique index that its model lacks.
func (c *Catalog) MayHaveKeys(table *schema.Table) bool {
	unnamed := c.defined()[""]
	return c.Defined(table).Unique || unnamed != nil && unnamed.Unique
}
