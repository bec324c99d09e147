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

func TestNeovimShowsADiagnosticAndAppliesAFix(t *testing.T) {
	nvim, dir := testenv.Program(t, "nvim"), t.TempDir()
	script, err := filepath.Abs("testdata/neovim.lua")
	must(t, err)
	must(t, os.WriteFile(filepath.Join(dir, "pets.cfg"), []byte(petRules), 0o666))
	must(t, os.WriteFile(filepath.Join(dir, "pets.sent"), nil, 0o666))

	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, nvim, "--headless", "--clean", "-n", "pets.sent", "-S", script)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "XDG_CACHE_HOME="+dir, "XDG_STATE_HOME="+dir)
	out, err := cmd.CombinedOutput()
	saved, _ := os.ReadFile(filepath.Join(dir, "pets.sent"))
	if err != nil || string(saved) != "😀 the dog barks\n" {
		t.Errorf("%v; saved %q; output:\n%s", err, saved, out)
	}
}
