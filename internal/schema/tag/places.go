package tag

// placeNames says in prose where an option goes.
var placeNames = []struct {
	place Place
	name  string
}{
	{OnColumn, "a column"},
	{OnRelationship, "a relationship"},
	{OnModel, "the embedded field that makes a struct a model"},
	{OnRegistry, "a registry's orm.Base"},
	{OnTable, "an orm.Table"},
	{OnJoin, "an orm.Join"},
	{OnSelect, "an orm.Select"},
	{OnEmbedded, "an embedded struct"},
	{OnTypeMap, "an orm.TypeMap"},
	{OnPrimaryKey, "an orm.PrimaryKey"},
	{OnUnique, "an orm.Unique"},
	{OnIndex, "an orm.Index"},
	{OnCheck, "an orm.Check"},
	{OnForeignKey, "an orm.ForeignKey"},
}

// Names names each kind of field in a set.
func (places Place) Names() []string {
	var names []string
	for _, row := range placeNames {
		if places&row.place != 0 {
			names = append(names, row.name)
		}
	}
	return names
}
