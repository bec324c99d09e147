package textfile

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// sniffSize is how much of a stream decides its encoding.
const sniffSize = 64 << 10

// Stream opens a file of any size as UTF-8, unpacking it if it is gzipped.
// The file's own bytes are copied to progress as they are read.
func Stream(path string, progress io.Writer) (io.ReadCloser, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, Cause(err)
	}
	r, err := decodeStream(io.TeeReader(f, progress))
	if err != nil {
		_ = f.Close()
		return nil, Cause(err)
	}
	return struct {
		io.Reader
		io.Closer
	}{r, f}, nil
}

func decodeStream(raw io.Reader) (io.Reader, error) {
	r := bufio.NewReaderSize(raw, sniffSize)
	if magic, _ := r.Peek(2); string(magic) == "\x1f\x8b" {
		unpacked, err := gzip.NewReader(r)
		if err != nil {
			return nil, err
		}
		r = bufio.NewReaderSize(unpacked, sniffSize)
	}
	head, err := r.Peek(sniffSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	// Cut after a space or line break, so as not to split a character.
	if end := bytes.LastIndexAny(head, " \n\r"); len(head) == sniffSize && end > 0 {
		if head = head[:end]; bytes.IndexByte(head, 0) >= 0 {
			head = head[:end&^3]
		}
	} else if len(head) == sniffSize {
		head = withoutPartialRune(head)
	}
	_, enc, err := Decode(head)
	switch {
	case err != nil:
		return nil, err
	case enc == utf.UTF8BOM:
		_, _ = r.Discard(len(utf8Mark))
	case enc != utf.UTF8:
		return transform.NewReader(r, enc.NewDecoder()), nil
	}
	return transform.NewReader(r, lenientUTF8{}), nil
}

// withoutPartialRune drops the last few bytes if that leaves valid UTF-8.
func withoutPartialRune(data []byte) []byte {
	for cut := range utf8.UTFMax {
		if whole := data[:len(data)-cut]; utf8.Valid(whole) {
			return whole
		}
	}
	return data
}

// lenientUTF8 reads bytes that are not UTF-8 as Windows-1252, for a stream whose start was all ASCII.
type lenientUTF8 struct{ transform.NopResetter }

func (lenientUTF8) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		r, size := utf8.DecodeRune(src[read:])
		if r == utf8.RuneError && size == 1 {
			if !atEOF && !utf8.FullRune(src[read:]) {
				return written, read, transform.ErrShortSrc
			}
			r = charmap.Windows1252.DecodeByte(src[read])
		}
		if written+utf8.UTFMax > len(dst) {
			return written, read, transform.ErrShortDst
		}
		written, read = written+utf8.EncodeRune(dst[written:], r), read+size
	}
	return written, read, nil
}
