package config

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/ormls/ormls/internal/source/spell"
)

// A decoder reads YAML nodes, and keeps the first mistake with its place.
type decoder struct {
	path string
	err  *Error
}

func (d *decoder) fail(at *yaml.Node, format string, args ...any) {
	if d.err == nil {
		d.err = &Error{d.path, at.Line, at.Column, fmt.Sprintf(format, args...)}
	}
}

// document returns the file's top node, or nil when it has none.
func (d *decoder) document(text []byte) *yaml.Node {
	var top *yaml.Node
	for documents := yaml.NewDecoder(bytes.NewReader(toUTF8(text))); ; {
		var document yaml.Node
		switch err := documents.Decode(&document); {
		case errors.Is(err, io.EOF):
			return top
		case err != nil:
			line, message := 1, strings.TrimPrefix(err.Error(), "yaml: ")
			if _, err := fmt.Sscanf(message, "line %d:", &line); err == nil {
				_, message, _ = strings.Cut(message, ": ")
			}
			line, advice := adviceOn(string(toUTF8(text)), line)
			d.fail(&yaml.Node{Line: line, Column: 1}, "this is not valid YAML: %s%s", message, advice)
			return nil
		case len(document.Content) == 0 || isNull(document.Content[0]):
		case top != nil:
			d.fail(document.Content[0], "this is a second YAML document; remove the --- above it")
		default:
			top = document.Content[0]
		}
	}
}

// adviceOn guesses why YAML fails at a line, and returns the line to blame.
func adviceOn(text string, line int) (blamed int, advice string) {
	lines := strings.Split(text, "\n")
	pasted := slices.IndexFunc(lines, func(line string) bool { return strings.Contains(line, "\u00a0") })
	switch {
	case line <= len(lines) && strings.HasPrefix(strings.TrimLeft(lines[line-1], " "), "\t"):
		return line, "; indent with spaces, not tabs"
	case strings.HasPrefix(strings.TrimSpace(text), "```"):
		return line, "; remove the ``` lines"
	case pasted >= 0:
		return pasted + 1, "; this line has a no-break space, so type a plain one"
	case regexp.MustCompile(`(?m)^[^#"'\n]*[-:,\[]\s*\*`).MatchString(text): // YAML takes that for an alias
		return line, "; put a pattern that starts with * in quotes"
	}
	return line, ""
}

// toUTF8 decodes what editors and shells on Windows write.
func toUTF8(text []byte) []byte {
	from := unicode.UTF8BOM
	switch {
	case bytes.HasPrefix(text, []byte("\xff\xfe")) || len(text) > 1 && text[1] == 0:
		from = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(text, []byte("\xfe\xff")) || len(text) > 1 && text[0] == 0:
		from = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case !utf8.Valid(text):
		from = charmap.Windows1252
	}
	decoded, _ := from.NewDecoder().Bytes(text) // these decoders replace what they cannot read
	return decoded
}

func resolved(node *yaml.Node) *yaml.Node {
	if node.Kind == yaml.AliasNode {
		return node.Alias
	}
	return node
}

func isNull(node *yaml.Node) bool { return node.ShortTag() == "!!null" }

// each visits the entries of a mapping.
func (d *decoder) each(node *yaml.Node, what string, visit func(key, value *yaml.Node)) {
	if node.Kind != yaml.MappingNode {
		d.fail(node, "%s must be lines of the form key: value", what)
		return
	}
	lines := map[string]int{}
	for pair := range slices.Chunk(node.Content, 2) {
		key := resolved(pair[0])
		if line, repeated := lines[key.Value]; repeated {
			d.fail(pair[0], "%q is already set on line %d", key.Value, line)
		}
		lines[key.Value] = key.Line
		visit(key, resolved(pair[1]))
	}
}

// fields reads a mapping with fixed keys. A key with no value is as good as none.
func (d *decoder) fields(node *yaml.Node, what string, readers map[string]func(*yaml.Node)) {
	d.each(node, what, func(key, value *yaml.Node) {
		if read := readers[key.Value]; read == nil {
			d.fail(key, "unknown key %q in %s; %s", key.Value, what, suggest(key.Value, slices.Sorted(maps.Keys(readers)), ""))
		} else if !isNull(value) {
			read(value)
		}
	})
}

// suggest names the nearest spelling, or else gives other advice or all the candidates.
func suggest(word string, candidates []string, otherwise string) string {
	if nearest, ok := spell.Nearest(word, candidates); ok {
		return fmt.Sprintf("did you mean %q?", nearest)
	}
	if otherwise != "" {
		return otherwise
	}
	return "use one of " + strings.Join(candidates, ", ")
}

func (d *decoder) text(node *yaml.Node) string {
	if node.Kind != yaml.ScalarNode {
		d.fail(node, "a single value is expected here")
	}
	return node.Value
}

// list visits the items of a sequence, or a value that stands alone.
func (d *decoder) list(node *yaml.Node, visit func(*yaml.Node)) {
	if node.Kind != yaml.SequenceNode {
		visit(node)
		return
	}
	for _, item := range node.Content {
		visit(resolved(item))
	}
}

func (d *decoder) flag(to **bool) func(*yaml.Node) {
	return func(node *yaml.Node) {
		if *to = new(bool); node.Kind != yaml.ScalarNode || node.Decode(*to) != nil {
			d.fail(node, "true or false is expected here")
		}
	}
}

func (d *decoder) count(node *yaml.Node) int {
	n, err := strconv.Atoi(d.text(node))
	if err != nil || n < 0 {
		d.fail(node, "a whole number is expected here")
	}
	return n
}
