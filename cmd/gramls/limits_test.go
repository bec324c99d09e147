package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gramls/gramls/internal/textfile"
)

// runIn runs gramls in a new folder of files, and returns all that it writes.
func runIn(t *testing.T, files map[string]string, args ...string) string {
	t.Helper()
	command := exec.Command("gramls", args...)
	command.Dir, command.Env = t.TempDir(), append(os.Environ(), "GOMEMLIMIT=100MiB", "GORACE=atexit_sleep_ms=0")
	for name, text := range files {
		must(t, os.WriteFile(filepath.Join(command.Dir, name), []byte(text), 0o666))
	}
	out, _ := command.CombinedOutput()
	return fmt.Sprintf("%sstatus %d", out, command.ProcessState.ExitCode())
}

func numbered(format string, n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}

func TestEachLimitIsNamedAndTheRestIsChecked(t *testing.T) {
	const jsgf = "#JSGF V1.0;\ngrammar a;\npublic <s> = "
	for _, c := range []struct{ name, text, want string }{
		{"a.sent", strings.Repeat("the ", 1001), "limit of 1,000 words"},
		{"a.sent", strings.Repeat("😀", 50_000), "limit of 1,000 words"},
		{"a.jsgf", jsgf + strings.Repeat("(", 50_000), "limit of 200 levels"},
		{"a.jsgf", jsgf + strings.Repeat("[", 201) + "a" + strings.Repeat("]", 201) + ";", "limit of 200 levels"},
		{"a.jsgf", jsgf + strings.Repeat("[", 199) + "a" + strings.Repeat("]", 199) + ";", ": 1 error\n"},
		{"a.jsgf", jsgf + strings.Repeat("[a]", 10_001) + ";", "limit of 10,000 parts"},
		{"a.fcfg", "S" + strings.Repeat("[A=", 50_000) + strings.Repeat("]", 50_000) + " -> 'a'", "limit of 200 levels"},
		{"a.fcfg", "S -> A" + strings.Repeat("/A", 50_000), "limit of 200 levels"},
		{"a.fcfg", "S[" + numbered("A%d=a,", 1001) + "] -> 'a'", "limit of 1,000 features"},
		{"gramls.toml", numbered("k%d = 1\n", 50_000), "limit of 256 KiB"},
	} {
		files := map[string]string{"pets.cfg": petRules, "pets.sent": "the dgo barks", c.name: c.text}
		got := runIn(t, files, "check")
		if rest := strings.Contains(got, "unknown-word") || c.name == "gramls.toml"; !strings.Contains(got, c.want) || !rest || !strings.HasSuffix(got, "status 1") {
			t.Errorf("%s: want %q, got:\n%s", c.name, c.want, got)
		}
	}
}

func TestAFileOverTheLimitIsRefusedAndTheServerWorksOn(t *testing.T) {
	e := start(t, pets+"-- huge.cfg --\n-- huge.sent --\n")
	for _, name := range []string{"huge.cfg", "huge.sent"} {
		must(t, os.Truncate(e.Path(name), textfile.MaxSize+1))
		if got := runIn(t, nil, "check", e.Path(name)); !strings.HasSuffix(got, "larger than the limit of 64 MiB\nstatus 2") {
			t.Errorf("%s: got %s", name, got)
		}
	}
	e.OpenAs("a.sent", "sentences", "# grammar: huge.cfg\nthe dog\n")
	if got := e.AwaitCodes("a.sent", "no-grammar")[0].Message; !strings.Contains(got, "64 MiB") {
		t.Errorf("got %s", got)
	}
	e.Replace("a.sent", "huge", "pets")
	e.AwaitCodes("a.sent", "incomplete")
}

func TestAnEnormousWordIsNotQuotedInFull(t *testing.T) {
	got := runIn(t, map[string]string{"a.cfg": "S -> '" + strings.Repeat("é ", 50_000) + "'", "a.sent": "a"}, "check")
	if len(got) > 20_000 || !strings.HasSuffix(got, "status 1") {
		t.Errorf("got %d bytes: %.200s", len(got), got)
	}
}

func TestACorpusMayBeOneLongLineWithoutSpaces(t *testing.T) {
	files := map[string]string{"a.cfg": "S -> '猫' | '犬'", "a.sent": "犬", "c.txt": strings.Repeat("犬", 30_000)}
	if got := runIn(t, files, "check", "--corpus", "c.txt"); !strings.HasSuffix(got, "no errors\nstatus 0") {
		t.Error(got)
	}
}
