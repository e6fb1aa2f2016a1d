package orm_test

import (
	"encoding/json"
	"fmt"
	"os"
	"time"

	"github.com/ormls/ormls/orm"
)

type Base struct {
	orm.Base `orm:"dialect:postgresql"`
	_        orm.TypeMap[string] `orm:"type:String(50)"`
}

func show(model any) {
	if err := json.NewEncoder(os.Stdout).Encode(model); err != nil {
		fmt.Println(err)
	}
}

// A model that embeds a model inherits from it. With a table of its own, that is joined-table
// inheritance.
func Example() {
	type Employee struct {
		Base `orm:"table:employee;polymorphic_on:Type;polymorphic_identity:employee"`
		ID   orm.Mapped[int] `orm:"primary_key"`
		Name orm.Mapped[string]
		Type orm.Mapped[string] `json:"-"`
	}
	type Engineer struct {
		Employee `orm:"table:engineer;polymorphic_identity:engineer"`
		ID       orm.Mapped[int] `orm:"primary_key;foreign_key:employee.id"`
		Language orm.Mapped[*string]
	}

	var ada Engineer
	ada.ID.Set(7)
	ada.Name.Set("Ada")
	show(ada)
	// Output: {"Name":"Ada","ID":7,"Language":null}
}

// Rows.Scan calls Scan, and Exec calls Value: pass &model.Field to one and model.Field to the other.
func ExampleMapped_Scan() {
	var nickname orm.Mapped[*string]
	fmt.Println(nickname.Scan(nil), nickname.Get())

	var name orm.Mapped[string]
	fmt.Println(name.Scan(nil))
	// Output:
	// <nil> <nil>
	// orm: cannot scan into string: the column is NULL; use a pointer or sql.Null
}

func ExampleMapped_Value() {
	fmt.Println(orm.Of(2 * time.Second).Value())
	fmt.Println(orm.Of([]string{"go", "sql"}).Value())
	// Output:
	// 2000000000 <nil>
	// ["go","sql"] <nil>
}

func ExampleMapped_relationship() {
	type Node struct {
		Base     `orm:"table:node"`
		ID       orm.Mapped[int]     `orm:"primary_key"`
		ParentID orm.Mapped[*int]    `orm:"foreign_key:node.id" json:"-"`
		Parent   orm.Mapped[*Node]   `orm:"remote_side:ID;back_populates:Children" json:"-"`
		Children orm.Mapped[[]*Node] `orm:"back_populates:Parent" json:",omitzero"`
	}

	root := &Node{ID: orm.Of(1)}
	root.Children.Set([]*Node{{ID: orm.Of(2), Parent: orm.Of(root)}})
	show(root)
	// Output: {"ID":1,"Children":[{"ID":2}]}
}

func ExampleMapped_template() {
	type IntPK struct {
		orm.Mapped[int] `orm:"primary_key"`
	}
	type Tag struct {
		Base `orm:"table:tag"`
		ID   IntPK
	}

	var tag Tag
	tag.ID.Set(3)
	show(tag)
	// Output: {"ID":3}
}

func ExampleUnion2() {
	var setting orm.Union2[int, string]
	for _, stored := range []string{`8080`, `"auto"`} {
		if err := setting.Scan(stored); err != nil {
			fmt.Println(err)
		}
		switch value := setting.Get().(type) {
		case int:
			fmt.Println("port", value)
		case string:
			fmt.Println("mode", value)
		}
	}
	// Output:
	// port 8080
	// mode auto
}

func ExampleTypeMap() {
	type Setting = orm.Union2[int, string]
	type Warehouse struct {
		orm.Base
		_ orm.TypeMap[string]   `orm:"type:String(80);type.postgresql:Text"`
		_ orm.TypeMap[Setting]  `orm:"type:JSON"`
		_ orm.TypeMap[orm.Enum] `orm:"type:Enum(native_enum=false)"`
	}
	type Option struct {
		Warehouse `orm:"table:option"`
		Name      orm.Mapped[string] `orm:"primary_key"`
		Setting   orm.Mapped[Setting]
	}

	var port Setting
	port.SetA(8080)
	show(Option{Name: orm.Of("port"), Setting: orm.Of(port)})
	// Output: {"Name":"port","Setting":8080}
}

// Constraints over several columns are blank fields.
func ExamplePrimaryKey() {
	type Line struct {
		Base      `orm:"table:line"`
		_         orm.PrimaryKey `orm:"fields:Invoice,Position"`
		_         orm.ForeignKey `orm:"fields:Invoice;references:invoice.id;on_delete:CASCADE"`
		_         orm.Unique     `orm:"fields:Invoice,Low"`
		_         orm.Index      `orm:"fields:Low,High;name:ix_range"`
		_         orm.Check      `orm:"sql:low <= high"`
		Invoice   orm.Mapped[int]
		Position  orm.Mapped[int]
		Low, High orm.Mapped[int]
	}

	show(Line{High: orm.Of(9)})
	// Output: {"Invoice":0,"Position":0,"Low":0,"High":9}
}

func ExampleExtends() {
	type User struct {
		Base `orm:"table:account"`
		ID   orm.Mapped[int] `orm:"primary_key"`
	}
	type Billing struct { // adds the column account.plan
		orm.Extends[User]
		Plan orm.Mapped[*string]
	}

	show(Billing{})
	// Output: {"Plan":null}
}

// A model over the outer join of a table and a subquery.
//
//nolint:unused // the linter does not count a type argument of an embedded marker as a use
func ExampleFrom() {
	type Customers struct {
		orm.Table[Base] `orm:"table:customers"`
		ID              orm.Column `orm:"type:Integer;primary_key"`
	}
	type Orders struct {
		orm.Table[Base] `orm:"table:orders"`
		ID              orm.Column `orm:"type:Integer;primary_key"`
		CustomerID      orm.Column `orm:"foreign_key:customers.id"`
	}
	type OrderStats struct {
		orm.Select[Orders] `orm:"group_by:orders.customer_id"`
		CustomerID         orm.Column `orm:"column:orders.customer_id"`
		OrderCount         orm.Column `orm:"expr:count(orders.id);type:Integer"`
	}
	type WithStats struct {
		orm.OuterJoin[Customers, OrderStats] `orm:"on:customers.id = order_stats.customer_id"`
	}
	type Customer struct {
		Base
		_          orm.From[WithStats]
		ID         orm.Mapped[int] `orm:"column:customers.id"`
		OrderCount orm.Mapped[*int]
	}

	show(Customer{ID: orm.Of(1)})
	// Output: {"ID":1,"OrderCount":null}
}
