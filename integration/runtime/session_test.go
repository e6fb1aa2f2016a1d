package runtime_test

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ormls/ormls/integration/runtime/harness"
	"github.com/ormls/ormls/integration/runtime/models/works"
	"github.com/ormls/ormls/orm"
)

func engineerCalled(name string) *works.Engineer {
	e := &works.Engineer{}
	e.Name.Set(name)
	return e
}

// addResearch commits a department with the engineer Ada and the manager Grace.
func addResearch(t *testing.T, db *harness.DB) (research *works.Department, ada *works.Engineer) {
	t.Helper()
	research, ada = &works.Department{Name: orm.Of("Research")}, engineerCalled("Ada")
	grace := &works.Manager{}
	grace.Name.Set("Grace")
	research.AddStaff(ada, grace)
	db.Do(t, func(s *orm.Session) { s.Add(research) })
	db.Sent()
	return research, ada
}

func fetch[M any](t *testing.T, s *orm.Session, key ...any) *M {
	t.Helper()
	return harness.Must(orm.Get[M](t.Context(), s, key...)).In(t)
}

func succeed(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantSame(t *testing.T, what string, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// wantStored compares the one column of a query that bypasses orm.
func wantStored(t *testing.T, db *harness.DB, query string, want ...string) {
	t.Helper()
	rows := harness.Must(db.Pool.QueryContext(t.Context(), query)).In(t)
	defer rows.Close()
	var got []string
	for rows.Next() {
		value := new("")
		succeed(t, rows.Scan(&value))
		if value == nil {
			value = new("NULL")
		}
		got = append(got, *value)
	}
	succeed(t, rows.Err())
	slices.Sort(got)
	wantSame(t, query, got, want)
}

// transactionError returns the error of a transaction whose own work succeeds.
func transactionError(t *testing.T, db *harness.DB, work func(s *orm.Session)) error {
	return db.Transact(t.Context(), func(s *orm.Session) error { work(s); return nil })
}

func openSession(t *testing.T, db *harness.DB) *orm.Session {
	s := db.Session()
	t.Cleanup(func() { s.Close() })
	return s
}

func TestOneRowIsOneObject(t *testing.T) {
	harness.Each(t, works.BaseMetadata, func(t *testing.T, db *harness.DB) {
		_, saved := addResearch(t, db)
		db.Do(t, func(s *orm.Session) {
			asEmployee := fetch[works.Employee](t, s, saved.ID.Get())
			db.Sent()
			if ada := fetch[works.Engineer](t, s, saved.ID.Get()); orm.Actual(asEmployee) != orm.Model(ada) || &ada.Employee != asEmployee {
				t.Error("the row has two objects")
			}
		})
		db.WantSent(t, 0)
	})
}

func TestFlushWritesOnlyWhatChanged(t *testing.T) {
	harness.Each(t, works.BaseMetadata, func(t *testing.T, db *harness.DB) {
		made := time.Date(2020, 2, 3, 4, 5, 6, 0, time.UTC)
		g := &works.Gadget{Tags: orm.Of([]string{"a"}), Extra: orm.Of(map[string]string{"k": "v", "a": "b"}), Target: orm.Of(&works.Point{X: 1}), Made: orm.Of(&made)}
		db.Do(t, func(s *orm.Session) { s.Add(g) })
		for column, change := range map[string]func(*works.Gadget){
			"":         func(g *works.Gadget) { g.Retries.Set(g.Retries.Get()) },
			"tags":     func(g *works.Gadget) { g.Tags.Get()[0] = "b" },
			"extra":    func(g *works.Gadget) { g.Extra.Get()["k"] = "w" },
			"target_y": func(g *works.Gadget) { g.Target.Get().Y = 2 },
			"place_x":  func(g *works.Gadget) { g.Place.Set(works.Point{X: 3}) },
			"made":     func(g *works.Gadget) { *g.Made.Get() = made.Add(time.Hour) },
			"manual":   func(g *works.Gadget) { g.Manual.Set(new("unread")) },
		} {
			db.Do(t, func(s *orm.Session) { change(fetch[works.Gadget](t, s, g.ID.Get())) })
			_, update, _ := strings.Cut(strings.Join(db.Sent(), "\n"), " SET ")
			assignments, _, _ := strings.Cut(update, " WHERE")
			if name, _, _ := strings.Cut(assignments, " = "); strings.Trim(name, "`\"") != column || strings.Contains(assignments, ",") {
				t.Errorf("a change of %q sets %s", column, assignments)
			}
		}
		db.Do(t, func(s *orm.Session) {
			g := fetch[works.Gadget](t, s, g.ID.Get())
			wantSame(t, "the row", fmt.Sprint(g.Tags.Get(), g.Extra.Get(), *g.Target.Get(), g.Place.Get(), g.Made.Get().UTC().Hour()), "[b] map[a:b k:w] {1 2} {3 0} 5")
			g.Target.Set(nil)
			g.Retries.Set(10)
			succeed(t, s.Flush(t.Context()))
			wantSame(t, "the computed column", *g.Twice.Get(), 20)
		})
		db.Do(t, func(s *orm.Session) {
			wantSame(t, "Target", fetch[works.Gadget](t, s, g.ID.Get()).Target.Get(), (*works.Point)(nil))
		})
	})
}

func TestFlushSendsBatches(t *testing.T) {
	harness.Each(t, works.BaseMetadata, func(t *testing.T, db *harness.DB) {
		var staff []*works.Engineer
		s := openSession(t, db)
		for i := range 50 {
			department := &works.Department{Name: orm.Of(fmt.Sprint("d", i))}
			staff = append(staff, engineerCalled(fmt.Sprint("e", i)))
			department.AddStaff(staff[i])
			s.Add(department)
		}
		succeed(t, s.Commit(t.Context()))
		if sent := slices.DeleteFunc(db.Sent(), func(text string) bool { return strings.Contains(text, "@@") }); len(sent) != 3 {
			t.Errorf("three tables took %d statements", len(sent))
		}
		wantStored(t, db, "SELECT COUNT(*) FROM employee e JOIN department d ON d.id = e.department_id AND SUBSTR(d.name, 2) = SUBSTR(e.name, 2)", "50")
		for i, e := range staff {
			e.Salary.Set(i + 1)
		}
		succeed(t, s.Commit(t.Context()))
		db.WantSent(t, 1)
		wantStored(t, db, "SELECT SUM(salary * version) FROM employee", "2550")
		wantStored(t, db, "SELECT salary FROM employee WHERE name = 'e7'", "8")
	})
}

func TestRollbackRestoresObjects(t *testing.T) {
	harness.Each(t, works.BaseMetadata, func(t *testing.T, db *harness.DB) {
		saved, _ := addResearch(t, db)
		s := openSession(t, db)
		research := fetch[works.Department](t, s, saved.ID.Get())
		staff := harness.Must(research.LoadStaff(t.Context())).In(t)
		ada, grace, alan := staff[0], staff[1], engineerCalled("Alan")
		ada.Salary.Set(5)
		research.AddStaff(alan)
		s.Delete(grace)
		succeed(t, s.Flush(t.Context()))
		if alan.ID.Get() == 0 || ada.Version.Get() != 2 || len(research.Staff.Get()) != 2 {
			t.Fatalf("after the flush: %v, %v, %d members", alan.ID, ada.Version, len(research.Staff.Get()))
		}
		ada.Name.Set("never flushed")
		succeed(t, s.Rollback())
		wantSame(t, "Ada", fmt.Sprint(ada.Name, ada.Salary, ada.Version), "{Ada} {0} {1}")
		wantSame(t, "Alan", fmt.Sprint(alan.ID, alan.Employee.ID, alan.Version, alan.DepartmentID, alan.Name), "{0} {0} {0} {<nil>} {Alan}")
		if !slices.Equal(research.Staff.Get(), []*works.Employee{ada, grace}) || fetch[works.Employee](t, s, grace.ID.Get()) != grace {
			t.Error("the staff is not as it was")
		}
		s.Add(alan) // it still says where it belongs
		succeed(t, s.Commit(t.Context()))
		wantStored(t, db, "SELECT name FROM employee WHERE department_id IS NOT NULL", "Ada", "Alan", "Grace")
	})
}

func TestTransactRollsBack(t *testing.T) {
	harness.Each(t, works.BaseMetadata, func(t *testing.T, db *harness.DB) {
		refusal := errors.New("no")
		write := func(s *orm.Session) { s.Add(engineerCalled("Ada")); succeed(t, s.Flush(t.Context())) }
		wantSame(t, "the error", db.Transact(t.Context(), func(s *orm.Session) error { write(s); return refusal }), refusal)
		wantSame(t, "the panic", panicOf(func() { _ = transactionError(t, db, func(s *orm.Session) { write(s); panic("why") }) }), "why")
		wantNothingLeft(t, db)
	})
}

func panicOf(run func()) (message string) {
	defer func() { message = fmt.Sprint(recover()) }()
	run()
	return ""
}

func TestSessionInTheCallersTransaction(t *testing.T) {
	harness.Each(t, works.BaseMetadata, func(t *testing.T, db *harness.DB) {
		tx := harness.Must(db.Pool.BeginTx(t.Context(), nil)).In(t)
		harness.Must(tx.Exec("INSERT INTO department (name) VALUES ('by hand')")).In(t)
		s := db.SessionIn(tx)
		s.Add(&works.Department{Name: orm.Of("kept")})
		succeed(t, s.Commit(t.Context()))
		s.Add(&works.Department{Name: orm.Of("lost")}, engineerCalled("twin"), engineerCalled("twin"))
		harness.WantError(t, s.Commit(t.Context()), "Engineer")
		succeed(t, s.Close())
		succeed(t, tx.Commit())
		wantStored(t, db, "SELECT name FROM department", "by hand", "kept")
	})
}

func TestRefreshAndDetachedObjects(t *testing.T) {
	harness.Each(t, works.BaseMetadata, func(t *testing.T, db *harness.DB) {
		research, ada := addResearch(t, db)
		db.Pool.Run(t, "UPDATE engineer SET language = 'Go'")
		research.Name.Set("Development")
		db.Do(t, func(s *orm.Session) {
			s.Add(research)
			ada.Salary.Set(9)
			succeed(t, s.Refresh(t.Context(), ada))
		})
		wantSame(t, "Ada", fmt.Sprint(ada.Language, ada.Salary), "{Go} {0}")
		wantStored(t, db, "SELECT name FROM department", "Development")
	})
}

func TestDeletesDoNotDependOnWhatIsLoaded(t *testing.T) {
	harness.Each(t, works.BaseMetadata, func(t *testing.T, db *harness.DB) {
		research, ada := addResearch(t, db)
		root, child := &works.Node{}, &works.Node{}
		root.AddChildren(child, &works.Node{})
		child.AddChildren(&works.Node{})
		db.Do(t, func(s *orm.Session) {
			ada := fetch[works.Engineer](t, s, ada.ID.Get())
			ada.AddSkills(&works.Skill{Name: orm.Of("Go")})
			ada.SetDesk(&works.Desk{})
			s.Add(root)
		})
		db.Do(t, func(s *orm.Session) {
			s.Delete(fetch[works.Department](t, s, research.ID.Get()), fetch[works.Employee](t, s, ada.ID.Get()))
			fetch[works.Node](t, s, root.ID.Get()).RemoveChildren(fetch[works.Node](t, s, child.ID.Get()))
		})
		wantStored(t, db, "SELECT department_id FROM employee", "NULL")
		wantStored(t, db, "SELECT owner_id FROM desk", "NULL")
		wantStored(t, db, "SELECT skill_name FROM employee_skill")
		wantStored(t, db, "SELECT COUNT(*) FROM node", "2")
	})
}

func TestOneToOneAndChangedKeys(t *testing.T) {
	harness.Each(t, works.BaseMetadata, func(t *testing.T, db *harness.DB) {
		_, saved := addResearch(t, db)
		for range 2 {
			db.Do(t, func(s *orm.Session) { fetch[works.Engineer](t, s, saved.ID.Get()).SetDesk(&works.Desk{}) })
		}
		wantStored(t, db, "SELECT id FROM desk WHERE owner_id IS NOT NULL", "2")
		db.Do(t, func(s *orm.Session) {
			fetch[works.Engineer](t, s, saved.ID.Get()).AddSkills(&works.Skill{Name: orm.Of("Golang")})
		})
		db.Do(t, func(s *orm.Session) {
			skill := fetch[works.Skill](t, s, "Golang")
			skill.AddHolders(fetch[works.Engineer](t, s, saved.ID.Get())) // a second time
			skill.Name.Set("Go")
			if fetch[works.Skill](t, s, "Go") != skill {
				t.Error("the object is not found under its new key")
			}
		})
		wantStored(t, db, "SELECT skill_name FROM employee_skill", "Go")
	})
}

func TestPostUpdateMapsAndPassiveDeletes(t *testing.T) {
	harness.Each(t, works.BaseMetadata, func(t *testing.T, db *harness.DB) {
		album, cover := &works.Album{}, &works.Photo{Title: orm.Of("cover")}
		album.AddPhotos(cover, &works.Photo{Title: orm.Of("blurred")})
		album.SetCover(cover)
		cover.AddComments(&works.Comment{})
		db.Do(t, func(s *orm.Session) { s.Add(album) })
		wantStored(t, db, "SELECT title FROM photo JOIN album ON cover_id = photo.id AND album_id = album.id", "cover")
		db.Do(t, func(s *orm.Session) {
			photos := harness.Must(fetch[works.Album](t, s, album.ID.Get()).LoadPhotos(t.Context())).In(t)
			delete(photos, "blurred")
			photos["sharp"] = &works.Photo{}
		})
		wantStored(t, db, "SELECT title FROM photo", "cover", "sharp")
		db.Sent()
		db.Do(t, func(s *orm.Session) { s.Delete(fetch[works.Album](t, s, album.ID.Get())) })
		if sent := strings.Join(db.Sent(), "\n"); strings.Contains(sent, "comment") {
			t.Errorf("passive_deletes is ignored:\n%s", sent)
		}
		wantStored(t, db, "SELECT id FROM album UNION ALL SELECT id FROM photo UNION ALL SELECT id FROM comment")
	})
}

func TestCreateAllKeepsTablesAndDropAllDropsThem(t *testing.T) {
	harness.Each(t, works.BaseMetadata, func(t *testing.T, db *harness.DB) {
		addResearch(t, db)
		db.Pool.Run(t, "DROP TABLE desk")
		succeed(t, db.CreateAll(t.Context(), works.BaseMetadata))
		wantStored(t, db, "SELECT name FROM department WHERE NOT EXISTS (SELECT 1 FROM desk)", "Research")
		succeed(t, db.DropAll(t.Context(), works.BaseMetadata))
		if _, err := db.Pool.Exec("SELECT 1 FROM department"); err == nil {
			t.Error("a table is left")
		}
	})
}

func TestStatementsSuitSlog(t *testing.T) {
	var log strings.Builder
	logger := slog.New(slog.NewTextHandler(&log, nil))
	db := harness.SQLite.New(t, works.BaseMetadata, orm.OnStatement(func(ctx context.Context, s orm.Statement) { logger.InfoContext(ctx, "orm", "statement", s) }))
	db.Do(t, func(s *orm.Session) { s.Add(&works.Department{Name: orm.Of("a secret")}) })
	text := log.String()
	if !strings.Contains(text, `statement.sql="INSERT`) || !strings.Contains(text, "statement.duration=") || strings.Contains(text, "secret") {
		t.Errorf("the log is\n%s", text)
	}
}
