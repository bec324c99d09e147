package textfile

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// Replace writes a file whole or not at all, whether or not it exists. It keeps
// the file's permissions, and writes through a symbolic link to its target.
// Its errors give the cause and leave naming the file to the caller.
func Replace(path string, data []byte) error {
	path, old, err := followLinks(path)
	if err != nil {
		return Cause(err)
	}
	mode := fs.FileMode(0o666)
	if old != nil {
		switch mode = old.Mode().Perm(); {
		case old.IsDir():
			return errors.New("a folder, not a file")
		case !old.Mode().IsRegular():
			return errors.New("not a regular file")
		case mode&0o200 == 0:
			return errors.New("the file is read-only")
		}
	}
	folder, name := filepath.Split(path)
	temp, err := os.OpenFile(folder+"."+name+"."+rand.Text(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return Cause(err)
	}
	defer func() { _ = os.Remove(temp.Name()) }()
	if old != nil {
		_ = temp.Chmod(mode) // Undoes the umask, on file systems that have permissions.
	}
	if _, err = temp.Write(data); err == nil {
		err = temp.Sync()
	}
	if err = errors.Join(err, temp.Close()); err != nil {
		return Cause(err)
	}
	return errors.Unwrap(os.Rename(temp.Name(), path))
}

// followLinks returns the file that path leads to, and nil for its
// description if it does not exist yet.
func followLinks(path string) (string, fs.FileInfo, error) {
	const mostLinks = 40
	for range mostLinks {
		info, err := os.Lstat(path)
		if errors.Is(err, fs.ErrNotExist) {
			return path, nil, nil
		}
		if err != nil || info.Mode()&fs.ModeSymlink == 0 {
			return path, info, err
		}
		target, err := os.Readlink(path)
		if err != nil {
			return "", nil, err
		}
		if !filepath.IsAbs(target) {
			// Not filepath.Join: it would cancel ".." against a linked folder.
			folder, _ := filepath.Split(path)
			target = folder + target
		}
		path = target
	}
	return "", nil, errors.New("too many levels of symbolic links")
}
