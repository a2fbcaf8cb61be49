package process

import (
	"os"
)

// TempDir makes a folder in parent, or in the system's temporary folder if parent is empty.
// The folder lasts until remove is called or gdkit ends.
func TempDir(parent string) (dir string, remove func(), err error) {
	dir, err = os.MkdirTemp(parent, "gdkit-")
	if err != nil {
		return "", nil, err
	}
	remove, err = MarkTemporary(dir)
	return dir, remove, err
}

// MarkTemporary makes a folder last until remove is called or gdkit ends.
func MarkTemporary(dir string) (remove func(), err error) {
	// The first attempt can fail while a dying command still writes there.
	w, err := watch(`rm -rf -- "$1" || { sleep 1; rm -rf -- "$1"; }`, dir)
	if err != nil {
		os.RemoveAll(dir)
		return nil, err
	}
	return func() {
		os.RemoveAll(dir)
		w.stop()
	}, nil
}

// RemoveIfKilled has the files whose paths begin with prefix deleted, if gdkit ends before cancel
// is called.
func RemoveIfKilled(prefix string) (cancel func(), err error) {
	w, err := watch(`rm -f -- "$1"*`, prefix)
	if err != nil {
		return nil, err
	}
	return w.stop, nil
}
