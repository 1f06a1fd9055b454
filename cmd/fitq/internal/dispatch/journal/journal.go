// Package journal keeps the results of a study's tasks in a file as they
// finish, so that a study that was killed resumes where it stopped.
//
// It is text. The first line is "fitq journal 2 STUDY", where STUDY is
// the hash that names the study. Each further line is "CRC KEY RESULT", where
// CRC is the CRC-32 (IEEE) of the rest of the line in eight hexadecimal digits.
// Format 1 differs only in that its results have no histograms.
package journal

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"strconv"
	"strings"
	"sync"
	"time"
)

const (
	magic  = "fitq journal "
	format = 2
	// maxLine is the longest record, in bytes.
	maxLine = 16 << 20
	// syncEvery bounds what a power cut can lose. A killed process loses nothing.
	syncEvery = time.Second
	advice    = "give --journal another file, or delete this one to start again"
)

// A Journal is an open file of results. It is safe for concurrent use.
type Journal struct {
	path string
	file *os.File

	mu      sync.Mutex
	results map[string]span
	unused  bool        // Open made the file, and nothing has been put in it
	syncing *time.Timer // set while something is written but not synced
	err     error       // after a failed write the file must not grow, so that the torn record stays last
}

// A span is where a result lies in the file.
type span struct {
	offset int64
	length int
}

// Open opens or creates the journal of the study with that hash. It drops a
// torn last record, and leaves alone any file that it refuses.
func Open(ctx context.Context, path, study string) (*Journal, error) {
	info, absent := os.Stat(path)
	if absent == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("the journal %s is not an ordinary file; give --journal a file's name", path)
	}
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o666)
	j := &Journal{path: path, file: file, unused: absent != nil}
	if err != nil {
		return nil, j.failure("open", err)
	}
	if err := j.load(ctx, study); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return j, nil
}

// Study returns the hash that names the study of a journal. It is empty for any other file, which Open can explain.
func Study(path string) (study string) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer func() { _ = file.Close() }() // it is only read

	// On a file that is no journal this fails, and leaves the study empty.
	_, _ = fmt.Fscanf(io.LimitReader(file, maxLine), magic+"%d %s", new(int), &study)
	return study
}

func (j *Journal) load(ctx context.Context, study string) error {
	results, sound, err := scan(ctx, j.file, study)
	if err != nil {
		return fmt.Errorf("the journal %s %w", j.path, err)
	}
	j.results = results
	// Windows does not truncate through a handle that appends.
	if err = os.Truncate(j.path, sound); err == nil && sound == 0 {
		_, err = j.file.WriteString(header(format, study))
	}
	return j.failure("write", err)
}

func header(version int, study string) string { return fmt.Sprintf("%s%d %s\n", magic, version, study) }

// scan indexes a journal, and returns the length of its sound part. Its errors lack their subject.
func scan(ctx context.Context, r io.Reader, study string) (results map[string]span, sound int64, err error) {
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, maxLine)
	lines.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		end := bytes.IndexByte(data, '\n') + 1
		if end == 0 && atEOF {
			end = len(data)
		}
		if end == 0 {
			return 0, nil, nil
		}
		return end, data[:end], nil
	})
	results = map[string]span{}
	number := 1
	for ; lines.Scan() && ctx.Err() == nil; number++ {
		line := lines.Bytes()
		whole := line[len(line)-1] == '\n'
		key, result, ok := parseRecord(line)
		switch {
		case number == 1:
			if text := string(line); !strings.HasPrefix(header(format, study), text) &&
				!strings.HasPrefix(header(1, study), text) {
				return nil, 0, wrongHeader(string(line))
			}
		case whole && !ok:
			if lines.Scan() {
				const damaged = "is damaged at line %d: delete that line to have its replication run again, or %s"
				return nil, 0, fmt.Errorf(damaged, number, advice)
			}
			whole = false
		case whole:
			results[key] = span{sound + int64(len(line)-1-len(result)), len(result)}
		}
		if whole {
			sound += int64(len(line))
		}
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return nil, 0, fmt.Errorf("is damaged: line %d is over the limit of %d MiB; %s", number, maxLine>>20, advice)
	}
	if err := errors.Join(lines.Err(), ctx.Err()); err != nil {
		return nil, 0, fmt.Errorf("cannot be read: %w", err)
	}
	return results, sound, nil
}

func wrongHeader(line string) error {
	rest, ours := strings.CutPrefix(line, magic)
	written, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
	version, err := strconv.Atoi(written)
	switch {
	case !ours || err != nil || version < 1:
		return errors.New("is not a fitq journal, or its first line is damaged; give --journal another file")
	case version > format:
		return fmt.Errorf("has format %d, and this fitq reads up to format %d: resume it with a newer fitq",
			version, format)
	}
	return errors.New("belongs to another run: its command, scenario, models, settings or seed differ; " + advice)
}

func checksum(body []byte) []byte { return fmt.Appendf(nil, "%08x ", crc32.ChecksumIEEE(body)) }

func parseRecord(line []byte) (key string, result []byte, ok bool) {
	_, body, _ := bytes.Cut(line[:len(line)-1], []byte(" "))
	name, result, ok := bytes.Cut(body, []byte(" "))
	return string(name), result, ok && bytes.HasPrefix(line, checksum(body))
}

// Get returns the result that an earlier run kept under key, or nil.
func (j *Journal) Get(key string) ([]byte, error) {
	at, ok := j.results[key]
	if !ok {
		return nil, nil
	}
	result := make([]byte, at.length)
	if _, err := j.file.ReadAt(result, at.offset); err != nil {
		return nil, j.failure("read", err)
	}
	return result, nil
}

// Put keeps a result, which is one line, under a key, which is one word.
func (j *Journal) Put(key string, result []byte) error {
	body := append([]byte(key+" "), result...)
	line := append(append(checksum(body), body...), '\n')
	if len(line) >= maxLine {
		return j.failure("write", fmt.Errorf("a record is over the limit of %d MiB", maxLine>>20))
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.unused = false; j.err == nil {
		_, j.err = j.file.Write(line)
	}
	if j.syncing == nil {
		j.syncing = time.AfterFunc(syncEvery, j.sync)
	}
	return j.failure("write", j.err)
}

func (j *Journal) sync() {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.syncing != nil && j.err == nil {
		j.err = j.file.Sync()
	}
	j.syncing = nil
}

// Close syncs and closes the file. A new one that is still empty is removed, so
// that a command which failed at the start can be corrected and run again.
func (j *Journal) Close() error {
	j.sync()
	err := errors.Join(j.err, j.file.Close())
	if j.unused {
		err = errors.Join(err, os.Remove(j.path))
	}
	return j.failure("write", err)
}

func (j *Journal) failure(verb string, err error) error {
	if err == nil {
		return nil
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("cannot %s the journal %s: %w", verb, j.path, err)
}
