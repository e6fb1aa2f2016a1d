package calls

// A Set is what the calls of one program do.
type Set struct {
	// Functions has the uses of each function that has any, by package and then in source order. A
	// Body keeps its identity until its function, or a declaration that it rests on, changes.
	Functions []*Body
}

// A Body is the uses that one top-level declaration makes.
type Body struct {
	Uses []*Use
}
