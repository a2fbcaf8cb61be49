package datasets_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

func gzipped(t *testing.T, text string) string {
	var file bytes.Buffer
	writer := gzip.NewWriter(&file)
	must(writer.Write([]byte(text)))
	if err := writer.Close(); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

const arffHead = "% made up, it's said\n" +
	"@RELATION toy\n\n" +
	"@attribute 'leaf length' REAL % in cm\n" +
	"@attribute grade {1, 2, 3}\n" +
	"@attribute\tnote string\n" +
	"@data\n"

func TestARFF(t *testing.T) {
	const names = "leaf length|grade|note / "
	wantTables(t, []tableCase{
		{
			arffHead + "1.5,2,plain\n% a gap\n?, 3, 'it\\'s, 100%'\n1.250\t1\t\"NA\"\n",
			names + "1.5|2|plain / |3|it's, 100% / 1.25|1|NA",
		},
		{arffHead + "{0 2.5, 2 'a b'}\n{1 3, 2 ?}\n", names + "2.5|1|a b / 0|3|"},
		{
			strings.Repeat("% "+strings.Repeat("long ", 20)+"\r\n", 2000) + arffHead + "7,1,x",
			names + "7|1|x",
		},
	})
	_, err := read(t, arffHead+"1.5,2,a\n").Floats("grade")
	wantError(t, err, "text")
	for file, cause := range map[string]string{
		arffHead + "1,2\n":                         "line 8: the row has 2 values",
		arffHead + "1,2,'x\n":                      "quote",
		arffHead + "{7 1}\n":                       "below 3",
		arffHead + "1,2,x,{5}\n":                   "weight",
		arffHead:                                   "no rows",
		"@relation r\n@attribute bag relational\n": "table in each cell",
		"@relation r\n1,2\n":                       "declaration",
	} {
		_, err := datasets.Read(strings.NewReader(file))
		wantError(t, err, cause)
	}
}

func TestLIBSVMAsATable(t *testing.T) {
	wantTables(t, []tableCase{
		{"+1 1:0.5 3:-0.25\n-1 2:-1 # a remark\n", "target|1|2|3 / 1|0.5|0|-0.25 / -1|0|-1|0"},
		{"# from 0\n2 0:1 1:1 \n3 0:1 1:1 \n", "target|0|1 / 2|1|1 / 3|1|1"},
		{"1 10:30\n2 11:45\n", "1|2 / 1|10:30 / 2|11:45"},
	})
	for file, cause := range map[string]string{
		"1 1:2 1:3\n":       "LIBSVM format, but line 1",
		"1 1:2 5000000:1\n": "datasets.LoadLIBSVM",
	} {
		_, err := datasets.Read(strings.NewReader(file))
		wantError(t, err, cause)
	}
}

func TestAPackedFileIsUnpacked(t *testing.T) {
	// This is "a,b\n1,2\n". The standard library cannot write bzip2.
	const bzip2 = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\xbf\x87\x40\x7f\x00\x00" +
		"\x03\x59\x00\x00\x10\x00\x04\x30\x00\x30\x00\x20\x00\x30\xc0\x08" +
		"\x69\xb2\x88\x23\x27\x8b\xb9\x22\x9c\x28\x48\x5f\xc3\xa0\x3f\x80"
	wantTables(t, []tableCase{
		{gzipped(t, "a,b\n1,2\n"), "a|b / 1|2"},
		{bzip2, "a|b / 1|2"},
		{gzipped(t, "1 2:3\n"), "target|1|2 / 1|0|3"},
		{"BZh,b\n1,2\n", "BZh|b / 1|2"},
	})

	path := filepath.Join(t.TempDir(), "long.csv.gz")
	long := gzipped(t, "a,b\n"+strings.Repeat("1.5,2\n", 400_000))
	if err := os.WriteFile(path, []byte(long), 0o600); err != nil {
		t.Fatal(err)
	}
	if table := must(datasets.Load(path)); table.Len() != 400_000 {
		t.Error(table)
	}
	for file, cause := range map[string]string{
		long[:len(long)/2]: "could not be unpacked",
		gzipped(t, long):   "unpack it first",
	} {
		_, err := datasets.Read(strings.NewReader(file))
		wantError(t, err, cause)
	}
}

func TestAFileThatUnpacksBeyondTheLimitIsRefused(t *testing.T) {
	testenv.Slow(t)
	spooled := t.TempDir()
	t.Setenv("TMPDIR", spooled)
	member := gzipped(t, strings.Repeat("1,2\n", 4<<20))
	file := strings.Repeat(member, 1000) // 16 GB, since gzip's members are concatenated
	_, err := datasets.Read(strings.NewReader(file))
	wantError(t, err, "limit of 2048 MB")
	if left := must(os.ReadDir(spooled)); len(left) > 0 {
		t.Error("left behind:", left)
	}
}

func TestOtherFormatsAreRefusedByName(t *testing.T) {
	for file, name := range map[string]string{
		"[\n  {\n    \"x\": 1\n  }\n]\n":                "JSON",
		"\ufeff{\n \"x\": [1]}":                         "JSON",
		"{\"a\":1}\n{\"a\":2}\n":                        "JSON",
		"[[1,2],\n[3,4]]":                               "JSON",
		"[1.5, 2]":                                      "JSON",
		"\xff\xfe[\x00\n\x00{\x00":                      "JSON",
		gzipped(t, "[ {\"x\": 1} ]"):                    "JSON",
		"PAR1\x15\x04\x15":                              "Parquet",
		"<table border=\"1\">\n<tr>":                    "HTML",
		"\n<!-- saved -->\n<html>":                      "HTML",
		"<TABLE><tr><td>1":                              "HTML",
		"<?xml version":                                 "XML",
		"a.csv" + strings.Repeat("\x00", 252) + "ustar": "archive",
	} {
		_, err := datasets.Read(strings.NewReader(file))
		wantError(t, err, name)
	}
	wantTables(t, []tableCase{
		{"[m],[kg]\n1,2\n", "[m]|[kg] / 1|2"},
		{"<HEAD>,<LOW>\n1,2\n", "<HEAD>|<LOW> / 1|2"},
		{"PAR1,PAR2\n1,2\n", "PAR1|PAR2 / 1|2"},
	})
}

func TestYearsThatAWorkbookStoresAsFloatsHeadTheirColumns(t *testing.T) {
	book := excelize.NewFile()
	for i, row := range [][]any{{"region"}, {"North", 2.5, 7.0}, {"South", 4.25, 9.0}} {
		if err := book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row); err != nil {
			t.Fatal(err)
		}
	}
	for cell, year := range map[string]float64{"B1": 2005, "C1": 2010} {
		if err := book.SetCellFloat("Sheet1", cell, year, 1, 64); err != nil {
			t.Fatal(err)
		}
	}
	wantTables(t, []tableCase{
		{must(book.WriteToBuffer()).String(), "region|2005|2010 / North|2.5|7 / South|4.25|9"},
	})
}
