package lsp

import (
	"encoding/json"
	"fmt"
	"slices"

	"go.lsp.dev/protocol"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/sql/dialect"
)

const settingsSection = "ormls"

type settings struct {
	engine.Options
	inlayHints, codeLens bool
	generateOnSave       bool
	mistakes             []string // about values that were left out
}

// configuration is the server's settings, and where they came from.
type configuration struct {
	settings settings
	initial  settings // from initializationOptions, which later settings are laid over
	revision int      // counts changes, so that a late answer cannot undo a newer one
}

func (s *server) didChangeConfiguration(params *protocol.DidChangeConfigurationParams) {
	s.revision++
	if values := section(params.Settings); values != nil {
		s.applySettings(s.initial.with(values))
	} else {
		s.askSettings()
	}
}

// settingReaders store one setting each, or say what it should have been.
var settingReaders = []struct {
	name string
	read func(*settings, json.RawMessage) error
}{
	{"dialect", func(s *settings, data json.RawMessage) error {
		var name string
		if err := readSetting(data, &name, "a string"); err != nil {
			return err
		}
		chosen, err := dialect.Parse(name)
		if err != nil && name != "" {
			return err
		}
		s.Dialect = chosen
		return nil
	}},
	{"buildTags", func(s *settings, data json.RawMessage) error {
		if string(data) == "{}" { // Lua's empty table
			data = []byte("[]")
		}
		return readSetting(data, &s.BuildTags, "a list of strings")
	}},
	{"inlayHints", func(s *settings, data json.RawMessage) error {
		return readSetting(data, &s.inlayHints, "true or false")
	}},
	{"codeLens", func(s *settings, data json.RawMessage) error { return readSetting(data, &s.codeLens, "true or false") }},
	{"generateOnSave", func(s *settings, data json.RawMessage) error {
		return readSetting(data, &s.generateOnSave, "true or false")
	}},
}

func readSetting[T any](data json.RawMessage, setting *T, want string) error {
	var read T
	if json.Unmarshal(data, &read) != nil {
		return fmt.Errorf("it must be %s", want)
	}
	*setting = read
	return nil
}

// section returns the settings in a JSON value, with or without the section's name around them,
// or nil when it has none.
func section(data []byte) map[string]json.RawMessage {
	var outer, inner map[string]json.RawMessage
	_ = json.Unmarshal(data, &outer) // anything but an object holds no settings
	if json.Unmarshal(outer[settingsSection], &inner) == nil && inner != nil {
		return inner
	}
	for _, reader := range settingReaders {
		if outer[reader.name] != nil {
			return outer
		}
	}
	return nil
}

func (s settings) with(values map[string]json.RawMessage) settings {
	for _, reader := range settingReaders {
		data := values[reader.name]
		if data == nil || string(data) == "null" {
			continue
		}
		if err := reader.read(&s, data); err != nil {
			s.mistakes = append(slices.Clip(s.mistakes), fmt.Sprintf("the setting %s.%s is ignored: %v", settingsSection, reader.name, err))
		}
	}
	return s
}

func (s *server) initialSettings(options []byte) {
	s.initial = settings{inlayHints: true, codeLens: true}.with(section(options))
	s.settings = s.initial
}

// pullSettings subscribes to the client's settings.
func (s *server) pullSettings() {
	if s.client.registersConfiguration {
		s.spawn("subscribing to settings", func() {
			_ = s.register(protocol.MethodWorkspaceDidChangeConfiguration, map[string]string{"section": settingsSection}) // most send them anyway
		})
	}
	s.askSettings()
}

func (s *server) askSettings() {
	if !s.client.configuration {
		return
	}
	revision := s.revision
	s.spawn("reading settings", func() {
		var answers []protocol.LSPAny
		params := &protocol.ConfigurationParams{Items: []protocol.ConfigurationItem{{Section: new(settingsSection)}}}
		if s.call(protocol.MethodWorkspaceConfiguration, params, &answers) != nil || len(answers) == 0 {
			return
		}
		s.locked(func() {
			if s.revision == revision {
				s.applySettings(s.initial.with(section(answers[0])))
			}
		})
	})
}

func (s *server) applySettings(next settings) {
	previous := s.settings
	s.settings = next
	if next.Dialect != previous.Dialect || !slices.Equal(next.BuildTags, previous.BuildTags) {
		s.broadcast(event{kind: optionsChanged, options: next.Options})
	}
	if next.inlayHints != previous.inlayHints || next.codeLens != previous.codeLens {
		s.refreshDecorations()
	}
	s.sayNotices()
}
