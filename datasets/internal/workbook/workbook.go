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
	"strconv"
	"strings"
)

// MaxUnpacked is the limit on the size of a workbook's contents.
const MaxUnpacked = 1 << 30

// A Book is an open workbook.
type Book struct {
	Sheets []Sheet

	archive       *zip.Reader
	sharedStrings []string
	styles        []numberStyle
	from1904      bool // dates count from 1904, not from 1900
	recalculate   bool // the formulas are to be calculated when the workbook is opened
}

// A Sheet is one worksheet.
type Sheet struct {
	Name   string
	Hidden bool
	// Merged are its ranges of merged cells, by their first rows. [Book.Survey] finds them.
	Merged []Range

	part         string       // its path in the archive
	placeholders map[int]bool // the columns, from 0, whose formulas hold no results
}

type xmlWorkbook struct {
	Properties struct {
		From1904 bool `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Calculation struct {
		OnLoad bool `xml:"fullCalcOnLoad,attr"`
	} `xml:"calcPr"`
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
	return unescape(r.Plain + strings.Join(r.Runs, ""))
}

var escapePattern = regexp.MustCompile(`_x[[:xdigit:]]{4}_`)

// unescape replaces each escape such as _x0009_ by its character, and drops carriage returns.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapePattern.ReplaceAllStringFunc(text, func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16)
		return strings.Trim(string(rune(code)), "\r")
	})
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
	b.recalculate = index.Calculation.OnLoad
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
