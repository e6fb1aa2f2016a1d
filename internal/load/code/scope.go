package code

// A Scope gives meaning to the names in one declaration.
type Scope struct{}
