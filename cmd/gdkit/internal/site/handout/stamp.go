package handout

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"regexp"
)

// A page's stamp shows that gdkit wrote it, and that nobody has changed it since.
// It is version 1, and then a digest of the page as it is with no digest.
const blankStamp = `<meta name="generator" content="gdkit page/1 ">`

var stampPattern = regexp.MustCompile(`<meta name="generator" content="gdkit page/1 [0-9a-f]*">`)

// stamped returns the page with its digest filled in.
func stamped(page []byte) []byte {
	blank := bytes.Replace(page, stampPattern.Find(page), []byte(blankStamp), 1)
	digest := sha256.Sum256(withoutReturns(blank))
	stamp := fmt.Appendf(nil, `<meta name="generator" content="gdkit page/1 %.8x">`, digest)
	return bytes.Replace(blank, []byte(blankStamp), stamp, 1)
}

// withoutReturns undoes what a repository may do to the ends of lines.
func withoutReturns(page []byte) []byte { return bytes.ReplaceAll(page, []byte("\r"), nil) }

// Every page of gdkit's begins like this. Before pages had stamps, nothing else marked them.
var ourHead = regexp.MustCompile(`\A<!DOCTYPE html>\s+<html lang="en">\s+<head>\s+` +
	`<meta charset="utf-8">\s+<meta name="viewport"[^>]*>\s+` +
	`<meta http-equiv="Content-Security-Policy" ` +
	`content="default-src 'none'; img-src data:; [^"]*; worker-src blob:">\s+` +
	`<link rel="icon" href="data:,">`)

// changedByHand reports whether a page of gdkit's no longer fits its stamp.
func changedByHand(page []byte) bool {
	return stampPattern.Match(page) && !bytes.Equal(stamped(page), page)
}
