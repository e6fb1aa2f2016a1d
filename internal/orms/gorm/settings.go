package gorm

import (
	"strings"

	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source"
)

// A setting is an option as GORM understands it.
type setting struct {
	key    string // in upper case
	value  string // the key itself, when the option has no colon
	option *tag.Option
}

// settings are in rising order of precedence.
type settings []setting

func readSettings(options []tag.Option, separator string) settings {
	all := make(settings, len(options))
	for i := range options {
		option := &options[i]
		key := strings.ToUpper(option.Key.S)
		all[i] = setting{key, key, option}
		if option.HasValue {
			all[i].value = strings.ReplaceAll(strings.ReplaceAll(option.Value.S, `\`+separator, separator), `\"`, `"`)
		}
	}
	return all
}

// plainSettings reads a tag that was written nowhere.
func plainSettings(text string) settings {
	return readSettings(splitOptions(tag.Plain(text), ';'), ";")
}

// splitParts returns the settings of a comma-separated value.
func splitParts(value tag.Text) settings { return readSettings(splitOptions(value, ','), ",") }

func (s settings) find(key string) *setting {
	for i := len(s) - 1; i >= 0; i-- {
		if s[i].key == key {
			return &s[i]
		}
	}
	return nil
}

func (s settings) has(key string) bool { return s.find(key) != nil }

func (s settings) get(key string) string {
	if found := s.find(key); found != nil {
		return found.value
	}
	return ""
}

// on reports whether a flag is set under one of its names. Any value but false sets it.
func (s settings) on(keys ...string) bool {
	for _, key := range keys {
		if value := s.get(key); value != "" && !strings.EqualFold(value, "false") {
			return true
		}
	}
	return false
}

// span returns the first of some options that is there, or nowhere.
func (s settings) span(keys ...string) source.Span {
	for _, key := range keys {
		if found := s.find(key); found != nil {
			return found.option.Span
		}
	}
	return source.Span{}
}

// list returns the comma-separated names of an option.
func (s settings) list(key string) []tag.Text {
	found := s.find(key)
	if found == nil || found.value == "" {
		return nil
	}
	if !found.option.HasValue {
		return []tag.Text{found.option.Key}
	}
	names := found.option.Value.Split(",")
	for i := range names {
		names[i] = names[i].TrimSpace()
	}
	return names
}
