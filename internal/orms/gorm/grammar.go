package gorm

import (
	"strings"

	"github.com/ormls/ormls/internal/schema/tag"
)

const (
	onColumn       = tag.OnColumn
	onRelationship = tag.OnRelationship
	onEmbedded     = tag.OnEmbedded
	onAnyField     = onColumn | onRelationship | onEmbedded
)

// Grammar is the syntax and the options of the gorm tag.
var Grammar = &tag.Grammar{Key: "gorm", Separator: ";", FoldCase: true, Split: splitTag, Advise: advise, Specs: []tag.Spec{
	{Name: "column", Places: onColumn, Value: tag.FreeText, Help: "The column's name, instead of the field's in snake case."},
	{Name: "type", Places: onColumn | onRelationship, Value: tag.SQLType,
		Help: "The column's SQL type as written, or one of bool, int, uint, float, string, time and bytes for the driver to choose."},
	{Name: "size", Places: onColumn, Value: tag.Int, Help: "The length of a string or of bytes; for an integer, its width in bits."},
	{Name: "precision", Places: onColumn, Value: tag.Int, Help: "The digits of a decimal number, or of a time's fraction of a second."},
	{Name: "scale", Places: onColumn, Value: tag.Int, Help: "The digits after the point, together with precision."},
	{Name: "primaryKey", Aliases: []string{"primary_key"}, Places: onColumn, Value: tag.Bool, Help: "Makes the column the primary key, or a part of it."},
	{Name: "autoIncrement", Places: onColumn, Value: tag.Bool, Help: "The database numbers the column. An integer key has it unless it is set to false."},
	{Name: "autoIncrementIncrement", Places: onColumn, Value: tag.Int, Help: "The step between the numbers that GORM expects after a batch insert."},
	{Name: "not null", Aliases: []string{"notNull"}, Places: onColumn, Value: tag.Bool, Help: "The column rejects NULL."},
	{Name: "unique", Places: onColumn, Value: tag.Bool, Help: "Adds a unique constraint on this column alone."},
	{Name: "default", Places: onColumn, Value: tag.SQL,
		Help: "The column's default, which also replaces a zero value on insert; (-) leaves it to the database."},
	{Name: "check", Places: onColumn, Value: tag.SQL, Help: "Adds a CHECK constraint: check:age > 0, or check:name,age > 0."},
	{Name: "comment", Places: onColumn, Value: tag.FreeText, Help: "The column's comment in the database."},
	{Name: "generated", Places: onColumn, Value: tag.SQL, Choices: []string{"identity", "identity always"},
		Help: "On PostgreSQL, makes an identity column or one computed from an expression."},
	{Name: "index", Places: onColumn, Value: tag.FreeText, Optional: true, Repeats: true, Parts: indexParts,
		Help: "Adds an index: index, or index:name,setting,…. Fields that give one name share the index."},
	{Name: "uniqueIndex", Places: onColumn, Value: tag.FreeText, Optional: true, Repeats: true, Parts: indexParts,
		Help: "Adds a unique index, written like index."},
	{Name: "serializer", Places: onColumn | onRelationship, Value: tag.FreeText, Choices: builtinSerializers,
		Help: "Encodes the value into one column: json, gob, unixtime or a registered name."},
	{Name: "json", Places: onColumn | onRelationship, Value: tag.FreeText, Optional: true, Help: "Short for serializer:json."},
	{Name: "autoCreateTime", Places: onColumn, Value: tag.Choice, Optional: true, Choices: timeUnits,
		Help: "Sets the field to the current time on insert; an integer counts seconds, milli or nano."},
	{Name: "autoUpdateTime", Places: onColumn, Value: tag.Choice, Optional: true, Choices: timeUnits,
		Help: "Sets the field to the current time on insert and update; an integer counts seconds, milli or nano."},
	{Name: "zeroValue", Places: onColumn, Value: tag.FreeText,
		Help: "The time that a gorm.DeletedAt holds, instead of NULL, while its row is not deleted."},
	{Name: "softDelete", Places: onColumn, Value: tag.FreeText, Choices: []string{"flag", "milli", "nano"},
		Help: "How a soft_delete.DeletedAt marks a deleted row: flag, milli or nano, and DeletedAtField:Name."},

	{Name: "embedded", Places: onAnyField, Value: tag.NoValue, Help: "Stores the struct's fields as columns of this table."},
	{Name: "embeddedPrefix", Places: onEmbedded, Value: tag.FreeText, Help: "Goes before the name of each embedded column."},

	{Name: "foreignKey", Places: onRelationship, Value: tag.EitherField, List: true,
		Help: "The field that holds the key; for many2many and polymorphic, this model's field that is referred to."},
	{Name: "references", Places: onRelationship, Value: tag.EitherField, List: true,
		Help: "The field that the key refers to, instead of the primary key."},
	{Name: "belongsTo", Places: onRelationship, Value: tag.FreeText, Optional: true,
		Help: "Looks for the key in this model first, when both sides have a field of its name."},
	{Name: "constraint", Places: onRelationship, Value: tag.FreeText, Choices: []string{"-"}, Parts: constraintParts,
		Help: "The foreign key's actions: constraint:OnDelete:CASCADE,OnUpdate:CASCADE, perhaps after a name; - makes no foreign key."},
	{Name: "many2many", Places: onRelationship, Value: tag.FreeText, Help: "Relates the two models through a join table of this name."},
	{Name: "joinForeignKey", Places: onRelationship, Value: tag.FreeText, List: true, Help: "The join table's field that refers to this model."},
	{Name: "joinReferences", Places: onRelationship, Value: tag.FreeText, List: true, Help: "The join table's field that refers to the other model."},
	{Name: "polymorphic", Places: onRelationship, Value: tag.FreeText, Optional: true,
		Help: "The other model names its owner in the fields <name>Type and <name>ID."},
	{Name: "polymorphicType", Places: onRelationship, Value: tag.TargetField, Help: "The other model's field that holds the owner's kind."},
	{Name: "polymorphicId", Places: onRelationship, Value: tag.TargetField, Help: "The other model's field that holds the owner's key."},
	{Name: "polymorphicValue", Places: onRelationship, Value: tag.FreeText,
		Help: "What the type field holds for this relation, instead of this table's name."},

	{Name: "-", Places: onAnyField, Value: tag.Choice, Optional: true, Choices: []string{"all", "migration", "-"},
		Help: "Leaves the field out; -:migration leaves it out of the DDL only."},
	{Name: "->", Places: onColumn | onRelationship, Value: tag.Bool, Help: "Makes the field read-only; ->:false stops reading it too."},
	{Name: "<-", Places: onColumn | onRelationship, Value: tag.Choice, Optional: true, List: true, Choices: []string{"create", "update", "false"},
		Help: "When the field is written: on create, on update, or with false never."},
}}

var (
	builtinSerializers = []string{"json", "gob", "unixtime"}
	timeUnits          = []string{"milli", "nano", "true", "false"}
	actions            = []string{"CASCADE", "SET NULL", "SET DEFAULT", "RESTRICT", "NO ACTION"}
)

var indexParts = []tag.Spec{
	{Name: "unique", Places: onColumn, Value: tag.NoValue, Help: "Makes the index unique."},
	{Name: "priority", Places: onColumn, Value: tag.Int, Help: "The column's place in a shared index: lower comes first, and 10 is the default."},
	{Name: "sort", Places: onColumn, Value: tag.SQL, Choices: []string{"asc", "desc"}, Help: "The column's order in the index."},
	{Name: "length", Places: onColumn, Value: tag.Int, Help: "On MySQL, indexes only so many leading characters."},
	{Name: "collate", Places: onColumn, Value: tag.SQL, Help: "The column's collation in the index."},
	{Name: "expression", Places: onColumn, Value: tag.SQL, Help: "Indexes this SQL instead of the column."},
	{Name: "class", Places: onColumn, Value: tag.SQL, Choices: []string{"UNIQUE", "FULLTEXT", "SPATIAL"}, Help: "The word before INDEX."},
	{Name: "type", Places: onColumn, Value: tag.SQL, Choices: []string{"btree", "hash", "gin", "gist", "spgist", "brin"},
		Help: "On PostgreSQL, the index method."},
	{Name: "where", Places: onColumn, Value: tag.SQL, Help: "Indexes only the rows that match; not on MySQL."},
	{Name: "composite", Places: onColumn, Value: tag.FreeText,
		Help: "Shares the index among the fields that give this word, under a name made from the table's."},
	{Name: "option", Places: onColumn, Value: tag.SQL, Choices: []string{"CONCURRENTLY"}, Help: "SQL that follows the column list."},
	{Name: "comment", Places: onColumn, Value: tag.FreeText, Help: "On MySQL, the index's comment."},
}

var constraintParts = []tag.Spec{
	{Name: "OnDelete", Places: onRelationship, Value: tag.Choice, Choices: actions,
		Help: "What happens to the referring rows when the row referred to is deleted."},
	{Name: "OnUpdate", Places: onRelationship, Value: tag.Choice, Choices: actions, Help: "What happens to the referring rows when the key changes."},
}

func splitTag(value tag.Text) ([]tag.Option, *tag.Fault) { return splitOptions(value, ';'), nil }

// splitOptions cuts text at each separator that no backslash precedes. Nothing else protects a
// separator, and a value keeps the spaces around it.
func splitOptions(text tag.Text, separator byte) []tag.Option {
	options := make([]tag.Option, 0, strings.Count(text.S, string(separator))+1)
	start := 0
	for i := 0; i <= len(text.S); i++ {
		if i < len(text.S) && (text.S[i] != separator || i > 0 && text.S[i-1] == '\\') {
			continue
		}
		item := text.Slice(start, i)
		start = i + 1
		if trimmed := item.TrimSpace(); trimmed.S != "" {
			key, value, hasValue := item.Cut(":")
			options = append(options, tag.Option{Key: key.TrimSpace(), Value: value, HasValue: hasValue, Span: trimmed.Span()})
		}
	}
	return options
}
