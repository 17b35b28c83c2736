// Package notice is how the library speaks to its user: a [Notice] warns of
// something that was assumed, skipped or looks wrong, and an [Error] refuses bad
// input. It imports nothing but the standard library.
//
// A message names no flag. Where it advises an option, it gives the name of the
// option's field between backquotes, as in "give some with `History`". A front
// end turns those into its own words with [Spell].
package notice

import "fmt"

// Code says what kind of thing a notice is about, such as "times-taken-as-local".
// Codes are stable from release to release, and messages are not.
type Code string

// Notice is one warning.
type Notice struct {
	Code Code `json:"code"`
	// Subject is the file, battery, hub, vehicle or date that the notice is
	// about. It is empty for one about the whole result.
	Subject string `json:"subject"`
	// Message is for people, and stands without the other two.
	Message string `json:"message"`
}

// List is notices in the order in which they arose.
type List []Notice

// Addf adds a notice.
func (l *List) Addf(code Code, subject, format string, args ...any) {
	*l = append(*l, Notice{code, subject, fmt.Sprintf(format, args...)})
}

// Aboutf adds a notice whose message begins with its subject.
func (l *List) Aboutf(code Code, subject, format string, args ...any) {
	l.Addf(code, subject, "%s: %s", subject, fmt.Sprintf(format, args...))
}

// Messages is the list as a Warnings field holds it.
func (l List) Messages() []string {
	var messages []string
	for _, n := range l {
		messages = append(messages, n.Message)
	}
	return messages
}

// Of makes notices of warnings that all have one code and subject.
func Of(code Code, subject string, warnings []string) List {
	var l List
	for _, message := range warnings {
		l = append(l, Notice{code, subject, message})
	}
	return l
}
