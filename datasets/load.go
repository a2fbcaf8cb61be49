package datasets

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/gdkit-go/gdkit/datasets/internal/tabular"
	"github.com/gdkit-go/gdkit/internal/reflection"
)

// Load reads a table from a text file, an xlsx workbook, ARFF or LIBSVM, going by its
// content and not its name. A file packed with gzip or bzip2 is unpacked.
//
// It fails if the rows cannot be told apart, or if the file agrees about as well with two
// layouts. A column that is ambiguous, or has a word among its numbers, does not fail it:
// displaying the table shows the problem, and using that column returns it as an error.
//
// A file may have 2 GB once unpacked, 100,000 columns and 250 million cells, and a workbook
// may unpack to 1 GB.
func Load(path string, opts ...Option) (*Table, error) {
	t, err := fromFile(path, func(r io.Reader) (*Table, error) { return read(r, opts) })
	if err == nil {
		t.source = filepath.Base(path)
	}
	return t, err
}

// Read is [Load] from a reader. A stream of more than 1 MB is copied to a
// temporary file while it is read.
func Read(r io.Reader, opts ...Option) (*Table, error) {
	return fromReader(r, func(r io.Reader) (*Table, error) { return read(r, opts) })
}

// fromFile parses a file, and names it in any error.
func fromFile[T any](path string, parse func(io.Reader) (*T, error)) (*T, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("datasets: %w", err)
	}
	defer file.Close()
	parsed, err := parse(file)
	if err != nil {
		return nil, fmt.Errorf("datasets: %s: %w", path, err)
	}
	return parsed, nil
}

func fromReader[T any](r io.Reader, parse func(io.Reader) (*T, error)) (*T, error) {
	if reflection.IsNil(r) {
		return nil, errors.New("datasets: the reader is nil")
	}
	parsed, err := parse(r)
	if err != nil {
		return nil, fmt.Errorf("datasets: %w", err)
	}
	return parsed, nil
}

func read(r io.Reader, opts []Option) (*Table, error) {
	var options tabular.Options
	for i, opt := range opts {
		if opt.apply == nil {
			return nil, fmt.Errorf("option %d is empty", i+1)
		}
		if err := opt.apply(&options); err != nil {
			return nil, err
		}
	}
	file, cleanUp, err := rereadable(r)
	defer cleanUp()
	if err != nil {
		return nil, err
	}
	t, err := tabular.Read(file, file.Size(), options)
	if err != nil {
		return nil, err
	}
	return newTable(*t), nil
}
