package datasets

import (
	"io"

	"github.com/gdkit-go/gdkit/datasets/internal/libsvm"
	"github.com/gdkit-go/gdkit/internal/numeric/sparse"
)

// LoadLIBSVM reads a file in the format of LIBSVM and SVMlight, in which each line is a row:
//
//	+1 3:0.5 17:-2  # the target, and then feature:value for those that are not 0
//
// Features count from 1, unless the file has a feature 0. X has as many columns as the
// last feature needs. A qid is ignored, and a file packed with gzip or bzip2 is unpacked.
// There may be 250 million entries, and 2²⁶ rows or features.
func LoadLIBSVM(path string) (*SparseData, error) { return fromFile(path, readLIBSVM) }

// ReadLIBSVM is [LoadLIBSVM] from a reader.
func ReadLIBSVM(r io.Reader) (*SparseData, error) { return fromReader(r, readLIBSVM) }

func readLIBSVM(r io.Reader) (*SparseData, error) {
	r, _, err := unpack(r)
	if err != nil {
		return nil, err
	}
	file, err := libsvm.Read(r)
	if err != nil {
		return nil, err
	}
	return &SparseData{X: &Sparse{sparse.Hold(file.X)}, Y: file.Y, FromZero: file.FromZero}, nil
}
