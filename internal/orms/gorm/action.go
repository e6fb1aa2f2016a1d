package gorm

import (
	"strings"

	"github.com/ormls/ormls/internal/source"
)

// A keyAction is the constraint option.
type keyAction struct {
	off                        bool
	name                       string
	onDelete, onUpdate         string
	onDeleteSpan, onUpdateSpan source.Span
}

func readAction(option *setting, r release) keyAction {
	if option == nil {
		return keyAction{}
	}
	parts := splitParts(option.option.Value)
	a := keyAction{
		off:      option.value == "-",
		onDelete: parts.get("ONDELETE"), onDeleteSpan: parts.span("ONDELETE"),
		onUpdate: parts.get("ONUPDATE"), onUpdateSpan: parts.span("ONUPDATE"),
	}
	a.name, _ = leadingName(option.value, r)
	return a
}

// leadingName cuts "name,rest". Without a comma, or with other characters than those of a plain
// name before it, there is no name.
func leadingName(text string, r release) (name, rest string) {
	name, rest, found := strings.Cut(text, ",")
	if !found || strings.ContainsFunc(name, func(c rune) bool { return !isWordCharacter(c) && c != '-' }) ||
		!r.has(digitsInNames) && strings.ContainsAny(name, "0123456789") {
		return "", text
	}
	return name, rest
}

func isWordCharacter(r rune) bool {
	return r == '_' || '0' <= r && r <= '9' || 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z'
}
