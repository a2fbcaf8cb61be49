package datasets

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"

	"github.com/gdkit-go/gdkit/datasets/internal/literal"
	"github.com/gdkit-go/gdkit/datasets/internal/tabular"
	"github.com/gdkit-go/gdkit/internal/glm"
	"github.com/gdkit-go/gdkit/internal/output/safefile"
)

// A change to the meaning of the JSON needs a new version, and every earlier one must still load.
const (
	predictorFormat  = "gdkit predictor"
	predictorVersion = 2
)

// savedHeader is the part of the JSON that every version has.
type savedHeader struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

// A storedPredictor is the JSON form of a [Predictor]. It predicts
//
//	Intercept + Σ Coefficients[j]·(x[j] − Means[j]),
//
// where x is a row as the recipe encodes it.
type storedPredictor struct {
	savedHeader
	Loss    string  `json:"loss"`
	Penalty string  `json:"penalty,omitempty"` // as Data.Fit used it; a prediction does not need it
	Lambda  float64 `json:"lambda,omitempty"`
	Target  string  `json:"target,omitempty"`
	recipe
	Unnamed      bool      `json:"unnamed,omitempty"`       // the features' names are made up
	FirstFeature *int      `json:"first_feature,omitempty"` // its number, if the data were sparse
	Intercept    float64   `json:"intercept"`
	Means        []float64 `json:"means,omitempty"`
	Coefficients []float64 `json:"coefficients"`
}

var errEmptyPredictor = errors.New(
	"datasets: the Predictor is empty; Data.Predictor or LoadPredictor makes one")

// loss returns the loss that s names, or nil if there is none of that name.
func (s *storedPredictor) loss() glm.Loss { return glm.LossNamed(s.Loss) }

// Save writes the predictor as JSON. It loads to the same predictions, in this and every
// later release.
func (p *Predictor) Save(path string) error {
	encoded, err := p.MarshalJSON()
	if err != nil {
		return err
	}
	if err := safefile.Write(path, append(encoded, '\n')); err != nil {
		return fmt.Errorf("datasets: cannot save %s: %w", path, err)
	}
	return nil
}

// LoadPredictor reads what [Predictor.Save] wrote.
func LoadPredictor(path string) (*Predictor, error) {
	encoded, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("datasets: %w", err)
	}
	p := &Predictor{}
	if err := p.UnmarshalJSON(encoded); err != nil {
		return nil, fmt.Errorf("datasets: %s: %w", path, err)
	}
	return p, nil
}

// MarshalJSON implements [json.Marshaler].
func (p Predictor) MarshalJSON() ([]byte, error) {
	if p.stored.Coefficients == nil {
		return nil, errEmptyPredictor
	}
	return json.MarshalIndent(p.stored, "", " ")
}

// UnmarshalJSON implements [json.Unmarshaler].
func (p *Predictor) UnmarshalJSON(encoded []byte) error {
	// The version is read first, since a later one may give a field another type.
	var header savedHeader
	err := json.Unmarshal(encoded, &header)
	switch {
	case err != nil:
		return fmt.Errorf("this is not a saved predictor: %w", err)
	case header.Format != predictorFormat || header.Version < 1:
		return fmt.Errorf("this is not a saved predictor, which has the format %q and a version",
			predictorFormat)
	case header.Version > predictorVersion:
		return fmt.Errorf(
			"the predictor is of version %d, and this gdkit reads up to %d; use a later one",
			header.Version, predictorVersion)
	}
	var s storedPredictor
	err = json.Unmarshal(encoded, &s)
	if err == nil {
		err = s.validate()
	}
	if err != nil {
		return fmt.Errorf("the saved predictor is damaged: %w", err)
	}
	if s.Version == 1 {
		s.upgradeFromVersion1()
	}
	*p = Predictor{stored: s}
	return nil
}

// upgradeFromVersion1 allows for that version's not saying how a column was read. Its columns are
// read as a new table reads them, unless a category such as NA shows that one was read as text.
func (s *storedPredictor) upgradeFromVersion1() {
	s.Version = predictorVersion
	looksMissing := func(category string) bool { return literal.Missing(category) == literal.Always }
	for k, f := range s.Features {
		if slices.ContainsFunc(f.Categories, looksMissing) {
			s.Features[k].Format = tabular.PlainText
		}
	}
}

// validate checks that the fields of a loaded predictor agree with each other.
func (s *storedPredictor) validate() error {
	width := len(s.Coefficients)
	isSparse := s.FirstFeature != nil
	switch {
	case s.loss() == nil:
		return fmt.Errorf("there is no loss called %.40q", s.Loss)
	case width == 0 || !isSparse && len(s.names()) != width:
		return fmt.Errorf("it has %d coefficients for %d columns", width, len(s.names()))
	case s.Means != nil && len(s.Means) != width:
		return fmt.Errorf("it has %d means for %d coefficients", len(s.Means), width)
	case isSparse && (s.Features != nil || s.Means != nil):
		return errors.New("it is both sparse and dense")
	}
	for _, f := range s.Features {
		if !f.valid() {
			return fmt.Errorf("the categories of %q do not go with its kind or its fill", f.Name)
		}
	}
	return nil
}

// valid reports whether f has categories only if it is text, and then at least two, with a fill
// that is the index of one.
func (f feature) valid() bool {
	count := len(f.Categories)
	if f.Kind != tabular.Text {
		return count == 0
	}
	if count < 2 {
		return false
	}
	if f.Fill == nil {
		return true
	}
	index := *f.Fill
	return index >= 0 && index < float64(count) && index == math.Floor(index)
}
