// Package atomicfile replaces files so that nobody sees, and no failure leaves, half of one.
package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Write replaces or creates a file. One that exists keeps its mode, and a link stays a link.
func Write(path string, data []byte) error {
	err := write(path, data)
	if cause := (*fs.PathError)(nil); errors.As(err, &cause) {
		err = cause.Err // whose path is the temporary file's
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

func write(path string, data []byte) error {
	mode := fs.FileMode(0o644)
	switch info, err := os.Stat(path); {
	case err != nil:
	case !info.Mode().IsRegular(): // such as /dev/stdout, which must not be replaced
		return os.WriteFile(path, data, mode)
	default:
		mode = info.Mode()
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return err
		}
	}
	temporary, err := os.CreateTemp(filepath.Dir(path), ".ormls-*")
	if err != nil {
		return err
	}
	defer os.Remove(temporary.Name())
	_, err = temporary.Write(data)
	if err = errors.Join(err, temporary.Chmod(mode), temporary.Sync(), temporary.Close()); err != nil {
		return err
	}
	return os.Rename(temporary.Name(), path)
}
