package schema

// A Selectable is something that rows are selected from. Exactly one of its fields is set.
type Selectable struct {
	Table    *Table
	Model    *Model // its table, joined to its ancestors'
	Join     *Join
	Subquery *Subquery
}

// A Join is orm.Join or orm.OuterJoin.
type Join struct {
	Left, Right *Selectable
	Outer       bool
	On          Condition // each pair has the left side's column on its Left
}

// A Subquery is orm.Select.
type Subquery struct {
	Name    string
	From    *Selectable
	Outputs []Output
	Where   string
	GroupBy string
}

// An Output is one column of a subquery.
type Output struct {
	Column     *Column // as seen from outside
	Source     *Column // what it selects; nil for an expression
	Expression string
}
