// Package baseline records the findings that a project starts with, so that only new ones are
// reported. It knows a finding by the declaration that it is in, never by its line or its message.
package baseline

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// version changes only when a reader of the older format would misread the new one. Keys that a
// reader does not know are ignored, so adding one needs no new version.
const version = 1

// A Key is what stays the same about a finding while the code around it changes.
type Key struct {
	Package     string `json:"package"`     // import path
	Declaration string `json:"declaration"` // Type, Type.Field or a function
	Code        string `json:"code"`
	Text        string `json:"text"` // that the finding covers, with single spaces
}

// A Baseline counts the accepted findings with each key.
type Baseline map[Key]int

type entry struct {
	Key
	Count int `json:"count,omitempty"` // left out when it is 1
}

// Take reports whether the baseline accepts one more finding with a key, and counts that one off.
func (b Baseline) Take(key Key) bool {
	if b[key] == 0 {
		return false
	}
	b[key]--
	return true
}

// Len returns the number of findings in the baseline that have not been taken.
func (b Baseline) Len() (n int) {
	for _, count := range b {
		n += count
	}
	return n
}

// Encode returns the text of a baseline file. It has one finding a line, sorted, for short diffs.
func (b Baseline) Encode() []byte {
	keys := slices.SortedFunc(maps.Keys(b), func(x, y Key) int {
		return cmp.Or(cmp.Compare(x.Package, y.Package), cmp.Compare(x.Declaration, y.Declaration), cmp.Compare(x.Code, y.Code), cmp.Compare(x.Text, y.Text))
	})
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	fmt.Fprintf(&text, "{\n  \"version\": %d,\n  \"findings\": [", version)
	for i, key := range keys {
		if i > 0 {
			text.WriteByte(',')
		}
		text.WriteString("\n    ")
		e := entry{Key: key}
		if b[key] > 1 {
			e.Count = b[key]
		}
		_ = encoder.Encode(e) // strings and a number cannot fail
		text.Truncate(text.Len() - len("\n"))
	}
	text.WriteString("\n  ]\n}\n")
	return text.Bytes()
}

// Decode reads the text of a baseline file, in UTF-8 or, with a byte-order mark, UTF-16.
func Decode(text []byte) (Baseline, error) {
	text, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), text)
	if err != nil {
		return nil, err
	}
	var file struct {
		Version  int             `json:"version"`
		Findings json.RawMessage `json:"findings"` // whose shape depends on the version
	}
	var entries []entry
	err = json.Unmarshal(text, &file)
	switch syntax := (*json.SyntaxError)(nil); {
	case errors.As(err, &syntax):
		return nil, fmt.Errorf("line %d: %w", bytes.Count(text[:syntax.Offset], []byte("\n"))+1, err)
	case err == nil && file.Version > version:
		return nil, fmt.Errorf("it has format version %d, and this ormls reads up to %d; update ormls", file.Version, version)
	case err != nil || file.Version < 1 || json.Unmarshal(file.Findings, &entries) != nil:
		return nil, errors.New("it is not a baseline; write one with --write-baseline")
	}
	b := Baseline{}
	for _, e := range entries {
		b[e.Key] += max(e.Count, 1)
	}
	return b, nil
}

// Replaceable reports whether a file is empty or a baseline, if only one with merge conflicts, so
// that writing a new one over it loses nothing else.
func Replaceable(text []byte) bool {
	_, err := Decode(text)
	return err == nil || len(bytes.TrimSpace(text)) == 0 || bytes.HasPrefix(text, []byte("{")) && bytes.Contains(text, []byte(`"declaration":`))
}
