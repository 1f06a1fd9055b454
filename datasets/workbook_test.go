package datasets_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/fitq/fitq/internal/testkit"
)

// A sheet's rows are lines of cells with | between them. A cell is text, a number,
// a number with the index of a style, as in 0.5@2, or XML of its own.
type sheet struct{ name, state, rows string }

// The styles, from 1: a date and time, a clock, a duration, two decimals, a custom date, a
// percentage, minutes and seconds, and a label with letters of time in it.
const styles = `<styleSheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><numFmts>` +
	`<numFmt numFmtId="164" formatCode="[$-407]dd\.mm\.yyyy;@"/>` +
	`<numFmt numFmtId="165" formatCode="[Red]0.0&quot; ms&quot;"/></numFmts>` +
	`<fonts><font/></fonts><fills><fill/></fills><borders><border/></borders>` +
	`<cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="21"/>` +
	`<xf numFmtId="46"/><xf numFmtId="2"/><xf numFmtId="164"/><xf numFmtId="9"/><xf numFmtId="45"/>` +
	`<xf numFmtId="165"/></cellXfs></styleSheet>`

func sheetXML(rows string) string {
	var out strings.Builder
	out.WriteString(`<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>`)
	for i, row := range strings.Split(rows, "\n") {
		fmt.Fprintf(&out, `<row r="%d">`, i+1)
		for j, text := range strings.Split(row, "|") {
			switch figure, style, _ := strings.Cut(text, "@"); {
			case text == "":
			case text[0] == '<':
				out.WriteString(text)
			case strings.Trim(figure, "-.0123456789E") == "":
				fmt.Fprintf(&out, `<c r="%c%d" s="0%s"><v>%s</v></c>`, 'A'+j, i+1, style, figure)
			default:
				fmt.Fprintf(&out, `<c r="%c%d" t="inlineStr"><is><t>%s</t></is></c>`, 'A'+j, i+1,
					strings.TrimPrefix(text, "'"))
			}
		}
		out.WriteString("</row>")
	}
	return out.String() + "</sheetData></worksheet>"
}

// parts lays a workbook out as the Office Open XML standard does.
func parts(properties string, sheets ...sheet) map[string]string {
	const office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	const relationships = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">`
	files := map[string]string{
		"[Content_Types].xml": `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"/>`,
		"_rels/.rels": relationships + `<Relationship Id="r" Type="` + office + `/officeDocument" ` +
			`Target="xl/workbook.xml"/></Relationships>`,
		"xl/styles.xml": styles,
		"xl/sharedStrings.xml": `<sst xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">` +
			`<si><r><t>wait </t></r><r><t>(min)</t></r></si></sst>`,
	}
	var list, links string
	for i, s := range sheets {
		list += fmt.Sprintf(`<sheet name=%q state=%q sheetId="%d" r:id="s%[3]d"/>`, s.name, s.state, i+1)
		links += fmt.Sprintf(`<Relationship Id="s%d" Type="%s/worksheet" Target="worksheets/sheet%[1]d.xml"/>`, i+1,
			office)
		files[fmt.Sprintf("xl/worksheets/sheet%d.xml", i+1)] = sheetXML(s.rows)
	}
	files["xl/workbook.xml"] = `<workbook xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" xmlns:r="` +
		office + `">` + properties + "<sheets>" + list + "</sheets></workbook>"
	files["xl/_rels/workbook.xml.rels"] = relationships + links + "</Relationships>"
	return files
}

func zipped(method uint16, files map[string]string) []byte {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for name, content := range files {
		testkit.Must(io.WriteString(testkit.Must(archive.CreateHeader(&zip.FileHeader{Name: name, Method: method})),
			content))
	}
	testkit.Must(0, archive.Close())
	return out.Bytes()
}

func xlsx(rows string) []byte { return zipped(zip.Store, parts("", sheet{"Data", "visible", rows})) }

func TestWorkbookCells(t *testing.T) {
	for _, c := range []struct{ rows, flags, checks string }{
		{"Study of 2026\n\n|id|wait\n|1|1.23456789012345@4\n|2|1.234\n|3|1E-3\n|Total|2.47",
			"", "values 1.23456789012345 1.234 0.001; says sheet Data"},
		{`<c t="s"><v>0</v></c>` + "\n1\n2", "", "values 1 2; unit min"},
		{"x\n0.25@6\n12.5@8", "", "values 0.25 12.5"},
		{"x\n0.30000000000000004\n1790000000.123456", "", "values 0.3 1790000000.123456"},
		{"at\n46053.5@1\n46053.500011574077@1\n46054@5", "", "gaps 1 43199; starts 2026-01-31T12:00:00Z"},
		{"at\n0.99965277777777778@2\n1.1574074074074074E-4@2", "--time at", "gaps 40"},
		{"service\n1.0416666666666667E-3@7\n1.5@3\n-0.5@3", "", "values 90 129600 -43200; unit s"},
		{"date|time\n46053@5|0.75@2\n46054@5|0.25@2", "--time date+time", "gaps 43200"},
		{"from|to\n46053.5@1|46053.75@1\n46054@1|46054.125@1", "--column to-from", "values 21600 10800"},
		{"x\n'1.250\n'980,5\n'2,5", "", "values 1250 980.5 2.5"},
		{"time|size\n'0,5|'1.500\n'1,25|'64", "", "sizes 1500 64"},
		{"x\n'1.250\n7", "", "values 1.25 7; warns assumed"},
		{"x\n'1.250\n1.125", "--decimal comma", "values 1250 1.125"},
		{"x\n1.5\n'2,25\n'4", "", "values 1.5 2.25 4; warns assumed"},
		{"x\n1\n" + `<c t="e"><v>#DIV/0!</v></c>`, "", `refuses sheet "Data": row 3, column x: "#DIV/0!"`},
		{"x\n1\n<c><f>A2*3</f><v>3</v></c>", "", "values 1 3"},
		{"id|x\n1|1\n2|<c><f>B2*3</f></c>\n3|4", "--column x", "values 1 4; warns skipped-rows"},
		{"x|left\n1|" + `<c t="b"><v>1</v></c>` + "\n2|" + `<c t="b"><v>0</v></c>`, "--column x --censored left",
			"censored true false"},
		{"at\n" + `<c t="d" s="1"><v>2026-01-31T10:00:00</v></c>` + "\n" +
			`<c t="d" s="1"><v>2026-01-31T10:00:20</v></c>`, "", "gaps 20"},
		// Excel makes dates of only those texts that it can read in its own order, and gets them wrong.
		{"at\n46024.5@1\n46055.5@1\n13/02/2026 12:00\n14/02/2026 12:00", "", "refuses swapped"},
	} {
		expect(t, xlsx(c.rows), c.flags, strings.Split(c.checks, "; ")...)
	}
	from1904 := parts(`<workbookPr date1904="1"/>`, sheet{"Data", "visible", "at\n44591.5@1\n44592@1"})
	expect(t, zipped(zip.Deflate, from1904), "", "starts 2026-01-31T12:00:00Z")
}

func TestWorkbookSheets(t *testing.T) {
	notes, hidden := sheet{"Notes", "visible", "By stopwatch"}, sheet{"Old", "hidden", "wait\n9\n9"}
	monday, tuesday := sheet{"Monday", "visible", "wait\n1\n2"}, sheet{"Tuesday", "visible", "service\n3\n4"}
	expect(t, zipped(zip.Store, parts("", notes, hidden, monday)), "", "values 1 2")
	book := zipped(zip.Store, parts("", notes, hidden, monday, tuesday))
	expect(t, book, "", "refuses Options.Sheet: Monday, Tuesday")
	expect(t, book, "--sheet tuesday", "values 3 4")
	expect(t, book, "--sheet 2", "values 9 9")
	expect(t, book, "--column service", "values 3 4", "says sheet Tuesday")
	expect(t, book, "--sheet Mondy", "refuses Monday")
}

func TestDamagedWorkbooks(t *testing.T) {
	whole := xlsx("x\n1\n2\n3")
	expect(t, whole[:len(whole)/2], "", "refuses damaged")
	files := parts("", sheet{"Data", "visible", "x\n1\n2\n3"})
	const name = "xl/worksheets/sheet1.xml"
	files[name], _, _ = strings.Cut(files[name], `<row r="4"`)
	expect(t, zipped(zip.Store, files), "", "refuses damaged")
	expect(t, zipped(zip.Store, map[string]string{
		"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": "",
	}), "", "refuses ods")
}

func FuzzWorkbook(f *testing.F) {
	f.Add(sheetXML("at|wait\n46053.5@1|0.001@3\n46054@5|1.5@4\n46055@1|"+`<c t="s"><v>0</v></c>`), styles, "--time at")
	f.Add(sheetXML("x\n1\n0.5@2\n'2,5"), styles, "")
	f.Fuzz(func(t *testing.T, rows, styles, flags string) {
		files := parts("", sheet{"Data", "visible", ""})
		files["xl/worksheets/sheet1.xml"], files["xl/styles.xml"] = rows, styles
		survives(t, zipped(zip.Store, files), flags)
	})
}

func TestWorkbookLimits(t *testing.T) {
	withSheet := func(content string) map[string]string {
		files := parts("", sheet{"Data", "visible", ""})
		files["xl/worksheets/sheet1.xml"] = content
		return files
	}
	expect(t, zipped(zip.Deflate, withSheet(strings.Repeat(" ", 3<<20))), "", "refuses 100 times its own size")
	expect(t, zipped(zip.Store, withSheet(strings.Repeat("<a>", 100))), "", "refuses nested more than 64 deep")
	expect(t, zipped(zip.Store, withSheet("<row>"+strings.Repeat("<c/>", 20_000))), "",
		"refuses limit of 16,384 columns")
	if !testing.Short() {
		expect(t, zipped(zip.Store, withSheet("<t>"+strings.Repeat("a", 17<<20))), "", "refuses limit of 16 MiB")
	}
}
