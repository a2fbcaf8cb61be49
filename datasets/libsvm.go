package datasets

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/gdkit-go/gdkit/datasets/internal/libsvm"
	"github.com/gdkit-go/gdkit/internal/numeric/absent"
	"github.com/gdkit-go/gdkit/internal/numeric/sparse"
)

// LoadLIBSVM reads a file in the format of LIBSVM and SVMlight, in which each line is a row:
//
//	+1 3:0.5 17:-2  # the target, and then feature:value for those that are not 0
//
// Features count from 1, unless the file has a feature 0. X has as many columns as the
// last feature needs. A qid is ignored, and a file packed with gzip or bzip2 is unpacked.
// There may be 250 million entries, and 2²⁶ rows or features.
func LoadLIBSVM(path string) (*SparseData, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("datasets: %w", err)
	}
	defer file.Close()
	d, err := readLIBSVM(file)
	if err != nil {
		return nil, fmt.Errorf("datasets: %s: %w", path, err)
	}
	return d, nil
}

// ReadLIBSVM is [LoadLIBSVM] from a reader.
func ReadLIBSVM(r io.Reader) (*SparseData, error) {
	if absent.Is(r) {
		return nil, errors.New("datasets: the reader is nil")
	}
	d, err := readLIBSVM(r)
	if err != nil {
		return nil, fmt.Errorf("datasets: %w", err)
	}
	return d, nil
}

func readLIBSVM(r io.Reader) (*SparseData, error) {
	file, err := libsvm.Read(r)
	if err != nil {
		return nil, err
	}
	return &SparseData{X: &Sparse{sparse.Hold(file.X)}, Y: file.Y, FromZero: file.FromZero}, nil
}
