package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
)

// folderFiles reads the files that the tables of a request name. A request may come from someone else, so
// it reaches only regular files under its own folder, and no more of them than a body may hold.
type folderFiles struct {
	folder string

	mu sync.Mutex
	// room is the number of bytes that may still be read.
	room  int64
	known map[string][]byte
}

// read implements spec.Files.
func (f *folderFiles) read(name string) ([]byte, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	local := filepath.Clean(f.relative(strings.ReplaceAll(name, `\`, "/")))
	if content, ok := f.known[local]; ok {
		return content, nil
	}
	if !filepath.IsLocal(local) {
		return nil, fmt.Errorf("%.200q lies outside the request's folder; copy it there", name)
	}
	content, err := f.readLocal(local)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("there is no file %.200q in the folder %q; give its path from there", name, f.folder)
	case err != nil:
		return nil, fmt.Errorf("%.200q cannot be read (%w); give a regular file under the request's folder", name, err)
	case int64(len(content)) > f.room:
		return nil, fmt.Errorf("with %.200q the files pass the limit of a body; give less, or raise SPPS_MAX_BODY", name)
	}
	if f.known == nil {
		f.known = map[string][]byte{}
	}
	f.known[local], f.room = content, f.room-int64(len(content))
	return content, nil
}

// relative restates an absolute path from the folder.
func (f *folderFiles) relative(name string) string {
	if folder, err := filepath.Abs(f.folder); err == nil && filepath.IsAbs(name) {
		if relative, err := filepath.Rel(folder, name); err == nil {
			return relative
		}
	}
	return name
}

// readLocal reads up to one byte more than there is room for. A link that leads out of the folder is an error.
func (f *folderFiles) readLocal(name string) ([]byte, error) {
	root, err := os.OpenRoot(f.folder)
	if err != nil {
		return nil, err
	}
	defer func() { _ = root.Close() }()
	// Opening a named pipe would wait for a writer, so this comes first.
	info, err := root.Stat(name)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, errors.New("it is a folder, a pipe or a device")
	}
	file, err := root.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return io.ReadAll(io.LimitReader(file, f.room+1))
}
