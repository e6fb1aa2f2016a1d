package loader

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"unsafe"
)

// MaxFileSize is the size of the largest file that is read.
const MaxFileSize = 32 << 20

var errTooLarge = fmt.Errorf("it is larger than %d MiB", MaxFileSize>>20)

// A scratch holds the text of files until it is known whether any is worth keeping, which most are not.
type scratch struct{ buffer []byte }

var scratches = sync.Pool{New: func() any { return &scratch{make([]byte, 0, 256<<10)} }}

func newScratch() *scratch { return scratches.Get().(*scratch) }

// release ends the life of every text that read has returned.
func (s *scratch) release() {
	s.buffer = s.buffer[:0]
	scratches.Put(s)
}

// read returns a file's text, which must be cloned to outlive the scratch.
func (s *scratch) read(path string, knownRegular bool) (string, error) {
	if !knownRegular { // opening a pipe would block
		switch info, err := os.Stat(path); {
		case err != nil:
			return "", err
		case !info.Mode().IsRegular():
			return "", fmt.Errorf("%s: %w", path, os.ErrNotExist)
		case info.Size() > MaxFileSize:
			return "", errTooLarge
		}
	}
	start := len(s.buffer)
	grown, err := appendFile(s.buffer, path)
	if err == nil && len(grown)-start > MaxFileSize {
		err = errTooLarge
	}
	if err != nil || len(grown) == start {
		return "", err
	}
	s.buffer = grown
	return unsafe.String(&grown[start], len(grown)-start), nil
}

func readFile(path string) (string, error) {
	s := newScratch()
	defer s.release()
	text, err := s.read(path, false)
	return strings.Clone(text), err
}

// readStart returns the first lines of a file that cannot be read whole, or "".
func readStart(path string) string {
	if !isFile(path) {
		return ""
	}
	f, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer f.Close()
	text, _ := io.ReadAll(io.LimitReader(f, 64<<10))
	return string(text)
}

// child is filepath.Join for a clean directory and one of its entries.
func child(dir, name string) string {
	return strings.TrimSuffix(dir, string(filepath.Separator)) + string(filepath.Separator) + name
}

func isGoFile(name string) bool {
	return strings.HasSuffix(name, ".go") && name[0] != '.' && name[0] != '_'
}
