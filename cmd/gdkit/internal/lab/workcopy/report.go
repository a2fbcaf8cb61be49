package workcopy

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/gdkit-go/gdkit/internal/output/safefile"
)

// newsName is the file that keeps every report, the latest first. Package extension links to it.
const (
	newsName  = "whats-new.md"
	newsTitle = "# What is new in your copy of the course\n"
)

// A report describes one update, as text for the terminal and as Markdown.
type report struct{ plain, markdown string }

// A mention is a name in the report. It is a link if it has an address.
type mention struct{ text, address string }

func fileLink(name string) mention { return mention{name, (&url.URL{Path: name}).String()} }

func plainName(text string) mention { return mention{text: text} }

var markup = regexp.MustCompile("[\\\\`*_\\[\\]<>&~$]")

func (m mention) markdown() string {
	text := markup.ReplaceAllString(m.text, `\$0`)
	text = strings.ReplaceAll(text, `\$`, `\\$`) // JupyterLab needs two, or it sees a formula
	if m.address == "" {
		return text
	}
	return "[" + text + "](<" + m.address + ">)"
}

// add adds a sentence. Each %s in it stands for a mention.
func (r *report) add(format string, mentions ...mention) { r.addIndented("", format, mentions) }

func (r *report) addIndented(indent, format string, mentions []mention) {
	var plain, markdown []any
	for _, m := range mentions {
		plain = append(plain, m.text)
		markdown = append(markdown, m.markdown())
	}
	r.plain += indent + fmt.Sprintf(format, plain...) + "\n"
	r.markdown += indent + "- " + fmt.Sprintf(format, markdown...) + "\n"
}

// addSections lists some sections of a notebook beneath the latest sentence. They are links
// unless notebook is empty.
func (r *report) addSections(label, notebook string, titles []string) {
	if titles == nil {
		return
	}
	var mentions []mention
	for _, title := range titles {
		m := plainName(strings.ReplaceAll(title, "`", ""))
		if notebook != "" && title != opening && title != setUpCell {
			link := url.URL{Path: notebook, Fragment: strings.ReplaceAll(m.text, " ", "-")}
			m.address = link.String()
		}
		mentions = append(mentions, m)
	}
	r.addIndented("  ", label+": %s"+strings.Repeat("; %s", len(titles)-1), mentions)
}

// printAndSave prints the report, and adds it to the copy's file of reports.
func (r *report) printAndSave(dir string, out io.Writer) error {
	if r.plain == "" {
		return nil
	}
	fmt.Fprint(out, r.plain)
	path := filepath.Join(dir, newsName)
	earlier, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	entry := fmt.Sprintf("\n## %s\n\n%s", time.Now().Format("2 January 2006, 15:04"), r.markdown)
	whole := newsTitle + entry + strings.TrimPrefix(string(earlier), newsTitle)
	if err := safefile.Write(path, []byte(whole)); err != nil {
		return err
	}
	fmt.Fprintln(out, "You can read this again in", path)
	return nil
}
