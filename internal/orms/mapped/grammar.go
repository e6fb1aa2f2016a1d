package mapped

import (
	"strings"

	"github.com/ormls/ormls/internal/schema/tag"
)

// Grammar is the syntax and the options of the orm tag.
var Grammar = &tag.Grammar{Key: "orm", Separator: ";", FoldCase: true, Split: split, Advise: advise, Specs: specs}

const (
	onTables      = tag.OnModel | tag.OnTable
	onTyped       = tag.OnColumn | tag.OnTypeMap
	onKeys        = tag.OnColumn | tag.OnForeignKey
	onFieldLists  = tag.OnPrimaryKey | tag.OnUnique | tag.OnIndex | tag.OnForeignKey
	onConstraints = onFieldLists | tag.OnCheck
)

var actions = []string{"CASCADE", "SET NULL", "SET DEFAULT", "RESTRICT", "NO ACTION"}

// cascades has all of SQLAlchemy's. A session has no merge, expunge or expiry, so the last three ask for nothing.
var cascades = []string{"all", "delete", "delete-orphan", "save-update", "none", "merge", "expunge", "refresh-expire"}

var specs = []tag.Spec{
	{Name: "table", Places: onTables, Value: tag.FreeText,
		Help: "The table's name. A child with a table is joined to its parent's; one without shares it."},
	{Name: "schema", Places: onTables | tag.OnRegistry, Value: tag.FreeText,
		Help: "The database schema of the table; on a registry, of every table that names none."},
	{Name: "dialect", Places: tag.OnRegistry, Value: tag.Choice,
		Help:    "The database that the registry's tables are checked and shown for.",
		Choices: []string{"postgresql", "mysql", "sqlite", "mssql", "generic", "postgres", "mariadb", "sqlite3", "sqlserver"}},
	{Name: "abstract", Places: tag.OnModel, Value: tag.Bool,
		Help: "The struct is not mapped; its fields and constraints are copied to the models that embed it."},
	{Name: "primary_key", Places: tag.OnModel, Value: tag.OwnField, List: true,
		Help: "The fields that identify a row of a table with no key. Adds nothing to the DDL."},
	{Name: "version_id_col", Places: tag.OnModel, Value: tag.OwnField,
		Help: "The field that counts a row's versions, which every UPDATE and DELETE checks."},
	{Name: "version_id_generator", Places: tag.OnModel, Value: tag.Bool,
		Help: "With false, the database or the program sets the version, so it may be of any type."},
	{Name: "mysql_engine", Places: onTables, Value: tag.FreeText, Choices: []string{"InnoDB", "MyISAM", "MEMORY"},
		Help: "The table's storage engine on MySQL."},
	{Name: "mysql_charset", Places: onTables, Value: tag.FreeText, Choices: []string{"utf8mb4", "latin1", "ascii"},
		Help: "The table's character set on MySQL."},
	{Name: "sqlite_autoincrement", Places: onTables, Value: tag.Bool,
		Help: "Declares the key AUTOINCREMENT on SQLite, so that no number is used twice."},

	{Name: "polymorphic_on", Places: tag.OnModel, Value: tag.OwnField,
		Help: "The discriminator: the column or expr field that says which model a row belongs to."},
	{Name: "polymorphic_identity", Places: tag.OnModel, Value: tag.FreeText,
		Help: "The discriminator's value for the rows of this model."},
	{Name: "polymorphic_abstract", Places: tag.OnModel, Value: tag.Bool,
		Help: "The model has no rows of its own; selecting it gives those of its descendants."},
	{Name: "with_polymorphic", Places: tag.OnModel, Value: tag.Choice, Choices: []string{"*"},
		Help: "The model's SELECT takes in all its descendants, by outer joins or a UNION ALL."},
	{Name: "inherit_condition", Places: tag.OnModel, Value: tag.SQL,
		Help: "How a joined child's table joins its parent's, when the foreign keys do not say."},
	{Name: "concrete", Places: tag.OnModel, Value: tag.Bool,
		Help: "The model's table holds all its columns and is not joined to its parent's."},
	{Name: "abstract_concrete", Places: tag.OnModel, Value: tag.Bool,
		Help: "A root with no table, selected as the UNION ALL of its concrete children."},

	{Name: "primary_key", Places: tag.OnColumn, Value: tag.Bool, Help: "The column is the primary key or a part of it, and so NOT NULL."},
	{Name: "column", Places: tag.OnColumn, Value: tag.SourceColumn, List: true,
		Help: "The column's name; over orm.From or orm.Select, the existing [table.]column to bind to."},
	{Name: "type", Places: onTyped, Value: tag.SQLType,
		Help: "The SQL type: portable like String(50), exact like JSONB, or in quotes as it stands."},
	{Name: "type.postgresql", Aliases: []string{"type.postgres"}, Places: onTyped, Value: tag.SQLType,
		Help: "The SQL type on PostgreSQL only."},
	{Name: "type.mysql", Aliases: []string{"type.mariadb"}, Places: onTyped, Value: tag.SQLType,
		Help: "The SQL type on MySQL and MariaDB only."},
	{Name: "type.sqlite", Aliases: []string{"type.sqlite3"}, Places: onTyped, Value: tag.SQLType, Help: "The SQL type on SQLite only."},
	{Name: "type.mssql", Aliases: []string{"type.sqlserver"}, Places: onTyped, Value: tag.SQLType,
		Help: "The SQL type on SQL Server only."},
	{Name: "nullable", Places: tag.OnColumn, Value: tag.Bool,
		Help: "Whether the column may be NULL. Without it, the key and the Go type decide."},
	{Name: "unique", Places: tag.OnColumn | tag.OnIndex, Value: tag.Bool, Help: "No two rows may have the same value."},
	{Name: "index", Places: tag.OnColumn, Value: tag.Bool,
		Help: "Creates the index ix_<table>_<column>, which is unique if the column is."},
	{Name: "foreign_key", Places: tag.OnColumn, Value: tag.TableColumn,
		Help: "The [schema.]table.column that the column refers to, and takes its type from."},
	{Name: "on_delete", Places: onKeys, Value: tag.Choice, Choices: actions,
		Help: "What happens to this row when the row that it refers to is deleted."},
	{Name: "on_update", Places: onKeys, Value: tag.Choice, Choices: actions,
		Help: "What happens to this row when the key that it refers to changes."},
	{Name: "server_default", Places: tag.OnColumn, Value: tag.SQL, Choices: []string{"now()", "true", "false"},
		Help: "The column's DEFAULT as SQL text; now(), true and false are rendered for the dialect."},
	{Name: "check", Places: tag.OnColumn, Value: tag.SQL, Help: "A CHECK condition in the column's definition."},
	{Name: "comment", Places: onTables | tag.OnColumn, Value: tag.FreeText, Help: "A comment that the database keeps."},
	{Name: "autoincrement", Places: tag.OnColumn, Value: tag.Bool,
		Help: "With false, the database does not number an integer primary key."},
	{Name: "computed", Places: tag.OnColumn, Value: tag.SQL,
		Help: "The column is GENERATED ALWAYS AS this expression, and never written."},
	{Name: "persisted", Places: tag.OnColumn, Value: tag.Bool, Help: "Whether a computed column is stored, or computed when it is read."},
	{Name: "identity", Places: tag.OnColumn, Value: tag.Bool, Help: "The column is GENERATED BY DEFAULT AS IDENTITY."},
	{Name: "identity_always", Places: tag.OnColumn, Value: tag.Bool,
		Help: "The column is GENERATED ALWAYS AS IDENTITY, so an INSERT may not set it."},
	{Name: "identity_start", Places: tag.OnColumn, Value: tag.Int, Help: "The first value of an identity column."},
	{Name: "identity_increment", Places: tag.OnColumn, Value: tag.Int, Help: "The step between the values of an identity column."},
	{Name: "use_existing_column", Places: tag.OnColumn, Value: tag.Bool,
		Help: "Shares the column with a single-table sibling that declares it too."},
	{Name: "system", Places: tag.OnColumn, Value: tag.Bool, Help: "The column exists already, like xmin, and is left out of the DDL."},
	{Name: "deferred", Places: tag.OnColumn, Value: tag.Bool, Help: "Leaves the field out of the model's SELECT."},
	{Name: "deferred_group", Places: tag.OnColumn, Value: tag.FreeText,
		Help: "Defers the field, to be loaded together with the others of this group."},
	{Name: "expr", Places: tag.OnColumn, Value: tag.SQL,
		Help: "The field is a read-only SQL expression in the SELECT, and has no column."},
	{Name: "synonym", Places: tag.OnColumn, Value: tag.OwnField, Help: "The field is another name for this field, and has no column."},
	{Name: "composite", Places: tag.OnColumn, Value: tag.OwnField, List: true, Optional: true,
		Help: "The field is a struct over these fields; with none, each member gets a column <field>_<member>."},

	{Name: "back_populates", Places: tag.OnRelationship, Value: tag.TargetField, Help: "The target's relationship that leads back here."},
	{Name: "foreign_keys", Places: tag.OnRelationship, Value: tag.EitherField, List: true,
		Help: "The fields that hold the key, on either side, when several keys link the two."},
	{Name: "remote_side", Places: tag.OnRelationship, Value: tag.TargetField, List: true,
		Help: "The target's fields in the join of a table with itself; naming the key makes it many-to-one."},
	{Name: "secondary", Places: tag.OnRelationship, Value: tag.TableName,
		Help: "The table that links the two sides of a many-to-many relationship."},
	{Name: "primaryjoin", Places: tag.OnRelationship, Value: tag.SQL,
		Help: "The condition that joins this model to the target, or to the secondary table."},
	{Name: "secondaryjoin", Places: tag.OnRelationship, Value: tag.SQL,
		Help: "The condition that joins the secondary table to the target."},
	{Name: "order_by", Places: tag.OnRelationship, Value: tag.TargetField, List: true,
		Help: "The target's fields that order the collection, each with an optional desc."},
	{Name: "lazy", Places: tag.OnRelationship, Value: tag.Choice, Choices: []string{"select", "joined", "selectin", "noload"},
		Help: "How the target is loaded: by a query of its own, in the model's SELECT, in a batch, or never."},
	{Name: "viewonly", Places: tag.OnRelationship, Value: tag.Bool, Help: "The relationship is only read, never written."},
	{Name: "cascade", Places: tag.OnRelationship, Value: tag.Choice, List: true, Choices: cascades,
		Help: "What a session passes on to the targets: save-update by default; all adds delete."},
	{Name: "passive_deletes", Places: tag.OnRelationship, Value: tag.Bool,
		Help: "Deleting the owner leaves the targets that are not loaded to the key's on_delete."},
	{Name: "post_update", Places: tag.OnRelationship, Value: tag.Bool,
		Help: "The key is written by an UPDATE after the INSERTs, so that new rows may refer to each other."},
	{Name: "map_key", Places: tag.OnRelationship, Value: tag.TargetField, Help: "The target's field whose value is its key in the map."},

	{Name: "fields", Places: onFieldLists, Value: tag.OwnField, List: true,
		Help: "The constraint's fields, in order; in an index, each with an optional desc."},
	{Name: "name", Places: onConstraints, Value: tag.FreeText, Help: "The name of the constraint or index in the database."},
	{Name: "references", Places: tag.OnForeignKey, Value: tag.TableColumn, List: true,
		Help: "The [schema.]table.column that each field refers to."},
	{Name: "sql", Places: tag.OnCheck, Value: tag.SQL, Help: "The condition that every row must meet."},
	{Name: "expr", Places: tag.OnIndex, Value: tag.SQL, List: true, Help: "The index's whole key list as SQL, instead of fields."},
	{Name: "where", Places: tag.OnIndex | tag.OnSelect, Value: tag.SQL,
		Help: "The condition on the rows of a partial index or a subquery."},
	{Name: "using", Places: tag.OnIndex, Value: tag.FreeText, Choices: []string{"btree", "hash", "gin", "gist", "spgist", "brin"},
		Help: "The index's method."},

	{Name: "on", Places: tag.OnJoin, Value: tag.SQL, Help: "The join's condition. Without it, the foreign key between the two sides."},
	{Name: "group_by", Places: tag.OnSelect, Value: tag.SQL, Help: "The subquery's GROUP BY list."},

	{Name: "-", Places: tag.Anywhere, Help: "Leaves the field out of the mapping."},
}

// otherSpellings are options as SQLAlchemy, GORM and Bun spell them, where ours is too far for a
// spelling suggestion.
var otherSpellings = map[string]string{
	"pk": "primary_key", "notnull": "nullable:false", "not null": "nullable:false", "not_null": "nullable:false",
	"null": "nullable", "default": "server_default", "fk": "foreign_key", "tablename": "table", "table_name": "table",
	"backref": "back_populates", "many2many": "secondary", "m2m": "secondary", "column_property": "expr",
}

func advise(option tag.Option) (tag.Advice, bool) {
	ours, ok := otherSpellings[strings.ToLower(option.Key.S)]
	if !ok || option.HasValue && strings.Contains(ours, ":") {
		return tag.Advice{}, false
	}
	if option.HasValue {
		ours += ":" + option.Value.S
	}
	return tag.Advice{Message: `orm has no option "` + option.Key.S + `"; write ` + ours, Replacement: ours}, true
}
