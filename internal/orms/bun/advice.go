package bun

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/ormls/ormls/internal/schema/tag"
)

// An equivalent is how Bun says what another library's option says.
type equivalent struct {
	option string // %s stands for the value; empty when Bun has no such option
	remark string
}

const (
	noIndexes  = "Bun's tags declare no indexes; use NewCreateIndex"
	keysByJoin = "declare a relation with rel: and name its columns with join:own=other"
	stampTimes = "use default:current_timestamp, or set the field in a BeforeAppendModel hook"
)

// equivalents holds the options of go-pg, GORM and Bun's first releases, by folded name.
var equivalents = map[string]equivalent{
	"primarykey": {option: "pk"}, "primary": {option: "pk"},
	"autoincr": {option: "autoincrement"}, "serial": {option: "autoincrement"},
	"nonull": {option: "notnull"}, "nonnull": {option: "notnull"},
	"omitempty": {option: "nullzero"}, "omitzero": {option: "nullzero"},
	"uniqueindex": {option: "unique:%s"},
	"many2many":   {option: "m2m:%s"}, "manytomany": {option: "m2m:%s"},
	"belongsto": {option: "rel:belongs-to"}, "hasone": {option: "rel:has-one"}, "hasmany": {option: "rel:has-many"},
	"relation": {option: "rel:%s"},
	"embedded": {option: "embed:%s"}, "embeddedprefix": {option: "embed:%s"}, "prefix": {option: "embed:%s"},
	"name": {option: "column:%s"}, "tablename": {option: "table:%s"}, "extends": {option: "extend"},
	"size": {option: "type:varchar(%s)"}, "length": {option: "type:varchar(%s)"},

	"index": {remark: noIndexes},
	"fk":    {remark: keysByJoin}, "joinfk": {remark: keysByJoin}, "foreignkey": {remark: keysByJoin}, "references": {remark: keysByJoin},
	"constraint":     {remark: "use on_delete: and on_update: on a belongs-to relation"},
	"usezero":        {remark: "zero values are stored as they are unless the field is nullzero"},
	"allowzero":      {remark: "zero values are stored as they are unless the field is nullzero"},
	"null":           {remark: "a column is nullable unless it is notnull; use nullzero or a pointer to write NULL"},
	"nullable":       {remark: "a column is nullable unless it is notnull; use nullzero or a pointer to write NULL"},
	"autocreatetime": {remark: stampTimes}, "autoupdatetime": {remark: stampTimes},
	"readonly":              {remark: "use scanonly for a field with no column, or skipupdate"},
	"serializer":            {remark: "structs, maps and slices are stored as JSON by themselves"},
	"check":                 {remark: "add the constraint with ColumnExpr or in a migration"},
	"comment":               {remark: "add the comment in a migration"},
	"schema":                {remark: "write table:schema.name"},
	"partitionby":           {remark: "call PartitionBy on the CreateTable query"},
	"tablespace":            {remark: "call TableSpace on the CreateTable query"},
	"discardunknowncolumns": {remark: "pass bun.WithDiscardUnknownColumns to NewDB"},
	"-":                     {remark: `a field is left out only when the whole tag is "-"`},
}

// folded makes the spellings of one option equal.
func folded(key string) string {
	if key == "-" {
		return key
	}
	return strings.Map(func(r rune) rune {
		if r == '_' || r == '-' || r == ' ' {
			return -1
		}
		return unicode.ToLower(r)
	}, key)
}

var (
	// typeOnlyWords are SQL types that nobody calls a column.
	typeOnlyWords = []string{
		"bigint", "bigserial", "bytea", "citext", "integer", "jsonb", "longtext",
		"mediumtext", "nvarchar", "smallint", "timestamptz", "tinyint", "varchar",
	}
	// typeWords are SQL types that may be a column's name as well.
	typeWords = []string{
		"binary", "blob", "bool", "boolean", "char", "date", "datetime", "decimal", "double", "enum", "float",
		"inet", "int", "interval", "json", "numeric", "real", "text", "time", "timestamp", "uuid", "varbinary",
	}
)

// looksLikeType reports whether a word is an SQL type, and whether it can be nothing else.
func looksLikeType(word string) (may, must bool) {
	lower := strings.ToLower(word)
	base, _, _ := strings.Cut(strings.TrimSuffix(lower, "[]"), "(")
	only := slices.Contains(typeOnlyWords, base)
	may = only || slices.Contains(typeWords, base)
	return may, only || may && base != lower
}

func advise(option tag.Option) (tag.Advice, bool) {
	key, value := option.Key.S, ""
	if option.HasValue {
		value = ":" + quoteValue(option.Value.S)
	}
	trimmed := strings.TrimSpace(key)
	name, assigned, hasEquals := strings.Cut(trimmed, "=")
	isType, _ := looksLikeType(trimmed)
	other, foreign := equivalents[folded(trimmed)]
	advice := func(replacement string, safe bool, format string, args ...any) (tag.Advice, bool) {
		return tag.Advice{Message: fmt.Sprintf(format, args...), Replacement: replacement, Safe: safe}, true
	}
	switch {
	case trimmed != key && isOption(trimmed):
		return advice(trimmed+value, true, "Bun keeps the space in %q and so ignores the option; write %s", key, trimmed)
	case hasEquals && isOption(name):
		return advice(name+":"+assigned+value, true, "Bun ignores %q, as a value follows a colon; write %s:%s", key, name, assigned)
	case hasEquals && !option.HasValue && isIdentifier(name) && isIdentifier(assigned):
		return advice("join:"+trimmed, false,
			"Bun ignores %q, as the comma ends the option before it; if it is a pair of columns, write join:%s", key, trimmed)
	case foreign && other.option == "":
		return advice("", false, "Bun has no option %q and ignores it: %s", trimmed, other.remark)
	case foreign:
		replacement := other.spelled(option.Value.S)
		return advice(replacement, false, "Bun has no option %q and ignores it; write %s", trimmed, replacement)
	case isType && !option.HasValue:
		return advice("type:"+trimmed, false, "Bun ignores %q, as a type needs its option; write type:%s", key, trimmed)
	}
	return tag.Advice{}, false
}

// spelled returns the option with a value filled in.
func (e equivalent) spelled(value string) string {
	if value == "" && e.option == "unique:%s" {
		return "unique"
	}
	return strings.Replace(e.option, "%s", value, 1)
}

func isOption(key string) bool {
	return key == "inherit" || slices.ContainsFunc(specs, func(spec tag.Spec) bool { return spec.Name == key })
}

func isIdentifier(word string) bool {
	return word != "" && !strings.ContainsFunc(word, func(r rune) bool { return r < 0x80 && !isWordByte(byte(r)) })
}

func isWordByte(c byte) bool {
	return c == '_' || '0' <= c && c <= '9' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z'
}

// quoteValue spells a value so that Bun reads it whole.
func quoteValue(value string) string {
	if options, fault := split(tag.Plain("k:" + value)); fault == nil && len(options) == 1 && options[0].Value.S == value {
		return value
	}
	if strings.Contains(value, `"`) || strings.HasSuffix(value, `\`) {
		value = strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(value)
	}
	return `"` + value + `"`
}
