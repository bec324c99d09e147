package workspace

import (
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/fsnotify/fsnotify"

	"github.com/gramls/gramls/internal/config"
)

// A watcher reports changes to the files that a snapshot used or looked for.
// It watches their folders, since editors save by renaming.
type watcher struct {
	notify *fsnotify.Watcher // nil if the system has no watches left
	log    *log.Logger
	failed map[string]bool

	mu     sync.Mutex
	wanted map[string]bool // those files, and every folder above them
	listed []string        // folders in which any new or lost file matters
}

func newWatcher(log *log.Logger, changed func(path string)) *watcher {
	notify, err := fsnotify.NewWatcher()
	w := &watcher{notify: notify, log: log, failed: map[string]bool{}}
	if err != nil {
		log.Printf("cannot watch files, so changes on disk show at the next keystroke: %v", err)
		return w
	}
	go func() {
		for event := range notify.Events {
			if w.matters(event) {
				changed(event.Name)
			}
		}
	}()
	go func() {
		for err := range notify.Errors {
			log.Printf("watching files: %v", err)
			changed("") // Events may have been lost.
		}
	}()
	return w
}

func (w *watcher) matters(event fsnotify.Event) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.wanted[event.Name] || event.Has(fsnotify.Create|fsnotify.Remove|fsnotify.Rename) && slices.Contains(w.listed, filepath.Dir(event.Name))
}

// follow watches what s used, and reports whether any of that is new.
func (w *watcher) follow(s *Snapshot) (added bool) {
	if w.notify == nil {
		return false
	}
	wanted, folders := map[string]bool{}, map[string]bool{}
	listed := s.folders.paths()
	for _, path := range s.watchable() {
		folders[nearestFolder(filepath.Dir(path))] = true
		for ; !wanted[path]; path = filepath.Dir(path) {
			wanted[path] = true
		}
	}
	for _, folder := range listed {
		folders[nearestFolder(folder)] = true
	}
	w.mu.Lock()
	for path := range wanted {
		added = added || !w.wanted[path]
	}
	for _, folder := range listed {
		added = added || !slices.Contains(w.listed, folder)
	}
	w.wanted, w.listed = wanted, listed
	w.mu.Unlock()

	for _, folder := range w.notify.WatchList() {
		if !folders[folder] {
			_ = w.notify.Remove(folder) // It may be gone already.
		}
		delete(folders, folder)
	}
	for folder := range folders {
		err := w.notify.Add(folder)
		if err != nil && !w.failed[folder] {
			w.log.Printf("cannot watch %s, so changes there show at the next keystroke: %v", folder, err)
		}
		w.failed[folder], added = err != nil, added || err == nil
	}
	return added
}

// watchable lists the files on disk that s asked for, and the targets of those that are links.
func (s *Snapshot) watchable() []string {
	home, _ := os.UserHomeDir()
	paths := s.statted.paths()
	for _, path := range s.files.paths() {
		if !filepath.IsAbs(path) || s.buffers[path] != nil {
			continue
		}
		// On macOS, watching the home folder for settings it lacks would open everything in it.
		aboveHome := strings.HasPrefix(home, filepath.Dir(path))
		if _, err := s.File(path); err != nil && aboveHome && filepath.Base(path) == config.FileName {
			continue
		}
		paths = append(paths, path)
		if target, err := os.Readlink(path); err == nil {
			paths = append(paths, config.Resolve(path, target))
		}
	}
	return paths
}

// nearestFolder returns path, or the closest folder above it that exists.
func nearestFolder(path string) string {
	for filepath.Dir(path) != path {
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			break
		}
		path = filepath.Dir(path)
	}
	return path
}

func (w *watcher) close() {
	if w.notify != nil {
		_ = w.notify.Close()
	}
}
