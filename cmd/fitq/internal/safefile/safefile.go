// Package safefile writes a file whole or not at all.
package safefile

import (
	"bufio"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write gives write a temporary file beside path, and renames it to path if
// write succeeds. On an error, or when ctx ends, the temporary file is removed
// and an existing file stays as it was. A symbolic link is followed; a device
// or a named pipe cannot be replaced, so it is written in place.
func Write(ctx context.Context, path string, write func(io.Writer) error) error {
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	old, err := os.Stat(target)
	exists := err == nil
	if exists && !old.Mode().IsRegular() {
		file, err := os.OpenFile(target, os.O_WRONLY, 0)
		if err != nil {
			return failure(path, err)
		}
		return fill(file, path, write)
	}

	temporary := filepath.Join(filepath.Dir(target), ".fitq-"+rand.Text()+".tmp")
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return failure(path, err)
	}
	discard := func() { _ = os.Remove(temporary) }
	defer discard()
	// An interrupted process may exit before write returns.
	defer context.AfterFunc(ctx, discard)()

	if exists {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no modes to keep
	}
	if err := errors.Join(fill(file, path, write), ctx.Err()); err != nil {
		return err
	}
	return failure(path, os.Rename(temporary, target))
}

// fill runs write on a buffer in front of file, and closes file.
func fill(file *os.File, path string, write func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(file, 1<<16)
	err := write(buffer)
	// The buffer keeps its first error, which tells a full disk from write's own failure.
	if flushErr := buffer.Flush(); flushErr != nil {
		err = failure(path, flushErr)
	}
	if closeErr := file.Close(); err == nil {
		err = failure(path, closeErr)
	}
	return err
}

// failure names the user's path in place of the temporary one.
func failure(path string, err error) error {
	if err == nil {
		return nil
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	} else if inner, ok := errors.AsType[*os.LinkError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
