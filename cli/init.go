package cli

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/gramls/gramls/grammars"
	"github.com/gramls/gramls/internal/config"
	"github.com/gramls/gramls/internal/textfile"
)

const exampleSettings = `# Which sentences belong to which grammar. Paths are relative to this file.
[[project]]
grammar = "english.cfg"
sentences = ["*.sent"]
`

func (a *app) initCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "init [DIR]",
		Short: "Write a working example project",
		Long:  "Init writes a small English grammar, its sentences and a gramls.toml. It never overwrites.",
		Args:  cobra.MaximumNArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			return a.writeExample(append(args, ".")[0])
		},
	}
}

func (a *app) writeExample(folder string) error {
	names := []string{"english.cfg", "english.sent", config.FileName}
	for _, name := range names {
		if _, err := os.Lstat(filepath.Join(folder, name)); err == nil {
			return fmt.Errorf("%s already exists, so nothing was written; name another folder", filepath.Join(folder, name))
		}
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return fmt.Errorf("%s: %w", folder, textfile.Cause(err))
	}
	for _, name := range names {
		data, err := []byte(exampleSettings), error(nil)
		if name != config.FileName {
			data, err = grammars.Files.ReadFile(name)
		}
		path := filepath.Join(folder, name)
		if err == nil {
			err = textfile.Create(path, data)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		a.println("wrote %s", path)
	}
	a.note("Next: add a sentence to english.sent, then run gramls check %s", folder)
	return nil
}
