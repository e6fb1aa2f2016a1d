package code

import (
	"slices"
	"strings"
)

// A Digest stands for the words of some code that are called, indexed, assigned to or followed by a
// brace. It tells which functions are worth parsing, after the text has been dropped.
type Digest []uint32

var follows = [256]bool{'(': true, '[': true, '{': true, '=': true}

var inWord = func() (table [256]bool) {
	for c := range table {
		table[c] = 'a' <= c|0x20 && c|0x20 <= 'z' || '0' <= c && c <= '9' || c == '_' || c >= 0x80
	}
	return table
}()

// DigestOf returns the digest of a text.
func DigestOf(text string) Digest {
	var recent [256]uint32
	var buffer [512]uint32
	digest := buffer[:0]
	for i := 1; i < len(text); i++ {
		if !follows[text[i]] {
			continue
		}
		end := i
		if text[i] == '=' && text[i-1] == ' ' {
			end--
		}
		if h := hashBefore(text, end); h != 0 && recent[h&255] != h {
			recent[h&255], digest = h, append(digest, h)
		}
	}
	return slices.Clone(digest)
}

// hashBefore returns the hash of the word that ends at an offset, or 0.
func hashBefore(text string, end int) (h uint32) {
	for end--; end >= 0 && inWord[text[end]]; end-- {
		h = (h ^ uint32(text[end])) * 16777619
	}
	return h ^ h>>16
}

// Words are a set of words to look for in digests.
type Words struct {
	hashes map[uint32][]string
	filter [1 << 10]uint64
	key    string
}

// NewWords returns the set of some words.
func NewWords(words []string) *Words {
	w := &Words{hashes: make(map[uint32][]string, len(words)), key: strings.Join(slices.Compact(slices.Sorted(slices.Values(words))), " ")}
	for _, word := range words {
		if h := hashBefore(word, len(word)); !slices.Contains(w.hashes[h], word) {
			w.hashes[h] = append(w.hashes[h], word)
			w.filter[uint16(h)>>6] |= 1 << (h & 63)
		}
	}
	return w
}

// Key returns a text that only the same set has.
func (w *Words) Key() string { return w.key }

func (w *Words) mayHave(h uint32) bool { return w.filter[uint16(h)>>6]&(1<<(h&63)) != 0 }

// In reports whether the code that a digest stands for may have one of the words.
func (w *Words) In(digest Digest) bool {
	for _, h := range digest {
		if w.mayHave(h) && w.hashes[h] != nil {
			return true
		}
	}
	return false
}

// Among returns those of the words that a declaration may have.
func (w *Words) Among(d *Decl) []string {
	var found []string
	for _, h := range d.Digest() {
		if !w.mayHave(h) {
			continue
		}
		for _, word := range w.hashes[h] {
			if !slices.Contains(found, word) {
				found = append(found, word)
			}
		}
	}
	return found
}

// Declaring returns a word that only the digests of the methods with some name have. That of their file has the name.
func Declaring(method string) string { return "func_" + method }

// Digest returns the digest of a function's body, or of any other declaration.
func (d *Decl) Digest() Digest {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if !d.digested {
		d.digest, d.digested = DigestOf(d.Chunk.Text[d.Body:]), true
		if word := Declaring(d.Name); d.Receiver != "" {
			d.digest = append(d.digest, hashBefore(word, len(word)))
		}
	}
	return d.digest
}
