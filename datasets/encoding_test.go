package datasets_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

func TestTheFirstAccentMayComeOnTheLastLine(t *testing.T) {
	testenv.Slow(t)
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

func TestALegacyEncodingIsNotedAndCanBeGiven(t *testing.T) {
	for town, saved := range map[string]encoding.Encoding{
		"Москва": charmap.Windows1251, "Wrocław": charmap.Windows1250, "Orléans": charmap.Macintosh,
	} {
		file := must(saved.NewEncoder().String("n,town\n1,Ulm\n2," + town))
		if table := read(t, file); !strings.Contains(table.String(), "datasets.Encoding") {
			t.Error(table)
		}
		wantWords(t, read(t, file, datasets.Encoding(saved)), "town", "Ulm", town)
	}
}

func TestBytesThatTheEncodingLacksAreRefusedByName(t *testing.T) {
	_, err := datasets.Read(strings.NewReader(must(charmap.CodePage850.NewEncoder().String("n,town\n1,Zürich"))))
	wantError(t, err, "line 2, column 2", "datasets.Encoding")
	for _, mixed := range []string{"größe,town\n1,K\xf6ln\n", "\ufeffn,town\n1,K\xf6ln\n"} {
		_, err := datasets.Read(strings.NewReader(mixed))
		wantError(t, err, "datasets.Encoding")
	}
}

func TestWesternWordsAreNotTakenForAnotherEncoding(t *testing.T) {
	words := []string{
		"hljóðþáttur", "jäääär", "SÃO JOÃO", "ações", "€€€€", "m³h", "µg/m³", "±5°", "¿Él?", "«Été»",
		"l’été", "„Größe“", "Škoda", "½×¾", "«\u00a0À bientôt\u00a0»", "¡Ánimo!",
	}
	file := must(charmap.Windows1252.NewEncoder().String(columnOf(words...)))
	wantWords(t, read(t, file), "x", words...)
}
