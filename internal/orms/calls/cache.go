package calls

import (
	"github.com/sourcegraph/conc/iter"

	"github.com/ormls/ormls/internal/load/code"
)

// A cache keeps results for as long as the declarations that they rest on, and while they are asked for.
type cache[K comparable, V any] struct {
	entries map[K]*cached[V]
	round   int
	asked   int // how many entries this round has asked for
}

type cached[V any] struct {
	value   V
	restsOn *code.Dependencies
	round   int // in which it was last asked for, plus one
}

// A batch is some distinct keys. To ask for the same batch again costs no look-ups.
type batch[K comparable, V any] struct {
	keys    []K
	entries []*cached[V]
}

// get returns the result for each key. Those that it lacks are computed side by side.
func (c *cache[K, V]) get(index *code.Index, b *batch[K, V], compute func(*code.Reader, K) V) []V {
	if c.entries == nil {
		c.entries = make(map[K]*cached[V], len(b.keys))
	}
	if b.entries == nil {
		b.entries = make([]*cached[V], len(b.keys))
	}
	var missing []int
	for i, entry := range b.entries {
		if entry == nil || entry.restsOn.Changed() {
			if entry = c.entries[b.keys[i]]; entry == nil {
				entry = &cached[V]{}
				c.entries[b.keys[i]] = entry
			}
			if b.entries[i] = entry; entry.restsOn == nil || entry.restsOn.Changed() {
				missing = append(missing, i)
			}
		}
		if entry.round <= c.round {
			entry.round, c.asked = c.round+1, c.asked+1
		}
	}
	iter.ForEach(missing, func(i *int) {
		reader := index.NewReader()
		b.entries[*i].value = compute(reader, b.keys[*i])
		b.entries[*i].restsOn = reader.Dependencies()
	})
	values := make([]V, len(b.keys))
	for i, entry := range b.entries {
		values[i] = entry.value
	}
	return values
}

// sweep drops what was not asked for since the last sweep.
func (c *cache[K, V]) sweep() {
	for key, entry := range c.entries {
		if len(c.entries) == c.asked {
			break
		}
		if entry.round <= c.round {
			entry.restsOn.Release()
			delete(c.entries, key)
		}
	}
	c.round, c.asked = c.round+1, 0
}
