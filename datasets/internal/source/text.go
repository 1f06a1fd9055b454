package source

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/fitq/fitq/datasets/internal/reading"
)

// decode turns UTF-16 and UTF-32 into UTF-8 and drops a byte-order mark. Legacy
// code pages pass unchanged: they all agree with ASCII on digits and delimiters.
func (s *Source) decode() error {
	marked := func(mark string) bool { return bytes.HasPrefix(s.Head, []byte(mark)) }
	name := "UTF-16"
	var from encoding.Encoding
	switch {
	case marked("\xef\xbb\xbf"):
		s.Head = s.Head[3:]
		_, err := s.Discard(3)
		return err
	case marked("\xff\xfe\x00\x00"), marked("\x00\x00\xfe\xff"):
		name, from = "UTF-32", utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM)
	case marked("\xff\xfe"), wide(s.Head, 0):
		from = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case marked("\xfe\xff"), wide(s.Head, 1):
		from = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	default:
		return nil
	}
	s.Wrappers = append(s.Wrappers, name)
	return s.switchTo(from.NewDecoder().Reader(s.Reader))
}

// wide reports whether head is mostly ASCII in 16-bit units whose low byte is at offset low.
func wide(head []byte, low int) bool {
	pairs, ascii := min(len(head), 1024)/2, 0
	for i := range pairs {
		if c := head[2*i+low]; c >= '\t' && c < 0x7f && head[2*i+1-low] == 0 {
			ascii++
		}
	}
	return pairs > 1 && ascii*4 > pairs*3
}

// IsText reports whether the content has as few control characters as text has.
func (s *Source) IsText() bool {
	controls := 0
	for _, c := range s.Head {
		if c < ' ' && !strings.ContainsRune("\t\n\v\f\r\x1b", rune(c)) {
			controls++
		}
	}
	return controls <= 2+len(s.Head)/25
}

// HeadLines returns the first whole lines of the content, for detection. They must not be changed.
func (s *Source) HeadLines() []string {
	if s.lines != nil {
		return s.lines
	}
	var head []string
	lines := NewLines(bytes.NewReader(s.Head))
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		head = append(head, line)
	}
	if !s.Whole && len(head) > 1 {
		head = head[:len(head)-1]
	}
	s.lines = head
	return head
}

// Lines reads text line by line, whether lines end in LF, CRLF or CR.
// It makes one string of each block that it reads, and none for a line.
type Lines struct {
	// Number is that of the line last returned, from 1.
	Number int

	r      io.Reader
	buffer []byte
	text   string // read but not yet returned
	err    error
}

// NewLines starts reading r.
func NewLines(r io.Reader) *Lines { return &Lines{r: r} }

// Next returns a line without its end. When there is none, Err says why.
func (l *Lines) Next() (string, bool) {
	end := strings.IndexByte(l.text, '\n')
	for ; end < 0; end = strings.IndexByte(l.text, '\n') {
		if !l.fill() {
			return "", false
		}
	}
	line := strings.TrimSuffix(l.text[:end], "\r")
	l.text = l.text[end+1:]
	l.Number++
	return line, true
}

// Err returns what stopped the reading, or nil at the end of the text.
func (l *Lines) Err() error {
	if errors.Is(l.err, io.EOF) {
		return nil
	}
	return l.err
}

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// fill reads on, and reports whether there is more to look at.
func (l *Lines) fill() bool {
	const block = 64 << 10
	if l.err != nil {
		if l.text == "" || l.Err() != nil {
			return false
		}
		l.text += "\n"
		return true
	}
	if len(l.text) > reading.MaxLine {
		l.err = fmt.Errorf("line %d is longer than the limit of %d MiB; put each row on a line of its own",
			l.Number+1, reading.MaxLine>>20)
		return false
	}
	// Doubling keeps the search for the end of a long line linear.
	want := min(2*len(l.text), reading.MaxLine-block) + block + 1
	if cap(l.buffer) < want {
		l.buffer = make([]byte, 0, want+block)
	}
	filled := l.buffer[:copy(l.buffer[:want], l.text)]
	for l.err == nil && (len(filled) < want || (filled[len(filled)-1] == '\r' && len(filled) < cap(filled))) {
		var n int // past a CR, one byte at a time, so that no CRLF is cut in two
		n, l.err = l.r.Read(filled[len(filled):max(want, len(filled)+1)])
		filled = filled[:len(filled)+n]
	}
	l.text = string(filled)
	if returns := strings.Count(l.text, "\r"); returns > 0 && returns != strings.Count(l.text, "\r\n") {
		l.text = lineEnds.Replace(l.text)
	}
	return true
}
