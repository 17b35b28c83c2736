package data_test

import (
	"archive/zip"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/voltplan/voltplan/data"
)

// workbook packs the XML of some sheets, each after the attributes that list it. Other parts may replace the usual.
func workbook(tb testing.TB, other map[string]string, sheets ...string) string {
	link := func(id, kind, target string) string {
		return fmt.Sprintf(`<Relationship Id=%q Type="relationships/%s" Target=%q/>`, id, kind, target)
	}
	parts := map[string]string{
		"_rels/.rels":   "<Relationships>" + link("b", "officeDocument", "xl/workbook.xml") + "</Relationships>",
		"xl/text.xml":   `<sst><si><t>site</t></si><si><r><t>char</t></r><r><t>ge</t></r><rPh><t>x</t></rPh></si></sst>`,
		"xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0.0 &quot;days&quot;"/></numFmts><cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="46"/><xf numFmtId="164"/></cellXfs></styleSheet>`,
	}
	listed, links := "", link("t", "sharedStrings", "text.xml")+link("s", "styles", "/xl/styles.xml")
	for i := 0; i < len(sheets); i += 2 {
		name := fmt.Sprintf("s%d.xml", i)
		listed, links = listed+fmt.Sprintf(`<sheet %s id=%q/>`, sheets[i], name), links+link(name, "worksheet", name)
		parts["xl/"+name] = "<worksheet><sheetData>" + sheets[i+1] + "</sheetData></worksheet>"
	}
	parts["xl/workbook.xml"] = "<workbook><sheets>" + listed + `</sheets><calcPr fullCalcOnLoad="1"/></workbook>`
	parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + links + "</Relationships>"
	var packed strings.Builder
	out := zip.NewWriter(&packed)
	for name, content := range parts {
		if replaced, ok := other[name]; ok {
			content = replaced
		}
		part, err := out.Create(name)
		if err == nil {
			_, err = io.WriteString(part, content)
		}
		if err != nil {
			tb.Fatal(err)
		}
	}
	if err := out.Close(); err != nil {
		tb.Fatal(err)
	}
	return packed.String()
}

const siteHeader = `<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c></row>`

func siteRow(site, cell string) string {
	return `<row><c t="inlineStr"><is><t>` + site + `</t></is></c>` + cell + `</row>`
}

func TestWhichSheetsAndValuesAreRead(t *testing.T) {
	a, b := siteRow("A", "<c><v>1</v></c>"), siteRow("B", "<c><f>1+1</f><v>2</v></c>")
	for name, c := range map[string]struct {
		sheets         []string
		charges, warns string
	}{
		"a hidden sheet comes first": {[]string{`name="old" state="hidden"`, siteHeader + a, `name="new"`, siteHeader + b}, "2", `"old" is hidden`},
		"a sheet without a header":   {[]string{`name="log"`, siteHeader + a, `name="more"`, b}, "1 2", `"more" has no header`},
		"totals not calculated":      {[]string{`name="log"`, siteHeader + a + siteRow("Total", "<c><f>SUM(B2)</f><v>0</v></c>")}, "1", "totals"},
		"each cell has its own style": {[]string{`name="log"`, siteHeader + siteRow("A", `<c s="1"><v>45658</v></c>`) +
			siteRow("B", `<c s="2"><v>1.5</v></c>`) + siteRow("C", `<c s="3"><v>1.5</v></c>`)}, "2025-01-01 36:00:00 1.5", ""},
	} {
		table, err := parse(workbook(t, nil, c.sheets...), data.Options{}, "site", "charge")
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if got := textsOf(table)[table.Len()+2:]; !slices.Equal(got, strings.Fields(c.charges)) || !strings.Contains(strings.Join(table.Warnings, ""), c.warns) {
			t.Errorf("%s: got %q with %q", name, got, table.Warnings)
		}
	}
}

func TestAWorkbookIsRefusedWithTheCause(t *testing.T) {
	for cause, book := range map[string]string{
		"never calculated":         workbook(t, nil, `name="a"`, siteHeader+siteRow("A", "<c><f>70/7</f><v>0</v></c>")),
		"was never calculated":     workbook(t, nil, `name="a"`, siteHeader+siteRow("A", "<c><f>70/7</f><v/></c>")),
		"no sound XML":             workbook(t, map[string]string{"xl/s0.xml": "<worksheet><sheetData>" + siteHeader + strings.Repeat(siteRow("A", "<c><v>1</v></c>"), 400)}, `name="a"`, ""),
		"more than the limit of 1": workbook(t, nil, `name="a"`, siteHeader+"<row>"+strings.Repeat("<c/>", 20_000)+"</row>"),
		"limit of 4096 columns":    workbook(t, nil, `name="a"`, siteHeader+`<row><c r="FAO2"><v>1</v></c></row>`),
		"200 times its size":       workbook(t, map[string]string{"xl/styles.xml": strings.Repeat("<xf/>", 2<<20)}, `name="a"`, siteHeader),
		"levels":                   workbook(t, nil, `name="a"`, strings.Repeat("<a>", 100)),
		"text is missing":          workbook(t, nil, `name="a"`, `<row><c t="s"><v>2</v></c></row>`),
	} {
		_, err := parse(book, data.Options{}, "site", "charge")
		wantFault(t, err, cause)
	}
}

func TestAMakersBinaryFileIsNamed(t *testing.T) {
	for content, advice := range map[string]string{
		"\x00\x01\x00\x00Standard Jet DB\x00": "MITS Pro", "BIO-LOGIC MODULAR FILE\x1a\x00\x00": "EC-Lab", "NEWARE20200101\x00\x00": "BTSDA",
	} {
		_, err := parse(content, data.Options{})
		wantFault(t, err, advice)
	}
	if _, err := parse("NEWARE export\nsite,charge\nA,1\n", data.Options{}, "site"); err != nil {
		t.Error(err)
	}
}

// FuzzWorkbook changes the XML, since a change of the packed bytes only fails their CRC.
func FuzzWorkbook(f *testing.F) {
	f.Add(siteHeader+siteRow("A_x000D_", `<c r="B2" s="1"><f>x</f><v>45658.5</v></c>`), `<row r="3"><c><v>1</v></c><c t="b"><v>1</v></c></row>`,
		`<sst><si><t>site</t></si><si><t>charge</t></si></sst>`, `<s><numFmts><numFmt numFmtId="1" formatCode="[h]:mm"/></numFmts><cellXfs><xf/><xf numFmtId="1"/></cellXfs></s>`)
	f.Fuzz(func(t *testing.T, first, second, text, styles string) {
		book := workbook(t, map[string]string{"xl/text.xml": text, "xl/styles.xml": styles}, `name="a"`, first, `name="b"`, second)
		if table, err := parse(book, data.Options{}, "site", "charge"); err != nil {
			wantFault(t, err, "t.csv")
		} else {
			textsOf(table)
		}
	})
}
