package lsp_test

import (
	"encoding/json"
	"errors"
	"fmt"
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

	var drawn struct {
		Boxes []struct {
			Name, Model string
			Location    protocol.Location
			Columns     []struct {
				Name, Type string
				Keys       []string
				Location   protocol.Location
			}
		}
		Lines []json.RawMessage
	}
	var raw protocol.LSPAny
	c.Call("ormls/diagram", object{"textDocument": c.Document(bunFile)}, &raw)
	must(t, json.Unmarshal(raw, &drawn))
	var got []string
	for _, box := range drawn.Boxes {
		first := box.Columns[0]
		got = append(got, fmt.Sprintln(box.Name, box.Model, c.Covered(bunFile, box.Location.Range),
			first.Name, first.Type, first.Keys, c.Covered(bunFile, first.Location.Range)))
	}
	wantList(t, "boxes", got, "authors Author Author id BIGINT [PK] ID\n", "posts Post Post id BIGINT [PK] ID\n")
	wantText(t, fmt.Sprintf("%s", drawn.Lines), `[{"from":"posts","to":"authors","columns":["author_id"],`, `"enforced":false`, "!} {")
}

func TestNotesDoNotMoveThePreview(t *testing.T) {
	t.Parallel()
	c := startShop(t, lsptest.Options{})
	c.Replace(gormFile, "CarrierID uint", "CarrierID uint\n\tWeight Gra")
	sql := preview(c, c.At(gormFile, "Weight")).SQL
	if statement, notes, _ := strings.Cut(sql, ";\n"); !strings.HasPrefix(statement, "CREATE TABLE") || !strings.HasPrefix(notes, "-- ") {
		t.Errorf("the preview is\n%s", sql)
	}
}

func TestMembers(t *testing.T) {
	t.Parallel()
	c := startShop(t, lsptest.Options{})
	at := protocol.Location{URI: c.URI(gormFile), Range: c.Range(gormFile, 0, 0)}
	var members []struct {
		Name     string            `json:"name"`
		Kind     string            `json:"kind"`
		Detail   string            `json:"detail"`
		Location protocol.Location `json:"location"`
	}
	c.Call("ormls/members", object{"name": "Order", "location": at}, &members)
	var got []string
	for _, m := range members {
		got = append(got, strings.Join([]string{c.Covered(gormFile, m.Location.Range), m.Kind, m.Name, m.Detail}, "|"))
	}
	wantList(t, "members", got, "ID|key|id|bigint NOT NULL", "BuyerID|column|buyer_id|bigint NULL", "CarrierID|column|carrier_id|bigint NULL",
		"Carrier|relationship|Carrier|Carrier: belongs to, by carrier_id")
}

func TestSaveDialect(t *testing.T) {
	t.Parallel()
	c := startShop(t, lsptest.Options{})
	c.Call("ormls/saveDialect", object{"textDocument": c.Document(gormFile), "dialect": "mariadb"}, nil)
	wantList(t, "the file and the preview", []string{c.Text(".ormls.yaml"), preview(c, c.At(gormFile, "Email")).Dialect}, "dialect: mysql\n", "mysql")

	c.Replace(baseFile, "orm.Base\n", "orm.Base `orm:\"dialect:mssql\"`\n")
	c.Call("ormls/saveDialect", object{"textDocument": c.Document(employeeFile), "dialect": "sqlite"}, nil)
	wantText(t, c.Text(".ormls.yaml")+shown(t, c), "dialect: sqlite\n", "!mysql", "Employee stays on SQL Server")

	c.OpenText("untitled:1", "package p\n")
	if err := c.Try("ormls/saveDialect", object{"textDocument": c.Document("untitled:1"), "dialect": "sqlite"}, nil); err == nil {
		t.Error("an untitled buffer got a configuration")
	}
}

func TestPreviewWithNoPlugin(t *testing.T) {
	t.Parallel()
	dir := ormtest.Module(t, shopFiles(t))
	run := func(c *lsptest.Client) {
		command := codeLenses(c, employeeFile)[1].Command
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

	helix := lsptest.Start(t, dir, lsptest.Options{Capabilities: "{}", Name: "helix"})
	run(helix)
	helix.Eventually("Helix to be asked", func() bool { return len(helix.Received(protocol.MethodWindowShowDocument)) > 0 })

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

func TestPreviewFollowsAQuery(t *testing.T) {
	t.Parallel()
	const name = "store/find.go"
	c := startShop(t, lsptest.Options{})
	c.OpenText(name, `package store
import "gorm.io/gorm"
func Find(db *gorm.DB) { db.Preload("Carrier").Where("buyer_id = 1").Find(&[]Order{}); db.Exec("DELETE FROM labels WHERE id = 2"); println("done") }`)
	for text, title := range map[string]string{"Car‸rier": "Order", "buyer‸_id": "Order", "id‸ = 2": "Label", "do‸ne": ""} {
		wantList(t, "the title at "+text, []string{preview(c, c.At(name, text)).Title}, title)
	}
}

func TestKeyOfAnotherFileIsDrawnAsEnforced(t *testing.T) {
	t.Parallel()
	c := startShop(t, lsptest.Options{})
	var result struct {
		Lines []object `json:"lines"`
	}
	c.Call("ormls/diagram", object{"textDocument": c.Document(baseFile)}, &result)
	if len(result.Lines) != 1 || result.Lines[0]["from"] != "employee" || result.Lines[0]["enforced"] != true {
		t.Errorf("the lines are %v", result.Lines)
	}
}
