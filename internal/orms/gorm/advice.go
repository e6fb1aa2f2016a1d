package gorm

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// An oldOption is one of GORM version 1.
type oldOption struct {
	key       string
	successor string // the option that does its job now
	otherwise string // what to do when there is none
}

var oldOptions = []oldOption{
	{key: "UNIQUE_INDEX", successor: "uniqueIndex"},
	{key: "AUTO_INCREMENT", successor: "autoIncrement"},
	{key: "EMBEDDED_PREFIX", successor: "embeddedPrefix"},
	{key: "POLYMORPHIC_VALUE", successor: "polymorphicValue"},
	{key: "ASSOCIATION_FOREIGNKEY", successor: "references"},
	{key: "ASSOCIATIONFOREIGNKEY", successor: "references"},
	{key: "JOINTABLE_FOREIGNKEY", successor: "joinForeignKey"},
	{key: "ASSOCIATION_JOINTABLE_FOREIGNKEY", successor: "joinReferences"},
	{key: "ASSOCIATION_AUTOCREATE", otherwise: "use Omit when saving, or <-:false"},
	{key: "ASSOCIATION_AUTOUPDATE", otherwise: "use Omit when saving, or <-:false"},
	{key: "ASSOCIATION_SAVE_REFERENCE", otherwise: "use Omit when saving, or <-:false"},
	{key: "SAVE_ASSOCIATIONS", otherwise: "use Omit when saving, or <-:false"},
	{key: "PRELOAD", otherwise: "call Preload in the query"},
}

func findOldOption(key string) *oldOption {
	if i := slices.IndexFunc(oldOptions, func(old oldOption) bool { return old.key == key }); i >= 0 {
		return &oldOptions[i]
	}
	return nil
}

// synonyms are what other ORMs and SQL call GORM's options.
var synonyms = [][2]string{
	{"PK", "primaryKey"}, {"PRIMARY", "primaryKey"}, {"PRIMARY KEY", "primaryKey"}, {"AUTOINCR", "autoIncrement"},
	{"NAME", "column"}, {"LENGTH", "size"}, {"KEY", "index"}, {"UNIQUE KEY", "unique"}, {"IGNORE", "-"},
}

// typeClauses are words of SQL that follow a type.
var typeClauses = []string{"COLLATE", "CHARSET", "CHARACTER SET", "UNSIGNED", "ZEROFILL"}

func advise(option tag.Option) (tag.Advice, bool) {
	key, value := strings.ToUpper(option.Key.S), ""
	if option.HasValue {
		value = ":" + option.Value.S
	}
	if old := findOldOption(key); old != nil {
		message := fmt.Sprintf("%s is an option of GORM version 1, which is ignored now; ", option.Key.S)
		if old.successor == "" {
			return tag.Advice{Message: message + old.otherwise}, true
		}
		// Only the keys of a relation changed their meaning along with their names.
		return tag.Advice{Message: message + "write " + old.successor, Replacement: old.successor +
			value, Safe: !strings.HasSuffix(key, "FOREIGNKEY")}, true
	}
	if i := slices.IndexFunc(synonyms, func(pair [2]string) bool { return pair[0] == key }); i >= 0 {
		meant := synonyms[i][1]
		if takesValue := meant == "column" || meant == "size"; takesValue == option.HasValue {
			return tag.Advice{Message: fmt.Sprintf("GORM has no option %q and ignores it; write %s",
				option.Key.S, meant), Replacement: meant + value}, true
		}
	}
	switch {
	case key == "NULL" || key == "NULLABLE":
		return tag.Advice{Message: fmt.Sprintf("GORM has no option %q and ignores it; a column allows NULL unless the tag says not null",
			option.Key.S)}, true
	case key == "ONDELETE" || key == "ONUPDATE":
		meant := "constraint:" + option.Text()
		return tag.Advice{Message: fmt.Sprintf("GORM ignores %s outside constraint; write %s on the relation's field",
			option.Key.S, meant), Replacement: meant}, true
	case slices.Contains(typeClauses, key):
		clause := strings.TrimSpace(option.Key.S + " " + option.Value.S)
		return tag.Advice{Message: fmt.Sprintf("GORM has no option %q and ignores it; put it in the column's type, as in type:… %s",
			option.Key.S, clause), Keep: true}, true
	case option.HasValue && findPart(indexParts, key) != nil:
		meant := "index:," + option.Text()
		return tag.Advice{Message: fmt.Sprintf("GORM reads %s only as a setting of an index; write %s", option.Key.S, meant), Replacement: meant}, true
	case !option.HasValue && isTypeName(strings.TrimPrefix(option.Key.S, "type")):
		typed := "type:" + strings.TrimSpace(strings.TrimPrefix(option.Key.S, "type"))
		return tag.Advice{Message: fmt.Sprintf("GORM ignores a type with no \"type:\" before it, and chooses its own; write %s",
			typed), Replacement: typed}, true
	}
	return tag.Advice{}, false
}

func isTypeName(text string) bool {
	return slices.ContainsFunc([]dialect.Dialect{dialect.PostgreSQL, dialect.MySQL, dialect.MSSQL}, func(d dialect.Dialect) bool {
		return coltype.Parse(text, d).Family != coltype.Unknown
	})
}
