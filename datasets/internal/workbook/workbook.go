// Package workbook reads the cells of an xlsx sheet, a row at a time.
//
// excelize, which the tests write their workbooks with, is not used here: it
// tells a number from text or a date only after loading the whole sheet.
package workbook

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"strings"
)

// MaxUnpacked is the limit on the size of a workbook's contents.
const MaxUnpacked = 1 << 30

// A Book is an open workbook.
type Book struct {
	Sheets []Sheet

	archive       *zip.Reader
	sharedStrings []string
	isDateStyle   []bool
	from1904      bool // dates count from 1904, not from 1900
}

// A Sheet is one worksheet.
type Sheet struct {
	Name   string
	Hidden bool
	part   string // its path in the archive
}

type xmlWorkbook struct {
	Properties struct {
		From1904 bool `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Sheets []struct {
		Name  string `xml:"name,attr"`
		State string `xml:"state,attr"`
		ID    string `xml:"id,attr"`
	} `xml:"sheets>sheet"`
}

type relationships struct {
	Relationship []struct {
		ID     string `xml:"Id,attr"`
		Type   string `xml:",attr"`
		Target string `xml:",attr"`
	}
}

// richText is a string that may be in runs of different fonts.
type richText struct {
	Plain string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

func (r richText) String() string {
	return strings.ReplaceAll(r.Plain+strings.Join(r.Runs, ""), "_x000D_", "")
}

// Open reads a workbook's list of sheets, its strings and its styles.
func Open(file io.ReaderAt, size int64) (*Book, error) {
	archive, err := zip.NewReader(file, size)
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	if err := checkUnpackedSize(archive); err != nil {
		return nil, err
	}
	b := &Book{archive: archive}
	var index xmlWorkbook
	var links relationships
	err = errors.Join(
		b.decode("xl/workbook.xml", &index),
		b.decode("xl/_rels/workbook.xml.rels", &links),
	)
	if err != nil {
		return nil, errors.New("this is a zip file, but not a readable xlsx workbook; " +
			"unpack it, or save it as xlsx or CSV")
	}

	sheetParts := map[string]string{}
	for _, link := range links.Relationship {
		part, absolute := strings.CutPrefix(link.Target, "/")
		if !absolute {
			part = path.Join("xl", part)
		}
		switch path.Base(link.Type) {
		case "worksheet":
			sheetParts[link.ID] = part
		case "sharedStrings":
			err = errors.Join(err, b.readStrings(part))
		case "styles":
			err = errors.Join(err, b.readStyles(part))
		}
	}
	for _, sheet := range index.Sheets {
		if part, ok := sheetParts[sheet.ID]; ok {
			hidden := sheet.State != "" && sheet.State != "visible"
			b.Sheets = append(b.Sheets, Sheet{Name: sheet.Name, Hidden: hidden, part: part})
		}
	}
	b.from1904 = index.Properties.From1904
	return b, err
}

// checkUnpackedSize can trust the sizes, since package zip fails a part that is larger than
// it claims.
func checkUnpackedSize(archive *zip.Reader) error {
	room := uint64(MaxUnpacked)
	for _, part := range archive.File {
		if part.UncompressedSize64 > room {
			return fmt.Errorf("the workbook unpacks to more than the limit of %d MB", MaxUnpacked>>20)
		}
		room -= part.UncompressedSize64
	}
	return nil
}

func (b *Book) decode(part string, into any) error {
	file, err := b.archive.Open(part)
	if err == nil {
		defer file.Close()
		err = xml.NewDecoder(file).Decode(into)
	}
	if err != nil {
		return fmt.Errorf("the workbook is damaged: %s: %w", part, err)
	}
	return nil
}

func (b *Book) readStrings(part string) error {
	var table struct {
		Items []richText `xml:"si"`
	}
	err := b.decode(part, &table)
	for _, item := range table.Items {
		b.sharedStrings = append(b.sharedStrings, item.String())
	}
	return err
}

// In a number format, these parts are not codes: quoted text, colours and escaped characters.
var formatLiterals = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`)

func (b *Book) readStyles(part string) error {
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Formats []format `xml:"numFmts>numFmt"`
		Cells   []format `xml:"cellXfs>xf"`
	}
	err := b.decode(part, &styles)
	dates := map[int]bool{14: true, 15: true, 16: true, 17: true, 22: true} // built in
	for _, f := range styles.Formats {
		dates[f.ID] = strings.ContainsAny(formatLiterals.ReplaceAllString(f.Code, ""), "yYdD")
	}
	for _, style := range styles.Cells {
		b.isDateStyle = append(b.isDateStyle, dates[style.ID])
	}
	return err
}
