package textfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/japanese"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// marked lists the encodings that a byte-order mark announces, longest mark first.
var marked = []struct {
	mark     string
	encoding encoding.Encoding
}{
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.UseBOM)},
	{"\xff\xfe", utf.UTF16(utf.LittleEndian, utf.UseBOM)},
	{"\xfe\xff", utf.UTF16(utf.BigEndian, utf.UseBOM)},
}

const utf8Mark = "\xef\xbb\xbf"

// Decode returns data as UTF-8 without a byte-order mark, and the encoding
// that turns such text back into bytes of the same kind.
func Decode(data []byte) (string, encoding.Encoding, error) {
	enc, err := detect(data)
	if err != nil {
		return "", nil, err
	}
	var text string
	switch enc {
	case utf.UTF8, utf.UTF8BOM:
		text = strings.TrimPrefix(string(data), utf8Mark)
	case charmap.Windows1252:
		text = decode1252(data)
	default:
		if text, err = enc.NewDecoder().String(string(data)); err != nil {
			return "", nil, err
		}
	}
	if at := indexControl(text); at >= 0 {
		return "", nil, fmt.Errorf("not a text file: line %d has the control byte 0x%02X", lineOf(text[:at]), text[at])
	}
	return text, enc, nil
}

func detect(data []byte) (encoding.Encoding, error) {
	for _, m := range marked {
		if bytes.HasPrefix(data, []byte(m.mark)) {
			return m.encoding, nil
		}
	}
	if enc := unmarkedUTF16(data); enc != nil {
		return enc, nil
	}
	if header := jsgfHeader.FindSubmatch(data[:min(len(data), 100)]); header != nil && (!utf8.Valid(data) || bytes.Contains(data, []byte("\x1b$"))) {
		return declared(string(header[1]), data)
	}
	switch {
	case !utf8.Valid(data):
		return legacy(data)
	case bytes.HasPrefix(data, []byte(utf8Mark)):
		return utf.UTF8BOM, nil
	default:
		return utf.UTF8, nil
	}
}

// A JSGF file can name its encoding. Valid UTF-8 is still read as that, since
// editors convert files without touching the header.
var jsgfHeader = regexp.MustCompile(`^#JSGF[ \t]+\S+[ \t]+([\w.:-]+)`)

// javaNames holds the names that JSGF inherits from Java and the Web lacks.
var javaNames = strings.NewReplacer("iso8859_", "iso-8859-", "euc_", "euc-", "koi8_", "koi8-", "ms932", "sjis")

func declared(name string, data []byte) (encoding.Encoding, error) {
	label := javaNames.Replace(strings.ToLower(name))
	if label == "jis" {
		return japanese.ISO2022JP, nil
	}
	enc, err := htmlindex.Get(label)
	if err != nil {
		return nil, fmt.Errorf("the header names the encoding %s, which is unknown; save the file as UTF-8", name)
	}
	if enc == utf.UTF8 {
		return legacy(data)
	}
	return enc, nil
}

// unmarkedUTF16 recognises UTF-16 by the zero halves of its ASCII characters.
func unmarkedUTF16(data []byte) encoding.Encoding {
	if len(data)%2 != 0 || bytes.IndexByte(data, 0) < 0 {
		return nil
	}
	var little, big, breaks int
	for i := 0; i < len(data); i += 2 {
		if a, b := data[i], data[i+1]; a == 0 || b == 0 {
			if b == 0 && a < utf8.RuneSelf {
				little++
			} else if a == 0 && b < utf8.RuneSelf {
				big++
			}
			if c := a | b; c == '\n' || c == '\r' {
				breaks++
			}
		}
	}
	enc := utf.UTF16(utf.LittleEndian, utf.IgnoreBOM)
	if big > little {
		enc = utf.UTF16(utf.BigEndian, utf.IgnoreBOM)
	}
	// Text with a stray zero byte decodes too, so few zeros are not proof enough.
	if max(little, big) < len(data)/4 && (breaks == 0 || utf8.Valid(data)) {
		return nil
	}
	if text, err := enc.NewDecoder().Bytes(data); err != nil || bytes.ContainsRune(text, utf8.RuneError) {
		return nil
	}
	return enc
}

// legacy picks an encoding for bytes that are not UTF-8.
func legacy(data []byte) (encoding.Encoding, error) {
	sample := foreignLines(data)
	if indexControl(string(sample)) >= 0 {
		return charmap.Windows1252, nil // Decode reports the control byte.
	}
	for _, enc := range []encoding.Encoding{japanese.ShiftJIS, japanese.EUCJP} {
		if text, err := enc.NewDecoder().Bytes(sample); err == nil && looksJapanese(string(text)) {
			return enc, nil
		}
	}
	if _, ok := strayInUTF8(sample); ok {
		at, _ := strayInUTF8(data)
		return nil, fmt.Errorf("mixed encodings: the file is UTF-8 but for the byte 0x%02X on line %d; retype that character",
			data[at], lineOf(string(data[:at])))
	}
	if mostlyRuns(sample) {
		return nil, errors.New("unknown encoding: it looks like a legacy code page other than Windows-1252, Shift-JIS or EUC-JP; save it as UTF-8")
	}
	return charmap.Windows1252, nil
}

// asciiLength counts the ASCII bytes that data starts with, eight at a time.
func asciiLength(data []byte) int {
	n := 0
	for n+8 <= len(data) && binary.LittleEndian.Uint64(data[n:])&0x8080808080808080 == 0 {
		n += 8
	}
	for n < len(data) && data[n] < utf8.RuneSelf {
		n++
	}
	return n
}

// foreignLines returns the lines that are not all ASCII, each from its first such byte.
func foreignLines(data []byte) []byte {
	var sample []byte
	for data = data[asciiLength(data):]; len(data) > 0; data = data[asciiLength(data):] {
		var line []byte
		line, data, _ = bytes.Cut(data, []byte("\n"))
		sample = append(append(sample, line...), '\n')
	}
	return sample
}

// decode1252 is ten times as fast as the library on text that is nearly all ASCII.
func decode1252(data []byte) string {
	var text strings.Builder
	text.Grow(len(data) + len(data)/64)
	for len(data) > 0 {
		n := asciiLength(data)
		if text.Write(data[:n]); n < len(data) {
			text.WriteRune(charmap.Windows1252.DecodeByte(data[n]))
			n++
		}
		data = data[n:]
	}
	return text.String()
}

// looksJapanese asks for full-width kana, which other encodings rarely decode to.
func looksJapanese(text string) bool {
	var wide, kana int
	for _, r := range text {
		if r == utf8.RuneError {
			return false
		}
		if r >= utf8.RuneSelf {
			wide++
		}
		if r < 0xFF00 && unicode.In(r, unicode.Hiragana, unicode.Katakana) {
			kana++
		}
	}
	return kana >= 2 && kana*10 >= wide
}

// strayInUTF8 finds the first bad byte of data that is otherwise UTF-8.
func strayInUTF8(data []byte) (first int, ok bool) {
	var good, bad int
	for i := 0; i < len(data); {
		r, size := utf8.DecodeRune(data[i:])
		if r == utf8.RuneError && size == 1 {
			if bad++; bad == 1 {
				first = i
			}
		} else if size > 1 {
			good++
		}
		i += size
	}
	return first, good >= bad
}

// mostlyRuns reports whether the bytes outside ASCII come in whole words.
// Western text scatters them.
func mostlyRuns(data []byte) bool {
	var high, inRuns, run int
	for _, b := range data {
		if b < utf8.RuneSelf || b == 0xA0 {
			run = 0
			continue
		}
		high++
		if run++; run == 3 {
			inRuns += 3
		} else if run > 3 {
			inRuns++
		}
	}
	return inRuns >= 6 && inRuns*2 > high
}

// indexControl finds the first control byte that no text file holds.
func indexControl(text string) int {
	for i := range len(text) {
		if c := text[i]; c < 0x1A && (c < '\t' || c > '\r') {
			return i
		}
	}
	return -1
}

func lineOf(before string) int {
	return 1 + strings.Count(before, "\n") + strings.Count(before, "\r") - strings.Count(before, "\r\n")
}
