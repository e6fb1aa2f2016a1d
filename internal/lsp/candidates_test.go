package lsp_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/lsp/lsptest"
	"github.com/ormls/ormls/internal/ormtest"
)

func TestUnknownNamesOfferTheirCandidates(t *testing.T) {
	t.Parallel()
	c := startShop(t, lsptest.Options{})
	for _, test := range []struct {
		edit
		want string // the fixes that change the name, in order, as far as they are listed
	}{
		{edit{baseFile, "order_by:Name", "order_by:Zzz"}, "ID CreatedAt Name Type"},
		{edit{baseFile, "order_by:Name", "order_by:TypeOfWork"}, "Type"},
		{edit{employeeFile, "polymorphic_on:Type", "polymorphic_on:Zzz"}, "CreatedAt Name Type"},
		{edit{employeeFile, "back_populates:Members", "back_populates:Zzz"}, "Members"},
		{edit{employeeFile, "department.id", "zzz.id"}, "department employee engineer"},
		{edit{employeeFile, "department.id", "department.zzz"}, "id code created_at"},
		{edit{employeeFile, "SET NULL", "zzz"}, "CASCADE"},
		{edit{employeeFile, "synonym:Name", "synonym:Zzz"}, "ID CreatedAt Name"},
		{edit{baseFile, "CHAR(4)", "Zzz(4)"}, "String"},
		{edit{baseFile, "order_by:Name desc", "secondary:zzz"}, "engineer"},
		{edit{baseFile, "order_by:Name desc", "primaryjoin:department.id = employee.zzz"}, "id created_at name"},
		{edit{baseFile, "order_by:Name desc", "primaryjoin:department.id = zzz.id"}, "department employee"},
		{edit{baseFile, "order_by:Name desc", "foreign_keys:Zzz"}, "DepartmentID"},
		{edit{baseFile, "order_by:Name desc", "lazy:zzz"}, "select joined"},
		{edit{employeeFile, "substr(name", "substr(zzz"}, "id created_at name"},
		{edit{gormFile, "foreignKey:BuyerID", "foreignKey:Zzz"}, "BuyerID CarrierID ID"},
		{edit{gormFile, "foreignKey:BuyerID", "foreignKey:BuyerID;references:Zzz"}, "ID"},
		{edit{gormFile, "OnDelete:CASCADE", "OnDelete:zzz"}, "CASCADE"},
		{edit{gormFile, "priority:2", "zzz:2"}, "unique"},
		{edit{gormFile, "not null", "serializer:zzz"}, "json gob unixtime"},
		{edit{bunFile, "join:id=author_id", "join:id=zzz"}, "author_id id"},
		{edit{bunFile, "join:id=author_id", "join:zzz=author_id"}, "id editor pen_name"},
		{edit{bunFile, "rel:belongs-to", "rel:zzz"}, "belongs-to has-one"},
	} {
		clean := c.Text(test.file)
		c.Replace(test.file, test.old, test.text)
		before := findings(c)
		actions := actionsAt(c, test.file, test.text, "quickfix")
		var names []string
		for _, title := range titles(actions) {
			if name, ok := strings.CutPrefix(title, "Change to "); ok {
				names = append(names, name)
			}
		}
		if want := strings.Fields(test.want); len(names) < len(want) || !slices.Equal(names[:len(want)], want) {
			t.Errorf("%s: %q has the fixes %q, want first %q", test.text, before, titles(actions), want)
		} else {
			applyFix(t, c, test.file, test.text, "Change to "+want[0])
			wantText(t, strings.ToLower(c.Text(test.file)), "!zzz")
		}
		c.Edit(test.file, 0, len(c.Text(test.file)), clean)
	}
}

func TestUnknownNamesInQueriesOfferTheirCandidates(t *testing.T) {
	t.Parallel()
	const name = "store/queries.go"
	files := shopFiles(t)
	files[name] = `package store
import ("example.com/app/blog"; "github.com/uptrace/bun"; "gorm.io/gorm")
func Queries(db *gorm.DB, other *bun.DB) {
	db.AutoMigrate(&Customer{}, &Order{})
	db.Where("buyer_id = ?", 1).Order("orders.id desc").Find(&[]Order{})
	db.Preload("Orders.Carrier").Find(&[]Customer{})
	other.NewCreateTable().Model(&blog.Author{}).Exec(nil)
	other.NewSelect().Model(&blog.Author{}).Relation("Posts").Where("author.pen_name = ''").Scan(nil)
}`
	c := lsptest.Start(t, ormtest.Module(t, files), lsptest.Options{})
	for _, test := range []struct{ old, text, want string }{
		{"buyer_id = ?", "zzz = ?", "buyer_id carrier_id id"},
		{"orders.id", "orders.zzz", "buyer_id carrier_id id"},
		{"Orders.Carrier", "Orders.Zzz", "Carrier"},
		{"Orders.Carrier", "Zzz.Carrier", "Labels Orders"},
		{`"Posts"`, `"Zzz"`, "Posts"},
		{"author.pen_name", "author.zzz", "editor id pen_name"},
		{"author.pen_name", "zzz.pen_name", "author"},
	} {
		c.Replace(name, test.old, test.text)
		var written []string
		for _, action := range actionsAt(c, name, test.text, "quickfix") {
			for _, e := range action.Edit.Changes[c.URI(name)] {
				if strings.EqualFold(c.Covered(name, e.Range), "zzz") {
					written = append(written, e.NewText)
				}
			}
		}
		slices.Sort(written)
		wantList(t, "the fixes of "+test.text, written, strings.Fields(test.want)...)
		c.Replace(name, test.text, test.old)
	}

	c.Replace(name, "buyer_id", "byer_id")
	wantText(t, strings.Join(titles(actionsAt(c, name, "byer_id", "quickfix")), "|"), "Change to buyer_id", "!Change to id")
}
