// Package memo is the one way in which ormls remembers a result. A Table is a field of what its
// results were derived from, such as a file or a package, so they are dropped together with that.
package memo

import "sync"

// A Table holds results by key. The zero Table is empty, and its use may be concurrent. A value must
// not be changed once it is in a table.
type Table struct{ entries sync.Map }

// Get returns what compute gives for a key. That must depend only on the key and the table's owner.
func Get[K comparable, V any](t *Table, key K, compute func() V) V {
	value, ok := t.entries.Load(key)
	if !ok {
		value, _ = t.entries.LoadOrStore(key, compute())
	}
	result, _ := value.(V)
	return result
}

// Last returns what Put stored last for a key, or the zero V. The two are for a result that depends on
// more than its key, and that the caller checks before using it.
func Last[V any, K comparable](t *Table, key K) V {
	value, _ := t.entries.Load(key)
	result, _ := value.(V)
	return result
}

// Put stores a value for Last.
func Put[K comparable, V any](t *Table, key K, value V) { t.entries.Store(key, value) }

// Clear forgets everything.
func (t *Table) Clear() { t.entries.Clear() }
