package voltplan

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"time"

	"github.com/voltplan/voltplan/notice"
)

// Result is what a job returns: a pointer to a struct that embeds [Remarks].
type Result interface {
	Remarked() *Remarks
}

// Remarks are what a result says besides its answer.
type Remarks struct {
	// Warnings are the messages of Notices.
	Warnings []string    `json:"warnings"`
	Notices  notice.List `json:"notices"`
	// Inputs are the files that were read, which a saved report must not replace.
	Inputs []string `json:"-"`

	speller notice.Speller
}

// newRemarks has empty lists, since JSON would show nil ones as null.
func newRemarks(inputs ...string) Remarks {
	inputs = slices.DeleteFunc(slices.Clone(inputs), func(path string) bool { return path == "" })
	return Remarks{Warnings: []string{}, Notices: notice.List{}, Inputs: inputs}
}

// Remarked implements [Result].
func (r *Remarks) Remarked() *Remarks { return r }

// Spell has the warnings, and any report of the result, name options as a front
// end does: by its flags, say.
func (r *Remarks) Spell(speller notice.Speller) {
	r.speller = speller
	for i := range r.Notices {
		r.Notices[i].Message = r.Spelled(r.Notices[i].Message)
	}
	for i := range r.Warnings {
		r.Warnings[i] = r.Spelled(r.Warnings[i])
	}
}

// Spelled returns a message with its options named as [Remarks.Spell] asked.
func (r *Remarks) Spelled(message string) string { return notice.Spell(message, r.speller) }

// note adds the notices that say something new.
func (r *Remarks) note(lists ...notice.List) {
	for _, n := range slices.Concat(lists...) {
		if !slices.Contains(r.Warnings, n.Message) {
			r.Warnings, r.Notices = append(r.Warnings, n.Message), append(r.Notices, n)
		}
	}
}

// notef adds a notice of the job's own.
func (r *Remarks) notef(code notice.Code, subject, format string, args ...any) {
	r.note(notice.List{{Code: code, Subject: subject, Message: fmt.Sprintf(format, args...)}})
}

// Protect refuses an output that is one of the input files, under any name.
func Protect(inputs []string, output string) error {
	target, err := os.Stat(output)
	if err != nil || target.IsDir() {
		return nil // there is no file to lose
	}
	for _, input := range inputs {
		if info, err := os.Stat(input); err == nil && os.SameFile(info, target) {
			return &notice.Error{File: output, Cause: "this is one of the inputs, and would be overwritten: write somewhere else"}
		}
	}
	return nil
}

// Date is a day that may be unknown: zero in Go, and null in JSON.
type Date struct{ time.Time }

// MarshalJSON implements [json.Marshaler], as "2027-01-04".
func (d Date) MarshalJSON() ([]byte, error) {
	if d.IsZero() {
		return []byte("null"), nil
	}
	return json.Marshal(d.Format(time.DateOnly))
}

// UnmarshalJSON implements [json.Unmarshaler].
func (d *Date) UnmarshalJSON(text []byte) (err error) {
	if string(text) != "null" {
		d.Time, err = time.Parse(`"`+time.DateOnly+`"`, string(text))
	}
	return err
}

// Number is a figure that may be unknown: NaN in Go, and null in JSON.
type Number float64

// Known reports whether the number is finite.
func (n Number) Known() bool { return !math.IsNaN(float64(n)) && !math.IsInf(float64(n), 0) }

// MarshalJSON implements [json.Marshaler].
func (n Number) MarshalJSON() ([]byte, error) {
	if !n.Known() {
		return []byte("null"), nil
	}
	return json.Marshal(float64(n))
}

// UnmarshalJSON implements [json.Unmarshaler], so that null does not come back as zero.
func (n *Number) UnmarshalJSON(text []byte) error {
	*n = Number(math.NaN())
	return json.Unmarshal(text, (*float64)(n))
}

// listOf returns a list that JSON shows as [] where it is empty.
func listOf[T any](items []T) []T { return append([]T{}, items...) }

// mapped converts each of some items, into a list that is not nil.
func mapped[From, To any](items []From, convert func(From) To) []To {
	list := make([]To, len(items))
	for i, item := range items {
		list[i] = convert(item)
	}
	return list
}

// firstOf is the first of some items, or nil.
func firstOf[T any](items []T) *T {
	if len(items) == 0 {
		return nil
	}
	return &items[0]
}
