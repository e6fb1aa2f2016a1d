package mapping

// A Struct reaches the fields of a model without reflection. Each object is a pointer to the struct.
type Struct struct {
	New      func() any
	Fields   func(object any, to []any) []any // appends the struct's own fields
	Parent   func(object any) any             // returns the embedded model; nil for a root
	Allocate func(object any)                 // fills the embedded pointers that are nil; nil when there are none
}

// Root describes a model with no parent, or an extension.
func Root[M any](fields func(m *M, to []any) []any) Struct {
	return Struct{
		New:    func() any { return new(M) },
		Fields: func(object any, to []any) []any { return fields(object.(*M), to) },
	}
}

// Child describes a model that embeds a P.
func Child[M, P any](parent func(*M) *P, fields func(m *M, to []any) []any) Struct {
	s := Root(fields)
	s.Parent = func(object any) any { return parent(object.(*M)) }
	return s
}

// WithPointers describes a struct that embeds pointers.
func WithPointers[M any](s Struct, allocate func(m *M)) Struct {
	s.Allocate = func(object any) { allocate(object.(*M)) }
	return s
}

// Fill makes a nil pointer point to a zero value.
func Fill[T any](pointer **T) {
	if *pointer == nil {
		*pointer = new(T)
	}
}
