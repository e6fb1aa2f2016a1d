package lsp_test

import (
	"fmt"
	"strings"
	"testing"

	"go.lsp.dev/protocol"

	"github.com/ormls/ormls/internal/lsp/lsptest"
)

// describe returns a location as the text that it covers, after the name of the struct that it is in.
func describe(c *lsptest.Client, at protocol.Location) string {
	name := c.Name(at.URI)
	start, end := c.Offsets(name, at.Range)
	text := c.Text(name)
	owner := strings.Fields(text[strings.LastIndex(text[:end], "\ntype "):])[1]
	return owner + ":" + text[start:end]
}

func locations(c *lsptest.Client, method string, params any) (list []string) {
	var found []protocol.Location
	c.Call(method, params, &found)
	for _, at := range found {
		list = append(list, describe(c, at))
	}
	return list
}

func TestDefinition(t *testing.T) {
	t.Parallel()
	c := startShop(t, lsptest.Options{})
	for _, test := range []struct{ file, at, want string }{
		{employeeFile, "polymorphic_on:Ty‸pe", "Employee:Type"},
		{employeeFile, "foreign_key:dep‸artment.id", "Department:Department"},
		{employeeFile, "foreign_key:department.i‸d", "Department:ID"},
		{employeeFile, "back_populates:‸Members", "Department:Members"},
		{employeeFile, "synonym:Name‸", "Employee:Name"},
		{baseFile, "order_by:‸Name", "Employee:Name"},
		{gormFile, "foreignKey:‸BuyerID", "Order:BuyerID"},
		{bunFile, "join:‸id=author_id", "Author:ID"},
		{bunFile, "join:id=‸author_id", "Post:AuthorID"},
		{employeeFile, "back_‸populates", ""},
		{employeeFile, "orm.Mapped[*‸Department]", ""}, // which is for gopls
		{employeeFile, "hello", ""},
	} {
		wantList(t, test.at, locations(c, protocol.MethodTextDocumentDefinition, c.At(test.file, test.at)), strings.Fields(test.want)...)
	}
}

func TestReferences(t *testing.T) {
	t.Parallel()
	c := startShop(t, lsptest.Options{})
	for _, test := range []struct{ file, at, want string }{
		{employeeFile, "\t‸Name ", "Department:Name Employee:name Employee:Name"},
		{baseFile, "type ‸Department", "Employee:department"},
		{baseFile, "table:‸department", "Department:Department Employee:department"},
		{employeeFile, "back_populates:‸Members", "Department:Members Employee:Members"},
		{gormFile, "\t‸BuyerID", "Customer:BuyerID"},
		{bunFile, "\t‸AuthorID", "Author:author_id Post:author_id"},
		{employeeFile, "Greeting", ""},
	} {
		at := c.At(test.file, test.at)
		params := object{"textDocument": at.TextDocument, "position": at.Position, "context": object{"includeDeclaration": true}}
		wantList(t, test.at, locations(c, protocol.MethodTextDocumentReferences, params), strings.Fields(test.want)...)
	}
}

func TestWorkspaceSymbols(t *testing.T) {
	t.Parallel()
	c := startShop(t, lsptest.Options{})
	for query, want := range map[string]string{
		"Engineer":        "engineer at Engineer:Engineer",
		"employee.school": "employee.school at Intern:School",
		"customers":       "customers at Customer:Customer",
		"deleted_at":      "deleted_at at Customer:Model",
		"pnnm":            "pen_name at Author:Name",
	} {
		var symbols []protocol.SymbolInformation
		if c.Call(protocol.MethodWorkspaceSymbol, object{"query": query}, &symbols); len(symbols) == 0 {
			t.Errorf("nothing matches %q", query)
			continue
		}
		wantList(t, query, []string{symbols[0].Name + " at " + describe(c, symbols[0].Location)}, want)
	}
}

func TestTypeHierarchy(t *testing.T) {
	t.Parallel()
	c := startShop(t, lsptest.Options{})
	for _, test := range []struct{ file, at, above, below string }{
		{employeeFile, "Employee struct", "Base Stamps", "Engineer Manager Intern"},
		{internFile, "School", "Employee", ""},
		{internFile, "\t‸Employee", "Base Stamps", "Engineer Manager Intern"},
		{gormFile, "Tenant struct", "", "Customer"},
		{bunFile, "Author struct", "Audit", ""},
	} {
		var items []protocol.TypeHierarchyItem
		if c.Call(protocol.MethodTextDocumentPrepareTypeHierarchy, c.At(test.file, test.at), &items); len(items) != 1 {
			t.Errorf("%q has the items %v", test.at, items)
			continue
		}
		c.Edit(c.Name(items[0].URI), 0, 0, "// An item outlives edits.\n")
		for method, want := range map[string]string{protocol.MethodTypeHierarchySupertypes: test.above, protocol.MethodTypeHierarchySubtypes: test.below} {
			var relatives []protocol.TypeHierarchyItem
			c.Call(method, object{"item": items[0]}, &relatives)
			var names []string
			for _, item := range relatives {
				names = append(names, c.Covered(c.Name(item.URI), item.SelectionRange))
			}
			wantList(t, method+" of "+test.at, names, strings.Fields(want)...)
		}
	}
}

func TestInlayHints(t *testing.T) {
	t.Parallel()
	c := startShop(t, lsptest.Options{})
	for name, want := range map[string][]string{
		baseFile:   {"CreatedAt DATETIME NOT NULL", "ID INTEGER NOT NULL", "Code CHAR(4) NOT NULL", "Members has many, by department_id"},
		internFile: {"School VARCHAR(50) NULL"},
		gormFile: {
			"Region varchar(2) NULL", "Email varchar(120) NOT NULL", "Orders has many, by buyer_id", "Labels many to many, through customer_labels",
			"ID bigint NOT NULL", "BuyerID bigint NULL", "CarrierID bigint NULL", "Carrier belongs to, by carrier_id", "ID bigint NOT NULL", "ID bigint NOT NULL",
		},
		bunFile: {
			"Editor VARCHAR NOT NULL", "ID BIGINT NOT NULL", "Name varchar(80) NOT NULL", "Posts has many, by author_id",
			"ID BIGINT NOT NULL", "AuthorID BIGINT NULL", "Author belongs to, by author_id",
		},
	} {
		var got []string
		for _, hint := range inlayHints(c, name) {
			line := c.Covered(name, protocol.Range{Start: protocol.Position{Line: hint.Position.Line}, End: hint.Position})
			if len(strings.Fields(line)) != 2 || !strings.Contains(c.Text(name), line+" ") && !strings.Contains(c.Text(name), line+"\n") {
				t.Errorf("a hint follows %q, not the Go type", line)
			}
			got = append(got, fmt.Sprint(strings.Fields(line)[0], " ", hint.Label))
		}
		wantList(t, name, got, want...)
	}
}

func TestCodeLenses(t *testing.T) {
	t.Parallel()
	c := startShop(t, lsptest.Options{InitializationOptions: object{"clientCommands": true}})
	for name, want := range map[string][]string{
		employeeFile: {"table employee", "table engineer, joined-table child of Employee", "table employee, single-table child of Employee"},
		gormFile:     {"table customers", "table orders", "table carriers", "table labels"},
		bunFile:      {"table authors", "table posts"},
	} {
		var got []string
		for _, lens := range codeLenses(c, name) {
			got = append(got, lens.Command.Title)
			opened := preview(c, lens.Command.Arguments[0]).Title
			wantList(t, "what the lens opens", []string{lens.Command.Command, opened}, "ormls.showPreview", c.Covered(name, lens.Range))
		}
		wantList(t, name, got, want...)
	}
}
