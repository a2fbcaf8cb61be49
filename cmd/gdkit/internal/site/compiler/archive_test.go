package compiler

import (
	"fmt"
	"testing"
)

func TestOnlyTheExportDataLeaveAnArchive(t *testing.T) {
	member := func(name, content string) string {
		header := fmt.Sprintf("%-16s%-12d%-6d%-6d%-8o%-10d`\n", name, 0, 0, 0, 0o644, len(content))
		return header + content + "\x00"[:len(content)%2]
	}
	const magic = "!<arch>\n"
	code := member("_go_.o", "code") + member("asm.o", "assembly")
	for _, exports := range []string{"odd", "even"} {
		got, err := withoutExportData([]byte(magic + member("__.PKGDEF", exports) + code))
		if err != nil || string(got) != magic+code {
			t.Errorf("with %q: got %q, %v", exports, got, err)
		}
	}
	cutShort := magic + member("__.PKGDEF", "exports")[:62]
	for _, other := range []string{"", magic, code, magic + code, cutShort} {
		if _, err := withoutExportData([]byte(other)); err == nil {
			t.Errorf("%q was accepted", other)
		}
	}
}
