package main

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"go.lsp.dev/uri"

	"github.com/ormls/ormls/internal/source"
)

// pause is a fast typist's time between keys.
const pause = 40 * time.Millisecond

// typing holds the latencies of a session in an editor.
type typing struct {
	edits, hovers, completions, queries []time.Duration

	memory int64
	file   string // one of those that were edited
}

type model struct {
	ORM      string
	Children []model
	Location struct {
		URI   uri.URI
		Range struct{ Start struct{ Line, Character int } }
	}
}

func flatten(trees []model) (all []model) {
	for _, m := range trees {
		all = append(append(all, m), flatten(m.Children)...)
	}
	return all
}

// typeIn edits randomly chosen models of a module, in unsaved buffers, and then perhaps queries of them.
func typeIn(dir string, count int, queries bool) (t typing, err error) {
	if dir, err = filepath.Abs(dir); err != nil {
		return t, err
	}
	if dir, err = filepath.EvalSymlinks(dir); err != nil {
		return t, err
	}
	c, err := startServer(dir)
	if err != nil {
		return t, err
	}
	defer func() { t.memory = c.stop() }()
	// An edit that never gets its diagnostics must not hang the benchmark.
	defer time.AfterFunc(10*time.Minute, func() { _ = c.process.Process.Kill() }).Stop()
	capabilities := object{"workspace": object{"didChangeWatchedFiles": object{"dynamicRegistration": true}}}
	var trees []model
	if err := errors.Join(
		c.call("initialize", object{"rootUri": uri.File(dir), "capabilities": capabilities}, new(any)),
		c.notify("initialized", object{}), c.call("ormls/models", object{}, &trees),
	); err != nil {
		return t, err
	}
	models := slices.DeleteFunc(flatten(trees), func(m model) bool { // a dependency's get no diagnostics
		path := m.Location.URI.FsPath()
		return !source.Within(path, dir) || source.Within(path, filepath.Join(dir, "vendor"))
	})
	random := rand.New(rand.NewPCG(1, 2))
	for attempt := 0; len(t.edits) < count; attempt++ {
		if len(models) == 0 || attempt > 100*count {
			return t, fmt.Errorf("%s has no model that can be edited", dir)
		}
		if err := t.visit(c, models[random.IntN(len(models))], attempt); err != nil {
			return t, err
		}
	}
	for i := 0; queries && i < count; i++ {
		if err := t.query(c, models[random.IntN(len(models))]); err != nil {
			return t, err
		}
	}
	return t, nil
}

// visit adds a field with an unknown option to a model and waits for the finding, hovers the model,
// completes in the new tag, and closes the buffer.
func (t *typing) visit(c *client, m model, serial int) error {
	file, start := m.Location.URI.FsPath(), m.Location.Range.Start
	text, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	if line := strings.Split(string(text), "\n")[start.Line]; !strings.HasSuffix(strings.TrimSpace(line), "struct {") ||
		bytes.Contains(text, []byte("DO NOT EDIT")) {
		return nil
	}
	t.file = file
	document := object{"uri": m.Location.URI}
	at := func(line, character int) object { return object{"line": line, "character": character} }
	hover := object{"textDocument": document, "position": at(start.Line, start.Character)}
	option, opening := fmt.Sprintf("mistake%dx", serial), "\tBenchmark int `"+m.ORM+`:"`
	if m.ORM == "bun" {
		opening += ","
	}
	timed := func(samples *[]time.Duration, work func() error) error {
		time.Sleep(pause)
		began := time.Now()
		err := work()
		*samples = append(*samples, time.Since(began))
		return err
	}
	expectAnswer := func(method string, params object) func() error {
		return func() error {
			var answer any
			if err := c.call(method, params, &answer); err != nil || answer != nil {
				return err
			}
			return fmt.Errorf("%s:%d: no answer to %s", file, start.Line+1, method)
		}
	}
	edit := func() error {
		end := at(start.Line+1, 0)
		change := object{"range": object{"start": end, "end": end}, "text": opening + option + "\"`\n"}
		changed := object{"textDocument": object{"uri": m.Location.URI, "version": 2}, "contentChanges": []any{change}}
		if err := c.notify("textDocument/didChange", changed); err != nil {
			return err
		}
		_, err := c.await(func(m message) bool {
			return m.Method == "textDocument/publishDiagnostics" && bytes.Contains(m.Params, []byte(option))
		})
		return err
	}
	return errors.Join(
		c.notify("textDocument/didOpen", object{"textDocument": object{"uri": m.Location.URI, "languageId": "go", "version": 1, "text": string(text)}}),
		c.call("textDocument/hover", hover, new(any)), // waits for what came before
		timed(&t.edits, edit),
		timed(&t.hovers, expectAnswer("textDocument/hover", hover)),
		timed(&t.completions, expectAnswer("textDocument/completion", object{"textDocument": document, "position": at(start.Line+1, len(opening))})),
		c.notify("textDocument/didClose", object{"textDocument": document}),
	)
}
