package completion_test

import "testing"

const bunModel = "bun.BaseModel ~bun:\"table:users\"~\nID int64 ~bun:\",pk\"~\n"

func TestBun(t *testing.T) {
	open(t, "bun").run(t, []tagCase{
		{name: "model", fields: `bun.BaseModel ~bun:"‸"~`, only: "table | alias | select"},
		{name: "table name", fields: `bun.BaseModel ~bun:"table:‸"~`, only: "users"},
		{name: "a first flag needs its comma", fields: bunModel + `FullName string ~bun:"‸"~`, first: "full_name",
			has: ",notnull | type | -", lacks: "notnull | rel"},
		{name: "Bun's own name", fields: bunModel + `TagIDs string ~bun:"‸"~`, first: "tag_i_ds"},
		{name: "collection", fields: bunModel + `Items []Item ~bun:"‸"~`, has: "rel | m2m | type", lacks: ",embed | ,extend"},
		{name: "column", fields: bunModel + `Name string ~bun:"name,notnull,‸"~`, has: "unique | default", lacks: "notnull | rel | table"},
		{name: "a name is no option", fields: bunModel + `Name string ~bun:"unique,‸"~`, has: "unique | notnull"},
		{name: "after parentheses", fields: bunModel + `Price float64 ~bun:"type:numeric(8,2),‸"~`, has: "notnull", lacks: "type"},
		{name: "relation", fields: bunModel + `Profile *Profile ~bun:"rel:has-one,‸"~`, has: "join | on_delete", first: "join", lacks: "rel | pk | m2m"},
		{name: "no relation yet", fields: bunModel + `Profile *Profile ~bun:"‸"~`, has: "rel", lacks: "join | on_delete"},
		{name: "no key on a collection", fields: bunModel + `Profiles []Profile ~bun:"rel:has-many,‸"~`, has: "polymorphic", lacks: "on_delete"},
		{name: "kind of relation", fields: bunModel + `Profile *Profile ~bun:"rel:‸"~`, only: "belongs-to | has-one"},
		{name: "kind of collection", fields: bunModel + `Profiles []Profile ~bun:"rel:‸"~`, only: "has-many"},
		{name: "own side", fields: bunModel + "ProfileID int64\n" + `Profile *Profile ~bun:"rel:belongs-to,join:‸"~`, only: "profile_id | id"},
		{name: "other side", fields: bunModel + `Profiles []Profile ~bun:"rel:has-many,join:id=‸"~`, only: "user_id | bio | id"},
		{name: "junction", fields: bunModel + `Items []Item ~bun:"m2m:‸"~`, first: "order_to_items", lacks: "items | users"},
		{name: "junction's relations", fields: bunModel + `Items []Item ~bun:"m2m:order_to_items,join:Order=‸"~`, first: "Item"},
		{name: "shared unique", fields: bunModel + "First string ~bun:\",unique:full_name\"~\n" + `Last string ~bun:",unique:‸"~`, only: "full_name"},
		{name: "default", fields: bunModel + `At time.Time ~bun:",nullzero,default:‸"~`, only: "CURRENT_TIMESTAMP"},
		{name: "type", fields: bunModel + `At time.Time ~bun:"type:‸"~`, has: "timestamptz | date"},
	})
}
