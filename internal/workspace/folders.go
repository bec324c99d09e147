package workspace

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/gramls/gramls/internal/config"
)

// A folder is a sorted list of names.
type folder struct{ files, folders []string }

// A listing caches a folder for as long as it looks unchanged.
type listing struct {
	mu       sync.Mutex
	modified time.Time
	folder
}

// read returns nothing for a folder that cannot be read.
func (l *listing) read(path string) folder {
	l.mu.Lock()
	defer l.mu.Unlock()
	info, err := os.Stat(path)
	if err != nil {
		return folder{}
	}
	if !info.ModTime().Equal(l.modified) {
		l.modified, l.folder = info.ModTime(), folder{}
		entries, _ := os.ReadDir(path)
		for _, e := range entries {
			if e.IsDir() {
				l.folders = append(l.folders, e.Name())
			} else if e.Type().IsRegular() || e.Type() == os.ModeSymlink {
				l.files = append(l.files, e.Name())
			}
		}
	}
	return l.folder
}

// list returns what a folder holds, buffers included.
func (s *Snapshot) list(path string) folder {
	f, _ := s.folders.at(path).get(func() (folder, error) {
		f := s.workspace.listings.at(path).read(path)
		f.files = slices.Clone(f.files)
		for name := range s.buffers {
			if filepath.Dir(name) == path {
				f.files = append(f.files, filepath.Base(name))
			}
		}
		slices.Sort(f.files)
		f.files = slices.Compact(f.files)
		return f, nil
	})
	return f
}

// expand returns the files that patterns match. One without wildcards need not exist.
func (s *Snapshot) expand(patterns []config.Pattern) []string {
	var paths []string
	for _, p := range patterns {
		if path, ok := p.Single(); ok {
			paths = append(paths, path)
			continue
		}
		depth := strings.Count(p.Glob, "/")
		if strings.Contains(p.Glob, "**") {
			depth = -1
		}
		paths = s.appendMatches(paths, p, p.Base, depth)
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}

func (s *Snapshot) appendMatches(paths []string, p config.Pattern, in string, depth int) []string {
	f := s.list(in)
	for _, name := range f.files {
		if path := filepath.Join(in, name); name[0] != '.' && p.Match(path) {
			paths = append(paths, path)
		}
	}
	for _, name := range f.folders {
		if depth != 0 && !isPassedOver(name) {
			paths = s.appendMatches(paths, p, filepath.Join(in, name), depth-1)
		}
	}
	return paths
}
