package induct

import (
	"bytes"
	"compress/gzip"
	"io"
	"testing"
)

// FuzzLoad changes a model under its checksum, which would otherwise refuse
// every change. Whatever loads must parse and learn.
func FuzzLoad(f *testing.F) {
	for _, method := range methods {
		file, err := learn(f, method, example("a/N/2 b/V/0")).MarshalBinary()
		if err != nil {
			f.Fatal(err)
		}
		header, body, _ := bytes.Cut(file, []byte("\n"))
		packed, err := gzip.NewReader(bytes.NewReader(body))
		if err != nil {
			f.Fatal(err)
		}
		content, _ := io.ReadAll(packed)
		f.Add(string(header), content)
	}
	packer, _ := gzip.NewWriterLevel(nil, gzip.NoCompression)
	f.Fuzz(func(t *testing.T, header string, content []byte) {
		file := bytes.NewBufferString(header + "\n")
		packer.Reset(file)
		_, _ = packer.Write(content)
		_ = packer.Close()
		m, err := Load(file.Bytes())
		if err != nil {
			return
		}
		for _, text := range []string{"a/N b/V", "a b", "c a b ?"} {
			if parsed := parse(t, m, example(text)); m.method == Weighted && len(parsed.Problems()) > 0 {
				t.Errorf("%s is no tree", brief(parsed))
			}
		}
		if err := m.Add(example("b/V/0 c/X/1")); err != nil {
			t.Error(err)
		}
	})
}
