package config

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"reflect"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/atomicfile"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// SaveDialect makes a dialect the default of the configuration at a path, which need not exist.
// It changes or adds one line, so comments and layout stay. Where that cannot be done, it writes nothing.
func SaveDialect(path string, d dialect.Dialect, codes []string) error {
	text, err := readText(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	want, err := Parse(path, text, codes)
	if err != nil {
		return err
	}
	want.Dialect = d
	body, hasBOM := bytes.CutPrefix(text, []byte(source.BOM))
	if bytes.Equal(body, toUTF8(text)) {
		edited := withDialect(string(body), d.String())
		if hasBOM {
			edited = source.BOM + edited
		}
		if got, err := Parse(path, []byte(edited), codes); err == nil && reflect.DeepEqual(got, want) {
			return atomicfile.Write(path, []byte(edited))
		}
	}
	return fmt.Errorf("%s is written in a way that ormls cannot edit; set dialect: %s there yourself", path, d)
}

func withDialect(text, name string) string {
	lineEnd := "\n"
	if strings.Contains(text, "\r\n") {
		lineEnd = "\r\n"
	}
	file := source.NewFile("", text)
	offset := func(node *yaml.Node) int {
		line, start := file.Line(node.Line - 1)
		runes := []rune(line)
		return start + len(string(runes[:min(node.Column-1, len(runes))]))
	}
	// set gives a key of a mapping its value, in a new first entry if need be.
	set := func(mapping *yaml.Node, key string) string {
		value := valueOf(mapping, key)
		if value == nil {
			at, separator := offset(mapping.Content[0]), lineEnd+strings.Repeat(" ", mapping.Content[0].Column-1)
			if mapping.Style&yaml.FlowStyle != 0 {
				separator = ", "
			}
			return text[:at] + key + ": " + name + separator + text[at:]
		}
		before, rest := text[:offset(value)], text[offset(value):]
		if value.Value == "" {
			return before + " " + name + rest
		}
		return before + strings.Replace(rest, value.Value, name, 1)
	}

	top := new(decoder).document([]byte(text))
	switch current := valueOf(top, "dialect"); {
	case current != nil && current.Kind == yaml.MappingNode && len(current.Content) > 0:
		return set(current, "default")
	case current != nil, top != nil && top.Style&yaml.FlowStyle != 0 && len(top.Content) > 0:
		return set(top, "dialect")
	case text != "" && !strings.HasSuffix(text, "\n"):
		text += lineEnd
	}
	return text + "dialect: " + name + lineEnd
}

// valueOf returns the value of a key in a mapping, which may be nil.
func valueOf(mapping *yaml.Node, key string) *yaml.Node {
	for entry := range slices.Chunk(cmp.Or(mapping, new(yaml.Node)).Content, 2) {
		if len(entry) == 2 && entry[0].Value == key {
			return entry[1]
		}
	}
	return nil
}
