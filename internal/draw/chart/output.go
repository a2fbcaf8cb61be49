package chart

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"io"
	"strings"

	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"

	"github.com/gdkit-go/gdkit/internal/draw/svg"
	"github.com/gdkit-go/gdkit/internal/output/view"
)

const figureStyle = ` class="gdkit-figure"` +
	` style="max-width:100%;height:auto;border-radius:6px;margin:3px 0;vertical-align:top"`

func (c *Chart) svg(label, attributes string) string {
	width, height, paint := c.layout()
	canvas := svg.New(width, height)
	paint(canvas)
	return canvas.Document(label, attributes)
}

// HTML implements [view.Block]. An untrusted notebook shows an image, but no svg element.
func (c *Chart) HTML(inline bool) string {
	if inline {
		return c.svg(c.altText(), figureStyle)
	}
	encoded := base64.StdEncoding.EncodeToString([]byte(c.svg(c.Title, "")))
	alt := view.Escape(c.altText())
	return `<img src="data:image/svg+xml;base64,` + encoded + `" alt="` + alt + `"` + figureStyle + ">\n"
}

// Encode returns the chart as a file with the given extension: .svg, .png or .pdf.
func (c *Chart) Encode(extension string) ([]byte, error) {
	var file io.WriterTo
	switch strings.ToLower(extension) {
	case ".svg":
		return []byte(c.svg(c.altText(), "")), nil
	case ".png":
		width, height, paint := c.layout()
		canvas := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))
		paint(canvas)
		file = vgimg.PngCanvas{Canvas: canvas}
	case ".pdf":
		width, height, paint := c.layout()
		canvas := vgpdf.New(width, height)
		paint(canvas)
		file = canvas
	default:
		return nil, fmt.Errorf("the extension %q is not .svg, .png or .pdf", extension)
	}
	var encoded bytes.Buffer
	_, err := file.WriteTo(&encoded)
	return encoded.Bytes(), err
}
