package textfile

import (
	"io"

	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Live decodes a stream without waiting for more of it than a byte-order mark.
// With no mark it is UTF-8, and any other bytes are Windows-1252.
func Live(r io.Reader) io.Reader {
	return transform.NewReader(r, transform.Chain(utf.BOMOverride(transform.Nop), lenientUTF8{}))
}
