package code

import (
	"slices"
	"sync"
)

// A Source has the declarations of a workspace and of what it imports. An Index makes one call at a time.
type Source interface {
	// Lookup returns the declaration of a package-level name, or with a receiver that of a method. It
	// returns nil for one that is not there, and for every name of a package that is not worth reading.
	Lookup(path, receiver, name string) *Decl

	// Version returns a value that stays the same for as long as every Lookup in a package does.
	Version(path string) any

	// Mentioning returns the workspace's functions and variables that may have one of some words, by
	// package and then in source order.
	Mentioning(words *Words) []*Decl

	// Imports reports whether the workspace imports a package, or one below it.
	Imports(path string) bool

	// HasMain reports whether the workspace is known to have a package main.
	HasMain() bool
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

	mutex    sync.Mutex
	packages map[string]*indexed // by import path
}

type indexed struct {
	version any
	lookups map[lookupKey]*lookup
}

type lookupKey struct{ path, receiver, name string }

type lookup struct {
	found *Decl
	users []*Dependencies
}

// NewIndex returns an index that has no source until Update is called.
func NewIndex(library Library) *Index {
	return &Index{library: library, packages: map[string]*indexed{}}
}

// Update moves the index to the current state of the source. No Reader may be at work.
func (x *Index) Update(source Source) {
	x.source = source
	for path, p := range x.packages {
		version := source.Version(path)
		if version == p.version {
			continue
		}
		p.version = version
		for key, earlier := range p.lookups {
			if source.Lookup(key.path, key.receiver, key.name) != earlier.found {
				for _, user := range earlier.users {
					user.changed = true
				}
				delete(p.lookups, key)
			}
		}
	}
}

func (x *Index) lookUp(key lookupKey) *lookup {
	x.mutex.Lock()
	defer x.mutex.Unlock()
	p := x.packages[key.path]
	if p == nil {
		p = &indexed{x.source.Version(key.path), map[lookupKey]*lookup{}}
		x.packages[key.path] = p
	}
	if p.lookups[key] == nil {
		p.lookups[key] = &lookup{found: x.source.Lookup(key.path, key.receiver, key.name)}
	}
	return p.lookups[key]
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

// Dependencies stand for the declarations that some answers rest on.
type Dependencies struct{ changed bool }

// Dependencies returns what the reader's answers so far rest on.
func (r *Reader) Dependencies() *Dependencies {
	r.index.mutex.Lock()
	defer r.index.mutex.Unlock()
	d := &Dependencies{}
	for _, l := range r.lookups {
		if len(l.users) == cap(l.users) {
			l.users = slices.DeleteFunc(l.users, (*Dependencies).Changed)
		}
		l.users = append(l.users, d)
	}
	return d
}

// Changed reports whether an Update has outdated one of them.
func (d *Dependencies) Changed() bool { return d.changed }

// Release says that the answers are no longer kept.
func (d *Dependencies) Release() { d.changed = true }
