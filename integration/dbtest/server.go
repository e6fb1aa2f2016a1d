package dbtest

import (
	"database/sql"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/ormls/ormls/internal/sql/dialect"
)

var errNotInstalled = errors.New("is not installed")

// A server is a running product.
type server struct {
	*Product
	port     string
	admin    *sql.DB
	lifeline io.Closer // the server stops when this closes
}

// supervisor runs a server until its standard input closes, which the system does when the test binary
// ends, and then removes the directory. Its arguments are that directory, a signal and the command.
const supervisor = `dir=$1 signal=$2; shift 2
"$@" </dev/null >"$dir/log" 2>&1 &
server=$!
read -r _
kill -s "$signal" "$server"
wait "$server"
rm -rf "$dir"`

func (p *Product) start() (*server, error) {
	setup, err := p.find(p.setup)
	if err != nil {
		return nil, err
	}
	serve, err := p.find(p.serve)
	if err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp("", "ormls-"+p.serve+"-")
	if err != nil {
		return nil, err
	}
	s := &server{Product: p}
	if err := s.launch(dir, setup, serve); err != nil {
		return nil, errors.Join(fmt.Errorf("starting %s: %w", p.serve, err), os.RemoveAll(dir))
	}
	if err := s.await(); err != nil {
		log, _ := os.ReadFile(filepath.Join(dir, "log"))
		return nil, errors.Join(fmt.Errorf("%s does not answer: %w\n%s", p.serve, err, log), s.lifeline.Close())
	}
	return s, nil
}

func (p *Product) find(program string) (string, error) {
	if path, err := exec.LookPath(program); err == nil && !p.pinned {
		return path, nil
	}
	for _, place := range p.places {
		if paths, _ := filepath.Glob(filepath.Join(place, program)); len(paths) > 0 {
			return slices.Max(paths), nil
		}
	}
	return "", fmt.Errorf("%s of %s %w", program, p.Name, errNotInstalled)
}

func (s *server) launch(dir, setup, serve string) error {
	attributes, err := processAttributes(s.account, dir)
	if err != nil {
		return err
	}
	command := func(name string, arguments ...string) *exec.Cmd {
		c := exec.Command(name, arguments...)
		c.Dir, c.SysProcAttr = dir, attributes
		return c
	}
	if output, err := command(setup, s.setupArguments(dir)...).CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, output)
	}
	if s.port, err = freePort(); err != nil {
		return err
	}
	run := command("sh", slices.Concat([]string{"-c", supervisor, "sh", dir, s.stopSignal, serve}, s.serveArguments(dir, s.port))...)
	if s.lifeline, err = run.StdinPipe(); err != nil {
		return err
	}
	return run.Start()
}

func freePort() (string, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return "", err
	}
	defer listener.Close()
	return strconv.Itoa(listener.Addr().(*net.TCPAddr).Port), nil
}

// await connects as soon as the server listens.
func (s *server) await() (err error) {
	_, dsn := s.locate(s.port, s.system)
	if s.Dialect == dialect.MySQL {
		dsn += "&multiStatements=true"
	}
	if s.admin, err = sql.Open(s.driver, dsn); err != nil {
		return err
	}
	for deadline := time.Now().Add(2 * time.Minute); ; time.Sleep(50 * time.Millisecond) {
		if err = s.admin.Ping(); err == nil || time.Now().After(deadline) {
			return err
		}
	}
}
