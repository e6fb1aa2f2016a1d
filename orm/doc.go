// Package orm declares database models as Go types, in the manner of SQLAlchemy's declarative
// mapping and with its option names. The ormls tool reads the declarations without running them,
// reports their mistakes and prints their SQL.
//
// A registry embeds [Base]. A model embeds a registry or another model, with its options in the tag
// of that embedded field, and each of its [Mapped] fields is a column or a relationship:
//
//	type Base struct {
//		orm.Base
//		_ orm.TypeMap[string] `orm:"type:String(50)"`
//	}
//
//	type Employee struct {
//		Base `orm:"table:employee;polymorphic_on:Type;polymorphic_identity:employee"`
//		ID   orm.Mapped[int] `orm:"primary_key"`
//		Name orm.Mapped[string]
//		Type orm.Mapped[string]
//	}
//
//	type Manager struct { // no table of its own: single-table inheritance
//		Employee `orm:"polymorphic_identity:manager"`
//		Budget   orm.Mapped[*int64] // a pointer makes the column NULL
//	}
//
// A tag is a list of flag and key:value options, separated by semicolons. Options that name a member
// of the struct take Go field names; those that name something in the database take SQL names.
//
// [Mapped] and the unions are values that work with database/sql and encoding/json. The other types of a
// declaration are markers, which add nothing to a model's JSON.
//
// "ormls generate" writes the code with which a [Session] saves and loads the models. Begin at [NewDB].
package orm
