package workbook

import (
	"archive/zip"
	"bufio"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/fitq/fitq/datasets/internal/reading"
	"github.com/fitq/fitq/datasets/internal/table"
)

const (
	maxUnzipped = 1 << 30
	// maxPart bounds the XML besides sheets and strings, which is parsed whole.
	maxPart = 32 << 20
	// A sheet shrinks 10 to 30 times. A part above bombSize that has shrunk by bombRatio is none.
	bombSize, bombRatio = 2 << 20, 100
	maxDepth            = 64
)

// checkArchive goes by the sizes that the archive declares, to which archive/zip holds it.
func (b *workbook) checkArchive(packed []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		return damaged(err)
	}
	var total uint64
	var sheets []*zip.File
	isWorkbook := false
	for _, part := range archive.File {
		name := strings.ToLower(part.Name)
		isWorkbook = isWorkbook || strings.HasSuffix(name, "workbook.xml")
		isSheet := path.Dir(name) == "xl/worksheets"
		size := min(part.UncompressedSize64, maxUnzipped+1)
		isBomb := size > bombSize && size/bombRatio > part.CompressedSize64 && path.Dir(name) != "xl/media"
		switch total += size; {
		case total > maxUnzipped || isBomb:
			return fmt.Errorf("the workbook unpacks to more than the limit of %d GiB or %d times its own size; "+
				"save the sheet as CSV", maxUnzipped>>30, bombRatio)
		case size > maxPart && (name == "xl/styles.xml" || name == "xl/workbook.xml"):
			return fmt.Errorf("the workbook's %s is larger than the limit of %d MiB; save the sheet as CSV",
				name, maxPart>>20)
		case (isSheet && path.Ext(name) == ".xml") || name == "xl/sharedstrings.xml":
			sheets = append(sheets, part)
		}
	}
	if !isWorkbook {
		return errors.New("it is a zip archive but not an xlsx workbook; " +
			"unzip it, or save an ods, xlsb or Numbers file as xlsx or CSV")
	}
	for _, sheet := range sheets {
		if err := b.checkSheet(sheet); err != nil {
			return err
		}
	}
	return nil
}

// checkSheet reads a sheet's XML through, since excelize takes a fault in it
// for the last row, and has no limit on a cell or on the cells of a row.
// Nor does it tell text from numbers, so the texts that could be misread are noted here.
func (b *workbook) checkSheet(part *zip.File) error {
	content, err := part.Open()
	if err != nil {
		return damaged(err)
	}
	defer func() { _ = content.Close() }() // nothing was written
	limited := &io.LimitedReader{R: content}
	decoder := xml.NewDecoder(bufio.NewReader(limited))
	for depth, cells, inText := 0, 0, false; ; {
		limited.N = reading.MaxLine
		token, err := decoder.Token()
		switch element := token.(type) {
		case xml.StartElement:
			depth, inText = depth+1, element.Name.Local == "t"
			switch element.Name.Local {
			case "row", "si":
				cells, err = 0, b.stopped()
			case "c":
				cells++
			}
		case xml.EndElement:
			depth, inText = depth-1, false
		case xml.CharData:
			if inText {
				b.noteText(string(bytes.TrimSpace(element)))
			}
		}
		switch {
		case limited.N <= 0:
			return fmt.Errorf("a cell is longer than the limit of %d MiB; save the sheet as CSV", reading.MaxLine>>20)
		case cells > reading.MaxColumns:
			return table.ErrTooWide
		case errors.Is(err, io.EOF) && depth == 0:
			return nil
		case err != nil:
			return damaged(err)
		case depth > maxDepth:
			return damaged(fmt.Errorf("its XML is nested more than %d deep", maxDepth))
		}
	}
}
