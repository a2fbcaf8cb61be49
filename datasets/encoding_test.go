package datasets_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/gdkit-go/gdkit/datasets"
)

func TestTheFirstAccentMayComeOnTheLastLine(t *testing.T) {
	for _, saved := range []encoding.Encoding{
		unicode.UTF8,
		unicode.UTF8BOM,
		charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
	} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			file := "n,town" + end + strings.Repeat("1,Ulm"+end, 20_000) + "2,Besançon’s café"
			towns := must(read(t, must(saved.NewEncoder().String(file))).Strings("town"))
			if len(towns) != 20_001 || towns[20_000] != "Besançon’s café" {
				t.Errorf("%v, %q: %d rows, the last %q", saved, end, len(towns), towns[len(towns)-1])
			}
		}
	}
}

func TestAWideEncodingThatNeedsTheOptionIsRefusedByName(t *testing.T) {
	for _, saved := range []encoding.Encoding{
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		file := must(saved.NewEncoder().String("größe,n\n1.5,2\n"))
		_, err := datasets.Read(strings.NewReader(file))
		wantError(t, err, "datasets.Encoding")
		wantColumn(t, read(t, file, datasets.Encoding(saved)), "größe", 1.5)
	}
}
