package handout

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"regexp"
)

// A page's stamp shows that gdkit wrote it, and that nobody has changed it since.
// It holds a version number, and then the digest of the page with a blank stamp.
const blankStamp = `<meta name="generator" content="gdkit page/1 ">`

var stampPattern = regexp.MustCompile(`<meta name="generator" content="gdkit page/1 [0-9a-f]*">`)

// withStamp returns the page with its digest filled in.
func withStamp(page []byte) []byte {
	blank := bytes.Replace(page, stampPattern.Find(page), []byte(blankStamp), 1)
	digest := sha256.Sum256(withoutCarriageReturns(blank))
	stamp := fmt.Appendf(nil, `<meta name="generator" content="gdkit page/1 %.8x">`, digest)
	return bytes.Replace(blank, []byte(blankStamp), stamp, 1)
}

// withoutCarriageReturns undoes what a repository may do to the ends of lines.
func withoutCarriageReturns(page []byte) []byte { return bytes.ReplaceAll(page, []byte("\r"), nil) }

// generatedHead matches the start of every page that gdkit writes. Pages from before there were
// stamps have no other mark.
var generatedHead = regexp.MustCompile(`\A<!DOCTYPE html>\s+<html lang="en">\s+<head>\s+` +
	`<meta charset="utf-8">\s+<meta name="viewport"[^>]*>\s+` +
	`<meta http-equiv="Content-Security-Policy" ` +
	`content="default-src 'none'; img-src data:; [^"]*; worker-src blob:">\s+` +
	`<link rel="icon" href="data:,">`)

// changedByHand reports whether a page of gdkit's no longer matches its stamp.
func changedByHand(page []byte) bool {
	return stampPattern.Match(page) && !bytes.Equal(withStamp(page), page)
}
