package declared

import (
	"sync/atomic"

	"github.com/jinzhu/inflection"

	"github.com/ormls/ormls/internal/source/memo"
)

// maxPlurals keeps the names that are typed while a server runs from piling up.
const maxPlurals = 1 << 15

var (
	plurals     memo.Table
	pluralCount atomic.Int32
)

// Plural is inflection.Plural, which GORM and Bun both use. It is remembered, as the library tries
// some 200 regular expressions a word.
func Plural(word string) string {
	return memo.Get(&plurals, word, func() string {
		if pluralCount.Add(1)%maxPlurals == 0 {
			plurals.Clear()
		}
		return inflection.Plural(word)
	})
}
