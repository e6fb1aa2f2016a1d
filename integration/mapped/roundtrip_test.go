package mapped_test

import (
	"database/sql"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/ormls/ormls/integration/mapped/models"
	"github.com/ormls/ormls/orm"
)

// employee returns an Employee with the values that the statements will give it, but for its ID.
func employee(identity, name string) models.Employee {
	return models.Employee{Type: orm.Of(identity), Version: orm.Of(1), Name: orm.Of(name), Shout: orm.Of(strings.ToUpper(name))}
}

func TestJoinedAndSingleTableInheritance(t *testing.T) {
	eachSession(t, func(t *testing.T, s *session) {
		plain := employee("employee", "Ann")
		engineer := models.Engineer{Employee: employee("engineer", "Bob"), Language: orm.Of("Go")}
		architect := models.Architect{Engineer: models.Engineer{Employee: employee("architect", "Cy"), Language: orm.Of("C")}, Style: orm.Of(new("flat"))}
		manager := models.Manager{Employee: employee("manager's", "Di"), Budget: orm.Of(new(int64(7)))}
		s.must("insert", &plain, &engineer, &architect, &manager)
		engineer.EngineerID, architect.EngineerID = engineer.ID, architect.ID

		expect(s, engineer, architect.Engineer)
		expect(s, architect)
		expect(s, manager)
		equal(t, expect(s, plain, engineer.Employee, architect.Employee, manager.Employee), []others{
			{},
			{"(Engineer).EngineerID": "2", "(Engineer).Language": "Go"},
			{"(Engineer).EngineerID": "3", "(Engineer).Language": "C", "(Architect).Style": "flat"},
			{"(Manager).Budget": "7"},
		})

		architect.Name, architect.Shout, architect.Language, architect.Style = orm.Of("Cyd"), orm.Of("CYD"), orm.Of("Zig"), orm.Of[*string](nil)
		manager.Budget.Set(new(int64(8)))
		s.must("update", &architect, &manager)
		architect.Version, manager.Version = orm.Of(2), orm.Of(2)
		expect(s, architect)
		expect(s, manager)

		s.must("delete", &architect, &manager)
		expect(s, engineer)
		expect(s, plain, engineer.Employee)
	})
}

func TestConcreteInheritance(t *testing.T) {
	eachSession(t, func(t *testing.T, s *session) {
		vehicle, bicycle := models.Vehicle{Make: orm.Of("cart")}, models.Bicycle{Make: orm.Of("tandem")}
		truck := models.Truck{Make: orm.Of("tipper"), Axles: orm.Of(2)}
		s.must("insert", &vehicle, &bicycle, &truck)
		truck.Axles.Set(3)
		s.must("update", &truck)
		expect(s, bicycle)
		expect(s, truck)
		equal(t, expect(s, vehicle, models.Vehicle{ID: bicycle.ID, Make: bicycle.Make}, models.Vehicle{ID: truck.ID, Make: truck.Make}),
			[]others{{"(identity)": "vehicle"}, {"(identity)": "bicycle"}, {"(identity)": "truck", "(Truck).Axles": "3"}})
		s.must("delete", &bicycle, &truck)
		expect(s, vehicle)
	})
}

func TestAStaleVersionChangesNoRow(t *testing.T) {
	eachSession(t, func(t *testing.T, s *session) {
		current := models.Engineer{Employee: employee("engineer", "Bob"), Language: orm.Of("Go")}
		manager := models.Manager{Employee: employee("manager's", "Di")}
		s.must("insert", &current, &manager)
		stale := current
		stale.Name, stale.Language = orm.Of("Rob"), orm.Of("Perl")
		current.Language.Set("Zig")
		s.must("update", &current, &manager)
		if s.write("update", &stale) || s.write("update", &manager) || s.write("delete", &manager) {
			t.Error("a statement with version 1 changes a row of version 2")
		}
		current.EngineerID, current.Version, manager.Version = current.ID, orm.Of(2), orm.Of(2)
		expect(s, current)
		expect(s, manager)
	})
}

func TestAVersionThatTheProgramSets(t *testing.T) {
	eachSession(t, func(t *testing.T, s *session) {
		document := models.Document{Revision: orm.Of("a"), Title: orm.Of("draft")}
		s.must("insert", &document)
		s.loaded["old(Revision)"] = "a"
		document.Revision, document.Title = orm.Of("b"), orm.Of("final")
		s.must("update", &document)
		if s.write("update", &models.Document{ID: document.ID, Revision: orm.Of("c")}) {
			t.Error("an update of revision a changes revision b")
		}
		expect(s, document)
		s.loaded["old(Revision)"] = "b"
		s.must("delete", &document)
		expect[models.Document](s)
	})
}

func TestAModelOverAJoin(t *testing.T) {
	eachSession(t, func(t *testing.T, s *session) {
		s.db.Run(t, "INSERT INTO "+s.db.Dialect.Quote("user")+" (name) VALUES ('no address')")
		contact := models.Contact{Name: orm.Of("Ann"), Email: orm.Of("ann@example.com")}
		s.must("insert", &contact)
		equal(t, [2]int{contact.ID.Get(), contact.AddressID.Get()}, [2]int{2, 1})
		contact.Name, contact.Email = orm.Of("Anne"), orm.Of("anne@example.com")
		s.must("update", &contact)
		expect(s, contact)
		s.must("delete", &contact)
		expect[models.Contact](s)
	})
}

func TestRelationships(t *testing.T) {
	eachSession(t, func(t *testing.T, s *session) {
		var top, team models.Team
		s.must("insert", &top)
		team.ParentID.Set(new(top.ID.Get()))
		s.must("insert", &team)
		gopher := models.Engineer{Employee: employee("engineer", "Zed"), Language: orm.Of("Go")}
		other := models.Engineer{Employee: employee("engineer", "Al"), Language: orm.Of("C")}
		manager, outsider := models.Manager{Employee: employee("manager's", "Di")}, models.Manager{Employee: employee("manager's", "Ed")}
		for _, member := range []*models.Employee{&gopher.Employee, &other.Employee, &manager.Employee} {
			member.TeamID.Set(new(team.ID.Get()))
		}
		s.must("insert", &gopher, &other, &manager, &outsider)
		gopher.EngineerID, other.EngineerID = gopher.ID, other.ID
		api, sql, unused := models.Skill{Title: orm.Of("API")}, models.Skill{Title: orm.Of("SQL"), ExpertID: orm.Of(new(other.ID.Get()))}, models.Skill{}
		s.must("insert", &api, &sql, &unused)
		s.must("insert", &models.EngineerSkill{EngineerID: gopher.ID, SkillID: api.ID}, &models.EngineerSkill{EngineerID: gopher.ID, SkillID: sql.ID})

		expectRelated(s, &team, "Parent", top)
		expectRelated(s, &top, "Children", team)
		expectRelated[models.Team](s, &top, "Parent")
		expectRelated(s, &team, "Managers", manager)
		expectRelated(s, &team, "Engineers", other, gopher)
		expectRelated(s, &team, "Gophers", gopher)
		expectRelated(s, &gopher, "Skills", sql, api)
		expectRelated(s, &sql, "Expert", other)
		joined := expect(s, api, sql, unused)
		equal(t, []string{joined[0]["Expert.Name"], joined[1]["Expert.Name"], joined[1]["Expert.Shout"], joined[1]["Expert.Language"]}, []string{"", "Al", "AL", "C"})
	})
}

func expectRelated[T any](s *session, owner any, field string, want ...T) {
	s.t.Helper()
	got, _ := related[T](s, owner, field)
	equal(s.t, got, want)
}

func TestValuesComeBackAsTheyWereWritten(t *testing.T) {
	var number, text orm.Union2[int, string]
	number.SetA(7)
	text.SetB("7")
	moment := orm.Of(time.Date(2026, time.March, 4, 5, 6, 7, 0, time.UTC))
	eachSession(t, func(t *testing.T, s *session) {
		full := models.Sample{
			Flag: orm.Of(true), Small: orm.Of[uint8](255), Large: orm.Of[int64](math.MinInt64), Ratio: orm.Of(0.1), Text: orm.Of(`é'"\?`),
			Bytes: orm.Of([]byte{0, 255}), Moment: moment, Pause: orm.Of(time.Hour + 1), Mood: orm.Of(models.Stormy), Pointer: orm.Of(new("")),
			Null: orm.Of(sql.Null[int]{Valid: true}), Legacy: orm.Of(sql.NullString{String: "x", Valid: true}),
			Counts: orm.Of(map[string]int{"<a>": 1}), Either: orm.Of(text), Position: orm.Of(models.Point{X: 1, Y: 2}),
		}
		bare := models.Sample{Bytes: orm.Of([]byte{}), Moment: moment, Mood: orm.Of(models.Calm), Either: orm.Of(number)}
		s.must("insert", &full, &bare)
		got, _ := selectAll[models.Sample](s)
		for i := range got {
			got[i].Moment.Set(got[i].Moment.Get().UTC())
		}
		equal(t, got, []models.Sample{full, bare})
	})
}
