package lsp_test

import (
	"errors"
	"os"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/ormls/ormls/internal/lsp/lsptest"
	"github.com/ormls/ormls/internal/ormtest"
)

func TestPreview(t *testing.T) {
	t.Parallel()
	c := startShop(t, lsptest.Options{})
	at := func(name, text string, more object) object {
		place := c.At(name, text)
		more["textDocument"], more["position"] = place.TextDocument, place.Position
		return more
	}
	for _, test := range []struct {
		params         object
		title, dialect string
		parts          []string
	}{
		{at(employeeFile, "Language", object{}), "Engineer", "generic",
			[]string{"CREATE TABLE employee (", "CREATE TABLE engineer (", "!CREATE TABLE department", "!SELECT", "-- no dialect is set"}},
		{at(employeeFile, "type Manager", object{"dialect": "postgres"}), "Manager", "postgresql",
			[]string{"id SERIAL NOT NULL", "budget BIGINT", "!-- no dialect"}},
		{at(employeeFile, "Language", object{"queries": true}), "Engineer", "generic",
			[]string{"CREATE TABLE engineer", "SELECT", "INSERT INTO engineer", "DELETE FROM"}},
		{at(baseFile, "package", object{"scope": "file"}), "base.go", "generic", []string{"CREATE TABLE department", "!CREATE TABLE employee"}},
		{at(gormFile, "Email", object{"dialect": "mysql"}), "Customer", "mysql",
			[]string{"CREATE TABLE `customers`", "CREATE TABLE `customer_labels`", "!CREATE TABLE `carriers`"}},
		{at(bunFile, "AuthorID", object{"dialect": "sqlite"}), "Post", "sqlite", []string{`CREATE TABLE "posts"`, `!CREATE TABLE "authors"`}},
		{object{"textDocument": c.Document(bunFile)}, "blog.go", "postgresql", []string{`CREATE TABLE "posts"`, `CREATE TABLE "authors"`}},
		{object{"dialect": "mssql"}, "workspace", "mssql", []string{"CREATE TABLE engineer", `CREATE TABLE "orders"`, `CREATE TABLE "posts"`}},
		{at(employeeFile, "hello", object{}), "", "", nil},
		{at(baseFile, "CreatedAt", object{}), "", "", nil},
	} {
		got := preview(c, test.params)
		wantList(t, "title and dialect", []string{got.Title, got.Dialect}, test.title, test.dialect)
		wantText(t, got.SQL, test.parts...)
	}

	c.Replace(employeeFile, "Language", "Tongue")
	wantText(t, preview(c, c.At(employeeFile, "Tongue")).SQL, "tongue VARCHAR(50)")

	for message, params := range map[string]object{
		`unknown dialect "oracle"`: {"dialect": "oracle"},
		`unknown scope "world"`:    {"scope": "world"},
		"needs a textDocument":     {"scope": "file"},
		"and a position":           {"scope": "model", "textDocument": c.Document(bunFile)},
	} {
		if err := c.Try("ormls/preview", params, nil); !errors.Is(err, jsonrpc2.ErrInvalidParams) || !strings.Contains(err.Error(), message) {
			t.Errorf("%v gave %v", params, err)
		}
	}
}

func TestDiagram(t *testing.T) {
	t.Parallel()
	c := startShop(t, lsptest.Options{})
	diagram := func(params object) string {
		var result struct {
			Mermaid string `json:"mermaid"`
		}
		c.Call("ormls/diagram", params, &result)
		return result.Mermaid
	}
	wantText(t, diagram(object{}), "erDiagram", "engineer", "customer_labels", "pen_name")
	wantText(t, diagram(object{"textDocument": c.Document(bunFile)}), "erDiagram", "pen_name", "!engineer")
}

func TestPreviewWithNoPlugin(t *testing.T) {
	t.Parallel()
	dir := ormtest.Module(t, shopFiles(t))
	run := func(c *lsptest.Client) {
		command := actionsAt(c, employeeFile, "Language")[0].Command
		c.Call(protocol.MethodWorkspaceExecuteCommand, object{"command": command.Command, "arguments": command.Arguments}, nil)
	}
	var path string
	t.Run("the client opens the file", func(t *testing.T) {
		c := lsptest.Start(t, dir, lsptest.Options{})
		run(c)
		c.Eventually("the file to open", func() bool { return len(c.Received(protocol.MethodWindowShowDocument)) > 0 })
		path = uri.URI(received[struct{ URI string }](t, c, protocol.MethodWindowShowDocument)[0].URI).FsPath()
		wantText(t, ormtest.Read(t, path), "CREATE TABLE engineer", "SELECT")
		if err := c.Try(protocol.MethodWorkspaceExecuteCommand, object{"command": "ormls.what"}, nil); !errors.Is(err, jsonrpc2.ErrInvalidParams) {
			t.Errorf("an unknown command gave %v", err)
		}
	})
	if _, err := os.Stat(path); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("%s outlived the server: %v", path, err)
	}

	c := lsptest.Start(t, dir, lsptest.Options{Capabilities: "{}"})
	run(c)
	c.Eventually("the file's name", func() bool { return strings.Contains(shown(t, c), "Engineer.sql") })
}

type modelNode struct {
	Name        string            `json:"name"`
	ID          string            `json:"id"`
	ORM         string            `json:"orm"`
	Table       string            `json:"table"`
	Inheritance string            `json:"inheritance"`
	Location    protocol.Location `json:"location"`
	Children    []modelNode       `json:"children"`
}

func modelIDs(c *lsptest.Client) (ids []string) {
	var roots []modelNode
	c.Call("ormls/models", nil, &roots)
	for _, root := range roots {
		ids = append(ids, root.ID)
	}
	return ids
}

func TestModels(t *testing.T) {
	t.Parallel()
	c := startShop(t, lsptest.Options{})
	var roots []modelNode
	c.Call("ormls/models", object{}, &roots)
	var got []string
	var walk func(prefix string, nodes []modelNode)
	walk = func(prefix string, nodes []modelNode) {
		for _, node := range nodes {
			name := c.Covered(c.Name(node.Location.URI), node.Location.Range)
			got = append(got, strings.TrimSpace(strings.Join([]string{prefix + name, node.ORM, node.Table, node.Inheritance}, " ")))
			walk(node.Name+"/", node.Children)
		}
	}
	walk("", roots)
	wantList(t, "models", got,
		"Department orm department", "Employee orm employee", "Employee/Engineer orm engineer joined-table",
		"Employee/Manager orm employee single-table", "Employee/Intern orm employee single-table",
		"Customer gorm customers", "Order gorm orders", "Carrier gorm carriers", "Label gorm labels",
		"Author bun authors", "Post bun posts")
}
