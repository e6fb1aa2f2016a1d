package bun

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

const randomPrelude = `package models

import (
	"database/sql"
	"database/sql/driver"
	"encoding/json"
	"net"
	"net/netip"
	"time"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"
	"github.com/uptrace/bun"
)

type (
	Level   int16
	Word    string
	Octet   uint8
	Digest  []byte
	Words   []string
	Instant time.Time
	Moment  = time.Time
	Point   struct{ X, Y float64 }
	Money   struct{ Cents int64 }
	Box[T any] struct{ Value T }
)

func (m Money) Value() (driver.Value, error) { return m.Cents, nil }

var _ = []any{sql.ErrNoRows, json.Valid, net.IPv4, netip.AddrFrom4, uuid.Nil, decimal.Zero, bun.Version}
`

var (
	randomTypes = strings.Fields(`bool int int8 int16 int32 int64 uint uint8 uint16 uint32 uint64 float32 float64
		string string string int64 int64 []byte [16]byte [3]int []string []int64 []*int32 [][]byte []Point []Octet []time.Time []net.IP
		[]sql.NullString []uuid.UUID map[string]string map[string]any any time.Time time.Duration Moment Instant
		sql.NullString sql.NullInt64 sql.NullInt32 sql.NullBool sql.NullFloat64 sql.NullTime sql.Null[int64] bun.NullTime
		json.RawMessage net.IP net.IPNet netip.Addr uuid.UUID decimal.Decimal Level Word Digest Words Point Money Box[int]`)
	randomFields = strings.Fields(`Name Title URL HTTPStatus UserIDs PlanA X1 Area51Code CreatedAt Kind Note Size Rank Body
		Is2FA Snake_Case ÉTÉ Zip OAuthToken A`)
	randomModels = strings.Fields(`Person Child Status Category Box2 Sheep Index Quiz Datum HTTPLog Ox Mouse Bus Analysis
		News Half Equipment UserV2 Alias Tomato`)
	randomOptions = []string{
		"notnull", "notnull", "nullzero", "unique", "unique:one", "unique:two", `unique:\"one,two\"`, "unique:one,unique:two",
		"default:0", "default:'x'", "default:coalesce(1,2)", `default:\"'a,b'\"`, "type:text", "type:varchar", "type:VARCHAR",
		"type:varchar(10)", "type:numeric(12,2)", "type:json", "type:JSONB", "type:BIGINT", "type:bigint", "type:INTEGER",
		"type:int PRIMARY KEY", "array", "hstore", "composite:pair", "msgpack", "json_use_number", "skipupdate",
		"autoincrement", "identity", "scanonly",
	}
	randomActions = []string{"", "", ",on_delete:CASCADE", ",on_delete:set null", ",on_update:RESTRICT,on_delete:cascade"}
)

// A generator writes one package of random models.
type generator struct {
	*rand.Rand
	faulty bool // relations may be wrong
	text   strings.Builder
	serial int
}

func (g *generator) pick(choices []string) string { return choices[g.IntN(len(choices))] }

func (g *generator) chance(percent int) bool { return g.IntN(100) < percent }

// either returns right, or now and then one of the mistakes.
func (g *generator) either(right string, mistakes ...string) string {
	if g.faulty && g.chance(12) {
		return g.pick(mistakes)
	}
	return right
}

func field(name, goType, tag string) string {
	if tag != "" {
		tag = " `bun:\"" + tag + "\"`"
	}
	return "\t" + name + " " + goType + tag + "\n"
}

// columns returns some fields whose names differ.
func (g *generator) columns() string {
	var text string
	for _, i := range g.Perm(len(randomFields))[:1+g.IntN(5)] {
		goType, tag := g.pick(randomTypes), ""
		if g.chance(25) {
			goType = "*" + goType
		}
		switch g.serial++; g.IntN(12) {
		case 0:
			tag = fmt.Sprint("Named", g.serial)
		case 1:
			tag = fmt.Sprint("column:named_", g.serial)
		case 3:
			tag = g.either("", "note", "alt:title", "kind,alt:size")
		case 2:
			text += field(randomFields[i], goType, "-")
			continue
		}
		for range g.IntN(4) {
			// On some pointers these two make Bun's PostgreSQL dialect panic.
			if option := g.pick(randomOptions); goType[0] != '*' || option != "array" && option != "hstore" {
				tag += "," + option
			}
		}
		text += field(randomFields[i], goType, tag)
	}
	return text
}

// embeds returns fields that embed some of the first mixins.
func (g *generator) embeds(mixins int) string {
	var text string
	for i := range mixins {
		mixin := g.pick([]string{"", "", "*"}) + fmt.Sprint("Mixin", i)
		switch g.IntN(7) {
		case 0, 1:
			text += "\t" + mixin + "\n"
		case 2:
			text += field(fmt.Sprint("Part", i), mixin, fmt.Sprintf("embed:p%d_", i))
		}
	}
	return text
}

func (g *generator) declare(name string, parts ...string) {
	g.Shuffle(len(parts), func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
	fmt.Fprintf(&g.text, "\ntype %s struct {\n%s}\n", name, strings.Join(parts, ""))
}

// randomPackage returns the source of some related models.
func randomPackage(seed uint64, faulty bool) string {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), faulty: faulty}
	g.text.WriteString(randomPrelude)
	const mixins, count = 3, 6
	for i := range mixins {
		g.declare(fmt.Sprint("Mixin", i), g.columns(), g.embeds(i))
	}
	names, parts := make([]string, count), make([][]string, count)
	for i, pick := range g.Perm(len(randomModels))[:count] {
		names[i] = randomModels[pick]
		table := g.pick([]string{"", "", fmt.Sprint("t", i), fmt.Sprintf("table:t%d,alias:a", i), fmt.Sprint("table:app.t", i)})
		key := g.pick([]string{",pk", ",pk,autoincrement", "id,pk,identity", ",pk,autoincrement,type:BIGINT", ",pk,unique"})
		parts[i] = []string{field("", "bun.BaseModel", table), field("ID", "int64", g.either(key, ",notnull")), g.columns(), g.embeds(mixins)}
		if g.chance(15) {
			parts[i] = append(parts[i], field("Region", "string", ",pk"))
		}
	}
	for n := range count + 2 {
		from, to := g.IntN(count), g.IntN(count)
		if g.chance(20) {
			parts[from] = append(parts[from], g.manyToMany(n, names[from], names[to]))
		} else {
			own, other := g.relation(n, names[to])
			parts[from] = append(parts[from], own)
			parts[to] = append(parts[to], other)
		}
	}
	for i, name := range names {
		g.declare(name, parts[i]...)
	}
	g.declare("Wider", field("", names[0], ",extend"), field("Extra", "int", ",scanonly"))
	return g.text.String()
}

// relation returns a relation's fields in its owner and in its target.
func (g *generator) relation(n int, target string) (own, other string) {
	name, key, column := fmt.Sprint("Link", n), fmt.Sprintf("Link%dID", n), fmt.Sprintf("link%d_id", n)
	keyField := g.either(field(key, g.pick([]string{"int64", "*int64"}), column+g.pick([]string{"", ",notnull", ",nullzero"})), "")
	switch g.IntN(4) {
	case 0, 1:
		join := g.either(",join:"+column+"=id", "", ",join:id="+column, ",join:"+key+"=ID", ",join:"+column)
		tag := g.either(g.pick([]string{"rel:belongs-to", "rel:belongs-to", "rel:has-one"}), "rel:belongs_to", "rel:has-many") + join
		if strings.HasPrefix(tag, "rel:belongs-to") {
			tag += g.either(g.pick(randomActions), ",on_delete:CASCADE,on_delete:RESTRICT")
		}
		return keyField + field(name, g.either("*"+target, "[]"+target, "int64", "**"+target), tag), ""
	case 2:
		return field(name, "*"+target, "rel:has-one"+g.either(",join:id="+column, "", ",join:id="+column+",join:type=kind,polymorphic")), keyField
	}
	tag := "rel:has-many" + g.either(",join:id="+column, "", ",join:"+column+"=id")
	if g.chance(30) {
		tag += g.either(fmt.Sprintf(",join:type=link%d_type", n), "") + g.either(",polymorphic", "")
		keyField += field(name+"Type", "string", fmt.Sprintf("link%d_type", n))
	}
	return field(name, g.either(g.pick([]string{"[]", "[]*"})+target, "*"+target, "[]string", "map[int]"+target), tag), keyField
}

// manyToMany declares a junction and returns the owner's field.
func (g *generator) manyToMany(n int, owner, target string) string {
	table, key := fmt.Sprint("junction_", n), g.pick([]string{",pk", ",pk", ""})
	g.declare(fmt.Sprint("Junction", n), field("", "bun.BaseModel", "table:"+table),
		field("LeftID", "int64", key), field("Left", "*"+owner, "rel:belongs-to,join:left_id=id"+g.pick(randomActions)),
		field("RightID", "int64", key), field("Right", "*"+target, "rel:belongs-to,join:"+g.either("right_id=id", "rite_id=id")))
	tag := "m2m:" + g.either(table, table+"s") + g.either(",join:Left=Right", "", ",join:left_id=right_id", ",join:LeftID=RightID")
	return field(fmt.Sprint("Many", n), g.either("[]"+target, "*"+target), tag)
}
