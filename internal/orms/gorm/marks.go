package gorm

import (
	"go/types"
	"reflect"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
)

const gormPath = "gorm.io/gorm"

// marks are the signs that a struct was written for GORM.
type marks struct {
	tagged, defines, based bool
	inherits               bool // it embeds a struct that is tagged or based
	named, borrows         bool
	foreign                bool // it has another ORM's tags
}

// otherKeys are the tags of other ORMs, some of which call TableName too.
var otherKeys = []string{"orm", "bun", "xorm", "pg", "boil", "db", "meddler", "bson", "dynamo", "dynamodbav", "spanner", "ch", "reform"}

// scanOptions are all that a struct needs in order to receive a query's rows.
var scanOptions = []string{"COLUMN", "-", "->", "<-", "EMBEDDED", "EMBEDDEDPREFIX", "SERIALIZER"}

func definesTable(s setting) bool {
	return !slices.Contains(scanOptions, s.key) && (Grammar.Find(s.key, onAnyField) != nil || findOldOption(s.key) != nil)
}

type marksKey struct{ name *types.TypeName }

func marksOf(prog *program.Program, decl *program.TypeDecl) marks {
	return program.MemoOf(prog, decl.Object, marksKey{decl.Object}, func() marks {
		t := decl.Object.Type()
		m := readMarks(t.Underlying().(*types.Struct), map[*types.Struct]bool{})
		if !decl.Body.Valid() { // type Raw User
			m = marks{foreign: m.foreign}
		}
		if declaring := tableNameMethod(t); declaring != nil {
			m.named = declares(t, declaring)
			m.borrows = !m.named
		}
		if decl.IsGeneric() {
			m.named, m.borrows = false, true // only an instance can be stored
		}
		return m
	})
}

func readMarks(fields *types.Struct, seen map[*types.Struct]bool) (m marks) {
	seen[fields] = true
	for i := range fields.NumFields() {
		variable, literal := fields.Field(i), reflect.StructTag(fields.Tag(i))
		if strings.Contains(string(literal), "gorm:") {
			m.tagged, m.defines = true, m.defines || slices.ContainsFunc(plainSettings(literal.Get("gorm")), definesTable)
		}
		m.foreign = m.foreign || literal != "" && slices.ContainsFunc(otherKeys, func(key string) bool { return literal.Get(key) != "" })
		if !variable.Embedded() {
			continue
		}
		t := program.Indirect(variable.Type())
		inner, ok := t.Underlying().(*types.Struct)
		switch {
		case program.Is(t, gormPath, "Model"):
			m.based = true
		case program.Is(t, "github.com/uptrace/bun/schema", "BaseModel"), program.Is(t, "github.com/ormls/ormls/orm", "Base"):
			m.foreign = true
		case ok && !seen[inner] && len(seen) < maxDepth:
			within := readMarks(inner, seen)
			m.inherits, m.foreign = m.inherits || within.written(), m.foreign || within.foreign
		}
	}
	return m
}

// written reports whether the struct's fields show that it is GORM's.
func (m marks) written() bool { return m.tagged || m.based || m.inherits }
