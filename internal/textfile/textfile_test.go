package textfile

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	utf "golang.org/x/text/encoding/unicode"
)

func encode(t *testing.T, enc encoding.Encoding, text string) []byte {
	data, err := enc.NewEncoder().Bytes([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestDecodeAndEncodeAgain(t *testing.T) {
	const western, eastern = "N -> 'café' | ‘Größe’\r\n", "猫が魚を食べた。\n"
	for i, c := range []struct {
		enc  encoding.Encoding
		text string
	}{
		{utf.UTF8, western}, {utf.UTF8BOM, western}, {utf.UTF8, ""},
		{utf.UTF16(utf.LittleEndian, utf.UseBOM), western}, {utf.UTF16(utf.BigEndian, utf.UseBOM), eastern},
		{utf.UTF16(utf.LittleEndian, utf.IgnoreBOM), eastern}, {utf.UTF16(utf.BigEndian, utf.IgnoreBOM), western},
		{utf.UTF16(utf.LittleEndian, utf.IgnoreBOM), "no line break"},
		{charmap.Windows1252, western}, {charmap.Windows1252, "à\u00a0été créé"},
		{japanese.ShiftJIS, eastern}, {japanese.EUCJP, eastern},
	} {
		data := encode(t, c.enc, c.text)
		text, enc, err := Decode(data)
		if err != nil || text != c.text {
			t.Errorf("case %d: got %q, %v", i, text, err)
		} else if !bytes.Equal(encode(t, enc, text), data) {
			t.Errorf("case %d: encoding again changes the bytes", i)
		}
	}
}

func TestDecodeNamesTheCause(t *testing.T) {
	for data, want := range map[string]string{
		"\x7fELF\x02\x01\x01\x00\x00\x00":                       "not a text file: line 1",
		"the dog\nbar\x00ks\n":                                  "line 2 has the control byte 0x00",
		"café\nnaïve\ncaf\xe9\n":                                "0xE9 on line 3",
		string(encode(t, charmap.Windows1251, "собака лает\n")): "legacy code page",
		string(encode(t, simplifiedchinese.GBK, "我看见了狗\n")):     "legacy code page",
	} {
		if _, _, err := Decode([]byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", data, err, want)
		}
	}
}

func TestReadRefusesAHugeFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "huge.cfg")
	if err := errors.Join(os.WriteFile(path, nil, 0o600), os.Truncate(path, MaxSize+1)); err != nil {
		t.Fatal(err)
	}
	if _, err := Read(path); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

func TestCreateNeverOverwrites(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a")
	if err := Create(path, []byte("first")); err != nil {
		t.Fatal(err)
	}
	err := Create(path, []byte("second"))
	text, _ := Read(path)
	entries, _ := os.ReadDir(filepath.Dir(path))
	if !errors.Is(err, fs.ErrExist) || text != "first" || len(entries) != 1 {
		t.Errorf("got %v, %q and %d files", err, text, len(entries))
	}
}
