package datasets_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

// allocated returns the bytes that reading a file allocates, and the error.
func allocated(file string, opts ...datasets.Option) (bytes uint64, err error) {
	bytes = testenv.Allocated(func() { _, err = datasets.Read(strings.NewReader(file), opts...) })
	return bytes, err
}

// Splitting one line of 100,000 cells in one way allocates more than 10 MB.
const refusalBudget = 6 << 20

func TestATableOverTheLimitOnColumnsIsRefusedBeforeItIsSplit(t *testing.T) {
	for _, c := range []struct {
		top, cell string
		opts      []datasets.Option
	}{
		{cell: "1,"},
		{cell: "1, "},
		{cell: `"a,b",`},
		{cell: "1,5;"},
		{cell: "1\t"},
		{cell: "1|"},
		{cell: "1 "},
		{cell: "  1,5"},
		{top: "A title\n# and a comment\n", cell: "1,"},
		{cell: "1:", opts: []datasets.Option{datasets.Separator(':')}},
	} {
		line := strings.Repeat(c.cell, 100_001) + "\n"
		bytes, err := allocated(c.top+strings.Repeat(line, 20), c.opts...)
		wantError(t, err, "limit of 100000 columns")
		if bytes > refusalBudget {
			t.Errorf("cells of %q are refused after %d bytes", c.cell, bytes)
		}
	}
}

func TestAWorkbookOverTheLimitOnColumnsIsRefusedBeforeItsRowIsRead(t *testing.T) {
	short, err := allocated(rawBook(t, "", "", strings.Repeat(numberCell(1), 16_385)))
	wantError(t, err, "limit of 16384 columns")
	long, err := allocated(rawBook(t, "", "", strings.Repeat(numberCell(1), 200_000)))
	wantError(t, err, "limit of 16384 columns")
	if long > 2*short {
		t.Errorf("a long row is refused after %d bytes, and a short one after %d", long, short)
	}
}

func TestALongTextInOneCellIsNotManyColumns(t *testing.T) {
	testenv.Slow(t)
	words, list := strings.Repeat("a ", 100_001)+"z", strings.Repeat("1,", 100_001)+"z"
	for file, want := range map[string]string{
		"id,text\n1," + words + "\n2,b\n":    words,
		"id,text\n1,\"" + list + "\"\n2,b\n": list,
		"id\ttext\n1\t" + list + "\n2\tb\n":  list,
	} {
		if got := must(read(t, file).Strings("text")); !slices.Equal(got, []string{want, "b"}) {
			t.Errorf("%.30q has the texts %.30q", file, got)
		}
	}
}
