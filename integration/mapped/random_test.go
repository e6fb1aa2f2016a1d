package mapped_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ormls/ormls/internal/schema"
)

// A kind is a Go type with options, and the defaults that are tried on it.
type kind struct {
	goType, options string
	defaults        []string
}

var (
	integerDefaults = []string{"7", "-1", "1 + 2", "'many'", "99999999999", "true"}
	textDefaults    = []string{"'a'", "'it''s'", "''", "lower('A')", "'far too long for eight'", "unquoted"}

	kinds = []kind{
		{"int", "", integerDefaults},
		{"int16", "", integerDefaults},
		{"int64", "", integerDefaults},
		{"float64", "", []string{"1.5", "'x'"}},
		{"float64", "type:Numeric(6,2)", []string{"0.25", "123456"}},
		{"bool", "", []string{"true", "false", "1"}},
		{"string", "", textDefaults},
		{"string", "type:String(8)", textDefaults},
		{"string", "type:Text", textDefaults},
		{"string", "type:Enum('calm','stormy')", []string{"'calm'"}},
		{"[]byte", "", nil},
		{"time.Time", "", []string{"now()", "CURRENT_TIMESTAMP", "'2026-01-02'", "'soon'"}},
		{"time.Time", "type:Date", []string{"'2026-01-02'"}},
		{"Mood", "", []string{"'calm'", "'angry'"}},
		{"map[string]int", "type:JSON", []string{"'{}'"}},
	}
	// Some database lacks each of these.
	rareKinds = []kind{{"string", "type:String", nil}, {"map[string]int", "type:JSONB", nil}, {"string", "type:NVARCHAR(9)", nil}, {"string", "type:Text(9)", nil}}
	keyKinds  = []kind{kinds[0], kinds[0], kinds[0], kinds[2], kinds[6]}

	fieldNames = strings.Fields(`Order Group User Key Rank Select From Table Index Value Offset Window Type Name Size Left Check
		Default Desc Limit Range Row Body Position Level Note Total Start End When Case Column Grant Read Role Cast Both Only`)
)

// sampleValue returns the value that the nth row has in a field of a random hierarchy.
func sampleValue(field *schema.Field, n int) any {
	switch goType := strings.TrimPrefix(field.Type.String(), "*"); {
	case field == field.Model.Version:
		return 1
	case strings.HasPrefix(field.Name, "Link"):
		return nil
	case strings.HasSuffix(goType, "Mood"):
		return "calm"
	case goType == "string" && field.Columns[0].Name != "id":
		return fmt.Sprint("v", n)
	case goType == "string":
		return strconv.Itoa(n)
	case goType == "bool":
		return true
	case goType == "[]byte":
		return []byte{byte(n)}
	case goType == "time.Time":
		return time.Date(2026, time.January, n, 0, 0, 0, 0, time.UTC)
	case strings.HasPrefix(goType, "map"):
		return fmt.Sprintf(`{"n": %d}`, n)
	}
	return n
}

// A generator writes the source of one hierarchy. Its tables are named after the seed, so that one
// database can hold many hierarchies.
type generator struct {
	*rand.Rand
	seed   uint64
	text   strings.Builder
	key    kind
	unused []string // field names
	models []*generated
}

type generated struct {
	name, table string
	fields      []string // with the inherited ones, as a concrete child repeats them
	concrete    bool     // its children are concrete too
}

func randomHierarchy(seed uint64) string {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), seed: seed, unused: slices.Clone(fieldNames)}
	g.Shuffle(len(g.unused), func(i, j int) { g.unused[i], g.unused[j] = g.unused[j], g.unused[i] })
	g.key = pick(g, keyKinds)
	fmt.Fprintf(&g.text, `package models

import (
	"time"

	"github.com/ormls/ormls/orm"
)

var _ time.Time

type Seed%[1]dMood string

type Mood = Seed%[1]dMood

const Calm, Stormy Mood = "calm", "stormy"

type Base struct {
	orm.Base
	_ orm.TypeMap[string] "orm:\"type:String(30)\""
}
`, seed)
	g.root()
	for range 1 + g.IntN(5) {
		g.child(pick(g, g.models))
	}
	return g.text.String()
}

func pick[T any](g *generator, items []T) T { return items[g.IntN(len(items))] }

func (g *generator) percent(n int) bool { return g.IntN(100) < n }

// maybe returns an option some percent of the time.
func (g *generator) maybe(percent int, option string) string {
	if g.percent(percent) {
		return option
	}
	return ""
}

func tag(options ...string) string {
	return "`orm:\"" + strings.Join(slices.DeleteFunc(options, func(o string) bool { return o == "" }), ";") + "\"`"
}

func field(name, goType string, options ...string) string {
	return name + " orm.Mapped[" + goType + "] " + tag(options...)
}

func (g *generator) next() *generated {
	name := fmt.Sprint("M", len(g.models))
	table := fmt.Sprintf("%s_%d", strings.ToLower(name), g.seed) + g.maybe(10, "_Table") + g.maybe(3, strings.Repeat("_long", 10+g.IntN(3)))
	return &generated{name: name, table: table}
}

func (g *generator) declare(m *generated, parent string, options, fields []string) {
	fmt.Fprintf(&g.text, "\ntype %s struct {\n\t%s %s\n\t%s\n}\n", m.name, parent, tag(options...), strings.Join(fields, "\n\t"))
	g.models = append(g.models, m)
}

func (g *generator) root() {
	m := g.next()
	options := []string{"table:" + m.table, "polymorphic_identity:0", g.maybe(40, "with_polymorphic:*"), g.maybe(10, "sqlite_autoincrement")}
	m.fields = append([]string{field("ID", g.key.goType, g.maybe(98, "primary_key"))}, g.columns(false)...)
	if m.concrete = g.percent(25); m.concrete {
		if options = append(options, "concrete"); g.percent(40) {
			options = []string{"abstract_concrete"}
		}
	} else {
		options, m.fields = append(options, "polymorphic_on:Kind"), append(m.fields, field("Kind", pick(g, []string{"string", "int"})))
		if g.percent(30) {
			options, m.fields = append(options, "version_id_col:Version"), append(m.fields, field("Version", "int"))
		}
	}
	g.declare(m, "Base", options, m.fields)
}

func (g *generator) child(parent *generated) {
	m := g.next()
	options := []string{fmt.Sprint("polymorphic_identity:", len(g.models)), g.maybe(15, "with_polymorphic:*")}
	var fields []string
	switch {
	case parent.concrete, parent == g.models[0] && g.percent(15):
		m.concrete, m.fields = true, append(slices.Clone(parent.fields), g.columns(false)...)
		options, fields = append(options, "table:"+m.table, "concrete"), m.fields
	case g.percent(50):
		m.table, fields = parent.table, g.columns(true)
		if g.percent(15) {
			options[0] = "polymorphic_abstract"
		}
	default:
		key := g.key
		if g.percent(4) {
			key = pick(g, keyKinds)
		}
		id := field(pick(g, []string{"ID", "ID", m.name + "ID"}), key.goType, "primary_key",
			g.maybe(97, "foreign_key:"+parent.table+".id"), g.maybe(20, "on_delete:CASCADE"), g.maybe(2, "on_update:SET NULL"), "column:id")
		options, fields = append(options, "table:"+m.table), append(g.columns(false), id)
	}
	if g.percent(20) && !m.concrete {
		target := pick(g, g.models)
		if m.table != parent.table && g.percent(90) {
			options = append(options, fmt.Sprintf(`inherit_condition:%s.id = %s.id`, m.table, parent.table))
		}
		fields = append(fields, field("Link"+m.name, "*"+g.key.goType, "foreign_key:"+target.table+".id", g.maybe(30, "on_delete:SET NULL")),
			field("To"+m.name, "*"+target.name, "foreign_keys:Link"+m.name, "remote_side:ID", "lazy:"+pick(g, []string{"select", "joined", "selectin"})))
	}
	g.declare(m, parent.name, options, fields)
}

func (g *generator) columns(singleTable bool) []string {
	var fields []string
	for range g.IntN(4) {
		name, k := g.unused[0], pick(g, kinds)
		if !g.percent(2) { // else the next field has the same name
			g.unused = g.unused[1:]
		}
		if slices.ContainsFunc(fields, func(f string) bool { return strings.HasPrefix(f, name+" ") }) {
			continue
		}
		if g.percent(3) {
			k = pick(g, rareKinds)
		}
		if strings.Contains(k.options, "Enum") {
			k.goType = "Mood"
		}
		options := []string{k.options, g.maybe(15, "index"), g.maybe(10, "deferred"), g.maybe(10, "comment:'it''s 100%'")}
		if len(k.defaults) > 0 && g.percent(20) {
			options = append(options, "server_default:"+pick(g, k.defaults))
		} else if k.goType != "bool" && k.goType != "Mood" { // each row can have a value of its own
			options = append(options, g.maybe(10, "unique"))
		}
		if singleTable && g.percent(95) || g.percent(30) {
			k.goType = "*" + k.goType
		}
		fields = append(fields, field(name, k.goType, options...))
	}
	return fields
}
