package mapped

import (
	"fmt"
	"strings"

	"github.com/ormls/ormls/internal/schema/tag"
)

// otherSpellings are options as SQLAlchemy, GORM and Bun spell them. Ours takes the same value, unless it has one here.
var otherSpellings = map[string]string{
	"pk": "primary_key", "notnull": "nullable:false", "not null": "nullable:false", "not_null": "nullable:false",
	"null": "nullable", "fk": "foreign_key", "tablename": "table", "table_name": "table", "__tablename__": "table",
	"__abstract__": "abstract", "backref": "back_populates", "many2many": "secondary", "m2m": "secondary", "column_property": "expr",
	"insert_default": "default", "group": "deferred_group", "type_": "type", "sqltext": "sql",
	"postgresql_where": "where", "sqlite_where": "where", "mssql_where": "where", "postgresql_using": "using", "mysql_using": "using",
	"attribute_keyed_dict": "map_key", "mysql_character_set": "mysql_charset", "mysql_default_charset": "mysql_charset",
}

// lackedOptions are those of SQLAlchemy that orm does not have, with what to do instead. A guess at their spelling would be wrong.
var lackedOptions = map[string]string{
	"polymorphic_load":        "write with_polymorphic:* on the root for inline; selectin is what happens without it",
	"inherits":                "embed the parent",
	"inherit_foreign_keys":    "give the child's key a foreign_key, and inherit_condition if it has several",
	"include_properties":      "declare fields for just those columns, in a model over orm.From",
	"exclude_properties":      `leave the fields out, or tag them orm:"-"`,
	"column_prefix":           "name each field as you like, and its column with column:name",
	"eager_defaults":          "remove it, since a flush always reads back what the database generated",
	"always_refresh":          "call Refresh on the session",
	"batch":                   "remove it, since rows are always written in batches",
	"confirm_deleted_rows":    "remove it; with version_id_col, a DELETE that finds no row is an error",
	"allow_partial_pks":       "remove it, and give the model a key that is NOT NULL",
	"non_primary":             "declare a second model over orm.From",
	"autoload_with":           "write the models with ormls reflect",
	"extend_existing":         "declare a struct that embeds orm.Extends",
	"server_onupdate":         "write fetched:update for a column that a trigger sets",
	"default_factory":         "write default:Function()",
	"init":                    "remove it, since a model is built with a struct literal",
	"repr":                    "give the model a String method",
	"key":                     "name the field as you like, and its column with column:name",
	"doc":                     "write a Go comment, or comment:text for one in the database",
	"info":                    "put your own data under another key of the struct tag",
	"quote":                   "remove it, since a name is quoted whenever it needs to be",
	"sort_order":              "put the fields in the order that the columns should have",
	"active_history":          "remove it, since orm.Previous always has the old value",
	"deferred_raiseload":      "write deferred; Get on a field that is not loaded always panics",
	"use_alter":               "remove it, since the keys of a cycle are added by ALTER TABLE anyway",
	"match":                   "remove it; keys are MATCH SIMPLE, and an orm.Check can forbid a partly NULL key",
	"uselist":                 "let the type say it: *Model for one, []*Model for many",
	"collection_class":        "let the type say it: []*Model, or map[K]*Model with map_key",
	"overlaps":                "add viewonly to one relationship, or write //ormls:ignore relationship-overlap",
	"single_parent":           "make the key unique",
	"passive_updates":         "write on_update:CASCADE on the foreign key",
	"cascade_backrefs":        "remove it, and Add the object to the session",
	"innerjoin":               "write lazy:joined, whose outer join gives the same rows over a NOT NULL key",
	"join_depth":              "nest the loads in the query's Load",
	"load_on_pending":         "call the relationship's generated Load method",
	"enable_typechecks":       "remove it, since the compiler checks the types",
	"sync_backref":            "remove it, since a viewonly relationship is never changed",
	"omit_join":               "remove it, since lazy:selectin joins the owner only for a primaryjoin",
	"distinct_target_key":     "write lazy:selectin",
	"query_class":             "write a function that returns an orm.Query",
	"comparator_factory":      "write a function that returns a condition",
	"private":                 "write cascade:all,delete-orphan",
	"association":             "declare a model for the secondary table, with a relationship to each side",
	"naming_convention":       "write one option for each kind, as in naming_convention.pk:pk_%(table_name)s",
	"mysql_collate":           "give the column's type the collation",
	"postgresql_ops":          "write the operator class in expr, as in expr:name gin_trgm_ops",
	"postgresql_include":      "list the columns in fields",
	"postgresql_concurrently": "create the index in a migration",
}

// lackedLoaders are SQLAlchemy's other values of lazy.
var lackedLoaders = map[string]string{
	"subquery":     "write lazy:selectin",
	"immediate":    "write lazy:selectin",
	"dynamic":      "write lazy:noload, and query the target by its key",
	"write_only":   "write lazy:noload; the generated Add and Remove methods load nothing",
	"raise":        "remove it, since Get on a relationship that is not loaded always panics",
	"raise_on_sql": "remove it, since Get on a relationship that is not loaded always panics",
	"true":         "write lazy:select",
	"false":        "write lazy:joined",
	"none":         "write lazy:noload",
}

func advise(option tag.Option) (tag.Advice, bool) {
	key := strings.ToLower(option.Key.S)
	if instead, ok := lackedOptions[key]; ok {
		return tag.Advice{Message: fmt.Sprintf("orm does not have SQLAlchemy's %s; %s", key, instead)}, true
	}
	ours, ok := otherSpellings[key]
	if !ok || option.HasValue && strings.Contains(ours, ":") {
		return tag.Advice{}, false
	}
	if option.HasValue {
		ours += ":" + option.Value.S
	}
	return tag.Advice{Message: `orm has no option "` + option.Key.S + `"; write ` + ours, Replacement: ours}, true
}
