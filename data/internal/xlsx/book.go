// Package xlsx reads the values of a workbook, and notices damage. Libraries that
// edit workbooks load their parts whole, and end a cut sheet without an error.
package xlsx

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"path"
	"strings"
)

// Book is an open workbook.
type Book struct {
	Sheets     []Sheet
	Properties map[string]string
	Date1904   bool

	parts  map[string]*zip.File // by name in lower case
	text   []byte               // of all shared strings
	starts []int32              // of each in text
	styles []Style
	// stale says that the writer asked for the formulas to be calculated on opening.
	stale bool
}

// Sheet is a sheet of cells. Charts are left out.
type Sheet struct {
	Name   string
	Hidden bool
	part   string
}

// ErrNoWorkbook is the error for a sound zip file of another kind.
var ErrNoWorkbook = errors.New("this is a zip file, and no XLSX workbook; unpack it, or save the table as .xlsx or .csv")

// Open checks every part of a workbook, and reads all but the sheets.
func Open(content *bytes.Reader) (*Book, error) {
	archive, err := zip.NewReader(content, content.Size())
	if err != nil {
		return nil, damaged("it is cut off, or its list of parts is unreadable (%v)", err)
	}
	if err := checkSizes(archive.File); err != nil {
		return nil, err
	}
	b := &Book{parts: map[string]*zip.File{}, Properties: map[string]string{}}
	for _, part := range archive.File {
		if err := checkSum(part); err != nil {
			return nil, err
		}
		b.parts[strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(part.Name, `\`, "/"), "/"))] = part
	}
	if b.parts["_rels/.rels"] == nil && b.parts["xl/workbook.xml"] == nil {
		return nil, ErrNoWorkbook
	}
	links, err := b.linksOf("")
	if err != nil {
		return nil, err
	}
	for _, l := range links {
		switch {
		case l.kind == "officeDocument" && strings.HasSuffix(l.part, ".xml") && b.Sheets == nil:
			err = b.readWorkbook(l.part)
		case l.kind == "custom-properties" && len(b.Properties) == 0:
			err = b.readProperties(l.part)
		}
		if err != nil {
			return nil, err
		}
	}
	if len(b.Sheets) == 0 {
		return nil, ErrNoWorkbook
	}
	return b, nil
}

// link leads from one part to another.
type link struct{ id, kind, part string }

// linksOf lists the links of a part, or with "" those of the file.
func (b *Book) linksOf(part string) (links []link, err error) {
	folder, name := path.Split(part)
	err = b.elements(folder+"_rels/"+name+".rels", func(_ string, e xml.StartElement) {
		if e.Name.Local != "Relationship" || len(links) > MaxParts {
			return
		}
		target, absolute := strings.CutPrefix(strings.ReplaceAll(attribute(e, "Target"), `\`, "/"), "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		links = append(links, link{attribute(e, "Id"), path.Base(attribute(e, "Type")), target})
	})
	return links, err
}

func (b *Book) readWorkbook(part string) error {
	links, err := b.linksOf(part)
	if err != nil {
		return err
	}
	byID, byKind := map[string]link{}, map[string]string{}
	for _, l := range links {
		byID[l.id], byKind[l.kind] = l, l.part
	}
	err = b.elements(part, func(_ string, e xml.StartElement) {
		switch e.Name.Local {
		case "workbookPr":
			b.Date1904 = b.Date1904 || isSet(e, "date1904")
		case "calcPr":
			b.stale = isSet(e, "fullCalcOnLoad")
		case "sheet":
			if l := byID[attribute(e, "id")]; (l.kind == "worksheet" || l.kind == "") && len(b.Sheets) < MaxParts {
				b.Sheets = append(b.Sheets, Sheet{attribute(e, "name"), strings.HasSuffix(attribute(e, "state"), "idden"), l.part})
			}
		}
	})
	if err != nil {
		return err
	}
	if styles := byKind["styles"]; styles != "" {
		if err := b.readStyles(styles); err != nil {
			return err
		}
	}
	// Some writers link to shared strings that they never write. A cell that needs one tells.
	if text := byKind["sharedStrings"]; b.parts[strings.ToLower(text)] != nil {
		return b.readText(text)
	}
	return nil
}

func (b *Book) readProperties(part string) error {
	name := ""
	return b.walk(part, MaxRowBytes, func(t *tokens, token xml.Token) {
		switch token := token.(type) {
		case xml.StartElement:
			if token.Name.Local == "property" {
				name = attribute(token, "name")
			}
		case xml.CharData:
			if t.above(1) == "property" {
				b.Properties[name] = string(token)
			}
		}
	})
}

func (b *Book) readText(part string) error {
	return b.walk(part, MaxTextBytes, func(t *tokens, token xml.Token) {
		switch token := token.(type) {
		case xml.StartElement:
			if token.Name.Local == "si" {
				b.starts = append(b.starts, int32(len(b.text)))
			}
		case xml.CharData:
			if t.inText() {
				b.text = append(b.text, token...)
			}
		}
	})
}

func (b *Book) shared(i int) []byte {
	if i+1 < len(b.starts) {
		return b.text[b.starts[i]:b.starts[i+1]]
	}
	return b.text[b.starts[i]:]
}
