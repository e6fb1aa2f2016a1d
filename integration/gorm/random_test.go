package gorm

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// A goType is a field's type with the options that suit it.
type goType struct {
	name    string
	options []string
}

var (
	textOptions = []string{"size:40", "size:300", "size:70000", "type:varchar(30)",
		"type:text", "default:none", "default:'it''s'", "default:''", "default:null"}
	numberOptions = []string{"size:8", "size:16", "size:24", "size:32", "default:7",
		"default:0", "default:0x10", "type:int", "type:smallint", "autoIncrement:false"}
	timeOptions = []string{"precision:6", "precision:0", "autoCreateTime", "default:2024-02-03 04:05:06", "default:CURRENT_TIMESTAMP", "type:date"}
	columnTypes = []goType{
		{"string", textOptions}, {"string", textOptions}, {"*string", textOptions}, {"sql.NullString", textOptions}, {"Label", textOptions},
		{"int", numberOptions}, {"uint", numberOptions}, {"int8", numberOptions}, {"uint16", numberOptions}, {"*int32", numberOptions},
		{"uint32", numberOptions}, {"sql.NullInt64", numberOptions}, {"sql.Null[int16]", numberOptions}, {"time.Duration", numberOptions},
		{"bool", []string{"default:false"}}, {"*bool", []string{"default:true", "default:0"}}, {"sql.NullBool", []string{"default:true"}},
		{"float64", []string{"precision:10", "precision:10;scale:2", "default:1.5", "type:decimal(8,3)"}}, {"float32", []string{"default:0.1"}},
		{"time.Time", timeOptions}, {"*time.Time", timeOptions}, {"sql.NullTime", timeOptions}, {"gorm.DeletedAt", nil},
		{"[]byte", []string{"size:16", "size:100000"}}, {"datatypes.JSON", nil}, {"datatypes.Date", nil}, {"datatypes.Time", nil},
		{"datatypes.JSONSlice[string]", nil}, {"uuid.UUID", []string{"type:char(36)", "size:36"}}, {"decimal.Decimal", []string{"type:decimal(12,4)"}},
	}
	keyTypes = []string{"uint", "uint", "uint", "int64", "int32", "string", "uuid.UUID"}

	anyOptions = []string{
		"not null", "not null", "unique", "index", "index", "uniqueIndex", "index:%s_shared", "uniqueIndex:%s_pair,priority:3", "index:,sort:desc",
		"index:,composite:both", "comment:it's a note", "->", "<-:create", "-:migration", "-", "column:renamed", "check:1 > 0",
	}
	wrongOptions = []string{"default:oops", "primaryKey", "autoIncrement", "serializer:jsn",
		"embedded", "index:,length:10", "index:,type:btree", "index:,where:1 > 0"}

	structNames = []string{"Person", "OrderLine", "HTTPLog", "Category", "Status", "AnExceedinglyLongNameThatMakesGeneratedNamesTooLong", "Sheep"}
	fieldNames  = []string{"Name", "Code", "URLPath", "Total2", "UserUUID", "Note", "CreatedAt", "X", "Is_Odd", "Rank"}
	roleNames   = []string{"Owner", "Parent", "Items", "Main", "Links", "Extra"}
)

type randomStruct struct {
	name, keyName, keyType string
	names, lines           []string
}

type generator struct {
	*rand.Rand
	sloppy  bool // it makes mistakes
	structs []*randomStruct
}

func pick[T any](g *generator, from []T) T { return from[g.IntN(len(from))] }

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func (g *generator) slips() bool { return g.sloppy && g.oneIn(6) }

func (s *randomStruct) add(name, fieldType string, options ...string) {
	if slices.Contains(s.names, name) {
		return
	}
	line := strings.TrimPrefix(name+" "+fieldType, fieldType+" ")
	if options = slices.DeleteFunc(options, func(o string) bool { return o == "" }); len(options) > 0 {
		line += " `gorm:\"" + strings.Join(options, ";") + "\"`"
	}
	s.names, s.lines = append(s.names, name), append(s.lines, line)
}

// randomPackage returns a package of a few related models. One in three has mistakes.
func randomPackage(seed uint64) string {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), sloppy: seed%3 == 0}
	part := &randomStruct{name: "Part"}
	g.addColumns(part, 2)
	for _, i := range g.Perm(len(structNames))[:2+g.IntN(3)] {
		s := &randomStruct{name: structNames[i]}
		g.addKey(s)
		g.addColumns(s, 1+g.IntN(4))
		if g.oneIn(4) {
			s.add("Inner", pick(g, []string{"Part", "*Part"}), "embedded", "embeddedPrefix:inner_")
		}
		if g.oneIn(6) {
			s.add("Part", "Part")
		}
		g.structs = append(g.structs, s)
	}
	for range 1 + g.IntN(4) {
		g.addRelation(pick(g, g.structs), pick(g, g.structs))
	}
	embedsPart := slices.ContainsFunc(g.structs, func(s *randomStruct) bool {
		return slices.Contains(s.names, "Inner") || slices.Contains(s.names, "Part")
	})
	var text, arguments strings.Builder
	text.WriteString(randomPrelude)
	for _, s := range append([]*randomStruct{part}, g.structs...) {
		if s == part && !embedsPart {
			continue
		}
		fmt.Fprintf(&text, "\ntype %s struct {\n\t%s\n}\n", s.name, strings.Join(s.lines, "\n\t"))
		if s == part {
			continue
		}
		if fmt.Fprintf(&arguments, "&%s{}, ", s.name); g.oneIn(5) {
			fmt.Fprintf(&text, "\nfunc (%s) TableName() string { return \"t_%s\" }\n", s.name, strings.ToLower(s.name))
		}
	}
	config := pick(g, []string{"", "", "", "DisableForeignKeyConstraintWhenMigrating: true", "IgnoreRelationshipsWhenMigrating: true",
		"NamingStrategy: schema.NamingStrategy{SingularTable: true}", `NamingStrategy: schema.NamingStrategy{TablePrefix: "app_", NoLowerCase: true}`})
	fmt.Fprintf(&text, "\nfunc Config() *gorm.Config { return &gorm.Config{%s} }\n", config)
	fmt.Fprintf(&text, "\nfunc Migrate(db *gorm.DB) error { return db.AutoMigrate(%s) }\n", &arguments)
	return text.String()
}

const randomPrelude = `package models

import (
	"database/sql"
	"time"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"
	"gorm.io/datatypes"
	"gorm.io/gorm"
	"gorm.io/gorm/schema"
)

var _ = []any{sql.ErrNoRows, time.UTC, uuid.Nil, decimal.Zero, datatypes.JSON{}, schema.Bool}

type Label string
`

func (g *generator) addKey(s *randomStruct) {
	s.keyName, s.keyType = "ID", pick(g, keyTypes)
	size := ""
	if s.keyType == "string" && g.oneIn(2) {
		size = pick(g, []string{"size:20", "type:varchar(26)"})
	}
	switch g.IntN(8) {
	case 0, 1:
		s.keyType = "uint"
		s.add("gorm.Model", "gorm.Model")
	case 2:
		s.keyName = "Number"
		s.add(s.keyName, s.keyType, pick(g, []string{"primaryKey", "primary_key", "column:no;primaryKey;comment:key"}), size)
	case 3:
		s.add("ID", s.keyType, "primaryKey", "autoIncrement:false", size)
		if g.sloppy {
			s.add("Tenant", "int", "primaryKey")
		}
	default:
		if !g.slips() {
			s.add("ID", s.keyType, pick(g, []string{"", "primaryKey", "not null"}), size)
		}
	}
}

func (g *generator) addColumns(s *randomStruct, n int) {
	for range n {
		t := pick(g, columnTypes)
		var options []string
		if len(t.options) > 0 && g.oneIn(2) {
			options = append(options, pick(g, t.options))
		}
		for range g.IntN(3) * g.IntN(2) {
			options = append(options, strings.ReplaceAll(pick(g, anyOptions), "%s", strings.ToLower(s.name)))
		}
		if g.slips() && g.oneIn(2) {
			options = append(options, pick(g, wrongOptions))
		}
		if g.oneIn(15) {
			t, options = goType{name: pick(g, []string{"[]string", "map[string]int"})}, []string{g.unlessSlip("serializer:json")}
		}
		s.add(pick(g, fieldNames), t.name, options...)
	}
}

func (g *generator) unlessSlip(text string) string {
	if g.slips() {
		return ""
	}
	return text
}

func (g *generator) addRelation(from, to *randomStruct) {
	role := pick(g, roleNames)
	if slices.Contains(from.names, role) {
		return
	}
	action := pick(g, []string{"", "", "", "constraint:OnDelete:CASCADE", "constraint:OnUpdate:CASCADE,OnDelete:SET NULL", "constraint:-", "-:migration"})
	addKey := func(holder, referred *randomStruct, name string) {
		if !g.slips() {
			holder.add(name, pick(g, []string{"", "*", "*"})+referred.keyType, pick(g, []string{"", "", "index", "size:32"}))
		}
	}
	switch many := pick(g, []string{"[]", "[]*", "*"}); g.IntN(8) {
	case 0, 1:
		addKey(from, to, role+"ID")
		from.add(role, "*"+to.name, action)
	case 2:
		addKey(from, to, role+"Ref")
		from.add(role, "*"+to.name, "foreignKey:"+role+"Ref", pick(g, []string{"", "references:" + to.keyName, "belongsTo"}), action)
	case 3:
		addKey(to, from, from.name+"ID")
		if from.add(role, many+to.name, action); g.oneIn(2) && from != to {
			to.add(from.name, "*"+from.name)
		}
	case 4:
		addKey(to, from, role+"Key")
		from.add(role, many+to.name, "foreignKey:"+pick(g, []string{role + "Key", strings.ToLower(role) + "_key"}), action)
	case 5:
		addKey(to, from, "HolderID")
		to.add("HolderType", "string")
		from.add(role, many+to.name, "polymorphic:Holder", pick(g, []string{"", "polymorphicValue:" + role}))
	default:
		from.add(role, "[]"+to.name, "many2many:"+
			pick(g, []string{"join_" + strings.ToLower(role), "Join" + role})+fmt.Sprint(slices.Index(g.structs, from)),
			pick(g, []string{"", "", "joinForeignKey:left_id;joinReferences:RightID", "references:" + to.keyName}), action)
	}
}
