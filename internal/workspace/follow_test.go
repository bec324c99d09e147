package workspace

import (
	"io"
	"log"
	"path/filepath"
	"testing"
)

// Until a folder is known to be listed, the events of new files in it are dropped.
func TestListingAWatchedFolderCallsForAnotherLook(t *testing.T) {
	w := newWatcher(log.New(io.Discard, "", 0), func(string) {})
	defer w.close()
	if w.notify == nil {
		t.Skip("the system has no watches left")
	}
	dir, s := t.TempDir(), New(Options{}).Snapshot()
	_, _ = s.File(filepath.Join(dir, "absent.cfg"))
	w.follow(s)
	s.list(dir)
	if !w.follow(s) {
		t.Error("the newly listed folder was not reported")
	}
	if w.follow(s) {
		t.Error("nothing is new, yet something was reported")
	}
}
