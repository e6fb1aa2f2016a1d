package config

// FileName is the name of the configuration file.
const FileName = ".ormls.yaml"

// An Error is a mistake in a configuration file. Lines and columns start at 1.
type Error struct {
	Path         string
	Line, Column int
	Message      string
}

func (e *Error) Error() string { return e.Message }

// Find reads the nearest configuration at or above a directory.
func Find(string) (*Config, error) { return &Config{}, nil }
