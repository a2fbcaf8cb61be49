package compiler

import (
	"encoding/binary"
	"fmt"
	"slices"
	"sync"
	"unicode/utf16"
)

// Change this with the way that parts are encoded, so that cached ones are not mistaken for new.
const encoding = "gzip at level 8 in a prefix code of UTF-16"

// alphabet is the characters that can stand for data in a script. A JavaScript string can hold each
// as it is, and neither of its bytes is a line end, which a repository might convert. See parts.js.
var alphabet = sync.OnceValue(func() (characters []uint16) {
	isLineEnd := func(b byte) bool { return b == '\n' || b == '\r' }
	for c := range rune(1 << 16) {
		needsEscape := utf16.IsSurrogate(c) || c == '"' || c == '\\'
		hasLineEnd := isLineEnd(byte(c)) || isLineEnd(byte(c>>8))
		if !needsEscape && !hasLineEnd {
			characters = append(characters, uint16(c))
		}
	}
	return characters
})

// encode writes a script that delivers the data. It is in UTF-16, since a browser goes by the byte
// order mark, whatever charset a server names.
//
// There are too few characters for each to hold 16 bits. So the first few hold 15 and the rest 16,
// as in truncated binary coding. That adds 0.6% to the size, where base64 would add 33%.
func encode(data []byte) (script []byte) {
	write := func(text string) {
		for _, c := range utf16.Encode([]rune(text)) {
			script = binary.LittleEndian.AppendUint16(script, c)
		}
	}
	write(fmt.Sprintf("\ufeff%s{length: %d, text: \"", delivery, len(data)))
	characters := alphabet()
	short := uint32(1<<16 - len(characters)) // how many of them hold 15 bits
	padded := slices.Concat(data, make([]byte, 4))
	for bit := 0; bit < 8*len(data); {
		next16 := binary.BigEndian.Uint32(padded[bit/8:]) << (bit % 8) >> 16
		next15 := next16 >> 1
		var index uint32
		if next15 < short {
			index = next15
			bit += 15
		} else {
			index = next16 - short
			bit += 16
		}
		script = binary.LittleEndian.AppendUint16(script, characters[index])
	}
	write(`"};`)
	return script
}
