package nbformat

import (
	"fmt"
	"strings"
)

// A Listing is what a notebook says of itself under metadata.gdkit, for the index of the handouts.
type Listing struct {
	Part, Summary string
	Needs         []string // names of notebooks
}

// Listing returns the notebook's listing. Whatever has the wrong type is taken to be absent.
func (n *Notebook) Listing() Listing {
	l := Listing{Part: n.text("part"), Summary: n.text("summary")}
	for _, need := range lookUp[[]any](n.raw, "metadata", "gdkit", "needs") {
		if name, _ := need.(string); name != "" {
			l.Needs = append(l.Needs, name)
		}
	}
	return l
}

// ID returns the identity that the author chose for the notebook's handout, if any.
func (n *Notebook) ID() string { return n.text("id") }

// Files returns the paths that the notebook declares, to be handed out with it.
func (n *Notebook) Files() (paths []string, err error) {
	declared := lookUp[any](n.raw, "metadata", "gdkit", "files")
	list, isList := declared.([]any)
	if !isList && declared != nil {
		list = []any{declared}
	}
	for _, entry := range list {
		path, _ := entry.(string)
		if path == "" {
			return nil, fmt.Errorf(`%s: "files" in its metadata must be a list of paths, `+
				`such as ["data/x.csv"]`, n.Path)
		}
		paths = append(paths, path)
	}
	return paths, nil
}

func (n *Notebook) text(key string) string {
	return strings.TrimSpace(lookUp[string](n.raw, "metadata", "gdkit", key))
}

// lookUp follows a path through JSON objects, and returns the zero T unless it finds a T.
func lookUp[T any](value any, path ...string) T {
	for _, key := range path {
		object, _ := value.(map[string]any)
		value = object[key]
	}
	found, _ := value.(T)
	return found
}
