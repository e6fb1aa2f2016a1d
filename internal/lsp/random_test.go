package lsp_test

import (
	"flag"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/ormls/ormls/internal/lsp/lsptest"
	"github.com/ormls/ormls/internal/ormtest"
)

var seeds = flag.Int("seeds", 6, "the `number` of random sessions")

const stepsPerSession, stepsPerCheck = 120, 8

// snippets are what a random edit inserts.
var snippets = []string{
	"`", `"`, "{", "}", "\n", "\r\n", ";", ",", ":", "//", "/*", "*/", "é😀", "*", "[]", "x", " ",
	"\nfunc f() {\n", "\ntype Alias = Employee\n", "\n\tEmployee\n", "\n\tID int\n", "\n//ormls:ignore unknown-option\n",
	";uniqe", ";primary_key", ",pk", ";nullable", "\nfunc (Order) TableName() string { return \"labels\" }\n", startDate,
}

// newFiles are what a random creation writes: models that lean on other files and packages.
var newFiles = []string{
	misspelled,
	"//go:build ignore\n\n" + misspelled,
	"package staff\n\nimport \"github.com/ormls/ormls/orm\"\n\ntype Temp struct {\n\tEmployee `orm:\"polymorphic_identity:intern\"`\n" +
		"\tSchool orm.Mapped[*int]\n}\n",
	"package more\n\nimport (\n\t\"example.com/app/staff\"\n\t\"github.com/ormls/ormls/orm\"\n)\n\ntype Chief struct {\n" +
		"\tstaff.Manager\n\tBudget orm.Mapped[int]\n}\n",
	"package more\n\nimport \"example.com/app/store\"\n\ntype Refund struct {\n\tID uint `gorm:\"primaryKey\"`\n\tOrder store.Order\n}\n",
}

// A session changes a workspace at random, as a user and other programs might.
type session struct {
	*lsptest.Client
	t       *testing.T
	random  *rand.Rand
	goMod   string
	created int
}

func pick[T any](s *session, items []T) T { return items[s.random.IntN(len(items))] }

func TestRandomSessionsAgreeWithTheCommandLine(t *testing.T) {
	t.Parallel()
	for seed := range *seeds {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			c := startShop(t, lsptest.Options{Forget: true})
			s := &session{Client: c, t: t, random: rand.New(rand.NewPCG(uint64(seed), 0)), goMod: c.Text("go.mod")}
			steps := []func(){s.edit, s.edit, s.edit, s.editLine, s.editLine, s.saveOrClose, s.saveOrClose, s.create, s.rename, s.remove, s.changeModule}
			for i := 1; i <= stepsPerSession && !t.Failed(); i++ {
				pick(s, steps)()
				if i%stepsPerCheck == 0 {
					name := s.anyFile()
					askEverything(c, name, s.anyOffset(name))
					checkPublished(t, c)
					wantSame(t, published(c), freshCheck(t, s.copyAsSeen()))
				}
			}
		})
	}
}

// files returns the name of each file on disk or in a buffer.
func (s *session) files() []string {
	names := s.OpenNames()
	must(s.t, fs.WalkDir(os.DirFS(s.Dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			names = append(names, name)
		}
		return err
	}))
	slices.Sort(names)
	return slices.Compact(names)
}

// copyAsSeen writes the workspace to another directory, with its buffers saved.
func (s *session) copyAsSeen() string {
	files := map[string]string{}
	for _, name := range s.files() {
		files[name] = s.Text(name)
	}
	return ormtest.Module(s.t, files)
}

func (s *session) anyFile() string {
	names := slices.DeleteFunc(s.files(), func(name string) bool { return path.Ext(name) != ".go" })
	if len(names) == 0 {
		s.create()
		return s.anyFile()
	}
	return pick(s, names)
}

func (s *session) anyOffset(name string) int {
	return boundary(s.Text(name), s.random.IntN(len(s.Text(name))+1))
}

// boundary moves an offset to where a cursor can be.
func boundary(text string, offset int) int {
	for offset < len(text) && (!utf8.RuneStart(text[offset]) || offset > 0 && text[offset-1] == '\r') {
		offset++
	}
	return min(offset, len(text))
}

func (s *session) edit() {
	name := s.anyFile()
	start := s.anyOffset(name)
	end, text := boundary(s.Text(name), start+pick(s, []int{0, 0, 1, 5, 40})), pick(s, snippets)
	s.t.Logf("edit %s: %q at %d becomes %q", name, s.Text(name)[start:end], start, text)
	s.Edit(name, start, end, text)
}

// editLine deletes or doubles a line, which mostly leaves the code well formed.
func (s *session) editLine() {
	name := s.anyFile()
	text, offset := s.Text(name), s.anyOffset(name)
	start := strings.LastIndexByte(text[:offset], '\n') + 1
	line := strings.SplitAfter(text[start:], "\n")[0]
	copies := pick(s, []int{0, 2})
	s.t.Logf("edit %s: %d of the line %q", name, copies, line)
	s.Edit(name, start, start+len(line), strings.Repeat(line, copies))
}

func (s *session) saveOrClose() {
	if len(s.OpenNames()) == 0 {
		return
	}
	if name := pick(s, s.OpenNames()); s.random.IntN(4) == 0 {
		s.t.Log("save", name)
		s.Save(name)
	} else {
		s.t.Log("close", name)
		s.Close(name)
	}
}

func (s *session) newName() string {
	s.created++
	return fmt.Sprintf("%sfile%d%s.go", pick(s, []string{"", "staff/", "store/", "more/", "more/deep/"}), s.created, pick(s, []string{"", "", "", "_test"}))
}

// create writes a new file or restores one of the first, on disk or in a buffer.
func (s *session) create() {
	name, text := s.newName(), pick(s, newFiles)
	if files := shopFiles(s.t); s.random.IntN(2) == 0 {
		name = pick(s, slices.Sorted(maps.Keys(files)))
		text = files[name]
	}
	if s.random.IntN(3) == 0 && !s.IsOpen(name) {
		s.t.Logf("open %s with %.80q", name, text)
		s.OpenText(name, text)
	} else {
		s.write(name, text)
	}
}

func (s *session) write(name, text string) {
	s.t.Logf("write %s: %.80q", name, text)
	ormtest.Write(s.t, s.Path(name), text)
	s.Changed(name)
}

func (s *session) rename() {
	from, to := s.anyFile(), s.newName()
	if dir := path.Dir(from); dir != "." && s.random.IntN(3) == 0 {
		from, to = dir, pick(s, []string{"staff", "store", "more", "moved", "_hidden"})
	}
	must(s.t, os.MkdirAll(filepath.Dir(s.Path(to)), 0o755))
	if os.Rename(s.Path(from), s.Path(to)) == nil { // not a buffer that was never saved, nor onto a directory
		s.t.Log("rename", from, "to", to)
		s.Changed(from, to)
	}
}

func (s *session) remove() {
	name := s.anyFile()
	if dir := path.Dir(name); dir != "." && s.random.IntN(4) == 0 {
		name = dir
	}
	s.t.Log("remove", name)
	must(s.t, os.RemoveAll(s.Path(name)))
	s.Changed(name)
}

func (s *session) changeModule() {
	if s.random.IntN(3) == 0 {
		s.write(".ormls.yaml", pick(s, []string{"", "dialect: mssql\n", "rules:\n  unknown-option: hint\n", "exclude: [more]\n"}))
		return
	}
	s.write("go.mod", pick(s, []string{
		s.goMod,
		s.goMod,
		strings.Replace(s.goMod, ormtest.ModulePath, "example.com/renamed", 1),
		strings.Replace(s.goMod, "go-sql-driver/mysql v1.8.1 // indirect", "go-sql-driver/mysql v1.8.1", 1), // which chooses the dialect
	}))
}
