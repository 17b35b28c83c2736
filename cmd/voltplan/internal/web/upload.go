package web

import (
	"cmp"
	"crypto/rand"
	"errors"
	"io"
	"mime/multipart"
	"net/http"
	"net/url"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/voltplan/voltplan"
	"github.com/voltplan/voltplan/models"
	"github.com/voltplan/voltplan/notice"
	"github.com/voltplan/voltplan/report"
	"github.com/voltplan/voltplan/report/display"
)

// upload is some files that wait to be confirmed.
type upload struct {
	id, dir string
	names   []string
	// stored has where each name's content is. A name is never a path.
	stored map[string]string
	order  int
}

// readFields say how the tables of an upload are read.
var readFields = []field{
	{Name: "columns", Label: "Column names", Hint: "health=soh_pct,cell=plane+pack"},
	{Name: "where", Label: "Keep rows", Hint: "event_type=flight"},
	{Name: "ignore", Label: "Ignore columns", Hint: "flight_id"},
	{Name: "order", Label: "Date order", Hint: "dmy or mdy"},
}

func uploadForm(typed url.Values) *form { return &form{Fields: readFields, Values: typed} }

// upload stores the files of a form, and shows what would be read from them.
func (v *visit) upload() (err error) {
	u := &upload{id: rand.Text(), stored: map[string]string{}}
	if u.dir, err = os.MkdirTemp(v.scratch, "upload"); err != nil {
		return err
	}
	if err := u.receive(v.r); err != nil {
		return errors.Join(err, os.RemoveAll(u.dir))
	}
	if len(u.names) == 1 && strings.HasSuffix(u.names[0], ".model") {
		defer os.RemoveAll(u.dir)
		candidate, err := models.Load(u.stored[u.names[0]])
		if fault, ok := errors.AsType[*notice.Error](err); ok {
			fault.File = u.names[0]
		}
		if err != nil {
			return err
		}
		return v.startTraining(candidate)
	}
	v.keep(u)
	return v.preview(u, url.Values{})
}

func (u *upload) receive(r *http.Request) error {
	const mostFiles = 2000
	parts, err := r.MultipartReader()
	for err == nil {
		var part *multipart.Part
		part, err = parts.NextPart()
		if err != nil || part.FileName() == "" {
			continue
		}
		name := display.Printable(path.Base(strings.ReplaceAll(part.FileName(), `\`, "/")))
		if u.stored[name] != "" || len(u.names) == mostFiles {
			return notice.Invalidf("there are two files named %q, or more than %d files", name, mostFiles)
		}
		var file *os.File
		if file, err = os.CreateTemp(u.dir, ""); err != nil {
			return err
		}
		u.names, u.stored[name] = append(u.names, name), file.Name()
		_, err = io.Copy(file, part)
		err = cmp.Or(err, file.Close())
	}
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return err
	}
	if err != io.EOF || len(u.names) == 0 { //nolint:errorlint // a wrapped one is a body that was cut short
		return notice.Invalidf("no file has arrived whole: choose one or more, and send them again")
	}
	return nil
}

// keep holds an upload until it is settled, or a few later ones push it out.
func (s *Server) keep(u *upload) {
	const mostWaiting = 8
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, other := range s.uploads {
		other.order++
		if other.order >= mostWaiting {
			delete(s.uploads, other.id)
			_ = os.RemoveAll(other.dir) // else it goes when the server stops
		}
	}
	s.uploads[u.id] = u
}

func (v *visit) importOptions(u *upload, typed url.Values) (o voltplan.FleetImportOptions, err error) {
	list := func(name string) []string {
		items := strings.Split(typed.Get(name), ",")
		for i := range items {
			items[i] = strings.TrimSpace(items[i])
		}
		return slices.DeleteFunc(items, func(item string) bool { return item == "" })
	}
	o.Entry, o.Records = v.entry(0), v.options.Records
	if last, err := voltplan.LastEvent(v.r.Context(), v.options.Register); err != nil || last == 0 { // a new register keeps the server's end of life
		o.Limit = v.options.Limit
	}
	o.Files, o.Exclude, o.Tables.Stored = u.names, nil, u.stored
	o.Where, o.Ignore = slices.Concat(o.Where, list("where")), slices.Concat(o.Ignore, list("ignore"))
	o.Tables.DateOrder = cmp.Or(strings.TrimSpace(typed.Get("order")), o.Tables.DateOrder)
	if columns := list("columns"); len(columns) > 0 {
		o.Tables.Columns = map[string]string{}
		for _, pair := range columns {
			known, theirs, paired := strings.Cut(pair, "=")
			if !paired {
				return o, notice.Invalidf("`Columns` %s: want KNOWN=YOURS, such as health=soh_pct", pair)
			}
			o.Tables.Columns[known] = theirs
		}
	}
	if slices.ContainsFunc(u.names, func(name string) bool { return strings.HasSuffix(name, ".model") }) {
		return o, notice.Invalidf("a model is scored before it is used, so send it alone, after the other files")
	}
	return o, nil
}

type previewPage struct {
	ID    string
	Names []string
	Read  *form
	// Result is nil if the files cannot be read as they stand.
	Result *voltplan.EntryResult
	Tables []display.Table
}

func (v *visit) preview(u *upload, typed url.Values) error {
	p := previewPage{ID: u.id, Names: u.names, Read: uploadForm(typed)}
	o, err := v.importOptions(u, typed)
	o.Draft = true
	if err == nil {
		p.Result, err = voltplan.FleetImport(v.r.Context(), o)
	}
	if err != nil {
		v.refuse(err)
		return v.show("preview", "What would be read", p)
	}
	p.Result.Spell(v.spell)
	if p.Result.Records != nil {
		text, err := report.Text(p.Result.Records)
		if err != nil {
			return err
		}
		p.Tables, p.Result.Summary = text.Tables, text.Answer+" "+p.Result.Summary
	}
	return v.show("preview", "What would be read", p)
}

// settleUpload reads an upload again, confirms it or drops it.
func (v *visit) settleUpload() error {
	v.Server.mutex.Lock()
	u := v.uploads[v.r.PathValue("id")]
	v.Server.mutex.Unlock()
	if u == nil {
		return notice.Invalidf("this upload has been settled or has lapsed: send the files again")
	}
	if err := v.r.ParseForm(); err != nil {
		return err
	}
	to, told := "/data", &flash{Summary: "Nothing was entered."}
	switch v.r.PathValue("step") {
	case "confirm":
		o, err := v.importOptions(u, v.r.PostForm)
		if err != nil {
			return v.preview(u, v.r.PostForm)
		}
		result, err := voltplan.FleetImport(v.r.Context(), o)
		if err != nil {
			v.refuse(err)
			return v.preview(u, v.r.PostForm)
		}
		to, told = "/", v.flashOf(result, "")
	case "drop":
	default:
		return v.preview(u, v.r.PostForm)
	}
	v.Server.mutex.Lock()
	delete(v.uploads, u.id)
	v.Server.mutex.Unlock()
	return cmp.Or(os.RemoveAll(u.dir), v.redirect(to, told))
}
