package code

import (
	"slices"
	"sync"
)

// A Source has the declarations of a workspace and of what it imports. Lookup may be called concurrently.
type Source interface {
	// Lookup returns the declaration of a package-level name, or with a receiver that of a method. It
	// returns nil for one that is not there, and for every name of a package that is not worth reading.
	Lookup(path, receiver, name string) *Decl

	// Mentioning returns the workspace's functions and variables that may have one of some words, by
	// package and then in source order.
	Mentioning(words *Words) []*Decl

	// Imports reports whether the workspace imports a package, or one below it.
	Imports(path string) bool
}

// A Library describes the packages that are known without their source.
type Library interface {
	Describes(path string) bool

	// Member returns the type of a field or a method, or nil. For a package's function, the owner has
	// no name and has the type arguments of the call.
	Member(owner *Type, name string) *Type
}

// An Index remembers what was looked up in a Source, so that it can tell which answers a change has outdated.
type Index struct {
	library Library
	source  Source

	mutex   sync.RWMutex
	lookups map[lookupKey]*lookup
}

type lookupKey struct{ path, receiver, name string }

type lookup struct {
	found *Decl
	stale bool
}

// NewIndex returns an index that has no source until Update is called.
func NewIndex(library Library) *Index {
	return &Index{library: library, lookups: map[lookupKey]*lookup{}}
}

// Update moves the index to the current state of the source. No Reader may be at work.
func (x *Index) Update(source Source) {
	x.source = source
	for key, earlier := range x.lookups {
		if source.Lookup(key.path, key.receiver, key.name) != earlier.found {
			earlier.stale = true
			delete(x.lookups, key)
		}
	}
}

func (x *Index) lookUp(key lookupKey) *lookup {
	x.mutex.RLock()
	known := x.lookups[key]
	x.mutex.RUnlock()
	if known != nil {
		return known
	}
	found := x.source.Lookup(key.path, key.receiver, key.name)
	x.mutex.Lock()
	defer x.mutex.Unlock()
	if x.lookups[key] == nil {
		x.lookups[key] = &lookup{found: found}
	}
	return x.lookups[key]
}

// A Reader answers the questions of one goroutine, and notes the declarations that the answers rest on.
type Reader struct {
	index        *Index
	lookups      map[lookupKey]*lookup
	scopes       map[*Decl]*Scope // of declarations as they stand: with no body, and no type arguments
	depth, steps int
}

// NewReader returns a reader that rests on nothing yet.
func (x *Index) NewReader() *Reader {
	return &Reader{index: x, lookups: map[lookupKey]*lookup{}, scopes: map[*Decl]*Scope{}}
}

func (r *Reader) lookUp(path, receiver, name string) *Decl {
	key := lookupKey{path, receiver, name}
	if r.lookups[key] == nil {
		if r.index.library.Describes(path) {
			return nil
		}
		r.lookups[key] = r.index.lookUp(key)
	}
	return r.lookups[key].found
}

// Dependencies are the declarations that some answers rest on.
type Dependencies []*lookup

// Dependencies returns what the reader's answers so far rest on.
func (r *Reader) Dependencies() Dependencies {
	all := make(Dependencies, 0, len(r.lookups))
	for _, l := range r.lookups {
		all = append(all, l)
	}
	return all
}

// Changed reports whether an Update has outdated one of them.
func (d Dependencies) Changed() bool {
	return slices.ContainsFunc(d, func(l *lookup) bool { return l.stale })
}
