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

// newsName is the file that keeps every report, the latest first. Package extension offers it.
const (
	newsName  = "whats-new.md"
	newsTitle = "# What is new in your copy of the course\n"
)

// news is the report of one update, as text for the terminal and as Markdown.
type news struct{ plain, markdown string }

// A mention is a name in the report. It is a link if it has an address.
type mention struct{ text, address string }

func file(name string) mention { return mention{name, (&url.URL{Path: name}).String()} }

func named(text string) mention { return mention{text: text} }

var markup = regexp.MustCompile("[\\\\`*_\\[\\]<>&~$]")

func (m mention) markdown() string {
	text := markup.ReplaceAllString(m.text, `\$0`)
	text = strings.ReplaceAll(text, `\$`, `\\$`) // JupyterLab needs two, or it sees a formula
	if m.address == "" {
		return text
	}
	return "[" + text + "](<" + m.address + ">)"
}

// say adds a sentence. Each %s in it stands for a mention.
func (n *news) say(format string, mentions ...mention) { n.add("", format, mentions) }

func (n *news) add(indent, format string, mentions []mention) {
	var plain, markdown []any
	for _, m := range mentions {
		plain, markdown = append(plain, m.text), append(markdown, m.markdown())
	}
	n.plain += indent + fmt.Sprintf(format, plain...) + "\n"
	n.markdown += indent + "- " + fmt.Sprintf(format, markdown...) + "\n"
}

// list adds, beneath the latest sentence, some sections of a notebook. With no notebook they are no links.
func (n *news) list(label, notebook string, titles []string) {
	if titles == nil {
		return
	}
	var mentions []mention
	for _, title := range titles {
		m := named(strings.ReplaceAll(title, "`", ""))
		if notebook != "" && title != opening && title != setUpCell {
			m.address = (&url.URL{Path: notebook, Fragment: strings.ReplaceAll(m.text, " ", "-")}).String()
		}
		mentions = append(mentions, m)
	}
	n.add("  ", label+": %s"+strings.Repeat("; %s", len(titles)-1), mentions)
}

// tell prints the report, and keeps it in the copy.
func (n *news) tell(dir string, out io.Writer) error {
	if n.plain == "" {
		return nil
	}
	fmt.Fprint(out, n.plain)
	path := filepath.Join(dir, newsName)
	earlier, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	entry := fmt.Sprintf("\n## %s\n\n%s", time.Now().Format("2 January 2006, 15:04"), n.markdown)
	whole := newsTitle + entry + strings.TrimPrefix(string(earlier), newsTitle)
	if err := safefile.Write(path, []byte(whole)); err != nil {
		return err
	}
	fmt.Fprintln(out, "You can read this again in", path)
	return nil
}
