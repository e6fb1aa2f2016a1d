package lsp_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/lsp/lsptest"
)

func TestUnknownNamesOfferTheirCandidates(t *testing.T) {
	t.Parallel()
	c := startShop(t, lsptest.Options{})
	for _, test := range []struct {
		edit
		want string // the fixes that change the name, in order, as far as they are listed
	}{
		{edit{baseFile, "order_by:Name", "order_by:Zzz"}, "ID CreatedAt Name Type"},
		{edit{baseFile, "order_by:Name", "order_by:TypeOfWork"}, "Type ID"},
		{edit{employeeFile, "polymorphic_on:Type", "polymorphic_on:Zzz"}, "CreatedAt Name Type"},
		{edit{employeeFile, "back_populates:Members", "back_populates:Zzz"}, "Members"},
		{edit{employeeFile, "department.id", "zzz.id"}, "department employee engineer"},
		{edit{employeeFile, "department.id", "department.zzz"}, "id code created_at"},
		{edit{employeeFile, "SET NULL", "zzz"}, "CASCADE"},
		{edit{employeeFile, "synonym:Name", "synonym:Zzz"}, "ID CreatedAt Name"},
		{edit{baseFile, "CHAR(4)", "Zzz(4)"}, "String"},
		{edit{baseFile, "order_by:Name desc", "secondary:zzz"}, "engineer"},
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
