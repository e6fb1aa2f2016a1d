package declared

import (
	"sync"
	"sync/atomic"

	"github.com/jinzhu/inflection"
)

// maxPlurals keeps the names that are typed while a server runs from piling up.
const maxPlurals = 1 << 15

var (
	plurals     sync.Map
	pluralCount atomic.Int32
)

// Plural is inflection.Plural, which GORM and Bun both use. It is remembered, as the library tries
// some 200 regular expressions a word.
func Plural(word string) string {
	if known, ok := plurals.Load(word); ok {
		return known.(string)
	}
	if pluralCount.Add(1)%maxPlurals == 0 {
		plurals.Clear()
	}
	plural := inflection.Plural(word)
	plurals.Store(word, plural)
	return plural
}
