package main

import (
	"context"
	"io"
	"os/exec"
	"slices"
	"testing"
	"time"

	"github.com/gramls/gramls/internal/fakeeditor"
)

func TestTranslationsFollowAnUnsavedTransferFile(t *testing.T) {
	e := start(t, pets+`-- gramls.toml --
[[project]]
grammar = "pets.cfg"
transfer = "fr.transfer"
-- fr.transfer --
Det -> 'the' => le
N -> 'dog' => chien
-- a.sent --
the dog barks
the dog
the dgo barks
* dog the
`)
	hints := func() (labels []string) {
		var found []struct{ Label string }
		params := e.Document("a.sent")
		params["range"] = fakeeditor.Range{End: fakeeditor.Position{Line: 9}}
		must(t, e.Call("textDocument/inlayHint", params, &found))
		for _, h := range found {
			labels = append(labels, h.Label)
		}
		return labels
	}
	e.Open("a.sent")
	e.Open("fr.transfer")
	e.Replace("fr.transfer", "'dog' => chien", "'dogs' => toutou")
	d := e.AwaitCodes("fr.transfer", "unknown-rule")[0]
	e.Fix("fr.transfer", d.Range, "Change to N -> 'dog'")
	e.AwaitCodes("fr.transfer")
	// The file is read in the background, and each reply is of the latest version that is ready.
	began := time.Now()
	want := []string{"→ le toutou barks", "→ le toutou…", "→ le toutou barks (repaired)"}
	for got := hints(); !slices.Equal(got, want); got = hints() {
		if time.Since(began) > time.Minute {
			t.Fatalf("the hints are still %q", got)
		}
	}
}

func TestTranslateAnswersBeforeTheLineEnds(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	c := exec.CommandContext(ctx, "gramls", "translate", "-")
	c.Dir = "../../grammars/voice"
	in, err := c.StdinPipe()
	must(t, err)
	out, err := c.StdoutPipe()
	must(t, err)
	must(t, c.Start())
	for _, turn := range [][2]string{{"turn on ", "power("}, {"the kitchen fa", "kitchen."}, {"n ", "fan, on)"}, {"\r\nturn ", "\npower("}} {
		_, err := io.WriteString(in, turn[0])
		must(t, err)
		got := make([]byte, len(turn[1]))
		if _, err := io.ReadFull(out, got); string(got) != turn[1] {
			t.Fatalf("after %q: got %q, %v; want %q", turn[0], got, err, turn[1])
		}
	}
	must(t, in.Close())
	if _ = c.Wait(); c.ProcessState.ExitCode() != 1 {
		t.Errorf("an unfinished sentence gave status %d", c.ProcessState.ExitCode())
	}
}
