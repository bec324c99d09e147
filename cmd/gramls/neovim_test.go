package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/gramls/gramls/internal/testenv"
)

// runNeovim opens a file of the pets project, runs a script, and returns the sentences as saved.
func runNeovim(t *testing.T, script, file, sentences string) string {
	nvim, dir := testenv.Program(t, "nvim"), t.TempDir()
	script, err := filepath.Abs(script)
	must(t, err)
	must(t, os.WriteFile(filepath.Join(dir, "pets.cfg"), []byte(petRules), 0o666))
	must(t, os.WriteFile(filepath.Join(dir, "pets.sent"), []byte(sentences), 0o666))

	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, nvim, "--headless", "--clean", "-n", file, "-S", script)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "XDG_CACHE_HOME="+dir, "XDG_STATE_HOME="+dir)
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v; output:\n%s", err, out)
	}
	saved, err := os.ReadFile(filepath.Join(dir, "pets.sent"))
	must(t, err)
	return string(saved)
}

func TestNeovimShowsADiagnosticAndAppliesAFix(t *testing.T) {
	same(t, runNeovim(t, "testdata/neovim.lua", "pets.sent", ""), "😀 the dog barks\n")
}

// The script makes the assertions.
func TestNeovimGoesFromABrokenRuleToTheFailingSentence(t *testing.T) {
	runNeovim(t, "testdata/neovim_grammar.lua", "pets.cfg", "the dog barks\na cat sleeps\n")
}
