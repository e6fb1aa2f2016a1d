package runtime_test

import (
	"maps"
	"slices"
	"strings"

	"github.com/ormls/ormls/integration/runtime/harness"
	"github.com/ormls/ormls/integration/runtime/models/theatre"
	"github.com/ormls/ormls/orm"
)

func titlesOf(shows []*theatre.Show) string {
	return describeEach(shows, func(s *theatre.Show) string { return s.Title.Get() })
}

// pathsOf sorts the paths, since collations disagree about punctuation.
func pathsOf(scenes []*theatre.Scene) string {
	paths := strings.Fields(describeEach(scenes, func(s *theatre.Scene) string { return s.Path.Get() }))
	return strings.Join(slices.Sorted(slices.Values(paths)), " ")
}

var joinPatterns = trials{
	"several collections of one table, and rows that refer to each other": func(t trial) {
		venue, fields := &theatre.Venue{}, theatre.VenueFields
		for i, title := range []string{"Cats", "Annie", "Hair"} {
			venue.AddShows(&theatre.Show{Title: orm.Of(title), Starts: orm.Of(14 + 2*i), Minutes: orm.Of(100 + i)})
		}
		venue.SetHit(venue.Shows.Get()[1])
		t = t.saved(venue)

		venue = harness.Must(orm.Query[theatre.Venue](t.s).Load(fields.Matinees.Joined(), fields.Evenings.Joined(), fields.Hit.Joined()).One(t.ctx)).In(t)
		t.is([]any{titlesOf(venue.Matinees.Get()), titlesOf(venue.Evenings.Get()), venue.Hit.Get().Title}, "[Annie Cats Hair {Annie}]")
		t.sent(1)

		t = t.saved()
		venue = only[theatre.Venue](t)
		shows := harness.Must(venue.LoadShows(t.ctx)).In(t)
		t.is([]any{titlesOf(shows), shows.Minutes()}, "[Hair Annie Cats 303]")
		t.is(titlesOf(harness.Must(venue.LoadEvenings(t.ctx)).In(t)), "Hair")
		t.is(harness.Must(venue.LoadByTitle(t.ctx)).In(t)["Cats"] == shows[2], "true")
		t.s.Delete(venue)
		t.is(countOf[theatre.Show](t), "0")
	},

	"a collection that is too large to load": func(t trial) {
		letter := &theatre.Newsletter{}
		letter.AddReaders(&theatre.Reader{Name: orm.Of("Ada")}, &theatre.Reader{Name: orm.Of("Bob")})
		t = t.saved(letter)

		letter = only[theatre.Newsletter](t)
		letter.AddReaders(&theatre.Reader{Name: orm.Of("Cy")})
		letter.RemoveReaders(only[theatre.Reader](t, theatre.ReaderFields.Name.Eq("Bob")))
		finds(t, orm.Query[theatre.Reader](t.s).Where(theatre.NewsletterFields.Readers.Of(letter)).OrderBy(theatre.ReaderFields.Name.Asc()), "Ada Cy")
		t.is(letter.Readers.IsLoaded(), "false")

		t = t.saved()
		t.s.Delete(only[theatre.Newsletter](t))
		t.check(t.s.Flush(t.ctx))
		t.sent(2)
		t.is(countOf[theatre.Reader](t), "0")
	},

	"many-to-many with itself, and an association in a map": func(t trial) {
		ada, bob := &theatre.Actor{Name: orm.Of("Ada")}, &theatre.Actor{Name: orm.Of("Bob")}
		ada.AddCovers(bob)
		t.is(namesOf(bob.Spares.Get()...), "Ada")
		for role, title := range map[string]string{"Viola": "Twelfth Night", "Puck": "Dream"} {
			part := &theatre.Part{Role: orm.Of(role)}
			part.SetPlay(&theatre.Play{Title: orm.Of(title)})
			ada.AddParts(part)
		}
		t = t.saved(ada)

		bob = only[theatre.Actor](t, theatre.ActorFields.Spares.Any(theatre.ActorFields.Name.Eq("Ada")))
		t.is(namesOf(harness.Must(bob.LoadCovers(t.ctx)).In(t)...), "")
		ada = harness.Must(bob.LoadSpares(t.ctx)).In(t)[0]
		parts := harness.Must(ada.LoadParts(t.ctx)).In(t)
		t.is([]any{slices.Sorted(maps.Keys(parts)), parts["Puck"].Play.Get().Title}, "[[Puck Viola] {Dream}]")
		delete(parts, "Puck")
		bob.RemoveSpares(ada)

		t = t.saved()
		ada = only[theatre.Actor](t, theatre.ActorFields.Name.Eq("Ada"))
		plays := harness.Must(ada.LoadPlays(t.ctx)).In(t)
		t.is([]any{len(plays), plays[0].Title, countOf[theatre.Play](t), len(harness.Must(ada.LoadCovers(t.ctx)).In(t))}, "[1 {Twelfth Night} 2 0]")
	},

	"a tree with a key to its root, and paths": func(t trial) {
		root, fields := &theatre.Scene{Path: orm.Of("a$")}, theatre.SceneFields
		grow := func(parent *theatre.Scene, path string) *theatre.Scene {
			child := &theatre.Scene{Path: orm.Of(path)}
			parent.AddChildren(child)
			child.SetRoot(root)
			return child
		}
		grow(grow(root, "a/1$"), "a/1/x$")
		grow(root, "a/2$")
		t = t.saved(root)

		one := only[theatre.Scene](t, fields.Path.Eq("a/1$"))
		t.is(pathsOf(harness.Must(one.LoadSiblings(t.ctx)).In(t)), "a/2$")
		root = harness.Must(one.LoadRoot(t.ctx)).In(t)
		t.is(pathsOf(harness.Must(root.LoadBelow(t.ctx)).In(t)), "a/1$ a/1/x$ a/2$")
		for _, option := range []orm.LoadOption{fields.Below.Joined(), fields.Below.SelectIn()} {
			t = t.saved()
			scenes := allOf(t, orm.Query[theatre.Scene](t.s).Where(fields.Path.In("a$", "a/1$")).Load(option).OrderBy(fields.ID.Asc()))
			t.is([]any{len(scenes[0].Below.Get()), pathsOf(scenes[1].Below.Get())}, "[3 a/1/x$]")
		}
		t.s.Delete(only[theatre.Scene](t, fields.Parent.IsNull()))
		t.is(countOf[theatre.Scene](t), "0")
	},

	"two keys that share a column": func(t trial) {
		var objects []orm.Model
		for range 2 {
			tour, big, small := &theatre.Tour{}, &theatre.Crate{No: orm.Of(1)}, &theatre.Crate{No: orm.Of(2)}
			big.SetTour(tour)
			small.SetTour(tour)
			small.SetIn(big)
			objects = append(objects, small)
		}
		t = t.saved(objects...)
		small := allOf(t, orm.Query[theatre.Crate](t.s).Where(theatre.CrateFields.No.Eq(2)).OrderBy(theatre.CrateFields.TourID.Desc()))[0]
		t.is(harness.Must(small.LoadIn(t.ctx)).In(t).TourID == small.TourID, "true")
		small.SetIn(nil) // which leaves the tour's key alone
		t.is(countOf[theatre.Crate](t, theatre.CrateFields.InNo.IsNull()), "3")
	},

	"a join with no foreign key": func(t trial) {
		critic := &theatre.Critic{Alias: orm.Of("Quill")}
		critic.AddReviews(&theatre.Review{Stars: orm.Of(2)})
		t = t.saved(critic, &theatre.Review{Stars: orm.Of(5)})
		t.is(*only[theatre.Review](t, theatre.ReviewFields.Stars.Eq(2)).Signed.Get(), "Quill")
		t.s.Delete(only[theatre.Critic](t, theatre.CriticFields.Reviews.Any()))
		t.is(countOf[theatre.Review](t, theatre.ReviewFields.Signed.IsNull()), "2")
	},
}
